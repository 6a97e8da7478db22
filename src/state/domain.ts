// Sides are named by shape, so when the shape changes each boundary moves to the part of the new outline that faces its way.
import { boundsOf } from '../geometry/piece';
import { addScaled, dot, mean, subtract, toVec3, type Vec3 } from '../geometry/vector';
import { sideNames, sidesOf } from '../scenario/defaults';
import { patchAfter } from '../scenario/followDomain';
import { sideOutlines } from '../scenario/outlines';
import { domainFrame, pointIn } from '../scenario/pose';
import type { Boundary, Domain, Region } from '../scenario/schema';
import { partsOf } from '../scenario/sides';
import { roundedBox, type Stretch } from '../scenario/stretch';
import { edit, patched, refusalOf, useDocument, type Verdict } from './document';

/** The ways that a boundary faces; none if it goes all round. */
function facings({ on, within }: Boundary, domain: Domain): Vec3[] {
  if (domain.shape === 'disc')
    return within ? [subtract(mean([within.min, within.max].map(toVec3)), toVec3(domain.center))] : [];
  const sides = sideOutlines(domain).filter(({ name }) => sidesOf(on, domain).includes(name));
  return on === 'all' ? [] : sides.map(({ outward }) => outward);
}

/** A box that holds the quarter of a disc's rim around each direction. */
function quarters(disc: Domain, directions: Vec3[]): Boundary['within'] {
  const frame = domainFrame(disc);
  const points = directions.flatMap(([x, y]) =>
    [-Math.PI / 4, 0, Math.PI / 4].map((turn) => {
      const angle = Math.atan2(y, x) + turn;
      return pointIn(
        frame,
        addScaled(frame.centre, [Math.cos(angle), Math.sin(angle), 0], frame.width * (turn ? 0.51 : 0.52)),
      );
    }),
  );
  return boundsOf(points);
}

/** On whichever sides are now nearest, since a new corner may have split its own. */
function stretchAfter(boundary: Boundary, from: Domain, to: Domain): Stretch {
  const within = patchAfter(
    {
      ...boundary,
      on: 'all',
      within: roundedBox(
        partsOf(boundary, from).flatMap(({ corners }) => corners),
        from,
      ),
    },
    from,
    to,
  );
  return { on: [...new Set(partsOf({ ...boundary, on: 'all', within }, to).map(({ side }) => side.name))], within };
}

function moved(boundary: Boundary, from: Domain, to: Domain): Boundary {
  const directions = facings(boundary, from);
  if (directions.length === 0) return { ...boundary, on: 'all' };
  if (to.shape === 'disc') return { ...boundary, on: 'all', within: quarters(to, directions) };
  const facing = (direction: Vec3) =>
    sideOutlines(to).reduce((best, side) => (dot(side.outward, direction) > dot(best.outward, direction) ? side : best))
      .name;
  const on = [...new Set(directions.map(facing))];
  if (from.shape === 'disc' || !boundary.within || partsOf(boundary, from).length === 0)
    return patched(boundary, { on, within: undefined });
  return { ...boundary, ...stretchAfter(boundary, from, to) };
}

export function setDomain(region: Region): Verdict {
  const { domain: old, boundaries } = useDocument.getState().scenario;
  const domain = patched<Domain>(region, { plane: old.plane, thickness: old.thickness });
  // A domain that is refused may have no sides to follow.
  const refusal = refusalOf({ domain, boundaries: [], observations: undefined, exercise: undefined });
  if (refusal) return refusal;
  const hasSameSides = sideNames(domain).join() === sideNames(old).join();
  const following = boundaries.map((boundary) =>
    hasSameSides ? patched(boundary, { within: patchAfter(boundary, old, domain) }) : moved(boundary, old, domain),
  );
  return edit({ domain, boundaries: following });
}
