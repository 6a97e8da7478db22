// Multirate storage (Haggerty and Gorelick, 1995), for layers that are thinner than a cell. A *branch* is a small store
// with a head w of its own, which follows a combination of the heads at one or two nodes:
//
//     capacity dw/dt = capacity rate (first x h[a] + second x h[b] - w) + load.
//
// Branches are numbered after the circuit's nodes, and with them the system is still symmetric with a diagonal storage.
// They are eliminated before each solve (static condensation), so the solver sees no more unknowns.
import type { Circuit, CircuitData } from '../linear/circuit';
import type { CircuitSolution } from '../linear/circuitSolver';
import { outflows } from './vectors';

/** The combination that a branch follows: one node's head, the mean of two, or their difference. */
export const [SINGLE, MEAN, DIFFERENCE] = [0, 1, 2];
const FIRST = [1, 0.5, 1];
const SECOND = [0, 0.5, -1];

/** The rates of neighbouring branches differ by this factor, which follows a square root of time to 0.2%. */
export const RATE_RATIO = 4;

/** For each node and branch, a conductance toward a head: its storage over a step in time, or at a shift. */
export type Diagonal = NonNullable<CircuitData['diagonal']>;

export class Branches {
  private readonly kinds: number[] = [];
  private readonly a: number[] = [];
  private readonly b: number[] = [];
  /** The circuit's pair for a and b. */
  private readonly pairs: number[] = [];
  private readonly conductances: number[] = [];
  readonly capacities: number[] = [];

  constructor(private readonly circuit: Circuit) {}

  /** The number of nodes and branches together. */
  get size(): number {
    return this.circuit.size + this.kinds.length;
  }

  /** Returns its place among the nodes and branches. */
  add(kind: number, a: number, b: number, capacity: number, rate: number): number {
    this.kinds.push(kind);
    this.a.push(a);
    this.b.push(b);
    this.pairs.push(this.circuit.connect(a, b, 0));
    this.conductances.push(capacity * rate);
    return this.circuit.size + this.capacities.push(capacity) - 1;
  }

  /** The node itself, or one that a branch follows. */
  nodeOf(place: number): number {
    return place < this.circuit.size ? place : this.a[place - this.circuit.size];
  }

  /** Values at the nodes, with a zero for each branch. */
  padded(atNodes: Float64Array): Float64Array {
    const values = new Float64Array(this.size);
    values.set(atNodes);
    return values;
  }

  private followed(branch: number, head: Float64Array): number {
    const kind = this.kinds[branch];
    return FIRST[kind] * head[this.a[branch]] + SECOND[kind] * head[this.b[branch]];
  }

  /** The heads at the nodes, with each branch at rest beside them. */
  atRest(atNodes: Float64Array): Float64Array {
    const head = this.padded(atNodes);
    for (let branch = 0; branch < this.kinds.length; branch++)
      head[this.circuit.size + branch] = this.followed(branch, atNodes);
    return head;
  }

  /** The water that these heads send out of each node and branch. */
  outflows(head: Float64Array): Float64Array {
    const { kinds, a, b, conductances, circuit } = this;
    const sent = outflows(circuit, head);
    for (let branch = 0; branch < kinds.length; branch++) {
      const flow = conductances[branch] * (this.followed(branch, head) - head[circuit.size + branch]);
      sent[a[branch]] += FIRST[kinds[branch]] * flow;
      sent[b[branch]] += SECOND[kinds[branch]] * flow;
      sent[circuit.size + branch] = -flow;
    }
    return sent;
  }

  /** The branches' part of the energy, for heads at the nodes that grow as exp(rate t). */
  energyAt(rate: number, head: Float64Array): number {
    let energy = 0;
    for (let branch = 0; branch < this.kinds.length; branch++)
      energy += inSeries(this.conductances[branch], rate * this.capacities[branch]) * this.followed(branch, head) ** 2;
    return energy;
  }

  /** The circuit as it is now, with the branches eliminated under this diagonal term. */
  condense(diagonal: Diagonal): CircuitData {
    const { kinds, a, b, circuit } = this;
    const { size, pairs, fixedBy, fixedHead } = circuit;
    const [conductance, load] = [circuit.conductance.slice(0, pairs.count), circuit.load.slice()];
    const own = { conductance: diagonal.conductance.slice(0, size), head: diagonal.head.slice(0, size) };
    const connectToHead = (node: number, added: number, head: number): void => {
      own.conductance[node] += added;
      if (added > 0) own.head[node] += (head - own.head[node]) * (added / own.conductance[node]);
    };
    for (let branch = 0; branch < kinds.length; branch++) {
      const series = inSeries(this.conductances[branch], diagonal.conductance[size + branch]);
      const toward = diagonal.head[size + branch];
      if (kinds[branch] === SINGLE) connectToHead(a[branch], series, toward);
      else if (kinds[branch] === MEAN) {
        connectToHead(a[branch], series / 2, toward);
        connectToHead(b[branch], series / 2, toward);
        conductance[this.pairs[branch]] -= series / 4;
      } else {
        conductance[this.pairs[branch]] += series;
        load[a[branch]] += series * toward;
        load[b[branch]] -= series * toward;
      }
    }
    return { size, pairs, conductance, load, fixedBy, fixedHead, diagonal: own };
  }

  /** Adds to the nodes' loads the part of the branches' that reaches them. */
  passOn(load: Float64Array, diagonal: Diagonal, atNodes: Float64Array): Float64Array {
    const { kinds, a, b, conductances, circuit } = this;
    for (let branch = 0, place = circuit.size; branch < kinds.length; branch++, place++) {
      const water = (load[place] * conductances[branch]) / (conductances[branch] + diagonal.conductance[place]);
      atNodes[a[branch]] += FIRST[kinds[branch]] * water;
      atNodes[b[branch]] += SECOND[kinds[branch]] * water;
    }
    return atNodes;
  }

  /** A solution of the condensed circuit, with the branches' heads after the nodes'. */
  expand(solved: CircuitSolution, load: Float64Array, diagonal: Diagonal): CircuitSolution {
    const { kinds, conductances, circuit } = this;
    const [head, fine] = [this.padded(solved.head), this.padded(solved.fine)];
    for (let branch = 0, place = circuit.size; branch < kinds.length; branch++, place++) {
      const toward = diagonal.head[place];
      const lead = this.followed(branch, head) - toward + this.followed(branch, fine);
      const rise = (conductances[branch] * lead + load[place]) / (conductances[branch] + diagonal.conductance[place]);
      head[place] = toward + rise;
      fine[place] = rise - (head[place] - toward);
    }
    return { ...solved, head, fine };
  }
}

const inSeries = (first: number, second: number): number => (first * second) / (first + second);
