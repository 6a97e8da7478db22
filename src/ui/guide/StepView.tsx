// One step of a lesson or an exercise: predict, try, and read why.
import { RotateCcw } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { kindOfQuestion, unitOfAnswer } from '../../io/homework/question';
import type { Step } from '../../scenario/exercise';
import { studentKey } from '../../scenario/homework/draws';
import { type Hidden, hiddenBy, hidesAnything, siteOf } from '../../scenario/homework/hiding';
import { scenarioAt } from '../../scenario/steps';
import { useHiding } from '../../state/concealment';
import { setView } from '../../state/document';
import { startStep } from '../../state/exercise';
import type { Prediction } from '../../state/predictions';
import { useResults } from '../../state/results';
import { useChart, useUnits } from '../../state/view';
import { Beside } from '../explore/Beside';
import { isPiezometer } from '../../view/overlay/Fixtures';
import { piezometerWords } from '../../view/probeReadings';
import { isAnswered } from '../homework/answers';
import { AskedMoment, NumberAnswer } from '../homework/NumberAnswer';
import { GivenNumbers } from '../homework/GivenNumbers';
import { Survey } from '../homework/Survey';
import { Verdict } from '../homework/Verdict';
import { Prose } from '../Mathematics';
import { Choices } from './Choices';
import { Controls } from './controls';

const CURVES_IN_TIME = new Set<ReturnType<typeof useChart>>(['hydrograph', 'diagnostic', 'breakthrough']);

/** The head at each probe that is a single point. */
function Readings({ hidden = [] }: { hidden?: string[] }) {
  const { picture, solved: scenario, isStale } = useResults();
  const units = useUnits();
  if (!picture || !scenario) return null;
  const when = picture.moment === undefined ? '' : ` after ${units.duration(picture.moment)}`;
  return scenario.probes.filter(isPiezometer).map((probe) => {
    if (hidden.includes(probe.id)) return null;
    const { head, table } = piezometerWords({ scenario, picture }, probe);
    return (
      <p key={probe.id} className="headline" data-stale={isStale}>
        {`Head at ${probe.id}${when}`} <output>{head}</output>
        {table && head === 'dry' && <span className="aside">{`water table at ${table}`}</span>}
      </p>
    );
  });
}

/** It takes the focus from the button that it replaces, unless it was already open on an earlier visit. */
function Revealed({ isNew, children }: { isNew: boolean; children: ReactNode }) {
  const element = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!isNew) return;
    element.current?.focus({ preventScroll: true });
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [isNew]);
  return (
    <section ref={element} tabIndex={-1}>
      {children}
    </section>
  );
}

interface Props {
  step: Step;
  hasMathematics: boolean;
  /** This is the student's name, in homework. */
  student?: string;
  prediction: Prediction;
  onNote: (changes: Prediction) => void;
}

export function StepView({ step, hasMathematics, student, prediction, onNote }: Props) {
  const { text, question, choices = [], answer, number, task, explanation, controls } = step;
  const { guess = null, isExplained = false } = prediction;
  // Half-typed text goes with a reset.
  const [resets, setResets] = useState(0);
  const [wasExplained] = useState(isExplained);
  const start = useMemo(() => (step.number ?? step.site ?? step.draws) && scenarioAt(step, {}, {}), [step]);
  const words = (own?: string) => (own && hasMathematics ? <Prose text={own} /> : own);
  const kind = kindOfQuestion(step);
  const site = siteOf(step);
  const unit = number && unitOfAnswer(number, start!);
  const hasAnswered = isAnswered(step, prediction);
  const isPredicting = kind === 'choice' && !hasAnswered;
  const isMarked = guess !== null && answer !== undefined;
  const reason = guess === null ? undefined : choices.at(guess)?.reason;
  // A curve in time is then only the start, from which the student is to predict a change.
  const showsStart = CURVES_IN_TIME.has(useChart()) && controls.length > 0;
  const hidden: Hidden = hasAnswered ? {} : hiddenBy(step);
  useHiding({ ...hidden, chart: Boolean(hidden.chart) || (isPredicting && !showsStart) });
  const reveals = kind === null && hidesAnything(step);
  const offersWhy =
    !isExplained && (kind === 'choice' || kind === null) && (isMarked || explanation || reason || reveals);
  const note = (changes: Prediction) => onNote('answer' in changes ? { ...changes, isExplained: true } : changes);
  // On a hidden site the controls would show what is concealed.
  const mayTry = !isPredicting && !hidden.rock;
  const answerWith = (value: number): void => {
    note({ answer: value });
    // What is then revealed should be of the moment that was asked about.
    if (start?.time && number?.quantity) setView({ moment: number.quantity.at });
  };
  return (
    <div className="step" data-guessed={guess !== null}>
      {text && <p className="opening">{words(text)}</p>}
      {start && <GivenNumbers step={step} start={start} hasDrawn={student !== undefined} isAnswered={hasAnswered} />}
      {(question || kind === 'choice') && (
        <section>
          <h3>{kind === 'choice' ? 'Predict' : 'Question'}</h3>
          <p className="question">{words(question)}</p>
          {site && task && <p>{words(task)}</p>}
          {kind === 'choice' && (
            <Choices
              {...{ step, words, guess, isExplained }}
              isFinal={student !== undefined}
              onGuess={(choice) => note({ guess: choice ?? undefined })}
            />
          )}
        </section>
      )}
      {site && (
        <Survey
          {...{ site, prediction }}
          start={start!}
          student={studentKey(student ?? '')}
          isAnswered={hasAnswered}
          onNote={note}
        />
      )}
      {!isPredicting && (
        <section>
          {task && !(site && question) && <h3>Try it</h3>}
          {task && !(site && question) && <p>{words(task)}</p>}
          {mayTry && <Controls key={resets} controls={controls} />}
          {mayTry && <Readings hidden={hidden.readings} />}
          <div className="buttons">
            {offersWhy && (
              <button type="button" className="primary" onClick={() => note({ isExplained: true })}>
                {isMarked ? 'Was I right?' : reveals ? 'Show the answer' : 'Why?'}
              </button>
            )}
            {mayTry && (controls.length > 0 || !start) && (
              <button type="button" onClick={() => (startStep(step), setResets(resets + 1))}>
                <RotateCcw size={15} aria-hidden />
                Reset
              </button>
            )}
          </div>
        </section>
      )}
      {number && <AskedMoment asked={number} start={start!} />}
      {unit && !hasAnswered && <NumberAnswer asked={number} unit={unit} onAnswer={answerWith} />}
      {isExplained && (
        <Revealed isNew={!wasExplained}>
          {prediction.answer !== undefined && <Verdict step={step} answer={prediction.answer} unit={unit} />}
          {(isMarked || reason) && (
            <p className="verdict" role="status" data-right={isMarked ? guess === answer : undefined}>
              {isMarked && <b>{guess === answer ? 'You were right. ' : 'Not quite. '}</b>}
              {words(reason)}
              {isMarked && guess !== answer && (
                <>
                  {' '}
                  The answer: <b>{words(choices[answer].text)}</b>.
                </>
              )}
            </p>
          )}
          {explanation && <p>{words(explanation)}</p>}
        </Revealed>
      )}
      {/* A plot would give the answer away. */}
      {!isPredicting && !hidden.headline && <Beside isFixed />}
    </div>
  );
}
