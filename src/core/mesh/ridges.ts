import { accumulate } from '../arrays';
import { PairTable } from '../pairTable';

/**
 * Where facets meet: at vertices in 2D, along edges in 3D. A facet has three slots, the last unused in 2D;
 * `3 * facet + slot` names both its corner and the *side* opposite that corner.
 */
export class Ridges {
  /** The ridge on each side. */
  readonly ofSide: Int32Array;
  /** A ridge's two vertices, which in 2D are the same. */
  readonly ends: PairTable;
  private readonly start: Int32Array;
  private readonly sides: Int32Array;

  constructor(
    private readonly facetVertices: Int32Array,
    private readonly dimension: number,
    vertexCount: number,
  ) {
    const sideCount = facetVertices.length;
    this.ends = new PairTable(vertexCount, sideCount >> 1);
    this.ofSide = new Int32Array(sideCount).fill(-1);
    this.start = new Int32Array(sideCount + 1);
    for (let side = 0; side < sideCount; side++) {
      if (side % 3 >= dimension) continue;
      this.ofSide[side] = this.ends.add(
        facetVertices[this.cornerOf(side, 0)],
        facetVertices[this.cornerOf(side, dimension - 2)],
      );
      this.start[this.ofSide[side] + 1]++;
    }
    accumulate(this.start);
    const next = this.start.slice();
    this.sides = new Int32Array(sideCount);
    for (let side = 0; side < sideCount; side++)
      if (this.ofSide[side] >= 0) this.sides[next[this.ofSide[side]]++] = side;
  }

  get count(): number {
    return this.ends.count;
  }

  degree(ridge: number): number {
    return this.start[ridge + 1] - this.start[ridge];
  }

  side(ridge: number, k: number): number {
    return this.sides[this.start[ridge] + k];
  }

  sidesAt(ridge: number): number[] {
    const sides: number[] = [];
    for (let entry = this.start[ridge]; entry < this.start[ridge + 1]; entry++) sides.push(this.sides[entry]);
    return sides;
  }

  /** The k-th corner on a side. */
  cornerOf(side: number, k: number): number {
    const slot = side % 3;
    return side - slot + ((slot + 1 + k) % this.dimension);
  }

  /** The corner on a side that is at this vertex. */
  cornerAt(side: number, vertex: number): number {
    const first = this.cornerOf(side, 0);
    return this.facetVertices[first] === vertex ? first : this.cornerOf(side, 1);
  }
}

export const facetOf = (sideOrCorner: number): number => (sideOrCorner / 3) | 0;
