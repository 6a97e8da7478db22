import { type FormEvent, useId, useState } from 'react';
import { LONGEST_NAME } from '../../io/homework/code';
import { ALL_HIDDEN } from '../../scenario/homework/hiding';
import { useHiding } from '../../state/concealment';
import { Entry, Field } from '../inputs/TextInput';

/** Homework opens with this. Until it has a name, the model on the stage is nobody's, so none of it is shown. */
export function NameForm({ problem, onName }: { problem: string | null; onName: (name: string) => void }) {
  const id = useId();
  const [name, setName] = useState('');
  const [error, setError] = useState(problem);
  useHiding(ALL_HIDDEN);
  const begin = (event: FormEvent): void => {
    event.preventDefault();
    if (name.trim()) onName(name.trim().replace(/\s+/g, ' '));
    else setError('Type your name or your id.');
  };
  return (
    <form className="homework-form" onSubmit={begin}>
      <p>Your name sets your own numbers, so type it as your teacher asked. Each answer is final once you submit it.</p>
      <Field id={id} label="Name or id" error={error}>
        <Entry id={id} maxLength={LONGEST_NAME} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      <button type="submit" className="primary">
        Begin
      </button>
    </form>
  );
}
