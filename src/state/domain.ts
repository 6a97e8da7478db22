// Sides are named by shape, so when the shape changes each boundary moves to the part of the new outline that faces its way.
import { boundsOf } from '../geometry/piece';
import { addScaled, distance, dot, mean, nearestOnSegment, subtract, toVec3, type Vec3 } from '../geometry/vector';
import { sideNames, sidesOf, topSides } from '../scenario/defaults';
import { keepingEnds } from '../scenario/ends';
import { patchAfter } from '../scenario/followDomain';
import { type SideOutline, sideOutlines } from '../scenario/outlines';
import { domainFrame, pointIn } from '../scenario/pose';
import type { Boundary, Domain, Fracture, Region, Scenario, Zone } from '../scenario/schema';
import { partsOf } from '../scenario/sides';
import { stretchBetween } from '../scenario/stretch';
import { edit, patched, refusalOf, useDocument, type ValidationError } from './document';
import { switchOff, withSetAside } from './setAside';

/** Gives the outward directions of a boundary, or none if it goes all round. */
function facings({ on, within }: Boundary, domain: Domain): Vec3[] {
  if (domain.shape === 'disc')
    return within ? [subtract(mean([within.min, within.max].map(toVec3)), toVec3(domain.center))] : [];
  const sides = sideOutlines(domain).filter(({ name }) => sidesOf(on, domain).includes(name));
  return on === 'all' ? [] : sides.map(({ outward }) => outward);
}

/** Gives a box that holds the quarter of a disc's rim around each direction. */
function quarters(disc: Domain, directions: Vec3[]): Boundary['within'] {
  const frame = domainFrame(disc);
  const points = directions.flatMap(([x, y]) =>
    [-Math.PI / 4, 0, Math.PI / 4].map((turn) => {
      const angle = Math.atan2(y, x) + turn;
      const radius = frame.width * (turn ? 0.51 : 0.52);
      return pointIn(frame, addScaled(frame.centre, [Math.cos(angle), Math.sin(angle), 0], radius));
    }),
  );
  return boundsOf(points);
}

/** Finds the two points of a patch that are farthest apart. */
function endsOf(boundary: Boundary, domain: Domain): Vec3[] {
  const corners = partsOf(boundary, domain).flatMap((part) => part.corners);
  const farthestFrom = (point: Vec3) =>
    corners.reduce((best, own) => (distance(own, point) > distance(best, point) ? own : best));
  return corners.length > 0 ? [farthestFrom(corners[0]), farthestFrom(farthestFrom(corners[0]))] : [];
}

/** Finds the old side that a new one has come from: the nearest that faces about the same way. */
function sourceOf({ anchor, outward }: SideOutline, from: Domain): string {
  const { diagonal } = domainFrame(from);
  const distanceTo = ({ corners: [a, b], outward: old }: SideOutline) =>
    distance(anchor, nearestOnSegment(a, b, anchor)) + (dot(old, outward) > 0.3 ? 0 : diagonal);
  return sideOutlines(from).reduce((best, side) => (distanceTo(side) < distanceTo(best) ? side : best)).name;
}

function moved(boundary: Boundary, from: Domain, to: Domain): Boundary {
  const named = [boundary.on].flat();
  if (named.includes('top') && !boundary.within && topSides(to).length > 0) {
    const others = named.filter((side) => side !== 'top');
    return others.length > 0
      ? { ...boundary, on: ['top', moved({ ...boundary, on: others }, from, to).on].flat() }
      : boundary;
  }
  const ends = boundary.within ? endsOf(boundary, from) : [];
  // A quarter of a rim stands for a whole side, and becomes one again.
  const isQuarter = from.shape === 'disc' && ends.length > 0 && distance(ends[0], ends[1]) > 1.3 * from.radius;
  const stretch = ends.length > 0 && !isQuarter && stretchBetween(to, ends[0], ends[1]);
  if (stretch) return { ...boundary, ...stretch };
  const directions = facings(boundary, from);
  if (directions.length === 0) return { ...boundary, on: 'all' };
  if (to.shape === 'disc') return { ...boundary, on: 'all', within: quarters(to, directions) };
  const sides = sideOutlines(to);
  const heirs = sides.filter(
    (side) => from.shape !== 'disc' && sidesOf(boundary.on, from).includes(sourceOf(side, from)),
  );
  const facing = (direction: Vec3) =>
    sides.reduce((best, side) => (dot(side.outward, direction) > dot(best.outward, direction) ? side : best));
  const on = [...new Set((heirs.length > 0 ? heirs : directions.map(facing)).map(({ name }) => name))];
  return patched(boundary, { on, within: undefined });
}

/** The sides are not the same if a polygon's corners are listed the other way round, or from another start. */
function haveSameSides(from: Domain, to: Domain): boolean {
  if (sideNames(from).join() !== sideNames(to).join()) return false;
  const [old, now] = [from, to].map(sideOutlines);
  return old.filter(({ outward }, k) => dot(outward, now[k].outward) > 0.3).length > old.length / 2;
}

export const stillReaching = (fractures: Fracture[], from: Domain, to: Domain): Fracture[] =>
  fractures.map((fracture) => ({ ...fracture, ...keepingEnds(fracture, {}, [from, to]) }));

/** During a drag, `before` is the scenario as the drag found it, so that nothing drifts. */
export function setDomain(region: Region, before = useDocument.getState().scenario): ValidationError {
  const { domain: old, boundaries, fractures } = before;
  const domain = patched<Domain>(region, { plane: old.plane, thickness: old.thickness, base: old.base });
  // A domain that is refused may have no sides to follow.
  const refusal = refusalOf({ domain, boundaries: [], observations: undefined, exercise: undefined });
  if (refusal) return refusal;
  const hasSameSides = haveSameSides(old, domain);
  const following = boundaries.map((boundary) =>
    hasSameSides ? patched(boundary, { within: patchAfter(boundary, old, domain) }) : moved(boundary, old, domain),
  );
  return edit({ domain, boundaries: following, fractures: stillReaching(fractures, old, domain) });
}

/** A section needs a vertical stress, and its layers can dip only to the right or the left. */
function inSection({ stress, zones }: Scenario): Partial<Scenario> {
  const turned = (zone: Zone): Zone =>
    zone.region.shape === 'layer'
      ? { ...zone, region: { ...zone.region, dipDirection: (zone.region.dipDirection ?? 90) <= 180 ? 90 : 270 } }
      : zone;
  return { zones: zones.map(turned), ...(stress && { stress: { vertical: stress.maxHorizontal, ...stress } }) };
}

/** A map has no top, so its sides are named instead. A section has no base of that kind, which is set aside. */
export function setPlane(plane: Domain['plane']): ValidationError {
  const { domain: old, boundaries } = useDocument.getState().scenario;
  if (plane === 'section') {
    const domain = patched(old, { plane, base: undefined });
    const changes = { domain, ...inSection(useDocument.getState().scenario) };
    return old.base === undefined ? edit(changes) : switchOff('base', changes);
  }
  const named = boundaries.map((own) => ([own.on].flat().includes('top') ? { ...own, on: sidesOf(own.on, old) } : own));
  return edit({ domain: patched(old, { plane, base: withSetAside('base')?.domain.base }), boundaries: named });
}
