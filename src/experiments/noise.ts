// Estimates how far apart two coarse solves may put one quantity by their errors alone. These rules are our own heuristics.
import { rangeOf } from '../core/arrays';
import type { Solution } from '../core/results/solution';
import type { Outlet } from '../core/results/tracerResult';
import type { Arrival } from '../scenario/view';

export interface Measured {
  value: number;
  /** A smaller difference from another solve's value says nothing. */
  noise: number;
}

/** Coarse meshes differ among themselves by about this share of a flow, a travel time or the range of the heads. */
export const MESH_NOISE = 2e-3;
/** A few particles differ among themselves by at least this share of a time or a peak. */
const PARTICLE_NOISE = 0.05;
/** The extremes of a few dozen solves lie about so much further apart than one solve's band suggests. */
const EXTREMES_FACTOR = 1.7;

export type Solved = Pick<Solution, 'result' | 'rock' | 'fractures'>;

/** With time, the error is estimated as a share of all the flow. */
export const flowNoise = ({ result }: Solved, flow: number): number =>
  Math.max(MESH_NOISE * Math.abs(flow), (result.history?.error.flow ?? 0) * result.flow);

export function headSpread({ rock, fractures }: Solved): number {
  const [low, high] = rangeOf((rock.head.length > 0 ? rock.head : fractures.head).filter(Number.isFinite));
  return high > low ? high - low : 0;
}

/** A head's level is arbitrary, so its noise goes with the differences in head. */
export const headNoise = (solved: Solved): number =>
  Math.max(MESH_NOISE, solved.result.history?.error.head ?? 0) * headSpread(solved);

/** This is the error that the page states. Guaranteed bounds are many times wider than the error of the value between them. */
export function headlineNoise(solved: Solved): number {
  const { quantity, value, low, high, guaranteed, approximated } = solved.result.answer;
  const isBounded = guaranteed || approximated === 'discs';
  const error = (high - low) / 2;
  if (quantity === 'flow') return Math.max(MESH_NOISE * Math.abs(value), isBounded ? 0 : error);
  return isBounded ? Math.min(error, headNoise(solved)) : error;
}

/** Reads the noise from the band of uncertainty around the breakthrough curve. */
export function arrivalNoise(kind: Arrival, outlet: Outlet & { curve: number[] }, times: number[], particles: number) {
  const { curve, uncertainty, peak, recovery } = outlet;
  const atPeak = uncertainty[curve.indexOf(Math.max(...curve))];
  const durationWhere = (holds: (value: number, error: number) => boolean, until = Infinity): number => {
    const own = times.filter((time, k) => time <= until && holds(curve[k], uncertainty[k]));
    return own.length > 0 ? own.at(-1)! - own[0] : 0;
  };
  const crossing = (level: number) =>
    durationWhere((value, error) => Math.abs(value - level) <= error, outlet.peakTime ?? 0);
  const scatter = {
    firstArrival: () => crossing(peak / 100),
    halfTime: () => crossing(peak / 2),
    peakTime: () => durationWhere((value) => value >= peak - atPeak / 2),
    peak: () => atPeak,
    recovery: () => 4 * Math.sqrt((recovery * Math.max(0, 1 - recovery)) / particles),
  }[kind]();
  return Math.max(EXTREMES_FACTOR * scatter, (kind === 'recovery' ? MESH_NOISE : PARTICLE_NOISE) * (outlet[kind] ?? 0));
}
