// Unconfined flow: hills under rain, a dam, and a pumping test.
import { DAY, MM_A_YEAR } from '../unitSizes';
import type { Entry } from './entry';

const RAIN_UNITS = { inflow: 'mm/yr', flow: 'm3/d' } as const;

/** Five hills on a gentle slope, 12 km long, from the top of the slope down. */
const ROLLING_GROUND = Array.from({ length: 41 }, (_, k) => {
  const x = 12_000 - 300 * k;
  return [x, Math.round(25 + 0.012 * x - 25 * Math.cos((2 * Math.PI * x) / (12_000 / 4.5)))];
});

export const WATER_TABLES = {
  valley: {
    title: 'Hills and a valley',
    notes:
      'Rain on the hills falls to the water table, sinks deep and rises in the valley, and the fault zone brings it up as a spring.',
    domain: {
      shape: 'polygon',
      plane: 'section',
      points: [
        [0, -500],
        [1200, -500],
        [1200, 130],
        [900, 105],
        [620, 30],
        [300, 120],
        [0, 160],
      ],
    },
    matrix: { conductivity: 1e-7, porosity: 0.1 },
    zones: [
      {
        id: 'clay',
        region: {
          shape: 'polygon',
          points: [
            [700, -130],
            [1200, -90],
            [1200, -30],
            [760, -80],
          ],
        },
        conductivity: 1e-10,
        porosity: 0.45,
      },
    ],
    fractures: [
      {
        id: 'fault zone',
        points: [
          [620, 30],
          [330, -420],
        ],
        aperture: 5,
        conductivity: 2e-5,
        porosity: 0.2,
      },
    ],
    unconfined: true,
    boundaries: [{ id: 'rain', on: 'top', inflow: 180 * MM_A_YEAR }],
    view: { units: RAIN_UNITS },
  },
  'earth-dam': {
    title: 'An earth dam with a core',
    notes: 'The clay core takes most of the head. What passes it falls to a low water table, and seeps out at the toe.',
    domain: {
      shape: 'polygon',
      plane: 'section',
      points: [
        [0, 0],
        [110, 0],
        [60, 22],
        [52, 22],
      ],
      thickness: 100,
    },
    unconfined: true,
    matrix: { conductivity: 1e-5, porosity: 0.3 },
    zones: [
      {
        id: 'core',
        region: {
          shape: 'polygon',
          points: [
            [46, 0],
            [66, 0],
            [58.5, 22],
            [53.5, 22],
          ],
        },
        conductivity: 4e-7,
        porosity: 0.4,
      },
    ],
    boundaries: [
      { id: 'reservoir', on: 'edge3', head: 19 },
      { id: 'tailwater', on: 'edge1', head: 1.5 },
    ],
    view: { units: { flow: 'L/s' } },
  },
  'fault-spring': {
    title: 'A fault makes a spring',
    notes:
      'The sealed fault holds the water up behind it, until it spills at the ground. Drag the fault, or change the rain.',
    domain: {
      shape: 'polygon',
      plane: 'section',
      points: [
        [0, 0],
        [600, 0],
        [600, 190],
        [480, 176],
        [330, 128],
        [170, 78],
        [60, 52],
        [0, 48],
      ],
      thickness: 100,
    },
    unconfined: true,
    matrix: { conductivity: 2e-6, porosity: 0.15 },
    fractures: [
      {
        id: 'fault',
        points: [
          [280, 0],
          [280, 200],
        ],
        aperture: 1,
        conductivity: 2e-10,
      },
    ],
    boundaries: [
      { id: 'rain', on: 'top', inflow: 400 * MM_A_YEAR },
      { id: 'river', on: 'edge6', head: 52 },
    ],
    view: { units: RAIN_UNITS },
  },
  toth: {
    title: 'Tóth’s basin',
    notes:
      'Most rain comes out in the next valley. Some passes under several, and a little crosses the whole basin. Each colour is one flow system.',
    domain: {
      shape: 'polygon',
      plane: 'section',
      points: [[0, -1300], [12_000, -1300], ...ROLLING_GROUND],
      thickness: 1000,
    },
    unconfined: true,
    matrix: { conductivity: 1e-7, porosity: 0.1 },
    boundaries: [{ id: 'rain', on: 'top', inflow: 120 * MM_A_YEAR }],
    view: { field: 'systems', units: RAIN_UNITS },
  },
  'delayed-yield': {
    title: 'A pumping test under a water table',
    notes:
      'The drawdown starts as if the sand were confined, pauses while the water table begins to drain, and then goes on.',
    domain: { shape: 'box', min: [-200, -200, 0], max: [200, 200, 24] },
    unconfined: true,
    matrix: { conductivity: [1e-4, 1e-4, 3e-5], porosity: 0.3, specificYield: 0.15, specificStorage: 5e-5 },
    boundaries: [{ id: 'sides', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: 20 }],
    wells: [{ id: 'borehole', at: [0, 0, 0], to: [0, 0, 24], rate: -2e-3, radius: 0.1 }],
    probes: [{ id: 'piezometer', points: [[15, 0, 8]] }],
    time: { end: 10 * DAY },
    view: { chart: 'hydrograph', timeAxis: 'logarithmic', moment: DAY, slices: { y: 0.5 }, units: { flow: 'L/s' } },
  },
} satisfies Record<string, Entry>;
