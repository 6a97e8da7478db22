// The ambient flow that a near field would have without its wells, fitted by least squares. It is uniform, plus in a
// plane a few terms of the Taylor series of the complex velocity, which stand for whatever bends the flow from beyond
// the rim.
import { addScaled, dot, scale, type Vec3 } from '../../../geometry/vector';
import { sumBy } from '../../lists';
import type { WellFlow } from './WellFlow';

/** Each further power in the series needs this many samples. */
const SAMPLES_FOR_POWER = 16;
const HIGHEST_POWER = 3;
/** The terms are nearly orthogonal on a ring, so a few Gauss-Seidel sweeps give their least squares. */
const SWEEPS = 4;

interface Sample {
  point: Vec3;
  velocity: Vec3;
  weight: number;
}

export class AmbientFlow {
  private uniform: Vec3 = [0, 0, 0];
  /** These are the real and imaginary parts of the coefficients, from the first power on. */
  private terms: number[] = [];

  /** The series is in the stretched coordinates of `central`, over `radius`. */
  constructor(
    private readonly central: WellFlow,
    private readonly radius: number,
  ) {}

  /** The flow has no part along the direction `closed`, if that is given. */
  fit(samples: Sample[], closed: Vec3 | null): this {
    const powers =
      this.central.rank === 2 ? Math.min(HIGHEST_POWER, Math.floor(samples.length / SAMPLES_FOR_POWER)) : 0;
    const terms = Array<number>(2 * powers).fill(0);
    const shapes = terms.map((_, term) => {
      this.terms = terms.map((__, k) => Number(k === term));
      return samples.map(({ point }) => this.velocityAt(point, [0, 0, 0]));
    });
    const total = (of: (k: number) => number) => sumBy(samples, ({ weight }, k) => weight * of(k));
    let rest = samples.map(({ velocity }) => velocity);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const sum = [0, 1, 2].map((axis) => total((k) => rest[k][axis])) as Vec3;
      const change = scale(closed ? addScaled(sum, closed, -dot(sum, closed)) : sum, 1 / total(() => 1));
      this.uniform = addScaled(this.uniform, change, 1);
      rest = rest.map((own) => addScaled(own, change, -1));
      for (const [term, shape] of shapes.entries()) {
        const more = total((k) => dot(rest[k], shape[k])) / total((k) => dot(shape[k], shape[k]));
        terms[term] += more;
        rest = rest.map((own, k) => addScaled(own, shape[k], -more));
      }
    }
    this.terms = terms;
    return this;
  }

  velocityAt(point: Vec3, into: Vec3): Vec3 {
    const { central, terms, uniform } = this;
    const { local, frame } = central;
    // Only a neighbouring well asks about a point beyond the rim, where the series would diverge.
    const length = Math.max(this.radius, central.radiusAt(point));
    const x = local[0] / length;
    const y = local[1] / length;
    let real = 0;
    let imaginary = 0;
    for (let k = terms.length - 2; k >= 0; k -= 2) {
      const a = real + terms[k];
      const b = imaginary + terms[k + 1];
      real = a * x - b * y;
      imaginary = a * y + b * x;
    }
    for (let k = 0; k < 3; k++) into[k] = uniform[k] + real * frame[0][k] - imaginary * frame[1][k];
    return into;
  }
}
