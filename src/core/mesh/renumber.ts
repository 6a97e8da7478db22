import { sortedBy } from '../arrays';
import { SimplexMesh } from './simplexMesh';

/** A copy numbered along a Z-order curve. Refinement scatters neighbours through memory, and every later step pays for that. */
export function renumbered(mesh: SimplexMesh): SimplexMesh {
  const { points, cells, vertexCount, cellCount, dimension } = mesh;
  const bits = Math.min(Math.floor(22 / dimension), Math.ceil(Math.log2(4 * vertexCount) / dimension));
  let extent = 0;
  for (let i = 0; i < 3 * vertexCount; i++) if (points[i] > extent) extent = points[i];
  const spread = Int32Array.from({ length: 1 << bits }, (_, place) => {
    let key = 0;
    for (let bit = 0; bit < bits; bit++) key |= ((place >> bit) & 1) << (dimension * bit);
    return key;
  });
  const keys = new Int32Array(vertexCount);
  const perUnit = ((1 << bits) - 0.5) / extent;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let axis = 0; axis < dimension; axis++)
      keys[vertex] |= spread[(points[3 * vertex + axis] * perUnit) | 0] << axis;
  }
  const sorted = new SimplexMesh(dimension, vertexCount, cellCount);
  const numberOf = keys;
  for (const vertex of sortedBy(keys, 1 << (dimension * bits)))
    numberOf[vertex] = sorted.addVertex(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
  const lowest = new Int32Array(cellCount).fill(vertexCount);
  for (let corner = 0; corner < 4 * cellCount; corner++) {
    if (cells[corner] >= 0 && numberOf[cells[corner]] < lowest[corner >> 2])
      lowest[corner >> 2] = numberOf[cells[corner]];
  }
  for (const cell of sortedBy(lowest, vertexCount)) {
    const base = 4 * cell;
    sorted.addCell(
      numberOf[cells[base]],
      numberOf[cells[base + 1]],
      numberOf[cells[base + 2]],
      dimension === 3 ? numberOf[cells[base + 3]] : -1,
    );
  }
  return sorted;
}
