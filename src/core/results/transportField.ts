import { accumulate } from '../arrays';

export const OUTSIDE = -1;

/** A route's target: a facet's side as itself, OUTSIDE, or a junction as this negative code (its own inverse). */
export const junctionCode = (junction: number): number => -2 - junction;

/** Flows that balance in every cell, facet and junction, in m^3/s, positive outward. Particles follow these. */
export interface TransportField {
  /** Through each cell's face, four slots a cell. */
  faceFlow: Float64Array;
  /** What wells and sources take from each cell; negative where they give. */
  cellSink: Float64Array;
  cellPores: Float64Array;
  /** The facet on each face, or -1. */
  facetOnFace: Int32Array;
  /** The rock's face on each side of each facet, or OUTSIDE. */
  wallFaces: Int32Array;
  /** Through each facet's side, three slots a facet. */
  ridgeFlow: Float64Array;
  /** Where each side leads. */
  ridgeTarget: Int32Array;
  /** As cellSink, with the flow through an outer wall that lies on the boundary. */
  facetSink: Float64Array;
  facetPores: Float64Array;
  /** The routes out of junction j are those from routeStart[j] up to routeStart[j + 1]. */
  routeStart: Int32Array;
  routeTarget: Int32Array;
  routeFlow: Float64Array;
  /** Where water enters from outside by way of a junction: the facet's side that it flows into, and how much. */
  mouthHalves: Int32Array;
  mouthFlow: Float64Array;
}

export interface Route {
  junction: number;
  target: number;
  flow: number;
}

export interface Entry {
  half: number;
  flow: number;
}

/** Shares the water that enters a junction from outside among the sides that take water from it. */
export function shareAmong(halves: number[], ridgeFlow: Float64Array, inflow: number): Entry[] {
  const fed = halves.filter((half) => inflow > 0 && ridgeFlow[half] < 0);
  const total = fed.reduce((sum, half) => sum + ridgeFlow[half], 0);
  return fed.map((half) => ({ half, flow: (inflow * ridgeFlow[half]) / total }));
}

export type Routing = Pick<TransportField, 'routeStart' | 'routeTarget' | 'routeFlow' | 'mouthHalves' | 'mouthFlow'>;

/** Files the routes that carry water under their junctions. */
export function fileRoutes(routes: Route[], junctionCount: number, entries: Entry[]): Routing {
  const open = routes.filter(({ flow }) => flow > 0).sort((a, b) => a.junction - b.junction);
  const routeStart = new Int32Array(junctionCount + 1);
  for (const { junction } of open) routeStart[junction + 1]++;
  accumulate(routeStart);
  return {
    routeStart,
    routeTarget: Int32Array.from(open, ({ target }) => target),
    routeFlow: Float64Array.from(open, ({ flow }) => flow),
    mouthHalves: Int32Array.from(entries, ({ half }) => half),
    mouthFlow: Float64Array.from(entries, ({ flow }) => flow),
  };
}
