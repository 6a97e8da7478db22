// Moving through an exercise's steps. The open scenario is a step's model, as the teacher or the student has changed it.
import { controlsAfter, type Limits, limitsOf } from '../scenario/controls';
import type { Control, Exercise, Step } from '../scenario/exercise';
import { stepAfter } from '../scenario/homework/renaming';
import type { Parameter } from '../scenario/parameters';
import type { Scenario } from '../scenario/schema';
import {
  exerciseOf,
  forStudents,
  isForStudents,
  modelOf,
  openStep,
  scenarioAt,
  stepsAsWritten,
  UNRESTRICTED,
} from '../scenario/steps';
import { parameterFor } from '../scenario/vary';
import type { View } from '../scenario/view';
import { edit, type Kind, patched, setView, switchScenario, undoably, useDocument, wholeScenario } from './document';
import { setTool } from './page';
import { forgetPresentersPredictions } from './predictions';

type Place = { scenario: Scenario; view: View };

/** Steps are numbered from 1. */
export const stepNumber = ({ scenario, view }: Place = useDocument.getState()): number =>
  openStep({ exercise: scenario.exercise, view });

export function controlsOnShow(place: Place): Control[] {
  const { exercise } = place.scenario;
  return exercise?.steps?.[stepNumber(place) - 1].controls ?? exercise?.controls ?? UNRESTRICTED;
}

/** Gives what the open step allows a student to make of this parameter. The editor has no limits. */
export function limitsOn(parameter: Parameter): Limits {
  const state = useDocument.getState();
  const controls = state.view.present || state.view.lesson ? controlsOnShow(state) : [];
  const control = controls.find((own) => parameterFor(state.scenario, own)?.path === parameter.path);
  return control ? limitsOf(control, parameter) : {};
}

/** Controls follow their item when it is renamed or removed. The other steps have models of their own, so theirs stay. */
export function exerciseAfter(kind: Kind, ids: string[], newId: string | null): Partial<Scenario> {
  const { scenario } = useDocument.getState();
  const { exercise } = scenario;
  if (!exercise || ids.every((id) => id === newId)) return {};
  const { steps } = exercise;
  if (!steps) {
    const controls = ids.reduce((own, id) => controlsAfter(own, scenario, kind, id, newId), exercise.controls);
    return { exercise: { ...exercise, controls } };
  }
  const index = stepNumber() - 1;
  const step = ids.reduce((own, id) => stepAfter(own, scenario, kind, id, newId), steps[index]);
  return { exercise: { ...exercise, steps: steps.with(index, step) } };
}

/** Opens a step at its start, which also puts the open step back as it was. */
export function startStep(step: Step, changes: View = {}, exercise = useDocument.getState().scenario.exercise): void {
  const { scenario, view } = useDocument.getState();
  const place = { present: view.present, lesson: view.lesson, step: view.step, ...changes };
  setTool('select');
  switchScenario(scenarioAt(step, { title: scenario.title, notes: scenario.notes, exercise }, place));
}

export const withSteps = (steps: Step[], exercise = useDocument.getState().scenario.exercise): Exercise =>
  exerciseOf(steps, exercise);

/** Gives the steps, with what the teacher has done to the open one. */
export const editedSteps = (): Step[] => stepsAsWritten(wholeScenario());

export const editStep = (steps: Step[], number: number): void =>
  undoably(() => startStep(steps[number - 1], { step: number }, withSteps(steps)));

export function makeExercise(): void {
  edit({ exercise: withSteps([{ controls: [], model: modelOf(wholeScenario()) }]) });
}

/** The teacher's work and its history, set aside during a presentation. */
let setAside: ReturnType<typeof useDocument.getState> | undefined;

/** This is false for a student, who came by a link. */
export const beganPresentingHere = (): boolean => setAside?.opening === useDocument.getState().opening;

/** Says where the user's work stands. What a teacher tries while presenting an exercise is no part of it. */
export function placeOfWork(): Place & { opening: number; exercise?: Exercise } {
  const state = useDocument.getState();
  const isSetAside = beganPresentingHere() && state.scenario.exercise?.steps;
  const { scenario, view, opening } = isSetAside ? setAside! : state;
  return { scenario, view, opening, exercise: scenario.exercise };
}

/** Gives the work as it is to be reopened: in the editor, unless it is a student's. */
export function workInHand(): Scenario {
  const place = placeOfWork();
  return wholeScenario(isForStudents(place) ? place : { ...place, view: patched(place.view, { present: undefined }) });
}

export function present(): void {
  setAside = useDocument.getState();
  forgetPresentersPredictions();
  if (!setAside.scenario.exercise || setAside.view.lesson) return setView({ present: true });
  setTool('select');
  switchScenario(forStudents(wholeScenario()));
}

/** After a reload, the teacher is still the one presenting. */
export function resumePresenting(): void {
  const state = useDocument.getState();
  const { title, notes, exercise } = state.scenario;
  if (!state.view.present) return;
  const step = exercise?.steps?.[stepNumber() - 1];
  if (!step) return void (setAside = state);
  const { view = {}, ...scenario } = scenarioAt(step, { title, notes, exercise }, { step: state.view.step });
  setAside = { ...state, scenario, view };
}

/** What was tried in an exercise must not become its start. */
export function stopPresenting(): void {
  const { scenario, view } = useDocument.getState();
  const number = stepNumber();
  const before = beganPresentingHere() ? setAside : undefined;
  const step = view.present && scenario.exercise?.steps?.[number - 1];
  setAside = undefined;
  if (!step) return setView({ present: undefined });
  if (!before) return startStep(step, { present: undefined });
  useDocument.setState({ ...before, gesture: null });
  if (stepNumber() !== number) editStep(editedSteps(), number);
}
