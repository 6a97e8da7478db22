// What a press on the model's background does, by tool.
import { boundsOf } from '../geometry/piece';
import { toVec3, type Vec3 } from '../geometry/vector';
import { pointIn } from '../scenario/pose';
import { allFractures } from '../scenario/sets/generate';
import { patchBetween, stretchBetween } from '../scenario/stretch';
import { layStretch, selectSide } from '../state/boundaries';
import { select, useDocument } from '../state/document';
import { type Addable, addDefault, selectFracture, updateItem } from '../state/items';
import { notify, setTool, usePage } from '../state/page';
import { addSpill } from '../state/tracer';
import { viewOption } from '../state/view';
import { dragItem, jointAt, pixelOf, snapAround, startDrag } from './drag';
import { orbit, zoomAndPan } from './navigation';
import { pickFracture, pickSide, pickSurface, pointOnSide } from './picking';
import type { Pixel, Projection } from './projection';
import { spillPoint } from './spillPoint';
import type { PointerEvent as ReactPointerEvent } from 'react';

function surfacePoint(projection: Projection, pixel: Pixel): Vec3 | undefined {
  const { scenario } = useDocument.getState();
  return pickSurface(projection, pixel, scenario, allFractures(scenario), viewOption('slices'))?.point;
}

function spillAt(projection: Projection, pixel: Pixel): void {
  const { scenario } = useDocument.getState();
  const point = spillPoint(projection, pixel, scenario, viewOption('slices'));
  if (point) {
    addSpill(point);
    setTool('select');
  } else if (scenario.method?.kind === 'network')
    notify('The network method leaves the rock out, so spill on a fracture.');
}

function draw(press: ReactPointerEvent, projection: Projection, what: Addable): void {
  const { frame } = projection;
  let drawn: string | null = null;
  startDrag(press, {
    move(pixel, snaps, start) {
      drawn ??= addDefault(what, surfacePoint(projection, start) ?? projection.toPoint(start)).id;
      if (what === 'pipe') {
        const first = surfacePoint(projection, start);
        const endAt = (end: Pixel) => jointAt(projection, end, drawn) ?? pointIn(frame, projection.toPoint(end, first));
        return void updateItem('pipes', drawn, { points: [endAt(start), endAt(pixel)] });
      }
      if (frame.dimension === 3) return;
      const from = pointIn(frame, projection.toPoint(start));
      const point = projection.toPoint(pixel);
      const to =
        snaps && what !== 'zone' ? pointIn(frame, snapAround(toVec3(from), point), 1e-6) : pointIn(frame, point);
      if (what === 'well') updateItem('wells', drawn, { at: to });
      else if (what === 'zone') updateItem('zones', drawn, { region: { shape: 'box', ...boundsOf([from, to]) } });
      else if (what === 'probe') updateItem('probes', drawn, { from, to });
      else updateItem('fractures', drawn, { points: [from, to] });
    },
    click: (pixel) => addDefault(what, surfacePoint(projection, pixel) ?? projection.toPoint(pixel)),
    end: () => setTool('select'),
  });
}

/** A drag along the sides lays a boundary on that stretch, over any that were there. */
export function dragAlongSide(press: ReactPointerEvent, projection: Projection, click?: () => void): void {
  const { scenario } = useDocument.getState();
  const { domain } = scenario;
  let laid: string | null = null;
  const stretchOf = (start: Pixel, end: Pixel) => {
    if (projection.frame.dimension === 2)
      return stretchBetween(domain, projection.toPoint(start), projection.toPoint(end));
    const side = pickSide(projection, start, scenario);
    return side && patchBetween(domain, side, pointOnSide(projection, start, side), pointOnSide(projection, end, side));
  };
  startDrag(press, {
    move(pixel, _, start) {
      const stretch = stretchOf(start, pixel);
      if (stretch && laid) updateItem('boundaries', laid, stretch);
      else if (stretch) laid = layStretch(usePage.getState().laying, stretch);
    },
    click,
    end: () => laid && setTool('select'),
  });
}

