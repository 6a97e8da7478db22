// Part of the format: a seed must give the same draws in every later release.
import { bearing, cosine, exp, log, power, sine } from './portable';
import type { FractureSet } from './schema';

type Random = () => number;

/** An endless network has no fracture larger than one in so many, as some would otherwise be infinite. */
export const RAREST = 1e-9;

/** Draws a standard normal variate, by the Box-Muller transform. */
export const normal = (random: Random): number => Math.sqrt(-2 * log(random())) * cosine(360 * random());

export function drawSize(size: FractureSet['size'], random: Random): number {
  if (size.distribution === 'fixed') return size.value;
  if (size.distribution === 'lognormal') return size.median * exp(size.sigma * normal(random));
  // The density falls as size^-exponent.
  const [ratio, rise] = [size.max / size.min, 1 - size.exponent];
  return (
    size.min *
    (Math.abs(rise) < 1e-9 ? power(ratio, random()) : power(1 + random() * (power(ratio, rise) - 1), 1 / rise))
  );
}

/** Gives the normal variate that is exceeded with this probability, to 5e-4 (Abramowitz and Stegun, 26.2.23). */
function normalAbove(probability: number): number {
  if (probability > 0.5) return -normalAbove(Math.max(1 - probability, RAREST));
  const t = Math.sqrt(-2 * log(probability));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/** Gives the size that is exceeded with this probability. */
export function sizeAbove(size: FractureSet['size'], probability: number): number {
  if (size.distribution === 'lognormal')
    return size.median * exp(size.sigma * normalAbove(Math.max(probability, RAREST)));
  return drawSize(size, () => 1 - probability);
}

/** Gives the mean of a function of the size. The steps in probability shrink toward the large sizes, which count most. */
export function meanOverSizes(size: FractureSet['size'], valueOf: (size: number) => number): number {
  let sum = 0;
  let above = 1;
  while (above > RAREST) {
    const step = Math.min(above / 16, 1 / 256);
    sum += step * valueOf(sizeAbove(size, above - step / 2));
    above -= step;
  }
  return sum + above * valueOf(sizeAbove(size, above));
}

export function drawAperture(aperture: FractureSet['aperture'], size: number, random: Random): number {
  return aperture.distribution === 'size'
    ? aperture.factor * power(size, aperture.exponent)
    : drawSize(aperture, random);
}

/** Draws a von Mises deviation in degrees, by the rejection method of Best and Fisher (1979). */
export function drawDeviation(kappa: number, random: Random): number {
  const sign = random() < 0.5 ? -1 : 1;
  if (kappa < 1e-4) return sign * 180 * random();
  const tau = 1 + Math.sqrt(1 + 4 * kappa * kappa);
  const rho = (tau - Math.sqrt(2 * tau)) / (2 * kappa);
  const r = (1 + rho * rho) / (2 * rho);
  for (;;) {
    const z = cosine(180 * random());
    const f = (1 + r * z) / (r + z);
    const c = kappa * (r - f);
    if (c > 0 && log(c / random()) + 1 - c >= 0) return sign * bearing(f, Math.sqrt(Math.max(0, 1 - f * f)));
  }
}

/** Gives the upward normal, the line down the dip, and the strike. */
export function portableFrame(dip: number, dipDirection: number): number[][] {
  const [east, north, steep, flat] = [sine(dipDirection), cosine(dipDirection), sine(dip), cosine(dip)];
  return [
    [steep * east, steep * north, flat],
    [flat * east, flat * north, -steep],
    [-north, east, 0],
  ];
}

/** Draws a plane whose pole has Fisher's distribution about the mean plane's. */
export function drawAttitude(
  { dip = 0, dipDirection = 0, kappa }: NonNullable<FractureSet['orientation']>,
  random: Random,
): { dip: number; dipDirection: number } {
  const share = random();
  const along = kappa < 1e-4 ? 2 * share - 1 : 1 + log(share + (1 - share) * exp(-2 * kappa)) / kappa;
  const [aside, around] = [Math.sqrt(Math.max(0, 1 - along * along)), 360 * random()];
  const [pole, down, strike] = portableFrame(dip, dipDirection);
  const drawn = pole.map((x, axis) => along * x + aside * (cosine(around) * down[axis] + sine(around) * strike[axis]));
  const [x, y, z] = drawn[2] < 0 ? drawn.map((component) => -component) : drawn;
  return { dip: bearing(z, Math.sqrt(x * x + y * y)), dipDirection: bearing(y, x) };
}
