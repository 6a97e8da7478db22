// Leads through the steps of a lesson or an exercise, and keeps what the student makes of each.
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Lesson } from '../../lessons/lesson';
import type { Step } from '../../scenario/exercise';
import { hidesAnything } from '../../scenario/homework/hiding';
import { beganPresentingHere, startStep } from '../../state/exercise';
import { openLesson } from '../../state/lessons';
import { appAddress, lessonHash } from '../../state/links';
import { IS_EMBEDDED, showDialog } from '../../state/page';
import { dropStalePicture } from '../../state/results';
import { hasStorage } from '../../state/storage';
import { Copyable } from '../dialogs/Share';
import { furthestStep, isAnswered, isEditorClosed } from '../homework/answers';
import { HandIn, type Student } from '../homework/HandIn';
import { useLatest } from '../inputs/useLatest';
import { scoreOf } from './score';
import { ExerciseMenu, LessonMenu, PresenterButtons } from './StepMenus';
import { StepView } from './StepView';
import { usePredictions } from './usePredictions';

interface Props {
  steps: Step[];
  /** Steps count from 1. */
  number: number;
  hasMathematics: boolean;
  lesson?: Lesson;
  /** In homework, the steps are this student's own. */
  student?: Student;
  onOtherStudent?: () => void;
}

export function Steps({ steps, number, hasMathematics, lesson, student, onOtherStudent }: Props) {
  const { predictions, areFromBefore, note, forget } = usePredictions(lesson, student);
  const prediction = predictions[number] ?? {};
  /** Counts the moves to a step, each of which begins it afresh. */
  const [moves, setMoves] = useState(0);
  const header = useRef<HTMLElement>(null);
  useEffect(() => {
    // The button that led here may be gone, and the keyboard should go on from the top of the step.
    if (moves > 0 || beganPresentingHere()) header.current?.focus({ preventScroll: true });
    header.current?.parentElement?.scrollTo(0, 0);
  }, [moves]);
  const [showsLink, setShowsLink] = useState(false);
  const step = steps[number - 1];
  const isLast = number === steps.length;
  const furthest = lesson ? steps.length : furthestStep(steps, predictions);
  const open = (other: number): void => {
    if (lesson) return openLesson(lesson.id, other);
    startStep(steps[other - 1], { step: other });
    if (student ?? steps.some(hidesAnything)) dropStalePicture();
  };
  const goTo = (other: number): void => {
    open(other);
    setMoves(moves + 1);
    scrollTo(0, 0);
  };
  // The address may hold the teacher's numbers, or another student's place.
  const settle = useLatest(() => (student ?? number > furthest) && open(Math.min(number, furthest)));
  useLayoutEffect(() => void settle(), [settle]);
  const restart = (): void => {
    forget();
    goTo(1);
  };
  const restartButton = (
    <button type="button" className="link" onClick={restart}>
      Start again
    </button>
  );
  // Before the last prediction is marked, the score would give it away.
  const showsScore = isLast && !student && (prediction.isExplained === true || step.answer === undefined);
  const score = showsScore && scoreOf(steps, predictions);
  const mayHandIn = isLast && (isAnswered(step, prediction) || !(hidesAnything(step) || step.number || step.choices));
  return (
    <>
      <header ref={header} tabIndex={-1}>
        {steps.length > 1 && <h2>{`Step ${number} of ${steps.length}`}</h2>}
        {lesson && !IS_EMBEDDED && (
          <LessonMenu lesson={lesson} number={number} onRestart={restart} onLink={() => setShowsLink(true)} />
        )}
        {!lesson && !IS_EMBEDDED && !beganPresentingHere() && (
          <ExerciseMenu hasEditor={!isEditorClosed(steps, predictions)} onRestart={student ? undefined : restart} />
        )}
      </header>
      {lesson && showsLink && (
        <Copyable label="Link to this step" text={appAddress() + lessonHash(lesson.id, number)} copiesAtOnce />
      )}
      {student && (
        <p className="hint">
          <bdi>{student.name}</bdi>
          <button type="button" className="link" onClick={onOtherStudent}>
            Not you?
          </button>
        </p>
      )}
      {student && number === 1 && !hasStorage() && (
        <p className="warning">Your answers cannot be stored here, so finish before you close or reload this page.</p>
      )}
      {areFromBefore && moves === 0 && !score && !student && (
        <p className="hint">
          Your earlier predictions are kept.
          {restartButton}
        </p>
      )}
      <StepView
        key={`${number} ${moves}`}
        {...{ step, hasMathematics, prediction }}
        student={student?.name}
        onNote={(changes) => note(number, changes)}
      />
      {score && (
        <p className="success">
          <span>{score}</span>
          {restartButton}
        </p>
      )}
      {student && mayHandIn && <HandIn student={student} steps={steps} predictions={predictions} />}
      <footer>
        {number > 1 && (
          <button type="button" onClick={() => goTo(number - 1)}>
            Back
          </button>
        )}
        {(!isLast || (lesson && !IS_EMBEDDED)) && (
          <button
            type="button"
            className={prediction.isExplained ? 'primary' : undefined}
            disabled={!isLast && number >= furthest && !beganPresentingHere()}
            onClick={() => (isLast ? showDialog('lessons') : goTo(number + 1))}
          >
            {isLast ? 'More lessons' : 'Next'}
          </button>
        )}
        {!lesson && beganPresentingHere() && <PresenterButtons />}
      </footer>
    </>
  );
}
