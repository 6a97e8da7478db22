// Each plane of a 3D network is laid out flat, side by side in one 2D mesh. The ordinary cutter, refinement and budget
// then serve all the fractures at once, and no rock is meshed.
import type { Piece } from '../../geometry/piece';
import type { Outline } from '../../geometry/polygon';
import { dot, scale, type Vec3 } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import type { Geometry } from './geometry';
import { connectGrid, placeGrid } from './grid';
import { findIntersections, type Trace } from './intersections';
import { SimplexMesh } from './simplexMesh';

/** The fractures stay this share of their size clear of the chart's border. */
const MARGIN = 0.06;

export class Chart {
  readonly width: number;
  readonly height: number;
  /** Its lowest corner in the atlas. */
  x = 0;
  y = 0;
  private readonly low: [number, number];

  constructor(
    private readonly plane: Piece,
    readonly members: { fracture: number; piece: Piece }[],
  ) {
    const [us, vs] = [plane.u, plane.v].map((axis) =>
      rangeOf(members.flatMap(({ piece }) => piece.corners.map((corner) => dot(corner, axis)))),
    );
    const margin = MARGIN * Math.max(us[1] - us[0], vs[1] - vs[0]);
    this.low = [us[0] - margin, vs[0] - margin];
    this.width = us[1] - us[0] + 2 * margin;
    this.height = vs[1] - vs[0] + 2 * margin;
  }

  flatten(point: Vec3): Vec3 {
    return [this.x + dot(point, this.plane.u) - this.low[0], this.y + dot(point, this.plane.v) - this.low[1], 0];
  }

  raise(x: number, y: number): Vec3 {
    const { u, v, normal, offset } = this.plane;
    const [s, t] = [x - this.x + this.low[0], y - this.y + this.low[1]];
    const base = scale(normal, offset);
    return [base[0] + s * u[0] + t * v[0], base[1] + s * u[1] + t * v[1], base[2] + s * u[2] + t * v[2]];
  }

  outlines(): Outline[] {
    return this.members.map(({ piece }) => piece.corners.flatMap((corner) => this.flatten(corner).slice(0, 2)));
  }
}

export class Atlas {
  readonly charts: Chart[];
  readonly traces: (Trace & { charts: Chart[] })[];
  /** Charts sit in square slots of this size, so many to a row. */
  private readonly slot: number;
  private readonly columns: number;

  constructor({ fractures, tolerance }: Geometry) {
    const members = fractures.flatMap((pieces, fracture) => pieces.map((piece) => ({ fracture, piece })));
    const { traces, coplanar } = findIntersections(
      members.map(({ piece }) => piece),
      tolerance,
    );
    const groups = new Map<number, typeof members>();
    for (const [index, member] of members.entries())
      groups.set(coplanar.find(index), [...(groups.get(coplanar.find(index)) ?? []), member]);
    const extent = ({ piece: { min, max } }: (typeof members)[number]) =>
      Math.max(...max.map((high, axis) => high - min[axis]));
    const chartOf = new Map(
      [...groups].map(([root, group]) => [
        root,
        new Chart(group.reduce((a, b) => (extent(b) > extent(a) ? b : a)).piece, group),
      ]),
    );
    this.charts = [...chartOf.values()];
    this.traces = traces
      .map((trace) => ({ ...trace, charts: trace.pieces.map((piece) => chartOf.get(coplanar.find(piece))!) }))
      .filter(({ charts }) => charts[0] !== charts[1]);
    this.slot = 4 * rangeOf(this.charts.flatMap(({ width, height }) => [width, height]))[1];
    this.columns = Math.ceil(Math.sqrt(this.charts.length));
    for (const [index, chart] of this.charts.entries()) {
      chart.x = (index % this.columns) * this.slot;
      chart.y = Math.floor(index / this.columns) * this.slot;
    }
  }

  /** The number of the chart at a point of the atlas. */
  chartAt(x: number, y: number): number {
    return Math.floor(x / this.slot + 0.25) + this.columns * Math.floor(y / this.slot + 0.25);
  }

  /** The spacing at which the charts have about this many vertices in all. */
  spacingFor(vertices: number): number {
    return Math.sqrt(this.charts.reduce((area, { width, height }) => area + width * height, 0) / vertices);
  }

  grid(spacing: number): SimplexMesh {
    const counts = this.charts.map(({ width, height }) =>
      [width, height].map((extent) => Math.max(1, Math.round(extent / spacing))),
    );
    const points = new Float64Array(counts.reduce((sum, [nx, ny]) => sum + 3 * (nx + 1) * (ny + 1), 0));
    const cells = new Int32Array(counts.reduce((sum, [nx, ny]) => sum + 8 * nx * ny, 0));
    let [vertex, cell] = [0, 0];
    for (const [index, { x, y, width, height }] of this.charts.entries()) {
      const [nx, ny] = counts[index];
      placeGrid(points, vertex, [x, y, 0], [width, height, 0], counts[index]);
      connectGrid(cells, cell, vertex, counts[index]);
      vertex += (nx + 1) * (ny + 1);
      cell += 2 * nx * ny;
    }
    return new SimplexMesh(2, points, cells);
  }
}
