// Chooses the margins and the hiding with which a new question starts.
import { headSpread, type Solved } from '../../experiments/noise';
import type { Hide, NumberQuestion } from '../../scenario/homework/schema';
import type { Scenario } from '../../scenario/schema';
import { headDropOf } from '../../scenario/vary';
import { isArrival } from '../../scenario/view';

/** A smaller share of the guessed drop is only rounding, in water at rest. */
const AT_REST = 1e-6;

/** Where wells or rain drive the flow, the boundaries give no drop in head, and the guess at it may be far too large. */
export function headRangeOf(scenario: Scenario, solved?: Solved | null): number {
  const drop = headDropOf(scenario);
  const spread = solved ? headSpread(solved) : 0;
  return spread > AT_REST * drop ? Math.min(drop, spread) : drop;
}

/** Adds what would show the answer beside the question to what the step hides already. */
export function hidingFor({ quantity }: NumberQuestion, scenario: Scenario, hide: Hide = {}): Hide {
  if (!quantity) return { ...hide, editor: true };
  const { kind, id } = quantity;
  const hasSprings = Boolean(scenario.unconfined) || scenario.boundaries.some(({ drain }) => drain !== undefined);
  // The picture labels each spring with its flow, and its key weighs the tracer that has left.
  const isInPicture = isArrival(kind) || (hasSprings && (kind === 'flow' || kind === 'boundary'));
  return {
    ...hide,
    headline: true,
    chart: true,
    editor: true,
    ...(isInPicture && { field: true }),
    ...(kind === 'probe' && { readings: [...new Set([...(hide.readings ?? []), id!])] }),
  };
}
