// Decides what a press on the model's background does, by the tool that is chosen.
import { create } from 'zustand';
import { boundsOf, boxContains, clipToBox, makePiece } from '../geometry/piece';
import { segmentsOf } from '../geometry/shapes';
import { toVec3, type Vec3 } from '../geometry/vector';
import { takes } from '../scenario/methods';
import { pointIn } from '../scenario/pose';
import type { Point } from '../scenario/schema';
import { allFractures } from '../scenario/sets/generate';
import { selectSide } from '../state/boundaries';
import { select, useDocument } from '../state/document';
import { selectedFractures, selectFractures, toggleFracture } from '../state/group';
import { type Addable, addDefault, selectFracture, updateItem } from '../state/items';
import { notify, setTool, usePage } from '../state/page';
import { addSpill } from '../state/tracer';
import { viewOption } from '../state/view';
import { addsToSelection, dragItem, endUnder, jointAt, pixelOf, startDrag } from './drag';
import { layBoundary } from './laying';
import { orbit, zoomAndPan } from './navigation';
import { pickFracture, pickSide, pickSurface, pointInBlock, pointOnSide } from './picking';
import { type Pixel, pixelsApart, type Projection } from './projection';
import { allTargets, fractureTargets, pointUnder } from './snapping';
import { spillPoint } from './spillPoint';
import type { PointerEvent as ReactPointerEvent } from 'react';
import { traceAt } from './tracing';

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
  } else if (!takes(scenario, 'rock')) notify('The network method leaves the rock out, so spill on a fracture.');
}

/** Finds where a new item goes. In 3D a probe or a pipe keeps to a surface that is seen there. */
function placeOf(projection: Projection, pixel: Pixel, what: Addable, isFree: boolean): Vec3 {
  const { scenario } = useDocument.getState();
  const { frame } = projection;
  if (frame.dimension === 2) {
    const isPoint = what === 'well' || what === 'piezometer';
    const targets = isFree ? null : isPoint ? fractureTargets(scenario) : allTargets(scenario, null);
    return toVec3(pointUnder(projection, pixel, targets));
  }
  const seen = ['pipe', 'probe', 'piezometer'].includes(what) ? surfacePoint(projection, pixel) : undefined;
  if (seen && boxContains(frame, seen, -frame.width / 100)) return toVec3(pointIn(frame, seen, 1e-7));
  return toVec3(pointIn(frame, pointInBlock(projection, pixel)));
}

function draw(press: ReactPointerEvent, projection: Projection, what: Addable): void {
  const { frame } = projection;
  const { scenario } = useDocument.getState();
  const targets = frame.dimension === 2 ? allTargets(scenario, null) : null;
  const first = placeOf(projection, pixelOf(press, press.currentTarget), what, press.altKey);
  const from = first.slice(0, frame.dimension);
  let drawn: string | null = null;
  startDrag(press, {
    move(pixel, snaps, start, { isFree }) {
      drawn ??= addDefault(what, first).id;
      const to = targets
        ? endUnder(projection, pixel, from, snaps && what !== 'zone', isFree ? null : targets)
        : pointIn(frame, projection.toPoint(pixel, first));
      const joined = (at: Pixel, free: Point) => jointAt(projection, at, drawn) ?? free;
      if (what === 'pipe') updateItem('pipes', drawn, { points: [joined(start, from), joined(pixel, to)] });
      else if (what === 'probe') updateItem('probes', drawn, { from, to });
      else if (frame.dimension === 3) return;
      else if (what === 'well')
        updateItem('wells', drawn, { at: placeOf(projection, pixel, what, isFree).slice(0, 2) });
      else if (what === 'zone') updateItem('zones', drawn, { region: { shape: 'box', ...boundsOf([from, to]) } });
      else updateItem('fractures', drawn, { points: [from, to] });
    },
    click(pixel) {
      const placed = what === 'probe' ? 'piezometer' : what;
      // A box can move a point that misses it to its inside, but no other shape can.
      if (scenario.domain.shape !== 'box' && !surfacePoint(projection, pixel)) notify('Click inside the model.');
      else addDefault(placed, placeOf(projection, pixel, placed, press.altKey));
    },
    end: () => setTool('select'),
  });
}

