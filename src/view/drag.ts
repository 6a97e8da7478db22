import type { PointerEvent as ReactPointerEvent } from 'react';
import { DEGREE, subtract, toVec3, type Vec3 } from '../geometry/vector';
import { regionLoops } from '../scenario/outlines';
import { pointIn } from '../scenario/pose';
import type { Fracture, Point, Probe, Well, Zone } from '../scenario/schema';
import { beginGesture, type Kind, select, useDocument } from '../state/document';
import { moveGroup, selectedFractures, toggleFracture } from '../state/group';
import { findItem, type Item, movedBy, updateItem } from '../state/items';
import type { Pixel, Projection } from './projection';
import { type SnapTargets, caught, caughtShift, fractureTargets, pointUnder, sideTargets } from './snapping';

/** A press that moves less than this is a click. */
const CLICK_PIXELS = 3;
const SNAP_DEGREES = 15;
const JOIN_PIXELS = 12;
const FEW_FRACTURES = 30;

export const snapDegrees = (degrees: number, snaps: boolean): number =>
  snaps ? Math.round(degrees / SNAP_DEGREES) * SNAP_DEGREES : Math.round(degrees);

/** The point, swung about the pivot to the nearest round angle. */
export function snapAround(pivot: Vec3, point: Vec3): Vec3 {
  const [x, y] = subtract(point, pivot);
  const angle = snapDegrees(Math.atan2(y, x) / DEGREE, true) * DEGREE;
  return [pivot[0] + Math.hypot(x, y) * Math.cos(angle), pivot[1] + Math.hypot(x, y) * Math.sin(angle), 0];
}

/** Another pipe's point under the pointer. Pipes join only where they touch exactly, which a hand cannot manage. */
export function jointAt(projection: Projection, [x, y]: Pixel, own: string | null): Point | undefined {
  return useDocument
    .getState()
    .scenario.pipes.flatMap(({ id, points }) => (id === own ? [] : points))
    .find((point) => Math.hypot(...projection.toPixel(point).map((at, axis) => at - [x, y][axis])) < JOIN_PIXELS);
}

export function pixelOf(event: { clientX: number; clientY: number }, element: Element): Pixel {
  const { left, top } = (element.closest('.viewport') ?? element).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

export const addsToSelection = (keys: Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>): boolean =>
  keys.shiftKey || keys.ctrlKey || keys.metaKey;

/** Where the end of a line from a pivot goes in 2D. With `snaps` the line keeps to a round angle. */
export function endUnder(
  projection: Projection,
  pixel: Pixel,
  pivot: Point | undefined,
  snaps: boolean,
  targets: SnapTargets | null,
): Point {
  if (!snaps || !pivot) return pointUnder(projection, pixel, targets);
  const swung = snapAround(toVec3(pivot), projection.toPoint(pixel));
  return pointIn(projection.frame, (targets && caught(projection, swung, targets, toVec3(pivot))) ?? swung, 1e-7);
}

export interface Drag {
  /** Whether Alt is held, so that nothing catches the point. */
  isFree: boolean;
  /** Ends the drag, and takes back its edits. */
  cancel: () => void;
}

export interface DragHandlers {
  move: (pixel: Pixel, snaps: boolean, start: Pixel, drag: Drag) => void;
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
    if (!endGesture && Math.hypot(pixel[0] - start[0], pixel[1] - start[1]) < CLICK_PIXELS) return;
    endGesture ??= beginGesture(true);
    move(pixel, event.shiftKey, start, { isFree: event.altKey, cancel: () => finish(false) });
  });
  on('pointerup', () => finish(true));
  on('pointercancel', () => finish(false));
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(false), listeners);
}

/** In 2D, the points of an item that are caught while it is moved, and what catches them. */
function snappingOf(kind: Kind, item: Item<Kind>): [Point[], SnapTargets] | null {
  const { scenario } = useDocument.getState();
  if (kind === 'wells') return [[(item as Well).at], fractureTargets(scenario)];
  if (kind === 'probes')
    return (item as Probe).points?.length === 1 ? [(item as Probe).points!, fractureTargets(scenario)] : null;
  if (kind === 'zones') return [regionLoops((item as Zone).region)[0], sideTargets(scenario)];
  const { points } = item as Fracture;
  if (kind !== 'fractures' || !points) return null;
  // Among many fractures, or a set's, an end would always be caught, and the drag would judder.
  const moving = new Set(selectedFractures());
  const others = scenario.fractures.length > FEW_FRACTURES ? [] : scenario.fractures.filter((own) => !moving.has(own));
  const segments = [sideTargets(scenario), fractureTargets({ ...scenario, fractures: others, sets: [] })].flatMap(
    (own) => own.segments,
  );
  return [[points[0], points.at(-1)!], { corners: [], segments }];
}

/** Selects an item and moves it with the pointer, parallel to the screen. One of several selected fractures takes the rest along. */
export function dragItem(press: ReactPointerEvent, projection: Projection, kind: Kind, id: string): void {
  const item = findItem(kind, id);
  if (!item || press.button !== 0) return;
  if (kind === 'fractures' && addsToSelection(press))
    return startDrag(press, { move() {}, click: () => toggleFracture(id) });
  const selected = selectedFractures();
  const group = selected.length > 1 && selected.includes(item as Fracture) ? selected : null;
  if (!group) select({ kind, id });
  const snapping = projection.frame.dimension === 2 ? snappingOf(kind, item) : null;
  startDrag(press, {
    move(pixel, _, start, { isFree }) {
      const moved = subtract(projection.toPoint(pixel), projection.toPoint(start));
      const free = pointIn(projection.frame, moved, 2e-3 / projection.camera.zoom);
      const by = snapping && !isFree ? caughtShift(projection, snapping[0], free, snapping[1]) : free;
      if (group) moveGroup(by, group, isFree);
      else updateItem(kind, id, movedBy(kind, item, by, isFree));
    },
    click: () => group && select({ kind, id }),
  });
}
