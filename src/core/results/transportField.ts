// The field that particles follow: the equilibrated flux as lowest-order Raviart-Thomas flows, with the pore volumes,
// and the routes through junctions, boreholes and pipes. See mesh/slots.ts for how faces and half-ridges are numbered.
import type { Vec3 } from '../../geometry/vector';
import { product } from '../arrays';
import { suppliesOf, type System } from '../fem/system';
import type { FlowGraph } from '../flux/flowGraph';
import { firstSlots } from '../flux/flux';
import { isInterior } from '../model/model';
import { Routes } from './routes';

export const OUTSIDE = -1;

/** A route's target is a half-ridge, OUTSIDE, or a junction under this negative code. The code is its own inverse. */
export const junctionCode = (junction: number): number => -2 - junction;

/**
 * The flows balance in every cell, facet and junction. They are in m^3/s, for one metre of thickness in 2D, and are
 * positive outward.
 */
export interface TransportField {
  /** Each cell has four slots here, for the flows out through its faces. */
  faceFlow: Float64Array;
  /** A river lies on these faces, so the flow out through one is not the flow into its twin. Both are listed. */
  banks: number[];
  /** Wells, sources and leakage take this from each cell. It is negative where they give. */
  cellSink: Float64Array;
  cellPores: Float64Array;
  /** This is the facet on each face, or -1. */
  facetOnFace: Int32Array;
  /** This is the rock's face on each of a facet's two walls, or OUTSIDE. */
  wallFaces: Int32Array;
  /** Each facet has three slots here, for the flows out through its half-ridges. */
  ridgeFlow: Float64Array;
  /** Each half-ridge leads to this target. */
  ridgeTarget: Int32Array;
  /** This is like cellSink, but includes the flow through a wall that lies on the boundary. */
  facetSink: Float64Array;
  facetPores: Float64Array;
  /** The routes out of junction j are those from routeStart[j] up to routeStart[j + 1]. */
  routeStart: Int32Array;
  routeTarget: Int32Array;
  routeFlow: Float64Array;
  /** Water that enters from outside by a junction flows into these half-ridges, at these rates. */
  mouthHalves: Int32Array;
  mouthFlow: Float64Array;
  plumbing: PlumbingField;
}

/** Particles pass through the boreholes and pipes by this graph. */
export interface PlumbingField {
  /** `supply` is the water that enters from outside. It is negative where water leaves. */
  nodes: { point: Vec3; supply: number }[];
  /**
   * A tap flows into a node, at a point of its line, from a cell, a facet, or a junction (which is given as a
   * half-ridge).
   */
  taps: { on: 'cell' | 'facet' | 'half'; index: number; node: number; station: number; point: Vec3; flow: number }[];
  links: { from: number; to: number; flow: number; volume: number; line: number }[];
}

/** A boundary counts as outside, so the graph has only the nodes of the boreholes and pipes themselves. */
function plumbingField({ space, plumbing }: System, flows: Float64Array): PlumbingField {
  const { model } = space.discretisation;
  const { firstNode, couplings } = plumbing;
  const nodes = plumbing.nodes.map(({ point }) => ({ point, supply: 0 }));
  const taps = plumbing.stations.flatMap(({ couplings: [first, end], node, point }, station) =>
    couplings.slice(first, end).map(({ on, index }, k) => {
      return { on: on as 'cell', index, node: node - firstNode, station, point, flow: flows[first + k] };
    }),
  );
  const links = [...plumbing.runs].flatMap(([line, run]) =>
    run.flatMap(({ link, ends: [from, to] }) => {
      if (link < 0) return [];
      const length = plumbing.links[link].pipe?.length ?? 0;
      const volume = (Math.PI * model.lines[line].radius ** 2 * length) / model.thickness;
      return { from: from - firstNode, to: to - firstNode, flow: flows[couplings.length + link], volume, line };
    }),
  );
  const passing = nodes.map(() => 0);
  const leave = (node: number, flow: number): void => {
    nodes[node].supply += flow;
    passing[node] += Math.abs(flow);
  };
  for (const { node, flow } of taps) leave(node, -flow);
  for (const { from, to, flow } of links) {
    leave(from, flow);
    leave(to, -flow);
  }
  // What is left at a node that merely passes water on is rounding.
  for (const [k, node] of nodes.entries()) if (Math.abs(node.supply) < 1e-7 * passing[k]) node.supply = 0;
  return { nodes, taps, links };
}