/** This holds the box that is being dragged out, to select the fractures that it touches. */
export const useMarquee = create<{ corners: Pixel[] | null }>(() => ({ corners: null }));

function selectWithin(press: ReactPointerEvent, projection: Projection): void {
  const before = selectedFractures().map(({ id }) => id);
  const { fractures } = useDocument.getState().scenario;
  startDrag(press, {
    move(pixel, _, start) {
      useMarquee.setState({ corners: [start, pixel] });
      const { min, max } = boundsOf([start, pixel].map((corner) => projection.toPoint(corner)));
      const box = { min: toVec3(min), max: toVec3(max) };
      const touched = fractures.filter(({ points = [] }) =>
        segmentsOf(points.map(toVec3), false).some((ends) =>
          clipToBox(makePiece(ends), box, 1e-9 * projection.frame.width),
        ),
      );
      selectFractures([...new Set([...before, ...touched.map(({ id }) => id)])]);
    },
    end: () => useMarquee.setState({ corners: null }),
  });
}

function clickBackground(projection: Projection, pixel: Pixel, adds: boolean): void {
  const { scenario, selection } = useDocument.getState();
  if (usePage.getState().tool === 'release') return spillAt(projection, pixel);
  if (projection.frame.dimension === 2) return select(null);
  const fracture = pickFracture(projection, pixel, allFractures(scenario))?.fracture;
  const side = selection ? undefined : pickSide(projection, pixel, scenario);
  if (fracture && adds && scenario.fractures.includes(fracture)) toggleFracture(fracture.id);
  else if (fracture) selectFracture(fracture);
  else if (side) selectSide(side.name, pointOnSide(projection, pixel, side));
  else select(null);
}

/** These hold the fingers on the background, and the projection as it was when the latest finger came down. */
const fingers = new Map<number, { start: Pixel; now: Pixel }>();
let pinchFrom: Projection | null = null;

/** A drag moves the view. `click` is for a press that does not move. */
export function navigate(press: ReactPointerEvent, projection: Projection, click?: (pixel: Pixel) => void): void {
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
      const spread = (when: 'start' | 'now') => pixelsApart(a[when], b[when]) || 1;
      const [from, to] = [middle('start'), middle('now')];
      zoomAndPan(pinchFrom, spread('now') / spread('start'), from, [to[0] - from[0], to[1] - from[1]]);
    },
    click: (pixel) => !pinchFrom && press.button === 0 && click?.(pixel),
    end: () => fingers.delete(press.pointerId),
  });
}

/** Says whether a touch is meant for the model. Any other touch may scroll the page, if it goes up or down. */
export function keepsTouch({ touches, target }: TouchEvent, { frame, camera }: Projection): boolean {
  const hasSheet = frame.dimension === 3 && useDocument.getState().selection?.kind === 'fractures';
  const isOnGrip = Boolean((target as Element).closest('.handle, .grip:not(.side)'));
  return touches.length > 1 || isOnGrip || hasSheet || camera.zoom > 1 || usePage.getState().tool !== 'select';
}

export function pressBackground(press: ReactPointerEvent, projection: Projection, isEditable: boolean): void {
  if (!isEditable) return navigate(press, projection);
  const { tool } = usePage.getState();
  // A drag still moves the view, so that a long line can be traced close up.
  if (tool === 'trace') return navigate(press, projection, (pixel) => traceAt(projection, pixel, press));
  if (press.button === 0 && tool !== 'select' && tool !== 'release')
    return tool === 'stretch' ? layBoundary(press, projection) : draw(press, projection, tool);
  const selects = press.button === 0 && tool === 'select';
  const isFlat = projection.frame.dimension === 2;
  if (selects && isFlat && addsToSelection(press)) return selectWithin(press, projection);
  // In 3D only a selected fracture is dragged; otherwise a large one would leave nowhere to orbit from.
  const grabs = selects && !isFlat && !addsToSelection(press);
  const held = grabs && pickFracture(projection, pixelOf(press, press.currentTarget), selectedFractures())?.fracture;
  if (held) dragItem(press, projection, 'fractures', held.id);
  else navigate(press, projection, (pixel) => clickBackground(projection, pixel, addsToSelection(press)));
}
