// Lowest-order Raviart-Thomas elements, hybridised (Maryska, Severyn and Vohralik). Once each element's fluxes and head
// are eliminated, what remains for the multipliers is the Crouzeix-Raviart matrix (Marini, 1985).
import { EDGE_FROM, EDGE_TO, type Simplex } from '../../geometry/simplex';
import type { Tensor } from '../../geometry/tensor';
import { scale, subtract, type Vec3, vectorAt, weightedSum } from '../../geometry/vector';
import type { Circuit } from '../linear/circuit';
import { headDrop, type Heads } from '../linear/circuitSolver';
import { addConductances } from './assemble';
import { LinearBlock, type Simplices } from './linearSpace';

export class HybridElements {
  readonly block: LinearBlock;
  private readonly factor: number;

  /** The last layer holds the multiplier's node opposite each corner. Each element's conductivity is a tensor times a number. */
  constructor(
    private readonly simplices: Simplices,
    private readonly conductivityOf: (element: number) => [Tensor, number],
  ) {
    // A Crouzeix-Raviart function is a linear one with its nodes on the faces, and (corners - 1) times the slope.
    this.block = new LinearBlock(simplices);
    this.factor = (simplices.corners - 1) ** 2;
  }

  connect(circuit: Circuit): void {
    for (let element = 0; element < this.block.count; element++) {
      const [K, factor] = this.conductivityOf(element);
      this.block.select(element);
      if (this.block.nodes[0] >= 0) addConductances(circuit, this.block, K, factor * this.factor);
    }
  }

  /** Lets an isotropic element be fed from a node: adds c (node - mean of its multipliers)^2, and returns c. */
  feed(circuit: Circuit, element: number, node: number): number {
    const { nodes, shape } = this.block;
    this.block.select(element);
    if (nodes[0] < 0) return 0;
    const { count, measure } = shape;
    const edges = shape.squaredEdges();
    const conductance = (this.conductivityOf(element)[1] * this.factor * measure * count ** 2 * (count + 1)) / edges;
    for (let i = 0; i < count; i++) {
      circuit.connect(node, nodes[i], conductance / count);
      for (let j = 0; j < i; j++) circuit.connect(nodes[i], nodes[j], -conductance / count ** 2);
    }
    return conductance;
  }

  /** Adds what these multipliers drive out of each element, opposite each corner. */
  addOutflows(multipliers: Heads, outflows: Float64Array): void {
    const { block } = this;
    for (let element = 0; element < block.count; element++) {
      const [K, factor] = this.conductivityOf(element);
      const first = this.simplices.slots * element;
      block.select(element);
      if (block.nodes[0] < 0) continue;
      const conductances = block.conductances(K, factor * this.factor);
      for (let pair = 0; pair < conductances.length; pair++) {
        const flow =
          conductances[pair] * headDrop(multipliers, block.nodes[EDGE_TO[pair]], block.nodes[EDGE_FROM[pair]]);
        outflows[first + EDGE_TO[pair]] -= flow;
        outflows[first + EDGE_FROM[pair]] += flow;
      }
    }
  }
}

/** The flow per unit area at a point of the simplex in hand, given its outflows opposite each corner. */
export function fluxAt({ corners, count, measure }: Simplex, outflows: ArrayLike<number>, point: Vec3): Vec3 {
  const spokes = Array.from({ length: count }, (_, k) => subtract(point, vectorAt(corners, k)));
  return scale(weightedSum(spokes, outflows), 1 / ((count - 1) * measure));
}
