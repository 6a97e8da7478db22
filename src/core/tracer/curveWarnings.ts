// Warns of breakthrough curves that are too sharp to trust.
import { type Message, naming } from '../../scenario/messages';
import { sumBy } from '../lists';
import { knotBefore } from '../results/modalResponse';
import type { Outlet } from '../results/tracerResult';
import type { CurvePoint } from './OutletCurve';

/**
 * A path's travel time may be off by `factor` times the flow field's relative error, by our own rule. Less than the share
 * `least` is too little to warn of, and more than `most` shows in the flow's own range.
 */
const TIME_ERROR = { factor: 2, least: 1e-3, most: 0.01 };
/** A curve depends on the mesh if that would change it by more than this share of its peak, and more than its band. */
const MESH_DEPENDENT = 0.1;
/** An outlet is warned of if it takes this share of the tracer that leaves, or is a monitoring well. */
const NOTABLE = 0.01;

interface ReadOutlet {
  id: string;
  outlet: Outlet;
  points: CurvePoint[];
}

/** Returns the most that a curve would change at any time, if its travel times were off by a share. */
function changeByShift(points: CurvePoint[], share: number): number {
  const times = points.map(({ time }) => time);
  const concentrationAt = (time: number): number => {
    const k = Math.min(knotBefore(times, time), times.length - 2);
    const [before, after] = [points[k], points[k + 1]];
    const part = (time - before.time) / (after.time - before.time);
    return before.concentration + part * (after.concentration - before.concentration);
  };
  return points.reduce(
    (most, { time, concentration, meanAge }) =>
      Math.max(most, Math.abs(concentration - concentrationAt(Math.max(0, time - share * meanAge)))),
    0,
  );
}

/** `flowError` is the relative error of the flow that carries the tracer. */
export function curveWarnings(outlets: ReadOutlet[], flowError: number): Message[] {
  const recovered = sumBy(outlets, ({ outlet }) => outlet.recovery);
  const notable = outlets.filter(({ outlet }) => outlet.recovery > NOTABLE * recovered || outlet.isTracedBack);
  const timeError = Math.min(TIME_ERROR.most, TIME_ERROR.factor * flowError);
  const dependsOnMesh = ({ outlet, points }: ReadOutlet): boolean =>
    timeError > TIME_ERROR.least &&
    changeByShift(points, timeError) > Math.max(outlet.error, MESH_DEPENDENT) * outlet.peak;
  const spikes = notable.filter(({ outlet }) => outlet.isPeakUnresolved);
  const steep = notable.filter((own) => !own.outlet.isPeakUnresolved && dependsOnMesh(own));
  return [...naming('tracer', 'peakUnresolved', spikes), ...naming('tracer', 'curveDependsOnMesh', steep)];
}
