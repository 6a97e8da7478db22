import { codeOf } from '../../io/homework/code';
import { kindOfQuestion } from '../../io/homework/question';
import type { Step } from '../../scenario/exercise';
import { useDocument } from '../../state/document';
import type { Predictions } from '../../state/predictions';
import { Copyable } from '../dialogs/Share';
import { download } from '../files';
import { answerIn } from './answers';

export interface Student {
  name: string;
  /** This names the homework that they are doing. */
  fingerprint: string;
}

export function HandIn({ student, steps, predictions }: { student: Student; steps: Step[]; predictions: Predictions }) {
  const title = useDocument(({ scenario }) => scenario.title) ?? 'Homework';
  const answers = steps.map((_, index) => answerIn(predictions[index + 1]));
  const blank = steps.flatMap((step, index) => (kindOfQuestion(step) && answers[index] === null ? `${index + 1}` : []));
  const code = codeOf({ ...student, answers });
  const save = () => download('.txt', `${title}\n${student.name}\n${code}\n`, 'text/plain', `${student.name} ${title}`);
  return (
    <section className="hand-in">
      <h3>Hand in</h3>
      {blank.length > 0 && (
        <p className="warning">{`You have not answered step ${new Intl.ListFormat('en-GB').format(blank)}.`}</p>
      )}
      <p>Nothing has been sent. Give your teacher this code, or the file that holds it.</p>
      <Copyable label="Code" text={code} />
      <div className="buttons">
        <button type="button" onClick={save}>
          Save it as a file
        </button>
      </div>
    </section>
  );
}
