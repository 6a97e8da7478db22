import { parseScenario } from '../../src/scenario/parse';

/** A crack runs the whole way along the flow, so the flow and the heads have closed forms. */
export const CRACKED = {
  domain: { shape: 'box', min: [0, 0], max: [100, 60] },
  matrix: { conductivity: 1e-6 },
  fractures: [
    {
      id: 'crack',
      points: [
        [0, 30],
        [100, 30],
      ],
      aperture: 4e-4,
    },
  ],
  boundaries: [
    { id: 'left', on: 'xmin', head: 10 },
    { id: 'right', on: 'xmax', head: 0 },
  ],
  probes: [{ id: 'hole', points: [[25, 10]] }],
};

export const crackedFlow = (conductivity: number, aperture: number) =>
  (conductivity * 60 + (9.81 * aperture ** 3) / 12e-6) * 0.1;

export const DRAWS = [
  { parameter: 'matrix.conductivity', min: 1e-11, max: 1e-5 },
  { parameter: 'fractures.aperture', of: 'crack', min: 2e-5, max: 2e-3 },
];

export const homeworkOf = (steps: object[]) =>
  parseScenario({
    version: 1,
    title: 'Week 3',
    ...CRACKED,
    exercise: { homework: true, controls: [], steps: steps.map((step) => ({ controls: [], model: CRACKED, ...step })) },
  });
