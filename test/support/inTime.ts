// Transient scenarios with closed forms. The tables were computed for this project from the formulas beside them.
import type { History } from '../../src/core/results/solution';
import forms from '../data/time-closed-forms.json';

interface Curve {
  kind: 'head' | 'flow';
  read: (history: History) => number[];
  exact: number[];
}

const negated = (values: number[]) => values.map((value) => -value);
const atProbe = (point: number, exact: number[]): Curve => ({
  kind: 'head',
  read: ({ probes }) => probes.p.map((heads) => heads[point]!),
  exact,
});
const inWell = (exact: number[]): Curve => ({
  kind: 'head',
  read: ({ boreholes }) => boreholes.well.head as number[],
  exact,
});
const probesAt = (...points: number[][]) => [{ id: 'p', points }];
export const until = (outputs: number[]) => ({ end: outputs.at(-1)!, outputs });

export const aquifer = (well: object, outputs: number[]) => ({
  version: 1,
  domain: { shape: 'disc', center: [0, 0], radius: 1500 },
  matrix: { conductivity: 1e-4, specificStorage: 1e-4 },
  boundaries: [{ id: 'rim', on: 'rim', head: 0 }],
  wells: [{ id: 'well', at: [0, 0], ...well }],
  probes: probesAt([10, 0], [0, 30]),
  time: until(outputs),
});

const { theis, papadopulosCooper, jacobLohman, wellOnFracture, stepAtMouth, tide, tideFromRest } = forms;

const onFracture = (conductivity: number, drawdowns: number[]) => ({
  scenario: {
    ...aquifer({ rate: -1e-5 }, wellOnFracture.t),
    domain: { shape: 'disc', center: [0, 0], radius: 2000 },
    matrix: { conductivity: 1e-6, specificStorage: 1e-5 },
    fractures: [{ points: [-50, 50].map((x) => [x, 0]), aperture: 1e-3, conductivity, specificStorage: 0 }],
    probes: probesAt([0, 0]),
  },
  curves: [atProbe(0, negated(drawdowns))],
});

const PERIOD = 44712;
const coast = (places: number[], outputs: number[]) => ({
  version: 1,
  domain: { shape: 'box', min: [0, 0], max: [500, 50] },
  matrix: { conductivity: 1e-4, specificStorage: 1e-4 },
  boundaries: [{ id: 'sea', on: 'xmin', head: `sin(2*pi*t/${PERIOD})` }],
  probes: probesAt(...places.map((x) => [x, 25])),
  time: until(outputs),
});
const lateTide = Array.from({ length: 16 }, (_, k) => PERIOD * (24 + k / 16));

/** A well through a layer, as a slab in 3D. */
const slab = (well: object, outputs: number[]) => ({
  ...aquifer({ at: [0, 0, 0], to: [0, 0, 20], ...well }, outputs),
  domain: { shape: 'box', min: [-300, -300, 0], max: [300, 300, 20] },
  boundaries: [],
  probes: probesAt([10, 0, 10]),
});

export const CLOSED_FORMS: Record<string, { scenario: object; curves: Curve[]; within?: number }> = {
  Theis: {
    scenario: aquifer({ rate: -1e-4 }, theis.t),
    curves: [atProbe(0, negated(theis.drawdown_r10)), atProbe(1, negated(theis.drawdown_r30))],
  },
  'Theis, with recovery': {
    scenario: aquifer({ rate: { steps: [0, 1000].map((time) => [time, time ? 0 : -1e-4]) } }, theis.t),
    curves: [atProbe(0, negated(theis.drawdown_r10_pumpStopsAt1000))],
  },
  'Papadopulos and Cooper': {
    scenario: aquifer({ rate: -1e-4, radius: 0.1, casingRadius: 0.1 }, papadopulosCooper.t),
    curves: [inWell(negated(papadopulosCooper.drawdown_well)), atProbe(0, negated(papadopulosCooper.drawdown_r10))],
  },
  'Jacob and Lohman': {
    scenario: aquifer({ head: -1, radius: 0.1 }, jacobLohman.t),
    curves: [
      { kind: 'flow', read: ({ boreholes }) => boreholes.well.rate, exact: negated(jacobLohman.discharge) },
      atProbe(0, negated(jacobLohman.drawdown_r10)),
    ],
  },
  'A well on a poor fracture': onFracture(0.05, wellOnFracture.drawdown_C1),
  'A well on a good fracture': onFracture(0.5, wellOnFracture.drawdown_C10),
  'A well on a perfect fracture': onFracture(5e4, wellOnFracture.drawdown_Cinf),
  "A step at a fracture's mouth": {
    scenario: {
      version: 1,
      domain: { shape: 'box', min: [0, -10], max: [100, 10] },
      matrix: { conductivity: 1e-9, specificStorage: 1e-6 },
      fractures: [{ points: [0, 100].map((x) => [x, 0]), aperture: 1e-4, specificStorage: 1e-5 }],
      boundaries: [{ id: 'side', on: 'xmin', head: 1 }],
      probes: probesAt([5, 0], [20, 0], [20, 2]),
      time: { ...until(stepAtMouth.t), initial: 0 },
    },
    curves: [
      ...[stepAtMouth.head_x5_y0, stepAtMouth.head_x20_y0, stepAtMouth.head_x20_y2].map((exact, k) =>
        atProbe(k, exact),
      ),
      { kind: 'flow', read: ({ boundaries }) => boundaries.side, exact: stepAtMouth.inflowWholeSide },
    ],
    within: 0.02,
  },
  'A tide': {
    scenario: coast(tide.x, lateTide),
    curves: tide.x.map((_, k) =>
      atProbe(
        k,
        lateTide.map((time) => tide.amplitude[k] * Math.sin((2 * Math.PI * (time - tide.lagSeconds[k])) / PERIOD)),
      ),
    ),
  },
  'A tide, from rest': {
    scenario: coast([100, 300], tideFromRest.t),
    curves: [atProbe(0, tideFromRest.head_x100), atProbe(1, tideFromRest.head_x300)],
  },
  // Until 10,000 s its closed sides are not felt.
  'Papadopulos and Cooper, in 3D': {
    scenario: slab({ rate: -2e-3, radius: 0.1, casingRadius: 0.1 * Math.sqrt(20) }, papadopulosCooper.t.slice(0, 13)),
    curves: [
      inWell(negated(papadopulosCooper.drawdown_well.slice(0, 13))),
      atProbe(0, negated(papadopulosCooper.drawdown_r10.slice(0, 13))),
    ],
    within: 0.02,
  },
};

const largest = (values: number[]) => Math.max(...values.map(Math.abs));

/** The worst error of any curve as a share of its own peak; and, as `history.error` states them, of the greatest peak. */
export function errorsOf(history: History, curves: Curve[]) {
  const all = curves.map(({ kind, read, exact }) => ({
    kind,
    peak: largest(exact),
    gap: largest(read(history).map((value, k) => value - exact[k])),
  }));
  const [head, flow] = ['head', 'flow'].map((wanted) => {
    const own = all.filter(({ kind }) => kind === wanted);
    return own.length > 0 ? largest(own.map(({ gap }) => gap)) / largest(own.map(({ peak }) => peak)) : 0;
  });
  return { worst: largest(all.map(({ gap, peak }) => gap / peak)), head, flow };
}
