// Anisotropic refinement of a layered mesh: bisects the plan, or halves a column's edge, wherever a vertex gains most.
import { distance, vectorAt } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { ColumnMesh, type Columns, planAxes } from './ColumnMesh';
import { type Limits, refineByError, WHEN_CLEAR } from './refine';
import type { SimplexMesh } from './simplexMesh';

/** Where no piece is cut across the columns, an edge along one is halved down to this share of the smallest cell. */
const SHORTEST_EDGE = 0.4;

/** The same columns over a finer plan. A new one has the levels of the nearest corner of the cell that it is in. */
export function overFinerPlan(columns: Columns, finer: SimplexMesh): Columns {
  const { plan, levels } = columns;
  const inherited = levels.slice();
  for (let corner = 0; corner < finer.cells.length; corner++) {
    const column = finer.cells[corner];
    if (column < 0 || inherited[column]) continue;
    const point = vectorAt(finer.points, column);
    const first = 4 * finer.parent[corner >> 2];
    let least = Infinity;
    for (const other of plan.cells.subarray(first, first + plan.dimension + 1)) {
      // Between two that are as near, the one with more levels wins.
      const gap = distance(point, vectorAt(plan.points, other)) * (1 - 1e-6 * levels[other].length);
      if (gap < least) [least, inherited[column]] = [gap, levels[other]];
    }
  }
  return { ...columns, plan: finer, levels: inherited };
}

/** How the plan is refined. */
export function inPlanOf({ smallestCell: whenCut, metric }: Limits, { axis, isCut, plan }: Columns): Limits {
  const smallestCell = isCut ? whenCut : WHEN_CLEAR * whenCut;
  if (!metric || plan.dimension === 1) return { smallestCell, keepsNumbers: true };
  const [a, b] = planAxes(axis, 3);
  return {
    smallestCell,
    metric: Float64Array.of(metric[a], metric[b], 1, metric[a + b + 2], 0, 0),
    keepsNumbers: true,
  };
}

const vertexCountOf = ({ levels }: Columns): number => levels.reduce((sum, own) => sum + own.length, 0);

/** `axial` is the part of each cell's squared error that comes from its length along the columns. */
export function refineColumns(
  mesh: ColumnMesh,
  errors: Float64Array,
  axial: Float64Array,
  vertices: number,
  limits: Limits,
): ColumnMesh {
  const { plan, levels, isCut } = mesh.columns;
  // The error that a vertex would remove: on the edge above each vertex, and over each of the plan's cells.
  const [onEdges, inPlan] = [new Float64Array(mesh.vertexCount), new Float64Array(plan.cellCount)];
  const heights = new Float64Array(plan.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const foot = mesh.longestBeside(cell);
    const length = mesh.levelOf(foot + 1) - mesh.levelOf(foot);
    if (length > (isCut ? 1 : SHORTEST_EDGE) * limits.smallestCell) onEdges[foot] += 0.75 * axial[cell];
    inPlan[mesh.planCell[cell]] += errors[cell] - axial[cell];
    heights[mesh.planCell[cell]] += 1 / mesh.dimension;
  }
  for (let cell = 0; cell < plan.cellCount; cell++) inPlan[cell] /= ++heights[cell];

  /** The vertices that refining the plan would add, until no cell's error is over the threshold. */
  const addedInPlan = (threshold: number, weights?: Float64Array): number => {
    let added = 0;
    for (let cell = 0; cell < plan.cellCount; cell++)
      if (inPlan[cell] > threshold)
        added +=
          ((weights?.[cell] ?? 1) / plan.dimension) *
          (1.5 * (inPlan[cell] / threshold) ** (1 / (1 + 2 / plan.dimension)) - 0.5);
    return added;
  };
  const addedOnEdges = (threshold: number) => onEdges.reduce((count, error) => count + Number(error > threshold), 0);
  let high = Math.max(rangeOf(onEdges)[1], rangeOf(inPlan)[1]);
  if (!(high > 0)) return mesh;
  let low = 1e-12 * high;
  while (high > 1.02 * low) {
    const middle = Math.sqrt(low * high);
    if (mesh.vertexCount + addedOnEdges(middle) + addedInPlan(middle, heights) > vertices) low = middle;
    else high = middle;
  }

  const halved = levels.map((own, column) =>
    own.flatMap((level, k) =>
      onEdges[mesh.firstVertex[column] + k] > high ? [level, (level + own[k + 1]) / 2] : level,
    ),
  );
  const taller = { ...mesh.columns, levels: halved };
  const room = vertices - vertexCountOf(taller);
  // How many vertices a new column brings is known only once the plan is refined, so the first try is corrected.
  let [added, refined] = [Math.min(addedInPlan(low), room / 2), taller];
  for (let attempt = 0; attempt < 3 && added >= 1; attempt++) {
    const finer = refineByError(plan, inPlan, plan.vertexCount + added, inPlanOf(limits, mesh.columns));
    refined = overFinerPlan(taller, finer);
    const share = (vertexCountOf(refined) - vertexCountOf(taller)) / room;
    if (share === 0 || Math.abs(share - 1) < 0.02) break;
    added /= share;
  }
  return ColumnMesh.of(refined);
}
