import { Circuit } from '../linear/circuit';
import { CircuitSolver, headDrop } from '../linear/circuitSolver';

/** Unbalanced water, as a share of the first guess's. A particle is lost with about this chance. */
const TOLERANCE = 1e-5;

/** Guessed flows on a graph, corrected by the least change in energy that balances every node. */
export class FlowBalance {
  private readonly circuit: Circuit;
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly flows: number[] = [];
  private readonly conductances: number[] = [];

  /** Each fixed-head boundary keeps its total inflow; the others are given as null. */
  constructor(
    private readonly nodeCount: number,
    headInflows: (number | null)[],
  ) {
    this.circuit = new Circuit(nodeCount + headInflows.length, 2 * nodeCount);
    for (const [boundary, inflow] of headInflows.entries()) this.supply(this.boundaryNode(boundary), inflow ?? 0);
    this.circuit.fix(this.boundaryNode(headInflows.findIndex((inflow) => inflow !== null)), 0, 0);
  }

  boundaryNode(boundary: number): number {
    return this.nodeCount + boundary;
  }

  supply(node: number, water: number): void {
    this.circuit.load[node] += water;
  }

  /** Returns the link's place in what `solve` returns. */
  link(from: number, to: number, flow: number, conductance: number): number {
    this.circuit.connect(from, to, conductance);
    this.supply(from, -flow);
    this.supply(to, flow);
    this.from.push(from);
    this.to.push(to);
    this.conductances.push(conductance);
    return this.flows.push(flow) - 1;
  }

  solve(): number[] {
    const { from, to, conductances } = this;
    const correction = new CircuitSolver(this.circuit).solve({ tolerance: TOLERANCE });
    return this.flows.map((flow, link) => flow + conductances[link] * headDrop(correction, from[link], to[link]));
  }
}
