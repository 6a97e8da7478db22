// Computes the curves of a model with time, in seconds and metres.
import { rangeOf } from '../../core/arrays';
import { isBorehole, isInterior } from '../../core/model/model';
import { withFewProbes } from '../../core/results/fewProbes';
import { headReader, type Layout, levelAtRest, readingsAt, type Timeline } from '../../core/results/timeline';
import { peakOf } from '../../core/time/goalAndScales';
import { leakageName } from '../../io/answer';
import type { Observation, Scenario } from '../../scenario/schema';
import { textbookCurve } from '../../experiments/textbook';
import { casingFlow, wellsWithCasing } from './casingFlows';

export type Curve = [number, number][];

/** A probe's curve is a mean, which so many points give well enough to draw. */
const MOST_POINTS = 2000;

export function headCurves(whole: Timeline, ids: string[]): Curve[] {
  const timeline = withFewProbes(whole, MOST_POINTS);
  const readers = ids.map((id) => headReader(timeline.layout, id));
  const rows = timeline.times.map((time) => readingsAt(timeline, time));
  return readers.map((read) => rows.map((row, k) => [timeline.times[k], read(row)]));
}

/** Boreholes are drawn too if every held head passes less than this share of their flow. A tenth of that is only ripple. */
const SLIGHT = 0.01;

const peakFlowOf = (curves: { points: Curve }[]): number =>
  rangeOf(curves.flatMap(({ points }) => points.map(([, flow]) => Math.abs(flow) || 0)))[1];

/**
 * Gives the outflow wherever a head is held, as at a spring or a river. If little flows there, as in a well test, it gives
 * that from the rock into the boreholes.
 */
export function outflowCurves(whole: Timeline, scenario: Scenario): { name: string; points: Curve }[] {
  const { boundaries, wells } = scenario;
  const timeline = withFewProbes(whole, 0);
  const isHeld = ({ id, kind }: Layout['boundaries'][number]) =>
    isInterior({ kind }) ||
    (kind === 'borehole' ? wells : boundaries).some((item) => item.id === id && item.head !== undefined);
  const all = timeline.layout.boundaries;
  // At a later jump the model has not felt it yet, and that is often the peak. A jump at the start has no flow before it.
  const times = timeline.times.filter((time) => time > 0 || timeline.jumps[0] !== 0);
  const rows = times.map((time) => readingsAt(timeline, time));
  const withCasing = wellsWithCasing(scenario);
  const curveOf = ({ id, kind, inflow }: Layout['boundaries'][number]) => {
    const well = withCasing.find((own) => own.id === id && kind === 'borehole');
    const outflowAt = (time: number, k: number) => -rows[k][inflow] - (well ? casingFlow(timeline, well, time) : 0);
    const points = times.map((time, k): Curve[number] => [time, outflowAt(time, k)]);
    // A casing's flow is a slope, which is not known before the mesh resolves the level.
    return {
      name: kind === 'leakage' ? leakageName(id) : id,
      points: points.filter(([time]) => !well || time >= timeline.earliest),
    };
  };
  const held = all.filter(isHeld).map(curveOf);
  if (held.length === 0) return all.map(curveOf);
  const pumped = all.filter((own) => isBorehole(own) && !isHeld(own)).map(curveOf);
  const slight = SLIGHT * peakFlowOf(pumped);
  // A spring that flows from the start is worth its own chart, however small it is.
  const flowsAtStart = held.some((own) => Math.abs(own.points[0][1]) > SLIGHT * peakFlowOf([own]));
  if (flowsAtStart || !(peakFlowOf(held) < slight)) return held;
  return [...pumped, ...held.map((own) => (peakFlowOf([own]) < slight / 10 ? { ...own, points: [] } : own))];
}

/** Less than this share of the largest flow, or of the largest change in head, is lost in the method's own error. */
const LOST = 1e-6;

/** Finds the largest size, or the largest change from the start, of any of these readings. */
function largestOf(whole: Timeline, placesOf: (layout: Layout) => number[], isChange: boolean): number {
  const timeline = withFewProbes(whole, 0);
  const rows = timeline.times.map((time) => readingsAt(timeline, time));
  return rangeOf(placesOf(timeline.layout).map((place) => peakOf(rows, place, isChange ? rows[0][place] : 0)))[1];
}

function leastFlow(timeline: Timeline): number {
  const flows = ({ boundaries, wells, sources }: Layout) => [...boundaries.map(({ inflow }) => inflow), wells, sources];
  return LOST * largestOf(timeline, flows, false);
}

/** For a logarithmic axis, each flow is positive the way that it mostly goes, and has gaps where it is too small to be known. */
export function logFlowCurves(timeline: Timeline, scenario: Scenario) {
  const curves = outflowCurves(timeline, scenario);
  // A slug's flow is in no reading, so the curves themselves may hold the largest.
  const least = Math.max(leastFlow(timeline), LOST * peakFlowOf(curves));
  return curves.map(({ name, points }) => {
    const volume = points.reduce((sum, [time, flow], k) => sum + flow * (time - (points[k - 1]?.[0] ?? time)), 0);
    const sign = volume < 0 ? -1 : 1;
    return {
      name,
      isInward: sign < 0,
      points: points.map(([time, flow]): Curve[number] => [time, sign * flow > least ? sign * flow : Number.NaN]),
    };
  });
}

