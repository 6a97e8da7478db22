// Chooses the unit, the margins and the hiding with which a new question starts.
import { headSpread, type Solved } from '../../experiments/noise';
import { unitOfAnswer } from '../../io/homework/question';
import { Units } from '../../io/readable';
import { UNITS } from '../../io/units';
import { endOf } from '../../scenario/defaults';
import type { Hide, NumberQuestion } from '../../scenario/homework/schema';
import type { Scenario } from '../../scenario/schema';
import { DAY } from '../../scenario/unitSizes';
import { headDropOf, parameterFor } from '../../scenario/vary';
import { isArrival } from '../../scenario/view';

/** A smaller share of the guessed drop is only rounding, in water at rest. */
const AT_REST = 1e-6;
/** A model with no clock says nothing of its times before they are solved for. */
const USUAL_TRAVEL_TIME = 50 * DAY;

/** Where wells or rain drive the flow, the boundaries give no drop in head, and the guess at it may be far too large. */
export function headRangeOf(scenario: Scenario, solved?: Solved | null): number {
  const drop = headDropOf(scenario);
  const spread = solved ? headSpread(solved) : 0;
  return spread > AT_REST * drop ? Math.min(drop, spread) : drop;
}

/** A time is asked for in a unit that suits its size, as the page's own is the second. Arrivals come well before the run's end. */
export function unitFor(asked: NumberQuestion, scenario: Scenario): string {
  const { kind, name } = unitOfAnswer(asked, scenario);
  if (kind !== 'duration') return name;
  const { parameter, of } = asked;
  const end = endOf(scenario);
  const typical = parameter ? parameterFor(scenario, { parameter, of })?.value : end && end / 10;
  const [, length] = new Units(scenario.view?.units).timeUnit(typical ?? USUAL_TRAVEL_TIME);
  return Object.entries(UNITS.duration).find(([, size]) => size === length)![0];
}

/** Adds what would show the answer beside the question to what the step hides already. */
export function hidingFor({ quantity }: NumberQuestion, scenario: Scenario, hide: Hide = {}): Hide {
  if (!quantity) return { ...hide, editor: true };
  const { kind, id } = quantity;
  const hasSprings = Boolean(scenario.unconfined) || scenario.boundaries.some(({ drain }) => drain !== undefined);
  // The picture's contours give heads, it labels each spring with its flow, and its key weighs the tracer that has left.
  const isInPicture =
    kind === 'probe' || kind === 'well' || isArrival(kind) || (hasSprings && (kind === 'flow' || kind === 'boundary'));
  return {
    ...hide,
    headline: true,
    chart: true,
    editor: true,
    ...(isInPicture && { field: true }),
    ...(kind === 'probe' && { readings: [...new Set([...(hide.readings ?? []), id!])] }),
  };
}
