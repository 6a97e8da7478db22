// What a switch takes out of the scenario is set aside, and comes back when it is switched on again.
import { create } from 'zustand';
import type { Scenario } from '../scenario/schema';
import { edit, type Kind, useDocument, type ValidationError } from './document';
import { type Fields, hasFields, sortedJson } from '../io/sortedJson';
import { tabStorage } from './storage';

const isList = (value: unknown): value is Fields[] =>
  Array.isArray(value) && value.every((item) => hasFields(item) && 'id' in item);

const isSame = (a: unknown, b: unknown): boolean => sortedJson(a) === sortedJson(b);

/** This three-way merge undoes the change from `on` to `off`, in all that has not been edited since. */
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

const PARTS = ['time', 'tracer', 'stress', 'base'] as const;
type Part = (typeof PARTS)[number];

/** Each switch keeps the fields that it changed, as they were before and after. */
export type SetAside = Partial<Record<Part, { on: Partial<Scenario>; off: Partial<Scenario> }>>;

/** What is on the shelf belongs to one opening of a scenario. */
export const useShelf = create<{ opening: number; parts: SetAside }>(() => ({ opening: 0, parts: {} }));

function onShelf(): SetAside {
  const { opening, parts } = useShelf.getState();
  return opening === useDocument.getState().opening ? parts : {};
}

export const shelve = (parts: SetAside): void =>
  useShelf.setState({ opening: useDocument.getState().opening, parts: { ...onShelf(), ...parts } });

/**
 * Gives what is worth saving with the open scenario: the fields of the switches that are off, or may be off in another
 * step.
 */
export function setAsideNow(): SetAside | undefined {
  const { scenario } = useDocument.getState();
  const isOff = (part: Part) => (part === 'base' ? scenario.domain.plane === 'section' : !scenario[part]);
  const entries = Object.entries(onShelf()).filter(([part]) => scenario.exercise?.steps || isOff(part as Part));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Reads what was stored, which may be missing or damaged. */
export function setAsideFrom(stored: unknown): SetAside {
  const isWhole = (kept: unknown) => hasFields(kept) && hasFields(kept.on) && hasFields(kept.off);
  return hasFields(stored)
    ? Object.fromEntries(PARTS.filter((part) => isWhole(stored[part])).map((part) => [part, stored[part]]))
    : {};
}

const SHELF_KEY = 'fissure.setAside';

/** A lesson or an embedded model is not autosaved, so the tab too keeps the shelf over a reload. */
export function keepSetAsideOverReload(): void {
  addEventListener('pagehide', () => {
    const { scenario } = useDocument.getState();
    const parts = setAsideNow();
    tabStorage.write(SHELF_KEY, parts ? JSON.stringify({ scenario, parts }) : '');
  });
  const text = tabStorage.read(SHELF_KEY);
  if (!text) return;
  const saved = JSON.parse(text) as Fields;
  const adopt = ({ scenario } = useDocument.getState()) => {
    if (isSame(scenario, saved.scenario)) shelve(setAsideFrom(saved.parts));
  };
  adopt();
  useDocument.subscribe((state, before) => state.opening !== before.opening && adopt(state));
}

export function renameSetAside(kind: Kind, id: string, newId: string): void {
  const renamed = (fields: Partial<Scenario>): Partial<Scenario> => ({
    ...fields,
    [kind]: fields[kind]?.map((item) => (item.id === id ? { ...item, id: newId } : item)),
    observations: fields.observations?.map((own) =>
      own.of === id && kind !== 'fractures' ? { ...own, of: newId } : own,
    ),
  });
  for (const [part, { on, off }] of Object.entries(onShelf()))
    shelve({ [part]: { on: renamed(on), off: renamed(off) } });
}

export function switchOff(part: Part, changes: Partial<Scenario>): ValidationError {
  const on = useDocument.getState().scenario;
  const error = edit(changes);
  if (error) return error;
  const off = useDocument.getState().scenario;
  // Only the fields that changed are kept, as the rest would swell the autosave.
  const changed = (Object.keys(changes) as (keyof Scenario)[]).filter((key) => !isSame(on[key], off[key]));
  const changedIn = (scenario: Scenario) => Object.fromEntries(changed.map((key) => [key, scenario[key]]));
  shelve({ [part]: { on: changedIn(on), off: changedIn(off) } });
  return null;
}

/** Gives the scenario with what was set aside from it, or null if nothing was. */
export function withSetAside(part: Part): Scenario | null {
  const kept = onShelf()[part];
  if (!kept) return null;
  const whole = restored(kept.on, kept.off, useDocument.getState().scenario) as Scenario;
  const stations = new Set([...whole.wells, ...whole.probes, ...whole.boundaries, ...whole.rivers].map(({ id }) => id));
  return { ...whole, observations: whole.observations?.filter(({ of }) => stations.has(of)) };
}
