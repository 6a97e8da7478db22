// Small operations on lists and maps.
import { rangeOf } from './arrays';

export const sumBy = <Item>(items: Item[], valueOf: (item: Item, index: number) => number): number =>
  items.reduce((total, item, index) => total + valueOf(item, index), 0);

export const sum = (values: number[]): number => sumBy(values, (value) => value);

export const totalFlow = (ways: { flow: number }[]): number => sumBy(ways, ({ flow }) => flow);

/** Picks one of the ways with a probability in proportion to its flow, given a uniform variate. */
export function pickByFlow<Way extends { flow: number }>(ways: Way[], uniform: number): Way | undefined {
  let rest = uniform * totalFlow(ways);
  return ways.find(({ flow }) => (rest -= flow) < 0) ?? ways.at(-1);
}

/** Returns a copy in the order of rising keys. Each key is worked out once. */
export const sortedBy = <Item>(items: Item[], keyOf: (item: Item) => number): Item[] =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

/** Returns the first item with the least key. */
export function leastBy<Item>(items: Item[], keyOf: (item: Item) => number): Item | undefined {
  const keys = items.map(keyOf);
  return items[keys.indexOf(rangeOf(keys)[0])];
}

/** Returns a map's entry, after storing `initial` there if it had none. */
export const getOrInsert = <Key, Value>(map: Map<Key, Value>, key: Key, initial: NoInfer<Value>): Value =>
  map.get(key) ?? map.set(key, initial).get(key)!;
