// The model's data on a network mesh.
import { distanceToPiece, type Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { Simplex } from '../../geometry/simplex';
import { distance, lerp, type Vec3, vectorAt } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Formula } from '../../scenario/expression';
import { FREE } from '../linear/circuit';
import { weightsWithin } from '../mesh/locator';
import { facetCorner, facetOf } from '../mesh/slots';
import type { Model, ModelFracture } from '../model/model';
import { impose } from './conditions';
import type { NetworkProblem } from './mixedHybrid';
import type { NetworkMesh } from './networkMesh';
import { gaussPoints, quadraticRule } from './quadrature';
import { screenCrossings } from './wells';

const EDGE_RULE = gaussPoints(3);

export const ridgeEnds = ({ points, ridges: { ends } }: NetworkMesh, ridge: number): Vec3[] => [
  vectorAt(points, ends.low[ridge]),
  vectorAt(points, ends.high[ridge]),
];

export function meanOnRidge(mesh: NetworkMesh, ridge: number, value: Formula): number {
  const [from, to] = ridgeEnds(mesh, ridge);
  const middle = value(...lerp(from, to, 0.5));
  return EDGE_RULE.reduce((total, { x, weight }) => total + weight * (value(...lerp(from, to, x)) - middle), middle);
}

export function ridgeLength(mesh: NetworkMesh, ridge: number): number {
  const [from, to] = ridgeEnds(mesh, ridge);
  return mesh.dimension === 2 ? 1 : distance(from, to);
}

export function perFacet(model: Model, mesh: NetworkMesh, of: (fracture: ModelFracture) => number): Float64Array {
  return Float64Array.from(mesh.fractures, (indices) =>
    indices.reduce((sum, index) => sum + of(model.fractures[index]), 0),
  );
}

/** Finds the facets that pass through a point. */
export function facetFinder(model: Model, mesh: NetworkMesh): (point: Vec3) => number[] {
  const shape = new Simplex(mesh.dimension);
  let facetsOf: number[][] | undefined;
  const fileFacets = (): number[][] => {
    const lists = model.fractures.map((): number[] => []);
    for (const [facet, indices] of mesh.fractures.entries()) for (const index of indices) lists[index].push(facet);
    return lists;
  };
  return (point) => {
    const reach = 3 * model.tolerance;
    const near = [...model.fractures.keys()].filter((index) =>
      model.fractures[index].pieces.some(
        (piece) => Math.abs(heightAbove(piece, point)) <= reach && distanceToPiece(piece, point) <= reach,
      ),
    );
    return [...new Set(near.flatMap((index) => (facetsOf ??= fileFacets())[index]))].filter((facet) => {
      shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
      return distance(shape.pointAt(weightsWithin(shape, point)), point) <= 2 * reach;
    });
  };
}

export interface PosedNetwork extends NetworkProblem {
  /** What distributed sources alone give each facet. */
  sources: Float64Array;
  /** The facets that each well draws from, with the share of its rate. */
  intakes: Map<number, number>[];
}

export function poseProblem(model: Model, mesh: NetworkMesh): PosedNetwork {
  const { ridges, ridgeBoundary } = mesh;
  const transmissivity = perFacet(model, mesh, ({ along, aperture }) => along * aperture);
  const aperture = perFacet(model, mesh, (fracture) => fracture.aperture);
  const shape = new Simplex(mesh.dimension);
  const rule = quadraticRule(mesh.dimension);
  const sources = Float64Array.from(mesh.fractures, (indices, facet) =>
    indices.reduce((total, index) => {
      const { source } = model.fractures[index];
      if (!source) return total;
      shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
      return rule.reduce((sum, { at, weight }) => sum + weight * shape.measure * source(...shape.pointAt(at)), total);
    }, 0),
  );
  const facetsAt = facetFinder(model, mesh);
  const intakes = model.wells.map(({ at, to, path }) => {
    const shares = new Map<number, number>();
    for (const facets of (to ? screenCrossings(model, at, to) : [at]).map(facetsAt)) {
      for (const facet of facets) shares.set(facet, transmissivity[facet] / facets.length);
    }
    if (shares.size === 0) refuse(path, 'meets no fracture, and in the network method the rock carries no water');
    return shares;
  });
  const fixedBy = new Int32Array(ridges.count).fill(FREE);
  const [fixedHead, inflow] = [new Float64Array(ridges.count), new Float64Array(ridges.count)];
  for (const [ridge, boundary] of ridgeBoundary.entries()) {
    if (boundary < 0) continue;
    impose(model.boundaries[boundary], {
      fixHead(head) {
        fixedBy[ridge] = boundary;
        fixedHead[ridge] = meanOnRidge(mesh, ridge, head);
      },
      addInflow(value) {
        const mouths = ridges
          .halvesAt(ridge)
          .filter((half) => opensOnto(model, mesh, half, model.boundaries[boundary].sides));
        const opening = mouths.reduce((sum, half) => sum + aperture[facetOf(half)], 0);
        inflow[ridge] = meanOnRidge(mesh, ridge, value) * opening * ridgeLength(mesh, ridge);
      },
    });
  }
  return { mesh, transmissivity, sources, intakes, supply: sources.slice(), fixedBy, fixedHead, inflow };
}

/** A facet that lies in a side has no mouth on that side. */
function opensOnto(
  { sides, tolerance }: Model,
  { points, corners, dimension, ridges }: NetworkMesh,
  half: number,
  names: Set<string>,
): boolean {
  const isIn = (piece: Piece, corner: number) =>
    Math.abs(heightAbove(piece, vectorAt(points, corners[corner]))) <= 3 * tolerance;
  const others = ridges.cornersOf(half);
  return (
    dimension === 2 ||
    sides.some(
      ({ name, piece }) => names.has(name) && !isIn(piece, half) && others.every((corner) => isIn(piece, corner)),
    )
  );
}