/** A change in head that is smaller than this cannot be told from none. */
export function leastChange(timeline: Timeline): number {
  const heads = ({ headCount }: Layout) => Array.from({ length: headCount }, (_, place) => place);
  return Math.max(1e-9, LOST * largestOf(timeline, heads, true));
}

export function measuredHeads(timeline: Timeline, { of, times = [], heads, drawdowns = [] }: Observation): Curve {
  const start = levelAtRest(timeline, of);
  return times.map((time, k) => [time, heads?.[k] ?? start - drawdowns[k]]);
}

/** Gives the head at a gauge by the textbook's curve, if one applies there. */
export function textbookHeads(timeline: Timeline, scenario: Scenario, id: string) {
  const curve = textbookCurve(scenario, id);
  const start = levelAtRest(timeline, id);
  return (
    curve && {
      name: curve.name,
      points: timeline.times.map((time): Curve[number] => [time, start + curve.riseAt(time)]),
    }
  );
}

const PER_DECADE = 12;

/** A period in which the head moves by less than this share of its largest change is only a wait. */
const WAITING = 0.01;

/**
 * Gives the drawdown from the first sudden change that moves this head until the next, against the time since. A rise
 * counts as a drawdown.
 */
export function firstPeriod(timeline: Timeline, id: string) {
  const { jumps, end, layout } = timeline;
  // A slope is less sure than a value, at the edge of what the mesh resolves.
  const earliest = 2 * timeline.earliest;
  const read = headReader(layout, id);
  const periods = (jumps.length > 0 ? jumps : [0]).map((jump, k) => [jump, jumps[k + 1] ?? end]);
  const changes = periods.map(([a, b]) =>
    Math.abs(read(readingsAt(timeline, a + 0.99 * (b - a))) - read(readingsAt(timeline, a))),
  );
  const [, largest] = rangeOf(changes);
  const [from, to] = periods.find((_, k) => changes[k] > WAITING * largest) ?? periods[0];
  const start = read(readingsAt(timeline, from));
  const fall = (age: number) => start - read(readingsAt(timeline, from + age));
  const last = (to - from) * (1 - 1e-9);
  const sign = fall(last) < 0 ? -1 : 1;
  const count = Math.max(2, Math.ceil(PER_DECADE * Math.log10(last / earliest)));
  const ages = Array.from({ length: count + 1 }, (_, k) => earliest * (last / earliest) ** (k / count));
  return {
    from,
    sign,
    drawdown: ages.map((age): Curve[number] => [age, sign * fall(age)]),
    ofHeads: (heads: Curve): Curve =>
      heads.flatMap(([time, head]): Curve => (time > from && time <= to ? [[time - from, sign * (start - head)]] : [])),
  };
}

/**
 * Takes the Bourdet derivative, ds/d(ln t), from the nearest points that are more than `reach` away in ln t (Bourdet,
 * Ayoub and Pirard, 1989).
 */
export function bourdetDerivative(curve: Curve, reach = 0): Curve {
  const logs = curve.map(([time]) => Math.log(time));
  let before = -1;
  let after = 0;
  return curve.flatMap(([time, value], k): Curve => {
    while (logs[k] - logs[before + 1] > reach) before++;
    while (logs[after] - logs[k] <= reach) after++;
    if (before < 0 || after >= curve.length) return [];
    const back = logs[k] - logs[before];
    const ahead = logs[after] - logs[k];
    const behind = (value - curve[before][1]) / back;
    const onward = (curve[after][1] - value) / ahead;
    return [[time, (behind * ahead + onward * back) / (back + ahead)]];
  });
}

/** Each flow regime gives the derivative its own slope on logarithmic axes. */
export const REGIMES = [
  { name: 'storage', slope: 1, words: '1' },
  { name: 'linear', slope: 1 / 2, words: '½' },
  { name: 'bilinear', slope: 1 / 4, words: '¼' },
  { name: 'radial', slope: 0, words: '0' },
];
const SLOPE_TOLERANCE = 0.05;
/** A regime must last this many decades. A curve that merely turns through its slope keeps that for less. */
const LEAST_DECADES = 0.6;

/** Finds each stretch along which the derivative keeps to one of those slopes. */
export function regimePeriods(derivative: Curve): { regime: (typeof REGIMES)[number]; points: Curve }[] {
  const periods: ReturnType<typeof regimePeriods> = [];
  for (let k = 1; k < derivative.length; k++) {
    const [from, to] = [derivative[k - 1], derivative[k]];
    const slope = Math.log(to[1] / from[1]) / Math.log(to[0] / from[0]);
    const regime = REGIMES.find((own) => Math.abs(own.slope - slope) < SLOPE_TOLERANCE);
    const open = periods.at(-1);
    if (open?.regime === regime && open?.points.at(-1) === from) open.points.push(to);
    else if (regime) periods.push({ regime, points: [from, to] });
  }
  return periods.filter(({ points }) => Math.log10(points.at(-1)![0] / points[0][0]) >= LEAST_DECADES);
}
