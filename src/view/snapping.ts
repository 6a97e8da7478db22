// Snaps 2D points to whatever is near. No hand can end a line exactly on another, and a gap that hides under a handle leaks.
import { leastBy } from '../core/lists';
import { segmentsOf } from '../geometry/shapes';
import {
  addScaled,
  cross,
  distance,
  lerp,
  nearestOnSegment,
  norm,
  subtract,
  toVec3,
  type Vec3,
} from '../geometry/vector';
import { zoneLoops } from '../scenario/geology/layers';
import { regionLoops } from '../scenario/outlines';
import { pointIn } from '../scenario/pose';
import type { Point, Scenario } from '../scenario/schema';
import { allFractures } from '../scenario/sets/generate';
import { nearestPoint } from './nearest';
import type { Pixel, Projection } from './projection';

const SNAP_PIXELS = { mouse: 8, finger: 16 };
/** A snapped point is rounded to this share of the model's width, which is well within the solver's touching distance. */
const EXACTLY = 1e-8;

const snapPixels = (): number => SNAP_PIXELS[matchMedia('(pointer: coarse)').matches ? 'finger' : 'mouse'];

/** A point may snap to these. */
export interface SnapTargets {
  corners: Vec3[];
  segments: Vec3[][];
}

function targetsOf(lines: Vec3[][], isClosed: boolean): SnapTargets {
  return { corners: lines.flat(), segments: lines.flatMap((line) => segmentsOf(line, isClosed)) };
}

export const merged = (...all: SnapTargets[]): SnapTargets => ({
  corners: all.flatMap(({ corners }) => corners),
  segments: all.flatMap(({ segments }) => segments),
});

export function sideTargets({ domain }: Scenario): SnapTargets {
  const { corners, segments } = targetsOf(regionLoops(domain), true);
  // A rim is drawn as chords, which would leave a gap. So a point that snaps to it is put on the true circle.
  return { corners: domain.shape === 'disc' ? [] : corners, segments };
}

export function fractureTargets(scenario: Scenario, except?: string | null): SnapTargets {
  const others = allFractures(scenario).filter(({ id, hidden }) => !hidden && id !== except);
  const traces = others.map(({ points = [] }) => points.map(toVec3));
  return targetsOf(traces, false);
}

/** Lists the sides, and the fractures, zones and rivers other than the one that is being drawn. */
export function allTargets(scenario: Scenario, except: string | null): SnapTargets {
  const zones = scenario.zones.filter(({ id, region }) => id !== except && region.shape !== 'disc');
  const loops = zones.flatMap(({ region }) => zoneLoops(region, scenario.domain));
  const rivers = scenario.rivers.filter(({ id }) => id !== except).map(({ points }) => points.map(toVec3));
  return merged(
    sideTargets(scenario),
    fractureTargets(scenario, except),
    targetsOf(loops, true),
    targetsOf(rivers, false),
  );
}

function ontoRim({ frame: { domain, centre } }: Projection, point: Vec3): Vec3 {
  const apart = distance(point, centre);
  return domain.shape === 'disc' && Math.abs(apart / domain.radius - 1) < 1e-3
    ? lerp(centre, point, domain.radius / apart)
    : point;
}

/** Finds where a point snaps to, if anywhere. With a `pivot` it only slides along the line from there. */
export function snapped(
  projection: Projection,
  point: Vec3,
  { corners, segments }: SnapTargets,
  pivot?: Vec3,
  pixels = snapPixels(),
): Vec3 | undefined {
  const reach = pixels / projection.scale;
  // What is near is judged on screen, and so in the stretched model.
  const stretched = (own: Vec3) => projection.stretched(own);
  const wanted = stretched(point);
  const footOn = ([a, b]: Vec3[]): Vec3[] => {
    if (!pivot) return [nearestOnSegment(stretched(a), stretched(b), wanted)];
    const [ray, run] = [subtract(point, pivot), subtract(b, a)];
    const share = cross(subtract(pivot, a), ray)[2] / cross(run, ray)[2];
    return share >= 0 && share <= 1 ? [stretched(addScaled(a, run, share))] : [];
  };
  const found =
    nearestPoint(pivot ? [] : corners.map(stretched), wanted, reach) ??
    nearestPoint(segments.flatMap(footOn), wanted, reach);
  return found && ontoRim(projection, projection.unstretched(found));
}

/** Finds the point of a 2D model under a pixel. It is snapped, or else has no more digits than a pixel resolves. */
export function pointUnder(projection: Projection, pixel: Pixel, targets: SnapTargets | null): Point {
  const { frame, camera } = projection;
  const free = pointIn(frame, projection.toPoint(pixel), 2e-3 / camera.zoom);
  const held = targets && snapped(projection, toVec3(free), targets);
  return held ? pointIn(frame, held, EXACTLY) : free;
}

/** Changes a shift of some points by the least that snaps one of them to a target. */
export function snappedShift(projection: Projection, points: Point[], by: Point, targets: SnapTargets): Point {
  const corrections = points.flatMap((point) => {
    const moved = addScaled(toVec3(point), toVec3(by), 1);
    // A finger that moves the whole is not aiming its ends.
    const held = snapped(projection, moved, { ...targets, corners: [] }, undefined, SNAP_PIXELS.mouse);
    return held ? [subtract(held, moved)] : [];
  });
  const least = leastBy(corrections, (correction) => norm(projection.stretched(correction)));
  return least ? pointIn(projection.frame, addScaled(toVec3(by), least, 1), EXACTLY) : by;
}

/** Finds the point under a pixel if it is nearly level with one of these, or nearly above or below it, and makes it exactly so. */
export function inLineWith(projection: Projection, pixel: Pixel, others: Point[]): Point | undefined {
  const free = pointUnder(projection, pixel, null);
  const held = free.map((_, axis) => {
    const pixelsFrom = (other: Point) => Math.abs(projection.toPixel(other)[axis] - pixel[axis]);
    const near = others.filter((other) => pixelsFrom(other) < snapPixels());
    return leastBy(near, pixelsFrom)?.[axis];
  });
  return held.some((x) => x !== undefined) ? held.map((x, axis) => x ?? free[axis]) : undefined;
}
