import type { PointerEvent as ReactPointerEvent } from 'react';
import { DEGREE, subtract, toVec3, type Vec3 } from '../geometry/vector';
import { regionLoops } from '../scenario/outlines';
import { pointIn, tidy } from '../scenario/pose';
import type { Fracture, Point, Probe, Well, Zone } from '../scenario/schema';
import { beginGesture, type Kind, select, useDocument } from '../state/document';
import { moveGroup, selectedFractures, toggleFracture } from '../state/group';
import { findItem, type Item, movedBy, updateItem } from '../state/items';
import { type Pixel, pixelsApart, type Projection } from './projection';
import { snapped, snappedShift, fractureTargets, merged, pointUnder, sideTargets, type SnapTargets } from './snapping';

/** A press that moves by fewer pixels than this is a click. */
const CLICK_PIXELS = 3;
const SNAP_DEGREES = 15;
const JOIN_PIXELS = 12;
const FEW_FRACTURES = 30;

/** Under a vertical exaggeration a whole degree would be a large step on screen, so the angle keeps decimals. */
export const snapDegrees = (degrees: number, snaps: boolean, exaggeration = 1): number =>
  snaps ? Math.round(degrees / SNAP_DEGREES) * SNAP_DEGREES : tidy(degrees, 1 / exaggeration, 1);

/** Swings the point about the pivot to the nearest round angle. */
function snapAround(pivot: Vec3, point: Vec3): Vec3 {
  const [x, y] = subtract(point, pivot);
  const angle = snapDegrees(Math.atan2(y, x) / DEGREE, true) * DEGREE;
  return [pivot[0] + Math.hypot(x, y) * Math.cos(angle), pivot[1] + Math.hypot(x, y) * Math.sin(angle), 0];
}

/** Finds another pipe's point under the pointer. Pipes join only where they touch exactly, which a hand cannot manage. */
export function jointAt(projection: Projection, pixel: Pixel, own: string | null): Point | undefined {
  const others = useDocument.getState().scenario.pipes.flatMap(({ id, points }) => (id === own ? [] : points));
  return others.find((point) => pixelsApart(projection.toPixel(point), pixel) < JOIN_PIXELS);
}

export function pixelOf(event: { clientX: number; clientY: number }, element: Element): Pixel {
  const { left, top } = (element.closest('.viewport') ?? element).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

export const addsToSelection = (keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>): boolean =>
  keys.shiftKey || keys.ctrlKey || keys.metaKey;

/** Finds where the end of a 2D line from a pivot goes. With `snaps` the line keeps to a round angle. */
export function endUnder(
  projection: Projection,
  pixel: Pixel,
  pivot: Point | undefined,
  snaps: boolean,
  targets: SnapTargets | null,
): Point {
  if (!snaps || !pivot) return pointUnder(projection, pixel, targets);
  const swung = snapAround(toVec3(pivot), projection.toPoint(pixel));
  return pointIn(projection.frame, (targets && snapped(projection, swung, targets, toVec3(pivot))) ?? swung, 1e-7);
}

export interface Drag {
  /** This is true while Alt is held, and the point then snaps to nothing. */
  isFree: boolean;
  /** Ends the drag, and takes back its edits. */
  cancel: () => void;
}

export interface DragHandlers {
  move?: (pixel: Pixel, snaps: boolean, start: Pixel, drag: Drag) => void;
  click?: (pixel: Pixel) => void;
  end?: () => void;
}

/** Follows the pointer until it lifts. All that is edited on the way is one step of undo; Escape takes it back. */
export function startDrag(press: ReactPointerEvent, { move, click, end }: DragHandlers): void {
  press.stopPropagation();
  // The pressed element may be gone before the drag ends.
  const viewport = press.currentTarget.closest('.viewport')!;
  const start = pixelOf(press, viewport);
  const listeners = new AbortController();
  let endGesture: ((keep: boolean) => void) | null = null;
  const finish = (keep: boolean): void => {
    listeners.abort();
    if (keep && !endGesture) click?.(start);
    endGesture?.(keep);
    end?.();
  };
  const on = (type: 'pointermove' | 'pointerup' | 'pointercancel', handle: (event: PointerEvent) => void) =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && handle(event), listeners);
  on('pointermove', (event) => {
    const pixel = pixelOf(event, viewport);
    if (!endGesture && pixelsApart(pixel, start) < CLICK_PIXELS) return;
    endGesture ??= beginGesture(true);
    move?.(pixel, event.shiftKey, start, { isFree: event.altKey, cancel: () => finish(false) });
  });
  on('pointerup', () => finish(true));
  on('pointercancel', () => finish(false));
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(false), listeners);
}

/** Lists the points of a 2D item that snap while it is moved, and the targets that they snap to. */
function snappingOf(kind: Kind, item: Item<Kind>): [Point[], SnapTargets] | null {
  const { scenario } = useDocument.getState();
  if (kind === 'wells') return [[(item as Well).at], fractureTargets(scenario)];
  if (kind === 'probes')
    return (item as Probe).points?.length === 1 ? [(item as Probe).points!, fractureTargets(scenario)] : null;
  const { region } = item as Partial<Zone>;
  if (region) return region.shape === 'layer' ? null : [regionLoops(region)[0], sideTargets(scenario)];
  const { points } = item as Fracture;
  if (kind !== 'fractures' || !points) return null;
  // Among many fractures, or those of a set, an end would always snap to one, and the drag would judder.
  const moving = new Set(selectedFractures());
  const others = scenario.fractures.length > FEW_FRACTURES ? [] : scenario.fractures.filter((own) => !moving.has(own));
  const { segments } = merged(sideTargets(scenario), fractureTargets({ ...scenario, fractures: others, sets: [] }));
  return [[points[0], points.at(-1)!], { corners: [], segments }];
}

/** Selects an item and moves it with the pointer, parallel to the screen. One of several selected fractures takes the rest along. */
export function dragItem(press: ReactPointerEvent, projection: Projection, kind: Kind, id: string): void {
  const item = findItem(kind, id);
  if (!item || press.button !== 0) return;
  if (kind === 'fractures' && addsToSelection(press)) return startDrag(press, { click: () => toggleFracture(id) });
  const selected = selectedFractures();
  const group = selected.length > 1 && selected.includes(item as Fracture) ? selected : null;
  if (!group) select({ kind, id });
  const snapping = projection.frame.dimension === 2 ? snappingOf(kind, item) : null;
  startDrag(press, {
    move(pixel, _, start, { isFree }) {
      const moved = subtract(projection.toPoint(pixel), projection.toPoint(start));
      const free = pointIn(projection.frame, moved, 2e-3 / projection.camera.zoom);
      const by = snapping && !isFree ? snappedShift(projection, snapping[0], free, snapping[1]) : free;
      if (group) moveGroup(by, group, isFree);
      else updateItem(kind, id, movedBy(kind, item, by, isFree));
    },
    click: () => group && select({ kind, id }),
  });
}
