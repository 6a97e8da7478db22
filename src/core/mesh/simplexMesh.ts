import { grown } from '../arrays';
import type { Vec3 } from '../../geometry/vector';

/**
 * Triangles or tetrahedra. Its only changes are to split an edge and to move a vertex, so it always conforms.
 *
 * slots.ts has the numbering. The corners at a vertex form a linked list: `firstCorner[vertex]`, `nextCorner[corner]`, -1.
 */
export class SimplexMesh {
  vertexCount = 0;
  cellCount = 0;
  /** x, y, z of each vertex. */
  points: Float64Array;
  firstCorner: Int32Array;
  /** The vertex at each corner. */
  cells: Int32Array;
  nextCorner: Int32Array;
  /** The cell that each cell was part of when the mesh was last copied. */
  parent: Int32Array;

  constructor(
    readonly dimension: number,
    vertexRoom: number,
    cellRoom: number,
  ) {
    this.points = new Float64Array(3 * vertexRoom);
    this.firstCorner = new Int32Array(vertexRoom);
    this.cells = new Int32Array(4 * cellRoom);
    this.nextCorner = new Int32Array(4 * cellRoom);
    this.parent = new Int32Array(cellRoom);
  }

  addVertex(x: number, y: number, z: number): number {
    const vertex = this.vertexCount++;
    if (vertex === this.firstCorner.length) {
      this.firstCorner = grown(this.firstCorner, Math.ceil(1.5 * vertex) + 16);
      this.points = grown(this.points, 3 * this.firstCorner.length);
    }
    this.move(vertex, x, y, z);
    this.firstCorner[vertex] = -1;
    return vertex;
  }

  move(vertex: number, x: number, y: number, z: number): void {
    this.points[3 * vertex] = x;
    this.points[3 * vertex + 1] = y;
    this.points[3 * vertex + 2] = z;
  }

  private reserveCell(parent: number): number {
    const cell = this.cellCount++;
    if (cell === this.parent.length) {
      this.parent = grown(this.parent, Math.ceil(1.5 * cell) + 16);
      this.cells = grown(this.cells, 4 * this.parent.length);
      this.nextCorner = grown(this.nextCorner, 4 * this.parent.length);
    }
    this.parent[cell] = parent;
    return cell;
  }

  private attach(corner: number, vertex: number): void {
    this.cells[corner] = vertex;
    if (vertex < 0) return;
    this.nextCorner[corner] = this.firstCorner[vertex];
    this.firstCorner[vertex] = corner;
  }

  /** The vertices must be in positive orientation. */
  addCell(a: number, b: number, c: number, d: number, parent = this.cellCount): void {
    const base = 4 * this.reserveCell(parent);
    this.attach(base, a);
    this.attach(base + 1, b);
    this.attach(base + 2, c);
    this.attach(base + 3, d);
  }

  /** Two triangles, on a grid with this many vertices to a row. */
  addSquare(low: number, row: number): void {
    this.addCell(low, low + 1, low + 1 + row, -1);
    this.addCell(low, low + 1 + row, low + row, -1);
  }

  hasEdge(a: number, b: number): boolean {
    for (let corner = this.firstCorner[a]; corner >= 0; corner = this.nextCorner[corner])
      if (this.slotOf(corner >> 2, b) >= 0) return true;
    return false;
  }

  /** The slot of a vertex in a cell, or -1. */
  slotOf(cell: number, vertex: number): number {
    const { cells } = this;
    const base = 4 * cell;
    if (cells[base] === vertex) return 0;
    if (cells[base + 1] === vertex) return 1;
    if (cells[base + 2] === vertex) return 2;
    return cells[base + 3] === vertex ? 3 : -1;
  }

  cornerAt(cell: number, vertex: number): number {
    return 4 * cell + this.slotOf(cell, vertex);
  }

