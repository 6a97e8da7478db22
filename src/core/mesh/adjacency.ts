import type { SimplexMesh } from './simplexMesh';

/** For each face (see slots.ts), the same face as seen from the cell beyond it; -1 on the boundary. */
export function findNeighbours({
  cells,
  cellCount,
  vertexCount,
  dimension,
  firstCorner,
  nextCorner,
}: SimplexMesh): Int32Array {
  const neighbours = new Int32Array(4 * cellCount).fill(-1);
  // With its vertices in rising order, a face is (vertex, middle, highest), and both its cells touch `vertex`. So walk
  // the cells at each vertex, listing the faces met by `highest`: a face that is already in its list has found its twin.
  const latest = new Int32Array(vertexCount).fill(-1);
  const faces: number[] = [];
  const middles: number[] = [];
  const earlier: number[] = [];
  let filedBefore = 0;
  let count = 0;
  const meet = (face: number, a: number, b: number): void => {
    const highest = a > b ? a : b;
    const middle = a > b ? b : a;
    for (let entry = latest[highest] - filedBefore; entry >= 0; entry = earlier[entry]) {
      if (middles[entry] !== middle) continue;
      neighbours[face] = faces[entry];
      neighbours[faces[entry]] = face;
      return;
    }
    faces[count] = face;
    middles[count] = middle;
    earlier[count] = latest[highest] - filedBefore;
    latest[highest] = filedBefore + count++;
  };
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let corner = firstCorner[vertex]; corner >= 0; corner = nextCorner[corner]) {
      const base = corner & ~3;
      if (dimension === 2) {
        const i = base + (((corner & 3) + 1) % 3);
        const j = base + (((corner & 3) + 2) % 3);
        if (cells[i] > vertex) meet(j, cells[i], cells[i]);
        if (cells[j] > vertex) meet(i, cells[j], cells[j]);
        continue;
      }
      const a = cells[corner ^ 1];
      const b = cells[corner ^ 2];
      const c = cells[corner ^ 3];
      if (a > vertex && b > vertex) meet(corner ^ 3, a, b);
      if (a > vertex && c > vertex) meet(corner ^ 2, a, c);
      if (b > vertex && c > vertex) meet(corner ^ 1, b, c);
    }
    filedBefore += count;
    count = 0;
  }
  return neighbours;
}
