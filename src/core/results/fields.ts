import type { Bracket } from '../bounds/bracket';
import { firstSlots } from '../flux/flux';
import { centroidOf } from '../mesh/simplexMesh';
import { CELL_SLOTS, FACET_SLOTS } from '../mesh/slots';
import type { Assessment } from './assessment';
import type { Solution } from './solution';

/** Each element's flux at its centroid, x, y and z, with this share of the balanced flux and the rest Darcy's. */
function meanFluxes({ graph, own: { flux, darcy } }: Bracket, share: number, ofFacets: boolean): Float32Array {
  const { discretisation, measures, firstFacet } = graph;
  const { model, nodes } = discretisation;
  const [corners, slots, count] = ofFacets
    ? [nodes.walls[0], FACET_SLOTS, model.dimension]
    : [nodes.cells, CELL_SLOTS, model.dimension + 1];
  const [firstSlot, firstElement] = ofFacets ? [firstSlots(discretisation).half, firstFacet] : [0, 0];
  const fluxes = new Float32Array((3 * corners.length) / slots);
  for (let element = 0; 3 * element < fluxes.length; element++) {
    const centre = centroidOf(nodes.points, corners, slots * element, count);
    const weight = 1 / ((count - 1) * measures[firstElement + element]);
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let corner = slots * element; corner < slots * element + count; corner++) {
        const outflow = share * flux.all[firstSlot + corner] + (1 - share) * darcy.all[firstSlot + corner];
        sum += outflow * (centre[axis] - nodes.points[3 * corners[corner] + axis]);
      }
      fluxes[3 * element + axis] = weight * sum;
    }
  }
  return fluxes;
}

export function solutionFields({ bracket, head, reporting }: Assessment): Pick<Solution, 'rock' | 'fractures'> {
  const {
    model,
    fitted,
    fractures: { materials },
    nodes,
  } = bracket.graph.discretisation;
  const [near, far] = nodes.walls;
  const share = reporting.value === 'midpoint' ? 0.5 : 0;
  return {
    rock: {
      dimension: model.dimension,
      points: nodes.points,
      cells: nodes.cells,
      neighbours: fitted.neighbours,
      head: head.subarray(0, nodes.cells.length > 0 ? nodes.count : 0),
      flux: meanFluxes(bracket, share, false),
    },
    fractures: {
      corners: near,
      head: Float64Array.from(nodes.facets, (node, corner) =>
        near[corner] < 0 ? 0 : node >= 0 ? head[node] : (head[near[corner]] + head[far[corner]]) / 2,
      ),
      flow: meanFluxes(bracket, share, true),
      fracture: Int32Array.from(materials, ({ fractures }) => fractures[fractures.length - 1].index),
      aperture: Float32Array.from(materials, ({ aperture }) => aperture),
      isBarrier: Uint8Array.from(materials, ({ blocking }) => Number(blocking > 0)),
    },
  };
}
