// The published benchmarks are other people's data, read from ../shared when that folder is there.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseScenario } from '../../src/scenario/parse';
import { REGULAR_NETWORK_CONVERGED } from './regularNetwork';

export const SHARED = fileURLToPath(new URL('../../../shared/', import.meta.url));
export const hasShared = existsSync(`${SHARED}benchmarks`);

export const readShared = (path: string) => JSON.parse(readFileSync(SHARED + path, 'utf8'));

export const benchmarkNames = () =>
  (hasShared ? readdirSync(`${SHARED}benchmarks`) : []).flatMap(
    (file) => /^(.*)\.scenario\.json$/.exec(file)?.[1] ?? [],
  );

export const benchmarkScenario = (name: string) => parseScenario(readShared(`benchmarks/${name}.scenario.json`));

/** The rms difference over the range of the reference. */
export function lineError(values, reference) {
  const meanSquare = reference.reduce((sum, expected, i) => sum + (values[i] - expected) ** 2, 0) / reference.length;
  return Math.sqrt(meanSquare) / (Math.max(...reference) - Math.min(...reference));
}

/** Each measure that the benchmark's reference bounds, with its value. */
export function benchmarkMeasures(name: string, result) {
  const { probes = {}, maxError, outflowShare = {}, meanHead = {} } = readShared(`benchmarks/${name}.reference.json`);
  const isRegular3d = name === '3d-regular-conductive';
  const outflow = Object.values<{ inflow: number }>(result.boundaries).reduce(
    (sum, { inflow }) => sum + Math.min(inflow, 0),
    0,
  );
  return [
    ...Object.keys(probes).map((id) => ({
      label: `line error, ${id}`,
      value: lineError(result.probes[id], probes[id]),
      // That published curve is itself 2.1% off, so it is reported and the converged one is the test.
      range: [0, isRegular3d ? Infinity : maxError],
    })),
    ...(isRegular3d
      ? [
          {
            label: 'line error, converged curve',
            value: lineError(result.probes.diagonal, REGULAR_NETWORK_CONVERGED.diagonal),
            range: [0, 0.005],
          },
        ]
      : []),
    ...Object.keys(outflowShare).map((id) => ({
      label: `outflow share, ${id}`,
      value: result.boundaries[id].inflow / outflow,
      range: outflowShare[id],
    })),
    ...Object.keys(meanHead).map((id) => ({
      label: `mean head, ${id}`,
      value: result.boundaries[id].meanHead,
      range: meanHead[id],
    })),
  ];
}
