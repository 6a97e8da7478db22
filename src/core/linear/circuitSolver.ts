import { type CircuitData, FREE } from './circuit';
import { ConjugateGradients, type Operator } from './conjugateGradients';
import { buildLaplacian, type Laplacian, operatorOf } from './laplacian';
import { Multigrid } from './multigrid';

/** Unaccounted water as a share of the flow, and error in head as a share of its range. */
export const TOLERANCE = 2e-7;
const MOST_ITERATIONS = 2000;
const MOST_ROUNDS = 12;
/** One round of conjugate gradients is not asked to gain more than rounding allows. */
const BEST_REDUCTION = 1e-11;

/** Heads to twice the usual precision, as head + fine: a good conductor's flow hides in the digits beyond the 16th. */
export interface Heads {
  head: Float64Array;
  fine: Float64Array;
}

export interface CircuitSolution extends Heads {
  /** The water that enters at each fixed node. At free nodes, minus the residual. */
  reaction: Float64Array;
  iterations: number;
  converged: boolean;
}

export const headDrop = ({ head, fine }: Heads, from: number, to: number): number =>
  head[from] - head[to] + (fine[from] - fine[to]);

const diagonalInflow = ({ diagonal }: CircuitData, { head, fine }: Heads, node: number): number =>
  diagonal ? diagonal.conductance[node] * (diagonal.head[node] - head[node] - fine[node]) : 0;

export function reactions(circuit: CircuitData, load: Float64Array, heads: Heads): Float64Array {
  const { pairs, conductance } = circuit;
  const { low, high, count } = pairs;
  const reaction = new Float64Array(load.length);
  for (let node = 0; node < load.length; node++) reaction[node] = -load[node] - diagonalInflow(circuit, heads, node);
  for (let pair = 0; pair < count; pair++) {
    const flow = conductance[pair] * headDrop(heads, low[pair], high[pair]);
    reaction[low[pair]] += flow;
    reaction[high[pair]] -= flow;
  }
  return reaction;
}

/** Knuth's two-sum keeps in `fine` what rounding drops from `head`. */
function addExactly({ head, fine }: Heads, node: number, step: number): void {
  const total = head[node] + step;
  const taken = total - head[node];
  const rest = fine[node] + (head[node] - (total - taken) + (step - taken));
  head[node] = total + rest;
  fine[node] = rest - (head[node] - total);
}

/** The circuit's matrix on its free nodes, and the node of each of its rows. */
export function freeMatrix({ size, pairs, conductance, fixedBy, diagonal }: CircuitData): {
  matrix: Laplacian;
  nodes: Int32Array;
} {
  const rowOf = new Int32Array(size);
  const nodes = new Int32Array(size);
  let rows = 0;
  for (let node = 0; node < size; node++) {
    rowOf[node] = fixedBy[node] === FREE ? rows : -1;
    if (fixedBy[node] === FREE) nodes[rows++] = node;
  }
  const links = { count: pairs.count, low: pairs.low, high: pairs.high, conductance };
  const rowSum = new Float64Array(rows);
  for (let row = 0; row < rows && diagonal; row++) rowSum[row] = diagonal.conductance[nodes[row]];
  return { matrix: buildLaplacian(links, rowSum, rowOf), nodes: nodes.subarray(0, rows) };
}

interface SolveOptions {
  load?: Float64Array;
  fixedHead?: Float64Array;
  guess?: Float64Array;
  tolerance?: number;
}

/** Conjugate gradients with multigrid, inside iterative refinement on the true residual. */
export class CircuitSolver {
  private readonly matrix: Operator;
  private readonly nodes: Int32Array;
  private readonly multigrid: Multigrid;
  private readonly krylov: ConjugateGradients;

  /** An earlier solver, for a circuit with the same free nodes, lends its multigrid hierarchy and its vectors. */
  constructor(
    private readonly circuit: CircuitData,
    earlier?: CircuitSolver,
  ) {
    const { matrix, nodes } = freeMatrix(circuit);
    this.matrix = operatorOf(matrix);
    this.nodes = nodes;
    this.multigrid = new Multigrid(matrix, earlier?.multigrid);
    this.krylov = earlier?.krylov ?? new ConjugateGradients(nodes.length);
  }

  private startingHeads(fixedHead: Float64Array, guess?: Float64Array): Heads {
    const { fixedBy, size, diagonal } = this.circuit;
    const level = fixedHead[fixedBy.findIndex((by) => by !== FREE)] ?? diagonal?.head.find((head) => head !== 0) ?? 0;
    const head = guess?.slice() ?? new Float64Array(size).fill(level);
    for (let node = 0; node < size; node++) if (fixedBy[node] !== FREE) head[node] = fixedHead[node];
    return { head, fine: new Float64Array(size) };
  }

  solve({
    load = this.circuit.load,
    fixedHead = this.circuit.fixedHead,
    guess,
    tolerance = TOLERANCE,
  }: SolveOptions = {}): CircuitSolution {
    const { circuit, nodes, krylov } = this;
    const heads = this.startingHeads(fixedHead, guess);
    let iterations = 0;
    let headsSettled = false;
    for (let round = 0; ; round++) {
      const reaction = reactions(circuit, load, heads);
      let unaccounted = 0;
      let flow = 0;
      let lowest = Infinity;
      let highest = -Infinity;
      for (let node = 0; node < circuit.size; node++) {
        if (circuit.fixedBy[node] === FREE) unaccounted += Math.abs(reaction[node]);
        else flow += Math.abs(reaction[node]) / 2;
        flow += (Math.abs(load[node]) + Math.abs(diagonalInflow(circuit, heads, node))) / 2;
        lowest = Math.min(lowest, heads.head[node]);
        highest = Math.max(highest, heads.head[node]);
      }
      const converged = unaccounted === 0 || (headsSettled && unaccounted <= tolerance * flow);
      if (converged || !Number.isFinite(unaccounted) || round === MOST_ROUNDS || iterations >= MOST_ITERATIONS) {
        return { ...heads, reaction, iterations, converged };
      }
      // A cold start overstates the flow, by about the number of cells across the domain.
      const expectedFlow = round === 0 && !guess ? flow / 50 : flow / 2;
      const target = Math.max(tolerance * expectedFlow, BEST_REDUCTION * unaccounted);
      const settles = (error: number, largest: number) => error <= tolerance * Math.max(largest, highest - lowest);
      for (let row = 0; row < nodes.length; row++) krylov.r[row] = -reaction[nodes[row]];
      const progress = krylov.solve(
        this.matrix,
        this.multigrid,
        (now) =>
          (now.residual <= target && settles(now.error, now.largest)) || iterations + now.iterations >= MOST_ITERATIONS,
      );
      iterations += progress.iterations;
      headsSettled = settles(progress.error, progress.largest);
      for (let row = 0; row < nodes.length; row++) addExactly(heads, nodes[row], krylov.x[row]);
    }
  }
}
