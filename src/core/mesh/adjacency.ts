import { accumulate } from '../arrays';

/** For each face (see SimplexMesh), the same face as seen from the cell beyond it; -1 on the boundary. */
export function findNeighbours(
  cells: Int32Array,
  cellCount: number,
  vertexCount: number,
  dimension: number,
): Int32Array {
  const neighbours = new Int32Array(4 * cellCount).fill(-1);
  // A face is filed under its lowest vertex, and then told apart by its highest vertex and the sum of all.
  const start = new Int32Array(vertexCount + 1);
  const lowestOf = (face: number): number => {
    let lowest = vertexCount;
    for (let k = face & ~3; k <= (face & ~3) + dimension; k++) if (k !== face && cells[k] < lowest) lowest = cells[k];
    return lowest;
  };
  for (let face = 0; face < 4 * cellCount; face++) if ((face & 3) <= dimension) start[lowestOf(face) + 1]++;
  accumulate(start);
  const filed = new Int32Array(start[vertexCount]);
  const next = start.slice();
  for (let face = 0; face < 4 * cellCount; face++) if ((face & 3) <= dimension) filed[next[lowestOf(face)]++] = face;

  const latestWithHighest = new Int32Array(vertexCount).fill(-1);
  const earlier: number[] = [];
  const sums: number[] = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const first = start[vertex];
    for (let entry = first; entry < start[vertex + 1]; entry++) {
      const face = filed[entry];
      let highest = 0;
      let total = 0;
      for (let k = face & ~3; k <= (face & ~3) + dimension; k++) {
        if (k === face) continue;
        total += cells[k];
        if (cells[k] > highest) highest = cells[k];
      }
      let match = latestWithHighest[highest];
      while (match >= first && sums[match - first] !== total) match = earlier[match - first];
      if (match >= first) {
        neighbours[face] = filed[match];
        neighbours[filed[match]] = face;
      }
      sums[entry - first] = total;
      earlier[entry - first] = latestWithHighest[highest];
      latestWithHighest[highest] = entry;
    }
  }
  return neighbours;
}
