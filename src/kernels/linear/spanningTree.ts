// A circuit's spanning tree of greatest conductances, rooted at its fixed nodes. Whatever water a solver leaves
// unaccounted for can be led away along it, exactly and at little cost in energy.
import { F64, I32, mark, release, sortedBy, unset, zeros } from '../memory';

function rootOf(parent: I32, node: i32): i32 {
  while (parent[node] !== node) {
    parent[node] = parent[parent[node]];
    node = parent[node];
  }
  return node;
}

/** Lists the nodes from the leaves inward, with the link by which each hangs, and returns their number. */
export function growTree(
  size: i32,
  fixedBy: I32,
  count: i32,
  low: I32,
  high: I32,
  conductance: F64,
  order: I32,
  hangsBy: I32,
): i32 {
  const scratch = mark();
  // Kruskal's method. A conductance's exponent, to a factor of four, is close enough to sort by.
  const weakness = unset<i32>(count);
  for (let link = 0; link < count; link++)
    weakness[link] = 1023 - (i32(reinterpret<u64>(conductance[link]) >> 53) & 1023);
  const sorted = sortedBy(weakness, count, 1024);
  const parent = unset<i32>(size + 1);
  for (let node = 0; node <= size; node++) parent[node] = node < size && fixedBy[node] < 0 ? node : size;
  const degree = zeros<i32>(size);
  // The exclusive or of a node's links: once it has only one left, that one.
  hangsBy.fill(0, size);
  for (let rank = 0; rank < count; rank++) {
    const link = sorted[rank];
    const a = rootOf(parent, low[link]);
    const b = rootOf(parent, high[link]);
    if (a === b) continue;
    parent[max(a, b)] = min(a, b);
    degree[low[link]] += 1;
    degree[high[link]] += 1;
    hangsBy[low[link]] ^= link;
    hangsBy[high[link]] ^= link;
  }
  let length = 0;
  for (let start = 0; start < size; start++) {
    for (let leaf = start; degree[leaf] === 1 && fixedBy[leaf] < 0; ) {
      const link = hangsBy[leaf];
      order[length++] = leaf;
      degree[leaf] = 0;
      leaf = low[link] + high[link] - leaf;
      degree[leaf] -= 1;
      hangsBy[leaf] ^= link;
    }
  }
  release(scratch);
  return length;
}

/** Adds to each link's flow, which is at its slot, what it takes to carry the imbalances to the root. */
export function drainTree(
  length: i32,
  order: I32,
  hangsBy: I32,
  low: I32,
  high: I32,
  slots: I32,
  imbalance: F64,
  flows: F64,
): void {
  for (let rank = 0; rank < length; rank++) {
    const node = order[rank];
    const link = hangsBy[node];
    flows[slots[link]] += node === low[link] ? imbalance[node] : -imbalance[node];
    imbalance[low[link] + high[link] - node] += imbalance[node];
  }
}
