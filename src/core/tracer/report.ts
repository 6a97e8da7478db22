// Builds a tracer's result from its particles: each outlet's breakthrough curve, and the mass in each compartment.
import { LIMITS } from '../../scenario/limits';
import type { Message } from '../../scenario/messages';
import type { Tracer } from '../../scenario/tracer';
import { sumBy } from '../lists';
import { enteredBy, isSpill } from '../results/dosing';
import type { Outlet, TracerResult } from '../results/tracerResult';
import { Breakthrough, type Reading } from './Breakthrough';
import type { Source } from './inflows';
import { DECAYED, EXITED, type Occupancy } from './Occupancy';
import type { Compartments } from './compartments';
import type { BackwardTracking } from './BackwardTracking';
import type { Opening } from './Openings';
import { timesToShow } from './curveTimes';
import { curveWarnings } from './curveWarnings';
import { highestOf, OutletCurve } from './OutletCurve';

/** This records the particles that have been followed from one source. */
export interface SourceRecord extends Source {
  particles: number;
  occupancy: Occupancy;
  /** For each outlet, these are the ages at which particles reached it. */
  arrivals: Map<number, number[]>;
}

/**
 * A band that holds a whole rising curve 19 times in 20 is this much wider than one that holds one value (Kolmogorov).
 * For a curve with peaks it is a heuristic.
 */
const WHOLE_CURVE = 1.36 / 0.98;

const enteredFrom = (sources: SourceRecord[], time: number): number =>
  sumBy(sources, ({ dosing }) => enteredBy(dosing, time));

function massesAt(times: number[], sources: SourceRecord[], compartments: Compartments, decay: number) {
  const masses = Array.from({ length: compartments.count + 1 }, () => new Float64Array(times.length));
  for (const { occupancy, dosing, particles } of sources) occupancy.addMasses(masses, dosing, times, particles, decay);
  // A mass is below zero only by rounding.
  const listed = (row: number) => Array.from(masses.at(row)!, (value) => Math.max(0, value));
  const byId = (rows: Map<string, number>) => Object.fromEntries([...rows].map(([id, row]) => [id, listed(row)]));
  return {
    entered: times.map((time) => enteredFrom(sources, time)),
    left: listed(EXITED),
    decayed: listed(DECAYED),
    matrix: listed(compartments.ofRock[0]),
    zones: byId(compartments.zones),
    fractures: byId(compartments.named),
  };
}

function readingsAt(outlet: number, flow: number, sources: SourceRecord[], backward?: BackwardTracking): Reading[] {
  return sources.flatMap(({ dosing, arrivals, particles }, source) => {
    const traced = backward?.reading(outlet, source);
    if (traced) return { dosing, ...traced, flow: 1, isTracedBack: true };
    return flow > 0 ? { dosing, arrivals: { ages: arrivals.get(outlet) ?? [] }, particles, flow } : [];
  });
}

/** Returns the integral of the concentration up to a time. */
function exposure({ arrivals, dosing, particles, flow }: Reading, time: number, decay: number): number {
  const { ages, weights } = arrivals;
  const mass = sumBy(ages, (age, k) => (weights?.[k] ?? 1) * enteredBy(dosing, time - age) * Math.exp(-decay * age));
  return mass / (particles * flow) || 0;
}

/** Keeps at most `most` of the times, evenly among them and with both ends. */
function thinned(times: number[], most: number): number[] {
  if (times.length <= most) return times;
  return Array.from({ length: most }, (_, k) => times[Math.round((k * (times.length - 1)) / (most - 1))]);
}

/** The first-order rate of decay is in 1/s. */
export const decayRateOf = ({ halfLife = Infinity }: Tracer): number => Math.LN2 / halfLife;

/** `flowError` is the relative error of the flow that carries the tracer. */
export function tracerReport(
  tracer: Tracer,
  sources: SourceRecord[],
  openings: Opening[],
  compartments: Compartments,
  flowError: number,
  backward?: BackwardTracking,
): { result: TracerResult; warnings: Message[] } {
  const { end, outputs } = tracer;
  const decay = decayRateOf(tracer);
  const readings = openings.map(({ outflow }, outlet) => readingsAt(outlet, outflow, sources, backward));
  const isInTime = ({ dosing, arrivals }: Reading) => arrivals.ages.some((age) => dosing.times[0] + age <= end);
  const parts = readings.map((own) => own.filter(isInTime).map((reading) => new Breakthrough(reading, decay, end)));
  const highestEntering = Math.max(0, ...sources.map(({ maxConcentration }) => maxConcentration));
  const curves = parts.map((own) => new OutletCurve(own, highestEntering, end));
  const spills = sources.filter(({ dosing }) => isSpill(dosing));
  const departure = Math.min(...spills.map(({ occupancy, particles }) => occupancy.medianDepartureAge(particles)));
  const shown = timesToShow(curves, end, departure);
  const times = outputs ?? thinned(shown, Math.floor(LIMITS.historyValues / (compartments.count + openings.length)));

  const read = openings.map(({ list, id, outflow: flow }, index) => {
    const curve = curves[index];
    const points = curve.sample(shown);
    const reported = times === shown ? points : curve.sample(times);
    const recovered = flow * sumBy(readings[index], (reading) => exposure(reading, end, decay));
    const recovery = recovered / enteredFrom(sources, end) || 0;
    const landmarks = curve.landmarks(points);
    const worst = WHOLE_CURVE * highestOf(points, 'uncertainty');
    const error = landmarks.peak > 0 ? worst / landmarks.peak : 0;
    const uncertainty = reported.map((point) => point.uncertainty);
    const outlet: Outlet = { flow, ...landmarks, recovery, uncertainty, error };
    if (readings[index].some(({ isTracedBack }) => isTracedBack)) outlet.isTracedBack = true;
    if (curve.isPeakUnresolved(points)) outlet.isPeakUnresolved = true;
    return { list, id, values: reported.map((point) => point.concentration), outlet, worst, points };
  });
  const outlets = read.filter(({ outlet }) => outlet.flow > 0 || outlet.isTracedBack);
  const highest = Math.max(0, ...read.map(({ outlet }) => outlet.peak));
  const result = {
    times,
    ...byListAndId(read, ({ values }) => values),
    mass: massesAt(times, sources, compartments, decay),
    outlets: byListAndId(outlets, ({ outlet }) => outlet),
    particles: sumBy(sources, ({ particles }) => particles),
    error: highest > 0 ? Math.max(...read.map(({ worst }) => worst)) / highest : 0,
  };
  return { result, warnings: curveWarnings(outlets, flowError) };
}

function byListAndId<Item extends Pick<Opening, 'list' | 'id'>, Value>(items: Item[], valueOf: (item: Item) => Value) {
  const byId = (list: Opening['list']) =>
    Object.fromEntries(items.filter((item) => item.list === list).map((item) => [item.id, valueOf(item)]));
  return { boundaries: byId('boundaries'), wells: byId('wells') };
}
