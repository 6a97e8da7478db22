import { FilePlus2, FlaskConical, GraduationCap, Images, Menu, Redo2, Share2, Undo2 } from 'lucide-react';
import { dimensionOf } from '../scenario/defaults';
import { redo, undo, useDocument } from '../state/document';
import { makeExercise, present } from '../state/exercise';
import { showDialog, toggleTheme, usePage } from '../state/page';
import { handouts } from '../state/sharing';
import { publicFile } from '../state/singleFile';
import type { Export } from './exports';
import { chooseFile, saveScenario } from './files';
import { savePage } from './webPage';
import { IconButton } from './inputs/buttons';
import { MenuButton, MenuItem } from './inputs/MenuButton';
import { useIsSolved } from './useSolveState';

const saving = (what: Export) => () => import('./exports').then(({ save }) => save(what));

function MenuItems() {
  const isDone = useIsSolved();
  const { probes, domain, exercise, time, tracer } = useDocument((state) => state.scenario);
  const isInLesson = useDocument((state) => state.view.lesson !== undefined);
  const theme = usePage((state) => state.theme);
  return (
    <>
      <MenuItem action={chooseFile}>Open or import a file…</MenuItem>
      <MenuItem action={saveScenario}>Save the scenario</MenuItem>
      <MenuItem action={() => savePage(handouts()[0])}>Save as a web page</MenuItem>
      <MenuItem action={() => showDialog('source')}>Edit as JSON…</MenuItem>
      <hr />
      <MenuItem action={() => showDialog('figure')}>Save a figure (PNG, SVG)…</MenuItem>
      <MenuItem action={isDone && saving('vtu')}>Save for ParaView (VTU)</MenuItem>
      {time && <MenuItem action={isDone && saving('series')}>Save all times for ParaView (ZIP)</MenuItem>}
      {(time ?? tracer) && <MenuItem action={isDone && saving('curves')}>Save the curves (CSV)</MenuItem>}
      {dimensionOf(domain) === 2 && <MenuItem action={isDone && saving('map')}>Save for a GIS (GeoJSON)</MenuItem>}
      <MenuItem action={isDone && saving('budget')}>Save the water budget (CSV)</MenuItem>
      <MenuItem action={isDone && probes.length > 0 && saving('probes')}>Save the probes (CSV)</MenuItem>
      <MenuItem action={saving('fractures')}>Save the fractures for PorePy</MenuItem>
      <MenuItem action={dimensionOf(domain) === 2 && saving('numbered-fractures')}>
        Save the traces with FIDs (CSV)
      </MenuItem>
      <hr />
      <MenuItem action={!exercise && !isInLesson && makeExercise}>Make an exercise</MenuItem>
      <MenuItem action={present}>Present</MenuItem>
      <MenuItem action={toggleTheme}>{theme === 'dark' ? 'Light theme' : 'Dark theme'}</MenuItem>
      <MenuItem action={() => showDialog('help')}>Help and shortcuts</MenuItem>
    </>
  );
}

export function Brand() {
  return (
    <span className="brand">
      <img src={publicFile('icon.svg')} alt="" width={28} height={28} />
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
        <IconButton icon={FilePlus2} label="New" showsLabel onClick={() => showDialog('new')} />
        <IconButton icon={Images} label="Gallery" showsLabel onClick={() => showDialog('gallery')} />
        <IconButton icon={GraduationCap} label="Lessons" showsLabel onClick={() => showDialog('lessons')} />
        <IconButton icon={FlaskConical} label="Lab" showsLabel onClick={() => location.assign('#lab')} />
      </nav>
      <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
      <MenuButton className="icon" aria-label="Menu" title="Menu" content={<MenuItems />}>
        <Menu size={19} aria-hidden />
      </MenuButton>
      <IconButton icon={Share2} label="Share" showsLabel className="primary" onClick={() => showDialog('share')} />
    </header>
  );
}
