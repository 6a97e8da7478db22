// Quadrature of an expression on a simplex. Interval arithmetic shows where a narrow feature could hide between the usual points.
import { boxAround } from '../../geometry/piece';
import { EDGE_FROM, EDGE_TO, edgeCount, type Simplex } from '../../geometry/simplex';
import { distance } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import { quadraticRule, type QuadraturePoint } from './quadrature';

const MOST_BISECTIONS = 100;
/** These are the assembler's quadrature rules, by the number of corners. */
export const RULES = [0, 1, 2, 3, 4].map(quadraticRule);

/** Gives a quadrature rule on the simplex, which is bisected wherever the formula's range may be wider than `allowed`. */
export function adaptiveRule(
  formula: Formula,
  shape: Simplex,
  allowed: number,
  most = MOST_BISECTIONS,
): QuadraturePoint[] {
  const plain = RULES[shape.count];
  // A part's corners are in the element's barycentric coordinates, and its weight is its share of the element.
  const partOf = (corners: number[][], weight: number) => {
    const { min, max } = boxAround(corners.map((corner) => shape.pointAt(corner)));
    const [low, high] = formula.over!(min, max);
    return { corners, weight, range: Math.min(high - low, LIMITS.largest) };
  };
  const wholeElement = plain.map((_, i) => plain.map((_point, k) => Number(i === k)));
  const parts = [partOf(wholeElement, 1)];
  if (!(parts[0].range > allowed)) return plain;
  for (let bisections = 0; bisections < most; bisections++) {
    const worst = parts.reduce((a, b) => (b.range * b.weight > a.range * a.weight ? b : a));
    if (!(worst.range > allowed)) break;
    const places = worst.corners.map((corner) => shape.pointAt(corner));
    const edges = EDGE_FROM.slice(0, edgeCount(shape.count)).map((from, edge) => [from, EDGE_TO[edge]]);
    const lengths = edges.map(([from, to]) => distance(places[from], places[to]));
    const ends = edges[lengths.indexOf(Math.max(...lengths))];
    const middle = worst.corners[ends[0]].map((share, k) => (share + worst.corners[ends[1]][k]) / 2);
    const halves = ends.map((end) => partOf(worst.corners.with(end, middle), worst.weight / 2));
    parts.splice(parts.indexOf(worst), 1, ...halves);
  }
  return parts.flatMap(({ corners, weight }) =>
    plain.map((point) => ({
      at: corners.map((_, k) => corners.reduce((sum, corner, j) => sum + point.at[j] * corner[k], 0)),
      weight: weight * point.weight,
    })),
  );
}
