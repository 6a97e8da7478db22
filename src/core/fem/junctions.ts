// How fractures that meet at a ridge are joined. One shared head would leak through barriers, so only branches that
// no barrier separates share a head; the others are linked through the barrier's resistance.
import { type Fill, NEGLIGIBLE } from './material';

export interface Branch {
  fill: Fill;
  /** The regions, walled off from each other by barriers, on the two sides of the facet. */
  compartments: [number, number];
}

const shareFracture = (a: Fill, b: Fill): boolean =>
  a === b || a.fractures.some((fracture) => b.fractures.includes(fracture));

export function sharesHead(a: Branch, b: Branch, all: Branch[]): boolean {
  if (all.length === 2) return true;
  const adjoin = a.compartments.some((compartment) => compartment >= 0 && b.compartments.includes(compartment));
  const barriers = Number(a.fill.blocking > 0) + Number(b.fill.blocking > 0);
  if (barriers === 0) return adjoin;
  if (barriers === 2 && all.filter(({ fill }) => fill.blocking > 0).length === 2) return true;
  return adjoin && shareFracture(a.fill, b.fill);
}

/** From a branch to the middle of the junction, per unit length of ridge: half way through the barriers it meets. */
export function junctionConductance({ fill }: Branch, all: Branch[]): number {
  const along = fill.transmissivity / fill.aperture;
  let resistance = (NEGLIGIBLE * fill.span) / fill.transmissivity;
  for (const { fill: barrier } of all) {
    if (barrier.blocking === 0 || shareFracture(fill, barrier)) continue;
    const open = 1 - barrier.blocking;
    const inJunction = Math.min(along, (barrier.across * barrier.aperture) ** barrier.blocking * along ** open);
    resistance = Math.max(resistance, (barrier.aperture / (2 * fill.aperture)) * (1 / inJunction - open / along));
  }
  return 1 / resistance;
}
