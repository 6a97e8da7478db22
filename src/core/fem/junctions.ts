// How fractures that meet at a ridge are joined. One shared head would rowSum through barriers, so only branches that
// no barrier separates share a head; the others are linked through the barrier's resistance.
//
//        r1 ┃ r2        A barrier (┃) crosses a conductor (─), and all these unknowns are at one place. The rock has
//      ──c1─┃─c2──      one in each wedge, r1 to r4. The conductor has one on each side, c1 and c2, joined through
//        r3 ┃ r4        the barrier's width. If its own walls hardly resist, r1 = r3 = c1 and r2 = r4 = c2.
import { type Material, NEGLIGIBLE } from './material';

export interface Branch {
  material: Material;
  /** The regions, walled off from each other by barriers, on the two sides of the facet. */
  compartments: [number, number];
}

const shareFracture = (a: Material, b: Material): boolean =>
  a === b || a.fractures.some((fracture) => b.fractures.includes(fracture));

export function sharesHead(a: Branch, b: Branch, all: Branch[]): boolean {
  if (all.length === 2) return true;
  const adjoin = a.compartments.some((compartment) => compartment >= 0 && b.compartments.includes(compartment));
  const barriers = Number(a.material.blocking > 0) + Number(b.material.blocking > 0);
  if (barriers === 0) return adjoin;
  if (barriers === 2 && all.filter(({ material }) => material.blocking > 0).length === 2) return true;
  return adjoin && shareFracture(a.material, b.material);
}

/** From a branch to the middle of the junction, per unit length of ridge: half way through the barriers it meets. */
export function junctionConductance({ material }: Branch, all: Branch[]): number {
  const along = material.transmissivity / material.aperture;
  let resistance = (NEGLIGIBLE * material.span) / material.transmissivity;
  for (const { material: barrier } of all) {
    if (barrier.blocking === 0 || shareFracture(material, barrier)) continue;
    const open = 1 - barrier.blocking;
    const inJunction = Math.min(along, (barrier.across * barrier.aperture) ** barrier.blocking * along ** open);
    resistance = Math.max(resistance, (barrier.aperture / (2 * material.aperture)) * (1 / inJunction - open / along));
  }
  return 1 / resistance;
}
