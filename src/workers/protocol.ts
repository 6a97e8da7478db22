import type { Wanted } from '../core/job';
import type { Solution } from '../core/results/solution';
import type { Scenario } from '../scenario/schema';

export interface SolveJob {
  scenario: Scenario;
  /** How many paths to trace from the inflow; null if no particles are wanted at all. */
  pathCount: number | null;
  wanted: Wanted;
}

/** A solution with what the page draws from it. */
export interface Picture extends Solution {
  /** x, y, z and time at each bend of each path. */
  paths: Float64Array[];
  /** In rising order, for the final mesh. */
  travelTimes: Float64Array | null;
}

/** Errors lose their class on the way out of a worker, so a refusal is returned as its message. */
export type Refusal = string | null;
