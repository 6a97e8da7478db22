// Flow that changes: two pumping tests and a storm.
import { DAY, HOUR } from '../unitSizes';
import type { Entry } from './entry';
import { METHODS } from './methods';

const closeUp = (zoom: number) => ({ azimuth: 0, elevation: 90, zoom, pan: [0, 0] });

/** Joints 20 m apart, both ways across a square of 500 m. Their walls are coated, which deepens the dip. */
const JOINTS = Array.from({ length: 25 }, (_, k) => 20 * (k - 12))
  .flatMap((at) => [[-250, 250].map((x) => [x, at]), [-250, 250].map((y) => [at, y])])
  .map((points) => ({ points, aperture: 2e-4, specificStorage: 0.01, exchange: 6e-9 }));

/** A value that rises from `usual` by `extra` while it rains, for the last quarter of the second day. */
const inStorm = (usual: number, extra: number) => ({
  steps: [
    [0, usual],
    [2 * DAY - 6 * HOUR, usual + extra],
    [2 * DAY, usual],
  ] as [number, number][],
});

export const IN_TIME = {
  'pumping-test': {
    title: 'A pumping test on a fracture',
    notes:
      'Water first flows straight into the fracture, and the derivative climbs with slope ½; later it comes from all round, and the derivative is flat.',
    domain: { shape: 'disc', center: [0, 0], radius: 2000, thickness: 50 },
    matrix: { conductivity: 1e-6, porosity: 0.05, specificStorage: 1e-5 },
    fractures: [{ id: 'fracture', points: [-60, 60].map((x) => [x, 0]), aperture: 5e-3 }],
    boundaries: [{ id: 'rim', on: 'rim', head: 0 }],
    wells: [{ id: 'borehole', at: [0, 0], rate: -5e-4, radius: 0.1 }],
    probes: [{ id: 'piezometer', points: [[30, 50]] }],
    time: { end: 25 * DAY },
    mesh: { unknowns: 10_000 },
    view: {
      chart: 'diagnostic',
      timeAxis: 'logarithmic',
      moment: DAY,
      camera: closeUp(11),
      units: { flow: 'L/s' },
    },
  },
  'double-porosity': {
    title: 'Joints that carry, blocks that store',
    notes:
      'The joints are drawn down first; then the tight blocks give up their water through coated walls, and the derivative dips until they have caught up.',
    domain: { shape: 'box', min: [-250, -250], max: [250, 250], thickness: 50 },
    matrix: { conductivity: 2e-8, porosity: 0.2, specificStorage: 5e-5 },
    fractures: JOINTS,
    boundaries: [{ id: 'sides', on: 'all', head: 0 }],
    wells: [{ id: 'borehole', at: [0, 0], rate: -2e-4, radius: 0.1 }],
    time: { end: 15 * DAY },
    mesh: { unknowns: 12_000 },
    view: {
      chart: 'diagnostic',
      timeAxis: 'logarithmic',
      moment: 4 * DAY,
      camera: closeUp(2),
      units: { flow: 'L/s' },
    },
  },
  storm: {
    title: 'A storm at a karst spring',
    notes:
      'Rain that falls down sinkholes makes a sharp peak, which is over in a day or two; what soaks into the rock feeds the spring for weeks.',
    domain: { ...METHODS.karst.domain, thickness: 20 },
    matrix: { conductivity: 1e-4, porosity: 0.1, specificStorage: 2e-3, source: inStorm(2e-10, 4e-8) },
    fractures: METHODS.karst.fractures.map((conduit) => ({
      ...conduit,
      conductivity: 2,
      exchange: 2e-6,
      specificStorage: 0.2,
      source: inStorm(0, 6e-6),
    })),
    boundaries: METHODS.karst.boundaries,
    time: { end: 20 * DAY },
    mesh: { unknowns: 8000 },
    view: {
      chart: 'hydrograph',
      curves: 'flows',
      timeAxis: 'linear',
      moment: 3 * DAY,
      units: { flow: 'L/s', time: 'days' },
    },
  },
} satisfies Record<string, Entry>;
