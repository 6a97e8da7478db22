// Makes pieces into unions of mesh faces, and labels their vertices.
import { squaredDistance } from '../elements/simplex';
import { F64, List, newList } from '../memory';
import { addLabel, hasLabel, split, startLabelling } from './labelledMesh';
import { newLabel } from './labelSets';
import { dimension, pointOf, vertexCount } from './mesh';
import { setOutline } from './outline';
import { placeVertex } from './placeVertex';
import { PlaneCut } from './planeCut';
import { cutSegment, prepareSegments } from './segmentCut';
import { cutSheet, isInsideOutline, isOnSheet, leavesSheetWhole } from './sheetCut';
import { SpotFinder } from './spot';
import { prepareThinning, thinOut } from './thinning';
import { always, tolerance, verticesNear } from './vertexTree';

let plane: PlaneCut = changetype<PlaneCut>(0);
let finder: SpotFinder = changetype<SpotFinder>(0);
let near: List<i32> = changetype<List<i32>>(0);
let pinned: List<i32> = changetype<List<i32>>(0);
let rim: List<i32> = changetype<List<i32>>(0);
/** Along a polyline, each segment starts where the last ended. */
let lastVertex = -1;
const lastEnd = changetype<F64>(memory.data(24, 8));
const centre = changetype<F64>(memory.data(24, 8));
const DOWN = changetype<F64>(memory.data<f64>([0, 0, -1]));

export function startCutting(touching: f64, mostVertices: f64): void {
  startLabelling(touching, mostVertices);
  prepareSegments();
  prepareThinning();
  plane = PlaneCut.create();
  finder = SpotFinder.create();
  near = newList<i32>();
  pinned = newList<i32>();
  rim = newList<i32>();
  lastEnd[0] = NaN;
}

/** Gives the mesh, or the sheet, a vertex within the tolerance of the point; -1 if the point is off it. */
function insertPoint(point: F64, isInSheet: bool): i32 {
  const spot = isInSheet ? finder.find(point, 3, isOnSheet) : finder.find(point, dimension + 1, always);
  return spot ? placeVertex(spot, isInSheet ? leavesSheetWhole : always) : -1;
}

/** Inserts a vertex that nothing will move. */
export function pin(point: F64, isInSheet: bool): i32 {
  const vertex = insertPoint(point, isInSheet);
  if (vertex >= 0) addLabel(vertex, newLabel());
  return vertex;
}

/** In 2D. With `needsInterior`, a piece gets a vertex off its rim however small it is, so that its walls can differ. */
export function addLine(ends: F64, label: i32, needsInterior: bool): void {
  const end = ends.from(3);
  const first = squaredDistance(ends, lastEnd) === 0 ? lastVertex : pin(ends, false);
  lastEnd.copy(end, 3);
  lastVertex = pin(end, false);
  // A start that was pinned for the last segment is marked as this one's rim too.
  if (first >= 0) addLabel(first, newLabel());
  const firstAdded = vertexCount;
  const chain = cutSegment(ends, end, DOWN, first, lastVertex, label);
  if (needsInterior && chain.length === 2) split(chain[0], chain[1], 0.5);
  thinOut(firstAdded, label);
}

function cutRim(corners: F64, count: i32, normal: F64): void {
  pinned.length = rim.length = 0;
  for (let i = 0; i < count; i++) pinned.push(pin(corners.from(3 * i), true));
  for (let i = 0; i < count; i++) {
    const j = (i + 1) % count;
    const chain = cutSegment(corners.from(3 * i), corners.from(3 * j), normal, pinned[i], pinned[j], newLabel());
    for (let k = 0; k < chain.length; k++) rim.push(chain[k]);
  }
}

function insertCentre(corners: F64, count: i32): void {
  centre.fill(0, 3);
  for (let k = 0; k < 3 * count; k++) centre[k % 3] += corners[k] / count;
  if (isInsideOutline(centre)) insertPoint(centre, true);
}

/** In 3D. `piece` holds the normal, the offset, the axes u and v, the bounding box, the corners and the outline. */
export function addPolygon(piece: F64, count: i32, label: i32, needsInterior: bool): void {
  const box = piece.from(10);
  const corners = piece.from(16);
  const firstAdded = vertexCount;
  plane.aim(piece[0], piece[1], piece[2], piece[3]);
  setOutline(corners.from(3 * count), count);
  cutSheet(plane, piece.from(4), box, near);
  cutRim(corners, count, piece);
  for (let k = 0; k < rim.length; k++) addLabel(rim[k], label);
  let hasInterior = false;
  verticesNear(box, box.from(3), isOnSheet, near);
  for (let k = 0; k < near.length; k++) {
    if (hasLabel(near[k], label) || !isInsideOutline(pointOf(near[k]))) continue;
    addLabel(near[k], label);
    hasInterior = true;
  }
  if (!hasInterior && needsInterior && sqrt(squaredDistance(box, box.from(3))) > 20 * tolerance)
    insertCentre(corners, count);
  thinOut(firstAdded, label);
}
