// In place of the panel during a lesson or a presentation: the words, and only the controls that matter.
import { useState } from 'react';
import { formatNumber } from '../../io/format';
import { LESSONS } from '../../lessons';
import type { Lesson } from '../../lessons/lesson';
import { appAddress } from '../../state/links';
import { setView, useDocument, useScenario } from '../../state/document';
import { leaveLesson, lessonHash, openLesson } from '../../state/lessons';
import { IS_EMBEDDED, showDialog } from '../../state/page';
import { useResults } from '../../state/results';
import { useViewOption } from '../../state/view';
import { Copyable } from '../dialogs/Share';
import { Prose } from '../Mathematics';
import { Controls } from './controls';

/** The head at each probe that is a single point. */
function Readings() {
  const { picture, isStale } = useResults();
  return Object.entries(picture?.result.probes ?? {}).map(
    ([id, heads]) =>
      heads.length === 1 && (
        <p key={id} className="headline" data-stale={isStale}>
          {`Head at ${id}`} <output>{heads[0] === null ? '–' : `${formatNumber(heads[0])} m`}</output>
        </p>
      ),
  );
}

function PresentButton() {
  const isPresenting = useViewOption('present');
  return (
    <button type="button" hidden={IS_EMBEDDED} onClick={() => setView({ present: isPresenting ? undefined : true })}>
      {isPresenting ? 'Stop presenting' : 'Present'}
    </button>
  );
}

function LessonStep({ lesson, number }: { lesson: Lesson; number: number }) {
  const { text, question, choices, answer, task, why, controls } = lesson.steps[number - 1];
  const [guess, setGuess] = useState<number | null>(null);
  const [isExplained, setExplained] = useState(false);
  const [showsLink, setShowsLink] = useState(false);
  const isLast = number === lesson.steps.length;
  return (
    <>
      <h2>{`Step ${number} of ${lesson.steps.length}`}</h2>
      <p>
        <Prose text={text} />
      </p>
      <section>
        <h3>Predict</h3>
        <p>
          <Prose text={question} />
        </p>
        <div className="choices" role="group" aria-label="Your prediction">
          {choices.map(
            (choice, index) =>
              (guess === null || guess === index) && (
                <button
                  key={choice}
                  type="button"
                  aria-pressed={guess === index}
                  onClick={() => setGuess(guess === null || isExplained ? index : null)}
                >
                  {choice}
                </button>
              ),
          )}
        </div>
      </section>
      {guess !== null && (
        <section>
          <h3>Try it</h3>
          <p>
            <Prose text={task} />
          </p>
          <Controls controls={controls} />
          <Readings />
          {!isExplained && (
            <button type="button" className="primary" onClick={() => setExplained(true)}>
              Why?
            </button>
          )}
        </section>
      )}
      {isExplained && (
        <section ref={(element) => element?.scrollIntoView({ block: 'nearest' })}>
          <h3>Why</h3>
          <p>
            <b>{guess === answer ? 'You were right. ' : `The answer: ${choices[answer].toLowerCase()}. `}</b>
            <Prose text={why} />
          </p>
        </section>
      )}
      <footer>
        {number > 1 && (
          <button type="button" onClick={() => openLesson(lesson.id, number - 1)}>
            Back
          </button>
        )}
        <button
          type="button"
          className={isExplained ? 'primary' : undefined}
          hidden={IS_EMBEDDED && isLast}
          onClick={() => (isLast ? showDialog('lessons') : openLesson(lesson.id, number + 1))}
        >
          {isLast ? 'More lessons' : 'Next'}
        </button>
        <PresentButton />
        <button type="button" aria-pressed={showsLink} onClick={() => setShowsLink(!showsLink)}>
          Link
        </button>
        <button type="button" hidden={IS_EMBEDDED} onClick={leaveLesson}>
          Leave
        </button>
      </footer>
      {showsLink && (
        <Copyable label="Link to this step" text={appAddress() + lessonHash(lesson.id, number)} copiesAtOnce />
      )}
    </>
  );
}

/** A teacher's words are shown as plain text. */
function TeachersExercise() {
  const { question, explanation, controls } = useScenario().exercise ?? { controls: [{ parameter: 'drag' as const }] };
  const [isExplained, setExplained] = useState(false);
  return (
    <>
      {question && (
        <section>
          <h3>Question</h3>
          <p>{question}</p>
        </section>
      )}
      <Controls controls={controls} />
      <Readings />
      {explanation &&
        (isExplained ? (
          <section>
            <h3>Why</h3>
            <p>{explanation}</p>
          </section>
        ) : (
          <button type="button" className="primary" onClick={() => setExplained(true)}>
            Why?
          </button>
        ))}
      <footer hidden={IS_EMBEDDED}>
        <button type="button" onClick={() => showDialog('share')}>
          Share
        </button>
        <PresentButton />
      </footer>
    </>
  );
}

export default function Guide() {
  const place = useViewOption('lesson');
  const opening = useDocument((state) => state.opening);
  const lesson = LESSONS.find(({ id, steps }) => id === place?.id && place.step <= steps.length);
  return (
    <aside key={opening} className="panel guide" aria-label={lesson ? 'Lesson' : 'Exercise'}>
      {lesson && place ? <LessonStep lesson={lesson} number={place.step} /> : <TeachersExercise />}
      {place && !lesson && (
        <button type="button" onClick={leaveLesson}>
          Leave the lesson
        </button>
      )}
    </aside>
  );
}
