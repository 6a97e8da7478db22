// Warns of breakthrough curves that are too sharp to trust, or that too few particles make.
import { type Message, message, naming } from '../../scenario/messages';
import { sumBy } from '../lists';
import { interpolate } from '../results/modalResponse';
import type { Outlet, TracerResult } from '../results/tracerResult';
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
/** Beyond this share of the peak the stated error is itself unsure, as a peak that few particles make can go unseen. */
const MOST_ERROR = 0.3;
/** These warnings name causes of an unsure curve that more particles would not cure. */
const OTHER_CAUSES = new Set<Message['code']>(['peakUnresolved', 'curveDependsOnMesh', 'wellSmearsTracer']);

interface ReadOutlet {
  id: string;
  outlet: Outlet;
  points: CurvePoint[];
}

/** Returns the most that a curve would change at any time, if its travel times were off by a share. */
function changeByShift(points: CurvePoint[], share: number): number {
  const times = points.map(({ time }) => time);
  const values = points.map(({ concentration }) => concentration);
  return points.reduce(
    (most, { time, concentration, meanAge }) =>
      Math.max(most, Math.abs(concentration - interpolate(times, values, Math.max(0, time - share * meanAge)))),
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

/** This is for the last result only, as a draft always has few particles. */
export function fewParticles({ error }: TracerResult, others: Message[]): Message[] {
  const isExplained = others.some(({ code }) => OTHER_CAUSES.has(code));
  return error > MOST_ERROR && !isExplained
    ? [message('tracer', 'fewParticles', { percent: Math.ceil(100 * error) })]
    : [];
}
