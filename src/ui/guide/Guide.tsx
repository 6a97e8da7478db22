// In place of the panel during a lesson or a presentation: the words, and only the controls that matter.
import { Ellipsis } from 'lucide-react';
import { useEffect, useState } from 'react';
import { asExercise, LESSONS } from '../../lessons';
import type { Lesson } from '../../lessons/lesson';
import { useDocument, wholeScenario } from '../../state/document';
import { beganPresentingHere, present, startStep, stepNumber, stepsOf, stopPresenting } from '../../state/exercise';
import { copyLesson, leaveLesson, lessonHash, openLesson } from '../../state/lessons';
import { appAddress } from '../../state/links';
import { IS_EMBEDDED, showDialog, usePage } from '../../state/page';
import { useViewOption } from '../../state/view';
import { Copyable } from '../dialogs/Share';
import { MenuButton, MenuItem } from '../inputs/MenuButton';
import { StepView } from './StepView';

function LessonMenu({ lesson, number, onLink }: { lesson: Lesson; number: number; onLink: () => void }) {
  const isPresenting = useViewOption('present');
  const items = (
    <>
      <MenuItem action={onLink}>Link to this step</MenuItem>
      <MenuItem action={isPresenting ? stopPresenting : present}>
        {isPresenting ? 'Stop presenting' : 'Present'}
      </MenuItem>
      <MenuItem action={() => copyLesson(lesson, number)}>Edit a copy of this lesson</MenuItem>
      <MenuItem action={leaveLesson}>Leave the lesson</MenuItem>
    </>
  );
  return (
    <MenuButton className="icon" aria-label="Lesson menu" title="Link, present, edit or leave" content={items}>
      <Ellipsis size={19} aria-hidden />
    </MenuButton>
  );
}

/** A student is not led to the editor, where the answers are. */
function ExerciseMenu() {
  const items = (
    <>
      <MenuItem action={() => showDialog('share')}>Share</MenuItem>
      <MenuItem action={stopPresenting}>Open in the editor</MenuItem>
    </>
  );
  return (
    <MenuButton className="icon" aria-label="Exercise menu" title="Share or edit" content={items}>
      <Ellipsis size={19} aria-hidden />
    </MenuButton>
  );
}

function leaveOnEscape({ key, target }: KeyboardEvent): void {
  const isBusy =
    usePage.getState().dialog ||
    useDocument.getState().gesture ||
    document.querySelector(':popover-open') ||
    (target as Element).matches('input[type=text]');
  if (key === 'Escape' && beganPresentingHere() && !isBusy) stopPresenting();
}

function Steps({ lesson, number }: { lesson?: Lesson; number: number }) {
  const [{ steps, mathematics }] = useState(() => {
    const scenario = lesson ? { ...wholeScenario(), exercise: asExercise(lesson) } : wholeScenario();
    return { steps: stepsOf(scenario), mathematics: scenario.exercise?.mathematics ?? false };
  });
  const [guesses, setGuesses] = useState<Record<number, number | null>>({});
  const [explained, setExplained] = useState<Record<number, boolean>>({});
  const [showsLink, setShowsLink] = useState(false);
  const step = steps[number - 1];
  const isLast = number === steps.length;
  const goTo = (other: number): void => {
    if (lesson) openLesson(lesson.id, other);
    else startStep(steps[other - 1], { step: other });
    scrollTo(0, 0);
  };
  const marked = steps.flatMap(({ answer }, index) =>
    answer !== undefined && explained[index + 1] ? [guesses[index + 1] === answer] : [],
  );
  return (
    <>
      <header>
        {steps.length > 1 && <h2>{`Step ${number} of ${steps.length}`}</h2>}
        {lesson && !IS_EMBEDDED && <LessonMenu lesson={lesson} number={number} onLink={() => setShowsLink(true)} />}
        {!lesson && !IS_EMBEDDED && !beganPresentingHere() && <ExerciseMenu />}
      </header>
      {lesson && showsLink && (
        <Copyable label="Link to this step" text={appAddress() + lessonHash(lesson.id, number)} copiesAtOnce />
      )}
      <StepView
        key={number}
        step={step}
        hasMathematics={mathematics}
        guess={guesses[number] ?? null}
        onGuess={(guess) => setGuesses({ ...guesses, [number]: guess })}
        isExplained={explained[number] ?? false}
        onExplain={() => setExplained({ ...explained, [number]: true })}
      />
      {isLast && explained[number] && marked.length > 1 && (
        <p className="success">{`Finished, with ${marked.filter(Boolean).length} of ${marked.length} predictions right.`}</p>
      )}
      <footer>
        {number > 1 && (
          <button type="button" onClick={() => goTo(number - 1)}>
            Back
          </button>
        )}
        {(!isLast || (lesson && !IS_EMBEDDED)) && (
          <button
            type="button"
            className={explained[number] ? 'primary' : undefined}
            onClick={() => (isLast ? showDialog('lessons') : goTo(number + 1))}
          >
            {isLast ? 'More lessons' : 'Next'}
          </button>
        )}
        {!lesson && beganPresentingHere() && (
          <>
            <button type="button" onClick={() => showDialog('share')}>
              Share
            </button>
            <button type="button" onClick={stopPresenting}>
              Stop presenting
            </button>
          </>
        )}
      </footer>
    </>
  );
}

export default function Guide() {
  const place = useViewOption('lesson');
  const opening = useDocument((state) => state.opening);
  const ownStep = useDocument(stepNumber);
  const lesson = LESSONS.find(({ id, steps }) => id === place?.id && place.step <= steps.length);
  useEffect(() => {
    // Before a drag, which Escape cancels, has heard it.
    addEventListener('keydown', leaveOnEscape, true);
    return () => removeEventListener('keydown', leaveOnEscape, true);
  }, []);
  return (
    <aside className="panel guide" aria-label={lesson ? 'Lesson' : 'Exercise'}>
      <Steps key={lesson?.id ?? opening} lesson={lesson} number={lesson && place ? place.step : ownStep} />
      {place && !lesson && (
        <button type="button" onClick={leaveLesson}>
          Leave the lesson
        </button>
      )}
    </aside>
  );
}
