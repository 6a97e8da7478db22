// The even rock or fracture round a well: its elements, and how far it reaches before anything bends the flow.
import { distanceToPiece, makePiece } from '../../../geometry/piece';
import { cross, dot, nearestOnSegment, norm, normalize, subtract, type Vec3, vectorAt } from '../../../geometry/vector';
import { cellCorner, facetCorner } from '../../mesh/slots';
import type { Terrain } from '../Terrain';
import { isCylinder, type WellFlow } from './WellFlow';

export interface Part {
  element: number;
  centroid: Vec3;
  /** The stretched distances from the well to its centroid, and from that to its furthest corner. */
  radius: number;
  size: number;
}

export interface Surroundings {
  parts: Part[];
  /** The stretched distance to the nearest side, fracture, other rock or other well. */
  clearance: number;
  /** Whether the lower and the upper end of a screen meet a plane across it, and whether rock or a fracture lies beyond one. */
  isCapped: [boolean, boolean];
  hasInnerCap: boolean;
}

const ORIGIN: Vec3 = [0, 0, 0];

function gapToFace(field: WellFlow, corners: Vec3[]): number {
  const local = corners.map((corner): Vec3 => {
    field.radiusAt(corner);
    return [...field.local];
  });
  if (field.rank === 3) return distanceToPiece(makePiece(local), ORIGIN);
  const edges = local.map((from, k) => [from, local[(k + 1) % local.length]]);
  const turns = edges.map(([from, to]) => cross(from, to)[2]);
  if (turns.every((turn) => turn > 0) || turns.every((turn) => turn < 0)) return 0;
  return Math.min(...edges.map(([from, to]) => norm(nearestOnSegment(from, to, ORIGIN))));
}

/** `obstacleIn` gives the place of another well or a pipe that draws on an element. */
export function surroundingsOf(
  terrain: Terrain,
  field: WellFlow,
  obstacleIn: (element: number) => Vec3 | undefined,
): Surroundings {
  const { rock, fractures, transport } = terrain.flow;
  const { inFracture, taps, length, axis } = field.site;
  const [corners, count] = inFracture ? [fractures.corners, rock.dimension] : [rock.cells, rock.dimension + 1];
  const found: Surroundings = { parts: [], clearance: Infinity, isCapped: [false, false], hasInnerCap: false };
  const meet = (face: number, ends: Vec3[]): void => {
    const normal = length > 0 && normalize(cross(subtract(ends[1], ends[0]), subtract(ends[2], ends[0])));
    if (normal && Math.abs(dot(normal, axis!)) > 1 - 1e-6) {
      const height = field.heightOf(ends[0]);
      const facet = transport.facetOnFace[face];
      const slack = 3 * terrain.model.tolerance + (facet < 0 ? 0 : terrain.fractureOf(facet).aperture);
      if (Math.abs(height) > length / 2 + slack && isCylinder(field)) return;
      if (Math.abs(Math.abs(height) - length / 2) <= slack) {
        found.isCapped[Number(height > 0)] = true;
        found.hasInnerCap ||= facet >= 0 || rock.neighbours[face] >= 0;
        return;
      }
    }
    found.clearance = Math.min(found.clearance, gapToFace(field, ends));
  };
  const reached = new Set(taps.map(({ index }) => index));
  for (const element of reached) {
    const first = inFracture ? facetCorner(element) : cellCorner(element);
    const points: Vec3[] = [];
    const centroid: Vec3 = [0, 0, 0];
    for (let k = 0; k < count; k++) {
      points.push(vectorAt(rock.points, corners[first + k]));
      for (let j = 0; j < 3; j++) centroid[j] += points[k][j] / count;
    }
    const radius = field.radiusAt(centroid);
    const middle: Vec3 = [...field.local];
    let [size, low, high] = [0, Infinity, -Infinity];
    for (const point of points) {
      field.radiusAt(point);
      size = Math.max(size, norm(subtract(field.local, middle)));
      low = Math.min(low, field.heightOf(point));
      high = Math.max(high, field.heightOf(point));
    }
    if (radius - size > found.clearance || (isCylinder(field) && (low > length / 2 || high < -length / 2))) continue;
    found.parts.push({ element, centroid, radius, size });
    const other = obstacleIn(element);
    if (other) found.clearance = Math.min(found.clearance, field.radiusAt(other));
    for (let slot = 0; slot < count; slot++) {
      const next = terrain.evenNeighbour(inFracture, element, slot);
      if (next >= 0) reached.add(next);
      else meet(first + slot, points.toSpliced(slot, 1));
    }
  }
  return found;
}
