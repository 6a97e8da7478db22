// The parts of a model whose mass of tracer is reported. Each has a number: its row in a ledger.
import type { Scenario } from '../../scenario/schema';
import type { Model } from '../model/model';

export interface Media {
  count: number;
  /** By place in `rocksOf`, in `allFractures` and in the model's lines. */
  ofRock: number[];
  ofFracture: number[];
  ofLine: number[];
  zones: Map<string, number>;
  /** By id: the drawn fractures, the sets and the pipes. */
  named: Map<string, number>;
}

/** Row 0 is for what has left. */
export function mediaOf({ fractures, sets, pipes }: Scenario, model: Model): Media {
  const ofRock = [1, ...model.zones.map((_, zone) => 2 + zone)];
  const named = new Map<string, number>();
  for (const { id } of [...fractures, ...sets, ...pipes])
    if (!named.has(id)) named.set(id, 1 + ofRock.length + named.size);
  const setAt = new Map(sets.map(({ id }, index) => [`sets[${index}]`, id]));
  const ofFracture: number[] = [];
  for (const { id, path, index } of model.fractures) ofFracture[index] = named.get(setAt.get(path) ?? id)!;
  const ofLine = model.lines.map(({ id, boundary }) => (boundary < 0 ? named.get(id)! : ofRock[0]));
  const zones = new Map(model.zones.map(({ id }, zone) => [id, ofRock[1 + zone]]));
  return { zones, count: 1 + ofRock.length + named.size, ofRock, ofFracture, ofLine, named };
}
