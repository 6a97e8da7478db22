// What a facet is made of, and so which unknowns it needs.
import { conductivityToward, type Tensor } from '../../geometry/tensor';
import { clamp } from '../../geometry/vector';
import { type Formula, sumOf } from '../../scenario/expression';
import { cellOf } from '../mesh/slots';
import { type Model, type ModelFracture, rocksOf } from '../model/model';
import type { FittedMesh } from './modelMesh';

/** A resistance or a conductance this small beside the rock's changes no flow by more than a part in a million. */
export const NEGLIGIBLE = 1e-6;
/** A barrier takes over a crossing gradually, as its conductivity falls from the rock's to this share of it. */
const FULL_BARRIER = 1e-2;

export const blockingOf = (contrast: number): number => clamp(Math.log(contrast) / Math.log(FULL_BARRIER), 0, 1);

/** The fractures on one facet, acting together. */
export interface Material {
  fractures: ModelFracture[];
  aperture: number;
  transmissivity: number;
  /** The conductance from wall to wall, k_n / a. */
  across: number;
  /** The conductance from the mean of the walls to the fracture, 4 k_n / a / (2 xi - 1). */
  exchange: number;
  /** The inverses of those two. They are kept where they are too small to need unknowns, as the bounds count them. */
  resistance: number;
  exchangeResistance: number;
  /** 0 unless it is less conductive across than the rock, rising to 1 for a full barrier. */
  blocking: number;
  /** Whether the two walls have separate heads. */
  splitsWalls: boolean;
  /** Whether the fracture has a head apart from its walls'. */
  hasOwnHead: boolean;
  /** Pore volume per unit area. */
  poreVolume: number;
  /** The water that a unit of its area takes up for each metre of head. */
  storativity: number;
  source: Formula | null;
  span: number;
}

/** Walls and fracture share one unknown. */
export const isMerged = (material: Material): boolean => !material.splitsWalls && !material.hasOwnHead;
/** The fracture carries nothing along itself, and only a jump remains. */
export const isJumpOnly = (material: Material): boolean => material.splitsWalls && !material.hasOwnHead;

export const isPlainDarcy = (material: Material): boolean =>
  material.fractures.every(({ forchheimer, bodyForce }) => forchheimer === 0 && !bodyForce);

export function combineFractures(fractures: ModelFracture[], walls: Tensor[], dimension: number): Material {
  const total = (of: (fracture: ModelFracture) => number) => fractures.reduce((sum, fracture) => sum + of(fracture), 0);
  const diagonals = walls.flatMap((K) => [...K.subarray(0, dimension)]);
  const pieces = fractures.flatMap((fracture) => fracture.pieces);
  const rockAcross = Math.max(
    ...walls.map((K) => pieces.reduce((most, { normal }) => Math.max(most, conductivityToward(K, normal)), 0)),
  );
  const span = Math.min(...fractures.map((fracture) => fracture.span));
  const stiffest = Math.max(...diagonals) / span / NEGLIGIBLE;
  const transmissivity = total(({ along, aperture }) => along * aperture);
  const resistanceOf = ({ exchange, aperture, across }: ModelFracture) => (exchange === null ? aperture / across : 0);
  const resistance = total(resistanceOf);
  const leastAcross = Math.min(...fractures.map(({ exchange, across }) => (exchange === null ? across : Infinity)));
  const blocking = blockingOf(leastAcross / rockAcross);
  const exchange =
    total((fracture) => fracture.exchange ?? 0) +
    (resistance > 0 ? 4 / total((fracture) => resistanceOf(fracture) * (2 * fracture.xi - 1)) : 0);
  const sources = fractures.flatMap(({ source }) => source ?? []);
  const splitsWalls = blocking > 0 || resistance * stiffest > 1;
  const carries = blocking === 0 || sources.length > 0 || transmissivity > NEGLIGIBLE * Math.min(...diagonals) * span;
  return {
    fractures,
    aperture: total(({ aperture }) => aperture),
    transmissivity,
    across: splitsWalls ? Math.min(1 / resistance, stiffest) : 0,
    exchange: Math.min(exchange, 4 * stiffest),
    resistance,
    exchangeResistance: 1 / exchange,
    blocking,
    splitsWalls,
    hasOwnHead: splitsWalls ? carries : exchange < stiffest,
    poreVolume: total(({ aperture, porosity }) => aperture * porosity),
    storativity: total(({ aperture, specificStorage }) => aperture * specificStorage),
    source: sources.length > 0 ? sumOf(sources) : null,
    span,
  };
}

/** The material of each facet. It depends on the fractures and the rock, never on the size of the cells. */
export function findMaterials(
  model: Model,
  { facets, facetFractures, neighbours, cellRock }: FittedMesh,
  adapt = (material: Material) => material,
): Material[] {
  const rocks = rocksOf(model);
  const known = new Map<number[], Map<number, Material>>();
  return facets.map((face, facet) => {
    const indices = facetFractures[facet];
    const near = cellRock[cellOf(face)];
    const far = neighbours[face] < 0 ? near : cellRock[cellOf(neighbours[face])];
    const byRocks = known.get(indices) ?? known.set(indices, new Map()).get(indices)!;
    const key = Math.min(near, far) * rocks.length + Math.max(near, far);
    let material = byRocks.get(key);
    if (!material) {
      const walls = [rocks[near].conductivity, rocks[far].conductivity];
      material = adapt(
        combineFractures(
          indices.map((index) => model.fractures[index]),
          walls,
          model.dimension,
        ),
      );
      byRocks.set(key, material);
    }
    return material;
  });
}

/** A number for each facet. Neighbours mostly share their material, and it is worked out once for each such run. */
export function perFacet(materials: Material[], valueOf: (material: Material) => number): Float64Array {
  const values = new Float64Array(materials.length);
  for (let facet = 0; facet < values.length; facet++)
    values[facet] =
      facet > 0 && materials[facet] === materials[facet - 1] ? values[facet - 1] : valueOf(materials[facet]);
  return values;
}
