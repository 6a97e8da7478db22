import type { Box } from '../../geometry/piece';
import { squaredDistanceBetween, type Vec3, vectorAt } from '../../geometry/vector';
import { grown } from '../arrays';
import { MeshTooLarge } from './geometry';
import { LabelSets } from './labelSets';
import type { SimplexMesh } from './simplexMesh';

/** The spatial index is a tree of bounding boxes, 2^4 to a branch. Vertices made one after another lie close, so it needs no sorting. */
const RUN_BITS = 4;
const LEVELS = 4;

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
  /** For each level and run, the box that its vertices reach: min x, y, z, then max x, y, z. */
  private readonly runBoxes: number[][] = Array.from({ length: LEVELS }, () => []);
  /** The box being searched for, in the same layout. */
  private readonly sought = new Float64Array(6);
  private readonly volumes: number[] = [];
  /** Once set, no vertex moves, and each split is recorded here. */
  splits: Split[] | null = null;

  constructor(
    readonly mesh: SimplexMesh,
    readonly tolerance: number,
    private readonly mostVertices: number,
  ) {
    this.labels = new Int32Array(mesh.firstCorner.length);
    this.reach = new Float64Array(mesh.firstCorner.length);
    const { reach } = this;
    const { cells, points, dimension } = mesh;
    for (let base = 0; base < 4 * mesh.cellCount; base += 4) {
      for (let i = base; i < base + dimension; i++) {
        const a = cells[i];
        for (let j = i + 1; j <= base + dimension; j++) {
          const b = cells[j];
          const square = squaredDistanceBetween(points, a, b);
          if (square > reach[a]) reach[a] = square;
          if (square > reach[b]) reach[b] = square;
        }
      }
    }
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) reach[vertex] = Math.sqrt(reach[vertex]);
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) this.index(vertex);
  }

  private index(vertex: number): void {
    const reach = this.reach[vertex] + this.tolerance;
    for (let level = 0, hasGrown = true; level < LEVELS && hasGrown; level++) {
      const boxes = this.runBoxes[level];
      const base = 6 * (vertex >> (RUN_BITS * (level + 1)));
      if (base === boxes.length) boxes.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
      hasGrown = false;
      for (let axis = 0; axis < 3; axis++) {
        const x = this.mesh.points[3 * vertex + axis];
        if (x - reach >= boxes[base + axis] && x + reach <= boxes[base + 3 + axis]) continue;
        boxes[base + axis] = Math.min(boxes[base + axis], x - reach);
        boxes[base + 3 + axis] = Math.max(boxes[base + 3 + axis], x + reach);
        hasGrown = true;
      }
    }
  }

  position(vertex: number): Vec3 {
    return vectorAt(this.mesh.points, vertex);
  }

  label(vertex: number, label: number): void {
    this.labels[vertex] = this.sets.with(this.labels[vertex], label);
  }

  /** Includes every wanted vertex of every cell that touches the box. */
  verticesNear(box: Box, isWanted?: (vertex: number) => boolean): number[] {
    const found: number[] = [];
    this.sought.set(box.min);
    this.sought.set(box.max, 3);
    this.search(LEVELS - 1, 0, 0x3fffffff, found);
    return isWanted ? found.filter(isWanted) : found;
  }

  private search(level: number, firstRun: number, endRun: number, found: number[]): void {
    const boxes = this.runBoxes[level];
    const { sought } = this;
    for (let run = firstRun; run < endRun && 6 * run < boxes.length; run++) {
      const base = 6 * run;
      if (boxes[base] > sought[3] || boxes[base + 1] > sought[4] || boxes[base + 2] > sought[5]) continue;
      if (boxes[base + 3] < sought[0] || boxes[base + 4] < sought[1] || boxes[base + 5] < sought[2]) continue;
      const first = run << RUN_BITS;
      if (level > 0) this.search(level - 1, first, first + (1 << RUN_BITS), found);
      else this.searchRun(first, Math.min(first + (1 << RUN_BITS), this.mesh.vertexCount), found);
    }
  }

  private searchRun(first: number, end: number, found: number[]): void {
    const { sought } = this;
    const { points } = this.mesh;
    for (let vertex = first; vertex < end; vertex++) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        const x = points[3 * vertex + axis];
        const gap = x < sought[axis] ? sought[axis] - x : x > sought[3 + axis] ? x - sought[3 + axis] : 0;
        square += gap * gap;
      }
      const reach = this.reach[vertex] + 4 * this.tolerance;
      if (square <= reach * reach) found.push(vertex);
    }
  }

  /** The new vertex lies on whatever both ends lie on. */
  split(a: number, b: number, t: number): number {
    if (this.mesh.vertexCount > this.mostVertices) throw new MeshTooLarge();
    const middle = this.mesh.splitEdge(a, b, t);
    this.splits?.push({ a, b, t });
    if (middle >= this.labels.length) {
      this.labels = grown(this.labels, this.mesh.firstCorner.length);
      this.reach = grown(this.reach, this.mesh.firstCorner.length);
    }
    this.labels[middle] = this.sets.common(this.labels[a], this.labels[b]);
    this.measureReach(middle);
    return middle;
  }

  /** After a vertex is made or moved. */
  private measureReach(vertex: number): void {
    const { reach } = this;
    const { cells, firstCorner, nextCorner, points, dimension } = this.mesh;
    let longest = 0;
    for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) {
      for (let k = corner & ~3; k <= (corner & ~3) + dimension; k++) {
        if (k === corner) continue;
        const square = squaredDistanceBetween(points, vertex, cells[k]);
        if (square > longest) longest = square;
        if (square <= reach[cells[k]] ** 2) continue;
        reach[cells[k]] = Math.sqrt(square);
        this.index(cells[k]);
      }
    }
    reach[vertex] = Math.sqrt(longest);
    this.index(vertex);
  }

  /** Whether sliding along the edge keeps the vertex on everything it lies on. */
  canSlide(vertex: number, toward: number): boolean {
    return this.sets.isSubset(this.labels[vertex], this.labels[toward]);
  }

  /** Moves the vertex, unless a cell would keep less than the share `kept` of its volume or `accepts` objects. */
  tryMove(vertex: number, [x, y, z]: Vec3, kept: number, accepts?: () => boolean): boolean {
    if (this.splits) return false;
    const { mesh, volumes } = this;
    const { nextCorner } = mesh;
    const first = mesh.firstCorner[vertex];
    const from = this.position(vertex);
    for (let corner = first, k = 0; corner >= 0; corner = nextCorner[corner]) volumes[k++] = mesh.volume(corner >> 2);
    mesh.move(vertex, x, y, z);
    let sound = true;
    for (let corner = first, k = 0; corner >= 0 && sound; corner = nextCorner[corner]) {
      sound = mesh.volume(corner >> 2) > kept * Math.abs(volumes[k++]);
    }
    if (!sound || accepts?.() === false) {
      mesh.move(vertex, from[0], from[1], from[2]);
      return false;
    }
    this.measureReach(vertex);
    return true;
  }
}
