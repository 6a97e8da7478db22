// From particles to a tracer's result.
import { LIMITS } from '../../scenario/limits';
import type { Tracer } from '../../scenario/tracer';
import { type Dosing, enteredBy, isSpill } from '../results/dosing';
import type { Outlet, TracerResult } from '../results/tracerResult';
import { type Arrivals, Breakthrough } from './Breakthrough';
import type { Source } from './inflows';
import { GONE, type Ledger } from './Ledger';
import type { Media } from './media';
import type { Monitors } from './Monitors';
import type { Opening } from './Openings';
import { OutletCurve, timesToShow } from './outlets';

/** One source's particles. */
export interface Cohort extends Source {
  particles: number;
  ledger: Ledger;
  /** By outlet, the ages at which they reached it. */
  arrivals: Map<number, number[]>;
}

/** A band that holds a whole curve 19 times in 20 is this much wider than one that holds one value (Kolmogorov). */
const WHOLE_CURVE = 1.36 / 0.98;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function massesAt(times: number[], cohorts: Cohort[], media: Media, decay: number): TracerResult['mass'] {
  const zeros = () => new Float64Array(times.length);
  const masses = { rows: Array.from({ length: media.count }, zeros), decayed: zeros() };
  for (const { ledger, dosing, particles } of cohorts) ledger.addMasses(masses, dosing, times, particles, decay);
  // Only rounding is below zero.
  const listed = (values: Float64Array) => Array.from(values, (value) => Math.max(0, value));
  const byId = (rows: Map<string, number>) =>
    Object.fromEntries([...rows].map(([id, row]) => [id, listed(masses.rows[row])]));
  return {
    entered: times.map((time) => sum(cohorts.map(({ dosing }) => enteredBy(dosing, time)))),
    left: listed(masses.rows[GONE]),
    decayed: listed(masses.decayed),
    matrix: listed(masses.rows[media.ofRock[0]]),
    zones: byId(media.zones),
    fractures: byId(media.named),
  };
}

/** What one outlet has seen of one source. A weight over `flow` is a concentration for each kg/s of the dosing. */
interface Reading {
  dosing: Dosing;
  arrivals: Arrivals;
  particles: number;
  flow: number;
  isTracedBack: boolean;
}

function readingsAt(outlet: number, outflow: number, cohorts: Cohort[], monitors: Monitors | null): Reading[] {
  return cohorts.flatMap(({ dosing, arrivals, particles }, source) => {
    const traced = monitors?.reading(outlet, source);
    if (traced) return { dosing, ...traced, flow: 1, isTracedBack: true };
    const ages = arrivals.get(outlet) ?? [];
    return outflow > 0 ? { dosing, arrivals: { ages }, particles, flow: outflow, isTracedBack: false } : [];
  });
}

/** The integral of the concentration up to a time. */
function exposure(
  { arrivals: { ages, weights }, dosing, particles, flow }: Reading,
  time: number,
  decay: number,
): number {
  let mass = 0;
  for (const [k, age] of ages.entries())
    mass += (weights?.[k] ?? 1) * enteredBy(dosing, time - age) * Math.exp(-decay * age);
  return mass / (particles * flow) || 0;
}

/** Evenly among them, with both ends. */
function thinned(times: number[], most: number): number[] {
  if (times.length <= most) return times;
  return Array.from({ length: most }, (_, k) => times[Math.round((k * (times.length - 1)) / (most - 1))]);
}

export function tracerResult(
  { end, outputs }: Tracer,
  cohorts: Cohort[],
  openings: Opening[],
  monitors: Monitors | null,
  media: Media,
  decay: number,
): TracerResult {
  const readings = openings.map(({ outflow }, outlet) => readingsAt(outlet, outflow, cohorts, monitors));
  const curves = readings.map((own) => {
    const parts = own.flatMap(({ dosing, arrivals, particles, flow }) => {
      const comesInTime = arrivals.ages.some((age) => dosing.times[0] + age <= end);
      return comesInTime ? { curve: new Breakthrough(dosing, arrivals, particles, decay, end), flow } : [];
    });
    return new OutletCurve(parts, Math.max(...cohorts.map(({ richest }) => richest)));
  });
  const shown = timesToShow(
    curves.flatMap(({ parts }) => parts.map(({ curve }) => curve)),
    end,
    Math.min(
      ...cohorts.map(({ dosing, ledger, particles }) => (isSpill(dosing) ? ledger.settlingAge(particles) : Infinity)),
    ),
  );
  const times = outputs ?? thinned(shown, Math.floor(LIMITS.historyValues / (media.count + openings.length)));
  const entered = sum(cohorts.map(({ dosing }) => enteredBy(dosing, end)));
  const read = curves.map((curve, index) => {
    const whole = curve.sample(shown);
    const { values, uncertainty } = times === shown ? whole : curve.sample(times);
    const flow = openings[index].outflow;
    const recovery = (flow * sum(readings[index].map((reading) => exposure(reading, end, decay)))) / entered || 0;
    const [landmarks, worst] = [curve.landmarks(shown, whole.values), WHOLE_CURVE * Math.max(...whole.uncertainty)];
    const outlet: Outlet = {
      flow,
      ...landmarks,
      recovery,
      uncertainty,
      error: landmarks.peak > 0 ? worst / landmarks.peak : 0,
    };
    if (readings[index].some(({ isTracedBack }) => isTracedBack)) outlet.isTracedBack = true;
    return { ...openings[index], values, outlet, worst };
  });
  const own = (list: Opening['list']) => read.filter((opening) => opening.list === list);
  const valuesOf = (list: Opening['list']) => Object.fromEntries(own(list).map(({ id, values }) => [id, values]));
  const outletsOf = (list: Opening['list']) =>
    Object.fromEntries(
      own(list).flatMap(({ id, outlet }) => (outlet.flow > 0 || outlet.isTracedBack ? [[id, outlet]] : [])),
    );
  const highest = Math.max(0, ...read.map(({ outlet }) => outlet.peak));
  return {
    times,
    boundaries: valuesOf('boundaries'),
    wells: valuesOf('wells'),
    mass: massesAt(times, cohorts, media, decay),
    outlets: { boundaries: outletsOf('boundaries'), wells: outletsOf('wells') },
    particles: sum(cohorts.map(({ particles }) => particles)),
    error: highest > 0 ? Math.max(...read.map(({ worst }) => worst)) / highest : 0,
  };
}
