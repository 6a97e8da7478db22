// Solves a scenario, and gives the residuals of its curves against its observations.
import { sumOfProducts } from '../../core/arrays';
import type { Result } from '../../core/results/solution';
import { solve } from '../../core/solve';
import type { Message } from '../../scenario/messages';
import { type ReadingKind, UNIT_OF_READING } from '../../scenario/observations';
import type { Scenario } from '../../scenario/schema';
import { type Pairing, pairingsOf } from './pairings';

type Unit = (typeof UNIT_OF_READING)[ReadingKind];

/** The readings in each unit are multiplied by its weight. */
export type Weights = Map<Unit, number>;

export interface Comparison {
  /** These are weighted, so that all are in the first unit of `weights`. */
  pairings: Pairing[];
  weights: Weights;
  /** Each is the modelled value less the measured one, for all the observations in turn. */
  residuals: Float64Array;
  warnings: Message[];
}

const MOST_OUTPUTS = 8;

export const sumOfSquares = (values: ArrayLike<number>): number =>
  sumOfProducts(Float64Array.from(values), Float64Array.from(values));
export const rmsOf = (values: ArrayLike<number>): number => Math.sqrt(sumOfSquares(values) / values.length);
/** Keeps only the probes and the times that were measured, so that the mesh and its error estimate serve those. */
function asMeasured({ isochrones: _isochrones, tracer, ...scenario }: Scenario): Scenario {
  const { time, observations = [] } = scenario;
  const times = [...new Set(observations.flatMap((own) => own.times ?? []))].sort((a, b) => a - b);
  const probes = scenario.probes.filter(({ id }) => observations.some(({ of }) => of === id));
  if (!time)
    return { ...scenario, probes, ...(tracer && times.length > 0 && { tracer: { ...tracer, outputs: times } }) };
  const stride = Math.ceil(times.length / MOST_OUTPUTS);
  const outputs = times.filter(Boolean).filter((_, k, all) => k % stride === 0 || k === all.length - 1);
  return outputs.length > 0 ? { ...scenario, probes, time: { ...time, outputs } } : scenario;
}

/** Solves with every well idle, for the levels that steady drawdowns are measured from. */
function withWellsOff({ tracer: _tracer, observations: _observations, ...scenario }: Scenario, { boreholes }: Result) {
  const wells = scenario.wells.map(({ head: _head, ...well }) => ({
    ...well,
    rate: 0,
    // A held well with no radius of its own must stay a borehole.
    ...(Object.hasOwn(boreholes, well.id) && { skin: well.skin ?? 0 }),
  }));
  return solve({ ...scenario, wells }).result;
}

/** Levels, flows and concentrations each count alike in all, whatever their sizes and their numbers of readings. */
function weightsOf(pairings: Pairing[]): Weights {
  const sizes = [...new Set(Object.values(UNIT_OF_READING))].flatMap((unit) => {
    const measured = pairings.filter(({ kind }) => UNIT_OF_READING[kind] === unit).flatMap((own) => own.measured);
    return measured.length > 0 ? { unit, size: Math.sqrt(sumOfSquares(measured)) || 1 } : [];
  });
  return new Map(sizes.map(({ unit, size }) => [unit, sizes[0].size / size]));
}

function weighted(pairing: Pairing, weight: number): Pairing {
  const [model, measured] = [pairing.model, pairing.measured].map((own) => own.map((value) => weight * value));
  return { ...pairing, model, measured, meshError: weight * pairing.meshError };
}

/** Null if the solve did not converge. A fit keeps the weights of its first comparison, so that all its misfits compare. */
export function compare(whole: Scenario, given?: Weights): Comparison | null {
  const scenario = asMeasured(whole);
  const solution = solve(scenario);
  if (!solution.result.converged) return null;
  const plain = pairingsOf(scenario, solution, () => withWellsOff(scenario, solution.result));
  const weights = given ?? weightsOf(plain);
  const pairings = plain.map((own) => weighted(own, weights.get(UNIT_OF_READING[own.kind])!));
  return {
    pairings,
    weights,
    residuals: Float64Array.from(pairings.flatMap(({ model, measured }) => model.map((own, k) => own - measured[k]))),
    // The concentrations are unused only because their tracer has been left out here.
    warnings: solution.warnings.filter(({ code }) => code !== 'concentrationUnused' || !whole.tracer),
  };
}
