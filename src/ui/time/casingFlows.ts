// The flow out of a borehole's casing. A result counts it within `storage`, where a slug's cancels against the rock's.
import { headReader, readingsAt, type Timeline } from '../../core/results/timeline';
import { ageAt } from '../../core/time/schedule';
import type { Scenario, Well } from '../../scenario/schema';

/** The level's fall is taken up to the moment, over this share of the time since the last sudden change. */
const INTERVAL = 1e-3;

/** A level that is held takes its water from the pump, and not from its casing. */
export const wellsWithCasing = ({ wells }: Scenario): Well[] =>
  wells.filter(({ casingRadius, head }) => casingRadius && head === undefined);

/** Gives the flow in m³/s at a time after the start. It is positive while the level falls. */
export function casingFlow(timeline: Timeline, { id, casingRadius = 0 }: Well, time: number): number {
  const read = headReader(timeline.layout, id);
  const interval = INTERVAL * Math.min(time, ageAt(timeline.jumps, time));
  const [before, now] = [time - interval, time].map((own) => read(readingsAt(timeline, own)));
  return (Math.PI * casingRadius ** 2 * (before - now)) / interval || 0;
}