  /**
   * Puts a vertex m at the fraction t from a to b, and cuts every cell on that edge in two.
   *
   *        c                   c           The cell keeps its number, with m in b's slot.
   *      /   \      =>       / | \         The added cell is its copy with m in a's slot,
   *     a-----b             a--m--b        so both keep their orientation.
   *       cell            cell   added
   */
  splitEdge(a: number, b: number, t: number, onSplit?: (cell: number, added: number) => void): number {
    const { points } = this;
    const middle = this.addVertex(
      points[3 * a] + t * (points[3 * b] - points[3 * a]),
      points[3 * a + 1] + t * (points[3 * b + 1] - points[3 * a + 1]),
      points[3 * a + 2] + t * (points[3 * b + 2] - points[3 * a + 2]),
    );
    let previous = -1;
    for (let corner = this.firstCorner[b]; corner >= 0; corner = this.nextCorner[previous]) {
      const cell = corner >> 2;
      const slotOfA = this.slotOf(cell, a);
      if (slotOfA < 0) {
        previous = corner;
        continue;
      }
      const added = this.reserveCell(this.parent[cell]);
      const slotOfB = corner & 3;
      for (let slot = 0; slot < 4; slot++) {
        if (slot !== slotOfB) this.attach(4 * added + slot, slot === slotOfA ? middle : this.cells[4 * cell + slot]);
      }
      // The new cell's corner takes the old one's place in b's list.
      const heir = 4 * added + slotOfB;
      this.cells[heir] = b;
      this.nextCorner[heir] = this.nextCorner[corner];
      if (previous < 0) this.firstCorner[b] = heir;
      else this.nextCorner[previous] = heir;
      previous = heir;
      this.attach(corner, middle);
      onSplit?.(cell, added);
    }
    return middle;
  }

  /** Signed area or volume. */
  volume(cell: number): number {
    const { points, cells } = this;
    const a = 3 * cells[4 * cell];
    const b = 3 * cells[4 * cell + 1];
    const c = 3 * cells[4 * cell + 2];
    const bx = points[b] - points[a];
    const by = points[b + 1] - points[a + 1];
    const cx = points[c] - points[a];
    const cy = points[c + 1] - points[a + 1];
    if (this.dimension === 2) return (bx * cy - by * cx) / 2;
    const d = 3 * cells[4 * cell + 3];
    const bz = points[b + 2] - points[a + 2];
    const cz = points[c + 2] - points[a + 2];
    const dx = points[d] - points[a];
    const dy = points[d + 1] - points[a + 1];
    const dz = points[d + 2] - points[a + 2];
    return (dx * (by * cz - bz * cy) + dy * (bz * cx - bx * cz) + dz * (bx * cy - by * cx)) / 6;
  }

  centroid(cell: number): Vec3 {
    return centroidOf(this.points, this.cells, 4 * cell, this.dimension + 1);
  }

  /** A copy with room to grow, in which each cell is its own parent. */
  copy(): SimplexMesh {
    const { vertexCount, cellCount } = this;
    const copy = new SimplexMesh(this.dimension, Math.ceil(1.4 * vertexCount), Math.ceil(1.4 * cellCount));
    copy.vertexCount = vertexCount;
    copy.cellCount = cellCount;
    copy.points.set(this.points.subarray(0, 3 * vertexCount));
    copy.firstCorner.set(this.firstCorner.subarray(0, vertexCount));
    copy.cells.set(this.cells.subarray(0, 4 * cellCount));
    copy.nextCorner.set(this.nextCorner.subarray(0, 4 * cellCount));
    for (let cell = 0; cell < cellCount; cell++) copy.parent[cell] = cell;
    return copy;
  }

  /** Frees the lists of corners. The mesh can still be read, but no longer walked or changed. */
  freeze(): void {
    this.firstCorner = this.nextCorner = new Int32Array(0);
  }

  /** Drops the other cells. Vertices keep their numbers. */
  retain(keeps: (cell: number) => boolean): void {
    const { cells, parent, cellCount } = this;
    this.cellCount = 0;
    this.firstCorner.fill(-1);
    for (let cell = 0; cell < cellCount; cell++) {
      if (keeps(cell))
        this.addCell(cells[4 * cell], cells[4 * cell + 1], cells[4 * cell + 2], cells[4 * cell + 3], parent[cell]);
    }
  }
}

/** The mean of the `count` points that `indices` lists from `start` on. */
export function centroidOf(points: Float64Array, indices: Int32Array, start: number, count: number): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = start; k < start + count; k++) {
    x += points[3 * indices[k]];
    y += points[3 * indices[k] + 1];
    z += points[3 * indices[k] + 2];
  }
  return [x / count, y / count, z / count];
}
