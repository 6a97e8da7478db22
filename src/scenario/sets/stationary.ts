// A window on an endless network: a Poisson process of centres, from which those that can reach the window are drawn.
//
// Each centre has a *rank*, uniform from 0 to the density of centres, and a lower rank makes a larger fracture. The ranks are split
// into bands. Each band has a grid on which a cell holds a few centres, drawn from the cell's own key. The grids depend on neither
// the window nor the density. So every window sees the same network, and a higher intensity adds to it.
import type { Point } from '../schema';
import { RAREST, sizeAbove } from './distributions';
import { type Bounds, drawCentre, GROWTH } from './draw';
import { log, mix, randomStream } from './portable';
import type { FractureSet } from './schema';

export interface Site {
  key: number;
  centre: Point;
  size?: number;
}

/** Calls back with the indices of each cell in a block of a grid. */
function forEachCell(first: number[], last: number[], visit: (cell: number[]) => void, chosen: number[] = []): void {
  const axis = chosen.length;
  if (axis === first.length) return visit(chosen);
  for (let index = first[axis]; index <= last[axis]; index++) forEachCell(first, last, visit, [...chosen, index]);
}

/** Gives the sites of the fractures that may reach the window, or null if over `most` would have to be drawn. */
export function stationarySites(set: FractureSet, key: number, density: number, window: Bounds, most: number) {
  const dimension = window.min.length;
  const growth = 1 << dimension;
  // A band whose cells have the side 2^level holds the ranks from 1 to `growth`, over a cell's volume.
  let [level, side, lowest] = [0, 1, 1];
  const moveBy = (step: 1 | -1): void => {
    level += step;
    side *= step > 0 ? 2 : 0.5;
    lowest *= step > 0 ? 1 / growth : growth;
  };
  while (lowest < density) moveBy(-1);
  while (lowest >= density && density > 0) moveBy(1);

  const sites: Site[] = [];
  let drawn = 0;
  for (; ; moveBy(1)) {
    const reach = (GROWTH * sizeAbove(set.size, lowest / density)) / 2;
    const nearby = window.min.reduce((volume, low, axis) => volume * (window.max[axis] - low + 2 * reach), 1);
    if (!(nearby * Math.min(growth * lowest, density) > RAREST)) return sites;
    const first = window.min.map((low) => Math.floor((low - reach) / side));
    const last = window.max.map((high) => Math.floor((high + reach) / side));
    drawn += first.reduce((cells, index, axis) => cells * (last[axis] - index + 1), 1);
    if (drawn > most) return null;
    forEachCell(first, last, (cell) => {
      const ofCell = cell.reduce(mix, mix(key, level));
      const box = { min: cell.map((index) => index * side), max: cell.map((index) => (index + 1) * side) };
      const random = randomStream(ofCell);
      // The gaps between the ranks of a Poisson process are exponential.
      let rank = 1 - log(random());
      for (let index = 1; rank < growth && rank * lowest < density; index++, rank -= log(random())) {
        const own = mix(ofCell, -index);
        const centre = drawCentre(own, box);
        const size = sizeAbove(set.size, (rank * lowest) / density);
        const gapAlong = (x: number, axis: number) => Math.max(window.min[axis] - x, x - window.max[axis]);
        if (Math.max(...centre.map(gapAlong)) < (GROWTH * size) / 2) sites.push({ key: own, centre, size });
      }
    });
  }
}
