// What the exact answers need in the Laplace domain: Bessel functions of a complex number, and the inverse transform.
import Complex from 'complex.js';

export type Transform = (s: Complex) => Complex;

const EULER = 0.5772156649015329;

/** K0(z) and K1(z), each times exp(z) so that they do not underflow. It needs Re z > 0. */
export function scaledBesselK(z: Complex): [Complex, Complex] {
  return z.abs() < 2 ? bySeries(z) : byContinuedFraction(z);
}

/** Abramowitz and Stegun, 9.6.11 and 9.6.13. */
function bySeries(z: Complex): [Complex, Complex] {
  const logarithm = z.div(2).log().add(EULER);
  let [k0, k1, term] = [Complex.ZERO, z.inverse(), Complex.ONE];
  for (let k = 0, harmonic = 0; k < 16; k++, harmonic += 1 / k) {
    k0 = k0.sub(term.mul(logarithm.sub(harmonic)));
    k1 = k1.add(term.mul(z.div(2 * (k + 1))).mul(logarithm.sub(harmonic + 0.5 / (k + 1))));
    term = term.mul(z.mul(z).div(4 * (k + 1) ** 2));
  }
  return [k0.mul(z.exp()), k1.mul(z.exp())];
}

/** The ratios of Tricomi's functions U(k + 1/2, 1, 2z) by backward recurrence, and the sum that scales them (Temme, 1975). */
function byContinuedFraction(z: Complex): [Complex, Complex] {
  let [ratio, sum] = [Complex.ZERO, Complex.ONE];
  for (let k = 200; k >= 1; k--) {
    ratio = z
      .add(k)
      .mul(2)
      .sub(ratio.mul((k + 0.5) ** 2))
      .inverse();
    sum = sum
      .mul(ratio)
      .mul((k - 0.5) ** 2 / k)
      .add(1);
  }
  const k0 = z
    .inverse()
    .mul(Math.PI / 2)
    .sqrt()
    .div(sum);
  return [k0, k0.mul(z.add(0.5).sub(ratio.div(4))).div(z)];
}

/** It stays finite for a large argument, as the library's own does not. */
export function tanh(z: Complex): Complex {
  const decay = z.mul(-2).exp();
  return z.abs() < 1e-4 ? z : Complex.ONE.sub(decay).div(decay.add(1));
}

const TALBOT_POINTS = 20;

/** The function of time, by quadrature on Talbot's contour (the fixed form of Abate and Valko, 2004). */
export function invert(transform: Transform, time: number): number {
  if (time <= 0) return 0;
  const radius = (2 * TALBOT_POINTS) / (5 * time);
  let sum = (transform(new Complex(radius, 0)).re * Math.exp(radius * time)) / 2;
  for (let k = 1; k < TALBOT_POINTS; k++) {
    const angle = (k * Math.PI) / TALBOT_POINTS;
    const cotangent = 1 / Math.tan(angle);
    const s = new Complex(radius * angle * cotangent, radius * angle);
    const slope = new Complex(1, angle + (angle * cotangent - 1) * cotangent);
    sum += s.mul(time).exp().mul(transform(s)).mul(slope).re;
  }
  return (radius / TALBOT_POINTS) * sum;
}

/** I0(z) and I1(z), each times exp(-z), from the continued fraction for their ratio and the Wronskian. */
export function scaledBesselI(z: Complex): [Complex, Complex] {
  let ratio = Complex.ZERO;
  for (let k = Math.ceil(z.abs()) + 40; k >= 1; k--) ratio = z.div(z.mul(ratio).add(2 * k));
  const [k0, k1] = scaledBesselK(z);
  const i0 = z.mul(k1.add(ratio.mul(k0))).inverse();
  return [i0, i0.mul(ratio)];
}
