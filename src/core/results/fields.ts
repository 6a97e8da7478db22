import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { add, scale } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import type { Discretisation } from '../fem/discretisation';
import { headGradient } from '../fem/gradient';
import type { Material } from '../fem/material';
import type { Heads } from '../linear/circuitSolver';
import { cellCorner, FACET_SLOTS, facetCorner } from '../mesh/slots';
import { rocksOf } from '../model/model';
import type { FractureField, RockField } from './solution';

export function rockField({ model, fitted, nodes }: Discretisation, heads: Heads): RockField {
  const rocks = rocksOf(model);
  const shape = new Simplex(model.dimension + 1);
  const flux = new Float32Array(3 * fitted.mesh.cellCount);
  for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
    const gradient = headGradient(shape, nodes.points, nodes.cells, cellCorner(cell), heads);
    const own = darcyFlux(rocks[fitted.cellRock[cell]].conductivity, gradient);
    for (let axis = 0; axis < 3; axis++) flux[3 * cell + axis] = own[axis];
  }
  return {
    dimension: model.dimension,
    points: nodes.points,
    cells: nodes.cells,
    neighbours: fitted.neighbours,
    head: heads.head.subarray(0, nodes.count),
    flux,
  };
}

export function fractureField(
  { model, fractures, nodes }: Discretisation,
  { laws }: System,
  heads: Heads,
): FractureField {
  const { materials, count } = fractures;
  const [near, far] = nodes.walls;
  const shape = new Simplex(model.dimension);
  const head = new Float64Array(FACET_SLOTS * count);
  const flow = new Float32Array(3 * count);
  for (let facet = 0; facet < count; facet++) {
    const hasHead = nodes.facets[facetCorner(facet)] >= 0;
    for (let corner = facetCorner(facet); corner < facetCorner(facet, shape.count); corner++) {
      head[corner] = hasHead
        ? heads.head[nodes.facets[corner]]
        : (heads.head[near[corner]] + heads.head[far[corner]]) / 2;
    }
    if (!hasHead) continue;
    const gradient = headGradient(shape, nodes.points, nodes.facets, facetCorner(facet), heads);
    const law = laws.get(facet);
    flow.set(
      law ? add(law.offset, darcyFlux(law.tensor, gradient)) : scale(gradient, -materials[facet].transmissivity),
      3 * facet,
    );
  }
  return {
    corners: near,
    head,
    flow,
    ...facetLabels(materials),
  };
}

export const facetLabels = (materials: Material[]): Pick<FractureField, 'fracture' | 'aperture' | 'isBarrier'> => ({
  fracture: new Int32Array(materials.map((material) => material.fractures[material.fractures.length - 1].index)),
  aperture: new Float32Array(materials.map((material) => material.aperture)),
  isBarrier: new Uint8Array(materials.map((material) => Number(material.blocking > 0))),
});
