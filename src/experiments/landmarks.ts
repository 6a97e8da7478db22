// Whether the times read from an outlet's curve mean what their names say.
import type { Outlet } from '../core/results/tracerResult';

/** Decay never leaves exactly nothing, but less than this share of the tracer is as good as none. */
const LEAST_RECOVERY = 1e-9;
/** A curve that is unsure by more than this share of its peak is a few stray particles. */
const STRAYS = 0.5;

/** Smoothing can lift a curve just before its first particle comes, so some mass must have left too. A well that is traced back needs none. */
export const isReached = ({ firstArrival, recovery, isTracedBack }: Outlet): boolean =>
  firstArrival !== null && (recovery > LEAST_RECOVERY || isTracedBack === true);

/** Whether so few particles make the curve that its peak and its times mean little. A spike's wide band is not for lack of them. */
export const isStrays = ({ uncertainty, peak, isPeakUnresolved }: Outlet): boolean =>
  !isPeakUnresolved && Math.max(...uncertainty) > STRAYS * peak;

/** Whether a curve is as high at the end as at its peak, as far as its particles can tell. Its true peak may then be later. */
export function peaksAtEnd(outlet: Outlet & { curve: number[] }, times: number[], end: number): boolean {
  const { peakTime, peak, curve, uncertainty } = outlet;
  if (peakTime === null || peakTime > 0.999 * end) return true;
  const last = times.length - 1;
  // Times that the scenario chose may stop short of the end.
  if (times[last] < 0.999 * end) return false;
  const error = Math.hypot(uncertainty[last], uncertainty[times.findIndex((time) => time >= peakTime)]);
  return curve[last] > peak / 2 && curve[last] + error >= 0.999 * peak;
}
