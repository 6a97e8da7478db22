// What a sweep can vary, and what it can watch.
import type { Result } from '../../core/results/solution';
import type { Quantity } from '../../experiments/measure';
import { answerName } from '../../io/answer';
import type { UnitKind } from '../../io/units';
import type { Scenario } from '../../scenario/schema';
import type { Parameter } from '../../scenario/vary';
import { kindOf } from '../headline';

export const PARAMETERS: Record<Parameter, [string, UnitKind]> = {
  orientation: ['Orientation', 'angle'],
  aperture: ['Aperture', 'length'],
  size: ['Length', 'length'],
  conductivity: ['Conductivity', 'conductivity'],
  count: ['Count', 'none'],
  x: ['Position, x', 'length'],
  y: ['Position, y', 'length'],
  z: ['Position, z', 'length'],
};

export interface Offer {
  quantity: Quantity;
  name: string;
  unit: 'rate' | 'length' | 'time';
}

export function offersFor({ boundaries, probes, wells, time }: Scenario, result?: Result): Offer[] {
  const headline = result ? answerName(result) : 'Flow';
  return [
    ...(result && headline !== 'Flow'
      ? [{ quantity: { kind: 'answer' as const }, name: headline, unit: kindOf(result.answer) } satisfies Offer]
      : []),
    { quantity: { kind: 'flow' }, name: 'Flow', unit: 'rate' },
    ...boundaries.map(
      ({ id }): Offer => ({ quantity: { kind: 'boundary', id }, name: `Flow through ${id}`, unit: 'rate' }),
    ),
    ...probes.map(
      ({ id, points }): Offer => ({
        quantity: { kind: 'probe', id },
        name: `${points?.length === 1 ? 'Head at' : 'Mean head on'} probe ${id}`,
        unit: 'length',
      }),
    ),
    ...wells.map(
      ({ id }): Offer => ({
        quantity: { kind: 'well', id },
        name: result && Object.hasOwn(result.boreholes, id) ? `Water level in ${id}` : `Head beside well ${id}`,
        unit: 'length',
      }),
    ),
    ...(time ? [] : [{ quantity: { kind: 'time' }, name: 'Median travel time', unit: 'time' } satisfies Offer]),
  ];
}
