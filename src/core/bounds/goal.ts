// What the scenario leaves unknown, and the adjoint problem that measures it.
import { toVec3 } from '../../geometry/vector';
import { rangeOf, sumOfSizes } from '../arrays';
import type { System } from '../fem/assemble';
import { fixesHead, impose } from '../fem/conditions';
import type { FlowGraph } from '../flux/flowGraph';
import { type Circuit, FREE } from '../linear/circuit';
import { CELL_SLOTS, FACET_SLOTS } from '../mesh/slots';
import type { Model } from '../model/model';
import type { Tally } from './tally';

export interface Goal {
  quantity: 'flow' | 'head';
  /** The boundary, or -1 for the mean head over the whole model. */
  boundary: number;
}

/** The range of the heads that the circuit fixes. */
export function fixedRange({ fixedBy, fixedHead }: Circuit): [number, number] {
  return rangeOf(fixedHead.filter((_, node) => fixedBy[node] !== FREE));
}

/** The model's constant heads, of the boundaries that a network does not reach too; NaN for other boundaries. */
export const constantHeads = ({ boundaries }: Model): number[] =>
  boundaries.map((boundary) =>
    impose(boundary, { fixHead: (head) => (head.over ? Number.NaN : head(0, 0, 0)), addInflow: () => Number.NaN }),
  );

export function chooseGoal({ space, circuit }: System, { entering, leaving }: Tally): Goal {
  const { model, fitted } = space.discretisation;
  const all = [...model.boundaries.keys()];
  const brought = (boundary: number) => entering[boundary] || -leaving[boundary];
  // Equal twins differ by the mesh's error, and the headline must not flit between them.
  const bringsMost = (among: number[]) =>
    among.reduce((best, other) => (brought(other) > brought(best) + 0.02 * Math.abs(brought(best)) ? other : best));
  const active = all.filter((boundary) => brought(boundary) !== 0);
  const fed = active.filter((boundary) => !fixesHead(model.boundaries[boundary]));
  if (fed.length > 0) return { quantity: 'head', boundary: bringsMost(fed) };
  const [low, high] = fixedRange(circuit);
  if (high > low && active.length > 0) return { quantity: 'flow', boundary: bringsMost(active) };
  const heads = constantHeads(model);
  const [least, most] = rangeOf(heads);
  const isUnconnected = fitted.mesh.cellCount === 0 && most > least && active.length === 0;
  return isUnconnected ? { quantity: 'flow', boundary: heads.indexOf(most) } : { quantity: 'head', boundary: -1 };
}

type Supplies = Pick<System, 'cellSupply' | 'facetSupply' | 'faceInflow' | 'mouthInflow'>;

/** One unit of water, spread evenly over what the goal's mean head is taken on; none for a flow. */
function unitSupplies(
  system: System,
  { quantity, boundary }: Goal,
  { measures, firstFacet }: FlowGraph,
  counts: (facet: number) => boolean,
): Supplies {
  const { fitted, fractures } = system.space.discretisation;
  const { faces, mouths, rockShare } = system.openings;
  const isWhole = quantity === 'head' && boundary < 0;
  const own = quantity === 'head' ? boundary : -1;
  const cellSupply = measures.slice(0, firstFacet).map((volume) => (isWhole ? volume : 0));
  const facetSupply = measures
    .slice(firstFacet)
    .map((area, facet) => (isWhole && firstFacet === 0 && counts(facet) ? area : 0));
  const faceInflow = faces.map((area, index) => (fitted.openFaceBoundary[index] === own ? area * rockShare[own] : 0));
  const fed = [...mouths].filter(([half]) => fractures.mouths.get(half) === own);
  const arrays = [cellSupply, facetSupply, faceInflow];
  const total = [...arrays, fed.map(([, area]) => area)].reduce((sum, areas) => sum + sumOfSizes(areas), 0) || 1;
  for (const areas of arrays) for (let k = 0; k < areas.length; k++) areas[k] /= total;
  return { cellSupply, facetSupply, faceInflow, mouthInflow: new Map(fed.map(([half, area]) => [half, area / total])) };
}

/** Shares each supply equally among the nodes of its element. */
function loadOf({ space }: System, { cellSupply, facetSupply, faceInflow, mouthInflow }: Supplies): Float64Array {
  const {
    model: { dimension },
    fractures,
    nodes,
  } = space.discretisation;
  const load = new Float64Array(nodes.count);
  const share = (supplies: Float64Array, at: Int32Array, slots: number, corners: number): void => {
    for (let element = 0; element < supplies.length; element++)
      for (let k = 0; k < corners && supplies[element] !== 0; k++)
        load[at[slots * element + k]] += supplies[element] / corners;
  };
  share(cellSupply, nodes.cells, CELL_SLOTS, dimension + 1);
  share(facetSupply, nodes.facets, FACET_SLOTS, dimension);
  share(faceInflow, nodes.openFaces, FACET_SLOTS, dimension);
  for (const [half, water] of mouthInflow)
    for (const corner of fractures.ridges.cornersOf(half)) load[nodes.facets[corner]] += water / (dimension - 1);
  return load;
}

/**
 * For a flow, a head of 1 on its boundary and of 0 on the others. For a mean head, a unit of water put in where the mean
 * is taken. A model without rock takes its mean over the facets that `counts` accepts.
 */
export function adjointOf(
  system: System,
  goal: Goal,
  graph: FlowGraph,
  counts: (facet: number) => boolean,
): { system: System; load: Float64Array; fixedHead: Float64Array } {
  const supplies = unitSupplies(system, goal, graph, counts);
  const laws = new Map([...system.laws].map(([facet, { tensor }]) => [facet, { tensor, offset: toVec3([0, 0]) }]));
  const fixedHead = Float64Array.from(system.circuit.fixedBy, (boundary) =>
    Number(goal.quantity === 'flow' && boundary === goal.boundary),
  );
  return { system: { ...system, ...supplies, intakes: [], laws }, load: loadOf(system, supplies), fixedHead };
}
