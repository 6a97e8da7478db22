// Computes the profiles that the charts draw: along a probe, up a borehole, and along a fracture.
import { rangeOf } from '../../core/arrays';
import { leastBy } from '../../core/lists';
import { facetCorner } from '../../core/mesh/slots';
import { type Borehole, facetPoints, type Feeder, type Solution } from '../../core/results/solution';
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

/** One stretch of a hole adds a step to the flow up it. Each end of the step is a depth along the hole and the flow there. */
export interface FlowStep extends Pick<Feeder, 'id' | 'kind'> {
  below: Curve[number];
  above: Curve[number];
}

/** Lists the steps from the bottom up. */
export function flowSteps({ ends, inflows }: Borehole): FlowStep[] {
  const length = distance(ends[0], ends[1]);
  const startsAtTop = ends[0][2] >= ends[1][2];
  let reached = length;
  let flow = 0;
  return (startsAtTop ? inflows.toReversed() : inflows).map(({ id, kind, along, length: stretch, water }) => {
    const depth = startsAtTop ? along : length - along;
    const below: Curve[number] = [Math.min(depth + stretch / 2, reached), flow];
    reached = Math.min(depth - stretch / 2, below[0]);
    flow += water;
    return { id, kind, below, above: [reached, flow] };
  });
}

/** Gives a flowmeter's log: the flow toward the hole's top, against the depth along it. Fractures make steps. */
export function flowUpHole(hole: Borehole): Curve {
  const logged = flowSteps(hole).flatMap(({ below, above }) => [below, above]);
  return [[distance(hole.ends[0], hole.ends[1]), 0], ...logged, [0, logged.at(-1)?.[1] ?? 0]];
}

export const inUnit = (points: Curve, size: number): Curve => points.map(([x, y]) => [x, y / size]);

const facetsOf = ({ fractures }: Solution, index: number): number[] =>
  [...fractures.fracture.keys()].filter((facet) => fractures.fracture[facet] === index);

/** Gives the flow in a 2D fracture against the distance from its first point. It is positive away from that point. */
function flowAlongLine(solution: Solution, { points = [] }: Fracture, index: number): Curve {
  const { rock, fractures, origin } = solution;
  let travelled = 0;
  const corners = points.map((point) => subtract(toVec3(point), origin));
  const legs = segmentsOf(corners, false).map(([from, to]) => {
    const leg = { from, direction: normalize(subtract(to, from)), length: distance(from, to), start: travelled };
    travelled += leg.length;
    return leg;
  });
  const curve = facetsOf(solution, index).map((facet): [number, number] => {
    const [a, b] = facetPoints({ rock, fractures }, facet);
    const middle = addScaled(a, subtract(b, a), 0.5);
    const along = ({ from, direction, length }: (typeof legs)[number]) =>
      clamp(dot(subtract(middle, from), direction), 0, length);
    const leg = leastBy(legs, (own) => distance(middle, addScaled(own.from, own.direction, along(own)))) ?? legs[0];
    return [leg.start + along(leg), solution.thickness * dot(vectorAt(fractures.flow, facet), leg.direction)];
  });
  return curve.sort((p, q) => p[0] - q[0]);
}

const SECTIONS = 40;

/** Gives the flow in a 3D fracture through cross-sections that are square to its mean flow. */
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
  const extents = facets.map(({ corners }) => corners.map((corner) => dot(corner, direction)).sort((a, b) => a - b));
  const [low, high] = rangeOf(extents.flat());
  return Array.from({ length: SECTIONS + 1 }, (_, section) => {
    const at = low + ((high - low) * clamp(section, 0.01, SECTIONS - 0.01)) / SECTIONS;
    // A triangle's width rises linearly to its middle corner and falls again.
    const width = ([a, b, c]: number[]) =>
      at <= a || at >= c ? 0 : (2 / (c - a)) * (at < b ? (at - a) / (b - a) : (c - at) / (c - b));
    return [at - low, facets.reduce((sum, { carried }, k) => sum + dot(carried, direction) * width(extents[k]), 0)];
  });
}

/**
 * The flow is positive the way that most of it goes, so that less water is a lower line. In 2D that may be toward the
 * first point.
 */
export function downstreamFlow(solution: Solution, fracture: Fracture, index: number) {
  const points =
    solution.rock.dimension === 2 ? flowAlongLine(solution, fracture, index) : flowAcrossSheet(solution, index);
  const [low, high] = rangeOf(points.map(([, flow]) => flow));
  // Water that comes evenly from both ends must not turn the chart over with each mesh.
  const isBackward = -low > 1.5 * high;
  return { points: inUnit(points, isBackward ? -1 : 1), isBackward };
}
