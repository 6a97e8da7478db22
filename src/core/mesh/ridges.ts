import { distanceBetween, type Vec3, vectorAt } from '../../geometry/vector';
import { accumulate } from '../arrays';
import { PairTable } from '../pairTable';

/** Where facets meet: at vertices in 2D, along edges in 3D. A *half-ridge* is a ridge as one of its facets has it. */
export class Ridges {
  /** The ridge on each half-ridge. */
  readonly ofHalf: Int32Array;
  /** A ridge's two vertices, which in 2D are the same. */
  readonly ends: PairTable;
  private readonly start: Int32Array;
  private readonly halves: Int32Array;

  constructor(
    private readonly facetVertices: Int32Array,
    private readonly dimension: number,
    vertexCount: number,
  ) {
    const halfCount = facetVertices.length;
    this.ends = new PairTable(vertexCount, halfCount >> 1);
    this.ofHalf = new Int32Array(halfCount).fill(-1);
    this.start = new Int32Array(halfCount + 1);
    for (let half = 0; half < halfCount; half++) {
      if (half % 3 >= dimension) continue;
      this.ofHalf[half] = this.ends.add(
        facetVertices[this.cornerOf(half, 0)],
        facetVertices[this.cornerOf(half, dimension - 2)],
      );
      this.start[this.ofHalf[half] + 1]++;
    }
    accumulate(this.start);
    const next = this.start.slice();
    this.halves = new Int32Array(halfCount);
    for (let half = 0; half < halfCount; half++)
      if (this.ofHalf[half] >= 0) this.halves[next[this.ofHalf[half]]++] = half;
  }

  get count(): number {
    return this.ends.count;
  }

  degree(ridge: number): number {
    return this.start[ridge + 1] - this.start[ridge];
  }

  half(ridge: number, k: number): number {
    return this.halves[this.start[ridge] + k];
  }

  halvesAt(ridge: number): number[] {
    const halves: number[] = [];
    for (let entry = this.start[ridge]; entry < this.start[ridge + 1]; entry++) halves.push(this.halves[entry]);
    return halves;
  }

  /** The k-th corner on a half-ridge. */
  cornerOf(half: number, k: number): number {
    const slot = half % 3;
    return half - slot + ((slot + 1 + k) % this.dimension);
  }

  cornersOf(half: number): number[] {
    return this.dimension === 2 ? [this.cornerOf(half, 0)] : [this.cornerOf(half, 0), this.cornerOf(half, 1)];
  }

  /** The corner on a half-ridge that is at this vertex. */
  cornerAt(half: number, vertex: number): number {
    const first = this.cornerOf(half, 0);
    return this.facetVertices[first] === vertex ? first : this.cornerOf(half, 1);
  }
}
/** Facets as a mesh of their own: segments in 2D, triangles in 3D. */
export interface FacetMesh {
  dimension: number;
  count: number;
  points: Float64Array;
  /** Indices into `points`. */
  corners: Int32Array;
  /** The same, with any points that are only copies of one another made one. */
  vertices: Int32Array;
  ridges: Ridges;
  /** The background cell that each facet was cut from. */
  parent: Int32Array;
}

/** The length of a ridge; in 2D, the model's thickness of 1 m. */
export const ridgeWidth = (
  { dimension, points, ridges: { ends } }: Pick<FacetMesh, 'dimension' | 'points' | 'ridges'>,
  ridge: number,
): number => (dimension === 2 ? 1 : distanceBetween(points, ends.low[ridge], ends.high[ridge]));

export const ridgeEnds = (
  { points, ridges: { ends } }: Pick<FacetMesh, 'points' | 'ridges'>,
  ridge: number,
): Vec3[] => [vectorAt(points, ends.low[ridge]), vectorAt(points, ends.high[ridge])];
