// How far a run departs from Neuman's (1972) linear model, in which the table keeps its place and its specific yield is storage
// on that plane. The measure is the share by which a transmissivity or a storage would change between the run's lowest level and
// its highest. The heads of the linear model are off by about half of it.
import { Simplex } from '../../../geometry/simplex';
import { meanOf } from '../../../geometry/tensor';
import { norm1, rangeOf } from '../../arrays';
import { isDrain, runsOff } from '../../fem/conditions';
import type { System } from '../../fem/system';
import { positiveShare } from '../../fem/waterTable/saturation';
import { cellCorner, facetCorner } from '../../mesh/slots';
import { pointAlong } from '../../model/lines';
import type { Timeline } from '../../results/timeline';
import { clampInPlace, valuesAt } from '../../results/timeline';
import { thinned } from '../run';
import type { SemidiscreteProblem } from '../SemidiscreteProblem';
import type { MovingTable } from './MovingTable';
import type { UnconfinedStorage } from './UnconfinedStorage';

/** The modes serve up to this nonlinearity. */
export const MOST_NONLINEARITY = 0.07;
/** The levels are sought at about this many of the run's times, and at its sudden changes. */
const SAMPLES = 40;

/** Drains open and shut at the least change, and so does ground under rain. */
export const mayBeLinear = ({ space }: System): boolean =>
  !space.discretisation.model.boundaries.some((boundary) => isDrain(boundary) || runsOff(boundary));

const shareOfChange = (low: number, high: number): number => (high > 0 ? Math.abs(high - low) / high : 0);

/** Gives the lowest and the highest level over a run: of the heads in what is wet at the start, and of the water outside. */
export function levelsOf(
  { isWetAtStart }: MovingTable,
  problem: SemidiscreteProblem,
  run: Pick<Timeline, 'dynamics' | 'heads' | 'headLimits'>,
): number[] {
  const { times, jumps } = problem.schedule;
  const { plumbing } = problem.system;
  const outside = plumbing.couplings.flatMap(({ boundary, outer }) =>
    boundary < 0 ? [] : outer.filter((node) => node >= plumbing.firstNode),
  );
  const sampled = [0, ...thinned(times, times.length / SAMPLES), ...thinned(jumps, jumps.length / SAMPLES)];
  return rangeOf(
    sampled.flatMap((time) => {
      const head = clampInPlace(valuesAt(run, run.heads, time), run.headLimits);
      const { fixedHead } = problem.conditionsAt(time);
      const levels = [head.filter((_, node) => isWetAtStart(node)), outside.map((node) => fixedHead[node])];
      return levels.flatMap((own) => (own.length > 0 ? rangeOf(own) : []));
    }),
  );
}

function inMap({ space }: System, { state }: MovingTable, [lowest, highest]: number[]): number {
  const { thickness, tolerance } = space.discretisation.model;
  return state.zeroPressure.reduce((most, floor) => {
    const [low, high] = [lowest - floor, highest - floor];
    if (low > thickness + tolerance || high <= 0) return most;
    return Math.max(most, high > thickness + tolerance ? Infinity : shareOfChange(low, high));
  }, 0);
}

/** Gives what conducts beneath a level: the rock, the fractures, and each borehole's screen. */
function conductorsBelow({ space }: System, { state }: MovingTable, level: number): number[] {
  const { model, fitted, fractures, nodes, coefficients } = space.discretisation;
  const { dimension } = model;
  const sumOver = (
    count: number,
    shape: Simplex,
    corners: Int32Array,
    startOf: typeof cellCorner,
    valueOf: (element: number) => number,
  ) => {
    const depths = new Float64Array(shape.count);
    let sum = 0;
    for (let element = 0; element < count; element++) {
      for (let k = 0; k < shape.count; k++) depths[k] = level - state.zeroPressure[corners[startOf(element, k)]];
      sum += positiveShare(depths) * shape.moveTo(nodes.points, corners, startOf(element)) * valueOf(element);
    }
    return sum;
  };
  const means = coefficients.conductivity.tensors.map((K) => meanOf(K, dimension));
  const depthsAlong = (line: (typeof model.lines)[0]) =>
    Float64Array.from(line.inside, (along) => level - model.zeroPressureHead(...pointAlong(line, along)));
  return [
    sumOver(
      fitted.mesh.cellCount,
      new Simplex(dimension + 1),
      nodes.cells,
      cellCorner,
      (cell) => means[fitted.cellRock[cell]] * coefficients.factorIn(cell),
    ),
    sumOver(
      fractures.count,
      new Simplex(dimension),
      nodes.walls[0],
      facetCorner,
      (facet) => fractures.materials[facet].transmissivity,
    ),
    ...model.lines.map((line) => positiveShare(depthsAlong(line))),
  ];
}

export function nonlinearityOf(
  system: System,
  table: MovingTable,
  storage: UnconfinedStorage,
  levels: number[],
): number {
  const [lowest, highest] = levels;
  const { model } = system.space.discretisation;
  if (!(highest >= lowest)) return Infinity;
  if (model.aquifer === 'dupuit') return inMap(system, table, levels);
  const [low, high] = levels.map((level) => conductorsBelow(system, table, level));
  // The storage changes where the table meets the ground, or other rock.
  const [atLowest, atHighest] = levels.map((level) => norm1(storage.held(storage.pores.most.map(() => level))));
  const atStart = norm1(table.start.head.map((head, node) => storage.yieldAt(node, head))) * (highest - lowest);
  const stored = [atStart, atHighest - atLowest].sort((a, b) => a - b);
  const ofStorage = highest - lowest > model.tolerance ? shareOfChange(stored[0], stored[1]) : 0;
  return Math.max(ofStorage, ...low.map((own, k) => shareOfChange(own, high[k])));
}
