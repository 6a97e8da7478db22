// What a tracer needs to know of a mesh beyond its flows: what each element is made of, and which boundary or well owns
// each opening.
import type { Coefficients } from '../fem/coefficients';
import type { FractureMesh } from '../fem/fractureMesh';
import type { Station } from '../fem/plumbing/plumbing';
import type { System } from '../fem/system';
import { FREE } from '../linear/circuit';

/**
 * Boundaries and wells are named by their paths in the scenario. No array is in the kernels' memory, so the whole
 * outlives its pass.
 */
export interface TransportMesh {
  cellRock: Uint16Array;
  coefficients: Coefficients;
  fractures: Pick<FractureMesh, 'materials' | 'ridges' | 'junctions'>;
  /** These give the owner of each face, facet, junction and node of the plumbing that opens to the outside. */
  faces: Map<number, string>;
  facets: Map<number, string>;
  junctions: Map<number, string>;
  nodes: Map<number, string>;
  stations: Pick<Station, 'line' | 'length'>[];
  /** These are the point wells' shares of each element, with the rate positive into the model. */
  pointSources: { well: string; inFracture: boolean; element: number; rate: number }[];
}

function nodeOwners({ space, plumbing }: System): Map<number, string> {
  const { boundaries } = space.discretisation.model;
  const rated = new Map([...plumbing.nodeOf].map(([boundary, node]) => [node, boundary]));
  const owners = new Map<number, string>();
  // A pipe opens onto a boundary by a link that is no length of pipe.
  for (const { from, to, pipe } of plumbing.links) {
    const { fixedBy } = plumbing.node(to);
    const boundary = pipe ? undefined : boundaries[fixedBy === FREE ? (rated.get(to) ?? -1) : fixedBy];
    if (boundary) owners.set(from - plumbing.firstNode, boundary.path);
  }
  for (const [node, boundary] of rated) owners.set(node - plumbing.firstNode, boundaries[boundary].path);
  return owners;
}

export function transportMeshOf(system: System): TransportMesh {
  const { model, fitted, fractures, coefficients } = system.space.discretisation;
  const { materials, ridges, junctions } = fractures;
  const pathOf = (boundary: number) => model.boundaries[boundary].path;
  const mouths = [...fractures.mouths].sort(([, a], [, b]) => a - b);
  const owners = {
    faces: new Map(fitted.openFaces.map((face, index) => [face, pathOf(fitted.openFaceBoundary[index])])),
    facets: new Map<number, string>(),
    junctions: new Map(mouths.map(([half, boundary]) => [junctions.ofHalf[half], pathOf(boundary)])),
  };
  for (const { on, index, bank, boundary } of system.plumbing.couplings) {
    if (model.boundaries[boundary]?.kind !== 'river') continue;
    if (on === 'half') owners.junctions.set(junctions.ofHalf[index], pathOf(boundary));
    else if (on === 'facet') owners.facets.set(index, pathOf(boundary));
    else owners.faces.set(bank!, pathOf(boundary));
  }
  return {
    cellRock: fitted.cellRock,
    coefficients,
    fractures: { materials, ridges, junctions },
    ...owners,
    nodes: nodeOwners(system),
    stations: system.plumbing.stations,
    pointSources: system.pointSources.flatMap(({ well, cell, facet, rate }) =>
      well ? { well, inFracture: facet >= 0, element: facet >= 0 ? facet : cell, rate } : [],
    ),
  };
}
