// The curves that the charts draw.
import { rangeOf } from '../../core/arrays';
import { facetCorner } from '../../core/mesh/slots';
import { type Borehole, facetPoints, type Solution } from '../../core/results/solution';
import { segmentsOf } from '../../geometry/shapes';
import { Simplex } from '../../geometry/simplex';
import {
  add,
  addScaled,
  clamp,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  toVec3,
  type Vec3,
  vectorAt,
} from '../../geometry/vector';
import { probePoints } from '../../scenario/defaults';
import type { Fracture, Probe } from '../../scenario/schema';

type Curve = [number, number][];

export function headAlong(probe: Probe, heads: (number | null)[]): Curve {
  const points = probePoints(probe).map(toVec3);
  let travelled = 0;
  return points.map((point, index) => {
    travelled += distance(point, points[Math.max(0, index - 1)]);
    return [travelled, heads[index] ?? Number.NaN];
  });
}

/** As a flowmeter logs it: the flow toward the hole's top, against the depth along it. Fractures make steps. */
export function flowUpHole({ ends, inflows }: Borehole): Curve {
  const length = distance(ends[0], ends[1]);
  const startsAtTop = ends[0][2] >= ends[1][2];
  const curve: Curve = [[length, 0]];
  let flow = 0;
  for (const { along, length: stretch, water } of startsAtTop ? inflows.toReversed() : inflows) {
    const depth = startsAtTop ? along : length - along;
    curve.push([Math.min(depth + stretch / 2, curve.at(-1)![0]), flow]);
    flow += water;
    curve.push([Math.min(depth - stretch / 2, curve.at(-1)![0]), flow]);
  }
  return [...curve, [0, flow]];
}

const facetsOf = ({ fractures }: Solution, index: number): number[] =>
  [...fractures.fracture.keys()].filter((facet) => fractures.fracture[facet] === index);

/** In 2D: against the distance from the first point, and positive away from it. */
function flowAlongLine(solution: Solution, { points = [] }: Fracture, index: number): Curve {
  const { rock, fractures, origin } = solution;
  let travelled = 0;
  const legs = segmentsOf(
    points.map((point) => subtract(toVec3(point), origin)),
    false,
  ).map(([from, to]) => {
    const leg = { from, direction: normalize(subtract(to, from)), length: distance(from, to), start: travelled };
    travelled += leg.length;
    return leg;
  });
  const curve = facetsOf(solution, index).map((facet): [number, number] => {
    const [a, b] = facetPoints({ rock, fractures }, facet);
    const middle = addScaled(a, subtract(b, a), 0.5);
    const along = ({ from, direction, length }: (typeof legs)[number]) =>
      clamp(dot(subtract(middle, from), direction), 0, length);
    const gap = (leg: (typeof legs)[number]) => distance(middle, addScaled(leg.from, leg.direction, along(leg)));
    const leg = legs.reduce((best, other) => (gap(other) < gap(best) ? other : best));
    return [leg.start + along(leg), solution.thickness * dot(vectorAt(fractures.flow, facet), leg.direction)];
  });
  return curve.sort((p, q) => p[0] - q[0]);
}

const SECTIONS = 40;

/** In 3D: through cross-sections square to the fracture's mean flow. */
function flowAcrossSheet(solution: Solution, index: number): Curve {
  const { rock, fractures } = solution;
  const shape = new Simplex(3);
  const facets = facetsOf(solution, index).map((facet) => {
    shape.moveTo(rock.points, fractures.corners, facetCorner(facet));
    return {
      carried: addScaled([0, 0, 0], vectorAt(fractures.flow, facet), shape.measure),
      corners: [0, 1, 2].map((k) => vectorAt(shape.corners, k)),
    };
  });
  const total = facets.reduce<Vec3>((sum, { carried }) => add(sum, carried), [0, 0, 0]);
  if (norm(total) === 0) return [];
  const direction = normalize(total);
  const spans = facets.map(({ corners }) => corners.map((corner) => dot(corner, direction)).sort((a, b) => a - b));
  const [low, high] = rangeOf(spans.flat());
  return Array.from({ length: SECTIONS + 1 }, (_, section) => {
    const at = low + ((high - low) * clamp(section, 0.01, SECTIONS - 0.01)) / SECTIONS;
    // A triangle's width rises linearly to its middle corner and falls again.
    const width = ([a, b, c]: number[]) =>
      at <= a || at >= c ? 0 : (2 / (c - a)) * (at < b ? (at - a) / (b - a) : (c - at) / (c - b));
    return [at - low, facets.reduce((sum, { carried }, k) => sum + dot(carried, direction) * width(spans[k]), 0)];
  });
}

export const flowAlong = (solution: Solution, fracture: Fracture, index: number): Curve =>
  solution.rock.dimension === 2 ? flowAlongLine(solution, fracture, index) : flowAcrossSheet(solution, index);
