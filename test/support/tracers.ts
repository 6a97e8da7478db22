// Tracers with known answers, for the tests and the bench.
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import TABLES from '../data/tracer-closed-forms.json';

const box = (min: number[], max: number[]) => ({ shape: 'box', min, max });
const ends = (drop: number, concentration: unknown = 1) => [
  { id: 'in', on: 'xmin', head: drop, concentration },
  { id: 'out', on: 'xmax', head: 0 },
];

/** 50 m of sand, with a pore velocity of 1e-5 m/s. */
export const column = (dimension: number, matrix = {}, tracer = {}, concentration: unknown = 1) => ({
  version: 1,
  domain: box(Array(dimension).fill(0), [50, 10, 10].slice(0, dimension)),
  matrix: { conductivity: 1e-4, porosity: 0.1, ...matrix },
  boundaries: ends(0.5, concentration),
  tracer: { end: 1.5e7, ...tracer },
});

/** The case of Tang, Frind and Sudicky (1981). */
export const TANG = {
  aperture: 1e-4,
  velocity: 0.1 / 86400,
  length: 5,
  fracture: { dispersivity: 0.5, diffusion: 1.6e-9 },
  rock: { porosity: 0.01, diffusion: 1.6e-10 },
  halfLife: 389_736_360,
};

interface Slot {
  dimension?: number;
  kind?: string;
  /** From the middle to each closed side, and where the fractures lie. */
  half?: number;
  at?: number[];
  fracture?: object;
  rock?: object;
  tracer?: object;
}

/** Parallel fractures from end to end, in rock that does not flow. */
export function slot({ dimension = 2, kind = 'fitted', half = 3, at = [0], fracture, rock, tracer }: Slot = {}) {
  const { aperture, velocity, length, halfLife } = TANG;
  const trace = (y: number) => [0, length].map((x) => [x, y]);
  const wall = (y: number) => [
    ...trace(y).map((end) => [...end, 0]),
    ...trace(y)
      .map((end) => [...end, 1])
      .reverse(),
  ];
  return {
    version: 1,
    domain: box([0, -half, 0].slice(0, dimension), [length, half, 1].slice(0, dimension)),
    matrix: { conductivity: 1e-18, ...TANG.rock, ...rock },
    fractures: at.map((y) => ({
      points: dimension === 2 ? trace(y) : wall(y),
      aperture,
      conductivity: 0.01,
      ...TANG.fracture,
      ...fracture,
    })),
    boundaries: ends((velocity * length) / 0.01),
    method: { kind },
    tracer: { end: 8.64e8, halfLife, ...tracer },
  };
}

const known = (scenario, table: { t: number[] }, name: string) => ({
  scenario: { ...scenario, tracer: { ...scenario.tracer, outputs: table.t } },
  exact: table[name] as number[],
});

export const KNOWN_CURVES = {
  'Ogata and Banks': known(column(2, { dispersivity: 0.1 }), TABLES.column, 'c_alpha01'),
  'Ogata and Banks, 3D': known(column(3, { dispersivity: [0.1, 0.01] }), TABLES.column, 'c_alpha01'),
  'Ogata and Banks, sorbing and decaying': known(
    column(2, { dispersivity: 1, retardation: 2 }, { halfLife: 1e7 }),
    TABLES.column,
    'c_alpha1_R2_decay',
  ),
  Tang: known(slot(), TABLES.fracture, 'c'),
  'Tang, 3D': known(slot({ dimension: 3 }), TABLES.fracture, 'c'),
  'Tang, as a network': known(slot({ kind: 'network' }), TABLES.fracture, 'c'),
  'Tang, with no dispersion or decay': known(
    slot({ fracture: { dispersivity: 0, diffusion: 0 }, tracer: { halfLife: undefined } }),
    TABLES.fracture,
    'c_noDispersion_noDecay',
  ),
  'Tang, sorbing': known(
    slot({ fracture: { retardation: 2 }, rock: { retardation: 5 } }),
    TABLES.fracture,
    'c_R2_Rmatrix5',
  ),
  'Sudicky and Frind, 0.1 m apart': known(slot({ half: 0.04995 }), TABLES.parallel, 'c_spacing01'),
  'Sudicky and Frind, 0.5 m apart': known(slot({ half: 0.24995 }), TABLES.parallel, 'c_spacing05'),
  'Sudicky and Frind, four fractures': known(
    slot({ half: 0.2, at: [-0.15, -0.05, 0.05, 0.15] }),
    TABLES.parallel,
    'c_spacing01',
  ),
  'Sudicky and Frind, a 3D network': known(
    slot({ dimension: 3, kind: 'network', half: 0.5, at: [-0.25, 0.25] }),
    TABLES.parallel,
    'c_spacing05',
  ),
};

/** As a share of the exact peak. */
export const worstError = (curve: number[], exact: number[]): number =>
  Math.max(...exact.map((value, k) => Math.abs(curve[k] - value))) / Math.max(...exact);

/** As a share of all that enters. */
export function massImbalance({ times, mass }): number {
  const parts = [mass.left, mass.decayed, mass.matrix, ...Object.values(mass.zones), ...Object.values(mass.fractures)];
  const off = times.map((_, k) => Math.abs(parts.reduce((sum, part) => sum + part[k], 0) - mass.entered[k]));
  return Math.max(...off) / Math.max(...mass.entered) || 0;
}

/** Solves, and throws unless the mass balances and nothing is negative. */
export function carried(input) {
  const tracer = solve(parseScenario(input)).result.tracer!;
  const curves = [...Object.values(tracer.boundaries), ...Object.values(tracer.wells)].flat();
  if (!(massImbalance(tracer) < 1e-9)) throw new Error(`The mass is off by ${massImbalance(tracer)}.`);
  if (!curves.every((value) => value >= 0 && value < Infinity))
    throw new Error('A concentration is negative, or no number.');
  return tracer;
}

/** From a Laplace transform to a smooth function of time (Stehfest 1970). */
export function inverted(transform: (p: number) => number, time: number): number {
  const half = 7;
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  let total = 0;
  for (let k = 1; k <= 2 * half; k++)
    for (let j = (k + 1) >> 1; j <= Math.min(k, half); j++) {
      const below = [half - j, j, j - 1, k - j, 2 * j - k].reduce((product, n) => product * factorial(n), 1);
      total += (((-1) ** (half + k) * j ** half * factorial(2 * j)) / below) * transform((k * Math.LN2) / time);
    }
  return (total * Math.LN2) / time;
}
