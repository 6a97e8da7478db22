// node solveAfresh.js CHECKOUT RUNS < scenario: solves with that checkout's built package, and prints each run's time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [checkout, count] = process.argv.slice(2);
const { parseScenario, solve } = await import(pathToFileURL(join(checkout, 'dist/cli/index.js')).href);
const scenario = parseScenario(JSON.parse(readFileSync(0, 'utf8')));
const runs = Array.from({ length: Number(count) }, () => {
  const start = performance.now();
  const { unknowns, iterations, seconds } = solve(scenario);
  return { unknowns, iterations, stages: seconds, seconds: (performance.now() - start) / 1000 };
});
console.log(JSON.stringify({ runs, peakBytes: 1024 * process.resourceUsage().maxRSS }));
