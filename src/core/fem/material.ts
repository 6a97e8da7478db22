// What a facet is made of, and so which unknowns it needs. A fracture has up to three heads at each place: one on each
// wall and one within (Martin, Jaffre and Roberts 2005). Heads with a negligible resistance between them are merged.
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

/** `contrast` is the conductivity across a fracture over the rock's. */
export const blockingOf = (contrast: number): number => clamp(Math.log(contrast) / Math.log(FULL_BARRIER), 0, 1);

/** These are a fracture's aperture, and its conductivities along and across, on one facet. */
export type LocalProperties = Pick<ModelFracture, 'aperture' | 'along' | 'across'>;

/** The fractures on one facet, acting together. Read its transmissivity, pore volume and storativity from Coefficients. */
export interface Material {
  fractures: ModelFracture[];
  /** These are each fracture's own here, in the same order. */
  properties: LocalProperties[];
  /** This is the transmissivity's arithmetic mean on the facet over its harmonic mean. */
  wienerRatio: number;
  /** Any conductance above this is as good as infinite, and would only spoil the matrix's condition. */
  stiffest: number;
  aperture: number;
  transmissivity: number;
  /** The conductance from wall to wall, k_n / a. */
  across: number;
  /** The conductance from the mean of the walls to the fracture, 4 k_n / a / (2 xi - 1). */
  exchange: number;
  /**
   * The two resistances are the inverses of `across` and `exchange`. They are kept even where they are too small to need
   * unknowns, as the bounds count them.
   */
  resistance: number;
  exchangeResistance: number;
  /** A *barrier* is less conductive across than the rock. This is 0 for any other fracture, and rises to 1 for a full barrier. */
  blocking: number;
  /** Whether the two walls have separate heads. */
  splitsWalls: boolean;
  /** Whether the fracture has a head apart from its walls'. */
  hasOwnHead: boolean;
  /** The pore volume per unit area. */
  poreVolume: number;
  /** The water that a unit of its area takes up for each metre of head. */
  storativity: number;
  source: Formula | null;
  /** The distance over which it trades water with the rock. It sets the scale of what is negligible. */
  extent: number;
}

/** The walls and the fracture share one unknown. */
export const isMerged = (material: Material): boolean => !material.splitsWalls && !material.hasOwnHead;
/** The fracture carries nothing along itself, and only a jump in head across it remains. */
export const isJumpOnly = (material: Material): boolean => material.splitsWalls && !material.hasOwnHead;

export const isPlainDarcy = ({ fractures }: Pick<Material, 'fractures'>): boolean =>
  fractures.every(({ forchheimer, bodyForce }) => forchheimer === 0 && !bodyForce);

export const shareFracture = (a: Material, b: Material): boolean =>
  a === b || a.fractures.some((fracture) => b.fractures.includes(fracture));

/** What chooses a facet's unknowns, and does not change from one facet of a fracture to the next. */
type Kind = Pick<
  Material,
  'fractures' | 'stiffest' | 'blocking' | 'splitsWalls' | 'hasOwnHead' | 'across' | 'source' | 'extent'
>;

/** Fractures that lie on one another conduct in parallel along the facet, and in series across it. */
export function withProperties(kind: Kind, properties: LocalProperties[], wienerRatio = 1): Material {
  const { fractures, stiffest, blocking, splitsWalls, hasOwnHead, source, extent } = kind;
  let [aperture, transmissivity, poreVolume, storativity] = [0, 0, 0, 0];
  let [resistance, toMiddle, ofConduits] = [0, 0, 0];
  for (const [k, local] of properties.entries()) {
    const { exchange, xi, porosity, specificStorage } = fractures[k];
    const own = exchange === null ? local.aperture / local.across : 0;
    aperture += local.aperture;
    transmissivity += local.along * local.aperture;
    poreVolume += local.aperture * porosity;
    storativity += local.aperture * specificStorage;
    resistance += own;
    toMiddle += own * (2 * xi - 1);
    ofConduits += exchange ?? 0;
  }
  const exchange = ofConduits + (resistance > 0 ? 4 / toMiddle : 0);
  return {
    fractures,
    properties,
    wienerRatio,
    stiffest,
    aperture,
    transmissivity,
    across: kind.across > 0 ? Math.min(1 / resistance, stiffest) : 0,
    exchange: Math.min(exchange, 4 * stiffest),
    resistance,
    exchangeResistance: 1 / exchange,
    blocking,
    splitsWalls,
    hasOwnHead,
    poreVolume,
    storativity,
    source,
    extent,
  };
}

/** Chooses the unknowns that some fractures need on a facet. `walls` are the rocks' conductivities. */
export function combineFractures(fractures: ModelFracture[], walls: Tensor[], dimension: number): Material {
  const diagonals = walls.flatMap((K) => [...K.subarray(0, dimension)]);
  const pieces = fractures.flatMap((fracture) => fracture.pieces);
  const rockAcross = Math.max(
    ...walls.map((K) => pieces.reduce((most, { normal }) => Math.max(most, conductivityToward(K, normal)), 0)),
  );
  const extent = Math.min(...fractures.map((fracture) => fracture.extent));
  const stiffest = Math.max(...diagonals) / extent / NEGLIGIBLE;
  const leastAcross = Math.min(...fractures.map(({ exchange, across }) => (exchange === null ? across : Infinity)));
  const blocking = blockingOf(leastAcross / rockAcross);
  const sources = fractures.flatMap(({ source }) => source ?? []);
  const source = sources.length > 0 ? sumOf(sources) : null;
  const withEveryHead = {
    fractures,
    stiffest,
    blocking,
    source,
    extent,
    splitsWalls: true,
    hasOwnHead: true,
    across: 1,
  };
  const material = withProperties(withEveryHead, fractures);

  const { resistance, transmissivity, exchange } = material;
  const carries = blocking === 0 || source !== null || transmissivity > NEGLIGIBLE * Math.min(...diagonals) * extent;
  material.splitsWalls = blocking > 0 || resistance * stiffest > 1;
  material.hasOwnHead = material.splitsWalls ? carries : exchange < stiffest;
  if (!material.splitsWalls) material.across = 0;
  return material;
}

/**
 * Gives each facet's material. It chooses the unknowns, so it must be the same on every mesh: it reads each zone's own
 * conductivity, and not a cell's.
 */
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
    if (!byRocks.has(key)) {
      const fractures = indices.map((index) => model.fractures[index]);
      const walls = [rocks[near].conductivity, rocks[far].conductivity];
      byRocks.set(key, adapt(combineFractures(fractures, walls, model.dimension)));
    }
    return byRocks.get(key)!;
  });
}

export function facetsByFracture(materials: Material[]): Map<ModelFracture, number[]> {
  const facetsOf = new Map<ModelFracture, number[]>();
  for (const [facet, { fractures }] of materials.entries()) {
    for (const fracture of fractures) {
      if (!facetsOf.has(fracture)) facetsOf.set(fracture, []);
      facetsOf.get(fracture)!.push(facet);
    }
  }
  return facetsOf;
}

/** Gives a number for each facet. Neighbours mostly share their material, so it is worked out once for each such run. */
export function perFacet(materials: Material[], valueOf: (material: Material) => number): Float64Array {
  const values = new Float64Array(materials.length);
  for (let facet = 0; facet < values.length; facet++)
    values[facet] =
      facet > 0 && materials[facet] === materials[facet - 1] ? values[facet - 1] : valueOf(materials[facet]);
  return values;
}
