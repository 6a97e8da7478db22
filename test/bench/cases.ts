import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { compact, parseScenario } from '../../src/scenario/parse';
import { benchmarkScenario, hasShared } from '../support/published';
import { CHECKOUT } from './baseline';

const fixed = (value: number) => ({ distribution: 'fixed', value });

/** Random fractures in a unit box, with flow from left to right. */
export const randomCase = (dimension: number, count: number, size: number, conductivity: number, mesh: object) =>
  parseScenario({
    version: 1,
    domain: { shape: 'box', min: Array(dimension).fill(0), max: Array(dimension).fill(1) },
    matrix: { conductivity: 1 },
    sets: [{ count, size: fixed(size), aperture: fixed(1e-4), conductivity }],
    boundaries: [
      { id: 'left', on: 'xmin', head: 1 },
      { id: 'right', on: 'xmax', head: 0 },
    ],
    mesh,
  });

export const gridCases = () =>
  Object.entries(
    hasShared ? { '3d-regular-conductive': [32, 32, 32], '3d-field': [17, 28, 12], '2d-sotra': [280, 240] } : {},
  ).map(([name, cells]) => ({
    name,
    scenario: { ...benchmarkScenario(name), mesh: { cells } },
  }));

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const besideThis = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** How many fresh processes or pages a median is taken of. */
export const TRIALS = Number(process.env.TRIALS ?? 3);

/** Solves so many times in one fresh process. */
export const solveAfresh = (scenario: object, runs = 1, checkout = CHECKOUT) =>
  JSON.parse(
    execFileSync(process.execPath, [besideThis('solveAfresh.js'), checkout, String(runs)], {
      // The first release knows neither the lists nor the views that came after it.
      input: JSON.stringify(compact({ ...scenario, view: undefined })),
      encoding: 'utf8',
    }),
  );

/** The median of several fresh processes' first solves. */
export function firstSolve(scenario: object, trials = TRIALS) {
  const firsts = Array.from({ length: trials }, () => solveAfresh(scenario)).map(({ runs, peakBytes }) => ({
    ...runs[0],
    peakBytes,
  }));
  return firsts.toSorted((a, b) => a.seconds - b.seconds)[trials >> 1];
}
