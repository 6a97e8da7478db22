// From particles to a tracer's result.
import { LIMITS } from '../../scenario/limits';
import type { Tracer } from '../../scenario/tracer';
import { enteredBy, isSpill } from '../results/dosing';
import type { Outlet, TracerResult } from '../results/tracerResult';
import { Breakthrough } from './Breakthrough';
import type { Source } from './inflows';
import { GONE, type Ledger } from './Ledger';
import type { Media } from './media';
import type { Opening } from './Openings';
import { OutletCurve, timesToShow } from './outlets';

/** One source's particles. */
export interface Cohort extends Source {
  particles: number;
  ledger: Ledger;
  /** By outlet, the ages at which they reached it. */
  arrivals: Map<number, number[]>;
}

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

/** The mass that has left by an outlet at a time. */
function recovered({ arrivals, dosing, particles }: Cohort, outlet: number, time: number, decay: number): number {
  let mass = 0;
  for (const age of arrivals.get(outlet) ?? []) mass += enteredBy(dosing, time - age) * Math.exp(-decay * age);
  return mass / particles;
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
  media: Media,
  decay: number,
): TracerResult {
  const curves = openings.map(({ outflow }, outlet) => {
    const parts = cohorts.flatMap(({ dosing, arrivals, particles }) => {
      const ages = arrivals.get(outlet) ?? [];
      const comesInTime = ages.some((age) => dosing.times[0] + age <= end);
      return comesInTime && outflow > 0 ? new Breakthrough(dosing, ages, particles, decay, end) : [];
    });
    return new OutletCurve(parts, outflow, Math.max(...cohorts.map(({ richest }) => richest)));
  });
  const shown = timesToShow(
    curves.flatMap(({ parts }) => parts),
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
    const recovery = sum(cohorts.map((cohort) => recovered(cohort, index, end, decay))) / entered || 0;
    const outlet: Outlet = { flow: curve.flow, ...curve.landmarks(shown, whole.values), recovery, uncertainty };
    return { ...openings[index], values, outlet, worst: Math.max(...whole.uncertainty) };
  });
  const own = (list: Opening['list']) => read.filter((opening) => opening.list === list);
  const valuesOf = (list: Opening['list']) => Object.fromEntries(own(list).map(({ id, values }) => [id, values]));
  const outletsOf = (list: Opening['list']) =>
    Object.fromEntries(own(list).flatMap(({ id, outlet }) => (outlet.flow > 0 ? [[id, outlet]] : [])));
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
