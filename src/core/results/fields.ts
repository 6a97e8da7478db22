import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { add, scale } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import type { Discretisation } from '../fem/discretisation';
import type { Heads } from '../linear/circuitSolver';
import { rocksOf } from '../model/model';
import { headGradient } from './budget';
import type { FractureField, RockField } from './solution';

export function rockField({ model, fitted, nodes }: Discretisation, heads: Heads): RockField {
  const rocks = rocksOf(model);
  const shape = new Simplex(model.dimension + 1);
  const flux = new Float32Array(3 * fitted.mesh.cellCount);
  for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
    const gradient = headGradient(shape, nodes.points, nodes.cells, 4 * cell, heads);
    const own = darcyFlux(rocks[fitted.cellRock[cell]].conductivity, gradient);
    for (let axis = 0; axis < 3; axis++) flux[3 * cell + axis] = own[axis];
  }
  return {
    dimension: model.dimension,
    points: nodes.points,
    cells: nodes.cells,
    neighbours: fitted.neighbours,
    head: heads.head,
    flux,
  };
}

export function fractureField(
  { model, fractures, nodes }: Discretisation,
  { laws }: System,
  heads: Heads,
): FractureField {
  const { fills, count } = fractures;
  const [near, far] = nodes.walls;
  const shape = new Simplex(model.dimension);
  const head = new Float64Array(3 * count);
  const flow = new Float32Array(3 * count);
  for (let facet = 0; facet < count; facet++) {
    const hasHead = nodes.facets[3 * facet] >= 0;
    for (let corner = 3 * facet; corner < 3 * facet + shape.count; corner++) {
      head[corner] = hasHead
        ? heads.head[nodes.facets[corner]]
        : (heads.head[near[corner]] + heads.head[far[corner]]) / 2;
    }
    if (!hasHead) continue;
    const gradient = headGradient(shape, nodes.points, nodes.facets, 3 * facet, heads);
    const law = laws.get(facet);
    flow.set(
      law ? add(law.offset, darcyFlux(law.tensor, gradient)) : scale(gradient, -fills[facet].transmissivity),
      3 * facet,
    );
  }
  return {
    corners: near,
    head,
    flow,
    fracture: new Int32Array(fills.map((fill) => fill.fractures[fill.fractures.length - 1].index)),
    aperture: new Float32Array(fills.map((fill) => fill.aperture)),
    isBarrier: new Uint8Array(fills.map((fill) => Number(fill.blocking > 0))),
  };
}
