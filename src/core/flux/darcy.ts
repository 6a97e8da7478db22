// The flows that a continuous head drives, element by element.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward, darcyFlux } from '../../geometry/tensor';
import { add, normalize, scale, type Vec3 } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import type { Discretisation } from '../fem/discretisation';
import { headGradient } from '../fem/gradient';
import { type Arm, starsOf } from '../fem/junctions';
import { isJumpOnly } from '../fem/material';
import { headDrop, type Heads } from '../linear/circuitSolver';
import { cellCorner, facetCorner } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { Flux } from './flux';

/** The flow per unit width along a facet. Leaves the shape on that facet. */
export function facetFlow({ space, laws }: System, shape: Simplex, facet: number, heads: Heads): Vec3 {
  const { fractures, nodes } = space.discretisation;
  const gradient = headGradient(shape, nodes.points, nodes.walls[0], facetCorner(facet), heads, nodes.facets);
  const law = laws.get(facet);
  return law
    ? add(law.offset, darcyFlux(law.tensor, gradient))
    : scale(gradient, -fractures.materials[facet].transmissivity);
}

/** At each corner of a facet, the jump in head from its near wall to its far one, and the drop from their mean into it. */
export function wallDrops(
  { model, fractures, nodes }: Discretisation,
  facet: number,
  heads: Heads,
): { jump: number[]; drop: number[] } {
  const [near, far] = nodes.walls;
  const drops = { jump: [] as number[], drop: [] as number[] };
  for (let corner = facetCorner(facet); corner < facetCorner(facet, model.dimension); corner++) {
    const jump = headDrop(heads, near[corner], far[corner]);
    drops.jump.push(jump);
    drops.drop.push(
      fractures.materials[facet].hasOwnHead ? headDrop(heads, near[corner], nodes.facets[corner]) - jump / 2 : 0,
    );
  }
  return drops;
}

/** For each arm, the drop in head to its hub at each end of the ridge. */
export function armDrops({ model, fractures: { ridges, junctions }, nodes }: Discretisation, heads: Heads): number[][] {
  const ends = [ridges.ends.low, ridges.ends.high].slice(0, model.dimension - 1);
  return starsOf(junctions).flatMap((star) => {
    const total = star.reduce((sum, { conductance }) => sum + conductance, 0);
    const nodeAt = ({ half }: Arm, end: Int32Array) => nodes.facets[ridges.cornerAt(half, end[ridges.ofHalf[half]])];
    return star.map((arm) =>
      ends.map((end) =>
        star.reduce(
          (drop, other) => drop + (other.conductance / total) * headDrop(heads, nodeAt(arm, end), nodeAt(other, end)),
          0,
        ),
      ),
    );
  });
}

export const meanValue = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

function setOutflows(
  { gradients, count, measure }: Simplex,
  [x, y, z]: Vec3,
  outflows: Float64Array,
  first: number,
): void {
  for (let k = 0; k < count; k++)
    outflows[first + k] =
      (1 - count) * measure * (x * gradients[3 * k] + y * gradients[3 * k + 1] + z * gradients[3 * k + 2]);
}

export function darcyFlows(system: System, heads: Heads): Flux {
  const { discretisation } = system.space;
  const { model, fitted, fractures, nodes } = discretisation;
  const flows = new Flux(discretisation);
  const rocks = rocksOf(model);
  const [cell, facet] = [new Simplex(model.dimension + 1), new Simplex(model.dimension)];
  for (let index = 0; index < fitted.mesh.cellCount; index++) {
    const gradient = headGradient(cell, nodes.points, nodes.cells, cellCorner(index), heads);
    setOutflows(cell, darcyFlux(rocks[fitted.cellRock[index]].conductivity, gradient), flows.face, cellCorner(index));
  }
  for (let index = 0; index < fractures.count; index++)
    if (!isJumpOnly(fractures.materials[index]))
      setOutflows(facet, facetFlow(system, facet, index, heads), flows.half, facetCorner(index));
  for (const [arm, drops] of armDrops(discretisation, heads).entries())
    flows.arm[arm] = fractures.junctions.arms[arm].conductance * meanValue(drops);
  return flows;
}

/** How readily each facet passes a little more water. With inertia, that is least along the flow. */
export function facetTransmissivities(system: System, heads: Heads): Float64Array {
  const { model, fractures } = system.space.discretisation;
  const shape = new Simplex(model.dimension);
  return Float64Array.from(fractures.materials, ({ transmissivity }, facet) => {
    const law = system.laws.get(facet);
    return (law && conductivityToward(law.tensor, normalize(facetFlow(system, shape, facet, heads)))) || transmissivity;
  });
}
