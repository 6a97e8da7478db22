/** What one boundary or well sees of the tracer. Times are in s, and null if none arrives by the end. */
export interface Outlet {
  /** The water that leaves here, in m^3/s. */
  flow: number;
  /** When the curve first reaches a hundredth of its peak, half of it, and the peak itself. */
  firstArrival: number | null;
  halfTime: number | null;
  peakTime: number | null;
  peak: number;
  /** The share of all that has entered by the end which has left here. */
  recovery: number;
  /** At each time, how far the curve may be off for want of particles, 19 times in 20. */
  uncertainty: number[];
  /** How far the curve may be off at any of its times, 19 runs in 20, as a share of its peak. */
  error: number;
  /** Set on an idle or weak well, which is read by tracing its water back. Its curve does not depend on its recovery. */
  isTracedBack?: true;
}

/** A tracer's numbers at each of its times. Concentrations are in kg/m^3, and masses in kg. */
export interface TracerResult {
  times: number[];
  /** The flow-weighted concentration of the water that leaves, or that is in an idle well; otherwise 0. */
  boundaries: Record<string, number[]>;
  wells: Record<string, number[]>;
  /** What has entered is the sum of all the rest. A set, or a pipe, is among the fractures under its own id. */
  mass: {
    entered: number[];
    left: number[];
    decayed: number[];
    matrix: number[];
    zones: Record<string, number[]>;
    fractures: Record<string, number[]>;
  };
  /** These are the ones that water leaves by, and the idle wells. */
  outlets: { boundaries: Record<string, Outlet>; wells: Record<string, Outlet> };
  particles: number;
  /** The largest error of an outlet's curve, as a share of the highest peak. */
  error: number;
}
