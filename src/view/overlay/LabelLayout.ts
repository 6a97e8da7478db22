// Finds each label a place that is on screen, off the model and off the labels placed before it.
import { polygonContains } from 'd3-polygon';
import type { Pixel, Projection } from '../projection';

/** Left, top, right and bottom. */
export type Box = [number, number, number, number];

export const boxAt = ([x, y]: Pixel, width: number, height: number): Box => [
  x - width / 2,
  y - height / 2,
  x + width / 2,
  y + height / 2,
];

export const overlaps = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** A little generous, as the font may not have loaded. */
export const textWidth = (text: string, size: number): number =>
  size *
  (0.64 * text.length -
    0.3 * (text.match(/[\s.,il()/]|[⁻⁰¹²³⁴-⁹]/g)?.length ?? 0) +
    0.3 * (text.match(/[mwMW]/g)?.length ?? 0));

/** By Liang and Barsky's clipping. */
function crosses(box: Box, from: Pixel, to: Pixel): boolean {
  let [enters, leaves] = [0, 1];
  for (const axis of [0, 1]) {
    const [a, b] = [box[axis], box[axis + 2]].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
    [enters, leaves] = [Math.max(enters, Math.min(a, b)), Math.min(leaves, Math.max(a, b))];
  }
  return enters < leaves;
}

/** Moves from where a label is wanted: so far, and so far round from straight out. The least first. */
const MOVES = Array.from({ length: 70 }, (_, step) => 6 * step)
  .flatMap((reach) => [0, 0.5, -0.5, 1, -1, 1.57, -1.57, 2.3, -2.3, 3.14].map((turn) => ({ reach, turn })))
  .filter(({ reach, turn }) => reach > 0 || turn === 0)
  .sort((a, b) => a.reach * (1 + Math.abs(a.turn) / 2) - b.reach * (1 + Math.abs(b.turn) / 2));

export interface Wish {
  anchor: Pixel;
  /** Any length. */
  outward: Pixel;
  /** From the anchor to the label's near edge. */
  gap: number;
  width: number;
  height: number;
  /** How far it may move from there. */
  freedom: number;
  /** Whether it may lie on the model. */
  mayCover?: boolean;
}

export class LabelLayout {
  private readonly taken: Box[] = [];

  constructor(private readonly projection: Projection) {}

  reserve(box: Box): void {
    this.taken.push(box);
  }

  private isFree(box: Box, mayCover = false): boolean {
    const { width, height, silhouette } = this.projection;
    if (box[0] < 0 || box[1] < 0 || box[2] > width || box[3] > height) return false;
    if (this.taken.some((other) => overlaps(other, box))) return false;
    return (
      mayCover ||
      (!polygonContains(silhouette, [box[0], box[1]]) &&
        !silhouette.some((corner, k) => crosses(box, corner, silhouette.at(k - 1)!)))
    );
  }

  /** The label's middle, or null if there is no room for it. */
  place({ anchor: [x, y], outward, gap, width, height, freedom, mayCover }: Wish): Pixel | null {
    if (x < -1 || y < -1 || x > this.projection.width + 1 || y > this.projection.height + 1) return null;
    const bearing = Math.hypot(...outward) < 0.05 ? -Math.PI / 2 : Math.atan2(outward[1], outward[0]);
    const [dx, dy] = [Math.cos(bearing), Math.sin(bearing)];
    const off = gap + (Math.abs(dx) * width + Math.abs(dy) * height) / 2;
    for (const { reach, turn } of MOVES) {
      if (reach > freedom) continue;
      const middle: Pixel = [
        x + off * dx + reach * Math.cos(bearing + turn),
        y + off * dy + reach * Math.sin(bearing + turn),
      ];
      const box = boxAt(middle, width + 4, height + 2);
      if (!this.isFree(box, mayCover)) continue;
      this.reserve(box);
      return middle;
    }
    return null;
  }
}
