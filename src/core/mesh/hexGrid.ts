// A box of hexahedra whose layers follow through-going fractures.
import { clamp, type Vec3, vectorAt } from '../../geometry/vector';
import type { Geometry } from './geometry';
import { boxGrid } from './grid';
import type { SimplexMesh } from './simplexMesh';

/** A surface as its height along the crossing axis, above a point of the other two. */
export type Level = (point: Vec3) => number;

export interface Layering {
  /** The axis that crosses the fractures. */
  axis: number;
  /** From the bottom of the box to its top, with the fractures between. */
  levels: Level[];
}

/** Shares cells among intervals in proportion to their lengths, at least one each. Returns each grid line's interval and share of it. */
function divide(lengths: number[], cells: number): { interval: number; share: number }[] {
  const counts = lengths.map(() => 1);
  for (let dealt = lengths.length; dealt < cells; dealt++) {
    const spacings = lengths.map((length, k) => length / counts[k]);
    counts[spacings.indexOf(Math.max(...spacings))]++;
  }
  const lines = counts.flatMap((count, interval) =>
    Array.from({ length: count }, (_, k) => ({ interval, share: k / count })),
  );
  return [...lines, { interval: lengths.length - 1, share: 1 }];
}

/** Where zones and patches begin and end along an axis. */
function breaksAlong({ interfaces, patches, size, tolerance }: Geometry, axis: number): number[] {
  const places = [...interfaces, ...patches]
    .flatMap(({ min, max }) => [min[axis], max[axis]])
    .filter((x) => x > 10 * tolerance && x < size[axis] - 10 * tolerance);
  return places.sort((a, b) => a - b).filter((x, k, all) => k === 0 || x - all[k - 1] > 10 * tolerance);
}

export class HexGrid {
  /** Six tetrahedra for each hexahedron, on the same vertices. */
  readonly mesh: SimplexMesh;
  readonly cells: number[];
  /** The box's axes in the element's order: the one that crosses the fractures is last. */
  readonly axes: number[];
  /** Whether an inclined fracture keeps the layers from following a zone or a patch. */
  missesBreak = false;

  constructor(geometry: Geometry, { axis, levels }: Layering, wanted: number[], grading: number) {
    const { size } = geometry;
    const centre = size.map((extent) => extent / 2) as Vec3;
    this.axes = [(axis + 1) % 3, (axis + 2) % 3, axis];
    const placers = [0, 1, 2].map((along) => {
      const fractures = along === axis ? levels.slice(1, -1) : [];
      const clears = (x: number) =>
        fractures.every(
          (level) =>
            Math.abs(x - level(centre)) >
            Math.abs(level([0, 0, 0]) - level(centre)) +
              Math.abs(level(size.with(this.axes[0], 0) as Vec3) - level(centre)) +
              10 * geometry.tolerance,
        );
      const breaks = breaksAlong(geometry, along);
      const isOnFracture = (x: number) =>
        fractures.some(
          (level) => Math.abs(level([0, 0, 0]) - x) + Math.abs(level(centre) - x) < 20 * geometry.tolerance,
        );
      this.missesBreak ||= breaks.some((x) => !clears(x) && !isOnFracture(x));
      const surfaces = [
        ...fractures,
        ...[0, ...breaks.filter(clears), size[along]].map(
          (x): Level =>
            () =>
              x,
        ),
      ].sort((a, b) => a(centre) - b(centre));
      return divide(
        surfaces.slice(1).map((top, k) => top(centre) - surfaces[k](centre)),
        wanted[along],
      ).map(({ interval, share }): Level => {
        const [bottom, top] = [surfaces[interval], surfaces[interval + 1]];
        const [low, high] = [bottom, top].map((level) => (fractures.includes(level) ? grading : 1));
        const graded =
          low === high
            ? share ** low / (share ** low + (1 - share) ** low)
            : low > 1
              ? share ** low
              : 1 - (1 - share) ** high;
        return (point) => (share === 1 ? top(point) : bottom(point) + graded * (top(point) - bottom(point)));
      });
    });
    this.cells = placers.map(({ length }) => length - 1);
    this.mesh = boxGrid(size, this.cells);
    for (let vertex = 0; vertex < this.mesh.vertexCount; vertex++) {
      const index = [
        vertex % placers[0].length,
        Math.floor(vertex / this.stride(1)) % placers[1].length,
        Math.floor(vertex / this.stride(2)),
      ];
      const point: Vec3 = [0, 0, 0];
      for (const along of this.axes) point[along] = placers[along][index[along]](point);
      this.mesh.points.set(point, 3 * vertex);
    }
  }

  get count(): number {
    return this.mesh.cellCount / 6;
  }

  /** The step in vertex number along an axis. */
  stride(axis: number): number {
    return this.cells.slice(0, axis).reduce((product, count) => product * (count + 1), 1);
  }

  corners(hexahedron: number): Vec3[] {
    return this.vertices(hexahedron).map((vertex) => vectorAt(this.mesh.points, vertex));
  }

  cellsOf(hexahedron: number): number[] {
    return [0, 1, 2, 3, 4, 5].map((k) => 6 * hexahedron + k);
  }

  /** The hexahedron that a tetrahedron is part of. */
  around(cell: number): number {
    return Math.floor(cell / 6);
  }

  vertices(hexahedron: number): number[] {
    const first = this.mesh.cells[24 * hexahedron];
    const [u, v, w] = this.axes.map((axis) => this.stride(axis));
    return [first, first + u, first + v, first + u + v, first + w, first + u + w, first + v + w, first + u + v + w];
  }

  /** A point's place in the reference cube. The cell's sides are upright and its top and bottom are plane. */
  reference(hexahedron: number, point: Vec3): Vec3 {
    const corners = this.corners(hexahedron);
    const [a, b, c] = this.axes;
    const share = (x: number, from: number, to: number) => clamp((x - from) / (to - from), 0, 1);
    const [u, v] = [share(point[a], corners[0][a], corners[1][a]), share(point[b], corners[0][b], corners[2][b])];
    const height = (k: number) =>
      corners[k][c] + u * (corners[k + 1][c] - corners[k][c]) + v * (corners[k + 2][c] - corners[k][c]);
    return [u, v, share(point[c], height(0), height(4))];
  }
}
