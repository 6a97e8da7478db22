// Turns a grid of labels into the smooth outlines of its regions.
import { getOrInsert } from '../lists';

export const UNLABELLED = -1;

/** The labels are in rows, from the lowest. */
export interface LabelGrid {
  columns: number;
  rows: number;
  labels: Int32Array;
}

const SMOOTHINGS = 6;
/** These steps lead east, north, west and south. */
const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** Gives each square that has no label that of the nearest one that has. */
export function fillGaps({ columns, labels }: LabelGrid): void {
  const queue = [...labels.keys()].filter((square) => labels[square] !== UNLABELLED);
  for (const square of queue)
    for (const [dx, dy] of STEPS) {
      const column = (square % columns) + dx;
      const next = square + dx + dy * columns;
      if (column < 0 || column >= columns || labels[next] !== UNLABELLED) continue;
      labels[next] = labels[square];
      queue.push(next);
    }
}

/** Takes the steps out of a loop. Its points on the grid's border stay there. */
function smoothed(loop: number[][], { columns, rows }: LabelGrid): number[][] {
  const isFixed = ([x, y]: number[]) => x === 0 || y === 0 || x === columns || y === rows;
  let points = loop;
  for (let pass = 0; pass < SMOOTHINGS; pass++)
    points = points.map((point, k, all) =>
      isFixed(loop[k])
        ? point
        : point.map((x, axis) => (all.at(k - 1)![axis] + 2 * x + all[(k + 1) % all.length][axis]) / 4),
    );
  return points;
}

/** Gives the loops round the squares that have a label, in units of squares. They have the region on their left. */
export function regionOf(grid: LabelGrid, label: number): number[][][] {
  const { columns, rows, labels } = grid;
  const has = (x: number, y: number) => x >= 0 && x < columns && labels[y * columns + x] === label;
  const cornerAt = (x: number, y: number) => y * (columns + 1) + x;
  const links = new Map<number, number[]>();
  for (let y = 0; y < rows; y++)
    for (let x = 0; x < columns; x++) {
      if (!has(x, y)) continue;
      const corners = [cornerAt(x + 1, y), cornerAt(x + 1, y + 1), cornerAt(x, y + 1), cornerAt(x, y)];
      for (const [side, [dx, dy]] of STEPS.entries())
        if (!has(x + dx, y + dy)) getOrInsert(links, corners[side], []).push(corners[(side + 1) % 4]);
    }
  return [...links.keys()].flatMap((start) => {
    const loop: number[][] = [];
    for (let next = links.get(start)!.pop(); next !== undefined; next = links.get(next)!.pop())
      loop.push([next % (columns + 1), Math.floor(next / (columns + 1))]);
    return loop.length > 0 ? [smoothed(loop, grid)] : [];
  });
}
