import { DisjointSets, sortedBy } from '../arrays';
import { type CircuitData, FREE } from './circuit';

/**
 * A circuit's spanning tree of greatest conductances, rooted at its fixed nodes. Whatever water a solver leaves
 * unaccounted for can be led away along it, exactly and at little cost in energy.
 */
export class SpanningTree {
  /** Nodes from the leaves inward, and the link by which each hangs. */
  private readonly order: Int32Array;
  private readonly hangsBy: Int32Array;

  constructor(private readonly circuit: CircuitData) {
    const {
      size,
      fixedBy,
      conductance,
      pairs: { low, high, count },
    } = circuit;
    // Kruskal's method. The exponent of a conductance is close enough to sort by.
    const words = new Uint16Array(conductance.buffer, conductance.byteOffset, 4 * count);
    const weakness = new Int32Array(count);
    for (let link = 0; link < count; link++) weakness[link] = 2047 - ((words[4 * link + 3] >> 4) & 2047);
    const sets = new DisjointSets(size);
    const root = fixedBy.findIndex((by) => by !== FREE);
    for (let node = 0; node < size; node++) if (fixedBy[node] !== FREE) sets.join(root, node);
    const degree = new Int32Array(size);
    // The exclusive or of a node's links: once it has only one left, that one.
    const links = (this.hangsBy = new Int32Array(size));
    const sorted = sortedBy(weakness, 2048);
    for (let rank = 0; rank < count; rank++) {
      const link = sorted[rank];
      if (sets.find(low[link]) === sets.find(high[link])) continue;
      sets.join(low[link], high[link]);
      degree[low[link]]++;
      degree[high[link]]++;
      links[low[link]] ^= link;
      links[high[link]] ^= link;
    }
    const order = new Int32Array(size);
    let length = 0;
    for (let start = 0; start < size; start++) {
      for (let leaf = start; degree[leaf] === 1 && fixedBy[leaf] === FREE; ) {
        const link = links[leaf];
        order[length++] = leaf;
        degree[leaf] = 0;
        leaf = low[link] + high[link] - leaf;
        degree[leaf]--;
        links[leaf] ^= link;
      }
    }
    this.order = order.subarray(0, length);
  }

  /** Adds to each link's flow, which is at its slot, what it takes to carry the imbalances to the root. */
  drain(imbalance: Float64Array, flows: Float64Array, slots: Int32Array): void {
    const { order, hangsBy } = this;
    const { low, high } = this.circuit.pairs;
    for (let rank = 0; rank < order.length; rank++) {
      const node = order[rank];
      const link = hangsBy[node];
      flows[slots[link]] += node === low[link] ? imbalance[node] : -imbalance[node];
      imbalance[low[link] + high[link] - node] += imbalance[node];
    }
  }
}
