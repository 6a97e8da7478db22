// The gap of a pair is its balanced flux less its Darcy flux. In the norm of dissipated energy, the true flux lies on
// the sphere that has the gap as its diameter (Prager and Synge, 1947). These are the products of two pairs' gaps.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward, inverseOf, type Tensor, UNIT_TENSOR } from '../../geometry/tensor';
import { type Vec3, vectorAt } from '../../geometry/vector';
import { headGradient } from '../fem/gradient';
import { isMerged } from '../fem/material';
import { armDrops, meanValue, wallDrops } from '../flux/darcy';
import type { FlowGraph } from '../flux/flowGraph';
import { firstSlots, type Pair } from '../flux/flux';
import { headDrop } from '../linear/circuitSolver';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import { rocksOf } from '../model/model';

/** A symmetric product's values on two things a and b: (a, a), (a, b) and (b, b). */
export interface Products {
  aa: number;
  ab: number;
  bb: number;
}

export interface Gaps extends Products {
  /** The parts of `aa` and `bb` in each cell and then each facet, less what no refinement would remove. */
  ofA: Float64Array;
  ofB: Float64Array;
  /** The dissipation of the first pair's balanced flux. */
  dissipation: number;
  /** What lumping the wall and junction terms adds to the two heads' product in energy. */
  lumping: number;
  /** How far the answer may be moved by making the heads continuous at the points where fractures only touch. */
  slack: number;
}

/** Sums a Raviart-Thomas field's energy over one simplex, from its outflows. */
class ElementEnergy implements Products {
  aa = 0;
  ab = 0;
  bb = 0;
  dissipation = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly corners: Int32Array,
    private readonly count: number,
    private readonly firstSlot: number,
    private readonly a: Pair,
    private readonly b: Pair,
  ) {}

  /** R, times the factor, is the inverse of the conductivity. */
  measure(start: number, measure: number, R: Tensor, factor: number): void {
    const { points, corners, count, a, b } = this;
    const [x0, y0, z0] = centroidOf(points, corners, start, count);
    const form = (x: number, y: number, z: number, u: number, v: number, w: number) =>
      R[0] * x * u +
      R[1] * y * v +
      R[2] * z * w +
      R[3] * (x * v + y * u) +
      R[4] * (x * w + z * u) +
      R[5] * (y * w + z * v);
    // With outflows F, the field is sum F_k (x - corner_k) / (dimension x measure): a mean, and a spreading from the centroid.
    let [ax, ay, az, aOut, bx, by, bz, bOut, fx, fy, fz, fOut, spread] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 0; k < count; k++) {
      const at = 3 * corners[start + k];
      const x = points[at] - x0;
      const y = points[at + 1] - y0;
      const z = points[at + 2] - z0;
      const slot = this.firstSlot + start + k;
      const flow = a.flux.all[slot];
      const gapA = flow - a.darcy.all[slot];
      const gapB = b.flux.all[slot] - b.darcy.all[slot];
      ax += gapA * x;
      ay += gapA * y;
      az += gapA * z;
      aOut += gapA;
      bx += gapB * x;
      by += gapB * y;
      bz += gapB * z;
      bOut += gapB;
      fx += flow * x;
      fy += flow * y;
      fz += flow * z;
      fOut += flow;
      spread += form(x, y, z, x, y, z) / (count * (count + 1));
    }
    const weight = factor / ((count - 1) ** 2 * measure);
    this.aa = weight * Math.max(0, form(ax, ay, az, ax, ay, az) + spread * aOut * aOut);
    this.ab = weight * (form(ax, ay, az, bx, by, bz) + spread * aOut * bOut);
    this.bb = weight * Math.max(0, form(bx, by, bz, bx, by, bz) + spread * bOut * bOut);
    this.dissipation = weight * (form(fx, fy, fz, fx, fy, fz) + spread * fOut * fOut);
  }
}

/** A conductance spread over a facet or a ridge: the drop across it at each corner, and the balanced flow through it. */
interface Crossing {
  drops: number[];
  flow: number;
}

