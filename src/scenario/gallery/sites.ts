// The work of a consultant: protecting a well, testing a borehole, and draining a tunnel.
import { FIELD_TESTS } from '../site/fieldTests';
import { DAY } from '../unitSizes';
import type { Entry } from './entry';

/** These readings are Cooper's curve for 2e-6 m/s and 1e-4 1/m, rounded to the centimetre as a dip meter is read. */
const SLUG_TEST = {
  times: [5, 10, 20, 40, 60, 90, 120, 180, 240, 360, 480, 600, 900, 1200, 1800],
  heads: [0.95, 0.92, 0.86, 0.77, 0.7, 0.6, 0.53, 0.41, 0.33, 0.22, 0.15, 0.11, 0.06, 0.04, 0.02],
};

export const SITES = {
  'protection-zone': {
    title: 'A protection zone beside a river',
    notes:
      'The purple ground sends its water to the well within 50 and 400 days. Drag the well: its zones run out along the fault, and it draws on the river.',
    domain: { shape: 'box', min: [0, 0], max: [1600, 1000], thickness: 20 },
    matrix: { conductivity: 4e-5, porosity: 0.08 },
    fractures: [
      {
        id: 'fault',
        points: [
          [330, 830],
          [690, 600],
          [930, 520],
        ],
        aperture: 0.5,
        conductivity: 6e-3,
        porosity: 0.2,
      },
    ],
    boundaries: [{ id: 'hills', on: 'xmin', head: 24 }],
    rivers: [
      {
        id: 'river',
        points: [
          [1330, 1000],
          [1240, 850],
          [1150, 720],
          [1090, 560],
          [1110, 400],
          [1200, 270],
          [1250, 130],
          [1230, 0],
        ],
        head: 13,
        fall: 1.5,
        conductance: 3e-5,
      },
    ],
    wells: [{ id: 'supply', at: [930, 520], radius: 0.15, rate: -0.014 }],
    isochrones: [
      { of: 'supply', time: 50 * DAY },
      { of: 'supply', time: 400 * DAY },
    ],
    view: { units: { flow: 'L/s', time: 'days' }, tubes: 15, particles: false },
  },
  'slug-test': {
    ...FIELD_TESTS.slug.build({ slug: 1, casingRadius: 0.025, radius: 0.05, thickness: 3, end: 1800 }),
    title: 'A slug test',
    notes:
      'The level was raised by a metre, and read as it fell back. The readings are made up. Press Fit to find the rock that explains them.',
    matrix: { conductivity: 5e-7, specificStorage: 1e-5 },
    boundaries: [{ id: 'far away', on: 'all', head: 0 }],
    observations: [{ id: 'dips', of: 'well', ...SLUG_TEST }],
  },
  tunnel: {
    title: 'A tunnel through a fault',
    notes:
      'A tunnel drains tight rock, 80 m below the water around it. Most of its water comes in at the one place where it cuts the fault. Drag it short of the fault.',
    domain: { shape: 'box', min: [0, 0], max: [1000, 600], thickness: 50 },
    matrix: { conductivity: 1e-8, porosity: 0.01 },
    fractures: [
      {
        id: 'fault',
        points: [
          [520, 0],
          [720, 600],
        ],
        aperture: 2,
        conductivity: 1e-5,
      },
    ],
    boundaries: [{ id: 'valleys', on: ['ymin', 'ymax'], head: 80 }],
    rivers: [
      {
        id: 'tunnel',
        points: [
          [0, 280],
          [400, 280],
          [780, 330],
        ],
        head: 0,
        drain: true,
      },
    ],
    view: { units: { flow: 'L/min' } },
  },
} satisfies Record<string, Entry>;
