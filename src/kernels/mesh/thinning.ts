// A cut leaves new edges, and the next cut splits those too. Left alone, n parallel planes through one cell would give it
// some n^3 vertices. So after each cut, those of its vertices that crowd together are merged.
import { List, newList, sortedByValue } from '../memory';
import { canSlide, labels, tryMerge } from './labelledMesh';
import { highest } from './labelSets';
import { cells, dimension, firstCorner, nextCorner, vertexCount } from './mesh';
import { Marks } from './planeCut';
import { squaredShare } from './spacing';

/** Vertices crowd if they are closer than this share of an uncut box's diagonal. */
const CROWDED = 0.2;
/** The share of each remaining cell's volume that a merge must leave. */
const KEPT_VOLUME = 0.1;

let met: Marks = changetype<Marks>(0);
let hosts: List<i32> = changetype<List<i32>>(0);
let distances: List<f64> = changetype<List<f64>>(0);
let order: List<i32> = changetype<List<i32>>(0);

export function prepareThinning(): void {
  met = Marks.create();
  hosts = newList<i32>();
  distances = newList<f64>();
  order = newList<i32>();
}

/** A piece's rim is labelled after the piece, so its own label is the highest only off the rim. */
function isInterior(vertex: i32, label: i32): bool {
  return highest[labels[vertex]] === label;
}

/** Lists the close neighbours that lie on all that the vertex lies on. */
function listHosts(vertex: i32, label: i32): void {
  met.wipe();
  met.add(vertex);
  hosts.length = distances.length = 0;
  for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) {
    for (let k = corner & ~3; k <= (corner & ~3) + dimension; k++) {
      const other = cells[k];
      if (!met.add(other)) continue;
      const square = squaredShare(vertex, other);
      if (square >= CROWDED * CROWDED || !canSlide(vertex, other)) continue;
      // The walls of a barrier can differ only off its rim, so a vertex must be left there.
      if (isInterior(vertex, label) && !isInterior(other, label)) continue;
      hosts.push(other);
      distances.push(square);
    }
  }
}

/** For the piece just cut, whose vertices start at `first`. Those before keep their numbers. */
export function thinOut(first: i32, label: i32): void {
  // One merge can make room for another.
  for (let count = i32.MAX_VALUE; vertexCount < count; ) {
    count = vertexCount;
    for (let vertex = count - 1; vertex >= first; vertex--) {
      listHosts(vertex, label);
      sortedByValue(distances, order);
      for (let k = 0; k < order.length; k++) if (tryMerge(vertex, hosts[order[k]], KEPT_VOLUME)) break;
    }
  }
}
