// Reads, from a solution, the model's value for each reading of each observation.
import { rangeOf } from '../../core/arrays';
import type { Result, Solution } from '../../core/results/solution';
import { headReader, levelAtRest, readingsAt, type Timeline, valuesAt } from '../../core/results/timeline';
import { interpolate } from '../../core/results/modalResponse';
import { refuse } from '../../scenario/errors';
import { kindOf, type ReadingKind, readingsOf } from '../../scenario/observations';
import type { Observation, Scenario } from '../../scenario/schema';
import { flowNoise, headNoise } from '../noise';

/** A pairing is one observation beside the model. Its heads and drawdowns are both given as rises above a level. */
export interface Pairing {
  of: string;
  kind: ReadingKind;
  /** A steady reading is taken at an infinite time. */
  times: number[];
  /** That level is the one at rest, or for steady heads the lowest that is held. It is null unless heads were given. */
  start: number | null;
  model: number[];
  measured: number[];
  /** The mesh, or a tracer's sampling, may put the model's values off by so much. */
  meshError: number;
  /** A change in head below this may be only the error of the solve's reduced basis, which we call ripple. */
  ripple: number;
}

/** These are the model's values, in the form that a pairing has them. */
type Modelled = Pick<Pairing, 'model' | 'meshError'> & { start?: number; ripple?: number };

/** The ripple is about this share of the largest change in head anywhere. */
const RIPPLE = 3e-4;

export const peakOf = (values: ArrayLike<number>): number => Math.max(...rangeOf(values).map(Math.abs));
const ownValue = <Value>(record: Record<string, Value> | undefined, id: string): Value | undefined =>
  record && Object.hasOwn(record, id) ? record[id] : undefined;

function rippleOf(timeline: Timeline, times: number[]): number {
  const first = valuesAt(timeline, timeline.heads, 0);
  const changeAt = (time: number) => peakOf(valuesAt(timeline, timeline.heads, time).map((head, k) => head - first[k]));
  return RIPPLE * Math.max(...times.map(changeAt));
}

/** Gives the place among a timeline's readings of the inflow at a borehole, or else at a boundary or a river. */
export function inflowIndex({ layout }: Pick<Timeline, 'layout'>, id: string): number {
  const named = layout.boundaries.filter((own) => own.id === id && own.kind !== 'leakage');
  return (named.find(({ kind }) => kind === 'borehole') ?? named[0])?.inflow ?? -1;
}

function inTime({ of, times = [], rates }: Observation, timeline: Timeline, result: Result, ripple: number): Modelled {
  const { error } = result.history!;
  if (rates) {
    const model = times.map((time) => readingsAt(timeline, time)[inflowIndex(timeline, of)]);
    return { model, meshError: error.flow * peakOf(model) };
  }
  // A trial may dry a probe. It then reads the table beneath it, which leads the fit back.
  const read = headReader({ ...timeline.layout, dryBelow: undefined }, of);
  const start = levelAtRest(timeline, of, read);
  const model = times.map((time) => read(readingsAt(timeline, time)) - start);
  return { model, start, ripple, meshError: Math.max(ripple, error.head * peakOf(model)) };
}

/** Gives the mean head at a probe, or the level in a borehole. A dry probe reads the table beneath it. */
export function steadyHead({ probes, waterTable, boreholes }: Result, id: string): number {
  const atProbe = ownValue(probes, id)?.map((head, k) => head ?? waterTable?.[id][k] ?? null);
  const heads = (atProbe ?? [ownValue(boreholes, id)?.head ?? null]).filter((head) => head !== null);
  return heads.reduce((sum, head) => sum + head, 0) / heads.length;
}

export const steadyInflow = ({ boreholes, boundaries, rivers }: Result, id: string): number =>
  ownValue(boreholes, id)?.rate ?? (ownValue(boundaries, id) ?? ownValue(rivers, id))?.inflow ?? Number.NaN;

function lowestHeld({ boundaries, rivers, matrix }: Scenario, result: Result): number {
  const onSides = boundaries.map(({ id, head }) => (head === undefined ? null : result.boundaries[id].meanHead));
  const held = [...onSides, ...rivers.map(({ head }) => head), matrix.leakage?.head];
  const levels = held.filter((head) => typeof head === 'number');
  return levels.length > 0 ? Math.min(...levels) : 0;
}

function ofTracer({ of, times = [] }: Observation, { tracer }: Result): Modelled {
  const list = Object.hasOwn(tracer!.wells, of) ? 'wells' : 'boundaries';
  const [known, curve] = [tracer!.times, tracer![list][of]];
  const valueAt = (time: number): number => interpolate(known, curve, time);
  const outlet = ownValue(tracer!.outlets[list], of);
  // The uncertainty is a 95% interval at each time, and its errors are nearly independent, so half of it is allowed for.
  return { model: times.map(valueAt), meshError: outlet ? peakOf(outlet.uncertainty) / 2 : 0 };
}

/** Steady drawdowns need the result with the wells off, which `solveAtRest` gives. */
export function pairingsOf(scenario: Scenario, solution: Solution, solveAtRest: () => Result): Pairing[] {
  const { result, timeline } = solution;
  const ripple = timeline ? rippleOf(timeline, result.history!.times) : 0;
  let atRest: Result | undefined;
  const inSteadyFlow = ({ of, rates, heads }: Observation): Modelled => {
    if (rates) return { model: [steadyInflow(result, of)], meshError: flowNoise(solution, steadyInflow(result, of)) };
    const start = heads ? lowestHeld(scenario, result) : steadyHead((atRest ??= solveAtRest()), of);
    const rise = steadyHead(result, of) - start;
    const { answer } = result;
    const isAnswer = answer.of === of && answer.quantity === 'head';
    const meshError = isAnswer ? (answer.high - answer.low) / 2 : Math.min(headNoise(solution), 0.01 * Math.abs(rise));
    return { model: [rise], start, meshError };
  };
  return (scenario.observations ?? []).map((observation, index) => {
    const { of, times = [Infinity] } = observation;
    const kind = kindOf(observation);
    const { start = 0, ...modelled } =
      kind === 'concentrations'
        ? ofTracer(observation, result)
        : timeline
          ? inTime(observation, timeline, result, ripple)
          : inSteadyFlow(observation);
    if (modelled.model.some(Number.isNaN)) refuse(`observations[${index}].of`, 'gaugeOutside', { of });
    const measured = readingsOf(observation).map((own) => (kind === 'drawdowns' ? -own : own - start));
    return { of, kind, times, start: kind === 'heads' ? start : null, measured, ripple: 0, ...modelled };
  });
}

/** Gives the model's value less the measured one, for each reading, in the observation's own sign. */
export const residualsIn = ({ kind, model, measured }: Pairing): number[] =>
  model.map((own, k) => (kind === 'drawdowns' ? measured[k] - own : own - measured[k]));
