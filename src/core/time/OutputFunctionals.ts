// The output functionals, or *readings*: the heads at the probes and the boundaries, and the water balance. All are linear in
// the heads, so a reduced model reads them once from each of its vectors.
import { Simplex } from '../../geometry/simplex';
import type { Vec3 } from '../../geometry/vector';
import { norm1, rangeOf, sumOfProducts } from '../arrays';
import { networkSampler } from '../fem/clusters';
import { runsOff } from '../fem/conditions';
import { type Sample, Sampler, valueAt } from '../fem/sampler';
import type { System } from '../fem/system';
import { facetFlow } from '../flux/darcy';
import type { Heads } from '../linear/circuitSolver';
import { facetCorner } from '../mesh/slots';
import { isInHole } from '../model/lines';
import { nearFieldReader } from '../results/lines';
import { reachesOf, reachInflows, type ReachPlace } from '../results/reaches';
import { type Drain, drainsOf } from '../results/springs';
import { type Layout, layoutOf } from '../results/timeline';
import { meanLevels } from '../results/unconfined';
import { meanHeads } from '../results/waterBalance';
import { moistureOf, type TableFrame, tableFrameOf, waterTableField } from '../results/waterTable';

/**
 * A point functional gives the head at a point as a weighted sum of the nodes' heads. For a point inside a borehole,
 * only `nodes` and `weights` are set.
 */
export type PointFunctional = Pick<Sample, 'nodes' | 'weights'> & Partial<Sample> & { point?: Vec3 };

/** A curve's error is judged against its own peak, but against no less than this share of the largest curve's. */
export const LEAST_PEAK = 3e-3;

export class OutputFunctionals {
  readonly layout: Layout;
  /** Each probe has a functional for each of its points that has a head. */
  readonly atProbes: PointFunctional[][];
  readonly reaches: ReachPlace[];
  readonly drains: Drain[];
  readonly frame?: TableFrame;
  private readonly points: PointFunctional[];
  private readonly zero: Float64Array;

  /** `volumes` weigh the nodes and the stores in the mean head. */
  constructor(
    private readonly system: System,
    private readonly volumes: Float64Array,
  ) {
    const { space, plumbing, clusters } = system;
    const { model } = space.discretisation;
    const sampler = clusters ? networkSampler(system) : new Sampler(space.discretisation);
    const functionalAt = (point: Vec3): PointFunctional | null => {
      const hole = model.lines.find((line) => line.boundary >= 0 && isInHole(line, point));
      if (hole) return { nodes: [plumbing.nodeOf.get(hole.boundary)!], weights: [1] };
      const sample = model.contains(point) ? sampler.at(point) : null;
      return sample && { ...sample, point };
    };
    const found = model.probes.map(({ points }) => points.map(functionalAt));
    this.atProbes = found.map((functionals) => functionals.filter((functional) => functional !== null));
    this.points = this.atProbes.flat();
    this.zero = new Float64Array(volumes.length);
    this.reaches = reachesOf(system);
    this.drains = drainsOf(system);
    this.frame = system.waterTable && tableFrameOf(system);

    let count = 0;
    const probes = model.probes.map(({ id }, k) => ({ id, indices: found[k].map((own) => (own ? count++ : -1)) }));
    const boundaries = model.boundaries.map(({ id, kind }, k) => ({
      id,
      kind,
      slug: model.lines.find(({ boundary }) => boundary === k)?.slug,
    }));
    const hasHead = meanHeads(system, this.zero).map((head) => head !== null);
    this.layout = layoutOf(probes, count, boundaries, hasHead);
    if (system.waterTable)
      this.layout.dryBelow = this.points.map(({ point }) =>
        point ? model.zeroPressureHead(...point) - moistureOf(model) : -Infinity,
      );
  }

