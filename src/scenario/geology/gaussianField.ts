// A stationary Gaussian field with the mean 0, the variance 1 and the covariance exp(-(r / length)^2).
//
// It is a moving average (Oliver, 1995): white noise on an endless lattice, smoothed by the kernel exp(-2 (r / length)^2). Each row
// of the lattice reads one long table of noise, from a place that a hash of the row gives. So the field is a function of position
// alone. It is part of the format, as a seed must give the same field in every browser and every later release.
import { cosine, exp, log, mix } from '../sets/portable';

/** The kernel's standard deviation, which is half the correlation length, is this many steps of the lattice. */
const DEVIATION = 0.85;
/** The kernel is cut off at 3.5 deviations, so it covers this many lattice points along each axis. */
const TAPS = 6;
/** Its weights are tabulated at this many places between two lattice points. */
const PLACES = 256;
/** The table of noise has 2 to this power entries, so a row repeats only after some 77,000 correlation lengths. */
const NOISE_BITS = 17;
const NOISE_LENGTH = 1 << NOISE_BITS;
/** This odd number is 2^32 over the golden ratio. A product with it has well mixed high bits. */
const GOLDEN = 0x9e3779b9;

const stir = (word: number): number => Math.imul(word ^ (word >>> 15), GOLDEN);

function tabulateWeights(): Float64Array {
  const kernel = (offset: number) => exp((-offset * offset) / (2 * DEVIATION * DEVIATION));
  const table = new Float64Array(TAPS * (PLACES + 2));
  for (let place = 0; place <= PLACES; place++) {
    // Lowered to end at 0, the kernel makes a field with no steps.
    const row = Array.from(
      { length: TAPS },
      (_, tap) => kernel(TAPS / 2 - 1 + place / PLACES - tap) - kernel(TAPS / 2),
    );
    const norm = Math.sqrt(row.reduce((sum, weight) => sum + weight * weight, 0));
    for (const [tap, weight] of row.entries()) table[TAPS * place + tap] = weight / norm;
  }
  return table;
}

/** The Box-Muller transform of an even grid gives values with the moments of a normal variate. They are then shuffled. */
function tabulateNoise(): Float32Array {
  const [radii, angles] = [2048, 64];
  const cosines = Array.from({ length: angles }, (_, k) => cosine((180 * (k + 0.5)) / angles));
  const noise = new Float32Array(NOISE_LENGTH + TAPS);
  for (let ring = 0, next = 0; ring < radii; ring++) {
    const radius = Math.sqrt(-2 * log((ring + 0.5) / radii));
    for (const along of cosines) {
      const place = mix(0, next) % (next + 1);
      noise[next++] = noise[place];
      noise[place] = radius * along;
    }
  }
  // A row that starts near the end runs on into the beginning.
  return noise.copyWithin(NOISE_LENGTH, 0, TAPS);
}

let tables: { weights: Float64Array; noise: Float32Array } | undefined;

export class GaussianField {
  private readonly tables = (tables ??= { weights: tabulateWeights(), noise: tabulateNoise() });
  /** The lattice has this many steps in a metre along each axis. */
  private readonly density: number[];
  /** These are the taps' weights along x, then y, then z. A 2D field has one tap along z. */
  private readonly weights = new Float64Array(3 * TAPS).fill(1);
  private readonly tapsAlongZ: number;
  private readonly cell = [0, Number.NaN, 0];
  /** The rows round the last point's lattice cell start at these places in the table. Its neighbours often share them. */
  private readonly rows = new Int32Array(TAPS * TAPS);
  private areRowsStale = true;

  /** There is a correlation length for each axis of the model. */
  constructor(
    private readonly key: number,
    lengths: number[],
  ) {
    this.density = lengths.map((length) => (2 * DEVIATION) / length);
    this.tapsAlongZ = lengths.length === 3 ? TAPS : 1;
  }

  at(x: number, y: number, z: number): number {
    const { weights, rows, tapsAlongZ } = this;
    const { noise } = this.tables;
    this.moveAlong(0, x);
    this.moveAlong(1, y);
    if (tapsAlongZ > 1) this.moveAlong(2, z);
    if (this.areRowsStale) this.findRows();
    const column = this.cell[0] & (NOISE_LENGTH - 1);
    let sum = 0;
    for (let k = 0; k < tapsAlongZ; k++) {
      for (let j = 0; j < TAPS; j++) {
        const start = (rows[TAPS * k + j] + column) & (NOISE_LENGTH - 1);
        // Written out, this sum takes half the time that a loop does.
        const alongX =
          weights[0] * noise[start] +
          weights[1] * noise[start + 1] +
          weights[2] * noise[start + 2] +
          weights[3] * noise[start + 3] +
          weights[4] * noise[start + 4] +
          weights[5] * noise[start + 5];
        sum += alongX * weights[TAPS + j] * weights[2 * TAPS + k];
      }
    }
    return sum;
  }

  private moveAlong(axis: number, coordinate: number): void {
    const table = this.tables.weights;
    const steps = coordinate * this.density[axis];
    const cell = Math.floor(steps);
    this.areRowsStale ||= axis > 0 && cell !== this.cell[axis];
    this.cell[axis] = cell;
    const place = (steps - cell) * PLACES;
    const row = TAPS * Math.floor(place);
    const share = place - Math.floor(place);
    for (let tap = 0; tap < TAPS; tap++)
      this.weights[TAPS * axis + tap] = table[row + tap] + share * (table[row + TAPS + tap] - table[row + tap]);
  }

  private findRows(): void {
    const { rows, cell, key } = this;
    for (let j = 0; j < TAPS; j++) {
      const alongY = mix(key, cell[1] + j);
      for (let k = 0; k < this.tapsAlongZ; k++)
        rows[TAPS * k + j] = stir(stir(alongY + Math.imul(cell[2] + k, GOLDEN))) >>> (32 - NOISE_BITS);
    }
    this.areRowsStale = false;
  }
}
