import { Copy, Pencil, Trash2 } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import { conductivityAcross, meanConductivity } from '../../scenario/defaults';
import { refuseWith } from '../../scenario/errors';
import type { Fracture, Scenario } from '../../scenario/schema';
import { allFractures } from '../../scenario/sets/generate';
import {
  forgetWork,
  isBeingEdited,
  keepWork,
  openWork,
  rejoinEntry,
  saveNow,
  tellOtherTabs,
  useOwnEntry,
} from '../../state/autosave';
import { edit } from '../../state/document';
import {
  copyWork,
  deleteWork,
  type Entry,
  listWork,
  readWork,
  renameWork,
  type SavedWork,
  saveWork,
  scenarioIn,
} from '../../state/savedWork';
import { isPersistent } from '../../state/storage';
import { Sketch } from '../../view/Sketch';
import { oneClick } from '../guide/oneClick';
import { IconButton } from '../inputs/buttons';
import { Entry as TextEntry } from '../inputs/TextInput';
import { withRockConcealed } from '../../scenario/homework/hiding';
import { isForStudents } from '../../scenario/steps';

const WORK_AT_FIRST = 4;
const MOST_SKETCHED = 3000;

function sketchOf(scenario: Scenario) {
  const shown = allFractures(scenario).filter(({ hidden }) => !hidden);
  const some = shown.filter((_, index) => index % Math.ceil(shown.length / MOST_SKETCHED) === 0);
  const blocks = (fracture: Fracture) => conductivityAcross(fracture) < meanConductivity(scenario.matrix.conductivity);
  return { domain: scenario.domain, fractures: some.filter((own) => !blocks(own)), barriers: some.filter(blocks) };
}

/** A thumbnail must not give away a student's hidden site. */
const inSight = (scenario: Scenario): Scenario =>
  isForStudents(scenario) && scenario.exercise?.steps?.some(({ site }) => site)
    ? withRockConcealed(scenario)
    : scenario;

/** A thumbnail is drawn from the entry itself, so it is never out of date. An entry that cannot be opened has none. */
function Thumbnail({ work: { id, savedAt } }: { work: SavedWork }) {
  const [sketch, setSketch] = useState<ReturnType<typeof sketchOf>>();
  useEffect(() => {
    readWork(id)
      .then((entry) => setSketch(entry && sketchOf(inSight(scenarioIn(entry)))))
      .catch(() => {});
  }, [id, savedAt]);
  return sketch ? <Sketch {...sketch} label="Thumbnail" /> : <span className="sketch" />;
}

interface CardProps {
  work: SavedWork;
  onOpen: () => void;
  onRename: (title: string) => void;
  onCopy: () => void;
  onDelete: () => void;
}

function Card({ work, onOpen, onRename, onCopy, onDelete }: CardProps) {
  const [draft, setDraft] = useState<string | null>(null);
  const finish = (): void => {
    if (draft?.trim() && draft !== work.title) onRename(draft.trim());
    setDraft(null);
  };
  const time = new Date(work.savedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <div className="saved">
      <button
        type="button"
        className="card"
        aria-label={`${work.title}, ${work.isStudents ? 'as a student, ' : ''}${time}`}
        onClick={onOpen}
      >
        <Thumbnail work={work} />
        <b>
          {work.title.slice(0, 200)} {work.isStudents && <small>as a student</small>}
        </b>
        <span className="hint">{time}</span>
      </button>
      <div className="buttons">
        <IconButton icon={Pencil} label={`Rename ${work.title}`} onClick={() => setDraft(work.title)} />
        <IconButton icon={Copy} label={`Duplicate ${work.title}`} onClick={oneClick(onCopy)} />
        <IconButton icon={Trash2} label={`Delete ${work.title}`} onClick={oneClick(onDelete)} />
      </div>
      {draft !== null && (
        <form action={finish}>
          <TextEntry
            aria-label="New name"
            autoFocus
            maxLength={200}
            value={draft}
            onFocus={({ target }) => target.select()}
            onChange={({ target }) => setDraft(target.value)}
            onBlur={finish}
            onKeyDown={({ key }) => key === 'Escape' && setDraft(null)}
          />
        </form>
      )}
    </div>
  );
}

export function YourWork({ open }: { open: (work: () => void) => void }) {
  const [work, setWork] = useState<SavedWork[]>([]);
  const [showsAll, setShowsAll] = useState(false);
  const [note, setNote] = useState<{ text: string; deleted?: Entry } | null>(null);
  const refresh = useCallback(() => void saveNow().then(listWork).then(setWork), []);
  useEffect(refresh, [refresh]);
  const [mayBeCleared, setMayBeCleared] = useState(false);
  useEffect(() => void isPersistent().then((isSafe) => setMayBeCleared(!isSafe)), []);

  const report = (isDone: boolean, verb: string): void => {
    setNote(isDone ? null : { text: `This browser would not ${verb} it.` });
    refresh();
  };
  const rename = async (id: string, title: string) => {
    tellOtherTabs(id);
    report(isBeingEdited(id) ? !edit({ title }) : await renameWork(id, title), 'rename');
  };
  const restore = async (entry: Entry) => {
    if (!(await saveWork(entry))) return setNote({ text: 'This browser would not restore it.', deleted: entry });
    if (!useOwnEntry.getState().id) rejoinEntry();
    report(true, 'restore');
  };
  const remove = async (id: string) => {
    const deleted = await readWork(id);
    forgetWork(id);
    tellOtherTabs(id);
    const isGone = await deleteWork(id);
    report(isGone, 'delete');
    if (isGone && deleted) setNote({ text: `Deleted “${deleted.title.slice(0, 80)}”.`, deleted });
  };
  const reopen = async (id: string) => {
    const entry = await readWork(id);
    open(() => {
      // The work that is open may be ahead of its entry, and has a history to undo.
      if (!isBeingEdited(id)) openWork(entry ?? refuseWith('', 'That work is no longer saved in this browser.'));
      // It is now the latest, which the bare address reopens.
      keepWork();
    });
  };

  if (work.length === 0 && !note) return null;
  return (
    <>
      <h3>
        Your work, saved in this browser
        {!showsAll && work.length > WORK_AT_FIRST && (
          <button type="button" className="link" onClick={() => setShowsAll(true)}>{`Show all ${work.length}`}</button>
        )}
      </h3>
      {note && (
        <p role="status">
          {note.text}
          {note.deleted && (
            <button type="button" className="link" onClick={() => void restore(note.deleted!)}>
              Bring it back
            </button>
          )}
        </p>
      )}
      <div className="cards">
        {work.slice(0, showsAll ? undefined : WORK_AT_FIRST).map((saved) => (
          <Card
            key={saved.id}
            work={saved}
            onOpen={() => void reopen(saved.id)}
            onRename={(title) => void rename(saved.id, title)}
            onCopy={() => void copyWork(saved.id).then((isDone) => report(isDone, 'duplicate'))}
            onDelete={() => void remove(saved.id)}
          />
        ))}
      </div>
      {mayBeCleared && (
        <p className="hint">
          A browser may clear this, as Safari does after a week away. Save a file of anything that matters.
        </p>
      )}
      <h3>Examples</h3>
    </>
  );
}
