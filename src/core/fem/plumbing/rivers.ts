// Rivers and leakage within a map, as Robin conditions:
//
//   A river:    inflow per metre = conductance (level - h),   half of it through each bank
//   Leakage:    inflow per area  = leakance (head - h)
//
// The mesh follows a river, so the flux may jump across it. A fracture that crosses it has a mouth there, as wide as its aperture.
import { Simplex } from '../../../geometry/simplex';
import { meanOf } from '../../../geometry/tensor';
import { distance, vectorAt } from '../../../geometry/vector';
import type { Formula } from '../../../scenario/expression';
import { FREE } from '../../linear/circuit';
import { atFacet, cellCorner, cellOf, faceCorner, facetOf } from '../../mesh/slots';
import { impose } from '../conditions';
import type { Discretisation } from '../discretisation';
import { isJumpOnly, NEGLIGIBLE } from '../material';
import type { System } from '../system';
import type { Coupling } from './plumbing';

interface Bed {
  head: Formula;
  leakance: number;
  isDrain: boolean;
}

/** A river's bed lies on a bank, on a facet that the river follows, or on a mouth. */
interface BedElement extends Pick<Coupling, 'on' | 'index' | 'inner' | 'bank'> {
  /** This much of the river's length leaks here. */
  length: number;
  /** A unit of head would drive about this flow from the element across the whole model. */
  conductance: number;
}

const none = () => null;
const bedOf = ({ model }: Discretisation, boundary: number): Bed =>
  impose<Bed | null>(model.boundaries[boundary], {
    dirichlet: none,
    neumann: none,
    totalRate: none,
    robin: (head, leakance, isDrain) => ({ head, leakance, isDrain }),
  })!;

function banksOf({ model, fitted, fractures, nodes, coefficients }: Discretisation, face: number): BedElement[] {
  const endsOf = (side: number) => [0, 1].map((k) => nodes.cells[faceCorner(side, k)]);
  const [from, to] = endsOf(face).map((node) => vectorAt(nodes.points, node));
  const length = distance(from, to);
  const ofRock = (side: number) => (meanOf(coefficients.conductivityIn(cellOf(side)), 2) * length) / model.width;
  const facet = fractures.facetOnFace[face];
  if (facet >= 0 && !isJumpOnly(fractures.materials[facet])) {
    const conductance = ofRock(face) + (coefficients.transmissivity[facet] * length) / model.width ** 2;
    return [{ on: 'facet', index: facet, inner: atFacet(nodes.facets, facet, 2), length, conductance }];
  }
  const banks = [face, fitted.neighbours[face]].filter((bank) => bank >= 0);
  return banks.map((bank) => ({
    on: 'cell',
    index: cellOf(bank),
    bank,
    inner: endsOf(bank),
    length: length / banks.length,
    conductance: ofRock(bank),
  }));
}

/** Gives a mouth for each junction on these faces, as wide as the widest fracture that leaves the river there. */
function mouthsOn({ model, fitted, fractures, nodes, coefficients }: Discretisation, faces: number[]): BedElement[] {
  const { ridges, junctions, materials, facetOnFace } = fractures;
  const followed = new Set(faces.map((face) => facetOnFace[face]));
  const mouths = new Map<number, BedElement>();
  for (const vertex of faces.flatMap((face) => [0, 1].map((k) => fitted.mesh.cells[faceCorner(face, k)]))) {
    const ridge = ridges.ends.find(vertex, vertex);
    for (const half of ridge < 0 ? [] : ridges.halvesAt(ridge)) {
      const [facet, junction] = [facetOf(half), junctions.ofHalf[half]];
      const { aperture: length } = materials[facet];
      if (junction < 0 || followed.has(facet) || length <= (mouths.get(junction)?.length ?? 0)) continue;
      const inner = ridges.cornersOf(half).map((corner) => nodes.facets[corner]);
      const conductance = coefficients.transmissivity[facet] / model.width;
      mouths.set(junction, { on: 'half', index: half, inner, length, conductance });
    }
  }
  return [...mouths.values()];
}

/** Keeps track of which boundary holds each node's head, as two that have no bed cannot both do so. */
class HeldNodes {
  private readonly holders = new Map<number, { boundary: number; head: number }>();

