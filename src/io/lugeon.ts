// A packer test's result in Lugeons: the litres a minute that each metre of the tested interval would take at 1 MPa.
import type { Result } from '../core/results/solution';
import { testedThickness } from '../experiments/fit/derived';
import { GRAVITY, WATER_DENSITY } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import { MPA } from '../scenario/unitSizes';

export const pressureOf = (head: number): number => WATER_DENSITY * GRAVITY * head;

/** The well takes this rate, along this length, while it is held so many metres above its level at rest. */
export const lugeons = (rate: number, length: number, rise: number): number =>
  (rate * 60_000) / length / (pressureOf(rise) / MPA);

/** Gives the level at rest of a steady model in which the water would stand still without its wells. */
function stillLevel({ boundaries, rivers, matrix, zones }: Scenario): number | undefined {
  const rocks = [matrix, ...zones];
  const levels = [...boundaries, ...rivers, ...rocks.flatMap(({ leakage }) => leakage ?? [])].map(({ head }) => head);
  const isStill = new Set(levels).size === 1 && !rocks.some(({ source }) => source) && !rivers.some(({ fall }) => fall);
  return isStill && typeof levels[0] === 'number' ? levels[0] : undefined;
}

/** Gives the Lugeon value of a well that is held above its level at rest, and is the only one at work. Otherwise it is null. */
export function lugeonsIn(scenario: Scenario, { boreholes }: Result, id: string): number | null {
  const length = testedThickness(scenario);
  const working = scenario.wells.filter(({ rate, head }) => rate || head !== undefined);
  const isHeld = working.length === 1 && working[0].id === id && working[0].head !== undefined;
  if (!length || !isHeld || !Object.hasOwn(boreholes, id)) return null;
  const { head, rate, drawdown } = boreholes[id];
  const rise = scenario.time ? -(drawdown ?? 0) : (head ?? Number.NaN) - (stillLevel(scenario) ?? Number.NaN);
  return rise > 0 && rate > 0 ? lugeons(rate, length, rise) : null;
}
