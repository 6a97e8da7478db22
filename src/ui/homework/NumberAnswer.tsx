import { type FormEvent, useId, useState } from 'react';
import type { AnswerUnit } from '../../io/homework/question';
import { readable, unitAfter } from '../../io/readable';
import { parseQuantity, type UnitKind } from '../../io/units';
import { messageOf } from '../../scenario/errors';
import { DEFAULT_TOLERANCE, type NumberQuestion } from '../../scenario/homework/schema';
import type { Scenario } from '../../scenario/schema';
import { isArrival } from '../../scenario/view';
import { useUnits } from '../../state/view';
import { Entry, Field } from '../inputs/TextInput';

export const inUnit = (value: number, { name, size }: AnswerUnit, digits = 4): string =>
  `${readable(value / size, digits)} ${name}`.trim();

/** A place on a national grid, or a head in the mountains, needs more digits than other numbers. */
export const digitsFor = (value: number, kind: UnitKind): number =>
  kind === 'length' && Math.abs(value) >= 100 ? 9 : 5;

/** The page's clock may stand at another moment than the one that is marked. */
export function AskedMoment({ asked: { quantity }, start: { time } }: { asked: NumberQuestion; start: Scenario }) {
  const units = useUnits();
  if (!quantity || !time || isArrival(quantity.kind)) return null;
  const moment = Math.min(quantity.at ?? Infinity, time.end);
  const [name, size] = units.timeUnit(moment);
  const figure = readable(moment / size);
  return <p>{`The question is about the moment at ${figure} ${unitAfter(figure, name)}.`}</p>;
}

interface Props {
  asked: NumberQuestion;
  unit: AnswerUnit;
  onAnswer: (value: number) => void;
}

export function NumberAnswer({ asked: { within, tolerance = DEFAULT_TOLERANCE }, unit, onAnswer }: Props) {
  const id = useId();
  const [text, setText] = useState('');
  const [error, setError] = useState<string | null>(null);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      onAnswer(Number(parseQuantity(text, unit.kind, unit.size).toPrecision(8)));
    } catch (refusal) {
      setError(messageOf(refusal));
    }
  };
  return (
    <form className="homework-form" onSubmit={submit}>
      <Field id={id} label="Your answer" error={error}>
        <Entry
          id={id}
          unit={unit.name}
          value={text}
          onChange={({ target }) => (setText(target.value), setError(null))}
        />
      </Field>
      <p className="hint">{`It must be within ${within ? inUnit(within, unit) : `${readable(100 * tolerance)}%`}.`}</p>
      <button type="submit" className="primary">
        Submit the answer
      </button>
    </form>
  );
}
