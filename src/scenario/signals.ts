// The fields that may vary in time, and the steady scenario that they make at one moment.
import { boreholeRadius } from './defaults';
import { refuse } from './errors';
import { compileExpression, mentions, withTime } from './expression';
import { LIMITS } from './limits';
import type { Boundary, Fracture, River, Scenario, Signal, Value, Well, Zone } from './schema';

type WithSource<Item> = Omit<Item, 'source'> & { source?: Value };

export type SteadyFracture = WithSource<Fracture>;
export type SteadyBoundary = Omit<Boundary, 'head' | 'inflow' | 'rate'> & {
  head?: Value;
  inflow?: Value;
  rate?: number;
};
export type SteadyRiver = Omit<River, 'head'> & { head: Value };
export type SteadyWell = Omit<Well, 'head' | 'rate'> & { head?: number; rate?: number };

export interface SteadyScenario
  extends Omit<Scenario, 'matrix' | 'zones' | 'fractures' | 'boundaries' | 'wells' | 'rivers'> {
  matrix: WithSource<Scenario['matrix']>;
  zones: WithSource<Zone>[];
  fractures: SteadyFracture[];
  boundaries: SteadyBoundary[];
  wells: SteadyWell[];
  rivers: SteadyRiver[];
}

export interface Site {
  path: string;
  list: 'matrix' | 'zones' | 'fractures' | 'boundaries' | 'wells' | 'rivers';
  index: number;
  field: 'source' | 'head' | 'inflow' | 'rate';
  signal: Signal;
}

export const varies = (signal?: Signal): boolean =>
  typeof signal === 'object' || (typeof signal === 'string' && mentions(signal, 't'));

/** A rate, or a well's level, is one number and not a field in space. */
export const isSingle = ({ list, field }: Site): boolean => field === 'rate' || list === 'wells';

export function valueAt(signal: Signal, time: number): Value {
  if (typeof signal === 'object') return signal.steps.findLast(([from]) => from <= time)?.[1] ?? 0;
  return typeof signal === 'string' ? withTime(signal, time) : signal;
}

/** For a signal that is one number at each time, gives its largest step, or its value at the start. */
export function typicalOf(signal: Signal, start = 0): number {
  if (typeof signal === 'object')
    return signal.steps.reduce((most, [, value]) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return singleAt(signal, start);
}

/** Evaluates a value that is the same everywhere. */
const numberOf = (value: Value): number => (typeof value === 'number' ? value : compileExpression(value)(0, 0, 0));

/** Evaluates a signal that is one number at each time. At the very time of a later step, the model has not felt it yet. */
export const singleAt = (signal: Signal, time: number): number =>
  numberOf(valueAt(signal, typeof signal === 'object' ? time * (1 - Number.EPSILON) : time));

/** At the very time of a later start or stop, the model has not felt it yet. */
export const isActiveAt = ({ active }: Pick<Well, 'active'>, time: number): boolean =>
  !active || ((active[0] < time || active[0] === 0) && time <= active[1]);

/** Gives the scenario with each well as it is at a time. An idle one stays the borehole that it was. */
function withWellsAt(scenario: Scenario, time: number): Scenario {
  const wells = scenario.wells.map((well): Well => {
    const { active: _active, ...always } = well;
    if (isActiveAt(well, time)) return always;
    const { head: _head, ...hole } = always;
    const radius = boreholeRadius(well, scenario);
    return { ...hole, rate: 0, ...(radius && { radius }) };
  });
  return scenario.wells.some(({ active }) => active) ? { ...scenario, wells } : scenario;
}

/** Gives the scenario with a value in place of each signal. An item that has none that changes is kept as it is. */
export function frozen(scenario: Scenario, valueOf: (site: Site) => Value): SteadyScenario {
  const single = (value: Value, { path, signal }: Site): number => {
    const number = numberOf(value);
    return Math.abs(number) <= LIMITS.largest
      ? number
      : refuse(path, 'notFinite', { expression: JSON.stringify(signal), value: number, where: false });
  };
  const one = (item: Partial<Record<Site['field'], Signal>>, list: Site['list'], index: number) => {
    let changed = item;
    for (const field of ['source', 'head', 'inflow', 'rate'] as const) {
      const signal = item[field];
      if (signal === undefined) continue;
      const site = { path: `${list}${list === 'matrix' ? '' : `[${index}]`}.${field}`, list, index, field, signal };
      const value = isSingle(site) ? single(valueOf(site), site) : valueOf(site);
      if (value !== signal) changed = { ...changed, [field]: value };
    }
    return changed;
  };
  const lists = (['zones', 'fractures', 'boundaries', 'wells', 'rivers'] as const).map((list) => [
    list,
    scenario[list].map((item, index) => one(item, list, index)),
  ]);
  return { ...scenario, matrix: one(scenario.matrix, 'matrix', 0), ...Object.fromEntries(lists) };
}

export const frozenAt = (scenario: Scenario, time: number): SteadyScenario =>
  frozen(withWellsAt(scenario, time), ({ signal }) => valueAt(signal, time));

export function sitesOf(scenario: Scenario): Site[] {
  const sites: Site[] = [];
  frozen(scenario, (site) => (sites.push(site), 0));
  return sites;
}

/** Gives the scenario as it is at its end, with no time and nothing that needs it. */
export function withoutTime({ time, observations: _observations, ...scenario }: Scenario): Scenario {
  const { wells } = withWellsAt(scenario, time?.end ?? 0);
  const withoutSlug = ({ slug, ...well }: Well) =>
    slug === undefined ? well : { ...well, rate: 0, radius: boreholeRadius({ ...well, slug }, scenario) };
  return frozen({ ...scenario, wells: wells.map(withoutSlug) }, ({ signal }) => {
    const value = valueAt(signal, time?.end ?? 0);
    return varies(signal) && typeof value === 'string' && !mentions(value, 'x', 'y', 'z') ? numberOf(value) : value;
  });
}
