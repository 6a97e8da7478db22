// Moving through an exercise's steps. The open scenario is a step's model, as the teacher or the student has changed it.
import type { Control, Exercise, Step } from '../scenario/exercise';
import { modelOf, scenarioAt } from '../scenario/steps';
import type { Scenario } from '../scenario/schema';
import type { View } from '../scenario/view';
import { edit, patched, setView, switchScenario, undoably, useDocument, wholeScenario } from './document';
import { setTool } from './page';

type Place = { scenario: Scenario; view: View };

/** From 1. */
export const stepNumber = ({ scenario, view }: Place = useDocument.getState()): number =>
  Math.min(view.step ?? 1, scenario.exercise?.steps?.length ?? 1);

/** Without an exercise to restrict it, a presentation keeps the handles. */
const UNRESTRICTED: Control[] = [{ parameter: 'drag' }];

export function controlsOnShow(place: Place): Control[] {
  const { exercise } = place.scenario;
  return exercise?.steps?.[stepNumber(place) - 1].controls ?? exercise?.controls ?? UNRESTRICTED;
}

/** An exercise without steps is one step, on the scenario itself. */
export function stepsOf(scenario: Scenario): Step[] {
  const { steps, question, explanation, controls } = scenario.exercise ?? { controls: UNRESTRICTED };
  return steps ?? [patched<Step>({ controls, model: modelOf(scenario) }, { question, explanation })];
}

/** Also puts a step back as it was. */
export function startStep(step: Step, changes: View = {}, exercise = useDocument.getState().scenario.exercise): void {
  const { scenario, view } = useDocument.getState();
  const place = { present: view.present, lesson: view.lesson, step: view.step, ...changes };
  setTool('select');
  switchScenario(scenarioAt(step, { title: scenario.title, notes: scenario.notes, exercise }, place));
}

export const withSteps = (steps: Step[], exercise = useDocument.getState().scenario.exercise): Exercise =>
  patched<Exercise>({ controls: [], steps }, { mathematics: exercise?.mathematics });

/** The steps, with what the teacher has done to the open one. */
export function editedSteps(): Step[] {
  const scenario = wholeScenario();
  return stepsOf(scenario).map((step, index) =>
    index + 1 === stepNumber() ? { ...step, model: modelOf(scenario) } : step,
  );
}

export const editStep = (steps: Step[], number: number): void =>
  undoably(() => startStep(steps[number - 1], { step: number }, withSteps(steps)));

export function makeExercise(): void {
  edit({ exercise: withSteps([{ controls: [], model: modelOf(wholeScenario()) }]) });
}

/** The teacher's work and its history, set aside during a presentation. */
let setAside: ReturnType<typeof useDocument.getState> | undefined;

/** False for a student, who came by a link. */
export const beganPresentingHere = (): boolean => setAside?.opening === useDocument.getState().opening;

export function present(): void {
  setAside = useDocument.getState();
  if (!setAside.scenario.exercise?.steps) return setView({ present: true });
  const steps = editedSteps();
  startStep(steps[0], { step: undefined, present: true }, withSteps(steps));
}

/** What was tried in an exercise must not become its start. */
export function stopPresenting(): void {
  const { scenario, view } = useDocument.getState();
  const [number, before] = [stepNumber(), beganPresentingHere() ? setAside : undefined];
  const step = view.present && scenario.exercise?.steps?.[number - 1];
  setAside = undefined;
  if (!step) return setView({ present: undefined });
  if (!before) return startStep(step, { present: undefined });
  useDocument.setState({ ...before, gesture: null });
  if (stepNumber() !== number) editStep(editedSteps(), number);
}
