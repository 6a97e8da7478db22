// Interval arithmetic: each function gives a range that holds all its values over its arguments' ranges.
export type Interval = [low: number, high: number];

const ANYTHING: Interval = [-Infinity, Infinity];

function hull(...values: number[]): Interval {
  return values.some(Number.isNaN) ? ANYTHING : [Math.min(...values), Math.max(...values)];
}

const holds = ([low, high]: Interval, x: number): boolean => low <= x && x <= high;
const sizes = (a: Interval): Interval => hull(Math.abs(a[0]), Math.abs(a[1]), holds(a, 0) ? 0 : Math.abs(a[0]));

/** For a function that only rises or only falls, where it is defined. */
const monotone =
  (f: (x: number) => number, from = -Infinity, to = Infinity) =>
  ([low, high]: Interval): Interval =>
    hull(f(Math.max(low, from)), f(Math.min(high, to)));

/** Whether the interval holds `phase` plus some multiple of the period. */
const meets = ([low, high]: Interval, phase: number, period: number): boolean =>
  phase + period * Math.ceil((low - phase) / period) <= high;

function cosine(a: Interval): Interval {
  const [low, high] = hull(Math.cos(a[0]), Math.cos(a[1]));
  return [meets(a, Math.PI, 2 * Math.PI) ? -1 : low, meets(a, 0, 2 * Math.PI) ? 1 : high];
}

const times = (a: Interval, b: Interval): Interval => hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]);
const inverse = (a: Interval): Interval => (holds(a, 0) ? ANYTHING : [1 / a[1], 1 / a[0]]);

function power(base: Interval, exponent: Interval): Interval {
  const [n] = exponent;
  if (n === exponent[1] && Number.isInteger(n)) {
    const raised = monotone((x) => x ** Math.abs(n))(n % 2 === 0 ? sizes(base) : base);
    return n < 0 ? inverse(raised) : raised;
  }
  if (base[0] < 0 && meets(exponent, 0, 1)) return ANYTHING;
  return hull(...base.flatMap((x) => exponent.map((y) => Math.max(x, 0) ** y)));
}

export const UNARY_RANGES = {
  sin: ([low, high]: Interval) => cosine([low - Math.PI / 2, high - Math.PI / 2]),
  cos: cosine,
  tan: (a: Interval) => (meets(a, Math.PI / 2, Math.PI) ? ANYTHING : monotone(Math.tan)(a)),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  sinh: monotone(Math.sinh),
  cosh: (a: Interval) => monotone(Math.cosh)(sizes(a)),
  tanh: monotone(Math.tanh),
  exp: monotone(Math.exp),
  log: monotone(Math.log, 0),
  log10: monotone(Math.log10, 0),
  sqrt: monotone(Math.sqrt, 0),
  abs: sizes,
  sign: monotone(Math.sign),
  floor: monotone(Math.floor),
  ceil: monotone(Math.ceil),
};

type Binary = (a: Interval, b: Interval) => Interval;

export const BINARY_RANGES = {
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  pow: power,
  atan2: (y, x) =>
    holds(y, 0) && x[0] <= 0 ? [-Math.PI, Math.PI] : hull(...y.flatMap((v) => x.map((u) => Math.atan2(v, u)))),
  hypot: (a, b) => [Math.hypot(sizes(a)[0], sizes(b)[0]), Math.hypot(sizes(a)[1], sizes(b)[1])],
} satisfies Record<string, Binary>;

export const OPERATOR_RANGES: Record<string, Binary> = {
  '+': (a, b) => hull(a[0] + b[0], a[1] + b[1]),
  '-': (a, b) => hull(a[0] - b[1], a[1] - b[0]),
  '*': times,
  '/': (a, b) => times(a, inverse(b)),
  '^': power,
};
