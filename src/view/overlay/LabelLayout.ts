// Finds each label a place that is on screen, off the model and off the labels placed before it.
import { polygonContains } from 'd3-polygon';
import type { Pixel, Projection } from '../projection';

/** A box lists its left, top, right and bottom. */
export type Box = [number, number, number, number];

export const boxAt = ([x, y]: Pixel, width: number, height: number): Box => [
  x - width / 2,
  y - height / 2,
  x + width / 2,
  y + height / 2,
];

export const overlaps = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Estimates a text's width. It errs on the wide side, as the font may not have loaded. */
export const textWidth = (text: string, size: number): number =>
  size *
  (0.64 * text.length -
    0.3 * (text.match(/[\s.,il()/]|[⁻⁰¹²³⁴-⁹]/g)?.length ?? 0) +
    0.3 * (text.match(/[mwMW]/g)?.length ?? 0));

/** Says whether a segment crosses a box, by Liang and Barsky's clipping. */
function crosses(box: Box, from: Pixel, to: Pixel): boolean {
  let enters = 0;
  let leaves = 1;
  for (const axis of [0, 1]) {
    const [a, b] = [box[axis], box[axis + 2]].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
    enters = Math.max(enters, Math.min(a, b));
    leaves = Math.min(leaves, Math.max(a, b));
  }
  return enters < leaves;
}

/** A label tries these moves from its wanted place, the smallest first. Each is a distance and a turn from straight outward. */
const MOVES = Array.from({ length: 70 }, (_, step) => 6 * step)
  .flatMap((reach) => [0, 0.5, -0.5, 1, -1, 1.57, -1.57, 1.75, -1.75, 2.3, -2.3, 3.14].map((turn) => ({ reach, turn })))
  .filter(({ reach, turn }) => reach > 0 || turn === 0)
  .sort((a, b) => a.reach * (1 + Math.abs(a.turn) / 2) - b.reach * (1 + Math.abs(b.turn) / 2));

export interface Placement {
  anchor: Pixel;
  /** The label stands in this direction from its anchor. The vector's length does not matter. */
  outward: Pixel;
  /** The label's near edge is this many pixels from the anchor. */
  gap: number;
  width: number;
  height: number;
  /** The label may move this many pixels from there. By default it may move anywhere. */
  freedom?: number;
  /** This lets the label lie on the model. */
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
    if (mayCover) return true;
    if (polygonContains(silhouette, [box[0], box[1]])) return false;
    return !silhouette.some((corner, k) => crosses(box, corner, silhouette.at(k - 1)!));
  }

  /** Finds a place for the label's middle, or null if there is no room for it. */
  place({ anchor: [x, y], outward, gap, width, height, freedom = Infinity, mayCover }: Placement): Pixel | null {
    if (x < -1 || y < -1 || x > this.projection.width + 1 || y > this.projection.height + 1) return null;
    const bearing = Math.hypot(...outward) < 0.05 ? -Math.PI / 2 : Math.atan2(outward[1], outward[0]);
    const [dx, dy] = [Math.cos(bearing), Math.sin(bearing)];
    const off = gap + (Math.abs(dx) * width + Math.abs(dy) * height) / 2;
    for (const { reach, turn } of MOVES) {
      if (reach > freedom) continue;
      const angle = bearing + turn;
      const middle: Pixel = [x + off * dx + reach * Math.cos(angle), y + off * dy + reach * Math.sin(angle)];
      const box = boxAt(middle, width + 4, height + 2);
      if (!this.isFree(box, mayCover)) continue;
      this.reserve(box);
      return middle;
    }
    return null;
  }
}
