import { projectOnSimplex } from '../../geometry/projection';
import { Simplex } from '../../geometry/simplex';
import { distance, type Vec3, weightedSum } from '../../geometry/vector';
import type { LabelledMesh } from './labelledMesh';

/** A vertex is moved to the point, rather than a new one made, if each of its cells keeps this share of its volume. */
const KEPT_VOLUME = 0.35;

/** A point given as a weighted mean of the vertices of a simplex. */
interface Spot {
  vertices: number[];
  weights: number[];
}

/** Limits the insertion to the faces that lie in one plane. */
export interface Surface {
  holds: (vertex: number) => boolean;
  /** Asked once the vertex has been moved on trial. */
  allowsMove(vertex: number): boolean;
}

const shapes = [0, 1, 2, 3, 4].map((corners) => new Simplex(corners));
const members = new Int32Array(4);

/** The cells, or the surface's faces, that pass near the point, each with the point's weights if it is well inside. */
function simplicesNear(
  cut: LabelledMesh,
  point: Vec3,
  surface?: Surface,
): { vertices: number[]; weights: number[] | null }[] {
  const { cells, firstCorner, nextCorner, dimension, points } = cut.mesh;
  const shape = shapes[surface ? dimension : dimension + 1];
  const slack = 4 * cut.tolerance;
  const found: ReturnType<typeof simplicesNear> = [];
  for (const vertex of cut.verticesNear({ min: point, max: point }, surface?.holds)) {
    for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) {
      // Each simplex is taken from its lowest vertex only.
      let count = 0;
      for (let k = corner & ~3; k <= (corner & ~3) + dimension && count >= 0; k++) {
        if (surface && !surface.holds(cells[k])) continue;
        members[count] = cells[k];
        count = cells[k] < vertex ? -1 : count + 1;
      }
      if (count !== shape.count || !surrounds(points, count, point, slack)) continue;
      shape.moveTo(points, members, 0);
      let depth = Infinity;
      for (let k = 0; k < count; k++) depth = Math.min(depth, shape.weightAt(k, point) * shape.altitude(k));
      if (depth < -slack) continue;
      const vertices = [...members.subarray(0, count)];
      found.push({ vertices, weights: depth > slack ? vertices.map((_, k) => shape.weightAt(k, point)) : null });
      if (depth > slack) return found.slice(-1);
    }
  }
  return found;
}

/** Whether the point is in the bounding box of the first `count` members. */
function surrounds(points: Float64Array, count: number, point: Vec3, slack: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    let isAbove = true;
    let isBelow = true;
    for (let k = 0; k < count; k++) {
      isAbove &&= point[axis] > points[3 * members[k] + axis] + slack;
      isBelow &&= point[axis] < points[3 * members[k] + axis] - slack;
    }
    if (isAbove || isBelow) return false;
  }
  return true;
}

/** The vertex, edge, face or cell of least dimension that passes within the tolerance of the point. */
function findSpot(cut: LabelledMesh, point: Vec3, surface?: Surface): Spot | null {
  const near = simplicesNear(cut, point, surface);
  if (near[0]?.weights) return { vertices: near[0].vertices, weights: near[0].weights };
  const simplices = near.map(({ vertices }) => vertices);
  const gap = (vertex: number) => distance(cut.position(vertex), point);
  const closest = simplices.flat().reduce((best, vertex) => (best < 0 || gap(vertex) < gap(best) ? vertex : best), -1);
  if (closest >= 0 && gap(closest) <= cut.tolerance) return { vertices: [closest], weights: [1] };
  const nearest: (Spot & { distance: number })[] = [];
  const visit = (vertices: number[]): void => {
    const { weights, distance } = projectOnSimplex(
      vertices.map((vertex) => cut.position(vertex)),
      point,
    );
    if (distance > 4 * cut.tolerance) return;
    const rank = vertices.length - 1;
    if (weights.every((weight) => weight > 0) && distance < (nearest[rank]?.distance ?? Infinity)) {
      nearest[rank] = { vertices, weights, distance };
    }
    for (let k = 0; k <= rank && rank > 1; k++) visit(vertices.toSpliced(k, 1));
  };
  for (const simplex of closest < 0 ? [] : [[closest], ...simplices]) visit(simplex);
  const spots = nearest.filter(Boolean);
  return (
    spots.find((spot) => spot.distance <= cut.tolerance) ?? spots.toSorted((a, b) => a.distance - b.distance)[0] ?? null
  );
}

function place(cut: LabelledMesh, { vertices, weights }: Spot, surface?: Surface): number {
  if (vertices.length === 1) return vertices[0];
  const target = weightedSum(
    vertices.map((vertex) => cut.position(vertex)),
    weights,
  );
  const moves = (vertex: number, others: number[]) =>
    others.every((other) => cut.canSlide(vertex, other)) &&
    cut.tryMove(vertex, target, KEPT_VOLUME, surface && (() => surface.allowsMove(vertex)));
  const heaviest = vertices[weights.indexOf(Math.max(...weights))];
  if (moves(heaviest, vertices)) return heaviest;

  // Go by way of the nearest face: splitting the simplex directly would leave a flat cell against that face.
  const lightest = weights.indexOf(Math.min(...weights));
  const apex = vertices[lightest];
  const onFace = weights.toSpliced(lightest, 1).map((weight) => weight / (1 - weights[lightest]));
  const foot = placeBySplitting(cut, { vertices: vertices.toSpliced(lightest, 1), weights: onFace });
  if (vertices.length > 2 && moves(foot, [apex])) return foot;
  const toFoot = distance(cut.position(foot), target);
  return cut.split(foot, apex, toFoot / (toFoot + distance(target, cut.position(apex))));
}

function placeBySplitting(cut: LabelledMesh, { vertices, weights }: Spot): number {
  let vertex = vertices[0];
  let gathered = weights[0];
  for (let k = 1; k < vertices.length; k++) {
    gathered += weights[k];
    vertex = cut.split(vertex, vertices[k], weights[k] / gathered);
  }
  return vertex;
}

/** Gives the mesh a vertex within the tolerance of the point, and returns it; -1 if the point is off the mesh. */
export function insertPoint(cut: LabelledMesh, point: Vec3, surface?: Surface): number {
  const spot = findSpot(cut, point, surface);
  return spot ? place(cut, spot, surface) : -1;
}
