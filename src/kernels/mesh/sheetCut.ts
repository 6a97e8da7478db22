// Cuts a 3D mesh along a polygon's plane, as far out as the cells that the polygon passes through. That is its *sheet*.
import { dot3 } from '../elements/simplex';
import { absent, F64, List } from '../memory';
import { cells, firstCorner, nextCorner, pointBetween, touches } from './mesh';
import { hullOverlaps, outlineContains, rimIsWithin } from './outline';
import { PlaneCut } from './planeCut';
import { always, reach, tolerance, verticesNear } from './vertexTree';

let plane: PlaneCut = changetype<PlaneCut>(0);
/** The axes of the outline. */
let u: F64 = absent<f64>();
let v: F64 = absent<f64>();
/** Where a cell meets the plane: up to four points, on those axes. */
const section = changetype<F64>(memory.data(64, 8));
const crossing = changetype<F64>(memory.data(24, 8));

export function isOnSheet(vertex: i32): bool {
  return plane.sign(vertex) === 0;
}

export function isInsideOutline(point: F64): bool {
  return outlineContains(dot3(point, u), dot3(point, v));
}

/** Whether the plane passes through the cell somewhere inside the outline. */
function cutsCell(cell: i32): bool {
  const corners = cells.from(4 * cell);
  let above = 0;
  let below = 0;
  for (let slot = 0; slot < 4; slot++) {
    const sign = plane.sign(corners[slot]);
    above |= i32(sign > 0) << slot;
    below |= i32(sign < 0) << slot;
  }
  if (above === 0 || below === 0) return false;
  let count = 0;
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      const isOnPlane = i === j && !((above | below) & (1 << i));
      if (!isOnPlane && !(below & (1 << i) && above & (1 << j))) continue;
      pointBetween(corners[i], corners[j], isOnPlane ? 0 : plane.share(corners[i], corners[j]), crossing);
      section[2 * count] = dot3(crossing, u);
      section[2 * count++ + 1] = dot3(crossing, v);
    }
  }
  return hullOverlaps(section, count, tolerance);
}

/** Whether the polygon passes through a cell at the edge a-b, or at the vertex if they are one. */
function cutsCellAt(a: i32, b: i32): bool {
  for (let corner = firstCorner[a]; corner >= 0; corner = nextCorner[corner])
    if (touches(corner, b) && cutsCell(corner >> 2)) return true;
  return false;
}

/** The plane is cut only as far as needed. Moving a vertex at that limit could pull an uncut cell through the polygon. */
export function leavesSheetWhole(vertex: i32): bool {
  return !cutsCellAt(vertex, vertex);
}

function wants(a: i32, b: i32, point: F64): bool {
  if (isInsideOutline(point)) return true;
  return rimIsWithin(dot3(point, u), dot3(point, v), max(reach[a], reach[b])) && cutsCellAt(a, b);
}

function isNearPlane(vertex: i32): bool {
  return plane.isNear(vertex);
}

/** The cut must be aimed, and the outline set. `axes` holds u and v, and `box` the polygon's lowest and highest corner. */
export function cutSheet(cut: PlaneCut, axes: F64, box: F64, near: List<i32>): void {
  plane = cut;
  u = axes;
  v = axes.from(3);
  plane.slide(verticesNear(box, box.from(3), isNearPlane, near), wants, always);
  plane.split(verticesNear(box, box.from(3), isNearPlane, near), wants);
}
