// The error in the constitutive relation of an admissible pair: by how much its head h and its flux u fail Darcy's law,
//
//   d = u + K grad h,   in the energy product   (d, e) = the integral of d . K^-1 e.
//
// The squared errors of the head and of the flux sum to (d, d) (Prager and Synge, 1947). Here d is the primal pair's error and e
// the adjoint's, as in theorem.ts. The walls, the junctions and the plumbing are resistances too, and so add to the product.
import { inverseOf } from '../../geometry/tensor';
import { residentTensors } from '../fem/elements';
import { isMerged } from '../fem/material';
import type { Coupling } from '../fem/plumbing/plumbing';
import { armDrops, meanValue, wallDrops } from '../flux/darcy';
import type { FlowGraph } from '../flux/flowGraph';
import type { AdmissiblePair } from '../flux/flux';
import { headDrop } from '../linear/circuitSolver';
import { facetOf } from '../mesh/slots';
import { allocate, kernels, type Vector, zeros } from '../workspace';

/**
 * A wall, a junction's arm or a coupling acts as a resistor. Its state is the drop in head at each of its corners, and the
 * equilibrated flow through it.
 */
interface ResistorState {
  drops: number[];
  flow: number;
}

export const couplingDrops = ({ inner, outer }: Coupling, { heads }: AdmissiblePair): number[] =>
  inner.map((node, corner) => headDrop(heads, node, outer[corner]));

/** The energy products (d, d), (d, e) and (e, e). In a self-adjoint problem the two pairs are the same one. */
export class ErrorProducts {
  dd = 0;
  de = 0;
  ee = 0;
  /** These are each element's parts of (d, d) and of (e, e), less what no refinement would remove. */
  readonly ofPrimal: Vector;
  readonly ofAdjoint: Vector;
  /** The primal pair's equilibrated flux u dissipates (u, u). */
  dissipation = 0;
  /** Lumping the wall and junction terms adds this to the energy product of the two heads. */
  lumping = 0;
  /** pointContacts.ts and allowances.ts add this to the half-width of the bounds. */
  widening = 0;
  /** Maps each face on a river's bank to its coupling. A barrier along the river gets only the water that passes that. */
  private readonly bedAt = new Map<number, number>();

  constructor(
    readonly graph: FlowGraph,
    readonly primal: AdmissiblePair,
    readonly adjoint: AdmissiblePair,
  ) {
    this.ofPrimal = allocate(Float64Array, graph.measures.length);
    this.ofAdjoint = primal === adjoint ? this.ofPrimal : allocate(Float64Array, graph.measures.length);
    for (const [k, { bank }] of graph.plumbing.couplings.entries()) if (bank !== undefined) this.bedAt.set(bank, k);
    this.addElements();
    for (let facet = 0; facet < graph.discretisation.fitted.facets.length; facet++) this.addWalls(facet);
    this.addArms();
    this.addPlumbing();
  }

  /** Evaluates something for the primal pair and for the adjoint, but only once if they are the same. */
  ofBoth<Value>(evaluate: (pair: AdmissiblePair) => Value): [Value, Value] {
    const first = evaluate(this.primal);
    return [first, this.primal === this.adjoint ? first : evaluate(this.adjoint)];
  }

  /** Adds to one element's parts, which steer the refinement, and not to the totals. */
  addIndicators(element: number, dd: number, ee: number): void {
    this.ofPrimal.array[element] += dd;
    if (this.primal !== this.adjoint) this.ofAdjoint.array[element] += ee;
  }

  addTotals(dd: number, de: number, ee: number, dissipation: number): void {
    this.dd += dd;
    this.de += de;
    this.ee += ee;
    this.dissipation += dissipation;
  }

  private addElements(): void {
    const { graph, primal, adjoint } = this;
    const totals = zeros(4);
    for (const [{ address, layout }, element, slot] of graph.blocks) {
      kernels.addErrorProducts(
        address,
        residentTensors(layout.tensors.map((K) => inverseOf(K, graph.discretisation.model.dimension))),
        graph.measures.part(element),
        primal.flux.all.part(slot),
        primal.darcy.all.part(slot),
        adjoint.flux.all.part(slot),
        adjoint.darcy.all.part(slot),
        this.ofPrimal.part(element),
        this.ofAdjoint.part(element),
        totals,
      );
    }
    [this.dd, this.de, this.ee, this.dissipation] = totals.array;
  }

