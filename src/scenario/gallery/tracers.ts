// Where a solute goes, and when it gets there.
import { DAY, YEAR } from '../unitSizes';
import { BLOCK, type Entry, SHEET } from './entry';

const joints = (id: string, count: number, angle: number) => ({
  id,
  count,
  orientation: { angle, kappa: 30 },
  size: { distribution: 'power-law' as const, min: 200, max: 700, exponent: 2 },
  aperture: { distribution: 'lognormal' as const, median: 4e-5, sigma: 0.25 },
  dispersivity: 5,
});

export const TRACERS = {
  spill: {
    title: 'A spill above a well',
    notes:
      'The crack gathers the plume, and hands it to the well years before the rock alone would. Turn the crack, and watch the curve.',
    ...SHEET,
    domain: { ...SHEET.domain, thickness: 10 },
    matrix: { ...SHEET.matrix, dispersivity: [1, 0.1], diffusion: 1e-9 },
    fractures: [
      {
        id: 'crack',
        points: [
          [32, 40],
          [68, 26],
        ],
        aperture: 4e-4,
        dispersivity: 1,
      },
    ],
    wells: [{ id: 'well', at: [82, 24], rate: -4e-5, radius: 0.1 }],
    tracer: { end: 6 * YEAR, releases: [{ at: [10, 42], mass: 1 }] },
    view: { chart: 'breakthrough', timeAxis: 'linear', moment: 0.9 * YEAR },
  },
  'tracer-test': {
    title: 'A tracer test between two boreholes',
    notes:
      'Dye goes into one borehole for ten minutes, and the other is pumped. The open joint gives the first peak, and the filled one the second.',
    ...BLOCK,
    matrix: { conductivity: 1e-10, porosity: 0.005, diffusion: 2e-11 },
    fractures: [
      {
        id: 'upper',
        center: [50, 35, 42],
        radius: 54,
        dip: 10,
        dipDirection: 90,
        aperture: 3e-4,
        dispersivity: [0.25, 0.025],
      },
      {
        id: 'lower',
        center: [50, 35, 18],
        radius: 54,
        dip: 8,
        dipDirection: 270,
        aperture: 2.5e-3,
        conductivity: 0.009,
        porosity: 0.25,
        dispersivity: [0.25, 0.025],
      },
    ],
    boundaries: [
      { id: 'west', on: 'xmin', head: 60 },
      { id: 'east', on: 'xmax', head: 60 },
    ],
    wells: [
      {
        id: 'injection',
        at: [34, 35, 66],
        to: [34, 35, 6],
        rate: 2e-5,
        radius: 0.05,
        concentration: {
          steps: [
            [0, 1],
            [600, 0],
          ],
        },
      },
      { id: 'pumped', at: [66, 35, 66], to: [66, 35, 6], rate: -2e-4, radius: 0.08 },
    ],
    tracer: { end: DAY / 2 },
    method: { kind: 'network' },
    view: {
      chart: 'breakthrough',
      timeAxis: 'linear',
      moment: DAY / 16,
      streamlines: false,
      camera: { azimuth: -14, elevation: 24, zoom: 1, pan: [0, 0] },
      units: { flow: 'L/s' },
    },
  },
  repository: {
    title: 'A repository in granite',
    notes:
      'Carbon-14 leaks from a canister 450 m down. Its water is out in four years, but the granite holds the carbon back for centuries, and half of it decays on the way.',
    domain: { shape: 'box', min: [0, -700], max: [1200, 0], plane: 'section' },
    matrix: { conductivity: 1e-14, porosity: 0.005, diffusion: 2e-11, retardation: 5 },
    fractures: [
      {
        id: 'leak',
        points: [
          [220, -470],
          [580, -430],
        ],
        aperture: 4e-5,
        dispersivity: 5,
      },
    ],
    sets: [joints('gentle', 30, 10), joints('steep', 45, 100)],
    boundaries: [
      { id: 'upland', on: 'ymax', within: { min: [0, -1], max: [500, 1] }, head: 0 },
      { id: 'lake', on: 'ymax', within: { min: [800, -1], max: [1200, 1] }, head: -12 },
    ],
    tracer: {
      end: 50_000 * YEAR,
      halfLife: 5700 * YEAR,
      releases: [{ at: [400, -450], mass: 0.001 }],
      particles: 20_000,
    },
    seed: 8,
    view: { chart: 'breakthrough', timeAxis: 'logarithmic', moment: 300 * YEAR, streamlines: false },
  },
} satisfies Record<string, Entry>;
