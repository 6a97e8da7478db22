import { useState } from 'react';
import { dimensionOf } from '../../scenario/defaults';
import { messageOf } from '../../scenario/errors';
import { GALLERY_GROUPS, type GalleryName, galleryScenario } from '../../scenario/gallery';
import { visit } from '../../state/autosave';
import { openInPresentUnits } from '../../state/document';
import { dismissNotice, notify, setTool, showDialog } from '../../state/page';
import { YourWork } from './YourWork';
import { publicFile } from '../../state/singleFile';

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

function Card({ name }: { name: GalleryName }) {
  const [scenario] = useState(() => galleryScenario(name));
  return (
    <button
      type="button"
      className="card"
      data-entry={name}
      onClick={() => open(() => visit(() => openInPresentUnits(scenario)))}
    >
      <img src={publicFile(`gallery/${name}.webp`)} alt="" width={320} height={200} loading="lazy" />
      <b>
        {scenario.title} <small>{dimensionOf(scenario.domain)}D</small>
      </b>
      <span className="hint">{scenario.notes}</span>
    </button>
  );
}

export function Gallery() {
  const goTo = (index: number) => document.querySelectorAll('.gallery-group')[index].scrollIntoView();
  return (
    <>
      <nav className="chips" aria-label="Groups">
        {Object.keys(GALLERY_GROUPS).map((group, index) => (
          <button key={group} type="button" onClick={() => goTo(index)}>
            {group}
          </button>
        ))}
      </nav>
      <YourWork open={open} />
      {Object.entries(GALLERY_GROUPS).map(([group, names]) => (
        <section key={group} className="gallery-group" aria-label={group}>
          <h3>{group}</h3>
          <div className="cards">
            {names.map((name) => (
              <Card key={name} name={name} />
            ))}
          </div>
        </section>
      ))}
    </>
  );
}
