// Trilinear hexahedra with the bubbles of Wilson and of Liu, Cui and Wang (2020). Corner i + 2 j + 4 k is at (i, j, k)
// of the unit cube, whose third direction crosses the fracture.
import { darcyFlux, type Tensor } from '../../geometry/tensor';
import { addScaled, cross, dot, scale, subtract, toVec3, type Vec3, weightedSum } from '../../geometry/vector';
import type { ELEMENTS } from '../../scenario/schema';
import { cellOf } from '../mesh/slots';
import { gaussPoints } from './quadrature';

export type ElementName = (typeof ELEMENTS)[number];

/** A function of one reference coordinate in [0, 1]: its value and its slope. */
type Factor = (s: number) => [number, number];

const one: Factor = () => [1, 0];
const hats: Factor[] = [(s) => [1 - s, -1], (s) => [s, 1]];
/** 1 - t^2, for t in [-1, 1]. */
const parabola: Factor = (s) => [4 * s * (1 - s), 4 - 8 * s];
/** (1 - t^2)(1 - 5 t^2), whose mean is zero; that is what lets it pass the patch test on a distorted cell. */
const quartic: Factor = (s) => {
  const t = 2 * s - 1;
  return [(1 - t * t) * (1 - 5 * t * t), 2 * (20 * t ** 3 - 12 * t)];
};

const perAxis = (f: Factor): Factor[][] => [
  [f, one, one],
  [one, f, one],
  [one, one, f],
];
const BUBBLES: Record<ElementName, Factor[][]> = {
  q1: [],
  wilson: perAxis(parabola),
  anisotropic: [[parabola, parabola, one]],
  'quasi-wilson': perAxis(quartic),
  'quasi-anisotropic': [[quartic, quartic, one]],
};

const CORNERS = Array.from({ length: 8 }, (_, corner) => [
  hats[corner & 1],
  hats[(corner >> 1) & 1],
  hats[cellOf(corner)],
]);

/** The eight corner functions and then the bubbles, at one point of the reference cube. */
export interface ShapePoint {
  weight: number;
  values: number[];
  slopes: Vec3[];
}

export function shapesAt(element: ElementName, place: Vec3, weight = 0): ShapePoint {
  const products = [...CORNERS, ...BUBBLES[element]].map((factors) =>
    factors.map((factor, axis) => factor(place[axis])),
  );
  return {
    weight,
    values: products.map(([u, v, w]) => u[0] * v[0] * w[0]),
    slopes: products.map(([u, v, w]) => [u[1] * v[0] * w[0], u[0] * v[1] * w[0], u[0] * v[0] * w[1]]),
  };
}

/** The quartic's slope vanishes at all three points of the 3-point rule, which would make the matrix singular. */
export function hexahedronRule(element: ElementName, isFine: boolean): ShapePoint[] {
  const line = gaussPoints(element.startsWith('quasi') || !isFine ? 5 : 3);
  return line.flatMap((u) =>
    line.flatMap((v) => line.map((w) => shapesAt(element, [u.x, v.x, w.x], u.weight * v.weight * w.weight))),
  );
}

/** The volume that a quadrature point stands for, and the gradient of each shape function there. */
function mapPoint(corners: Vec3[], { weight, slopes }: ShapePoint): { volume: number; gradients: Vec3[] } {
  const [a, b, c] = [0, 1, 2].map((along) =>
    weightedSum(
      corners,
      slopes.map((slope) => slope[along]),
    ),
  );
  const determinant = dot(a, cross(b, c));
  const duals = [cross(b, c), cross(c, a), cross(a, b)].map((normal) => scale(normal, 1 / determinant));
  return { volume: weight * Math.abs(determinant), gradients: slopes.map((slope) => weightedSum(duals, slope)) };
}

/** One cell's matrices, with its bubbles eliminated. */
export class Hexahedron {
  readonly points: { volume: number; gradients: Vec3[]; offset: Vec3 }[];
  /** Its first 8 x 8 entries are the condensed stiffness; each later row is a bubble's as it was eliminated. */
  private readonly matrix: number[][];
  readonly conductances: Float64Array;

  /** The corners are relative to the first. */
  constructor(corners: Vec3[], K: Tensor, rule: ShapePoint[]) {
    this.points = rule.map((point) => ({ ...mapPoint(corners, point), offset: weightedSum(corners, point.values) }));
    const functions = [...rule[0].values.keys()];
    const volume = this.points.reduce((sum, point) => sum + point.volume, 0);
    // Taylor's correction: a bubble's gradient must have no mean. It has none on a box, and the quartics never do.
    const meanOf = (k: number) =>
      this.points.reduce((sum, point) => addScaled(sum, point.gradients[k], point.volume / volume), toVec3([0, 0]));
    const means = functions.slice(8).map(meanOf);
    const matrix = (this.matrix = functions.map(() => functions.map(() => 0)));
    for (const point of this.points) {
      const gradients = point.gradients.map((gradient, k) => (k < 8 ? gradient : subtract(gradient, means[k - 8])));
      for (const i of functions) {
        const flux = darcyFlux(K, gradients[i]);
        for (const j of functions) matrix[i][j] -= point.volume * dot(flux, gradients[j]);
      }
    }
    for (let k = functions.length - 1; k >= 8; k--) {
      for (let i = 0; i < k; i++)
        for (let j = 0; j < k; j++) matrix[i][j] -= (matrix[k][i] * matrix[k][j]) / matrix[k][k];
    }
    this.conductances = Float64Array.from(
      matrix.slice(0, 8).flatMap((row, i) => row.slice(0, i)),
      (entry) => -entry,
    );
  }

  /** Passes the bubbles' loads on to the corners, in place. */
  condense(load: Float64Array): void {
    const { matrix } = this;
    for (let k = matrix.length - 1; k >= 8; k--)
      for (let i = 0; i < k; i++) load[i] -= (matrix[k][i] * load[k]) / matrix[k][k];
  }

  /** Appends the bubbles' amplitudes to the eight corner heads, given their condensed loads. */
  recover(heads: number[], bubbleLoads: ArrayLike<number>): number[] {
    for (const [index, row] of this.matrix.slice(8).entries()) {
      heads.push(
        heads.reduce((rest, head, j) => rest - row[j] * (j < 8 ? head - heads[0] : head), bubbleLoads[index]) /
          row[8 + index],
      );
    }
    return heads;
  }
}
