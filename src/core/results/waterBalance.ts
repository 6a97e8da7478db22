// The water balance of a steady solve: what each boundary, well and source brings, and how nearly those sum to zero.
import { sourceTotals } from '../bounds/boundaryFlows';
import { valueAt } from '../fem/sampler';
import type { System } from '../fem/system';
import { atFacet } from '../mesh/slots';
import { isBorehole } from '../model/model';
import { interiorResults } from './reaches';
import type { Result } from './solution';
import { rainfalls } from './unconfined';

export type WaterBalance = Pick<
  Result,
  'boundaries' | 'rivers' | 'leakage' | 'boreholes' | 'wells' | 'sources' | 'flow' | 'imbalance'
>;

/** Gives each boundary's mean head, weighted as an inflow would be spread on it, or null for one that applies nowhere. */
export function meanHeads({ space, boundaryAreas, plumbing }: System, head: Float64Array): (number | null)[] {
  const { model, fitted, fractures, nodes } = space.discretisation;
  const sums = model.boundaries.map(() => ({ area: 0, integral: 0 }));
  const include = (boundary: number, area: number, corners: number[]): void => {
    sums[boundary].area += area;
    sums[boundary].integral +=
      area * valueAt({ nodes: space.nodesOn(corners), weights: space.meanValues(corners.length) }, head);
  };
  for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
    const corners = atFacet(nodes.openFaces, index, model.dimension);
    include(boundary, boundaryAreas.faces[index] * boundaryAreas.rockShare[boundary], corners);
  }
  for (const [half, area] of boundaryAreas.mouths) {
    const corners = fractures.ridges.cornersOf(half).map((corner) => nodes.facets[corner]);
    include(fractures.mouths.get(half)!, area, corners);
  }
  for (const { fixedBy, head: own } of plumbing.nodes)
    if (sums[fixedBy]?.area === 0) sums[fixedBy] = { area: 1, integral: own };
  for (const [boundary, node] of plumbing.nodeOf) sums[boundary] = { area: 1, integral: head[node] };
  // The mean is rounded, so that a constant head comes back as itself.
  return sums.map(({ area, integral }) => (area > 0 ? Number((integral / area).toPrecision(13)) : null));
}

/** Builds the balance from each boundary's net inflow, the water that goes both ways through it, and its mean head. */
export function waterBalanceOf(
  system: System,
  inflows: number[],
  counterflow: number[],
  heads: (number | null)[],
): WaterBalance {
  const { model } = system.space.discretisation;
  const { given, taken } = sourceTotals(system);
  const rates = model.wells.map(({ rate }) => rate);
  const pointWells = rates.reduce((total, rate) => total + rate, 0);
  const sources = given - taken;
  const rain = rainfalls(system);
  const entries = model.boundaries.map((boundary, index) => ({
    ...boundary,
    water: inflows[index],
    head: heads[index],
    entering: Math.max(0, inflows[index]) + counterflow[index],
    leaving: Math.max(0, -inflows[index]) + counterflow[index],
    rain: rain[index],
  }));
  const sides = entries.filter(({ kind }) => kind === 'side');
  const holes = entries.filter(isBorehole);
  const flow = [...inflows, ...counterflow, ...rates].reduce((total, water) => total + Math.max(water, 0), given);
  return {
    boundaries: Object.fromEntries(
      sides.map(({ id, water, head, entering, leaving, rain: fallen }) => [
        id,
        {
          inflow: water,
          entering,
          leaving,
          ...(fallen !== null && { runoff: Math.max(0, fallen - entering) }),
          meanHead: head,
        },
      ]),
    ),
    ...interiorResults(entries, ({ water, entering, leaving }) => ({ inflow: water, entering, leaving })),
    boreholes: Object.fromEntries(holes.map(({ id, water, head }) => [id, { head, rate: water }])),
    wells: holes.reduce((total, { water }) => total + water, pointWells),
    sources,
    flow,
    imbalance: flow > 0 ? inflows.reduce((total, water) => total + water, pointWells + sources) / flow : 0,
  };
}
