// npm run stress -- DIMENSION COUNT [SEED]: the property tests of the test suite, on many more networks.
import fc from 'fast-check';
import { checkFlow, checkMesh, checkNetworkMethod, network } from '../support/networks';

const [dimension, count, seed = 1] = process.argv.slice(2).map(Number);
const worst = { imbalance: 0, change: 0 };
let failures = 0;
for (const drawn of fc.sample(network(dimension), { seed, numRuns: count, unbiased: true })) {
  try {
    checkMesh(drawn);
    checkNetworkMethod(drawn);
    const { imbalance, change } = checkFlow(drawn);
    worst.imbalance = Math.max(worst.imbalance, imbalance);
    worst.change = Math.max(worst.change, change);
  } catch (error) {
    failures++;
    console.log(`${String(error)}\n${JSON.stringify(drawn)}`);
  }
}
console.log(`${count} networks in ${dimension}D, seed ${seed}: ${failures} failures`);
console.log(
  `Largest imbalance ${worst.imbalance.toExponential(1)}; largest change in flow ${worst.change.toFixed(2)} of the allowed`,
);
process.exitCode = failures > 0 ? 1 : 0;
