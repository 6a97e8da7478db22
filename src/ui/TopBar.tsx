import { CircleHelp, FlaskConical, GraduationCap, Images, Menu, Redo2, Share2, Undo2 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { redo, setView, undo, useDocument } from '../state/document';
import { showDialog, toggleTheme, usePage } from '../state/page';
import { useResults } from '../state/results';
import { chooseFile, saveScenario } from './files';
import { IconButton } from './inputs/buttons';
import { savePicture } from './picture';
import { useScenes } from './useScenes';

function MenuItems() {
  const shading = useScenes().shown?.shading;
  const isDone = useResults((state) => state.status === 'done');
  const theme = usePage((state) => state.theme);
  const entries: [string, (() => unknown) | undefined][] = [
    ['Open a file…', chooseFile],
    ['Save the scenario', saveScenario],
    ['Save the picture (PNG)', shading && isDone ? () => savePicture(shading) : undefined],
    ['Present', () => setView({ present: true })],
    ['Edit as JSON…', () => showDialog('source')],
    [theme === 'dark' ? 'Light theme' : 'Dark theme', toggleTheme],
    ['Help and shortcuts', () => showDialog('help')],
  ];
  return entries.map(([label, action]) => (
    <DropdownMenu.Item key={label} disabled={!action} onSelect={action}>
      {label}
    </DropdownMenu.Item>
  ));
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
      <DropdownMenu.Root modal={false}>
        <DropdownMenu.Trigger asChild>
          <IconButton icon={Menu} label="Menu" />
        </DropdownMenu.Trigger>
        <DropdownMenu.Content className="menu" align="end" sideOffset={6}>
          <MenuItems />
        </DropdownMenu.Content>
      </DropdownMenu.Root>
      <IconButton icon={Share2} label="Share" showsLabel className="primary" onClick={() => showDialog('share')} />
    </header>
  );
}
