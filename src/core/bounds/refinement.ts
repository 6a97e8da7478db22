// Where the gap between the bounds comes from, and whether a finer mesh could change anything.
import { clamp, distance, dot, lerp, subtract, type Vec3 } from '../../geometry/vector';
import { rangeOf, sumOfProducts, sumOfSizes } from '../arrays';
import { firstSlots } from '../flux/flux';
import { centroidOf } from '../mesh/simplexMesh';
import { CELL_SLOTS, cellCorner, FACET_SLOTS, facetCorner } from '../mesh/slots';
import type { Model } from '../model/model';
import type { Bracket } from './bracket';
import { elementConductances } from './data';
import { tallyOfFlux } from './tally';

/** Within this share of the domain's width from a well, errors count for less. */
const WELL_ZONE = 0.1;
/** An error this small beside what it is measured against is the linear solver's. */
const NOISE = 1e-6;

/** A well's head is infinite, so its error in energy never falls. Unweighted, it would draw the whole budget. */
function wellWeight({ wells, width, dimension }: Model, point: Vec3): number {
  let nearest = Infinity;
  for (const { at, to } of wells) {
    const axis = subtract(to ?? at, at);
    const foot = to ? lerp(at, to, clamp(dot(subtract(point, at), axis) / dot(axis, axis), 0, 1)) : at;
    nearest = Math.min(nearest, distance(point, foot));
  }
  return Math.min(1, nearest / (WELL_ZONE * width)) ** (dimension - 1);
}

/** The squared gap of the model's own pair in each cell and then each facet, with less weight near wells. */
export function fieldErrors({ graph: { discretisation, firstFacet }, gaps }: Bracket): Float64Array {
  const { model, nodes } = discretisation;
  if (model.wells.length === 0) return gaps.ofA;
  const centreOf = (element: number) =>
    element < firstFacet
      ? centroidOf(nodes.points, nodes.cells, cellCorner(element), model.dimension + 1)
      : centroidOf(nodes.points, nodes.walls[0], facetCorner(element - firstFacet), model.dimension);
  return gaps.ofA.map((error, element) => error * wellWeight(model, centreOf(element)));
}

/** The width of the bounds is a product of two gaps, so each element counts for its share of either. */
export function backgroundErrors(bracket: Bracket, cellCount: number): Float64Array {
  const {
    discretisation: { fitted, fractures },
    firstFacet,
  } = bracket.graph;
  const errors = new Float64Array(cellCount);
  const { own, adjoint, gaps, goal, weights } = bracket;
  const energy =
    goal.quantity === 'flow' ? tallyOfFlux(adjoint).net[goal.boundary] : sumOfProducts(weights, adjoint.heads.head);
  // An adjoint that is exact has only the solver's noise to show.
  const isTelling = adjoint !== own && gaps.bb > 1e-7 * energy;
  for (const gap of isTelling ? [fieldErrors(bracket), gaps.ofB] : [fieldErrors(bracket)]) {
    // Near a well people read the heads too, so there the model's own gap has most of the say.
    const total = sumOfSizes(gap) * (gap === gaps.ofB && isTelling && own.system.intakes.length > 0 ? 4 : 1);
    for (let element = 0; element < gap.length && total > 0; element++)
      errors[element < firstFacet ? fitted.mesh.parent[element] : fractures.parent[element - firstFacet]] +=
        gap[element] / total;
  }
  return errors;
}

/** Asked of each element by itself, so that neither a huge head nor a huge flow elsewhere can hide its error. */
export function isExact({ graph, gaps, own }: Bracket, flow: number): boolean {
  const conductanceOf = elementConductances(graph);
  const [low, high] = rangeOf(own.heads.head);
  const { half } = firstSlots(graph.discretisation);
  return gaps.ofA.every((error, element) => {
    const [wrongFlow, wrongHead] = [
      Math.sqrt(error * conductanceOf(element)),
      Math.sqrt(error / conductanceOf(element)),
    ];
    if (wrongFlow <= NOISE * flow && wrongHead <= NOISE * (high - low)) return true;
    const [first, slots] =
      element < graph.firstFacet
        ? [cellCorner(element), CELL_SLOTS]
        : [half + facetCorner(element - graph.firstFacet), FACET_SLOTS];
    return wrongFlow <= 10 * NOISE * sumOfSizes(own.flux.all.subarray(first, first + slots));
  });
}
