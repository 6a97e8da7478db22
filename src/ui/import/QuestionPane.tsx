import { useId, useState } from 'react';
import { counted } from '../../io/format';
import { readable } from '../../io/readable';
import type { Answers } from '../../io/import/questions';
import { parseQuantity } from '../../io/units';
import { regionBounds } from '../../scenario/defaults';
import { messageOf } from '../../scenario/errors';
import { Sketch } from '../../view/Sketch';
import type { Outlook, Question } from '../../workers/import.worker';
import { Entry, Field } from '../inputs/TextInput';
import { PoleNet } from './PoleNet';
import { capitalised } from './ReadingFields';

type OnAnswer = (changes: Answers) => void;

function captionOf(outlook: Outlook): string {
  if ('error' in outlook) return outlook.error;
  if ('attitudes' in outlook) return 'The planes’ poles';
  const { min, max } = regionBounds(outlook.domain);
  const size = max.map((high, axis) => readable(high - min[axis], 3)).join(' × ');
  return `${counted(outlook.count, 'fracture')} in ${size} m`;
}

function ScaleForm({ onAnswer }: { onAnswer: OnAnswer }) {
  const id = useId();
  const [[text, error], setEntry] = useState<[string, string?]>(['']);
  const submit = (): void => {
    try {
      const scale = parseQuantity(text, 'length');
      if (scale > 0) onAnswer({ scale });
      else setEntry([text, 'It must be greater than 0.']);
    } catch (refusal) {
      setEntry([text, messageOf(refusal)]);
    }
  };
  return (
    <form className="retry" action={submit}>
      <Field
        id={id}
        label="One unit is"
        hint="A scale bar’s length, over the units that it spans. You may type 0.2 mm."
        error={error}
      >
        <Entry id={id} unit="m" value={text} onChange={({ target }) => setEntry([target.value])} />
      </Field>
      <button type="submit" className="primary">
        Continue
      </button>
    </form>
  );
}

export function QuestionPane({
  question: { topic, question, options },
  onAnswer,
}: {
  question: Question;
  onAnswer: OnAnswer;
}) {
  if (options.length === 0)
    return (
      <>
        <p>{question}</p>
        <ScaleForm onAnswer={onAnswer} />
      </>
    );
  return (
    <>
      <p>{`${question} Which is it?`}</p>
      <div className="cards readings">
        {options.map(({ answer, words, outlook }) => (
          <button
            key={answer}
            type="button"
            className="card"
            aria-label={capitalised(words)}
            title={captionOf(outlook)}
            onClick={() => onAnswer({ [topic]: answer })}
          >
            {'domain' in outlook && (
              <Sketch domain={outlook.domain} fractures={outlook.fractures} label={`Read as ${words}`} />
            )}
            {'attitudes' in outlook && <PoleNet groups={[{ members: outlook.attitudes }]} />}
            <b>{capitalised(words)}</b>
            <span className="hint">{captionOf(outlook)}</span>
          </button>
        ))}
      </div>
    </>
  );
}