/** Gives what rivers and leakage add to the field. A river along a barrier takes its water from within the cells beside it. */
function interiorFlows(system: System, flows: Float64Array) {
  const { discretisation } = system.space;
  const { model, fitted, fractures } = discretisation;
  const first = firstSlots(discretisation);
  const faceFlow = flows.subarray(0, first.half);
  const supplies = suppliesOf(system);
  const banks = new Set<number>();
  const mouths: number[] = [];
  for (const [k, { on, index, bank = -1, boundary }] of system.plumbing.couplings.entries()) {
    if (boundary < 0 || !isInterior(model.boundaries[boundary])) continue;
    const water = flows[first.end + k];
    if (on === 'half') mouths.push(index);
    else if (on === 'facet') supplies.facets[index] -= water;
    else if (bank < 0 || fractures.facetOnFace[bank] >= 0) {
      supplies.cells[index] -= water;
      if (bank >= 0) faceFlow[bank] -= water;
    } else if (fitted.neighbours[bank] >= 0) banks.add(bank);
  }
  return { faceFlow, supplies, banks: [...banks], mouths };
}

/** Builds the field from an equilibrated flux. `flows` is that Flux's array, by slot. */
export function transportField(system: System, flows: Float64Array, graph: FlowGraph): TransportField {
  const { measures, firstFacet } = graph;
  const { coefficients, fitted, fractures } = system.space.discretisation;
  const { junctions, ridges, mouths, materials } = fractures;
  const first = firstSlots(system.space.discretisation);
  const { faceFlow, supplies, banks, mouths: onRivers } = interiorFlows(system, flows);
  const open = new Map([...mouths.keys(), ...onRivers].map((half) => [junctions.ofHalf[half], ridges.ofHalf[half]]));
  open.delete(-1);
  const plumbing = plumbingField(system, flows.subarray(first.end));
  const tapped = new Set(plumbing.taps.flatMap(({ on, index }) => (on === 'half' ? junctions.ofHalf[index] : [])));
  // A tip's flow is zero only to the solver's tolerance, so it is set to 0, or a particle could leave by it.
  const isTip = (half: number) =>
    ridges.degree(ridges.ofHalf[half]) === 1 &&
    !open.has(junctions.ofHalf[half]) &&
    !tapped.has(junctions.ofHalf[half]);
  const ridgeFlow = flows
    .subarray(first.half, first.outerWall)
    .map((flow, half) => (junctions.ofHalf[half] < 0 || isTip(half) ? 0 : flow));
  const routes = new Routes();
  const leaving = new Float64Array(junctions.count);
  const route = (junction: number, target: number, flow: number): void => {
    leaving[junction] += flow;
    routes.add(junction, target, flow);
  };
  for (let half = 0; half < ridgeFlow.length; half++)
    if (ridgeFlow[half] !== 0) route(junctions.ofHalf[half], half, -ridgeFlow[half]);
  for (const [arm, { junction, hub }] of junctions.arms.entries()) {
    route(junction, junctionCode(hub), flows[first.arm + arm]);
    route(hub, junctionCode(junction), -flows[first.arm + arm]);
  }
  for (const { on, index, flow } of plumbing.taps) if (on === 'half') leaving[junctions.ofHalf[index]] += flow;
  // What enters a junction from outside is shared among the half-ridges that take water from it.
  const entries = [...open].flatMap(([junction, ridge]) => {
    const inflow = leaving[junction];
    route(junction, OUTSIDE, -inflow);
    const fed = ridges
      .halvesAt(ridge)
      .filter((half) => inflow > 0 && junctions.ofHalf[half] === junction && ridgeFlow[half] < 0);
    const total = fed.reduce((sum, half) => sum + ridgeFlow[half], 0);
    return fed.map((half) => ({ half, flow: (inflow * ridgeFlow[half]) / total }));
  });
  const wallFaces = new Int32Array(2 * materials.length).fill(OUTSIDE);
  for (let facet = 0; facet < fitted.facets.length; facet++) {
    wallFaces[2 * facet] = fitted.facets[facet];
    wallFaces[2 * facet + 1] = fitted.neighbours[fitted.facets[facet]];
  }
  return {
    faceFlow,
    banks,
    cellSink: supplies.cells.map((water) => -water),
    cellPores: product(coefficients.porosity, measures.array),
    facetOnFace: fractures.facetOnFace,
    wallFaces,
    ridgeFlow,
    ridgeTarget: junctions.ofHalf.map(junctionCode),
    facetSink: supplies.facets.map((water, index) => flows[first.outerWall + index] - water),
    facetPores: product(coefficients.poreVolume, measures.array.subarray(firstFacet)),
    ...routes.byJunction(junctions.count),
    mouthHalves: Int32Array.from(entries, ({ half }) => half),
    mouthFlow: Float64Array.from(entries, ({ flow }) => flow),
    plumbing,
  };
}
