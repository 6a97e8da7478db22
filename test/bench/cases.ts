import { parseScenario } from '../../src/scenario/parse';
import { benchmarkScenario, hasShared } from '../support/published';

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

/** The least time of several runs, in seconds, with the last run's value. */
export function fastest<Value>(runs: number, work: () => Value) {
  let value!: Value;
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    value = work();
    return (performance.now() - start) / 1000;
  });
  return { seconds: Math.min(...times), value };
}
