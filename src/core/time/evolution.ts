import type { Series, Timeline } from '../results/timeline';

/** A change in head that came about at this rate, in 1/s. The mesh must serve each. */
export interface Snapshot {
  rate: number;
  change: Float64Array;
}

/** What following a problem through time gives, by modes or by steps. */
export interface Evolution extends Pick<Timeline, 'motion' | 'heads' | 'readings' | 'plumbing'> {
  /** The heads at the end, with the branches'. `heads` has the nodes' alone. */
  last: Float64Array;
  /** Worked out only for a pass that is shown. */
  facetFlows(): Series;
  snapshots: Snapshot[];
  converged: boolean;
  iterations: number;
}
