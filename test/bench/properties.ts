// npm run stress -- DIMENSION COUNT [SEED] [methods | plumbing | time | tracer]: the property tests of the test suite, on many more cases.
// With `methods` it compares all the methods on random scenarios, with `plumbing` two meshes on random boreholes,
// pipes and rivers, with `time` two meshes on random transient models, with `tracer` its budget,
// and otherwise meshes on lattice networks.
import fc from 'fast-check';
import { checkFlow, checkMesh, checkNetworkMethod, network } from '../support/networks';
import { checkPlumbing, randomPlumbing } from '../support/plumbing';
import { checkInTime, randomInTime } from '../support/randomInTime';
import { checkTracer, randomTracer } from '../support/randomTracers';
import { checkMethodsAgree, randomScenario } from '../support/scenarios';

const OTHERS = {
  methods: [randomScenario, checkMethodsAgree],
  plumbing: [randomPlumbing, checkPlumbing],
  time: [randomInTime, checkInTime],
  tracer: [randomTracer, checkTracer],
};
const [dimension = 2, count = 100, seed = 1] = process.argv
  .slice(2)
  .filter((word) => !(word in OTHERS))
  .map(Number);
const widths: number[] = [];
let largestImbalance = 0;
let failures = 0;
const [draw = network, checkOther] = OTHERS[process.argv.at(-1)!] ?? [];
for (const drawn of fc.sample<object>(draw(dimension), {
  seed,
  numRuns: count,
  unbiased: true,
})) {
  try {
    if (checkOther) {
      checkOther(drawn);
      continue;
    }
    checkMesh(drawn);
    checkNetworkMethod(drawn);
    const { imbalance, width } = checkFlow(drawn);
    largestImbalance = Math.max(largestImbalance, imbalance);
    widths.push(width);
  } catch (error) {
    failures++;
    console.log(`${String(error)}\n${JSON.stringify(drawn)}`);
  }
}
console.log(`${count} cases in ${dimension}D, seed ${seed}: ${failures} failures`);
const widthAt = (share: number) =>
  `${(100 * widths.sort((a, b) => a - b)[Math.floor(share * widths.length)]).toPrecision(2)}%`;
if (!checkOther)
  console.log(
    `Largest imbalance ${largestImbalance.toExponential(1)}. Half the gap: median ${widthAt(0.5)}, ninth decile ${widthAt(0.9)}`,
  );
process.exitCode = failures > 0 ? 1 : 0;
