// The parts of a discretisation that only the wall terms join, and each part's problem with the others held fixed.
import { DisjointSets } from '../arrays';
import { type Circuit, type CircuitData, FREE } from '../linear/circuit';
import type { Discretisation } from './discretisation';

/** The rock's blocks are dealt into this many tasks, and all the fractures make one more. */
const ROCK_TASKS = 2;

export interface Blocks {
  /** For each node, the lowest node of its block. */
  blockOf: Int32Array;
  /** The nodes of each task. */
  rock: Int32Array[];
  fractures: Int32Array[];
}

export function findBlocks({ nodes }: Discretisation): Blocks {
  const sets = new DisjointSets(nodes.count);
  for (const [elements, stride] of [
    [nodes.cells, 4],
    [nodes.facets, 3],
  ] as const) {
    for (let slot = 0; slot < elements.length; slot++)
      if (elements[slot] >= 0) sets.join(elements[slot], elements[slot - (slot % stride)]);
  }
  for (const { from, to } of nodes.links) sets.join(nodes.facets[from], nodes.facets[to]);
  const all = Int32Array.from({ length: nodes.count }, (_, node) => node);
  const blockOf = all.map((node) => sets.find(node));
  const taskOf = new Int8Array(nodes.count).fill(-1);
  for (let corner = 0, dealt = 0; corner < nodes.cells.length; corner += 4) {
    const block = blockOf[nodes.cells[corner]];
    if (taskOf[block] < 0) taskOf[block] = dealt++ % ROCK_TASKS;
  }
  const tasks = (numbers: number[]) =>
    numbers.map((task) => all.filter((node) => taskOf[blockOf[node]] === task)).filter(({ length }) => length > 0);
  return { blockOf, rock: tasks([...Array(ROCK_TASKS).keys()]), fractures: tasks([-1]) };
}

/** The task's nodes come first. After them, a fixed stand-in for each node of another block that they are coupled to. */
export function taskCircuit(
  circuit: Circuit,
  blockOf: Int32Array,
  task: Int32Array,
  frozen: Float64Array,
): CircuitData {
  const place = new Int32Array(circuit.size).fill(-1);
  for (let index = 0; index < task.length; index++) place[task[index]] = index;
  const standIns = new Map<number, number>();
  const room = 2 * circuit.pairs.count;
  const [low, high, conductance] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  const link = (own: number, other: number, pair: number): void => {
    if (place[own] < 0) return;
    const isApart = blockOf[own] !== blockOf[other];
    if (isApart && !standIns.has(other)) standIns.set(other, task.length + standIns.size);
    low[count] = place[own];
    high[count] = isApart ? standIns.get(other)! : place[other];
    conductance[count++] = circuit.conductance[pair];
  };
  for (let pair = 0; pair < circuit.pairs.count; pair++) {
    const a = circuit.pairs.low[pair];
    const b = circuit.pairs.high[pair];
    link(a, b, pair);
    if (blockOf[a] !== blockOf[b]) link(b, a, pair);
  }
  const size = task.length + standIns.size;
  const [load, fixedHead, fixedBy] = [new Float64Array(size), new Float64Array(size), new Int32Array(size).fill(FREE)];
  for (let index = 0; index < task.length; index++) {
    load[index] = circuit.load[task[index]];
    fixedBy[index] = circuit.fixedBy[task[index]];
    fixedHead[index] = circuit.fixedHead[task[index]];
  }
  for (const [node, index] of standIns) {
    fixedBy[index] = 0;
    fixedHead[index] = circuit.fixedBy[node] === FREE ? frozen[node] : circuit.fixedHead[node];
  }
  return {
    size,
    pairs: { count, low: low.slice(0, count), high: high.slice(0, count) },
    conductance: conductance.slice(0, count),
    load,
    fixedBy,
    fixedHead,
  };
}
