// Draws a line or a polygon click by click, as over a map or a photograph. Each point snaps to what is near.
import type { PointerEvent as ReactPointerEvent } from 'react';
import { create } from 'zustand';
import { meanConductivity } from '../scenario/defaults';
import { roughly } from '../scenario/pose';
import type { Point } from '../scenario/schema';
import { currentScenario, select, useDocument } from '../state/document';
import { setDomain } from '../state/domain';
import { addItem, newFill, underStress } from '../state/items';
import { notify, setTool, type Traced, usePage } from '../state/page';
import { addRiver } from '../state/site';
import { type Pixel, pixelsApart, type Projection } from './projection';
import { allTargets, pointUnder } from './snapping';

/** A click within this many pixels of the last point, or of a polygon's first, ends the trace. */
const ENDING_PIXELS = 9;

export const useTrace = create<{ points: Point[] }>(() => ({ points: [] }));

export const isClosedTrace = (traced: Traced): boolean => traced === 'zone' || traced === 'outline';
export const leastPointsOf = (traced: Traced): number => (isClosedTrace(traced) ? 3 : 2);

const clearTrace = (): void => useTrace.setState({ points: [] });
export const undoTracedPoint = (): void => useTrace.setState(({ points }) => ({ points: points.slice(0, -1) }));

/** Drops an unfinished trace when its tool is put down, or another scenario is opened. Returns the function that stops this. */
export function watchTrace(): () => void {
  const stop = useDocument.subscribe(({ opening }, before) => opening !== before.opening && setTool('select'));
  return () => {
    stop();
    clearTrace();
  };
}

/** Adds what has been traced. If that is refused the points stay, so that the last few can be taken back. */
export function finishTrace(): void {
  const { points } = useTrace.getState();
  const { traced } = usePage.getState();
  if (points.length < leastPointsOf(traced)) return;
  const before = currentScenario();
  if (traced === 'river') addRiver(points);
  else if (traced === 'crack') addItem('fractures', underStress({ points, ...newFill(traced) }), traced);
  else if (traced === 'barrier') addItem('fractures', { points, ...newFill(traced) }, traced);
  else if (traced === 'zone') {
    const conductivity = roughly(meanConductivity(before.matrix.conductivity) / 100);
    addItem('zones', { region: { shape: 'polygon', points }, conductivity });
  } else {
    const error = setDomain({ shape: 'polygon', points });
    if (error) notify(error, true);
  }
  if (currentScenario() === before) return;
  clearTrace();
  // People trace many fractures in a row, and the rest one at a time.
  if (traced === 'crack' || traced === 'barrier') select(null);
  else setTool('select');
}

export function traceAt(projection: Projection, pixel: Pixel, { altKey }: ReactPointerEvent): void {
  const { points } = useTrace.getState();
  const isOn = (point?: Point) => point && pixelsApart(projection.toPixel(point), pixel) < ENDING_PIXELS;
  if (isOn(points.at(-1)) || (isClosedTrace(usePage.getState().traced) && isOn(points[0]))) return finishTrace();
  const point = pointUnder(projection, pixel, altKey ? null : allTargets(currentScenario(), null));
  useTrace.setState({ points: [...points, point] });
}
