import { addScaled, dot, norm, scale, subtract, type Vec3 } from './vector';

export interface Projection {
  /** Barycentric coordinates of the nearest point in the corners' affine hull. */
  weights: number[];
  distance: number;
}

/** By Gram-Schmidt, which stays accurate on slivers where the normal equations do not. */
export function projectOnSimplex(corners: Vec3[], point: Vec3): Projection {
  const basis: Vec3[] = [];
  const removeBasis = (vector: Vec3): { parts: number[]; rest: Vec3 } => {
    let rest = vector;
    const parts = basis.map((direction) => {
      const part = dot(rest, direction);
      rest = addScaled(rest, direction, -part);
      return part;
    });
    return { parts, rest };
  };
  const columns = corners.slice(1).map((corner) => {
    const { parts, rest } = removeBasis(subtract(corner, corners[0]));
    basis.push(scale(rest, 1 / norm(rest)));
    return [...parts, norm(rest)];
  });
  const { parts: weights, rest } = removeBasis(subtract(point, corners[0]));
  for (let k = columns.length - 1; k >= 0; k--) {
    weights[k] /= columns[k][k];
    for (let row = 0; row < k; row++) weights[row] -= columns[k][row] * weights[k];
  }
  return { weights: [1 - weights.reduce((sum, weight) => sum + weight, 0), ...weights], distance: norm(rest) };
}
