// The scenario's shapes as the page draws and picks them, in the scenario's coordinates.
import { clipToBox, makePiece, type Piece } from '../core/geometry/piece';
import { boxSides, ellipseCorners, segmentsOf } from '../core/geometry/shapes';
import { add, mean, scale, subtract, toVec3, type Vec3 } from '../core/geometry/vector';
import { fractureCorners } from '../core/model/build';
import { conductivityAcross, dimensionOf, meanConductivity, sideNames } from '../scenario/defaults';
import type { DomainFrame } from '../scenario/pose';
import type { Domain, Fracture, Region, Scenario } from '../scenario/schema';

export const looksLikeBarrier = (fracture: Fracture, { matrix, method }: Scenario): boolean =>
  method?.kind !== 'network' &&
  fracture.exchange === undefined &&
  conductivityAcross(fracture) < meanConductivity(matrix.conductivity);

/** Closed loops: one in 2D, a box's six faces in 3D. */
export function regionLoops(region: Region): Vec3[][] {
  if (region.shape === 'polygon') return [region.points.map(toVec3)];
  if (region.shape === 'disc')
    return [ellipseCorners(toVec3(region.center), [region.radius, 0, 0], [0, region.radius, 0], 96)];
  const [min, max] = [toVec3(region.min), toVec3(region.max)];
  return dimensionOf(region) === 3 ? boxSides({ min, max }, 3) : [[min, [max[0], min[1], 0], max, [min[0], max[1], 0]]];
}

export interface SideOutline {
  name: string;
  corners: Vec3[];
  /** Where its label goes, and which way is out from there. */
  anchor: Vec3;
  outward: Vec3;
}

export function sideOutlines(domain: Domain): SideOutline[] {
  const names = sideNames(domain);
  const [loop] = regionLoops(domain);
  if (domain.shape === 'disc')
    return [{ name: names[0], corners: [...loop, loop[0]], anchor: loop[0], outward: [1, 0, 0] }];
  if (domain.shape === 'box') {
    return boxSides({ min: toVec3(domain.min), max: toVec3(domain.max) }, dimensionOf(domain)).map((corners, side) => {
      const outward: Vec3 = [0, 0, 0];
      outward[side >> 1] = side % 2 === 0 ? -1 : 1;
      return { name: names[side], corners, anchor: mean(corners), outward };
    });
  }
  const edges = segmentsOf(loop, true);
  const turning = Math.sign(edges.reduce((area, [a, b]) => area + (a[0] - b[0]) * (a[1] + b[1] - 2 * loop[0][1]), 0));
  return edges.map(([a, b], side) => {
    const [x, y] = subtract(b, a);
    return {
      name: names[side],
      corners: [a, b],
      anchor: mean([a, b]),
      outward: scale([y, -x, 0], turning / (Math.hypot(x, y) || 1)),
    };
  });
}

const pieces = new WeakMap<Fracture, { frame: DomainFrame; piece: Piece | null }>();

/** The part of a 3D fracture inside the box, relative to the box's lowest corner. Remembered, as picking asks for all at each move. */
export function visiblePiece(fracture: Fracture, frame: DomainFrame): Piece | null {
  if (pieces.get(fracture)?.frame !== frame) {
    pieces.set(fracture, {
      frame,
      piece: clipToBox(
        makePiece(fractureCorners(fracture, frame.min)),
        { min: [0, 0, 0], max: frame.size },
        1e-6 * frame.width,
      ),
    });
  }
  return pieces.get(fracture)!.piece;
}

export const toScenario = (corners: Vec3[], { min }: DomainFrame): Vec3[] => corners.map((corner) => add(corner, min));
