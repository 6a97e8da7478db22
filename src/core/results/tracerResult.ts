/** This is what one boundary or well sees of the tracer. Times are in s, and are null if none arrives by the end. */
export interface Outlet {
  /** This much water leaves here, in m^3/s. */
  flow: number;
  /** At these times the curve first reaches a hundredth of its peak, half of it, and the peak itself. */
  firstArrival: number | null;
  halfTime: number | null;
  peakTime: number | null;
  peak: number;
  /** Of all that has entered by the end, this share has left here. */
  recovery: number;
  /** This is the error from sampling and smoothing at each time, as the half-width of a 95% confidence interval. */
  uncertainty: number[];
  /** This is the half-width of a 95% confidence band for the whole curve, as a share of its peak. */
  error: number;
  /**
   * This is set on an idle or weak well, which is read by backward tracking. Its curve does not depend on its recovery.
   */
  isTracedBack?: true;
  /** This is set if the true peak is a spike, which is narrower and higher than the curve can show. */
  isPeakUnresolved?: true;
}

/** These are a tracer's numbers at each of its times. Concentrations are in kg/m^3, and masses in kg. */
export interface TracerResult {
  times: number[];
  /** Each is the flow-weighted concentration of the water that leaves, or that is in an idle well, and otherwise 0. */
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
  /** These are the boundaries and wells that water leaves by, and the idle wells. */
  outlets: { boundaries: Record<string, Outlet>; wells: Record<string, Outlet> };
  particles: number;
  /** This is the largest error of an outlet's curve, as a share of the highest peak. */
  error: number;
}
