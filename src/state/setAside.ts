// What a switch takes out of the scenario is set aside, and comes back when it is switched on again.
import type { Scenario } from '../scenario/schema';
import { edit, type Kind, useDocument, type Verdict } from './document';
import { tabStorage } from './storage';

type Fields = Record<string, unknown>;

const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isList = (value: unknown): value is Fields[] =>
  Array.isArray(value) && value.every((item) => hasFields(item) && 'id' in item);

/** A link does not keep the order of the fields. */
const textOf = (value: unknown): string | undefined =>
  JSON.stringify(value, (_, own: unknown) =>
    hasFields(own) ? Object.fromEntries(Object.entries(own).sort(([a], [b]) => (a < b ? -1 : 1))) : own,
  );
const isSame = (a: unknown, b: unknown): boolean => textOf(a) === textOf(b);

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

type Part = 'time' | 'tracer';
type Kept = { opening: number; on: Scenario; off: Scenario };

const shelf = new Map<Part, Kept>();
const SHELF_KEY = 'fissure.setAside';

/** The tab keeps the shelf over a reload, for the scenario that was open. Without storage it is simply not kept. */
export function keepSetAsideOverReload(): void {
  addEventListener('pagehide', () => {
    const { scenario, opening } = useDocument.getState();
    const entries = [...shelf].filter(([, kept]) => kept.opening === opening);
    tabStorage.write(SHELF_KEY, entries.length > 0 ? JSON.stringify({ scenario, entries }) : '');
  });
  const text = tabStorage.read(SHELF_KEY);
  if (!text) return;
  const saved = JSON.parse(text) as { scenario: Scenario; entries: [Part, Kept][] };
  const adopt = ({ scenario, opening } = useDocument.getState()) => {
    if (isSame(scenario, saved.scenario))
      for (const [part, kept] of saved.entries) shelf.set(part, { ...kept, opening });
  };
  adopt();
  useDocument.subscribe((state, before) => state.opening !== before.opening && adopt(state));
}

export function renameSetAside(kind: Kind, id: string, newId: string): void {
  const renamed = (scenario: Scenario): Scenario => ({
    ...scenario,
    [kind]: scenario[kind].map((item) => (item.id === id ? { ...item, id: newId } : item)),
    observations: scenario.observations?.map((own) =>
      own.of === id && kind !== 'fractures' ? { ...own, of: newId } : own,
    ),
  });
  for (const kept of shelf.values()) Object.assign(kept, { on: renamed(kept.on), off: renamed(kept.off) });
}

export function switchOff(part: Part, changes: Partial<Scenario>): Verdict {
  const { scenario: on, opening } = useDocument.getState();
  const verdict = edit(changes);
  if (!verdict) shelf.set(part, { opening, on, off: useDocument.getState().scenario });
  return verdict;
}

/** The scenario with what was set aside from it, or null if nothing was. */
export function withSetAside(part: Part): Scenario | null {
  const { scenario, opening } = useDocument.getState();
  const kept = shelf.get(part);
  if (kept?.opening !== opening) return null;
  const whole = restored(kept.on, kept.off, scenario) as Scenario;
  const stations = new Set([...whole.wells, ...whole.probes, ...whole.boundaries].map(({ id }) => id));
  return { ...whole, observations: whole.observations?.filter(({ of }) => stations.has(of)) };
}
