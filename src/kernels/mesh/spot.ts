// Finds the vertex, edge, face or cell of least dimension that passes within the tolerance of a point.
import { dot3, gradients, measureSimplex, squaredDistance } from '../elements/simplex';
import { F64, I32, List, make, newList, unset, Values } from '../memory';
import { cells, dimension, firstCorner, nextCorner, pointOf, points } from './mesh';
import { Test, tolerance, verticesNear } from './vertexTree';

/** A point given as a weighted mean of the vertices of a simplex. */
@unmanaged
export class Spot {
  count: i32;
  vertices: I32;
  weights: F64;
  /** From the point that was sought. */
  distance: f64;

  static create(): Spot {
    const spot = make<Spot>();
    spot.vertices = unset<i32>(4);
    spot.weights = unset<f64>(4);
    return spot;
  }

  copy(other: Spot): void {
    this.count = other.count;
    this.vertices.copy(other.vertices, 4);
    this.weights.copy(other.weights, 4);
    this.distance = other.distance;
  }
}

/** Three orthonormal directions and the rest of a vector; and the parts of four vectors along those directions. */
const basis = changetype<F64>(memory.data(96, 8));
const parts = changetype<F64>(memory.data(128, 8));

/** Sets the weights of the nearest point in the spot's affine hull, by Gram-Schmidt, which stays accurate on slivers. */
function project(spot: Spot, point: F64): void {
  const origin = pointOf(spot.vertices[0]);
  const edges = spot.count - 1;
  for (let k = 0; k <= edges; k++) {
    const end = k < edges ? pointOf(spot.vertices[k + 1]) : point;
    const rest = basis.from(3 * k);
    for (let axis = 0; axis < 3; axis++) rest[axis] = end[axis] - origin[axis];
    for (let row = 0; row < k; row++) {
      const part = dot3(rest, basis.from(3 * row));
      parts[4 * k + row] = part;
      for (let axis = 0; axis < 3; axis++) rest[axis] -= part * basis[3 * row + axis];
    }
    parts[5 * k] = sqrt(dot3(rest, rest));
    for (let axis = 0; axis < 3; axis++) rest[axis] *= 1 / parts[5 * k];
  }
  spot.distance = parts[5 * edges];
  const weights = spot.weights.from(1).copy(parts.from(4 * edges), edges);
  let sum = 0.0;
  for (let k = edges - 1; k >= 0; k--) {
    weights[k] /= parts[5 * k];
    for (let row = 0; row < k; row++) weights[row] -= parts[4 * k + row] * weights[k];
    sum += weights[k];
  }
  spot.weights[0] = 1 - sum;
}

/** Whether the point is in the bounding box of the spot's vertices. */
function surrounds(spot: Spot, point: F64, slack: f64): bool {
  for (let axis = 0; axis < 3; axis++) {
    let above = 0;
    let below = 0;
    for (let k = 0; k < spot.count; k++) {
      above += i32(point[axis] > pointOf(spot.vertices[k])[axis] + slack);
      below += i32(point[axis] < pointOf(spot.vertices[k])[axis] - slack);
    }
    if (above === spot.count || below === spot.count) return false;
  }
  return true;
}

/** Sets the point's weights, and returns how far inside the simplex it is. */
function depthIn(spot: Spot, point: F64): f64 {
  measureSimplex(points, spot.vertices, spot.count);
  let depth = Infinity;
  for (let k = 0; k < spot.count; k++) {
    const gradient = gradients.from(3 * k);
    const other = pointOf(spot.vertices[k === 0 ? 1 : 0]);
    let weight = 0.0;
    for (let axis = 0; axis < 3; axis++) weight += gradient[axis] * (point[axis] - other[axis]);
    spot.weights[k] = weight;
    depth = min(depth, weight / sqrt(dot3(gradient, gradient)));
  }
  return depth;
}

@unmanaged
export class SpotFinder {
  private trial: Spot;
  /** The nearest vertex, edge, face and cell so far. */
  private nearest: Values<Spot>;
  private near: List<i32>;
  /** The vertices of the simplices that pass near the point. */
  private simplices: List<i32>;

  static create(): SpotFinder {
    const finder = make<SpotFinder>();
    finder.trial = Spot.create();
    finder.nearest = unset<Spot>(4);
    for (let rank = 0; rank < 4; rank++) finder.nearest[rank] = Spot.create();
    finder.near = newList<i32>();
    finder.simplices = newList<i32>();
    return finder;
  }

  /** Returns true, with the simplex left in `trial`, on meeting one that the point is well inside. */
  private listSimplices(point: F64, count: i32, holds: Test): bool {
    const trial = this.trial;
    const slack = 4 * tolerance;
    const near = verticesNear(point, point, holds, this.near);
    this.simplices.length = 0;
    for (let i = 0; i < near.length; i++) {
      for (let corner = firstCorner[near[i]]; corner >= 0; corner = nextCorner[corner]) {
        // Each simplex is taken from its lowest vertex only.
        trial.count = 0;
        for (let k = corner & ~3; k <= (corner & ~3) + dimension && trial.count >= 0; k++) {
          if (count <= dimension && !holds(cells[k])) continue;
          trial.vertices[trial.count] = cells[k];
          trial.count = cells[k] < near[i] ? -1 : trial.count + 1;
        }
        if (trial.count !== count || !surrounds(trial, point, slack)) continue;
        const depth = depthIn(trial, point);
        if (depth > slack) return true;
        if (!(depth < -slack)) for (let k = 0; k < count; k++) this.simplices.push(trial.vertices[k]);
      }
    }
    return false;
  }

  /** Tries the part of a simplex whose corners are the set bits. */
  private consider(vertices: I32, bits: i32, point: F64): void {
    const trial = this.trial;
    trial.count = 0;
    for (let k = 0; k < 4; k++) if (bits & (1 << k)) trial.vertices[trial.count++] = vertices[k];
    project(trial, point);
    for (let k = 0; k < trial.count; k++) if (!(trial.weights[k] > 0)) return;
    const best = this.nearest[trial.count - 1];
    if (trial.distance < best.distance) best.copy(trial);
  }

  /** Among the simplices with `count` vertices that all pass `holds`. Null if the point is off them. */
  find(point: F64, count: i32, holds: Test): Spot | null {
    if (this.listSimplices(point, count, holds)) return this.trial;
    const nearest = this.nearest;
    const vertices = this.simplices.items;
    for (let rank = 0; rank < 4; rank++) nearest[rank].distance = Infinity;
    for (let k = 0; k < this.simplices.length; k++) {
      if (sqrt(squaredDistance(pointOf(vertices[k]), point)) < nearest[0].distance)
        this.consider(vertices.from(k), 1, point);
    }
    if (nearest[0].distance <= tolerance) return nearest[0];
    for (let start = 0; start < this.simplices.length; start += count) {
      for (let bits = 3; bits < 1 << count; bits++)
        if (popcnt(bits) > 1) this.consider(vertices.from(start), bits, point);
    }
    let best = nearest[0];
    for (let rank = 1; rank < 4 && best.distance > tolerance; rank++)
      if (nearest[rank].distance < best.distance) best = nearest[rank];
    return best.distance <= 4 * tolerance ? best : null;
  }
}
