// Compartments are the parts of a model whose mass of tracer is reported: the matrix, each zone, fracture, set and
// pipe.
import type { Scenario } from '../../scenario/schema';
import { getOrInsert } from '../lists';
import type { Model } from '../model/model';

export type Compartments = ReturnType<typeof compartmentsOf>;

/** Numbers the compartments. The number 0 is for what has left the model. */
export function compartmentsOf({ fractures, sets, pipes }: Scenario, model: Model) {
  // The matrix and the zones come first, in the order of `rocksOf`.
  const ofRock = [1, ...model.zones.map((_, zone) => 2 + zone)];
  const zones = new Map(model.zones.map(({ id }, zone) => [id, ofRock[1 + zone]]));
  // The drawn fractures, the sets and the pipes are known by their ids.
  const named = new Map<string, number>();
  for (const { id } of [...fractures, ...sets, ...pipes]) getOrInsert(named, id, 1 + ofRock.length + named.size);
  const setAt = new Map(sets.map(({ id }, index) => [`sets[${index}]`, id]));
  const ofFracture: number[] = [];
  for (const { id, path, index } of model.fractures) ofFracture[index] = named.get(setAt.get(path) ?? id)!;
  // A borehole counts with the matrix.
  const ofLine = model.lines.map(({ id, boundary }) => (boundary < 0 ? named.get(id)! : ofRock[0]));
  const of = (inFracture: boolean, owner: number): number => (inFracture ? ofFracture : ofRock)[owner];
  return { count: 1 + ofRock.length + named.size, of, ofRock, ofLine, zones, named };
}
