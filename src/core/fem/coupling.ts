import type { Circuit } from '../linear/circuit';
import type { Integration } from '../model/model';
import type { Fill } from './material';

/** The integrals of the products of a facet's shape functions, per unit of its area. */
export type Mass = number[][];

export function linearMass(integration: Integration, corners: number): Mass {
  const entry = (isDiagonal: boolean): number => {
    if (integration === 'lumped') return isDiagonal ? 1 / corners : 0;
    return integration === 'exact' ? (isDiagonal ? 2 : 1) / (corners * (corners + 1)) : 1 / corners ** 2;
  };
  return Array.from({ length: corners }, (_row, i) => Array.from({ length: corners }, (_column, j) => entry(i === j)));
}

/** across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2 on one facet. `layers` holds the nodes of p1, p2 and p from `start` on. */
export function addWallTerms(
  circuit: Circuit,
  fill: Fill,
  layers: ArrayLike<number>[],
  start: number,
  mass: Mass,
  area: number,
): void {
  const exchange = fill.hasOwnHead ? fill.exchange : 0;
  for (let l = 0; l < (fill.hasOwnHead ? 3 : 2); l++) {
    for (let m = 0; m <= l; m++) {
      const entry =
        l === 2 ? (m === 2 ? exchange : -exchange / 2) : exchange / 4 + (l === m ? fill.across : -fill.across);
      for (let i = 0; i < mass.length; i++) {
        for (let j = 0; j < (l === m ? i : mass.length); j++) {
          if (mass[i][j] !== 0) circuit.connect(layers[l][start + i], layers[m][start + j], -entry * mass[i][j] * area);
        }
      }
    }
  }
}
