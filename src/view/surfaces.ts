// Turns a solution into triangles and lines for the scene, in the solution's own coordinates.
import { CELL_SLOTS, facetOf, trianglesOf } from '../core/mesh/slots';
import { PairTable } from '../core/pairTable';
import { facetPoints, type RockField, type Solution } from '../core/results/solution';
import { type Plane, planeThrough } from '../geometry/polygon';
import { type Attitude, attitudeFrame } from '../geometry/shapes';
import { EDGE_FROM, EDGE_TO } from '../geometry/simplex';
import {
  add,
  addScaled,
  cross,
  dot,
  mean,
  norm,
  normalize,
  scale,
  subtract,
  unitVector,
  type Vec3,
  vectorAt,
} from '../geometry/vector';
import type { FullView } from '../scenario/view';

export interface Surface {
  positions: Float32Array;
  values: Float32Array;
  /** Without it, each three positions are a triangle. */
  indices?: Uint32Array;
}

export function flatSurface({ points, cells }: RockField, values: Float32Array): Surface {
  return { positions: new Float32Array(points), values, indices: new Uint32Array(trianglesOf(cells).buffer) };
}

/** How far a slice of this attitude moves, from one corner of the box to the opposite one. */
export const sliceSpan = (attitude: Attitude, size: Vec3): number =>
  attitudeFrame(attitude).normal.reduce((total, component, axis) => total + Math.abs(component) * size[axis], 0);

/** Relative to the box's lowest corner. A slice at the very side is moved just inside, where there are cells. */
export function slicePlanes({ x, y, z, tilted }: FullView['slices'], size: Vec3): Plane[] {
  const inside = (share: number) => 1e-4 + share * (1 - 2.3e-4);
  const planes = [x, y, z].flatMap((share, axis) =>
    share === undefined ? [] : { normal: unitVector(axis), offset: inside(share) * size[axis] },
  );
  if (!tilted) return planes;
  const { normal } = attitudeFrame(tilted);
  const depth = sliceSpan(tilted, size);
  return [...planes, planeThrough(addScaled(scale(size, 0.5), normal, (inside(tilted.at) - 0.5) * depth), normal)];
}

/** Marching tetrahedra. Cells on the two sides of a barrier have their own nodes, so the jump stays sharp. */
export function sliceSurface({ points, cells }: RockField, nodeValues: Float32Array, planes: Plane[]): Surface {
  const positions: number[] = [];
  const values: number[] = [];
  const heights = new Float64Array(nodeValues.length);
  const emit = (a: number, b: number): void => {
    const t = heights[a] / (heights[a] - heights[b]);
    for (let axis = 0; axis < 3; axis++)
      positions.push(points[3 * a + axis] + t * (points[3 * b + axis] - points[3 * a + axis]));
    values.push(nodeValues[a] + t * (nodeValues[b] - nodeValues[a]));
  };
  const sorted = new Int32Array(4);
  for (const { normal, offset } of planes) {
    for (let node = 0; node < heights.length; node++) {
      heights[node] =
        normal[0] * points[3 * node] + normal[1] * points[3 * node + 1] + normal[2] * points[3 * node + 2] - offset;
    }
    for (let base = 0; base < cells.length; base += CELL_SLOTS) {
      let below = 0;
      let above = 3;
      for (let k = base; k < base + CELL_SLOTS; k++) sorted[heights[cells[k]] < 0 ? below++ : above--] = cells[k];
      if (below === 0 || below === 4) continue;
      const [a, b, c, d] = sorted;
      if (below === 1) for (const other of [b, c, d]) emit(a, other);
      else if (below === 3) for (const other of [a, b, c]) emit(other, d);
      else
        for (const [low, high] of [
          [a, c],
          [a, d],
          [b, d],
          [a, c],
          [b, d],
          [b, c],
        ])
          emit(low, high);
    }
  }
  return { positions: new Float32Array(positions), values: new Float32Array(values) };
}

