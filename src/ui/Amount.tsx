import type { UnitKind } from '../io/units';
import { useUnits } from '../state/view';

/** A stored value, with its unit, as the user has chosen to see it. */
export function Amount({ value, kind, digits = 3 }: { value: number; kind: UnitKind; digits?: number }) {
  return useUnits().amount(value, kind, digits);
}
