// Chooses the corners of the inscribed polygons that stand for discs in 2D. They are evenly spaced, with more wherever
// something ends on the circle or nearly touches it. A side that spans the angle a falls short of the circle by its
// *sagitta*, which is 1 - cos(a / 2) radii. The rules and the estimate of error are our own heuristics.
import { angleBetween, boxSides, evenAngles, segmentsOf, TURN, withinTurn } from '../../geometry/shapes';
import { clamp, distance, lerp, shareAlong, toVec3, type Vec3 } from '../../geometry/vector';
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { zoneLoops } from '../../scenario/geology/layers';
import type { Domain, Region, Scenario, ZoneRegion } from '../../scenario/schema';

/** Something that passes within this share of the radius makes the polygon finer there. */
const NEAR = 1 / 30;
/** Only the narrowest gaps do so, as each may add a hundred corners. */
const MOST_GAPS = 12;
/** A gap of less than this share of the radius is taken for a tangent. */
const TANGENT = 1e-8;
/** At a patch's end, the room is this share of the distance from it. */
const PATCH_ROOM = 1 / 8;
/** A tip within this angle of a corner touches it, and so needs none of its own. */
const SAME_TIP = 4e-6;
/** An evenly spaced corner is dropped if a needed one is within this share of a step. */
const TOO_CLOSE = 0.3;

interface Circle {
  region: Region;
  centre: Vec3;
  radius: number;
}

/** A place on a circle that must be a corner. Around it, a side's sagitta may take only a small share of the *room*. */
interface Focus {
  angle: number;
  /** Returns the room in radii, at this angle from the focus. In a narrow gap it is the gap's width. */
  room(offset: number): number;
}

interface Circles {
  /** Each disc has its corners at these angles. */
  angles: Map<Region, number[]>;
  /** This is the greatest sagitta, as a share of the radius. It is 0 if there is no disc. */
  sagitta: number;
  /** The polygons change the answer by about this share. */
  error: number;
}

const sagittaOf = (step: number): number => 1 - Math.cos(step / 2);
const angleOf = ({ centre }: Circle, point: Vec3): number => Math.atan2(point[1] - centre[1], point[0] - centre[0]);
const areConcentric = (a: Circle, b: Circle): boolean =>
  distance(a.centre, b.centre) < NEAR * Math.min(a.radius, b.radius);

/**
 * The polygon has enough sides to keep its error below the mesh's own. Their number is a multiple of 4, so that it touches
 * the bounding box.
 */
function sidesFor({ mesh }: Scenario): number {
  const unknowns = mesh?.cells?.reduce((product, cells) => product * cells) ?? mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  return 4 * clamp(Math.round(Math.sqrt(unknowns) / 2), 4, 256);
}

function segmentsAround(region: ZoneRegion, domain: Domain): Vec3[][] {
  if (region.shape === 'layer') return zoneLoops(region, domain).flatMap((loop) => segmentsOf(loop, true));
  if (region.shape === 'box') return boxSides({ min: toVec3(region.min), max: toVec3(region.max) }, 2);
  return region.shape === 'polygon' ? segmentsOf(region.points.map(toVec3), true) : [];
}

/** A small patch dissipates most of its energy close to its ends, so the room starts small and opens quickly. */
const roomAtPatch = (offset: number): number => PATCH_ROOM * offset + 4 * offset ** 2;

/** Finds where the boundaries' boxes cross the rim. The flux is singular there. */
function patchEnds({ centre, radius }: Circle, { boundaries }: Scenario): Focus[] {
  return boundaries.flatMap(({ within }) =>
    [0, 1].flatMap((axis) =>
      (within ? [within.min[axis], within.max[axis]] : []).flatMap((level) => {
        const turn = Math.acos((level - centre[axis]) / radius);
        return [turn, -turn].flatMap((signed) => {
          const across = centre[1 - axis] + radius * Math.sin(signed);
          const isOnBox = across >= within!.min[1 - axis] && across <= within!.max[1 - axis];
          return isOnBox ? { angle: axis === 0 ? signed : Math.PI / 2 - signed, room: roomAtPatch } : [];
        });
      }),
    ),
  );
}

