// What a transient model leaves unknown, and how far its curves can be trusted.
import { rangeOf } from '../arrays';
import { headOf, isDrain } from '../fem/conditions';
import { FREE } from '../linear/circuit';
import type { History } from '../results/solution';
import type { Layout, Timeline } from '../results/timeline';
import type { Problem } from './problem';
import type { Start } from './start';
import { outflows } from './vectors';

/** The readings at each of some times. */
export type Rows = Float64Array[];

const peakOf = (rows: Rows, place: number, from = 0): number =>
  rows.reduce((most, row) => Math.max(most, Math.abs(row[place] - from)), 0);

/** As for a steady model, but by what each boundary does at its peak, so that a pump that has stopped still counts. */
export function chooseGoal({ system }: Problem, layout: Layout, rows: Rows): Timeline['goal'] {
  const { boundaries } = system.space.discretisation.model;
  const all = layout.boundaries
    .map((entry, k) => ({
      ...entry,
      peak: peakOf(rows, entry.inflow),
      last: rows.at(-1)![entry.inflow],
      own: boundaries[k],
    }))
    .filter(({ peak, head }) => peak > 0 && head >= 0)
    .sort((a, b) => b.peak - a.peak || a.last - b.last);
  const fed = all.filter(({ own }) => !headOf(own));
  const driven = fed.find(({ isBorehole }) => isBorehole) ?? fed.at(0);
  if (driven) return { quantity: 'head', of: driven.id, place: driven.head };
  const held = all.filter(({ own }) => !isDrain(own)).sort((a, b) => b.last - a.last);
  const levels = new Set(all.map(({ head }) => rows.at(-1)![head]));
  if (held.length === 0 || (levels.size < 2 && !held[0].isBorehole))
    return { quantity: 'head', of: null, place: layout.meanHead };
  // What brings most, unless the change has hardly reached it.
  const { id, inflow } = held[0].last >= -held.at(-1)!.last / 2 ? held[0] : held.at(-1)!;
  return { quantity: 'flow', of: id, place: inflow };
}

/** No head passes the highest that is ever given unless water is put in, nor the lowest unless it is taken out. */
export function headLimits(problem: Problem, start: Start): [number, number] {
  const { system, before, patterns, courses } = problem;
  const { circuit, space } = system;
  const limits = rangeOf(start.head.subarray(0, circuit.size));
  const ranges = courses.map(({ values }) => rangeOf(values));
  if (space.discretisation.model.fractures.some(({ bodyForce }) => bodyForce)) return [-Infinity, Infinity];
  for (let node = 0; node < start.head.length; node++) {
    const part = problem.isFree(node) ? 'load' : 'fixedHead';
    let [low, high] = [before[part][node], before[part][node]];
    for (let k = 0; k < patterns.length; k++) {
      const amount = patterns[k][part][node];
      low += amount * ranges[k][Number(amount < 0)];
      high += amount * ranges[k][Number(amount > 0)];
    }
    limits[0] = part === 'load' ? (low < 0 ? -Infinity : limits[0]) : Math.min(limits[0], low);
    limits[1] = part === 'load' ? (high > 0 ? Infinity : limits[1]) : Math.max(limits[1], high);
  }
  return limits;
}

/** Net flows far below their peak, or below the water that passes both ways through one boundary, are no measure of an error. */
export function leastFlowOf({ system }: Problem, layout: Layout, rows: Rows, last: Float64Array): number {
  const { fixedBy } = system.circuit;
  const [given, taken] = [0, 1].map(() => layout.boundaries.map(() => 0));
  for (const [node, water] of outflows(system.circuit, last).entries())
    if (fixedBy[node] !== FREE) (water > 0 ? given : taken)[fixedBy[node]] += Math.abs(water);
  const bothWays = given.reduce((sum, water, k) => sum + Math.min(water, taken[k]), 0);
  const peak = Math.max(
    ...[layout.storage, ...layout.boundaries.map(({ inflow }) => inflow)].map((place) => peakOf(rows, place)),
  );
  return Math.max(system.space.discretisation.model.thickness * bothWays, 1e-6 * peak);
}

/** What the next mesh's error would be, as a share of the change from the last: a little over what its growth implies. */
const AFTER_REFINING = { 2: 1, 3: 1.6 };
/** A borehole's near field is known to about this share, on any mesh; and the modes and the steps to these. */
const FLOORS = { lines: 3e-3, modes: 3e-4, steps: 5e-3 };

interface Evidence {
  problem: Problem;
  layout: Layout;
  rows: Rows;
  /** At the same times, on the last mesh. */
  earlier?: Rows;
  /** The relative error in energy, at its worst time. */
  share: number;
  leastFlow: number;
}

/** How far each reading may be off, at each time. It is an estimate: the larger of what the last mesh and this one's jumps say.
 * `ofChange` is for a head's change since the start, and leaves out the error of the start itself. */
export function doubtsOf(
  { problem, layout, rows, earlier, share }: Evidence,
  ofChange = false,
): (place: number) => number[] {
  const { system } = problem;
  const { dimension } = system.space.discretisation.model;
  const floor = (system.plumbing.stations.length > 0 ? FLOORS.lines : 0) + FLOORS[problem.isLinear ? 'modes' : 'steps'];
  const relative = floor + share * (earlier ? 1 : 2);
  const [low, high] = rangeOf(rows[0].subarray(0, layout.headCount));
  return (place) => {
    const isHead = place < layout.headCount;
    const offset = earlier && isHead && ofChange ? rows[0][place] - earlier[0][place] : 0;
    const moved = rows.map((row, k) =>
      earlier ? AFTER_REFINING[dimension] * Math.abs(row[place] - earlier[k][place] - offset) : 0,
    );
    const sizes = rows.map((row) => Math.abs(row[place] - (isHead ? rows[0][place] : 0)));
    const typical = sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
    return sizes.map((size, k) =>
      // Two meshes' curves cross now and then, where neither is right.
      Math.max(
        moved[k - 1] ?? 0,
        moved[k],
        moved[k + 1] ?? 0,
        relative * Math.max(size, typical / 10) + (isHead && !ofChange ? (share * (high - low)) / 4 : 0),
      ),
    );
  };
}

/** Probes beyond this many points add nothing to the estimate. */
const MOST_COMPARED = 200;

export function historyError(evidence: Evidence, counts: (row: number) => boolean): History['error'] {
  const { layout, rows, leastFlow } = evidence;
  const doubtOf = doubtsOf(evidence, true);
  const leastChange = 1e-6 * Math.max(...rangeOf(rows[0].subarray(0, layout.headCount)).map(Math.abs));
  const worst = (places: number[], isHead: boolean): number => {
    const own = rows.filter((_, k) => counts(k));
    const peak = Math.max(
      isHead ? leastChange : leastFlow,
      ...places.map((place) => peakOf(own, place, isHead ? rows[0][place] : 0)),
    );
    return peak > 0
      ? Math.max(...places.map((place) => rangeOf(doubtOf(place).filter((_, k) => counts(k)))[1])) / peak
      : 0;
  };
  const stride = Math.ceil(layout.headCount / MOST_COMPARED);
  const heads = Array.from({ length: layout.headCount }, (_, k) => k).filter(
    (k) => k % stride === 0 || k >= layout.meanHead - layout.boundaries.length,
  );
  return {
    head: worst(heads, true),
    flow: worst([...layout.boundaries.map(({ inflow }) => inflow), layout.storage], false),
  };
}
