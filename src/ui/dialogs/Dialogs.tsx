import { X } from 'lucide-react';
import { type ComponentType, lazy, Suspense, useEffect, useRef } from 'react';
import { type DialogName, showDialog, usePage } from '../../state/page';
import { IconButton } from '../inputs/buttons';
import { leaveFieldOnEscape } from '../inputs/escape';
import { Gallery } from './Gallery';
import { Help } from './Help';
import { New } from './New';
import { Share } from './Share';
import { Source } from './Source';

const DIALOGS: Record<DialogName, { title: string; body: ComponentType }> = {
  new: { title: 'New', body: New },
  figure: { title: 'A figure for slides', body: lazy(() => import('../figure/FigureDialog')) },
  gallery: { title: 'Gallery', body: Gallery },
  lessons: { title: 'Lessons', body: lazy(() => import('../guide/LessonList')) },
  import: { title: 'Open a file', body: lazy(() => import('../import/Import')) },
  measurements: { title: 'Add measurements', body: lazy(() => import('../time/Measurements')) },
  picture: { title: 'A picture to trace', body: lazy(() => import('../site/PictureDialog')) },
  marking: { title: 'Mark the homework', body: lazy(() => import('../homework/Marking')) },
  share: { title: 'Share', body: Share },
  help: { title: 'Help', body: Help },
  source: { title: 'The scenario as JSON', body: Source },
};

function Modal({ name }: { name: DialogName }) {
  const element = useRef<HTMLDialogElement>(null);
  const { title, body: Body } = DIALOGS[name];
  useEffect(() => element.current?.showModal(), []);
  return (
    <dialog
      ref={element}
      className={name}
      aria-label={title}
      onClose={() => showDialog(null)}
      onKeyDownCapture={leaveFieldOnEscape}
      onPointerDown={({ target }) => target === element.current && element.current.close()}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label="Close" onClick={() => element.current?.close()} />
      </header>
      <div className="dialog-body" tabIndex={0}>
        <Suspense>
          <Body />
        </Suspense>
      </div>
    </dialog>
  );
}

export function Dialogs() {
  const name = usePage((state) => state.dialog);
  return name && <Modal key={name} name={name} />;
}
