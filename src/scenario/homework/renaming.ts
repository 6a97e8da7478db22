// Keeps what a step names in step with its model, when an item is renamed or removed.
import { controlsAfter } from '../controls';
import type { Step } from '../exercise';
import type { Collections, Scenario } from '../schema';
import { isArrival } from '../view';
import type { Draw, NumberQuestion } from './schema';

type Kind = keyof Collections;

function listsOf({ kind }: NonNullable<NumberQuestion['quantity']>): Kind[] {
  if (isArrival(kind)) return ['wells', 'boundaries'];
  return kind === 'boundary' ? ['boundaries', 'rivers'] : kind === 'probe' ? ['probes'] : ['wells'];
}

/** With null, the item is removed. A question about it then stays, and the editor says what it lacks. */
export function stepAfter(step: Step, scenario: Scenario, kind: Kind, id: string, newId: string | null): Step {
  const { number, site, hide, draws } = step;
  const followed = (named: Step['controls']) => controlsAfter(named, scenario, kind, id, newId);
  const after = { ...step, controls: followed(step.controls) };
  if (draws) after.draws = followed(draws) as Draw[];
  if (newId === null) return after;
  if (number?.parameter && number.of === id)
    after.number = { ...number, ...followed([{ parameter: number.parameter, of: id }])[0] };
  if (number?.quantity?.id === id && listsOf(number.quantity).includes(kind))
    after.number = { ...number, quantity: { ...number.quantity, id: newId } };
  if (kind === 'fractures' && site?.locate?.of === id) after.site = { ...site, locate: { ...site.locate, of: newId } };
  if (kind === 'probes' && hide?.readings)
    after.hide = { ...hide, readings: hide.readings.map((own) => (own === id ? newId : own)) };
  return after;
}
