// No hand can end a line exactly on another, and a gap that hides under a handle leaks. So in 2D whatever is near catches it.
import { segmentsOf } from '../geometry/shapes';
import { addScaled, cross, distance, lerp, nearestOnSegment, subtract, toVec3, type Vec3 } from '../geometry/vector';
import { regionLoops } from '../scenario/outlines';
import { pointIn } from '../scenario/pose';
import type { Point, Scenario } from '../scenario/schema';
import { allFractures } from '../scenario/sets/generate';
import type { Pixel, Projection } from './projection';

const CATCH_PIXELS = { mouse: 8, finger: 16 };
/** Of the model's width: well within the solver's touching distance. */
const EXACTLY = 1e-8;

/** What may catch a point. */
export interface SnapTargets {
  corners: Vec3[];
  segments: Vec3[][];
}

function targetsOf(lines: Vec3[][], isClosed: boolean): SnapTargets {
  return { corners: lines.flat(), segments: lines.flatMap((line) => segmentsOf(line, isClosed)) };
}

export function sideTargets({ domain }: Scenario): SnapTargets {
  const { corners, segments } = targetsOf(regionLoops(domain), true);
  // A rim is drawn as chords, which would leave a gap. A point that it catches is put on the true circle.
  return { corners: domain.shape === 'disc' ? [] : corners, segments };
}

export const fractureTargets = (scenario: Scenario, except?: string | null): SnapTargets =>
  targetsOf(
    allFractures(scenario).flatMap(({ id, hidden, points }) =>
      hidden || id === except || !points ? [] : [points.map(toVec3)],
    ),
    false,
  );

/** The sides, and the fractures and zones other than the one that is being drawn. */
export function allTargets(scenario: Scenario, except: string | null): SnapTargets {
  const zones = scenario.zones.filter(({ id, region }) => id !== except && region.shape !== 'disc');
  const all = [
    sideTargets(scenario),
    fractureTargets(scenario, except),
    targetsOf(
      zones.flatMap(({ region }) => regionLoops(region)),
      true,
    ),
  ];
  return { corners: all.flatMap(({ corners }) => corners), segments: all.flatMap(({ segments }) => segments) };
}

function nearest(points: Vec3[], to: Vec3, reach: number): Vec3 | undefined {
  let best: Vec3 | undefined;
  for (const point of points) if (distance(point, to) < (best ? distance(best, to) : reach)) best = point;
  return best;
}

function ontoRim({ frame: { domain, centre } }: Projection, point: Vec3): Vec3 {
  const apart = distance(point, centre);
  return domain.shape === 'disc' && Math.abs(apart / domain.radius - 1) < 1e-3
    ? lerp(centre, point, domain.radius / apart)
    : point;
}

/** Where a point is caught, if it is. With a `pivot` it only slides along the line from there. */
export function caught(
  projection: Projection,
  point: Vec3,
  { corners, segments }: SnapTargets,
  pivot?: Vec3,
  pixels = CATCH_PIXELS[matchMedia('(pointer: coarse)').matches ? 'finger' : 'mouse'],
): Vec3 | undefined {
  const reach = pixels / projection.scale;
  const footOn = ([a, b]: Vec3[]): Vec3[] => {
    if (!pivot) return [nearestOnSegment(a, b, point)];
    const [ray, run] = [subtract(point, pivot), subtract(b, a)];
    const share = cross(subtract(pivot, a), ray)[2] / cross(run, ray)[2];
    return share >= 0 && share <= 1 ? [addScaled(a, run, share)] : [];
  };
  const found = nearest(pivot ? [] : corners, point, reach) ?? nearest(segments.flatMap(footOn), point, reach);
  return found && ontoRim(projection, found);
}

/** The point of a 2D model under a pixel: on what catches it, or else with no more digits than a pixel has. */
export function pointUnder(projection: Projection, pixel: Pixel, targets: SnapTargets | null): Point {
  const { frame, camera } = projection;
  const free = pointIn(frame, projection.toPoint(pixel), 2e-3 / camera.zoom);
  const held = targets && caught(projection, toVec3(free), targets);
  return held ? pointIn(frame, held, EXACTLY) : free;
}

/** A shift of some points, changed as little as puts one that comes near a target on it. */
export function caughtShift(projection: Projection, points: Point[], by: Point, targets: SnapTargets): Point {
  const corrections = points.flatMap((point) => {
    const moved = addScaled(toVec3(point), toVec3(by), 1);
    // A finger that moves the whole is not aiming its ends.
    const held = caught(projection, moved, { ...targets, corners: [] }, undefined, CATCH_PIXELS.mouse);
    return held ? [subtract(held, moved)] : [];
  });
  const least = nearest(corrections, [0, 0, 0], Infinity);
  return least ? pointIn(projection.frame, addScaled(toVec3(by), least, 1), EXACTLY) : by;
}
