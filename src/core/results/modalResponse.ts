// The response of a reduced model's modes to piecewise-linear inputs. A mode z that is driven by an amplitude a obeys
//
//     dz/dt + rate z = participation (shift a - da/dt),
//
// as time/krylovModes.ts derives. Duhamel's integral of that is in closed form over each piece, so there is no time step, and any
// time costs about the same.

/** An amplitude is linear between its knots, and 0 at the start. A jump is two knots at one time. */
export interface Amplitude {
  times: number[];
  values: number[];
}

export interface Modes {
  amplitudes: Amplitude[];
  /** These are the eigenvalues, which are the modes' rates of decay in 1/s. */
  rates: number[];
  /** This is v . M w for each input's lifting w and each mode v, indexed by the input and then by the mode. */
  participation: number[][];
  /** This is the slowest Krylov shift, in 1/s, at which the liftings were solved. */
  shift: number;
}

/** Finds the last knot that is before a time. At the very time of a jump, the model has not felt it yet. */
export function knotBefore(times: ArrayLike<number>, time: number): number {
  let early = 0;
  let late = times.length;
  while (late - early > 1) {
    const middle = (early + late) >> 1;
    if (times[middle] < time) early = middle;
    else late = middle;
  }
  return early;
}

/** Interpolates linearly between values at rising times. Beyond the ends it extends the nearest segment. */
export function interpolate(times: number[], values: number[], time: number): number {
  const before = Math.max(0, Math.min(knotBefore(times, time), times.length - 2));
  const share = (time - times[before]) / (times[before + 1] - times[before]) || 0;
  return values[before] + share * ((values[before + 1] ?? 0) - values[before]);
}

function slopeAfter({ times, values }: Amplitude, knot: number): number {
  return times[knot + 1] > times[knot] ? (values[knot + 1] - values[knot]) / (times[knot + 1] - times[knot]) : 0;
}

export function amplitudeAt(amplitude: Amplitude, time: number): number {
  const knot = knotBefore(amplitude.times, time);
  return amplitude.values[knot] + slopeAfter(amplitude, knot) * (time - amplitude.times[knot]);
}

/** The modes' values are cached at intervals of this many knots, so that a late time need not be integrated from 0. */
const CHECKPOINT_EVERY = 64;

export class ModalResponse {
  private readonly checkpoints: number[][][];

  constructor(private readonly modes: Modes) {
    this.checkpoints = modes.amplitudes.map(() => [modes.rates.map(() => 0)]);
  }

  /** Advances the modes under one input, from a knot to a time that is no later than the next. */
  private advance(state: number[], input: number, knot: number, until: number): void {
    const { amplitudes, rates, participation, shift } = this.modes;
    const { times, values } = amplitudes[input];
    const dt = until - times[knot];
    const slope = slopeAfter(amplitudes[input], knot);
    const jump = times[knot + 1] === times[knot] ? values[knot + 1] - values[knot] : 0;
    for (let mode = 0; mode < rates.length; mode++) {
      const x = rates[mode] * dt;
      const decayed = -Math.expm1(-x);
      // These are the convolutions of exp(-rate t) with 1 and with t. The second needs its series where x is small.
      const ofStep = x > 0 ? (dt * decayed) / x : dt;
      const ofRamp = x > 1e-4 ? (dt * (dt - ofStep)) / x : dt * dt * (0.5 - x / 6);
      const driven = (shift * values[knot] - slope) * ofStep + shift * slope * ofRamp - jump;
      state[mode] += participation[input][mode] * driven - decayed * state[mode];
    }
  }

  private responseTo(input: number, time: number): number[] {
    const { times } = this.modes.amplitudes[input];
    const last = knotBefore(times, time);
    const checkpoints = this.checkpoints[input];
    const nearest = Math.min(Math.floor(last / CHECKPOINT_EVERY), checkpoints.length - 1);
    const state = [...checkpoints[nearest]];
    for (let knot = CHECKPOINT_EVERY * nearest; knot < last; knot++) {
      this.advance(state, input, knot, times[knot + 1]);
      if (knot + 1 === CHECKPOINT_EVERY * checkpoints.length) checkpoints.push([...state]);
    }
    if (time > 0) this.advance(state, input, last, time);
    return state;
  }

  /** The weights of a timeline's vectors are 1, then each amplitude, each mode, and each amplitude's slope. */
  weightsAt(time: number): number[] {
    const { amplitudes, rates } = this.modes;
    const driven = amplitudes.map((_, input) => this.responseTo(input, time));
    return [
      1,
      ...amplitudes.map((amplitude) => amplitudeAt(amplitude, time)),
      ...rates.map((_, mode) => driven.reduce((sum, state) => sum + state[mode], 0)),
      ...amplitudes.map((amplitude) => (time > 0 ? slopeAfter(amplitude, knotBefore(amplitude.times, time)) : 0)),
    ];
  }
}
