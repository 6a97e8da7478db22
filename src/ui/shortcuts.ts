import { useEffect } from 'react';
import { scale } from '../geometry/vector';
import {
  angleOf,
  attitudeOfFracture,
  type DomainFrame,
  domainFrame,
  pointIn,
  resized,
  shifted,
  sizeOf,
  tilted,
} from '../scenario/pose';
import { type Kind, redo, select, undo, useDocument } from '../state/document';
import { duplicateGroup, moveGroup, removeGroup, selectAllFractures, toggleGroupHidden } from '../state/group';
import { duplicateItem, findItem, movedBy, removeItem, toggleHidden, turnedTo, updateItem } from '../state/items';
import { setTool, showDialog, usePage } from '../state/page';
import { removeSpill, selectedSpill, spills, updateSpill } from '../state/tracer';
import { resetCamera, zoomBy } from '../view/navigation';
import { TOOLS } from './ToolBar';

export const SHORTCUTS: [string, string][] = [
  ['Ctrl Z / Ctrl Shift Z', 'Undo / redo'],
  ['N / Shift N', 'Select the next / previous fracture'],
  ['Ctrl A', 'Select all the fractures'],
  ['Arrow keys', 'Move the selection; with Shift, further'],
  ['Page Up / Page Down', 'In 3D, raise / lower the selection'],
  ['[ and ]', 'Turn the selected fracture by 5°; in 3D, its dip direction'],
  [', and .', 'Shorten or lengthen the selected fracture'],
  ['Ctrl D', 'Duplicate the selection'],
  ['Delete', 'Delete the selection'],
  ['H', 'Hide or show the selected fracture'],
  ...TOOLS.map(({ key, label }): [string, string] => [key.toUpperCase(), label]),
  ['+ / − / 0', 'Zoom in / out / reset the view'],
  ['Escape', 'Cancel a drag, or deselect'],
  ['?', 'This sheet'],
];

const NUDGES: Record<string, [number, number, number]> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowDown: [0, -1, 0],
  ArrowUp: [0, 1, 0],
  PageDown: [0, 0, -1],
  PageUp: [0, 0, 1],
};

function selectNext(step: number): void {
  const {
    scenario: { fractures },
    selection,
  } = useDocument.getState();
  const index = fractures.findIndex(({ id }) => selection?.kind === 'fractures' && selection.id === id);
  const next = fractures.at((index < 0 && step < 0 ? -1 : index + step) % fractures.length);
  if (next) select({ kind: 'fractures', id: next.id });
}

const nudgeOf = ({ key, shiftKey }: KeyboardEvent, frame: DomainFrame) =>
  pointIn(frame, scale(NUDGES[key], frame.width / (shiftKey ? 12 : 60)));

function spillAction(event: KeyboardEvent, index: number): (() => unknown) | undefined {
  const frame = domainFrame(useDocument.getState().scenario.domain);
  const spill = spills().at(index);
  if (!spill) return undefined;
  if (event.key === 'Delete' || event.key === 'Backspace') return () => removeSpill(index);
  if (!(event.key in NUDGES)) return undefined;
  return () => updateSpill(index, { at: shifted(spill.at, nudgeOf(event, frame), frame.width) });
}

function itemAction(event: KeyboardEvent, kind: Kind, id: string): (() => unknown) | undefined {
  const { key } = event;
  const frame = domainFrame(useDocument.getState().scenario.domain);
  const item = findItem(kind, id);
  const fracture = kind === 'fractures' ? findItem(kind, id) : undefined;
  if (!item) return undefined;
  if (key === 'Delete' || key === 'Backspace') return () => removeItem(kind, id);
  if (key in NUDGES) return () => updateItem(kind, id, movedBy(kind, item, nudgeOf(event, frame)));
  if (!fracture) return undefined;
  if (key === 'h') return () => toggleHidden(id);
  if (key === ',' || key === '.')
    return () =>
      updateItem(
        'fractures',
        id,
        resized(fracture, Number((sizeOf(fracture) * 1.1 ** (key === '.' ? 1 : -1)).toPrecision(3))),
      );
  if (key !== '[' && key !== ']') return undefined;
  const step = key === '[' ? 5 : -5;
  if (frame.dimension === 2) return () => updateItem('fractures', id, turnedTo(fracture, angleOf(fracture) + step));
  const { dip, dipDirection } = attitudeOfFracture(fracture);
  return () => updateItem('fractures', id, tilted(fracture, { dip, dipDirection: (dipDirection - step + 360) % 360 }));
}

function groupAction(event: KeyboardEvent): (() => unknown) | undefined {
  const { key } = event;
  if (key === 'Delete' || key === 'Backspace') return removeGroup;
  if (key in NUDGES) return () => moveGroup(nudgeOf(event, domainFrame(useDocument.getState().scenario.domain)));
  return key === 'h' ? toggleGroupHidden : undefined;
}

function actionFor(event: KeyboardEvent): (() => unknown) | undefined {
  const { selection, gesture } = useDocument.getState();
  const item =
    selection && selection.kind !== 'side' && selection.kind !== 'spill'
      ? { kind: selection.kind, id: selection.id }
      : null;
  const spill = selectedSpill(selection);
  const target = event.target as Element;
  const key = event.key.toLowerCase();
  if (
    gesture?.isDrag ||
    usePage.getState().dialog ||
    target.matches('textarea, input[type=text]') ||
    document.querySelector(':popover-open')
  )
    return undefined;
  // AltGr arrives as Ctrl+Alt, and is how many keyboards type [ and ].
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    if (key === 'z') return event.shiftKey ? redo : undo;
    if (key === 'a') return selectAllFractures;
    if (key === 'd' && selection?.group) return duplicateGroup;
    return key === 'y' ? redo : key === 'd' && item ? () => duplicateItem(item.kind, item.id) : undefined;
  }
  if (target.matches('select') || (event.key in NUDGES && (event.altKey || target.matches('input')))) return undefined;
  const tool = TOOLS.find((entry) => entry.key === key)?.tool;
  const general: Record<string, () => void> = {
    escape: () => (usePage.getState().tool === 'select' ? select(null) : setTool('select')),
    '?': () => showDialog('help'),
    n: () => selectNext(event.shiftKey ? -1 : 1),
    '+': () => zoomBy(1.25),
    '=': () => zoomBy(1.25),
    '-': () => zoomBy(0.8),
    '0': resetCamera,
  };
  if (selection?.group && !tool) return general[key] ?? groupAction(event);
  const own = item ? itemAction(event, item.kind, item.id) : spill === null ? undefined : spillAction(event, spill);
  return tool ? () => setTool(tool) : (general[key] ?? own);
}

export function useShortcuts(): void {
  useEffect(() => {
    const handle = (event: KeyboardEvent): void => {
      const action = actionFor(event);
      if (action) event.preventDefault();
      action?.();
    };
    addEventListener('keydown', handle);
    return () => removeEventListener('keydown', handle);
  }, []);
}
