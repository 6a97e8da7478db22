// Contours by marching triangles: a linear field crosses a level along one segment in each triangle, and the segments are
// chained into lines. A barrier's two walls have their own nodes, so a line ends at a barrier.
import { cellCorner, cellOf } from '../core/mesh/slots';
import type { RockField } from '../core/results/solution';

/** What has no value gets this place on the colour bar, and is drawn grey. */
export const NO_VALUE = -1e6;

/** A line holds x and y by turns, in the solution's own coordinates. */
export type Line = number[];

export interface Levels {
  first: number;
  step: number;
  count: number;
}

/** Links lead from each place to those that follow it. A place is a node, or the crossing on the edge between two nodes. */
type Links = Map<number, number[]>;

function chains(links: Links): number[][] {
  const reached = new Set([...links.values()].flat());
  const starts = [...links.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)));
  return starts.flatMap((start) => {
    const chain = [start];
    for (let next = links.get(start)?.pop(); next !== undefined; next = links.get(next)?.pop()) chain.push(next);
    return chain.length > 1 ? [chain] : [];
  });
}

/** Cuts a line where the pressure, which each of its points has after x and y, changes sign. The wet parts are kept. */
function wetStretches(points: number[][]): Line[] {
  const lines: Line[] = [[]];
  for (const [k, [x, y, pressure]] of points.entries()) {
    const [lastX, lastY, last] = points[Math.max(0, k - 1)];
    if (pressure < 0 !== last < 0) {
      const share = last / (last - pressure);
      lines.at(-1)!.push(lastX + share * (x - lastX), lastY + share * (y - lastY));
      if (pressure < 0) lines.push([]);
    }
    if (pressure >= 0) lines.at(-1)!.push(x, y);
  }
  return lines.filter(({ length }) => length >= 4);
}

/**
 * Traces the lines of each level. With `isClosed` they go on along the rock's edges, round all that is above the level. With
 * `pressures` they end at the water table.
 */
export function isolines(
  { points, cells, neighbours }: RockField,
  values: Float32Array,
  { first, step, count }: Levels,
  { isClosed = false, pressures }: { isClosed?: boolean; pressures?: Float64Array } = {},
): Line[][] {
  const nodes = values.length;
  const placeOf = (a: number, b: number) => Math.min(a, b) * nodes + Math.max(a, b);
  const links = Array.from({ length: count }, (): Links => new Map());
  const link = (level: number, from: number, to: number) =>
    links[level].set(from, [...(links[level].get(from) ?? []), to]);
  /** A node's rank is the number of levels that it is above. */
  const ranks = new Int32Array(values.map((value) => Math.min(count, Math.max(0, Math.ceil((value - first) / step)))));
  const isShared = (face: number, node: number) =>
    neighbours[face] >= 0 && [0, 1, 2].some((slot) => cells[cellCorner(cellOf(neighbours[face]), slot)] === node);
  for (let cell = 0; cellCorner(cell) < cells.length; cell++) {
    const base = cellCorner(cell);
    if (!isClosed && [0, 1, 2].some((slot) => values[cells[base + slot]] === NO_VALUE)) continue;
    const highest = Math.max(ranks[cells[base]], ranks[cells[base + 1]], ranks[cells[base + 2]]);
    for (let slot = 0; slot < 3; slot++) {
      const [a, b, c] = [cells[base + ((slot + 1) % 3)], cells[base + ((slot + 2) % 3)], cells[base + slot]];
      if (highest === ranks[a] && ranks[a] === ranks[b] && !isClosed) continue;
      for (let level = ranks[b]; level < ranks[a]; level++)
        link(level, placeOf(a, b), ranks[c] > level ? placeOf(b, c) : placeOf(c, a));
      if (!isClosed || (isShared(base + slot, a) && isShared(base + slot, b))) continue;
      for (let level = 0; level < Math.max(ranks[a], ranks[b]); level++)
        link(level, placeOf(a, ranks[a] > level ? a : b), placeOf(b, ranks[b] > level ? b : a));
    }
  }
  return links.map((own, level) =>
    chains(own).flatMap((chain) =>
      wetStretches(
        chain.map((place) => {
          const [a, b] = [Math.floor(place / nodes), place % nodes];
          const t = a === b ? 0 : (first + level * step - values[a]) / (values[b] - values[a]);
          const between = (from = 0, to = 0) => from + t * (to - from);
          return [
            between(points[3 * a], points[3 * b]),
            between(points[3 * a + 1], points[3 * b + 1]),
            between(pressures?.[a], pressures?.[b]),
          ];
        }),
      ),
    ),
  );
}
