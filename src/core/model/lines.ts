// Boreholes and pipes as lines: what part of each is in the domain, and where they join each other and the boundary.
import { boxAround, boxesMeet, distanceToPiece, type Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { clamp, distance, dot, lerp, nearestOnSegment, shareAlong, subtract, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Pipe, Well } from '../../scenario/schema';
import { DisjointSets } from '../arrays';
import { boundaryAt, type Model, type ModelDomain, type ModelLine } from './model';
import { relativeTo } from './regions';

export function pointAlong({ points, distances }: ModelLine, along: number): Vec3 {
  const lastPassed = distances.findLastIndex((start) => start <= along);
  const segment = clamp(lastPassed, 0, points.length - 2);
  const share = (along - distances[segment]) / (distances[segment + 1] - distances[segment]) || 0;
  return lerp(points[segment], points[segment + 1], share);
}

/** Returns the distance from a point to a borehole's axis, which is straight. */
export function distanceToAxis({ points: [from, to] }: ModelLine, point: Vec3): number {
  return distance(point, nearestOnSegment(from, to, point));
}

/** Whether a point is inside a borehole. Its wall does not count, as a skin makes the head jump there. */
export const isInHole = (line: ModelLine, point: Vec3): boolean => distanceToAxis(line, point) < 0.999 * line.radius;

type Polyline = Pick<ModelLine, 'points' | 'distances'>;

/** Returns the distances along the line at which it passes through these pieces. */
export function passages({ points, distances }: Polyline, pieces: Piece[], tolerance: number): number[] {
  return segmentsOf(points, false).flatMap(([from, to], segment) =>
    pieces.flatMap((piece) => {
      const [first, last] = [heightAbove(piece, from), heightAbove(piece, to)];
      const share = first / (first - last);
      const passes = first * last < 0 && distanceToPiece(piece, lerp(from, to, share)) <= tolerance;
      return passes ? distances[segment] + share * distance(from, to) : [];
    }),
  );
}

/** Returns a line with default properties, or null if no part of it is in the domain. */
function lineThrough(id: string, path: string, points: Vec3[], domain: ModelDomain): ModelLine | null {
  const distances = [0];
  for (const [k, to] of points.slice(1).entries()) distances.push(distances[k] + distance(points[k], to));
  const sides = domain.sides.map(({ piece }) => piece);
  const inDomain = [
    ...distances.filter((_, k) => domain.contains(points[k])),
    ...passages({ points, distances }, sides, domain.tolerance),
  ];
  const defaults = { radius: 0, skin: 0, boundary: -1, roughness: 0, exchange: Infinity, inflow: 0, joints: [] };
  const inside: [number, number] = [Math.min(...inDomain), Math.max(...inDomain)];
  return inDomain.length > 0 ? { id, path, points, distances, inside, ...defaults } : null;
}

export function buildBorehole(
  well: Well,
  index: number,
  radius: number,
  boundary: number,
  domain: ModelDomain,
): ModelLine {
  const path = `wells[${index}]`;
  const [at, to] = [well.at, well.to ?? well.at].map((point) => relativeTo(domain.origin, point));
  // In 3D, a point with a radius is a screen as tall as it is wide.
  const isStub = domain.dimension === 3 && distance(at, to) <= domain.tolerance;
  const points = isStub ? [radius, -radius].map((rise): Vec3 => [at[0], at[1], at[2] + rise]) : [at, to];
  const line = lineThrough(well.id, path, points, domain);
  const isInside = line && (domain.dimension === 2 || line.inside[1] - line.inside[0] > domain.tolerance);
  if (!isInside) refuse(`${path}.at`, well.to ? 'screenOutside' : 'outside');
  const casingArea = Math.PI * (well.casingRadius ?? 0) ** 2;
  return { ...line, radius, skin: well.skin ?? 0, casingArea, slug: well.slug, active: well.active, boundary };
}

export function buildPipe(pipe: Pipe, index: number, domain: ModelDomain): ModelLine {
  const { diameter, roughness = 0, dispersivity } = pipe;
  const path = `pipes[${index}]`;
  const points = pipe.points.map((point) => relativeTo(domain.origin, point));
  const line = lineThrough(pipe.id, path, points, domain);
  if (line && line.distances.at(-1)! <= 10 * domain.tolerance) refuse(`${path}.points`, 'pipeTooShort');
  if (!line || line.inside[1] - line.inside[0] <= domain.tolerance) refuse(`${path}.points`, 'pipeOutside');
  if (diameter > domain.width / 2) refuse(`${path}.diameter`, 'pipeTooWide');
  const exchange = (pipe.exchange ?? Infinity) / domain.thickness;
  const inflow = (pipe.inflow ?? 0) / domain.thickness;
  return { ...line, radius: diameter / 2, roughness, dispersivity, exchange, inflow };
}

/**
 * Returns pairs of shares along two segments, at which they come within `reach` of each other. Their ends are tried
 * first, as pipes that run side by side have no one closest point.
 */
function closestApproaches([a, b]: Vec3[], [c, d]: Vec3[], reach: number): number[][] {
  const [u, v, w] = [subtract(b, a), subtract(d, c), subtract(a, c)];
  const isNear = ([s, t]: number[]) => distance(lerp(a, b, s), lerp(c, d, t)) <= reach;
  const atEnds = [
    [0, shareAlong(c, d, a)],
    [1, shareAlong(c, d, b)],
    [shareAlong(a, b, c), 0],
    [shareAlong(a, b, d), 1],
  ].filter(isNear);
  const onEndlessLine = (dot(u, v) * dot(v, w) - dot(v, v) * dot(u, w)) / (dot(u, u) * dot(v, v) - dot(u, v) ** 2);
  const share = clamp(onEndlessLine || 0, 0, 1);
  return atEnds.length > 0 ? atEnds : [[share, shareAlong(c, d, lerp(a, b, share))]].filter(isNear);
}

/** Returns the last of the boundaries that a point lies on or within a pipe's radius of, or -1. */
function boundaryNear(model: Model, point: Vec3, radius: number): number {
  const reach = Math.max(radius, model.tolerance, model.sagitta * model.width);
  const on = model.sides.filter(({ piece }) => distanceToPiece(piece, point) <= reach);
  const footOn = (piece: Piece) => lerp(point, subtract(point, piece.normal), heightAbove(piece, point));
  return Math.max(-1, ...on.map(({ name, piece }) => boundaryAt(model, name, () => footOn(piece))));
}

/** Lists the pairs of places at which lines touch, each as the line's index and the distance along it. */
function findContacts({ lines, tolerance }: Model): { index: number; along: number }[][] {
  const segments = lines.flatMap((line, index) =>
    segmentsOf(line.points, false).map((ends, k) => {
      const [start, end] = line.distances.slice(k, k + 2);
      const placeAt = (share: number) => ({ index, along: start + share * (end - start) });
      return { line, ends, box: boxAround(ends), placeAt };
    }),
  );
  const contacts = [];
  for (const [k, a] of segments.entries()) {
    for (let earlier = 0; earlier < k; earlier++) {
      const b = segments[earlier];
      const reach = Math.max(a.line.radius + b.line.radius, tolerance);
      if ((a.line.boundary >= 0 && b.line.boundary >= 0) || !boxesMeet(a.box, b.box, reach)) continue;
      for (const [s, t] of closestApproaches(a.ends, b.ends, reach)) {
        const [here, there] = [a.placeAt(s), b.placeAt(t)];
        // A pipe's own neighbouring segments always touch, so it joins itself only after a loop.
        if (a.line !== b.line || here.along - there.along > 8 * reach) contacts.push([here, there]);
      }
    }
  }
  return contacts;
}

/** Fills in the lines' joints. A borehole has one level, and so is one junction all along. */
export function joinLines(model: Model): void {
  const { lines, tolerance } = model;
  let count = lines.length;
  const jointAt = (index: number, along: number): number => {
    const line = lines[index];
    if (line.boundary >= 0) return index;
    const known = line.joints.find((joint) => Math.abs(joint.along - along) <= tolerance);
    if (!known) line.joints.push({ along, junction: count });
    return known?.junction ?? count++;
  };
  for (const [index, line] of lines.entries()) {
    if (line.boundary >= 0) line.joints.push({ along: 0, junction: index });
    for (const along of line.distances) jointAt(index, along);
    for (const along of line.boundary < 0 ? line.inside : []) {
      const junction = jointAt(index, along);
      const boundary = boundaryNear(model, pointAlong(line, along), line.radius);
      if (boundary >= 0) line.joints.find((joint) => joint.junction === junction)!.boundary = boundary;
    }
  }
  const pairs = findContacts(model).map((places) => places.map(({ index, along }) => jointAt(index, along)));
  const junctions = new DisjointSets(count);
  for (const [a, b] of pairs) junctions.join(a, b);
  for (const [index, line] of lines.entries()) {
    if (line.boundary >= 0 && junctions.find(index) !== index)
      refuse(line.path, 'sharedJunction', { other: lines[junctions.find(index)].path });
    line.joints = line.joints
      .map((joint) => ({ ...joint, junction: junctions.find(joint.junction) }))
      .sort((a, b) => a.along - b.along);
  }
}