class GapSum implements Gaps {
  aa = 0;
  ab = 0;
  bb = 0;
  dissipation = 0;
  lumping = 0;
  slack = 0;
  readonly ofA: Float64Array;
  readonly ofB: Float64Array;

  constructor(
    private readonly graph: FlowGraph,
    private readonly a: Pair,
    private readonly b: Pair,
  ) {
    this.ofA = new Float64Array(graph.measures.length);
    this.ofB = a === b ? this.ofA : this.ofA.slice();
  }

  /** The element is -1 for a part that no refinement would remove. */
  private add(element: number, { aa, ab, bb }: Products, dissipation: number): void {
    this.aa += aa;
    this.ab += ab;
    this.bb += bb;
    this.dissipation += dissipation;
    if (element < 0) return;
    this.ofA[element] += aa;
    if (this.a !== this.b) this.ofB[element] += bb;
  }

  addElements(): void {
    const { discretisation, measures, firstFacet, transmissivities } = this.graph;
    const { model, fitted, fractures, nodes } = discretisation;
    const resistivities = rocksOf(model).map(({ conductivity }) => inverseOf(conductivity, model.dimension));
    const cell = new ElementEnergy(nodes.points, nodes.cells, model.dimension + 1, 0, this.a, this.b);
    for (let index = 0; index < firstFacet; index++) {
      cell.measure(cellCorner(index), measures[index], resistivities[fitted.cellRock[index]], 1);
      this.add(index, cell, cell.dissipation);
    }
    const facet = new ElementEnergy(
      nodes.points,
      nodes.walls[0],
      model.dimension,
      firstSlots(discretisation).half,
      this.a,
      this.b,
    );
    for (let index = 0; index < fractures.count; index++) {
      facet.measure(facetCorner(index), measures[firstFacet + index], UNIT_TENSOR, 1 / transmissivities[index]);
      this.add(firstFacet + index, facet, facet.dissipation);
    }
  }

  private addCrossing(element: number, conductance: number, a: Crossing, b: Crossing, isLumped: boolean): void {
    const { length } = a.drops;
    const [meanA, meanB] = [meanValue(a.drops), meanValue(b.drops)];
    const [gapA, gapB] = [a.flow - conductance * meanA, b.flow - conductance * meanB];
    const covariance = (x: number[], meanX: number, y: number[], meanY: number) =>
      (conductance * x.reduce((sum, value, k) => sum + (value - meanX) * (y[k] - meanY), 0)) / (length * (length + 1));
    const together = covariance(a.drops, meanA, b.drops, meanB);
    const aa = (gapA * gapA) / conductance + covariance(a.drops, meanA, a.drops, meanA);
    const bb = (gapB * gapB) / conductance + covariance(b.drops, meanB, b.drops, meanB);
    this.add(element, { aa, ab: (gapA * gapB) / conductance + together, bb }, a.flow ** 2 / conductance);
    if (isLumped) this.lumping += length * together;
  }

  /** A resistance so small that the heads have no drop across it. */
  private addResistance(resistance: number, a: number, b: number): void {
    this.add(-1, { aa: resistance * a * a, ab: resistance * a * b, bb: resistance * b * b }, resistance * a * a);
  }

  addWalls(): void {
    const { discretisation, measures, firstFacet } = this.graph;
    const { model, fitted, fractures } = discretisation;
    const isLumped = model.integration === 'lumped';
    for (const [facet, face] of fitted.facets.entries()) {
      const material = fractures.materials[facet];
      const [element, twin] = [firstFacet + facet, fitted.neighbours[face]];
      const [a, b] = [this.a, this.b].map(({ flux, heads }) => {
        const [near, far] = [flux.face[face], twin < 0 ? -flux.outerWall[facet] : flux.face[twin]];
        const { jump, drop } = isMerged(material) ? { jump: [], drop: [] } : wallDrops(discretisation, facet, heads);
        return { through: { drops: jump, flow: (near - far) / 2 }, taken: { drops: drop, flow: near + far } };
      });
      const area = measures[element];
      if (material.splitsWalls) this.addCrossing(element, material.across * area, a.through, b.through, isLumped);
      else this.addResistance(material.resistance / area, a.through.flow, b.through.flow);
      if (material.hasOwnHead) this.addCrossing(element, material.exchange * area, a.taken, b.taken, isLumped);
      else if (isMerged(material)) this.addResistance(material.exchangeResistance / area, a.taken.flow, b.taken.flow);
    }
  }

