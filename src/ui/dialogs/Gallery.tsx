import { useState } from 'react';
import { dimensionOf } from '../../scenario/defaults';
import { messageOf } from '../../scenario/errors';
import { GALLERY_NAMES, galleryScenario } from '../../scenario/gallery';
import type { Scenario } from '../../scenario/schema';
import { reopen, savedWork } from '../../state/autosave';
import { openScenario } from '../../state/document';
import { dismissNotice, notify, setTool, showDialog } from '../../state/page';

const WORK_AT_FIRST = 4;

function open(read: () => Scenario): void {
  showDialog(null);
  dismissNotice();
  setTool('select');
  try {
    openScenario(read());
  } catch (error) {
    notify(messageOf(error), true);
  }
}

function YourWork() {
  const [work] = useState(savedWork);
  const [showsAll, setShowsAll] = useState(false);
  if (work.length === 0) return null;
  return (
    <>
      <h3>Your work, saved in this browser</h3>
      <div className="buttons">
        {work.slice(0, showsAll ? undefined : WORK_AT_FIRST).map((saved) => (
          <button key={saved.key} type="button" className="saved" onClick={() => open(() => reopen(saved))}>
            <b>{saved.title}</b>
            <span className="hint">
              {new Date(saved.savedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' })}
            </span>
          </button>
        ))}
        {!showsAll && work.length > WORK_AT_FIRST && (
          <button type="button" className="link" onClick={() => setShowsAll(true)}>{`Show all ${work.length}`}</button>
        )}
      </div>
      <h3>Examples</h3>
    </>
  );
}

export function Gallery() {
  const [entries] = useState(() => GALLERY_NAMES.map((name) => ({ name, scenario: galleryScenario(name) })));
  return (
    <>
      <YourWork />
      <div className="cards">
        {entries.map(({ name, scenario }) => (
          <button key={name} type="button" className="card" data-entry={name} onClick={() => open(() => scenario)}>
            <img src={`./gallery/${name}.webp`} alt="" width={320} height={200} loading="lazy" />
            <b>
              {scenario.title} <small>{dimensionOf(scenario.domain)}D</small>
            </b>
            <span className="hint">{scenario.notes}</span>
          </button>
        ))}
      </div>
    </>
  );
}
