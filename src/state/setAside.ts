// What a switch takes out of the scenario is set aside, and comes back when it is switched on again.
import type { Scenario } from '../scenario/schema';
import { edit, useDocument, type Verdict } from './document';

type Fields = Record<string, unknown>;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isList = (value: unknown): value is Fields[] =>
  Array.isArray(value) && value.every((item) => hasFields(item) && 'id' in item);

/** A three-way merge: undoes the change from `on` to `off`, in all that has not been edited since. */
function restored(on: unknown, off: unknown, now: unknown): unknown {
  if (isSame(off, now)) return on;
  if (isList(on) && isList(off) && isList(now))
    return now.map((item) => {
      const [own, without] = [on, off].map((items) => items.find(({ id }) => id === item.id));
      return own && without ? restored(own, without, item) : item;
    });
  if (!hasFields(on) || !hasFields(off) || !hasFields(now)) return now;
  const entries = Object.keys({ ...on, ...now }).map((key) => [key, restored(on[key], off[key], now[key])]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

const shelf = new Map<'time' | 'tracer', { opening: number; on: Scenario; off: Scenario }>();

export function switchOff(part: 'time' | 'tracer', changes: Partial<Scenario>): Verdict {
  const { scenario: on, opening } = useDocument.getState();
  const verdict = edit(changes);
  if (!verdict) shelf.set(part, { opening, on, off: useDocument.getState().scenario });
  return verdict;
}

/** The scenario with what was set aside from it, or null if nothing was. */
export function withSetAside(part: 'time' | 'tracer'): Scenario | null {
  const { scenario, opening } = useDocument.getState();
  const kept = shelf.get(part);
  if (kept?.opening !== opening) return null;
  const whole = restored(kept.on, kept.off, scenario) as Scenario;
  const stations = new Set([...whole.wells, ...whole.probes, ...whole.boundaries].map(({ id }) => id));
  return { ...whole, observations: whole.observations?.filter(({ of }) => stations.has(of)) };
}
