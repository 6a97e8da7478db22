import { CircleHelp, FlaskConical, GraduationCap, Images, Menu, Redo2, Share2, Undo2 } from 'lucide-react';
import { useRef, useState } from 'react';
import { dimensionOf } from '../scenario/defaults';
import { messageOf } from '../scenario/errors';
import { redo, setView, undo, useDocument } from '../state/document';
import { notify, showDialog, toggleTheme, usePage } from '../state/page';
import { useResults } from '../state/results';
import type { Export } from './exports';
import { chooseFile, saveScenario } from './files';
import { IconButton } from './inputs/buttons';
import { savePicture } from './picture';
import { useScenes } from './useScenes';

const saving = (what: Export) => () => import('./exports').then(({ save }) => save(what));

function MenuItems({ close }: { close: () => void }) {
  const shading = useScenes().shown?.shading;
  const isDone = useResults((state) => state.status === 'done');
  const hasProbes = useDocument((state) => state.scenario.probes.length > 0);
  const isFlat = useDocument((state) => dimensionOf(state.scenario.domain) === 2);
  const theme = usePage((state) => state.theme);
  const entries: [string, (() => unknown) | false | undefined][] = [
    ['Open or import a file…', chooseFile],
    ['Save the scenario', saveScenario],
    ['Save the picture (PNG)', isDone && shading && (() => savePicture(shading))],
    ['Save for ParaView (VTU)', isDone && saving('vtu')],
    ['Save the water budget (CSV)', isDone && saving('budget')],
    ['Save the probes (CSV)', isDone && hasProbes && saving('probes')],
    ['Save the fractures for PorePy', saving('fractures')],
    ['Save the traces with FIDs (CSV)', isFlat && saving('numbered-fractures')],
    ['Edit as JSON…', () => showDialog('source')],
    ['Present', () => setView({ present: true })],
    [theme === 'dark' ? 'Light theme' : 'Dark theme', toggleTheme],
    ['Help and shortcuts', () => showDialog('help')],
  ];
  const run = async (action: () => unknown) => {
    close();
    await action();
  };
  return entries.map(([label, action]) => (
    <button
      key={label}
      type="button"
      disabled={!action}
      onClick={() => action && void run(action).catch((error: unknown) => notify(messageOf(error), true))}
    >
      {label}
    </button>
  ));
}

function MainMenu() {
  const popover = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton icon={Menu} label="Menu" popoverTarget="menu" />
      <div
        ref={popover}
        id="menu"
        className="menu"
        popover="auto"
        onToggle={({ newState }) => setOpen(newState === 'open')}
      >
        {isOpen && <MenuItems close={() => popover.current?.hidePopover()} />}
      </div>
    </>
  );
}

export function Brand() {
  return (
    <span className="brand">
      <img src="./icon.svg" alt="" width={28} height={28} />
      <span className="wide">Fissure</span>
    </span>
  );
}

export function TopBar() {
  const canUndo = useDocument((state) => state.past.length > 0);
  const canRedo = useDocument((state) => state.future.length > 0);
  return (
    <header className="top-bar">
      <Brand />
      <nav aria-label="Sections">
        <IconButton icon={Images} label="Gallery" showsLabel onClick={() => showDialog('gallery')} />
        <IconButton icon={GraduationCap} label="Lessons" showsLabel onClick={() => showDialog('lessons')} />
        <IconButton icon={FlaskConical} label="Lab" showsLabel onClick={() => location.assign('#lab')} />
      </nav>
      <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
      <IconButton icon={CircleHelp} label="Help" className="wide" onClick={() => showDialog('help')} />
      <MainMenu />
      <IconButton icon={Share2} label="Share" showsLabel className="primary" onClick={() => showDialog('share')} />
    </header>
  );
}
