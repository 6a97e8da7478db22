// Fractures as the page draws and picks them.
import { fractureCorners } from '../core/model/build';
import { clipToBox, makePiece, type Piece } from '../geometry/piece';
import { add, type Vec3 } from '../geometry/vector';
import { conductivityAcross, meanConductivity } from '../scenario/defaults';
import type { DomainFrame } from '../scenario/pose';
import type { Fracture, Scenario } from '../scenario/schema';

export const looksLikeBarrier = (fracture: Fracture, { matrix, method }: Scenario): boolean =>
  method?.kind !== 'network' &&
  fracture.exchange === undefined &&
  conductivityAcross(fracture) < meanConductivity(matrix.conductivity);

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
