// Longitudinal dispersion in a stream tube whose speed varies, with no dispersion through either end (Danckwerts).
//
// Measured by the distance that the water has moved, a particle makes a Brownian motion with a drift along its tube. Its
// time in a stretch is the water's times its local time L there. By the Ray-Knight theorem, L is a Markov process in the
// distance s: half the sum of the squares of two Ornstein-Uhlenbeck processes, with the correlation exp(-s / dispersivity).
import type { Random } from './Random';

export class LocalTime {
  private first = 0;
  private second = 0;

  constructor(private readonly random: Random) {}

  /** Call it at the start of each tube. */
  restart(): void {
    this.first = this.random.normal();
    this.second = this.random.normal();
  }

  private get value(): number {
    return (this.first ** 2 + this.second ** 2) / 2;
  }

  /** Moves on by a length in dispersivities, and returns the mean of L over it. */
  advance(length: number): number {
    const { random, value: before } = this;
    const kept = Math.exp(-length / 2);
    const fresh = Math.sqrt(1 - kept * kept);
    this.first = kept * this.first + fresh * random.normal();
    this.second = kept * this.second + fresh * random.normal();
    if (length < 1e-3) return (before + this.value) / 2;
    // The ends explain part of the mean, and the rest is drawn with its exact mean and variance.
    const ofEnd = Math.tanh(length / 2) / length;
    const rest = 1 - 2 * ofEnd;
    return ofEnd * (before + this.value) + rest * random.inverseGaussian(2 / (length * rest));
  }
}
