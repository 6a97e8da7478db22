// The ways that water can pass between elements, as a graph with a resistance on each link:
//
//     cell ── cell ── walls ── cell        A facet is one node with its walls, unless an exchange lies between them.
//                       │                  Open faces at a fixed head lead to one node, the outside, and junctions
//         junction ── facet ── junction    at a fixed head are fixed themselves.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward, meanOf, type Tensor, UNIT_TENSOR } from '../../geometry/tensor';
import { vectorAt } from '../../geometry/vector';
import { fixesHead } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import type { Material } from '../fem/material';
import { type CircuitData, FREE } from '../linear/circuit';
import { cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { firstSlots, fixedJunctions, type Flux } from './flux';

/** The share of a face's own Raviart-Thomas energy that is added to its two-point resistance. Any value gives true bounds. */
const SPREADING = 0.2;

/** By corners: the size of the edges over the measure, at three times that of a grid's own triangles and tetrahedra. */
const STRETCHED = [0, 0, 1, 24, 570];

export class FlowGraph {
  /** Nodes are the cells, and then these. */
  readonly firstFacet: number;
  readonly firstJunction: number;
  readonly outside: number;
  /** The node of each facet's walls. */
  readonly wallNode: Int32Array;
  /** Water flows from a link's low node to its high one. Those from cells come first. */
  readonly circuit: CircuitData;
  /** Each link's place in a Flux. */
  readonly slots: Int32Array;
  /** Of each cell and then each facet. */
  readonly measures: Float64Array;
  /** From each face and half-ridge to the middle of its element, by slot. */
  readonly resistances: Float64Array;

  /** What each element adds to those resistances for water that must spread along it, as in a sliver. */
  private readonly spreading: Float64Array;
  /** Whether each element is so long or so flat that two-point flows suit it badly. */
  readonly isStretched: Uint8Array;

  constructor(
    readonly discretisation: Discretisation,
    readonly transmissivities: Float64Array,
  ) {
    const { fitted, fractures } = discretisation;
    const first = firstSlots(discretisation);
    let nodeCount = fitted.mesh.cellCount + fractures.count;
    this.firstFacet = fitted.mesh.cellCount;
    this.measures = new Float64Array(nodeCount);
    this.isStretched = new Uint8Array(nodeCount);
    this.spreading = new Float64Array(nodeCount);
    this.resistances = new Float64Array(first.outerWall);
    this.wallNode = Int32Array.from(fractures.materials, (material, facet) =>
      exchangeOnly(material) > 0 ? nodeCount++ : this.firstFacet + facet,
    );
    this.firstJunction = nodeCount;
    this.outside = nodeCount + fractures.junctions.count;
    const size = this.outside + 1;
    const room =
      Math.ceil(((fitted.mesh.dimension + 1) * fitted.mesh.cellCount + fitted.outerFaces.length) / 2) +
      fractures.count +
      first.end -
      first.half;
    this.slots = new Int32Array(room);
    this.circuit = {
      size,
      pairs: { count: 0, low: new Int32Array(room), high: new Int32Array(room) },
      conductance: new Float64Array(room),
      load: new Float64Array(size),
      fixedBy: new Int32Array(size).fill(FREE).fill(0, this.outside),
      fixedHead: new Float64Array(size),
      diagonal: null,
    };
    for (const junction of fixedJunctions(discretisation).keys())
      this.circuit.fixedBy[this.firstJunction + junction] = 0;
    this.measureElements();
    this.linkRock();
    this.linkFractures();
  }

  private measureElements(): void {
    const { model, fitted, fractures, nodes } = this.discretisation;
    const { resistances, measures, firstFacet } = this;
    const rocks = rocksOf(model);
    const measure = (shape: Simplex, K: Tensor, factor: number, firstSlot: number, element: number): void => {
      measures[element] = shape.measure;
      const { count, gradients } = shape;
      const edges = count > 2 ? shape.squaredEdges() : 0;
      this.isStretched[element] = Number(
        edges * (count === 4 ? Math.sqrt(edges) : 1) > STRETCHED[count] * shape.measure,
      );
      const size = factor * shape.measure;
      this.spreading[element] =
        (SPREADING * edges * (count + 2)) /
        (count ** 2 * (count + 1) * (count - 1) ** 2 * meanOf(K, model.dimension) * size);
      for (let k = 0; k < count; k++)
        resistances[firstSlot + k] = 1 / ((count - 1) * count * conductivityToward(K, vectorAt(gradients, k)) * size);
    };
    const [cell, facet] = [new Simplex(model.dimension + 1), new Simplex(model.dimension)];
    for (let index = 0; index < firstFacet; index++) {
      cell.moveTo(nodes.points, nodes.cells, cellCorner(index));
      measure(cell, rocks[fitted.cellRock[index]].conductivity, 1, cellCorner(index), index);
    }
    for (let index = 0; index < fractures.count; index++) {
      facet.moveTo(nodes.points, nodes.walls[0], facetCorner(index));
      measure(
        facet,
        UNIT_TENSOR,
        this.transmissivities[index],
        cellCorner(firstFacet) + facetCorner(index),
        firstFacet + index,
      );
    }
  }

  private link(low: number, high: number, slot: number, resistance: number): void {
    const { pairs, conductance } = this.circuit;
    pairs.low[pairs.count] = low;
    pairs.high[pairs.count] = high;
    const spreading =
      slot < this.resistances.length ? this.spreading[low] + (high < this.firstFacet ? this.spreading[high] : 0) : 0;
    conductance[pairs.count] = 1 / (resistance + spreading);
    this.slots[pairs.count++] = slot;
  }

  /** Of one of a facet's two walls. */
  wallResistance(facet: number): number {
    return this.discretisation.fractures.materials[facet].resistance / (2 * this.measures[this.firstFacet + facet]);
  }

  private linkRock(): void {
    const {
      model,
      fitted,
      fractures: { facetOnFace },
    } = this.discretisation;
    const { resistances } = this;
    const { neighbours } = fitted;
    const first = firstSlots(this.discretisation);
    for (let face = 0; face < neighbours.length; face++) {
      const facet = facetOnFace[face];
      const twin = neighbours[face];
      if (facet >= 0)
        this.link(cellOf(face), this.wallNode[facet], face, resistances[face] + this.wallResistance(facet));
      else if (twin > face) this.link(cellOf(face), cellOf(twin), face, resistances[face] + resistances[twin]);
    }
    const fixed = fitted.openFaces.filter((_, index) => fixesHead(model.boundaries[fitted.openFaceBoundary[index]]));
    for (const face of fixed) if (facetOnFace[face] < 0) this.link(cellOf(face), this.outside, face, resistances[face]);
    for (const face of fixed) {
      const facet = facetOnFace[face];
      if (facet < 0) continue;
      // An outer wall may have no resistance at all, and a link must have some.
      const least = 1e-3 * Math.min(resistances[face], resistances[first.half + facetCorner(facet)]);
      this.link(
        this.wallNode[facet],
        this.outside,
        first.outerWall + facet,
        Math.max(least, this.wallResistance(facet)),
      );
    }
  }

  private linkFractures(): void {
    const { materials, junctions } = this.discretisation.fractures;
    const { firstFacet, firstJunction, wallNode } = this;
    const first = firstSlots(this.discretisation);
    for (let half = 0; half < junctions.ofHalf.length; half++) {
      if (junctions.ofHalf[half] >= 0)
        this.link(
          firstFacet + facetOf(half),
          firstJunction + junctions.ofHalf[half],
          first.half + half,
          this.resistances[first.half + half],
        );
    }
    for (let facet = 0; facet < materials.length; facet++) {
      if (wallNode[facet] !== firstFacet + facet)
        this.link(
          firstFacet + facet,
          wallNode[facet],
          first.toWalls + facet,
          exchangeOnly(materials[facet]) / this.measures[firstFacet + facet],
        );
    }
    for (const [arm, { junction, hub, conductance }] of junctions.arms.entries())
      this.link(firstJunction + junction, firstJunction + hub, first.arm + arm, 1 / conductance);
  }

  /** What each node takes in, less what these flows carry away from it. */
  imbalance(supply: Float64Array, { all }: Flux): Float64Array {
    const { low, high, count } = this.circuit.pairs;
    const imbalance = supply.slice();
    for (let link = 0; link < count; link++) {
      imbalance[low[link]] -= all[this.slots[link]];
      imbalance[high[link]] += all[this.slots[link]];
    }
    return imbalance;
  }
}

/** The part of an exchange's resistance that the two walls, side by side, do not account for. Only conduits have one. */
function exchangeOnly({ hasOwnHead, exchangeResistance, resistance }: Material): number {
  const rest = exchangeResistance - resistance / 4;
  return hasOwnHead && rest > 0.01 * exchangeResistance ? rest : 0;
}