  /** Where rain falls on dry ground, the water table beneath it counts in its boundary's mean head. */
  private meanLevels(head: Float64Array): (number | null)[] {
    const { system, frame } = this;
    const means = meanHeads(system, head);
    const hasRain = frame && system.space.discretisation.model.boundaries.some(runsOff);
    return hasRain ? meanLevels(system, waterTableField(frame, head), head, means) : means;
  }

  /** A `balance` lists the inflows from each boundary, the point wells, the sources and storage. In 2D it is for one metre. */
  readings(head: Float64Array, balance: number[], fine = this.zero): Float64Array {
    const { system, volumes, points } = this;
    const { plumbing } = system;
    const flows =
      points.length > 0 && plumbing.stations.length > 0 ? plumbing.flows({ head, fine }) : new Float64Array(0);
    const nearField = nearFieldReader(plumbing, flows);
    // In a map, a thinner aquifer needs a steeper cone for the same flow.
    const wetCells = this.frame?.aquifer === 'dupuit' ? system.waterTable!.wetCells : [];
    const nearFieldAt = ({ point, cell = -1 }: PointFunctional) =>
      point ? nearField(point) / (wetCells[cell] || 1) : 0;
    // A boundary that only a pipe reaches has its head on the plumbing's own node.
    for (const [k, node] of plumbing.nodes.entries()) node.head = head[plumbing.firstNode + k];
    return Float64Array.from([
      ...points.map((functional) => valueAt(functional, head) + nearFieldAt(functional)),
      ...this.meanLevels(head).map((mean) => mean ?? 0),
      sumOfProducts(volumes, head) / (norm1(volumes) || 1),
      ...balance.map((inflow) => system.space.discretisation.model.thickness * inflow),
    ]);
  }

  /**
   * Gives the adjoint problem's load, or null if there is no probe or no change. Its goal is the sum of the probes'
   * readings, each relative to what it reads in `change`.
   */
  adjointLoad(change: Float64Array): Float64Array | null {
    const largest = Math.max(...rangeOf(change).map(Math.abs));
    if (this.points.length === 0 || largest === 0) return null;
    const load = new Float64Array(this.volumes.length);
    for (const functionals of this.atProbes) {
      const [, peak] = rangeOf(functionals.map((functional) => Math.abs(valueAt(functional, change))));
      const share = 1 / (Math.max(peak, LEAST_PEAK * largest) * functionals.length * Math.sqrt(this.atProbes.length));
      for (const { nodes, weights } of functionals)
        for (const [k, node] of nodes.entries()) load[node] += share * weights[k];
    }
    return load;
  }

  /** Gives x, y and z of the flow along each facet. */
  facetFlows(head: Float64Array, fine = this.zero): Float64Array {
    const { model, fractures, nodes } = this.system.space.discretisation;
    const shape = new Simplex(model.dimension);
    const flows = new Float64Array(3 * fractures.count);
    for (let facet = 0; facet < fractures.count; facet++)
      if (nodes.facets[facetCorner(facet)] >= 0)
        flows.set(facetFlow(this.system, shape, facet, { head, fine }), 3 * facet);
    return flows;
  }

  reachFlows(head: Float64Array): Float64Array {
    return Float64Array.from(reachInflows(this.reaches, this.system.plumbing.flows({ head, fine: this.zero })));
  }

  /** Gives the flow in each stretch of the pipes, then in from each reach, and then out of the rock at each drain. */
  plumbingFlows(heads: Heads, rain: Float64Array): Float64Array {
    const { runs, couplings, passages } = this.system.plumbing;
    const flows = this.system.plumbing.flows(heads);
    const inPipes = [...runs.values()].flat().map(({ link }) => (link < 0 ? 0 : flows[couplings.length + link]));
    const seeping = this.drains.map(({ passage }) =>
      passages[passage].isDrain && passages[passage].isOpen ? flows[passage] - (rain[passage] ?? 0) : 0,
    );
    return Float64Array.from([...inPipes, ...reachInflows(this.reaches, flows), ...seeping]);
  }
}
