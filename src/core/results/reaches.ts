// Where rivers gain and lose, and the totals of all that acts within a map.
import { vectorAt } from '../../geometry/vector';
import type { System } from '../fem/system';
import type { BoundaryKind } from '../model/model';
import type { Reach } from './solution';

/** A reach, with its couplings: one for each bank. */
export type ReachPlace = Omit<Reach, 'inflow'> & { passages: number[] };

export function reachesOf({ space, plumbing }: System): ReachPlace[] {
  const { model, nodes } = space.discretisation;
  const reaches = new Map<string, ReachPlace>();
  for (const [passage, { boundary, inner }] of plumbing.couplings.entries()) {
    if (model.boundaries[boundary]?.kind !== 'river') continue;
    const ends = inner.map((node) => vectorAt(nodes.points, node));
    const key = `${boundary} ${ends.map(String).sort().join()}`;
    if (!reaches.has(key)) reaches.set(key, { of: model.boundaries[boundary].id, ends, passages: [] });
    reaches.get(key)!.passages.push(passage);
  }
  return [...reaches.values()];
}

/** Gives each reach's inflow for a metre of thickness, from the flows out of the rock through the plumbing. */
export const reachInflows = (reaches: ReachPlace[], flows: ArrayLike<number>): number[] =>
  reaches.map(({ passages }) => passages.reduce((sum, passage) => sum - flows[passage], 0));

export const withInflows = (reaches: Omit<Reach, 'inflow'>[], inflows: ArrayLike<number>, thickness: number): Reach[] =>
  reaches.map(({ of, ends }, k) => ({ of, ends, inflow: thickness * inflows[k] }));

/** Gives a result's `rivers` and `leakage`, and leaves out either if there is none. */
export function interiorResults<Entry extends { id: string; kind: BoundaryKind }, Value>(
  entries: Entry[],
  valueOf: (entry: Entry) => Value,
): Partial<Record<'rivers' | 'leakage', Record<string, Value>>> {
  const under = (name: string, kind: BoundaryKind) => {
    const own = entries.filter((entry) => entry.kind === kind);
    return own.length > 0 && { [name]: Object.fromEntries(own.map((entry) => [entry.id, valueOf(entry)])) };
  };
  return { ...under('rivers', 'river'), ...under('leakage', 'leakage') };
}
