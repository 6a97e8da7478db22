// Measurements: what each kind is taken of, and the rules that they must keep.
import { boreholeRadius } from './defaults';
import { type Problem, problem } from './errors';
import type { Reason } from './messages';
import type { Observation, Scenario } from './schema';

export const READING_KINDS = ['heads', 'drawdowns', 'rates', 'concentrations'] as const;
export type ReadingKind = (typeof READING_KINDS)[number];

export const UNIT_OF_READING = {
  heads: 'length',
  drawdowns: 'length',
  rates: 'rate',
  concentrations: 'concentration',
} as const;

/** A checked observation has exactly one kind of reading. */
export const kindOf = (observation: Observation): ReadingKind => READING_KINDS.find((kind) => observation[kind])!;
export const readingsOf = (observation: Observation): number[] => observation[kindOf(observation)]!;

export const isLevel = ({ heads, drawdowns }: Observation): boolean => Boolean(heads ?? drawdowns);

/** Lists the ids of the items at which a kind of reading can be taken. */
export function gaugesFor(scenario: Scenario, kind: ReadingKind): string[] {
  const { wells, probes, boundaries, rivers } = scenario;
  const holes = wells.filter((well) => kind === 'concentrations' || boreholeRadius(well, scenario));
  const others = kind === 'heads' || kind === 'drawdowns' ? probes : [...boundaries, ...rivers];
  return [...holes, ...others].map(({ id }) => id);
}

const NOT_A_GAUGE = {
  heads: 'notAGauge',
  drawdowns: 'notAGauge',
  rates: 'notAFlowGauge',
  concentrations: 'notAnOutlet',
} as const;

function faultIn(scenario: Scenario, observation: Observation): [field: string, ...Reason] | null {
  const { of, times } = observation;
  if (READING_KINDS.filter((kind) => observation[kind]).length !== 1) return ['', 'oneKindOfReading'];
  const kind = kindOf(observation);
  const run = kind === 'concentrations' ? scenario.tracer : scenario.time;
  if (kind === 'concentrations' && !run) return ['.concentrations', 'observedWithoutTracer'];
  if (!gaugesFor(scenario, kind).includes(of)) return ['.of', NOT_A_GAUGE[kind], { of }];
  const { length } = readingsOf(observation);
  if (!run) return times ? ['.times', 'observedWithoutTime'] : length === 1 ? null : [`.${kind}`, 'oneSteadyValue'];
  if (!times) return ['.times', 'timesNeeded'];
  if (length !== times.length) return [`.${kind}`, 'oneForEachTime', { count: times.length }];
  return times.at(-1)! > run.end ? ['.times', 'observedAfterEnd', { last: times.at(-1)!, end: run.end }] : null;
}

/** Tells whether a scenario could keep an observation. */
export const suits = (scenario: Scenario, observation: Observation): boolean => !faultIn(scenario, observation);

export function checkObservations(scenario: Scenario): Problem[] {
  return (scenario.observations ?? []).flatMap((observation, index) => {
    const fault = faultIn(scenario, observation);
    if (!fault) return [];
    const [field, ...reason] = fault;
    return problem(`observations[${index}]${field}`, ...reason);
  });
}

/** A fit's rms is in the unit of the levels if there are any, or else of the rates, or else of the concentrations. */
export const unitOfMisfit = ({ observations = [] }: Scenario) =>
  UNIT_OF_READING[READING_KINDS.find((kind) => observations.some((own) => own[kind])) ?? 'heads'];
