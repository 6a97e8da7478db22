import { useState } from 'react';
import { dimensionOf } from '../../scenario/defaults';
import { messageOf } from '../../scenario/errors';
import { GALLERY_NAMES, galleryScenario } from '../../scenario/gallery';
import { visit } from '../../state/autosave';
import { openInPresentUnits } from '../../state/document';
import { dismissNotice, notify, setTool, showDialog } from '../../state/page';
import { YourWork } from './YourWork';

function open(work: () => void): void {
  showDialog(null);
  dismissNotice();
  setTool('select');
  try {
    work();
  } catch (error) {
    notify(messageOf(error), true);
  }
}

export function Gallery() {
  const [entries] = useState(() => GALLERY_NAMES.map((name) => ({ name, scenario: galleryScenario(name) })));
  return (
    <>
      <YourWork open={open} />
      <div className="cards">
        {entries.map(({ name, scenario }) => (
          <button
            key={name}
            type="button"
            className="card"
            data-entry={name}
            onClick={() => open(() => visit(() => openInPresentUnits(scenario)))}
          >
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
