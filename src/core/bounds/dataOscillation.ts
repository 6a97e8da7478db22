// Data oscillation: what the mesh misses of sources, inflows and heads that are given as expressions.
//
// The theorem takes a source f to be constant in each element, and a Dirichlet head to be linear on each face. A source's
// departure from its mean adds (size / pi)^2 |f - mean|^2 / K to the squared error, by Poincare's inequality; the like term for a
// head is our own estimate. The departures are integrated by adaptive quadrature, and interval arithmetic shows where a narrow
// feature could hide between the points that the assembler samples.
import { Simplex } from '../../geometry/simplex';
import type { Formula } from '../../scenario/expression';
import { clause, type Message } from '../../scenario/messages';
import { adaptiveRule, RULES } from '../fem/adaptiveQuadrature';
import { isDirichlet, formulaOf, runsOff, usesPlumbing } from '../fem/conditions';
import type { QuadraturePoint } from '../fem/quadrature';
import { valueAt } from '../fem/sampler';
import type { System } from '../fem/system';
import { hasConstantBoundaries } from '../fem/terms/boundaries';
import { hasConstantSources } from '../fem/terms/darcy';
import { hasConstantForces } from '../fem/terms/inertia';
import type { FlowGraph } from '../flux/flowGraph';
import { firstSlots } from '../flux/flux';
import { atFacet, cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { isInterior, type Model, type ModelBoundary, rocksOf } from '../model/model';

/**
 * Gives the mean and the mean square, over a simplex, of a formula less its approximation on the mesh. It also tells whether the
 * formula has a feature there that the assembler's points miss. `size` is the size of the formula's values elsewhere.
 */
export function departure(formula: Formula, shape: Simplex, size: number, approximation: (at: number[]) => number) {
  const valuesAt = (rule: QuadraturePoint[]) => rule.map(({ at }) => formula(...shape.pointAt(at)));
  const sampled = valuesAt(RULES[shape.count]);
  const allowed = 8 * (Math.max(...sampled) - Math.min(...sampled)) + 0.05 * size;
  const rule = adaptiveRule(formula, shape, allowed);
  const values = rule === RULES[shape.count] ? sampled : valuesAt(rule);
  const found = { mean: 0, square: 0, isHidden: Math.max(...values) - Math.min(...values) > allowed };
  for (const [k, { at, weight }] of rule.entries()) {
    const difference = values[k] - approximation(at);
    found.mean += weight * difference;
    found.square += weight * difference ** 2;
  }
  return found;
}

export const hasConstantData = (model: Model): boolean =>
  hasConstantSources(model) && hasConstantBoundaries(model) && hasConstantForces(model);

/** A place where an expression acts: an element, or one of its sides. A warning calls the expression by `name`. */
type Site = { name: Message; formula: Formula; shape: Simplex; element: number };

const onBoundary = (boundary: ModelBoundary, shape: Simplex, element: number): Site => {
  const name = isInterior(boundary)
    ? clause('fieldNamed', { path: `${boundary.path}.head` })
    : clause('boundaryNamed', { id: boundary.id });
  return { name, formula: formulaOf(boundary), shape, element };
};

const largestDensity = (supplies: Float64Array, measures: Float64Array): number =>
  supplies.reduce((most, water, k) => Math.max(most, Math.abs(water) / measures[k]), 0);

export class DataErrors {
  /** Each element has this squared error, in the energy norm. */
  readonly ofElement: Float64Array;
  /** The mesh misses this water, which would enter at these nodes. */
  readonly missedWater: { node: number; water: number }[] = [];
  /** On average the true Dirichlet head exceeds the mesh's by `head`, on the face or the mouth that has this slot in a Flux. */
  readonly missedHeads: { slot: number; head: number }[] = [];
  /** Each expression with hidden features is listed with their importance, which merits a warning if it is over 1. */
  private readonly hidden = new Map<string, { name: Message; amount: number }>();

  /** In time, one graph serves several systems. So the expressions are read from the system's model, and not the graph's. */
  constructor(
    private readonly system: System,
    private readonly head: Float64Array,
    private readonly graph: FlowGraph,
    private readonly flow: number,
  ) {
    this.ofElement = new Float64Array(graph.measures.length);
    this.addSources();
    this.addOpenFaces();
    if (system.space.discretisation.model.dimension === 3) this.addMouths();
    this.addBeds();
  }

  /** Names the parts of the scenario that have features which the mesh does not resolve. */
  get unresolved(): Message[] {
    return [...this.hidden.values()].flatMap(({ name, amount }) => (amount > 1 ? name : []));
  }

  private noteHidden(name: Message, amount: number): void {
    const key = JSON.stringify(name);
    this.hidden.set(key, { name, amount: amount + (this.hidden.get(key)?.amount ?? 0) });
  }

  /** The assembler found `supply` for a source or an inflow that acts on this `share` of the shape. */
  private addWater({ name, formula, shape, element }: Site, size: number, node: number, supply: number, share = 1) {
    const { mean, square, isHidden } = departure(formula, shape, size, () => supply / share / shape.measure);
    const water = share * mean * shape.measure;
    const conductance = this.graph.conductances.array[element];
    this.ofElement[element] += (square * (share * shape.measure) ** 2) / (Math.PI ** 2 * conductance);
    if (Math.abs(water) > 1e-12 * this.flow) this.missedWater.push({ node, water });
    if (isHidden) this.noteHidden(name, Math.abs(water) / (0.01 * this.flow));
  }

  /** A head acts through no more than the conductance of its `bed`. */
  private addHead({ name, formula, shape, element }: Site, nodes: number[], slot: number, bed = Infinity): void {
    const [lowest, highest] = this.system.circuit.fixedRange;
    const interpolant = (weights: number[]) => valueAt({ nodes, weights }, this.head);
    const { mean, square, isHidden } = departure(formula, shape, highest - lowest, interpolant);
    this.ofElement[element] += 4 * square * Math.min(bed, this.graph.conductances.array[element]);
    this.missedHeads.push({ slot, head: mean });
    if (isHidden && Math.sqrt(square) > 1e-3 * (highest - lowest)) this.noteHidden(name, Infinity);
  }

  private addSources(): void {
    const { cellSupply, facetSupply } = this.system;
    const { discretisation } = this.system.space;
    const { firstFacet, measures } = this.graph;
    const { model, fitted, fractures, nodes } = discretisation;
    const rocks = rocksOf(model);
    const inRock = rocks.some(({ source }) => source?.over) ? largestDensity(cellSupply, measures.array) : 0;
    let shape = new Simplex(model.dimension + 1);
    for (let cell = 0; cell < firstFacet; cell++) {
      const formula = rocks[fitted.cellRock[cell]].source;
      if (!formula?.over) continue;
      const zone = model.zones[fitted.cellRock[cell] - 1];
      const name = formula === model.matrix.source ? clause('rockSource') : clause('zoneSource', { id: zone.id });
      shape.moveTo(nodes.points, nodes.cells, cellCorner(cell));
      this.addWater({ name, formula, shape, element: cell }, inRock, nodes.cells[cellCorner(cell)], cellSupply[cell]);
    }
    const inFractures = largestDensity(facetSupply, measures.array.subarray(firstFacet));
    shape = new Simplex(model.dimension);
    for (const [facet, { source: formula, fractures: onFacet }] of fractures.materials.entries()) {
      if (!formula?.over) continue;
      const name = clause('fractureSource', { id: onFacet.find(({ source }) => source)!.id });
      shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
      const site = { name, formula, shape, element: firstFacet + facet };
      this.addWater(site, inFractures, nodes.facets[facetCorner(facet)], facetSupply[facet]);
    }
  }

  private addOpenFaces(): void {
    const { faceInflow, boundaryAreas } = this.system;
    const { model, fitted, nodes } = this.system.space.discretisation;
    const size = largestDensity(faceInflow, boundaryAreas.faces);
    const shape = new Simplex(model.dimension);
    for (const [index, face] of fitted.openFaces.entries()) {
      const boundary = model.boundaries[fitted.openFaceBoundary[index]];
      if (!formulaOf(boundary).over || usesPlumbing(boundary)) continue;
      shape.moveTo(nodes.points, nodes.openFaces, facetCorner(index));
      const site = onBoundary(boundary, shape, cellOf(face));
      const corners = atFacet(nodes.openFaces, index, model.dimension);
      const share = boundaryAreas.rockShare[fitted.openFaceBoundary[index]];
      if (isDirichlet(boundary)) this.addHead(site, corners, this.graph.faceSlot({ index }));
      // Where rain runs off, the face has none.
      else if (share > 0 && !(runsOff(boundary) && faceInflow[index] === 0))
        this.addWater(site, size, corners[0], faceInflow[index], share);
    }
  }

  /** In 3D a fracture's mouth is a segment, along which an expression may vary. */
  private addMouths(): void {
    const { discretisation } = this.system.space;
    const { firstFacet } = this.graph;
    const { model, fractures, nodes } = discretisation;
    const shape = new Simplex(2);
    for (const [half, area] of this.system.boundaryAreas.mouths) {
      const boundary = model.boundaries[fractures.mouths.get(half)!];
      if (!formulaOf(boundary).over || usesPlumbing(boundary)) continue;
      const corners = fractures.ridges.cornersOf(half).map((corner) => nodes.facets[corner]);
      if (!(shape.moveTo(nodes.points, Int32Array.from(corners), 0) > 0)) continue;
      const site = onBoundary(boundary, shape, firstFacet + facetOf(half));
      const water = this.system.mouthInflow.get(half) ?? 0;
      if (isDirichlet(boundary)) this.addHead(site, corners, firstSlots(discretisation).half + half);
      else if (!(runsOff(boundary) && water === 0))
        this.addWater(site, Math.abs(water) / area, corners[0], water, area / shape.measure);
    }
  }

  /** The level behind a Robin condition, such as a river's, is treated as a Dirichlet head is. */
  private addBeds(): void {
    const { model, nodes } = this.system.space.discretisation;
    const { end } = firstSlots(this.system.space.discretisation);
    for (const [k, bed] of this.system.plumbing.couplings.entries()) {
      // A seepage face is held at its own elevation, whatever its boundary's expression.
      if (bed.isDrain && model.aquifer === 'freeSurface') continue;
      const boundary = model.boundaries[bed.boundary];
      if (bed.on === 'half' || !bed.isOpen || !boundary || !formulaOf(boundary).over) continue;
      const shape = new Simplex(bed.inner.length);
      shape.moveTo(nodes.points, Int32Array.from(bed.inner), 0);
      const site = onBoundary(boundary, shape, this.graph.elementOf(bed));
      this.addHead(site, bed.outer, end + k, isInterior(boundary) ? bed.conductance : Infinity);
    }
  }
}

/** `head` need be right only where it is fixed, and `flow` is all the water that enters. */
export const dataErrors = (system: System, head: Float64Array, graph: FlowGraph, flow: number): DataErrors =>
  new DataErrors(system, head, graph, flow);