/** Finds where a segment or another circle is nearly tangent to the circle. The gap there widens as a parabola. */
function narrowGaps(circle: Circle, circles: Circle[], segments: Vec3[][]): Focus[] {
  const { centre, radius } = circle;
  const toSegments = segments.flatMap(([from, to]) => {
    const share = shareAlong(from, to, centre);
    const foot = lerp(from, to, share);
    const gap = distance(foot, centre) - radius;
    return share > 0 && share < 1 ? { angle: angleOf(circle, foot), gap, curvature: 1 } : [];
  });
  const toCircles = circles.flatMap((other) => {
    if (areConcentric(circle, other)) return [];
    const apart = distance(centre, other.centre);
    const angle = angleOf(circle, other.centre);
    return [
      { angle, gap: apart - radius - other.radius, curvature: 1 + radius / other.radius },
      {
        angle: other.radius < radius ? angle : angle + Math.PI,
        gap: apart - Math.abs(radius - other.radius),
        curvature: Math.abs(1 - radius / other.radius),
      },
    ];
  });
  return [...toSegments, ...toCircles]
    .map((found) => ({ ...found, gap: Math.abs(found.gap) / radius }))
    .filter(({ gap }) => gap < NEAR)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, MOST_GAPS)
    .map(({ angle, gap, curvature }) => ({
      angle,
      room: (offset) => (gap < TANGENT ? Infinity : gap + (curvature * offset ** 2) / 2),
    }));
}

function cornerAngles(sides: number, foci: Focus[], tips: number[]): number[] {
  const step = TURN / sides;
  const needed: number[] = [];
  const addApart = (angle: number, least: number, from = needed): void => {
    if (from.every((other) => angleBetween(angle, other) > least)) needed.push(withinTurn(angle));
  };
  for (const { angle } of foci) addApart(angle, 1e-12);
  for (const angle of tips) addApart(angle, SAME_TIP);
  const uneven = [...needed];
  for (const angle of evenAngles(sides)) addApart(angle, TOO_CLOSE * step, uneven);
  needed.sort((a, b) => a - b);
  const allowedShare = sagittaOf(step) / NEAR;
  const divide = (from: number, to: number): number[] => {
    const middle = (from + to) / 2;
    const isFine = foci.every(
      (focus) => sagittaOf(to - from) <= allowedShare * focus.room(angleBetween(middle, focus.angle)),
    );
    return isFine && to - from < 1.001 * step ? [from] : [...divide(from, middle), ...divide(middle, to)];
  };
  return needed.flatMap((angle, k) => divide(angle, needed[k + 1] ?? needed[0] + TURN));
}

/** Chooses the polygons for the domain and for these zones. */
export function circlesOf(scenario: Scenario, zones: ZoneRegion[]): Circles {
  const regions = [scenario.domain, ...zones];
  const circles = regions.flatMap((region) =>
    region.shape === 'disc' ? { region, centre: toVec3(region.center), radius: region.radius } : [],
  );
  if (circles.length === 0) return { angles: new Map(), sagitta: 0, error: 0 };
  const sides = sidesFor(scenario);
  const sagitta = sagittaOf(TURN / sides);
  const segments = [
    ...regions.flatMap((region) => segmentsAround(region, scenario.domain)),
    ...scenario.fractures.flatMap(({ points = [], hidden }) => (hidden ? [] : segmentsOf(points.map(toVec3), false))),
  ];
  const ends = segments.flat();
  const needs = circles.map((circle) => ({
    circle,
    gaps: narrowGaps(circle, circles, segments),
    patches: circle.region === scenario.domain ? patchEnds(circle, scenario) : [],
    tips: ends
      .filter((end) => Math.abs(distance(end, circle.centre) - circle.radius) < 2 * sagitta * circle.radius)
      .map((end) => angleOf(circle, end)),
  }));
  const angles = new Map<Region, number[]>();
  for (const circle of circles) {
    if (angles.has(circle.region)) continue;
    // The two faces of a thin ring need the same corners, or they would cross.
    const rings = needs.filter((other) => areConcentric(circle, other.circle));
    const foci = rings.flatMap(({ gaps, patches }) => [...patches, ...gaps]);
    const tips = rings.flatMap((ring) => ring.tips);
    const shared = cornerAngles(sides, foci, tips);
    for (const ring of rings) angles.set(ring.circle.region, shared);
  }
  // Beside a narrow gap or a patch's end, the error goes with the share of the room that the sides may take.
  const nearGaps = needs.some(({ gaps }) => gaps.length > 0) ? 1 / 2 : 0;
  const nearPatches = needs.some(({ patches }) => patches.length > 0) ? 2 * PATCH_ROOM : 0;
  return { angles, sagitta, error: sagitta * (4 + (nearGaps + nearPatches) / NEAR) };
}
