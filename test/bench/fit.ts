// The cost of a fit, in solves of the model that it fits.
import { solve } from '../../src/core/solve';
import { fitPaths } from '../../src/experiments/calibrate';
import { textbookCurve } from '../../src/experiments/textbook';
import { parseScenario } from '../../src/scenario/parse';
import { fieldTestScenario } from '../../src/scenario/site/fieldTests';
import { printTable } from './report';

const TIMES = Array.from({ length: 14 }, (_, k) => 10 ** (k / 5));
const [K, S, LEAKANCE] = ['conductivity', 'specificStorage', 'leakage.leakance'].map((field) => `matrix.${field}`);

/** Each starts from the sheet's own guess, and is fitted to the textbook's curve for other rock. */
const CASES = [
  ['pumping', 'piezometer', 200, { conductivity: 1e-4, specificStorage: 2e-5 }, [K, S]],
  [
    'pumping',
    'piezometer',
    200,
    { conductivity: 2e-3, specificStorage: 2e-4, leakage: { head: 0, leakance: 4e-8 } },
    [K, S, LEAKANCE],
  ],
  ['slug', 'well', 4, { conductivity: 2e-6, specificStorage: 1e-4 }, [K, S]],
] as const;

function secondsFor(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export function fit(): void {
  const rows = CASES.map(([test, of, first, rock, paths]) => {
    const sheet = fieldTestScenario(test);
    const curve = textbookCurve({ ...sheet, matrix: rock }, of)!;
    const times = TIMES.map((time) => first * time);
    const matrix = { ...sheet.matrix, ...('leakage' in rock && { leakage: { head: 0, leakance: 1e-8 } }) };
    const scenario = parseScenario({ ...sheet, matrix, observations: [{ of, times, heads: times.map(curve.riseAt) }] });
    const whole = secondsFor(() => fitPaths(scenario, [...paths]));
    const one = secondsFor(() => solve(scenario));
    return [curve.name, String(paths.length), whole.toFixed(1), (whole / one / paths.length).toFixed(1)];
  });
  printTable('Fits', ['Curve', 'Parameters', 'Seconds', 'Histories for each parameter'], rows);
}
