import { useState } from 'react';
import { keepWork } from '../../state/autosave';
import { wholeScenario } from '../../state/document';
import { beganPresentingHere } from '../../state/exercise';
import { SAVES_WORK } from '../../state/page';
import { type Prediction, type Predictions, predictionsFor } from '../../state/predictions';
import type { Lesson } from '../../lessons/lesson';
import { studentKey } from '../../scenario/homework/draws';
import { answerIn } from '../homework/answers';
import type { Student } from '../homework/HandIn';

/** Holds the predictions for this lesson, or else for the open exercise. In homework each student has their own. */
export function usePredictions(lesson?: Lesson, student?: Student) {
  const [{ stored, earlier, isStudents }] = useState(() => {
    const isPresenter = !lesson && beganPresentingHere();
    // A later release may change a lesson's choices, and an old guess would then name the wrong one.
    const questions = lesson
      ? [lesson.id, lesson.steps.map(({ choices = [] }) => choices.map(({ text }) => text))]
      : student
        ? [student.fingerprint, studentKey(student.name)]
        : (wholeScenario().exercise ?? null);
    const own = predictionsFor(questions, isPresenter);
    return { stored: own, earlier: own.read(), isStudents: !lesson && !isPresenter };
  });
  const [predictions, setPredictions] = useState(earlier);
  const replace = (all: Predictions): void => {
    stored.write(all);
    setPredictions(all);
    // The Gallery and the bare address then lead back to the exercise.
    if (isStudents && SAVES_WORK) keepWork();
  };
  return {
    predictions,
    areFromBefore: predictions === earlier && Object.values(earlier).some((own) => answerIn(own) !== null),
    /** Another tab may have added to them. */
    note: (step: number, changes: Prediction) => {
      const all = stored.read();
      replace({ ...all, [step]: { ...all[step], ...changes } });
    },
    forget: () => replace({}),
  };
}
