// An opening is a boundary, a river or a well. This finds where each one's water enters a flow field, and how much leaves by it.
import type { Scenario, Signal } from '../../scenario/schema';
import { cellCorner, cellOf, facetCorner } from '../mesh/slots';
import type { WayOut } from '../particles/advection';
import { findInlets, type Inlet, inletAt, takenFromBank } from '../particles/inlets';
import { OUTSIDE } from '../results/transportField';
import type { TransportMedium } from './TransportMedium';

export interface Opening {
  /** Rivers are reported among the boundaries. */
  list: 'boundaries' | 'wells';
  id: string;
  path: string;
  concentration: Signal;
  /** This is in m^3/s, for the model's whole thickness. */
  outflow: number;
  /** An idle well is neither pumped nor held at a head. */
  isIdle: boolean;
}

/** Lists the boundaries, the rivers and then the wells, with no outflow as yet. */
export const openingsOf = (scenario: Scenario): Opening[] =>
  (['boundaries', 'rivers', 'wells'] as const).flatMap((name) =>
    scenario[name].map((item, index) => {
      const { id, concentration = 0, head } = item;
      const list = name === 'wells' ? name : 'boundaries';
      const isIdle = list === 'wells' && !('rate' in item && item.rate) && head === undefined;
      return { list, id, path: `${name}[${index}]`, concentration, outflow: 0, isIdle };
    }),
  );

/** Returns the elements that a point well injects into. */
export const pointWellInlets = ({ flow, transportMesh }: TransportMedium, path: string): Inlet[] =>
  transportMesh.pointSources
    .filter(({ well, rate }) => well === path && rate > 0)
    .map(({ inFracture, element, rate }) => inletAt(flow, inFracture, element, -1, rate));

export class Openings {
  readonly all: Opening[];
  private readonly owners: Record<WayOut, Map<number, number>>;
  private inlets?: Inlet[];

  constructor(
    scenario: Scenario,
    private readonly medium: TransportMedium,
  ) {
    const { transportMesh, flow, model } = medium;
    const { transport } = flow;
    this.all = openingsOf(scenario);
    const numberOf = new Map(this.all.map(({ path }, index) => [path, index]));
    const numbered = (paths: Map<number, string>) => new Map([...paths].map(([at, path]) => [at, numberOf.get(path)!]));
    const { faces, facets, junctions, nodes } = transportMesh;
    const [face, facet, junction, node] = [faces, facets, junctions, nodes].map(numbered);
    const owners = (this.owners = { face, facet, junction, node, cell: new Map<number, number>() });
    // A fracture that lies on the outline takes the place of the rock's face there, and a cell that of a bank along a barrier.
    const isBank = (at: number) => flow.rock.neighbours[at] >= 0;
    for (const [at, owner] of owners.face)
      if (transport.facetOnFace[at] >= 0) {
        if (isBank(at)) owners.cell.set(cellOf(at), owner);
        else owners.facet.set(transport.facetOnFace[at], owner);
        owners.face.delete(at);
      }
    for (const { well, inFracture, element, rate } of transportMesh.pointSources)
      if (rate < 0) owners[inFracture ? 'facet' : 'cell'].set(element, numberOf.get(well)!);

    const outflowAt: Record<WayOut, (index: number) => number> = {
      face: (at) => (isBank(at) ? takenFromBank(flow, at) : transport.faceFlow[at]),
      cell: (cell) => transport.cellSink[cell],
      facet: (facet) => transport.facetSink[facet],
      node: (node) => -transport.plumbing.nodes[node].supply,
      junction(junction) {
        const [first, end] = [transport.routeStart[junction], transport.routeStart[junction + 1]];
        const route = transport.routeTarget.subarray(first, end).indexOf(OUTSIDE);
        return junction < 0 || route < 0 ? 0 : transport.routeFlow[first + route];
      },
    };
    for (const way of Object.keys(owners) as WayOut[])
      for (const [index, owner] of owners[way])
        this.all[owner].outflow += model.thickness * Math.max(0, outflowAt[way](index));
    // What an idle borehole seems to take is the solver's rounding.
    for (const opening of this.all) if (opening.isIdle) opening.outflow = 0;
  }

  /** Returns the index in `all` of the opening that a particle left by, or -1 for a distributed sink. */
  outletAt(way: WayOut, index: number): number {
    return this.owners[way].get(index) ?? -1;
  }

  private ownerOf({ inFracture, element, slot, node }: Inlet): number {
    if (node !== undefined) return this.outletAt('node', node);
    if (!inFracture)
      return slot < 0 ? this.outletAt('cell', element) : this.outletAt('face', cellCorner(element, slot));
    if (slot < 0) return this.outletAt('facet', element);
    return this.outletAt('junction', this.medium.transportMesh.fractures.junctions.ofHalf[facetCorner(element, slot)]);
  }

  /** Neighbouring inlets come next to each other. In 2D their flows are for one metre of thickness. */
  inletsOf(opening: Opening): Inlet[] {
    const { flow, transportMesh } = this.medium;
    const isPointWell = transportMesh.pointSources.some(({ well }) => well === opening.path);
    if (isPointWell) return pointWellInlets(this.medium, opening.path);
    this.inlets ??= findInlets(flow);
    return this.inlets.filter((inlet) => this.all[this.ownerOf(inlet)] === opening);
  }
}