  constructor(private readonly system: System) {
    const { plumbing } = system;
    for (const { isPenalty, inner, outer, boundary } of plumbing.couplings)
      for (const [k, node] of isPenalty ? inner.entries() : [])
        if (outer[k] !== node) this.holders.set(node, { boundary, head: plumbing.node(outer[k]).head });
  }

  /** Tells whether a river may hold a node. If another boundary does, the two are noted as touching. */
  claim(node: number, boundary: number, { head, isDrain }: Bed): boolean {
    const { circuit, space, dirichletContacts } = this.system;
    const point = vectorAt(space.discretisation.nodes.points, node);
    const level = head(...point);
    if (circuit.fixedBy[node] !== FREE)
      this.holders.set(node, { boundary: circuit.fixedBy[node], head: circuit.fixedHead[node] });
    const holder = this.holders.get(node) ?? { boundary, head: level };
    this.holders.set(node, holder);
    if (holder.boundary === boundary) return true;
    if (!isDrain || level < holder.head) {
      const boundaries = [holder.boundary, boundary].sort((a, b) => a - b);
      dirichletContacts.push({ boundaries, jump: Math.abs(level - holder.head), point });
    }
    return false;
  }
}

/** Returns a function that gives the fixed node behind one of the mesh's, and makes it when it is first asked for. */
function fixedNodes({ space, plumbing }: System, boundary: number, head: Formula): (node: number) => number {
  const made = new Map<number, number>();
  return (node) => {
    if (!made.has(node)) {
      const point = vectorAt(space.discretisation.nodes.points, node);
      made.set(node, plumbing.addNode(point, { fixedBy: boundary, head: head(...point) }));
    }
    return made.get(node)!;
  };
}

function coupleRiver(system: System, boundary: number, held: HeldNodes): void {
  const { discretisation } = system.space;
  const { model, fitted } = discretisation;
  const bed = bedOf(discretisation, boundary);
  const behindNode = fixedNodes(system, boundary, bed.head);
  const faces = fitted.riverFaces.filter(({ river }) => river === boundary).map(({ face }) => face);
  const elements = [...faces.flatMap((face) => banksOf(discretisation, face)), ...mouthsOn(discretisation, faces)];
  for (const { length, conductance: across, ...place } of elements) {
    const penalty = across / NEGLIGIBLE;
    const isPenalty = bed.leakance * length >= penalty;
    const outer = place.inner.map((node) => (isPenalty && !held.claim(node, boundary, bed) ? node : behindNode(node)));
    if (outer.every((node, k) => node === place.inner[k])) continue;
    const behind = (2 * across * model.width) / (place.on === 'half' ? model.width / 20 : length);
    const conductance = isPenalty ? penalty : bed.leakance * length;
    const asDrain = bed.isDrain && { isDrain: true, behind };
    system.plumbing.addCoupling({ ...place, boundary, conductance, isPenalty, ...asDrain }, outer);
  }
}

function coupleLeakage(system: System, boundary: number, rocks: number[]): void {
  const { discretisation } = system.space;
  const { fitted, nodes } = discretisation;
  const { head, leakance } = bedOf(discretisation, boundary);
  const behindNode = fixedNodes(system, boundary, head);
  const shape = new Simplex(3);
  for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
    if (!rocks.includes(fitted.cellRock[cell])) continue;
    const inner = [0, 1, 2].map((k) => nodes.cells[cellCorner(cell, k)]);
    const conductance = leakance * shape.moveTo(nodes.points, nodes.cells, cellCorner(cell));
    // One node serves for a head that is the same everywhere.
    const outer = head.over ? inner.map(behindNode) : behindNode(0);
    system.plumbing.addCoupling({ on: 'cell', index: cell, inner, boundary, conductance }, outer);
  }
}

/** The conditions on the sides must be in the system already. */
export function coupleInterior(system: System): void {
  let held: HeldNodes | undefined;
  for (const [boundary, { course, rocks }] of system.space.discretisation.model.boundaries.entries()) {
    if (course) coupleRiver(system, boundary, (held ??= new HeldNodes(system)));
    if (rocks) coupleLeakage(system, boundary, rocks);
  }
}
