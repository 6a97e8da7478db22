// What a stress or a field adds to a solve, against the same model without it.
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { firstSolve } from './cases';
import { printTable } from './report';

const UNEVEN = { sigma: 1, length: 12 };
const inRock = (variation) => (scenario) => ({ ...scenario, matrix: { ...scenario.matrix, variation } });
const inFractures = (fields) => (scenario) => ({
  ...scenario,
  fractures: scenario.fractures.map((own) => ({ ...own, ...fields })),
  sets: scenario.sets.map((own) => ({ ...own, ...fields })),
});
const underStress = (stress) => (scenario) => ({ ...inFractures({ closure: { dilation: 3 } })(scenario), stress });
const CONSTANT = { azimuth: 30, maxHorizontal: 12e6, minHorizontal: 3e6, vertical: 6e6 };
const WITH_DEPTH = {
  azimuth: 30,
  maxHorizontal: '1e5 * (60 - z)',
  minHorizontal: '3e4 * (60 - z)',
  vertical: '5e4 * (60 - z)',
};

/** Each of these fills its budget with or without the change, so that the two meshes are of one size. */
const CASES = [
  ['jointed-sandstone', 'a constant stress', underStress(CONSTANT)],
  ['three-discs', 'a stress that grows with depth', underStress(WITH_DEPTH)],
  ['granite-block', 'a stress that grows with depth', underStress(WITH_DEPTH)],
  ['crack-and-fault', 'a random conductivity', inRock(UNEVEN)],
  ['three-discs', 'a random conductivity', inRock(UNEVEN)],
  ['three-discs', 'a decay with depth', inRock({ factor: 'exp(z / 30)' })],
  ['three-discs', 'rough joints', inFractures({ variation: { sigma: 0.5, length: 8 } })],
  ['granite-block', 'rough joints', inFractures({ variation: { sigma: 0.4, length: 1.5 } })],
  ['pumping-test', 'a random conductivity', inRock({ sigma: 1, length: 40 })],
] as const;

export function geology(): void {
  const rows = CASES.map(([name, what, change]) => {
    const plain = galleryScenario(name);
    const [own, without] = [parseScenario(change(plain)), plain].map((each) => firstSolve(each).seconds);
    return [name, what, own.toFixed(2), (own / without).toFixed(2)];
  });
  printTable('First solves with a stress or a field', ['Scenario', 'With', 'Seconds', 'Ratio to without'], rows);
}
