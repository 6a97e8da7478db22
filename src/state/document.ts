// Holds the scenario being edited, with its history. Its view is kept apart, so that looking around is not an edit.
import { create } from 'zustand';
import { isEqual } from '../geometry/isEqual';
import { refusalOnPage } from '../io/labels';
import { InputError } from '../scenario/errors';
import { galleryScenario } from '../scenario/gallery';
import { parseEdit } from '../scenario/parse';
import type { Collections, Scenario } from '../scenario/schema';
import type { View } from '../scenario/view';

const MOST_UNDOS = 200;

export type Kind = keyof Collections;
export interface Selection {
  kind: Kind | 'side' | 'spill';
  id: string;
  /** Only fractures are selected together. These are all of them, with `id` among them. */
  group?: string[];
}

/** A gesture's edits are undone together. During a drag, only drafts are solved. */
interface Gesture {
  start: Scenario;
  isDrag: boolean;
}

interface DocumentState {
  scenario: Scenario;
  view: View;
  selection: Selection | null;
  past: Scenario[];
  future: Scenario[];
  gesture: Gesture | null;
  /** This counts the scenarios that have been opened, so that a listener can tell an opening from an edit. */
  opening: number;
}

export const useDocument = create<DocumentState>(() => ({
  scenario: galleryScenario('crack-and-fault'),
  view: {},
  selection: null,
  past: [],
  future: [],
  gesture: null,
  opening: 0,
}));

const { getState, setState } = useDocument;

export const currentScenario = (): Scenario => getState().scenario;
export const useScenario = (): Scenario => useDocument((state) => state.scenario);

export function wholeScenario({ scenario, view }: Pick<DocumentState, 'scenario' | 'view'> = getState()): Scenario {
  return Object.keys(view).length > 0 ? { ...scenario, view } : scenario;
}

const NO_HISTORY = { selection: null, past: [], future: [], gesture: null };

export function openScenario({ view = {}, ...scenario }: Scenario): void {
  setState(({ opening }) => ({ scenario, view, ...NO_HISTORY, opening: opening + 1 }));
}

/**
 * These are the units that the user has picked, and not those that a scenario brought. A unit of time is not kept, as
 * it suits one scenario only.
 */
let chosenUnits: View['units'] = {};

/** Opens a scenario in the units that the user has picked, unless it has its own. `usual` ones serve where none are picked. */
export function openInPresentUnits(scenario: Scenario, usual: View['units'] = {}): void {
  const units = { ...usual, ...chosenUnits };
  openScenario(Object.keys(units).length > 0 ? { ...scenario, view: { units, ...scenario.view } } : scenario);
}

/** Replaces the scenario as one edit, which can be undone. */
export function replaceScenario({ view = {}, ...scenario }: Scenario): void {
  setState((state) => ({ scenario, view, selection: null, past: [...state.past, state.scenario], future: [] }));
}

/** Switches to another state of the same work, such as a step as a student meets it. Undo does not lead back. */
export function switchScenario({ view = {}, ...scenario }: Scenario): void {
  setState({ scenario, view, ...NO_HISTORY });
}

/** Each step of an exercise has its own view, which must come back with it. */
const viewsLeft = new WeakMap<Scenario, View>();

/** Makes a switch to another step one edit, which can be undone. */
export function undoably(change: () => void): void {
  const { scenario, view, past } = getState();
  viewsLeft.set(scenario, view);
  change();
  setState({ past: [...past.slice(1 - MOST_UNDOS), scenario] });
}

function returningTo(target: Scenario): Partial<DocumentState> {
  const { scenario, view } = getState();
  const left = viewsLeft.get(target);
  if (!left || left.step === view.step) return { scenario: target, gesture: null };
  viewsLeft.set(scenario, view);
  return { scenario: target, view: left, gesture: null };
}

/** Gives a copy with the changes. A field that is set to undefined is removed. */
export function patched<Target extends object>(target: Target, changes: Partial<Target>): Target {
  return Object.fromEntries(
    Object.entries({ ...target, ...changes }).filter(([, value]) => value !== undefined),
  ) as Target;
}

/** An edit returns the reason why it was refused, or null if it was made. */
export type ValidationError = string | null;

function checked(changes: Partial<Scenario>): Scenario | string {
  const { scenario } = getState();
  try {
    return parseEdit(scenario, changes);
  } catch (error) {
    if (error instanceof InputError)
      return refusalOnPage(error.problems, { ...patched(scenario, changes), domain: scenario.domain });
    throw error;
  }
}

export function refusalOf(changes: Partial<Scenario>): ValidationError {
  const outcome = checked(changes);
  return typeof outcome === 'string' ? outcome : null;
}

/** Applies the changes if the scenario stays valid. */
export function edit(changes: Partial<Scenario>): ValidationError {
  const { scenario, past, gesture } = getState();
  const keys = Object.keys(changes) as (keyof Scenario)[];
  if (keys.every((key) => isEqual(changes[key], scenario[key]))) return null;
  const outcome = checked(changes);
  if (typeof outcome === 'string') return outcome;
  const continues = gesture && past.at(-1) === gesture.start;
  setState({ scenario: outcome, past: continues ? past : [...past.slice(1 - MOST_UNDOS), scenario], future: [] });
  return null;
}

/** Gives the mesh a budget of unknowns, in place of any grid. */
export const setBudget = (unknowns: number): ValidationError =>
  edit({ mesh: patched({ ...getState().scenario.mesh }, { unknowns: Math.round(unknowns), cells: undefined }) });

/** Returns the function that ends the gesture; with `false`, its edits are taken back. */
export function beginGesture(isDrag: boolean): (keep?: boolean) => void {
  const gesture = { start: getState().scenario, isDrag };
  setState({ gesture });
  return (keep = true) => {
    const { past, gesture: current } = getState();
    if (current !== gesture) return;
    const takesBack = !keep && past.at(-1) === gesture.start;
    setState(takesBack ? { gesture: null, scenario: gesture.start, past: past.slice(0, -1) } : { gesture: null });
  };
}

export function undo(): void {
  const { scenario, past, future, gesture } = getState();
  if (past.length > 0 && !gesture?.isDrag)
    setState({ ...returningTo(past.at(-1)!), past: past.slice(0, -1), future: [scenario, ...future] });
}

export function redo(): void {
  const { scenario, past, future, gesture } = getState();
  if (future.length > 0 && !gesture?.isDrag)
    setState({ ...returningTo(future[0]), past: [...past, scenario], future: future.slice(1) });
}

export const select = (selection: Selection | null): void => setState({ selection });

export function setView(changes: Partial<View>): void {
  if ('units' in changes) {
    const before = getState().view.units;
    const after = changes.units;
    const kinds = Object.keys({ ...before, ...after }) as (keyof NonNullable<View['units']>)[];
    for (const kind of kinds.filter((own) => own !== 'time' && before?.[own] !== after?.[own]))
      chosenUnits = patched({ ...chosenUnits }, { [kind]: after?.[kind] });
  }
  setState(({ view }) => ({ view: patched(view, changes) }));
}
