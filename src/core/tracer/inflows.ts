// The sources of tracer that enter with a boundary's or a well's water. Particles are injected in proportion to the
// flux.
import { add, distance, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { type Clock, compileExpression, mentions } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import { clause } from '../../scenario/messages';
import { accumulate, rangeOf } from '../arrays';
import { leastBy, sum, sumBy, totalFlow } from '../lists';
import type { Model } from '../model/model';
import { type Inlet, placeIn, startsAt } from '../particles/inlets';
import { type Flow, type Place, pointOf } from '../particles/particle';
import type { Tap } from '../particles/plumbingRoutes';
import { evenShares } from '../particles/release';
import { type Dosing, steppedDosing } from '../results/dosing';
import { type Amplitude, knotBefore } from '../results/modalResponse';
import { piecewiseLinear } from '../time/amplitudes';
import type { Opening, Openings } from './Openings';
import type { Random } from './Random';
import type { TransportMedium } from './TransportMedium';

/** A particle starts at a place, at a node of the plumbing, or at one way out of a node. */
export type Start = Place | number | Tap;

/** A source is tracer whose particles start in the same way, whenever they are put in. */
export interface Source {
  dosing: Dosing;
  /** This is the highest concentration that it enters with. */
  maxConcentration: number;
  /** Places a particle. As `share` runs from 0 to 1, the starts cover all of the source's tracer evenly. */
  startAt: (share: number, particle: number, random: Random) => Start;
  /** A spill is put at a place, or at a node of the plumbing. */
  spill?: Place | number;
  /** This is the scenario path of the well that a spill is put into. */
  well?: string;
  /** `dilutionAt` returns the concentration that an inflow enters with at a point, for each kg/s of its dosing. */
  inflow?: Entry & { dilutionAt: Field };
}

type Field = (point: Vec3) => number;

interface Entry {
  /** This is the index of the opening that an inflow enters by. */
  opening: number;
  /** This is all the water that enters there. */
  water: number;
}

/** The golden-ratio sequence shares out a source's water evenly, however many particles there are so far. */
export const shareOf = (particle: number): number => (0.5 + 0.6180339887498949 * particle) % 1;

/** A concentration that varies in both space and time is followed on this many parts of the inflow. */
const PARTS = 16;
/** The concentration is read at this many points on a part, or on an inlet. */
const SAMPLES = 8;
/** A smooth signal becomes a staircase whose steps are at most this share of its range. */
const STAIR = 0.01;

/**
 * Inverts the cumulative sum of the weights: it finds the item that a share of their total falls in, and how far
 * through it.
 */
function picker(weights: number[]): (share: number) => [index: number, share: number] {
  const before = Float64Array.from([0, ...weights]);
  accumulate(before);
  return (share) => {
    const goal = share * before[weights.length];
    const index = Math.min(weights.length - 1, knotBefore(before, goal));
    return [index, Math.min(1, (goal - before[index]) / weights[index] || 0)];
  };
}

/** A way is some of a source's water, with a rule for placing a particle at a share of that water. */
export type Way = { flow: number; start(share: number, particle: number): Start };

export function wayBy(flow: Flow, inlet: Inlet) {
  return { flow: inlet.flow, start: (share: number, k: number) => inlet.node ?? placeIn(inlet, flow, share, k) };
}

/** Starts particles by each way in proportion to its flow, or by the first if nothing flows. */
export function startsByFlow(ways: Way[]): Source['startAt'] {
  const pick = totalFlow(ways) > 0 ? picker(ways.map(({ flow }) => flow)) : () => [0, 0];
  return (share, particle) => {
    const [index, through] = pick(share);
    return ways[index].start(through, particle);
  };
}

/** Approximates an amplitude by steps. Each is a time and the value from then on. */
function staircase({ times, values }: Amplitude): number[][] {
  const [low, high] = rangeOf(values);
  return times.slice(1).flatMap((to, k) => {
    const from = times[k];
    const rise = values[k + 1] - values[k];
    const stairs = to > from ? Math.ceil(Math.abs(rise) / (STAIR * (high - low))) || 1 : 0;
    const stair = (j: number) => [from + (j * (to - from)) / stairs, values[k] + ((j + 0.5) * rise) / stairs];
    return Array.from({ length: stairs }, (_, j) => stair(j));
  });
}

/** Returns the source for a concentration that varies in space alone. */
function sourceVaryingInSpace({ flow, model }: TransportMedium, inlets: Inlet[], at: Field, entry: Entry): Source {
  const ways = inlets.map((inlet) => wayBy(flow, inlet));
  const samples = ways.map(({ start }) => evenShares(SAMPLES).map((share, k) => at(pointOf(flow, start(share, k)))));
  const rates = inlets.map((inlet, index) => (inlet.flow * sum(samples[index])) / SAMPLES);
  const pick = picker(rates);
  const total = model.thickness * sum(rates);
  return {
    dosing: steppedDosing([[0, total]]),
    inflow: { ...entry, dilutionAt: (point) => at(point) / total },
    maxConcentration: rangeOf(samples.flat())[1],
    startAt(share, particle, random) {
      const [index] = pick(share);
      const highest = Math.max(...samples[index]);
      // Rejection sampling places the particle within its inlet.
      for (let attempt = 0; ; attempt++) {
        const start = ways[index].start(random.uniform(), 50 * particle + attempt);
        if (attempt === 49 || random.uniform() * highest <= at(pointOf(flow, start))) return start;
      }
    },
  };
}

/** Divides the inlets into runs of neighbours, with about the same flow in each. */
function inParts(inlets: Inlet[]): Inlet[][] {
  const parts = Array.from({ length: PARTS }, (): Inlet[] => []);
  const total = totalFlow(inlets);
  let passed = 0;
  for (const inlet of inlets) {
    parts[Math.min(PARTS - 1, Math.floor((PARTS * (passed + inlet.flow / 2)) / total))].push(inlet);
    passed += inlet.flow;
  }
  return parts.filter(({ length }) => length > 0);
}

/** Compiles a concentration's formula, which is read at the time `clock.now`. A value out of range is refused. */
function concentrationField(expression: string, path: string, model: Model, clock: Clock): Field {
  const formula = compileExpression(expression, clock);
  const rounded = (number: number) => Number(number.toPrecision(6));
  return (local) => {
    const point = add(local, model.origin);
    const value = formula(...point);
    if (value >= 0 && value <= LIMITS.largest) return value;
    const place = point.slice(0, model.dimension).map(rounded).join(', ');
    const where = mentions(expression, 'x', 'y', 'z') && clause('atPlace', { place });
    const when = mentions(expression, 't') && clause('atTime', { time: rounded(clock.now) });
    return refuse(`${path}.concentration`, 'badConcentration', { expression, value: rounded(value), where, when });
  };
}

/**
 * Returns one source for an opening, or several if its concentration varies in both space and time, or none if no water
 * enters.
 */
export function inflowSources(medium: TransportMedium, openings: Openings, opening: Opening, end: number): Source[] {
  const { concentration, path } = opening;
  const { flow, model } = medium;
  const inlets = openings.inletsOf(opening);
  const entry = { opening: openings.all.indexOf(opening), water: model.thickness * totalFlow(inlets) };
  // The last answer is kept, as every part of the inflow asks about the same point in turn.
  let asked: { point: Vec3; inlet: Inlet } | undefined;
  const inletNear = (point: Vec3): Inlet => {
    if (asked?.point !== point) asked = { point, inlet: leastBy(inlets, ({ centre }) => distance(centre, point))! };
    return asked.inlet;
  };
  const dosed = (own: Inlet[], steps: number[][]): Source => {
    const water = model.thickness * totalFlow(own);
    const rates = steps.flatMap(([time, value]) => (time < end ? [[Math.max(0, time), water * value]] : []));
    return {
      dosing: steppedDosing(rates),
      maxConcentration: rangeOf(steps.map(([, value]) => value))[1],
      startAt: startsByFlow(own.map((inlet) => wayBy(flow, inlet))),
      inflow: { ...entry, dilutionAt: (point) => (own === inlets || own.includes(inletNear(point)) ? 1 / water : 0) },
    };
  };
  if (inlets.length === 0) return [];
  if (typeof concentration !== 'string')
    return [dosed(inlets, typeof concentration === 'number' ? [[0, concentration]] : concentration.steps)];

  const inSpace = mentions(concentration, 'x', 'y', 'z');
  const inTime = mentions(concentration, 't');
  const clock = { now: 0 };
  const at = concentrationField(concentration, path, model, clock);
  if (!inTime) return [inSpace ? sourceVaryingInSpace(medium, inlets, at, entry) : dosed(inlets, [[0, at([0, 0, 0])]])];
  return (inSpace ? inParts(inlets) : [inlets]).map((part) => {
    const points = startsAt(flow, part, evenShares(inSpace ? SAMPLES : 1)).map((start) => pointOf(flow, start));
    const meanAt = (time: number): number => {
      clock.now = time;
      return sumBy(points, at) / points.length;
    };
    return dosed(part, staircase(piecewiseLinear(meanAt, end, `${path}.concentration`)));
  });
}
