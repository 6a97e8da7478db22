// Starts particles in the water that leaves a well. In the reversed flow, that is the water that the well took in.
import { sumBy, totalFlow } from '../../lists';
import type { Inlet } from '../../particles/inlets';
import { intoFacets } from '../../particles/wellRings';
import { type Source, startsByFlow, type Way, wayBy } from '../inflows';
import type { TransportMedium } from '../TransportMedium';
import { pointWellInlets } from '../Openings';
import type { Wells } from './Wells';

/** Returns the node of the plumbing that stands for a well, if it has one. */
export const nodeOf = ({ transportMesh }: TransportMedium, path: string): number | undefined =>
  [...transportMesh.nodes].find(([, owner]) => owner === path)?.[0];

/**
 * Returns the ways by which water goes on into a fracture after passing through a borehole. In 2D, all the water of a
 * fracture that a borehole lies on passes through the hole.
 */
export function throughJunctions({ flow }: TransportMedium, node: number): Inlet[] {
  const { plumbing, ridgeTarget } = flow.transport;
  return plumbing.taps.flatMap(({ on, node: own, index, flow: taken }) => {
    if (on !== 'half' || own !== node) return [];
    const inlets = intoFacets(flow, [ridgeTarget[index]]);
    const passing = Math.max(0, 1 + Math.min(0, taken) / totalFlow(inlets));
    return inlets.map((inlet) => ({ ...inlet, flow: passing * inlet.flow }));
  });
}

/** Returns all the water that leaves a node by its taps, by its links, and out of the model. */
export function waterThrough({ flow }: TransportMedium, node: number): number {
  const { nodes, taps, links } = flow.transport.plumbing;
  const flows = [
    -nodes[node].supply,
    ...taps.map((tap) => (tap.node === node ? -tap.flow : 0)),
    ...links.map(({ from, to, flow: along }) => (from === node ? along : to === node ? -along : 0)),
  ];
  return sumBy(flows, (water) => Math.max(0, water));
}

/**
 * Returns a function that starts particles in the water that leaves a well. It returns undefined for a point well that
 * pumps, as no water leaves that.
 */
export function startsFrom(wells: Wells, path: string): Source['startAt'] | undefined {
  const { medium } = wells;
  const node = nodeOf(medium, path);
  const inlets = node === undefined ? pointWellInlets(medium, path) : throughJunctions(medium, node);
  const ways: Way[] = inlets.map((inlet) => wayBy(medium.flow, inlet));
  if (node !== undefined) ways.unshift({ flow: waterThrough(medium, node), start: () => node });
  // The ambient flow passes through a hole that has no near field, and that water leaves by the hole's own tap.
  for (const { tap, near } of wells.holes.values())
    if (tap.node === node && !near) ways.push({ flow: -tap.flow, start: () => tap });
  return ways.length > 0 ? startsByFlow(ways) : undefined;
}
