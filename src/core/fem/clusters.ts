// The connected parts of a network, and the water that can be put into them.
import { distanceToPiece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { Simplex } from '../../geometry/simplex';
import { distance, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { DisjointSets } from '../arrays';
import { FREE } from '../linear/circuit';
import { weightsWithin } from '../mesh/locator';
import { atFacet, facetCorner, facetOf } from '../mesh/slots';
import type { ModelFracture } from '../model/model';
import { assemble, type System } from './assemble';
import { fixesHead } from './conditions';
import type { Discretisation } from './discretisation';
import { LinearSpace } from './linearSpace';
import { scaledTo, screenCrossings } from './wells';

const UNANCHORED = 'is in a cluster with no path to a fixed head, so its water has nowhere to go';

export interface Clusters {
  /** Numbered in the order of their first facets. */
  ofFacet: Int32Array;
  /** Whether a fixed head reaches each. If none does, its head is undetermined and it is left out. */
  isAnchored: boolean[];
  /** The boundaries that each opens onto. */
  boundaries: Set<number>[];
}

export function findClusters({ model, fractures }: Discretisation): Clusters {
  const { ofHalf, count, arms } = fractures.junctions;
  const sets = new DisjointSets(count);
  for (let half = 0; half < ofHalf.length; half++)
    if (ofHalf[half] >= 0) sets.join(ofHalf[half], ofHalf[facetCorner(facetOf(half))]);
  for (const { junction, hub } of arms) sets.join(junction, hub);
  const numbers = new Map<number, number>();
  const ofFacet = Int32Array.from({ length: fractures.count }, (_, facet) => {
    const root = sets.find(ofHalf[facetCorner(facet)]);
    return numbers.get(root) ?? numbers.set(root, numbers.size).size - 1;
  });
  const boundaries = Array.from(numbers, () => new Set<number>());
  for (const [half, boundary] of fractures.mouths) boundaries[ofFacet[facetOf(half)]].add(boundary);
  return {
    ofFacet,
    boundaries,
    isAnchored: boundaries.map((own) => [...own].some((index) => fixesHead(model.boundaries[index]))),
  };
}

/** Finds the facets that pass through a point. */
export function facetFinder({ model, fractures }: Discretisation): (point: Vec3) => number[] {
  const shape = new Simplex(model.dimension);
  const reach = 3 * model.tolerance;
  const facetsOf = new Map(model.fractures.map((fracture): [ModelFracture, number[]] => [fracture, []]));
  if (model.wells.length + model.probes.length > 0)
    for (const [facet, material] of fractures.materials.entries())
      for (const fracture of material.fractures) facetsOf.get(fracture)!.push(facet);
  return (point) => {
    const near = model.fractures.filter(({ pieces }) =>
      pieces.some((piece) => Math.abs(heightAbove(piece, point)) <= reach && distanceToPiece(piece, point) <= reach),
    );
    return [...new Set(near.flatMap((fracture) => facetsOf.get(fracture)!))].filter((facet) => {
      shape.moveTo(fractures.points, fractures.corners, facetCorner(facet));
      return distance(shape.pointAt(weightsWithin(shape, point)), point) <= 2 * reach;
    });
  };
}

/** Assembles linear elements on the anchored clusters. A well's rate is shared by transmissivity, among whole facets. */
export function assembleNetwork(whole: Discretisation, { ofFacet, isAnchored }: Clusters): System {
  const { model, fractures, nodes } = whole;
  const mouths = new Map([...fractures.mouths].filter(([half]) => isAnchored[ofFacet[facetOf(half)]]));
  const discretisation = { ...whole, fractures: { ...fractures, mouths } };
  const facetsAt = facetFinder(discretisation);
  const intakes = model.wells.flatMap(({ at, to, path, rate }) => {
    const met = (to ? screenCrossings(model, at, to) : [at]).map(facetsAt).flatMap((facets) =>
      facets.map((facet) => ({
        nodes: atFacet(nodes.facets, facet, model.dimension),
        weights: Array<number>(model.dimension).fill(1 / model.dimension),
        cell: -1,
        facet,
        rate: fractures.materials[facet].transmissivity / facets.length,
      })),
    );
    if (met.length === 0) refuse(path, 'meets no fracture, and in the network method the rock carries no water');
    const open = met.filter(({ facet }) => isAnchored[ofFacet[facet]]);
    return open.length > 0 ? scaledTo(rate, open) : refuse(path, UNANCHORED);
  });
  const system = assemble(new LinearSpace(discretisation), intakes);
  const stranded = system.facetSupply.findIndex((water, facet) => water !== 0 && !isAnchored[ofFacet[facet]]);
  if (stranded >= 0)
    refuse(`${fractures.materials[stranded].fractures.find(({ source }) => source)!.path}.source`, UNANCHORED);
  return system;
}

/** Each cluster at one of its fixed heads. From there, still water needs no solve, and so is exactly still. */
export function clusterLevels({ space, circuit }: System, { ofFacet, isAnchored }: Clusters): Float64Array {
  const { facets } = space.discretisation.nodes;
  const anyHead = circuit.fixedHead[circuit.fixedBy.findIndex((by) => by !== FREE)] ?? 0;
  const levels = isAnchored.map(() => anyHead);
  const head = new Float64Array(circuit.size);
  for (const [corner, node] of facets.entries())
    if (node >= 0 && circuit.fixedBy[node] !== FREE) levels[ofFacet[facetOf(corner)]] = circuit.fixedHead[node];
  for (const [corner, node] of facets.entries()) if (node >= 0) head[node] = levels[ofFacet[facetOf(corner)]];
  return head;
}