  addArms(): void {
    const { discretisation, firstFacet } = this.graph;
    const [dropsA, dropsB] = [this.a, this.b].map(({ heads }) => armDrops(discretisation, heads));
    for (const [arm, { half, conductance }] of discretisation.fractures.junctions.arms.entries()) {
      const [a, b] = [
        { drops: dropsA[arm], flow: this.a.flux.arm[arm] },
        { drops: dropsB[arm], flow: this.b.flux.arm[arm] },
      ];
      this.addCrossing(firstFacet + facetOf(half), conductance, a, b, true);
    }
  }

  /**
   * Where a fracture only touches another, or a fixed head, its head differs from its wall's by some d at that vertex.
   * The rock can make up for it with a head that depends on the direction from the vertex. In each cell there, the norm
   * of that is at most sqrt(3) d times the sum of the shape functions' norms.
   */
  addTouches(): void {
    const { discretisation } = this.graph;
    const { model, fitted, fractures, nodes } = discretisation;
    const pairs = [this.a, this.b];
    const mismatches = new Map<number, number[]>();
    for (let corner = 0; corner < FACET_SLOTS * fitted.facets.length; corner++) {
      const [wall, own] = [nodes.walls[0][corner], nodes.facets[corner]];
      if (wall === own || !isMerged(fractures.materials[facetOf(corner)])) continue;
      mismatches.set(
        wall,
        pairs.map(({ heads }, k) => Math.max(mismatches.get(wall)?.[k] ?? 0, Math.abs(headDrop(heads, wall, own)))),
      );
    }
    const shape = new Simplex(4);
    for (let cell = 0; cell < fitted.mesh.cellCount && mismatches.size > 0; cell++) {
      const found = [0, 1, 2, 3]
        .flatMap((k) => [mismatches.get(nodes.cells[cellCorner(cell, k)]) ?? []])
        .filter(({ length }) => length > 0);
      if (found.length === 0) continue;
      const K = rocksOf(model)[fitted.cellRock[cell]].conductivity;
      const sizeOf = (gradient: Vec3) => Math.sqrt(shape.measure * conductivityToward(K, gradient));
      const [a, b] = pairs.map(({ heads, system }, k) => {
        const darcy = sizeOf(headGradient(shape, nodes.points, nodes.cells, cellCorner(cell), heads));
        const mismatch = found.reduce((sum, both) => sum + both[k], 0);
        const repair =
          Math.sqrt(3) * mismatch * [0, 1, 2, 3].reduce((sum, j) => sum + sizeOf(vectorAt(shape.gradients, j)), 0);
        return {
          darcy,
          mismatch,
          repair,
          gap: Math.sqrt([this.ofA, this.ofB][k][cell]),
          supply: Math.abs(system.cellSupply[cell]),
        };
      });
      this.slack +=
        a.repair * (b.darcy + b.gap / 2) +
        b.repair * (a.darcy + a.gap / 2) +
        1.5 * a.repair * b.repair +
        a.supply * b.mismatch +
        b.supply * a.mismatch;
      this.add(cell, { aa: a.repair * (a.repair + 2 * a.gap), ab: 0, bb: b.repair * (b.repair + 2 * b.gap) }, 0);
    }
  }
}

/** The two may be the same pair. */
export function gapsOf(graph: FlowGraph, a: Pair, b: Pair): Gaps {
  const sum = new GapSum(graph, a, b);
  sum.addElements();
  sum.addWalls();
  sum.addArms();
  sum.addTouches();
  return sum;
}
