import type { ScenarioInput } from '../schema';
import { type Entry, LEFT_TO_RIGHT, SHEET } from './entry';

type SetInput = NonNullable<ScenarioInput['sets']>[number];

const GRANITE = { conductivity: 1e-11, porosity: 0.01 };

const traces = (id: string, count: number, angle: number): SetInput => ({
  id,
  count,
  orientation: { angle, kappa: 25 },
  size: { distribution: 'power-law', min: 10, max: 60, exponent: 2 },
  aperture: { distribution: 'lognormal', median: 2e-4, sigma: 0.25 },
});

const joints = (id: string, count: number, dip: number, dipDirection: number): SetInput => ({
  id,
  count,
  orientation: { dip, dipDirection, kappa: 20 },
  size: { distribution: 'power-law', min: 1.3, max: 6, exponent: 3 },
  aperture: { distribution: 'size', factor: 1e-4, exponent: 0.5 },
});

export const NETWORKS = {
  'joint-sets': {
    title: 'Two joint sets in granite',
    notes: 'Only a backbone of connected joints carries water. Grey ones touch no boundary, and dead ends stand still.',
    ...SHEET,
    matrix: GRANITE,
    sets: [traces('gentle', 46, 20), traces('steep', 36, 115)],
    seed: 1,
    method: { kind: 'network' },
    view: { streamlines: false },
  },
  'jointed-sandstone': {
    title: 'Joints in sandstone',
    notes: 'Here the rock conducts too, so even joints that do not touch help the flow along.',
    ...SHEET,
    sets: [{ ...traces('joints', 36, 35), aperture: { distribution: 'fixed', value: 3e-4 } }],
  },
  'granite-block': {
    title: 'A block of granite',
    notes:
      'Two hundred joints in three sets, and water only in them: the size of the block of Maryska, Severyn and Vohralik.',
    domain: { shape: 'box', min: [0, 0, 0], max: [5, 10, 10] },
    matrix: GRANITE,
    sets: [joints('sheeting', 60, 10, 90), joints('north', 70, 85, 0), joints('east', 70, 80, 100)],
    boundaries: LEFT_TO_RIGHT.map((boundary, end) => ({
      ...boundary,
      id: ['south', 'north'][end],
      on: ['ymin', 'ymax'][end],
    })),
    method: { kind: 'network' },
    mesh: { unknowns: 40_000 },
    view: { camera: { azimuth: 58, elevation: 20, zoom: 1, pan: [0, 0] } },
  },
} satisfies Record<string, Entry>;
