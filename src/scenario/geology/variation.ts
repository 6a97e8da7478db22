// The factor by which a `variation` multiplies a conductivity or an aperture, as a function of position.
import { dimensionOf } from '../defaults';
import type { Scenario, Zone } from '../schema';
import { DEFAULT_SEED, keyOf } from '../sets/portable';
import { GaussianField } from './gaussianField';
import type { Variation } from './schema';

/** Gives the lognormal part of a variation in the scenario's coordinates, or null if it has none. */
export function randomFactorOf(
  { sigma, length, id }: Variation,
  owner: string,
  { seed = DEFAULT_SEED, domain }: Pick<Scenario, 'seed' | 'domain'>,
): ((x: number, y: number, z: number) => number) | null {
  if (!sigma || !length) return null;
  const lengths = typeof length === 'number' ? Array<number>(dimensionOf(domain)).fill(length) : length;
  // The prefix keeps a set's field apart from the stream that draws its fractures.
  const field = new GaussianField(keyOf(`field ${id ?? owner}`, seed), lengths);
  return (x, y, z) => Math.exp(sigma * field.at(x, y, z));
}

/** A zone that gives no conductivity is more of the same rock, and so shares the matrix's variation too. */
export const sharesVariation = ({ conductivity, variation }: Pick<Zone, 'conductivity' | 'variation'>): boolean =>
  conductivity === undefined && variation === undefined;

export const hasVariedRock = ({ matrix, zones }: Pick<Scenario, 'matrix' | 'zones'>): boolean =>
  [matrix, ...zones].some(({ variation }) => variation);

/** Whether the seed changes anything. */
export const hasRandomParts = ({ matrix, zones, fractures, sets }: Scenario): boolean =>
  sets.length > 0 || [matrix, ...zones, ...fractures].some(({ variation }) => variation?.sigma);
