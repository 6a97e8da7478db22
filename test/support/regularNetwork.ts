// The regular network in 3D with conductive fractures: case 2 of Berre et al. (2021), Advances in Water Resources 147, 103759.
import { parseScenario } from '../../src/scenario/parse';
import converged from '../data/3d-regular-conductive.converged.json' with { type: 'json' };

/**
 * The head along the diagonal and the mean head on the inlet, good to about 0.05%. They are not the published curve, which
 * is 2.1% too high, but an independent finite volume code's extrapolation from 0.4 and 1.4 million graded cells.
 */
export const REGULAR_NETWORK_CONVERGED: { diagonal: number[]; inletMeanHead: number } = converged;

const cube = (low: number, high: number) => ({ min: [low, low, low], max: [high, high, high] });

/** The three squares that cut a cube into eight. */
const midplanes = (low: number, high: number) =>
  [0, 1, 2].map((axis) => ({
    points: [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
    ].map((corner) => corner.toSpliced(axis, 0, (low + high) / 2)),
    aperture: 1e-4,
    conductivity: 1e4,
  }));

const tight = (min: number[], max: number[]) => ({ region: { shape: 'box', min, max }, conductivity: 0.1 });

export const regularNetwork = (unknowns = 30_000) =>
  parseScenario({
    version: 1,
    domain: { shape: 'box', ...cube(0, 1) },
    matrix: { conductivity: 1 },
    zones: [
      tight([0.5, 0, 0], [1, 0.5, 1]),
      tight([0.75, 0.5, 0.5], [1, 0.75, 1]),
      tight([0.625, 0.5, 0.5], [0.75, 0.625, 0.75]),
    ],
    fractures: [...midplanes(0, 1), ...midplanes(0.5, 1), ...midplanes(0.5, 0.75)],
    boundaries: [
      { id: 'inlet', on: 'all', within: cube(0, 0.25), inflow: 1 },
      { id: 'outlet', on: 'all', within: cube(0.875, 1), head: 1 },
    ],
    probes: [{ id: 'diagonal', points: converged.diagonal.map((_, k) => Array(3).fill(0.0055 * (k + 1))) }],
    mesh: { unknowns },
  });