function clickBackground(projection: Projection, pixel: Pixel): void {
  const { scenario, selection } = useDocument.getState();
  if (usePage.getState().tool === 'release') return spillAt(projection, pixel);
  if (projection.frame.dimension === 2) return select(null);
  const fracture = pickFracture(projection, pixel, allFractures(scenario))?.fracture;
  const side = selection ? undefined : pickSide(projection, pixel, scenario);
  if (fracture) selectFracture(fracture);
  else if (side) selectSide(side.name);
  else select(null);
}

/** The fingers on the background, and the picture as it was when the latest came down. */
const fingers = new Map<number, { start: Pixel; now: Pixel }>();
let pinchFrom: Projection | null = null;

function navigate(press: ReactPointerEvent, projection: Projection, picks = true): void {
  const here = pixelOf(press, press.currentTarget);
  const finger = { start: here, now: here };
  fingers.set(press.pointerId, finger);
  for (const other of fingers.values()) other.start = other.now;
  pinchFrom = fingers.size > 1 ? projection : null;
  const pans = projection.frame.dimension === 2 || press.button !== 0 || press.shiftKey;
  startDrag(press, {
    move(pixel, _, start) {
      finger.now = pixel;
      const moved: Pixel = [pixel[0] - start[0], pixel[1] - start[1]];
      // A model that is all in sight has nowhere to go, and the finger may mean to scroll the page.
      if (!pinchFrom && pans && press.pointerType === 'touch' && projection.camera.zoom <= 1) return;
      if (!pinchFrom) return pans ? zoomAndPan(projection, 1, null, moved) : orbit(projection, moved);
      if (fingers.size < 2) return;
      const [a, b] = fingers.values();
      const middle = (when: 'start' | 'now'): Pixel => [(a[when][0] + b[when][0]) / 2, (a[when][1] + b[when][1]) / 2];
      const spread = (when: 'start' | 'now') => Math.hypot(a[when][0] - b[when][0], a[when][1] - b[when][1]) || 1;
      const [from, to] = [middle('start'), middle('now')];
      zoomAndPan(pinchFrom, spread('now') / spread('start'), from, [to[0] - from[0], to[1] - from[1]]);
    },
    click: (pixel) => picks && !pinchFrom && press.button === 0 && clickBackground(projection, pixel),
    end: () => fingers.delete(press.pointerId),
  });
}

/** Whether a touch is for the model. Any other may scroll the page, if it goes up or down. */
export function keepsTouch({ touches, target }: TouchEvent, { frame, camera }: Projection): boolean {
  const hasSheet = frame.dimension === 3 && useDocument.getState().selection?.kind === 'fractures';
  const isOnGrip = Boolean((target as Element).closest('.handle, .grip:not(.side)'));
  return touches.length > 1 || isOnGrip || hasSheet || camera.zoom > 1 || usePage.getState().tool !== 'select';
}

export function pressBackground(press: ReactPointerEvent, projection: Projection, isEditable: boolean): void {
  if (!isEditable) return navigate(press, projection, false);
  const { tool } = usePage.getState();
  const { scenario, selection } = useDocument.getState();
  if (press.button === 0 && tool !== 'select' && tool !== 'release')
    return tool === 'stretch' ? dragAlongSide(press, projection) : draw(press, projection, tool);
  // In 3D only the selected fracture is dragged; otherwise a large one would leave nowhere to orbit from.
  const selected = scenario.fractures.filter(({ id }) => selection?.kind === 'fractures' && selection.id === id);
  const grabs = press.button === 0 && tool === 'select' && projection.frame.dimension === 3;
  if (grabs && pickFracture(projection, pixelOf(press, press.currentTarget), selected))
    dragItem(press, projection, 'fractures', selected[0].id);
  else navigate(press, projection);
}