  /** The flow is even over a resistor and the drop is linear, so the error is that of the means plus the drop's variation. */
  private addResistor(element: number, conductance: number, a: ResistorState, b: ResistorState, isLumped = true): void {
    const corners = a.drops.length;
    const meanA = meanValue(a.drops);
    const meanB = meanValue(b.drops);
    const d = a.flow - conductance * meanA;
    const e = b.flow - conductance * meanB;
    const dd = (d * d) / conductance + covariance(conductance, a.drops, meanA, a.drops, meanA);
    const ee = (e * e) / conductance + covariance(conductance, b.drops, meanB, b.drops, meanB);
    const together = covariance(conductance, a.drops, meanA, b.drops, meanB);
    this.addTotals(dd, (d * e) / conductance + together, ee, a.flow ** 2 / conductance);
    this.addIndicators(element, dd, ee);
    if (isLumped) this.lumping += corners * together;
  }

  /**
   * Adds the error of a resistance so small that its two sides share an unknown. No refinement would remove that, so it
   * has no indicator.
   */
  private addNeglected(resistance: number, a: number, b: number): void {
    this.addTotals(resistance * a * a, resistance * a * b, resistance * b * b, resistance * a * a);
  }

  /** Gives the water that passes through a facet from wall to wall, and the water that the fracture takes. */
  private wallFlows(facet: number, { flux }: AdmissiblePair): { through: number; taken: number } {
    const { facets, neighbours } = this.graph.discretisation.fitted;
    const twin = neighbours[facets[facet]];
    const intoWall = (face: number) => flux.face.array[face] - (flux.plumbing.array[this.bedAt.get(face) ?? -1] ?? 0);
    const near = intoWall(facets[facet]);
    const far = twin < 0 ? -flux.outerWall.array[facet] : intoWall(twin);
    return { through: (near - far) / 2, taken: near + far };
  }

  private addWalls(facet: number): void {
    const { discretisation, measures, firstFacet } = this.graph;
    const material = discretisation.fractures.materials[facet];
    const element = firstFacet + facet;
    const area = measures.array[element];
    const a = this.wallFlows(facet, this.primal);
    const b = this.wallFlows(facet, this.adjoint);
    if (!material.splitsWalls) this.addNeglected(material.resistance / area, a.through, b.through);
    if (isMerged(material)) return this.addNeglected(material.exchangeResistance / area, a.taken, b.taken);

    const isLumped = discretisation.model.integration === 'lumped';
    const [dropsA, dropsB] = this.ofBoth(({ heads }) => wallDrops(discretisation, facet, heads));
    const add = (conductance: number, kind: 'jump' | 'drop', flow: 'through' | 'taken') => {
      const ofPrimal = { drops: dropsA[kind], flow: a[flow] };
      this.addResistor(element, conductance, ofPrimal, { drops: dropsB[kind], flow: b[flow] }, isLumped);
    };
    if (material.splitsWalls) add(material.across * area, 'jump', 'through');
    if (material.hasOwnHead) add(material.exchange * area, 'drop', 'taken');
  }

  private addArms(): void {
    const { discretisation, firstFacet } = this.graph;
    const [a, b] = this.ofBoth(({ heads, flux }) =>
      armDrops(discretisation, heads).map((drops, arm) => ({ drops, flow: flux.arm.array[arm] })),
    );
    for (const [arm, { half, conductance }] of discretisation.fractures.junctions.arms.entries())
      this.addResistor(firstFacet + facetOf(half), conductance, a[arm], b[arm]);
  }

  private addPlumbing(): void {
    const { graph, primal } = this;
    const { couplings, links } = graph.plumbing;
    for (const [k, coupling] of couplings.entries()) {
      const [a, b] = this.ofBoth((pair) => ({
        drops: couplingDrops(coupling, pair),
        flow: pair.flux.plumbing.array[k],
      }));
      if (coupling.isOpen) this.addResistor(graph.elementOf(coupling), coupling.conductance, a, b);
    }
    const [d, e] = this.ofBoth(({ heads, system, flux }) =>
      graph.plumbing.flows(heads, { offsets: !system.plumbingSupply }).map((flow, k) => flux.plumbing.array[k] - flow),
    );
    for (const [index, { conductance, isOpen }] of links.entries()) {
      if (!isOpen) continue;
      const k = couplings.length + index;
      const dissipation = primal.flux.plumbing.array[k] ** 2 / conductance;
      this.addTotals(
        (d[k] * d[k]) / conductance,
        (d[k] * e[k]) / conductance,
        (e[k] * e[k]) / conductance,
        dissipation,
      );
    }
  }
}

/** Gives a factor times the covariance, over a simplex, of two linear functions with these values at its corners. */
function covariance(factor: number, x: number[], meanX: number, y: number[], meanY: number): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += (x[k] - meanX) * (y[k] - meanY);
  return (factor * sum) / (x.length * (x.length + 1));
}
