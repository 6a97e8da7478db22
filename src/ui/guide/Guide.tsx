// This replaces the panel during a lesson or a presentation. It shows the words, and only the controls that matter.
import { useEffect, useState } from 'react';
import { asExercise, LESSONS } from '../../lessons';
import type { Lesson } from '../../lessons/lesson';
import { isForStudents, stepsOf } from '../../scenario/steps';
import { useDocument, wholeScenario } from '../../state/document';
import { placeOfWork, stepNumber, stopPresenting } from '../../state/exercise';
import { leaveLesson } from '../../state/lessons';
import { IS_EMBEDDED, usePage } from '../../state/page';
import { useViewOption } from '../../state/view';
import { Homework } from './Homework';
import { Steps } from './Steps';

function leaveOnEscape({ key, target }: KeyboardEvent): void {
  const isBusy =
    usePage.getState().dialog ||
    useDocument.getState().gesture ||
    document.querySelector(':popover-open') ||
    (target as Element).matches('input[type=text]');
  const isShown = useDocument.getState().view.present && !IS_EMBEDDED;
  // For a student, the editor and its answers lie behind the presentation.
  if (key === 'Escape' && isShown && !isForStudents(placeOfWork()) && !isBusy) stopPresenting();
}

function Exercise({ lesson, number }: { lesson?: Lesson; number: number }) {
  const [{ steps, exercise }] = useState(() => {
    const scenario = lesson ? { ...wholeScenario(), exercise: asExercise(lesson) } : wholeScenario();
    return { steps: stepsOf(scenario), exercise: scenario.exercise };
  });
  const common = { steps, number, hasMathematics: exercise?.mathematics ?? false };
  return exercise?.homework ? <Homework {...common} /> : <Steps {...common} lesson={lesson} />;
}

export default function Guide() {
  const place = useViewOption('lesson');
  const opening = useDocument((state) => state.opening);
  const ownStep = useDocument(stepNumber);
  const lesson = LESSONS.find(({ id, steps }) => id === place?.id && place.step <= steps.length);
  useEffect(() => {
    // This listens in the capture phase, before Escape has cancelled any drag.
    addEventListener('keydown', leaveOnEscape, true);
    return () => removeEventListener('keydown', leaveOnEscape, true);
  }, []);
  return (
    <aside className="panel guide" aria-label={lesson ? 'Lesson' : 'Exercise'}>
      <Exercise key={lesson?.id ?? opening} lesson={lesson} number={lesson && place ? place.step : ownStep} />
      {place && !lesson && (
        <button type="button" onClick={leaveLesson}>
          Leave the lesson
        </button>
      )}
    </aside>
  );
}
