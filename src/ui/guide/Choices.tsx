import { Check, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Step } from '../../scenario/exercise';

interface Props {
  step: Step;
  words: (text?: string) => ReactNode;
  guess: number | null;
  isExplained: boolean;
  /** In homework a choice cannot be taken back, so it must be confirmed. */
  isFinal: boolean;
  onGuess: (guess: number | null) => void;
}

export function Choices({ step: { choices = [], answer }, words, guess, isExplained, isFinal, onGuess }: Props) {
  const [picked, setPicked] = useState<number | null>(null);
  const isMarked = isExplained && guess !== null && answer !== undefined;
  const mayChange = guess !== null && !isExplained && !isFinal;
  const Mark = guess === answer ? Check : X;
  const choose = (index: number): void => {
    if (isFinal) setPicked(index);
    else onGuess(mayChange ? null : index);
  };
  return (
    <>
      <div className="choices" role="group" aria-label="Your prediction">
        {choices.map(
          (choice, index) =>
            (guess === null || guess === index) && (
              <button
                key={index}
                type="button"
                aria-pressed={(guess ?? picked) === index}
                data-right={isMarked ? guess === answer : undefined}
                title={mayChange ? 'Click to choose again' : undefined}
                onClick={() => choose(index)}
              >
                {isMarked && <Mark size={18} aria-hidden />}
                <span>{words(choice.text)}</span>
              </button>
            ),
        )}
      </div>
      {isFinal && guess === null && (
        <div className="buttons">
          <button type="button" className="primary" disabled={picked === null} onClick={() => onGuess(picked)}>
            Submit the answer
          </button>
        </div>
      )}
    </>
  );
}
