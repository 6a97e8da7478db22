import { grown } from '../arrays';
import type { Box } from '../geometry/piece';
import { distanceBetween, type Vec3, vectorAt } from '../geometry/vector';
import { LabelSets } from './labelSets';
import type { SimplexMesh } from './simplexMesh';

/** Vertices made one after another lie near each other, so runs of 2^5 of them serve as a spatial index. */
const RUN_BITS = 5;

/** A vertex made at the fraction t from a to b. */
export interface Split {
  a: number;
  b: number;
  t: number;
}

/** A mesh being cut: its vertices know what they lie on, and can be found by place. */
export class LabelledMesh {
  readonly sets = new LabelSets();
  /** Each vertex's set of labels. */
  labels: Int32Array;
  /** At least the length of each vertex's longest edge. */
  reach: Float64Array;
  /** For each run, the box that its vertices reach: min x, y, z, then max x, y, z. */
  private readonly runBoxes: number[] = [];
  private readonly volumes: number[] = [];
  /** Once set, no vertex moves, and each split is recorded here. */
  splits: Split[] | null = null;

  constructor(
    readonly mesh: SimplexMesh,
    readonly tolerance: number,
  ) {
    this.labels = new Int32Array(mesh.firstCorner.length);
    this.reach = new Float64Array(mesh.firstCorner.length);
    const { reach } = this;
    const { cells, points, dimension } = mesh;
    for (let base = 0; base < 4 * mesh.cellCount; base += 4) {
      for (let i = base; i < base + dimension; i++) {
        for (let j = i + 1; j <= base + dimension; j++) {
          const length = distanceBetween(points, cells[i], cells[j]);
          if (length > reach[cells[i]]) reach[cells[i]] = length;
          if (length > reach[cells[j]]) reach[cells[j]] = length;
        }
      }
    }
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) this.index(vertex);
  }

  private index(vertex: number): void {
    const { runBoxes } = this;
    const base = 6 * (vertex >> RUN_BITS);
    if (base === runBoxes.length) runBoxes.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
    for (let axis = 0; axis < 3; axis++) {
      const x = this.mesh.points[3 * vertex + axis];
      runBoxes[base + axis] = Math.min(runBoxes[base + axis], x - this.reach[vertex]);
      runBoxes[base + 3 + axis] = Math.max(runBoxes[base + 3 + axis], x + this.reach[vertex]);
    }
  }

  position(vertex: number): Vec3 {
    return vectorAt(this.mesh.points, vertex);
  }

  label(vertex: number, label: number): void {
    this.labels[vertex] = this.sets.with(this.labels[vertex], label);
  }

  private reaches(vertex: number, { min, max }: Box): boolean {
    const { points } = this.mesh;
    const reach = this.reach[vertex] + this.tolerance;
    for (let axis = 0; axis < 3; axis++) {
      const x = points[3 * vertex + axis];
      if (x < min[axis] - reach || x > max[axis] + reach) return false;
    }
    return true;
  }

  /** Includes every vertex of every cell that touches the box. */
  verticesNear(box: Box): number[] {
    const { runBoxes } = this;
    const { min, max } = box;
    const found: number[] = [];
    for (let base = 0; base < runBoxes.length; base += 6) {
      if (runBoxes[base] > max[0] || runBoxes[base + 1] > max[1] || runBoxes[base + 2] > max[2]) continue;
      if (runBoxes[base + 3] < min[0] || runBoxes[base + 4] < min[1] || runBoxes[base + 5] < min[2]) continue;
      const first = (base / 6) << RUN_BITS;
      const end = Math.min(first + (1 << RUN_BITS), this.mesh.vertexCount);
      for (let vertex = first; vertex < end; vertex++) if (this.reaches(vertex, box)) found.push(vertex);
    }
    return found;
  }

  /** The new vertex lies on whatever both ends lie on. */
  split(a: number, b: number, t: number): number {
    const middle = this.mesh.splitEdge(a, b, t);
    this.splits?.push({ a, b, t });
    if (middle >= this.labels.length) {
      this.labels = grown(this.labels, this.mesh.firstCorner.length);
      this.reach = grown(this.reach, this.mesh.firstCorner.length);
    }
    this.labels[middle] = this.sets.common(this.labels[a], this.labels[b]);
    this.reach[middle] = Math.max(this.reach[a], this.reach[b]);
    this.index(middle);
    return middle;
  }

  /** Whether sliding along the edge keeps the vertex on everything it lies on. */
  canSlide(vertex: number, toward: number): boolean {
    return this.sets.common(this.labels[vertex], this.labels[toward]) === this.labels[vertex];
  }

  /** Moves the vertex, unless a cell would keep less than the share `kept` of its volume or `accepts` objects. */
  tryMove(vertex: number, [x, y, z]: Vec3, kept: number, accepts?: () => boolean): boolean {
    if (this.splits) return false;
    const { mesh, volumes, reach } = this;
    const { cells, nextCorner, points } = mesh;
    const first = mesh.firstCorner[vertex];
    const [fromX, fromY, fromZ] = this.position(vertex);
    for (let corner = first, k = 0; corner >= 0; corner = nextCorner[corner]) volumes[k++] = mesh.volume(corner >> 2);
    mesh.move(vertex, x, y, z);
    let sound = true;
    for (let corner = first, k = 0; corner >= 0 && sound; corner = nextCorner[corner]) {
      sound = mesh.volume(corner >> 2) > kept * Math.abs(volumes[k++]);
    }
    if (!sound || accepts?.() === false) {
      mesh.move(vertex, fromX, fromY, fromZ);
      return false;
    }
    reach[vertex] = 0;
    for (let corner = first; corner >= 0; corner = nextCorner[corner]) {
      for (let slot = 0; slot <= mesh.dimension; slot++) {
        const other = cells[(corner & ~3) + slot];
        const length = distanceBetween(points, vertex, other);
        if (length > reach[vertex]) reach[vertex] = length;
        if (length <= reach[other]) continue;
        reach[other] = length;
        this.index(other);
      }
    }
    this.index(vertex);
    return true;
  }
}
