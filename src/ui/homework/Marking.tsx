// Marks a class's codes against the homework that is open in the editor.
import { Check, X } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { RightAnswer } from '../../experiments/rightAnswer';
import { type Cell, toCsv } from '../../io/csv';
import { fingerprintOf } from '../../io/homework/code';
import { type Collected, collect, type Source, sourcesIn } from '../../io/homework/collecting';
import { type Column, columnsOf, type Entry, markSheet, type Row, rowOf } from '../../io/homework/markSheet';
import { kindOfQuestion } from '../../io/homework/question';
import { readable } from '../../io/readable';
import type { Step } from '../../scenario/exercise';
import { studentKey } from '../../scenario/homework/draws';
import { isForStudents, stepsAsWritten } from '../../scenario/steps';
import { workInHand } from '../../state/exercise';
import { usePage } from '../../state/page';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress, nameOfNumbers } from '../BatchProgress';
import { explorePool } from '../explore/background';
import { chooseFile, download } from '../files';
import { type Plan, useBatch } from '../useBatch';

/** Plans a solve for each student and question, but only one for a question that draws nothing. */
function planFor(columns: Column[], handIns: Collected['handIns']) {
  const tasks: Plan<ExploreApi, RightAnswer | null>['tasks'] = [];
  const planned = new Map<string, number>();
  const taskOf = ({ step, index }: Column, name: string): number | null => {
    if (kindOfQuestion(step) === 'choice') return null;
    const key = `${index} ${step.draws?.length ? studentKey(name) : ''}`;
    if (!planned.has(key)) planned.set(key, tasks.push((api) => api.rightAnswer(step, name)) - 1);
    return planned.get(key)!;
  };
  return { tasks, places: handIns.map(({ name }) => columns.map((column) => taskOf(column, name))) };
}

const shown = (cell: Cell, digits: number): string =>
  typeof cell === 'number' ? readable(cell, digits) : (cell ?? 'blank');

function Marked({ entry: { given, right, allowed, mark } }: { entry: Entry }) {
  const Sign = mark?.isRight ? Check : X;
  // The right value needs enough digits to show its margin.
  const digits = typeof right === 'number' && allowed ? Math.ceil(Math.log10(Math.abs(right) / allowed + 1)) + 2 : 4;
  return (
    <td data-right={mark?.isRight}>
      {mark && <Sign size={16} role="img" aria-label={mark.isRight ? 'Right' : 'Wrong'} />}
      {shown(given, 7)}
      {right !== null && right !== given && (
        <span className="hint">{`right: ${shown(right, digits)}${allowed === null ? '' : ` ± ${readable(allowed, 2)}`}`}</span>
      )}
    </td>
  );
}

function Marks({ columns, rows }: { columns: Column[]; rows: Row[] }) {
  return (
    <div className="table-room" tabIndex={0} role="group" aria-label="Marks">
      <table className="marks">
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Mark</th>
            {columns.map(({ index, unit }) => (
              <th key={index} scope="col">{`Step ${index + 1}${unit.name && `, in ${unit.name}`}`}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, total, outOf, entries, notes }, place) => (
            <tr key={place}>
              <th scope="row">
                <bdi>{name}</bdi>
                {notes.length > 0 && <span className="hint">{notes.join(' ')}</span>}
              </th>
              <td>{`${total} of ${outOf}`}</td>
              {entries.map((entry, index) => (
                <Marked key={index} entry={entry} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Gives the texts of all the files that are dropped or chosen while the dialog is open. */
function useDroppedSources(): Source[] {
  const files = usePage((state) => state.files);
  const [sources, setSources] = useState<Source[]>([]);
  useEffect(() => {
    const read = async (file: File) =>
      sourcesIn(file.name, new Uint8Array(await file.arrayBuffer().catch(() => new ArrayBuffer(0))));
    if (files.length > 0)
      void Promise.all(files.map(read)).then((added) => setSources((earlier) => [...earlier, ...added.flat()]));
  }, [files]);
  return sources;
}

function ClassMarks({ steps }: { steps: Step[] }) {
  const [pasted, setPasted] = useState('');
  const dropped = useDroppedSources();
  const [fingerprint, columns] = useMemo(() => [fingerprintOf(steps), columnsOf(steps)] as const, [steps]);
  const { handIns, problems } = useMemo(
    () => collect(pasted.trim() ? [...dropped, { name: 'The pasted text', text: pasted }] : dropped, fingerprint),
    [dropped, pasted, fingerprint],
  );
  const plan = useMemo(() => planFor(columns, handIns), [columns, handIns]);
  const batch = useBatch(explorePool, plan);
  const rows = handIns.flatMap((handIn, index) => {
    const rights = plan.places[index].map((task) => (task === null ? null : batch.results[task]));
    return rights.every((right) => right !== undefined) ? rowOf(columns, handIn, rights) : [];
  });
  const save = () =>
    download(`-${nameOfNumbers(batch, 'marks').replace(' ', '-')}.csv`, toCsv(markSheet(columns, rows)), 'text/csv');
  return (
    <>
      <label htmlFor="codes">Paste the students’ codes, or drop their files here, singly or in a zip.</label>
      <textarea
        id="codes"
        rows={3}
        spellCheck={false}
        value={pasted}
        onChange={({ target }) => setPasted(target.value)}
      />
      <div className="buttons">
        <button type="button" onClick={chooseFile}>
          Choose files…
        </button>
        <button type="button" className="primary" disabled={rows.length === 0} onClick={save}>
          Save the marks (CSV)
        </button>
        {handIns.length > 0 && <span role="status">{`${rows.length} of ${handIns.length} marked`}</span>}
      </div>
      {batch.state !== 'done' && batch.total > 0 && <BatchProgress batch={batch} noun="solves" />}
      {problems.length > 0 && (
        <ul className="warning" aria-label="Not marked">
          {[...new Set(problems)].map((problem) => (
            <li key={problem}>{problem}</li>
          ))}
        </ul>
      )}
      {rows.length > 0 && <Marks columns={columns} rows={rows} />}
      <p className="hint">
        Everything runs on the student’s machine, so one who reads the source, or starts again under another name or in
        another browser, can cheat.
      </p>
    </>
  );
}

export default function Marking() {
  const [steps] = useState(() => {
    const work = workInHand();
    return work.exercise?.homework && !isForStudents(work) ? stepsAsWritten(work) : null;
  });
  if (steps) return <ClassMarks steps={steps} />;
  return <p>These are answers to homework. To mark them, open the teacher’s copy of it, and then drop them again.</p>;
}
