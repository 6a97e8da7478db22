// Measures the one number that a sweep or an ensemble watches in each of its solves.
import type { Answer, Result } from '../core/results/solution';
import { takes } from '../scenario/methods';
import { domainFrame } from '../scenario/pose';
import type { Scenario } from '../scenario/schema';
import { withoutTracer } from '../scenario/vary';
import { isArrival, type View } from '../scenario/view';
import { solutionAt } from '../core/results/moment';
import { solve } from '../core/solve';
import { median, travelTimes } from '../core/particles/release';
import { arrivalAt } from './arrivals';
import { flowNoise, headlineNoise, headNoise, type Measured, MESH_NOISE, type Solved } from './noise';

export type Quantity = NonNullable<NonNullable<View['sweep']>['quantity']>;

export type Watch = Quantity & {
  /** Which number is the headline depends on the scenario, so a sweep that watches it says which one it means. */
  headline?: Pick<Answer, 'quantity' | 'of'>;
  /** A tracer is otherwise followed with few particles. */
  isThorough?: boolean;
};

const PARTICLES = 301;
/** A point well's own head is infinite, so it is read on a ring of this share of the domain's width. */
const WELL_RING = 0.01;

function mean(values: (number | null)[] = []): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null;
}

function wellProbe({ wells, domain, method }: Scenario, id?: string): Scenario['probes'] {
  const radius = !takes({ method }, 'rock') ? 0 : WELL_RING * domainFrame(domain).width;
  return wells
    .filter((well) => well.id === id)
    .map(({ at, to = at }) => ({
      id: 'well',
      points: Array.from({ length: 16 }, (_, k) =>
        at.map(
          (x, axis) =>
            (x + to[axis]) / 2 + radius * [Math.cos((k * Math.PI) / 8), Math.sin((k * Math.PI) / 8), 0][axis],
        ),
      ),
    }));
}

/** Reads a borehole's or a boundary's number where that is not the headline. The whole model's mean head is known only as one. */
function numberIn(
  { boreholes, boundaries, rivers, leakage }: Result,
  { quantity, of }: Pick<Answer, 'quantity' | 'of'>,
): number | null {
  if (of === null) return null;
  const within = { ...leakage, ...rivers };
  if (Object.hasOwn(boreholes, of)) return quantity === 'head' ? boreholes[of].head : boreholes[of].rate;
  if (!Object.hasOwn(boundaries, of))
    return quantity === 'flow' && Object.hasOwn(within, of) ? within[of].inflow : null;
  return quantity === 'head' ? boundaries[of].meanHead : boundaries[of].inflow;
}

/**
 * Gives one number from one solve. It is null where there is none, and Infinity for the time of a tracer that its run cannot give.
 * A probe of many points gives their mean.
 */
export function measureWithNoise(
  scenario: Scenario,
  { kind, id, at = Infinity, headline, isThorough }: Watch,
  onSolved?: (solved: Solved) => void,
): Measured | null {
  if (isArrival(kind)) return arrivalAt(scenario, kind, id, isThorough);
  const probes =
    kind === 'well' ? wellProbe(scenario, id) : scenario.probes.filter((probe) => kind === 'probe' && probe.id === id);
  const moment = Math.min(at, scenario.time?.end ?? 0);
  // The mesh then serves that moment.
  const time = scenario.time && { ...scenario.time, outputs: [moment] };
  const { transport, timeline, ...solution } = solve(
    { ...withoutTracer(scenario), probes, time, observations: undefined },
    { withTransport: kind === 'time' },
  );
  if (!solution.result.converged) return null;
  const solved = timeline ? solutionAt(solution, timeline, moment) : solution;
  onSolved?.(solved);
  const { result } = solved;
  const { answer } = result;
  const meant = headline ?? answer;
  const isHeadline =
    kind === 'answer' ? meant.quantity === answer.quantity && meant.of === answer.of : id === answer.of;
  const measured = (quantity: 'head' | 'flow' | 'time', value: number | null): Measured | null => {
    if (value === null) return null;
    if (isHeadline && quantity === answer.quantity) return { value, noise: headlineNoise(solved) };
    if (quantity === 'time') return { value, noise: MESH_NOISE * value };
    return { value, noise: quantity === 'head' ? headNoise(solved) : flowNoise(solved, value) };
  };
  if (transport) return measured('time', median(travelTimes({ ...solution, transport }, PARTICLES)));
  if (kind === 'answer') return measured(meant.quantity, isHeadline ? answer.value : numberIn(result, meant));
  if (kind === 'well' && id !== undefined && Object.hasOwn(result.boreholes, id))
    return measured('head', result.boreholes[id].head);
  const flows = { ...result.rivers, ...result.boundaries };
  if (kind === 'boundary')
    return id !== undefined && Object.hasOwn(flows, id) ? measured('flow', Math.abs(flows[id].inflow)) : null;
  return kind === 'flow' ? measured('flow', result.flow) : measured('head', mean(Object.values(result.probes).at(0)));
}

export const measure = (scenario: Scenario, quantity: Watch): number | null =>
  measureWithNoise(scenario, quantity)?.value ?? null;

export interface Realisation {
  seed: number;
  flow: number | null;
  /** Whether its fractures alone join two boundaries. */
  percolates: boolean;
  /** This is the watched quantity, as `measure` gives it. */
  watched?: number | null;
}

export function realise(scenario: Scenario, seed: number, watch?: Quantity): Realisation {
  const seeded = { ...withoutTracer(scenario), seed, probes: [] };
  const { result } = solve(seeded);
  const plain = scenario.fractures.map(
    ({ forchheimer: _inertia, bodyForce: _force, source: _source, ...fracture }) => fracture,
  );
  // Wells do not change what percolates, but without a head elsewhere the model needs them.
  const hasHeads = scenario.boundaries.some(({ head }) => head !== undefined);
  const wells = hasHeads ? [] : scenario.wells;
  const { leakage, ...matrix } = scenario.matrix;
  const zones = scenario.zones.map(({ leakage: _leakage, ...zone }) => zone);
  const bare = { ...seeded, matrix, zones, fractures: plain, wells, rivers: [], mesh: { unknowns: 100 } };
  // A network has no rivers and no leakage, so it joins no two boundaries if those give the only heads.
  const isHeldWithin =
    !hasHeads && (scenario.rivers.length > 0 || leakage || scenario.zones.some((own) => own.leakage));
  const network =
    result.network ?? (isHeldWithin ? null : solve({ ...bare, method: { kind: 'network' } }).result.network);
  return {
    seed,
    flow: result.converged ? result.flow : null,
    percolates: network?.percolates ?? false,
    ...(watch && { watched: measure({ ...scenario, seed }, watch) }),
  };
}
