// The transmissivities and the storativity that a fit's values amount to, as a test's report gives them.
import { distance, toVec3 } from '../../geometry/vector';
import { conductivityAlong, dimensionOf } from '../../scenario/defaults';
import { keysOf } from '../../scenario/fieldTree';
import type { Scenario, Well } from '../../scenario/schema';

export interface Derived {
  quantity: 'transmissivity' | 'storativity';
  /** It is that of the zone or the fracture with this id, or of the rock if this is null. */
  of: string | null;
  value: number;
  range: [number, number] | null;
}

/** Gives the well that is pumped, held or slugged, if there is only one. */
export function soleWorkingWell(wells: Well[]): Well | undefined {
  const [tested, other] = wells.filter(({ rate, head, slug }) => rate || slug || head !== undefined);
  return other ? undefined : tested;
}

/** Gives the thickness that a test draws on: a confined map's own, or in a block the length of the one screen that is tested. */
export function testedThickness({ domain, unconfined, wells }: Scenario): number | null {
  if (dimensionOf(domain) === 2) return unconfined || domain.plane === 'section' ? null : (domain.thickness ?? 1);
  const tested = soleWorkingWell(wells);
  return tested?.to ? distance(toVec3(tested.at), toVec3(tested.to)) : null;
}

/** Gives what a fitted number amounts to, if anything. */
export function derivedFrom(scenario: Scenario, path: string, value: number, range: Derived['range']): Derived[] {
  const keys = keysOf(path);
  const [list, field] = [keys[0], keys.at(-1)!];
  const as = (quantity: Derived['quantity'], of: string | null, convert: (own: number) => number): Derived[] => [
    { quantity, of, value: convert(value), range: range && [convert(range[0]), convert(range[1])] },
  ];
  if (list === 'fractures' && (field === 'aperture' || field === 'conductivity')) {
    const fracture = scenario.fractures[Number(keys[1])];
    if (fracture.closure || fracture.variation) return [];
    return as('transmissivity', fracture.id, (own) => {
      const changed = { ...fracture, [field]: own };
      return changed.aperture * conductivityAlong(changed);
    });
  }
  const thickness = testedThickness(scenario);
  const quantity = field === 'conductivity' ? 'transmissivity' : field === 'specificStorage' && 'storativity';
  // In a block a zone need not be as thick as the screen is long.
  const isRock = list === 'matrix' || (list === 'zones' && dimensionOf(scenario.domain) === 2);
  if (!thickness || !quantity || !isRock) return [];
  return as(quantity, list === 'zones' ? scenario.zones[Number(keys[1])].id : null, (own) => own * thickness);
}