/** All the conductors, or all the barriers, as one surface. */
export function fractureSurface({ rock, fractures }: Solution, cornerValues: Float32Array, barriers: boolean): Surface {
  const wanted = Number(barriers);
  const count = fractures.isBarrier.reduce((total, isBarrier) => total + Number(isBarrier === wanted), 0);
  const positions = new Float32Array(9 * count);
  const values = new Float32Array(3 * count);
  for (let corner = 0, next = 0; corner < fractures.corners.length; corner++) {
    if (fractures.isBarrier[facetOf(corner)] !== wanted) continue;
    for (let axis = 0; axis < 3; axis++) positions[3 * next + axis] = rock.points[3 * fractures.corners[corner] + axis];
    values[next++] = cornerValues[corner];
  }
  return { positions, values };
}

/** The edges of a surface's triangles, as pairs of positions. */
export function wireframe({ positions, indices }: Surface): Float32Array {
  const corners = indices ?? Uint32Array.from({ length: positions.length / 3 }, (_, index) => index);
  const edges = new PairTable(positions.length / 3, corners.length);
  for (let base = 0; base < corners.length; base += 3) {
    for (let edge = 0; edge < 3; edge++) edges.add(corners[base + EDGE_FROM[edge]], corners[base + EDGE_TO[edge]]);
  }
  const lines = new Float32Array(6 * edges.count);
  for (let edge = 0; edge < edges.count; edge++) {
    lines.set(vectorAt(positions, edges.low[edge]), 6 * edge);
    lines.set(vectorAt(positions, edges.high[edge]), 6 * edge + 3);
  }
  return lines;
}

export function pathSegments(paths: Float64Array[]): Float32Array {
  const lines = new Float32Array(paths.reduce((total, path) => total + 6 * Math.max(0, path.length / 4 - 1), 0));
  let next = 0;
  for (const path of paths) {
    for (let bend = 4; bend < path.length; bend += 4) {
      for (let k = 0; k < 3; k++) lines[next + k] = path[bend - 4 + k];
      for (let k = 0; k < 3; k++) lines[next + 3 + k] = path[bend + k];
      next += 6;
    }
  }
  return lines;
}

/** Arrows on 3D fractures, about one to each cube of a coarse grid, longer where more water flows. */
export function flowArrows({ rock, fractures, size }: Solution): Float32Array {
  const spacing = norm(size) / 14;
  const chosen = new Map<string, { centre: Vec3; normal: Vec3; flow: Vec3; offCentre: number }>();
  const stride = Math.ceil(fractures.isBarrier.length / 8000);
  for (let facet = 0; facet < fractures.isBarrier.length; facet += stride) {
    if (fractures.isBarrier[facet]) continue;
    const [a, b, c] = facetPoints({ rock, fractures }, facet);
    const centre = mean([a, b, c]);
    const cube = centre.map((x) => Math.floor(x / spacing));
    const offCentre = Math.hypot(...centre.map((x, axis) => x / spacing - cube[axis] - 0.5));
    if (offCentre >= (chosen.get(cube.join())?.offCentre ?? 0.55)) continue;
    chosen.set(cube.join(), {
      centre,
      normal: normalize(cross(subtract(b, a), subtract(c, a))),
      flow: vectorAt(fractures.flow, facet),
      offCentre,
    });
  }
  const strongest = Math.max(...[...chosen.values()].map(({ flow }) => norm(flow)));
  const lines = [...chosen.values()].flatMap(({ centre, normal, flow }) => {
    if (!(dot(flow, flow) > 1e-3 * strongest ** 2)) return [];
    const half = scale(normalize(flow), 0.36 * spacing * Math.sqrt(norm(flow) / strongest));
    const tip = add(centre, half);
    const barb = (side: number) => addScaled(addScaled(tip, half, -0.7), cross(normal, half), 0.4 * side);
    return [subtract(centre, half), tip, tip, barb(1), tip, barb(-1)].flat();
  });
  return new Float32Array(lines);
}
