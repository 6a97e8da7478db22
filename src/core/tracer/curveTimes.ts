// Chooses the times at which breakthrough curves are read.
import { clamp } from '../../geometry/vector';
import type { Breakthrough } from './Breakthrough';

/** A curve is shown at this many evenly spaced times, geometrically spaced times, and times at which tracer arrives. */
const TIMES = { linear: 100, geometric: 100, atArrivals: 160 };

const distinctBefore = (end: number, times: number[]): number[] =>
  [...new Set(times.map((time) => Number(time.toPrecision(7))))].filter((time) => time < end).sort((a, b) => a - b);

/** Returns times that are densest where most tracer arrives. Less smoothing leaves more detail, which needs more times. */
export function timesAtArrivals(all: Breakthrough[], smoothing: number, end: number): number[] {
  const wanted = TIMES.atArrivals / Math.sqrt(smoothing);
  const times: number[] = [];
  for (const { reading, bins } of all) {
    const onsets = reading.dosing.times.slice(0, reading.dosing.times.length > 4 ? 1 : 4);
    const count = Math.min(bins.length, Math.ceil(wanted / (all.length * onsets.length)));
    for (const onset of onsets)
      for (let k = 0; k < count; k++) {
        const { age, halfWidth } = bins[Math.floor(((k + 0.5) * bins.length) / count)];
        const isSharp = k === 0 || k === count - 1 || halfWidth < 0.005 * age;
        times.push(...(isSharp ? [-1.01, 0, 1.01] : [0]).map((side) => onset + age + side * halfWidth));
      }
  }
  return distinctBefore(end, times);
}

interface Curve {
  parts: Breakthrough[];
  smoothing: number;
  highestAt: number;
}

/**
 * Returns times from 0 to the end that suit a linear and a logarithmic axis. A spill first changes compartment at
 * `departure`.
 */
export function timesToShow(curves: Curve[], end: number, departure: number): number[] {
  const all = curves.flatMap(({ parts }) => parts);
  const times = Array.from({ length: TIMES.linear }, (_, k) => (end * k) / TIMES.linear);
  const youngest = all.reduce((least, { bins }) => Math.min(least, bins[0].age), end);
  const earliest = Math.max(1e-9 * end, Math.min(youngest / 3, clamp(departure / 3, 1e-5 * end, 1e-3 * end)));
  for (let k = 0; k < TIMES.geometric; k++) times.push(earliest * (end / earliest) ** (k / TIMES.geometric));
  const smoothing = Math.min(1, ...curves.map((curve) => curve.smoothing));
  const atArrivals = timesAtArrivals(all, smoothing, end);
  return [...distinctBefore(end, [...times, ...atArrivals, ...curves.map(({ highestAt }) => highestAt)]), end];
}
