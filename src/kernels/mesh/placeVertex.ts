import { squaredDistance } from '../elements/simplex';
import { F64 } from '../memory';
import { canSlide, split, tryMove } from './labelledMesh';
import { pointOf } from './mesh';
import { Spot } from './spot';
import { Test } from './vertexTree';

/** A vertex is moved to the point, rather than a new one made, if each of its cells keeps this share of its volume. */
const KEPT_VOLUME = 0.35;

const target = changetype<F64>(memory.data(24, 8));

/** A vertex at the spot's weighted mean on the face opposite one corner, made by splitting. */
function footOn(spot: Spot, opposite: i32): i32 {
  let vertex = -1;
  let gathered = 0.0;
  for (let k = 0; k < spot.count; k++) {
    if (k === opposite) continue;
    gathered += spot.weights[k];
    vertex = vertex < 0 ? spot.vertices[k] : split(vertex, spot.vertices[k], spot.weights[k] / gathered);
  }
  return vertex;
}

/** Gives the mesh a vertex at the spot, and returns it. `allowsMove` is asked once a vertex has been moved on trial. */
export function placeVertex(spot: Spot, allowsMove: Test): i32 {
  const vertices = spot.vertices;
  const weights = spot.weights;
  if (spot.count === 1) return vertices[0];
  let heaviest = 0;
  let lightest = 0;
  target.fill(0, 3);
  for (let k = 0; k < spot.count; k++) {
    for (let axis = 0; axis < 3; axis++) target[axis] += weights[k] * pointOf(vertices[k])[axis];
    if (weights[k] > weights[heaviest]) heaviest = k;
    if (weights[k] < weights[lightest]) lightest = k;
  }
  let isFree = true;
  for (let k = 0; k < spot.count; k++) isFree = isFree && canSlide(vertices[heaviest], vertices[k]);
  if (isFree && tryMove(vertices[heaviest], target, KEPT_VOLUME, allowsMove)) return vertices[heaviest];

  // Go by way of the nearest face: splitting the simplex directly would leave a flat cell against that face.
  const apex = vertices[lightest];
  const foot = footOn(spot, lightest);
  if (spot.count > 2 && canSlide(foot, apex) && tryMove(foot, target, KEPT_VOLUME, allowsMove)) return foot;
  const toFoot = sqrt(squaredDistance(pointOf(foot), target));
  return split(foot, apex, toFoot / (toFoot + sqrt(squaredDistance(pointOf(apex), target))));
}
