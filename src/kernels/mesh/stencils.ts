// For an overlay: each vertex as a weighted mean of the corners of the uncut simplex that it is inside.
import { F64, List, newList } from '../memory';

/** Four corners, of which the unused are -1, and then their weights. */
const STRIDE = 8;

export function ownStencils(vertexCount: i32): List<f64> {
  const stencils = newList<f64>();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const stencil = addEmpty(stencils);
    stencil[0] = vertex;
    stencil[4] = 1;
  }
  return stencils;
}

function stencilOf(stencils: List<f64>, vertex: i32): F64 {
  return stencils.items.from(STRIDE * vertex);
}

function addEmpty(stencils: List<f64>): F64 {
  for (let k = 0; k < STRIDE; k++) stencils.push(k < 4 ? -1 : 0);
  return stencils.items.from(stencils.length - STRIDE);
}

/** The corner's slot; or, if it has none, the first unused slot or the last. */
function slotFor(stencil: F64, corner: f64): i32 {
  let slot = 0;
  while (slot < 3 && stencil[slot] >= 0 && stencil[slot] !== corner) slot++;
  return slot;
}

function addShare(sum: F64, stencil: F64, share: f64): void {
  for (let k = 0; k < 4 && stencil[k] >= 0; k++) {
    const slot = slotFor(sum, stencil[k]);
    sum[slot] = stencil[k];
    sum[4 + slot] += share * stencil[4 + k];
  }
}

/** For a new vertex at the fraction t from a to b. */
export function addBetween(stencils: List<f64>, a: i32, b: i32, t: f64): void {
  const sum = addEmpty(stencils);
  addShare(sum, stencilOf(stencils, a), 1 - t);
  addShare(sum, stencilOf(stencils, b), t);
}

/** Whether the other vertex is on the vertex's uncut simplex, so that merging into it keeps each cell within an uncut one. */
export function isOnSimplexOf(stencils: List<f64>, vertex: i32, other: i32): bool {
  const own = stencilOf(stencils, vertex);
  const others = stencilOf(stencils, other);
  for (let k = 0; k < 4 && others[k] >= 0; k++) if (own[slotFor(own, others[k])] !== others[k]) return false;
  return true;
}

/** The last vertex takes its number. */
export function removeStencil(stencils: List<f64>, vertex: i32): void {
  stencils.length -= STRIDE;
  stencilOf(stencils, vertex).copy(stencils.items.from(stencils.length), STRIDE);
}
