// Asks who the student is, and then leads them through the steps with their own numbers.
import { useMemo, useState } from 'react';
import { fingerprintOf } from '../../io/homework/code';
import { unlessRefused } from '../../scenario/errors';
import type { Step } from '../../scenario/exercise';
import { stepFor } from '../../scenario/homework/draws';
import { beganPresentingHere } from '../../state/exercise';
import { IS_EMBEDDED } from '../../state/page';
import { studentFor } from '../../state/predictions';
import { NameForm } from '../homework/NameForm';
import { ExerciseMenu, PresenterButtons } from './StepMenus';
import { Steps } from './Steps';

const NO_NUMBERS = 'The ranges of this homework give no valid model for that name. Tell your teacher.';

export function Homework({ steps, ...rest }: { steps: Step[]; number: number; hasMathematics: boolean }) {
  const [fingerprint] = useState(() => fingerprintOf(steps));
  const stored = studentFor(fingerprint, beganPresentingHere());
  const [name, setName] = useState(stored.read);
  const own = useMemo(
    () => (name ? unlessRefused(() => steps.map((step) => stepFor(step, name))) : null),
    [steps, name],
  );
  const become = (student: string): void => {
    stored.write(student);
    setName(student);
  };
  if (own)
    return <Steps key={name} {...rest} steps={own} student={{ name, fingerprint }} onOtherStudent={() => become('')} />;
  return (
    <>
      <header>
        <h2>Homework</h2>
        {!IS_EMBEDDED && !beganPresentingHere() && <ExerciseMenu hasEditor={false} />}
      </header>
      <NameForm key={name} problem={name ? NO_NUMBERS : null} onName={become} />
      <footer>{beganPresentingHere() && <PresenterButtons />}</footer>
    </>
  );
}
