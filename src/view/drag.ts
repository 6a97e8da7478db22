import type { PointerEvent as ReactPointerEvent } from 'react';
import { DEGREE, subtract, type Vec3 } from '../geometry/vector';
import { pointIn } from '../scenario/pose';
import type { Point } from '../scenario/schema';
import { beginGesture, type Kind, select, useDocument } from '../state/document';
import { findItem, movedBy, updateItem } from '../state/items';
import type { Pixel, Projection } from './projection';

/** A press that moves less than this is a click. */
const CLICK_PIXELS = 3;
const SNAP_DEGREES = 15;
const JOIN_PIXELS = 12;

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

export interface DragHandlers {
  move: (pixel: Pixel, snaps: boolean, start: Pixel) => void;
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
    move(pixel, event.shiftKey, start);
  });
  on('pointerup', () => finish(true));
  on('pointercancel', () => finish(false));
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(false), listeners);
}

/** Selects an item and moves it with the pointer, parallel to the screen. */
export function dragItem(press: ReactPointerEvent, projection: Projection, kind: Kind, id: string): void {
  const item = findItem(kind, id);
  if (!item || press.button !== 0) return;
  select({ kind, id });
  startDrag(press, {
    move(pixel, _, start) {
      const by = pointIn(
        projection.frame,
        subtract(projection.toPoint(pixel), projection.toPoint(start)),
        2e-3 / projection.camera.zoom,
      );
      updateItem(kind, id, movedBy(kind, item, by));
    },
  });
}
