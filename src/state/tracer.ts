// Switches a scenario's tracer on and off, and edits its spills.
import { domainFrame, pointIn } from '../scenario/pose';
import type { Point } from '../scenario/schema';
import type { Release, Tracer } from '../scenario/tracer';
import {
  currentScenario,
  edit,
  patched,
  select,
  type Selection,
  setView,
  useDocument,
  type ValidationError,
} from './document';
import { notify, setPlaying } from './page';
import { useResults } from './results';
import { switchOff, withSetAside } from './setAside';
import { fittingEnd, sufficientEnd, withSpreading } from './tracerDefaults';
import { withoutTracer } from '../scenario/vary';

/** A new spill has this mass, in kg. */
const SPILLED = 1;

export const spills = (): Release[] => currentScenario().tracer?.releases ?? [];

export const useHasTracer = (): boolean => useDocument((state) => state.scenario.tracer !== undefined);

/** A spill has no name, and is selected by its place in the list. */
export const selectSpill = (index: number): void => select({ kind: 'spill', id: String(index) });

export const selectedSpill = (selection: Selection | null): number | null =>
  selection?.kind === 'spill' ? Number(selection.id) : null;

/** Returns whether a tracer had been set aside, and is still valid. */
function restoreTracer(releases: Release[]): boolean {
  const kept = withSetAside('tracer');
  if (!kept?.tracer) return false;
  const all = [...(kept.tracer.releases ?? []), ...releases];
  return !edit({ ...kept, tracer: patched(kept.tracer, { releases: all.length > 0 ? all : undefined }) });
}

function newTracer(releases: Release[]): ValidationError {
  const spreading = withSpreading(currentScenario());
  const end = fittingEnd({ ...currentScenario(), ...spreading }, useResults.getState().picture, releases);
  return edit({ ...spreading, tracer: releases.length > 0 ? { end, releases } : { end } });
}

export function addTracer(releases: Release[] = []): ValidationError {
  const error = restoreTracer(releases) ? null : newTracer(releases);
  if (!error) setView({ chart: 'breakthrough', moment: undefined });
  return error;
}

/** Dispersivities and concentrations stay, unseen, for when it is switched on again. */
export function removeTracer(): ValidationError {
  const { chart } = useDocument.getState().view;
  const hasData = spills().length > 0 || Boolean(currentScenario().observations?.some((own) => own.concentrations));
  const { observations } = withoutTracer(currentScenario());
  const error = switchOff('tracer', { tracer: undefined, observations });
  if (error) return error;
  if (hasData)
    notify(
      'Spills and measurements are set aside, and are not in links or files. Switch the tracer on again to have them back.',
    );
  setView({ chart: chart === 'breakthrough' ? undefined : chart, timeAxis: undefined, moment: undefined });
  return null;
}

export function updateTracer(changes: Partial<Tracer>): ValidationError {
  const { tracer } = currentScenario();
  return edit({ tracer: tracer && patched(tracer, changes) });
}

export const fitEndToSpills = (): ValidationError =>
  updateTracer({ end: sufficientEnd(currentScenario(), useResults.getState().picture, spills()) });

/** Adds a spill, by default in the middle, and plays it. A scenario with no tracer is given one. */
export function addSpill(at?: Point): void {
  const frame = domainFrame(currentScenario().domain);
  const releases = [...spills(), { at: at ?? pointIn(frame, frame.centre), mass: SPILLED }];
  const error = currentScenario().tracer ? updateTracer({ releases }) : addTracer(releases);
  if (error) return notify(error, true);
  selectSpill(spills().length - 1);
  setView({ moment: 0 });
  setPlaying(true);
}

export const updateSpill = (index: number, changes: Partial<Release>): ValidationError =>
  updateTracer({ releases: spills().map((spill, own) => (own === index ? patched(spill, changes) : spill)) });

export function removeSpill(index: number): void {
  updateTracer({ releases: spills().length > 1 ? spills().toSpliced(index, 1) : undefined });
  select(null);
}
