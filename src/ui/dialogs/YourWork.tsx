import { Pencil, Trash2 } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import { conductivityAcross, meanConductivity } from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import type { Fracture, Scenario } from '../../scenario/schema';
import { allFractures } from '../../scenario/sets/generate';
import { forgetWork, isBeingEdited, openWork, saveNow } from '../../state/autosave';
import { edit } from '../../state/document';
import {
  deleteWork,
  type Entry,
  listWork,
  readWork,
  renameWork,
  type SavedWork,
  saveWork,
  scenarioIn,
} from '../../state/savedWork';
import { Sketch } from '../../view/Sketch';
import { IconButton } from '../inputs/buttons';
import { Entry as TextEntry } from '../inputs/TextInput';

const WORK_AT_FIRST = 4;
const MOST_SKETCHED = 3000;

function sketchOf(scenario: Scenario) {
  const shown = allFractures(scenario).filter(({ hidden }) => !hidden);
  const some = shown.filter((_, index) => index % Math.ceil(shown.length / MOST_SKETCHED) === 0);
  const blocks = (fracture: Fracture) => conductivityAcross(fracture) < meanConductivity(scenario.matrix.conductivity);
  return {
    domain: scenario.domain,
    fractures: some.filter((fracture) => !blocks(fracture)),
    barriers: some.filter(blocks),
  };
}

/** Drawn from the entry itself, so it is never out of date. One that cannot be opened has none. */
function Thumbnail({ work: { id, savedAt } }: { work: SavedWork }) {
  const [sketch, setSketch] = useState<ReturnType<typeof sketchOf>>();
  useEffect(() => {
    readWork(id)
      .then((entry) => setSketch(entry && sketchOf(scenarioIn(entry))))
      .catch(() => {});
  }, [id, savedAt]);
  return sketch ? <Sketch {...sketch} label="Thumbnail" /> : <span className="sketch" />;
}

interface CardProps {
  work: SavedWork;
  onOpen: () => void;
  onRename: (title: string) => void;
  onDelete: () => void;
}

function Card({ work, onOpen, onRename, onDelete }: CardProps) {
  const [draft, setDraft] = useState<string | null>(null);
  const finish = (): void => {
    if (draft?.trim() && draft !== work.title) onRename(draft.trim());
    setDraft(null);
  };
  const time = new Date(work.savedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <div className="saved">
      <button type="button" className="card" aria-label={`${work.title}, ${time}`} onClick={onOpen}>
        <Thumbnail work={work} />
        <b>{work.title.slice(0, 200)}</b>
        <span className="hint">{time}</span>
      </button>
      <div className="buttons">
        <IconButton icon={Pencil} label={`Rename ${work.title}`} onClick={() => setDraft(work.title)} />
        <IconButton icon={Trash2} label={`Delete ${work.title}`} onClick={onDelete} />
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
            onKeyDown={(event) => event.key === 'Escape' && (event.preventDefault(), setDraft(null))}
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

  const report = (isDone: boolean, verb: string): void => {
    setNote(isDone ? null : { text: `This browser would not ${verb} it.` });
    refresh();
  };
  const rename = async (id: string, title: string) =>
    report(isBeingEdited(id) ? !edit({ title }) : await renameWork(id, title), 'rename');
  const remove = async (id: string) => {
    const deleted = await readWork(id);
    forgetWork(id);
    const isGone = await deleteWork(id);
    report(isGone, 'delete');
    if (isGone && deleted) setNote({ text: `Deleted “${deleted.title.slice(0, 80)}”.`, deleted });
  };
  const reopen = async (id: string) => {
    const entry = await readWork(id);
    open(() => openWork(entry ?? refuse('', 'That work is no longer saved in this browser.')));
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
            <button
              type="button"
              className="link"
              onClick={() =>
                void saveWork(note.deleted!).then((isDone) =>
                  isDone ? report(true, 'restore') : setNote({ ...note, text: 'This browser would not restore it.' }),
                )
              }
            >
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
            onDelete={() => void remove(saved.id)}
          />
        ))}
      </div>
      <h3>Examples</h3>
    </>
  );
}
