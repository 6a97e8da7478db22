// JavaScript leaves Math.log, exp, sin and atan2 to each engine, and they differ in the last digit. A seed must give
// the same network everywhere, so these use only + - * / and sqrt, which IEEE 754 defines exactly.

/** Sums x^(2k+1) / (2k+1), or with alternating signs; for |x| < 0.2. */
function oddSeries(x: number, sign: number): number {
  let total = 0;
  for (let k = 25; k > 0; k -= 2) total = 1 / k + sign * x * x * total;
  return x * total;
}

export function log(x: number): number {
  let [rest, doublings] = [x, 0];
  for (; rest > Math.SQRT2; rest /= 2) doublings++;
  for (; rest < Math.SQRT1_2; rest *= 2) doublings--;
  return doublings * Math.LN2 + 2 * oddSeries((rest - 1) / (rest + 1), 1);
}

export function exp(x: number): number {
  if (Math.abs(x) > 700) return x < 0 ? 0 : Infinity;
  const doublings = Math.round(x / Math.LN2);
  let total = 1;
  for (let k = 16; k > 0; k--) total = 1 + ((x - doublings * Math.LN2) * total) / k;
  for (let k = 0; k < Math.abs(doublings); k++) total *= doublings > 0 ? 2 : 0.5;
  return total;
}

export const power = (base: number, exponent: number): number => exp(exponent * log(base));

export function sine(degrees: number): number {
  const turned = degrees - 360 * Math.round(degrees / 360);
  const x = ((Math.abs(turned) > 90 ? Math.sign(turned) * 180 - turned : turned) * Math.PI) / 180;
  let total = 1;
  for (let k = 24; k > 0; k -= 2) total = 1 - (x * x * total) / (k * (k + 1));
  return x * total;
}

export const cosine = (degrees: number): number => sine(90 - degrees);

/** Gives the angle of (x, y) from the x axis, from 0 up to 360 degrees. */
export function bearing(x: number, y: number): number {
  if (y === 0) return x < 0 ? 180 : 0;
  if (y < 0) return 360 - bearing(x, -y);
  if (x < 0) return 180 - bearing(-x, y);
  let along = x;
  for (let halvings = 0; halvings < 3; halvings++) along += Math.sqrt(along * along + y * y);
  return (8 * oddSeries(y / along, -1) * 180) / Math.PI;
}

/** This is the finaliser of MurmurHash3. */
function scramble(word: number): number {
  let hash = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export const mix = (key: number, word: number): number => scramble(scramble(key + 0x9e3779b9) ^ word);

/** Gives a stream of numbers in (0, 1), which depends on the key alone. */
export function randomStream(key: number): () => number {
  let count = 0;
  return () => (mix(key, count++) + 0.5) / 4294967296;
}

export const DEFAULT_SEED = 1;

/** Gives the key of all that is drawn for one name. */
export const keyOf = (name: string, seed: number): number =>
  name.split('').reduce((hash, character) => mix(hash, character.charCodeAt(0)), seed);
