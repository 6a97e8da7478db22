// Whether the times read from an outlet's curve mean what their names say.
import type { Outlet } from '../core/results/tracerResult';

/** Smoothing can lift a curve just before its first particle comes, so some mass must have left too. */
export const isReached = ({ firstArrival, recovery }: Outlet): boolean => firstArrival !== null && recovery > 0;

/** Whether a curve is at its highest as the run ends, so that its true peak may be later. */
export const peaksAtEnd = ({ peakTime }: Outlet, end: number): boolean => peakTime === null || peakTime > 0.999 * end;
