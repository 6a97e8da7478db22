import { boxAround, boxContains } from '../geometry/piece';
import { projectOnSimplex } from '../geometry/projection';
import { addScaled, distance, type Vec3 } from '../geometry/vector';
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
  holds(vertex: number): boolean;
  /** Asked once the vertex has been moved on trial. */
  allowsMove(vertex: number): boolean;
}

function simplicesNear(cut: LabelledMesh, point: Vec3, surface?: Surface): number[][] {
  const { cells, firstCorner, nextCorner, dimension, points } = cut.mesh;
  const slack = 4 * cut.tolerance;
  const box = boxAround([point]);
  const surrounds = (base: number): boolean => {
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let corner = base; corner <= base + dimension; corner++) {
        low = Math.min(low, points[3 * cells[corner] + axis]);
        high = Math.max(high, points[3 * cells[corner] + axis]);
      }
      if (point[axis] < low - slack || point[axis] > high + slack) return false;
    }
    return true;
  };
  const found: number[][] = [];
  for (const vertex of cut.verticesNear(box)) {
    if (surface && !surface.holds(vertex)) continue;
    for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) {
      const base = corner & ~3;
      // Each simplex is taken from its lowest vertex only.
      let members = 0;
      for (let k = base; k <= base + dimension && members >= 0; k++) {
        if (!surface || surface.holds(cells[k])) members = cells[k] < vertex ? -1 : members + 1;
      }
      if (members !== (surface ? dimension : dimension + 1) || !surrounds(base)) continue;
      const simplex = [...cells.subarray(base, base + dimension + 1)].filter((v) => !surface || surface.holds(v));
      if (boxContains(boxAround(simplex.map((v) => cut.position(v))), point, slack)) found.push(simplex);
    }
  }
  return found;
}

/** The vertex, edge, face or cell of least dimension that passes within the tolerance of the point. */
function findSpot(cut: LabelledMesh, point: Vec3, simplices: number[][]): Spot | null {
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
    if (rank > 0) for (const k of vertices.keys()) visit(vertices.toSpliced(k, 1));
  };
  for (const simplex of simplices) visit(simplex);
  const spots = nearest.filter(Boolean);
  return (
    spots.find((spot) => spot.distance <= cut.tolerance) ?? spots.toSorted((a, b) => a.distance - b.distance)[0] ?? null
  );
}

function place(cut: LabelledMesh, { vertices, weights }: Spot, surface?: Surface): number {
  if (vertices.length === 1) return vertices[0];
  const target = vertices.reduce<Vec3>((sum, vertex, k) => addScaled(sum, cut.position(vertex), weights[k]), [0, 0, 0]);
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
  const spot = findSpot(cut, point, simplicesNear(cut, point, surface));
  return spot ? place(cut, spot, surface) : -1;
}
