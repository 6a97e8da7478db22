import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { IN_TIME } from '../../src/scenario/gallery/inTime';
import { TRACERS } from '../../src/scenario/gallery/tracers';
import { WATERS } from '../../src/scenario/gallery/waters';
import { GEOLOGY } from '../../src/scenario/gallery/geology';
import { SITES } from '../../src/scenario/gallery/sites';
import { WATER_TABLES } from '../../src/scenario/gallery/waterTables';
import { compact, parseScenario } from '../../src/scenario/parse';
import { allFractures } from '../../src/scenario/sets/generate';
import { CHEN_EXAMPLES, solveChen } from '../../src/studies/chen';
import { fissure, scratchFile } from '../support/cli';
import { block, lattice, sizeOf, stack } from '../support/crowds';
import { baseline, CHECKOUT, RELEASES } from './baseline';
import { firstSolve, median, randomCase, solveAfresh, TRIALS } from './cases';
import { printTable } from './report';

/** No earlier release has a water table, geology or a site's rivers. */
const RELEASED = GALLERY_NAMES.filter((name) => !(name in WATER_TABLES || name in GEOLOGY || name in SITES));

const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function gallery() {
  const checkouts = [baseline(), CHECKOUT];
  // The baseline has no boreholes, rivers, pipes, time or tracer.
  const measured = RELEASED.filter((name) => !(name in WATERS || name in IN_TIME || name in TRACERS)).map((name) => {
    // Turn about, so that a slow spell of the machine falls on both.
    const trials = Array.from({ length: TRIALS }, () =>
      checkouts.map((checkout) => solveAfresh(galleryScenario(name), 2, checkout).runs),
    );
    const [first, second] = [0, 1].map((run) =>
      [0, 1].map((side) => median(trials.map((trial) => trial[side][run].seconds))),
    );
    return { name, seconds: [first[1], second[1]], ratios: [first, second].map(([then, now]) => then / now) };
  });
  const row = (name: string, seconds: number[], ratios: number[]) => [
    name,
    ...[0, 1].flatMap((run) => [seconds[run].toFixed(2), ratios[run].toFixed(1)]),
  ];
  const overAll = (field: string) => [0, 1].map((run) => geometricMean(measured.map((each) => each[field][run])));
  printTable(
    'The gallery, bounds included, against the first release',
    ['Scenario', 'First solve, s', 'Times as fast', 'Second solve, s', 'Times as fast'],
    [
      ...measured.map(({ name, seconds, ratios }) => row(name, seconds, ratios)),
      row('Geometric mean', overAll('seconds'), overAll('ratios')),
    ],
  );
}

export function sinceLastRelease() {
  const checkouts = [baseline(RELEASES.last), CHECKOUT];
  const ratioOf = (name: string): number => {
    const trials = Array.from({ length: TRIALS }, () =>
      checkouts.map((checkout) => solveAfresh(galleryScenario(name), 1, checkout).runs[0].seconds),
    );
    const [then, now] = [0, 1].map((side) => median(trials.map((trial) => trial[side])));
    return now / then;
  };
  const kinds = {
    Steady: RELEASED.filter((name) => !(name in IN_TIME || name in TRACERS)),
    Histories: Object.keys(IN_TIME),
    Tracers: Object.keys(TRACERS),
  };
  const rows = Object.entries(kinds).map(([kind, names]) => {
    const ratios = names.map(ratioOf);
    const worst = Math.max(...ratios);
    return [kind, names.length, geometricMean(ratios).toFixed(2), worst.toFixed(2), names[ratios.indexOf(worst)]];
  });
  printTable(
    "The gallery's first solves, as multiples of the last release's time",
    ['Kind', 'Scenarios', 'Geometric mean', 'Worst', 'Which'],
    rows,
  );
}

export function scaling() {
  const cases = {
    '10 fractures in 2D': [1, 10].map((times) => randomCase(2, 10, 0.4, 1e4, { unknowns: times * 30_000 })),
    '5 fractures in 3D': [1, 10].map((times) => randomCase(3, 5, 0.4, 1e4, { unknowns: times * 30_000 })),
    '1,000 and 10,000 fractures in 2D': [1, 10].map((times) =>
      randomCase(2, times * 1000, 0.05 / Math.sqrt(times), 1e4, { unknowns: times * 30_000 }),
    ),
  };
  const rows = Object.entries(cases).map(([name, scenarios]) => {
    const each = ({ seconds, unknowns }) => (1e6 * seconds) / unknowns;
    const first = scenarios.map((scenario) => each(firstSolve(scenario)));
    const warm = scenarios.map((scenario) => each(solveAfresh(scenario, 2).runs[1]));
    return [name, first[0].toFixed(0), ...[first, warm].map(([small, large]) => (large / small).toFixed(2))];
  });
  printTable(
    'Time per unknown, with all adaptive passes',
    ['Case', 'µs each at 30,000', 'At 300,000, times that', 'The same ratio, warm'],
    rows,
  );
}

export function iterations() {
  const rows = [{ cells: [24, 24, 24] }, { unknowns: 20_000 }, { unknowns: 100_000 }].map((mesh) => {
    const result = firstSolve(randomCase(3, 30, 0.5, 1e-8, mesh), 1);
    return [JSON.stringify(mesh), result.unknowns, result.iterations];
  });
  printTable('30 random barriers in 3D, to full tolerance', ['Mesh', 'Unknowns', 'Iterations'], rows);
}

export function chen() {
  const rows = ['coupled', 'two-grid'].map((variant) => {
    const start = performance.now();
    const { unknowns } = solveChen(CHEN_EXAMPLES[0], variant, 512);
    const seconds = (performance.now() - start) / 1000;
    return [variant, unknowns, seconds.toFixed(2), Math.round((variant === 'coupled' ? 19_318 : 11_076) / seconds)];
  });
  printTable(
    "Chen's Example 1 at h = 2^-9, on one thread",
    ['Method', 'Unknowns', 'Seconds', 'Times as fast as printed'],
    rows,
  );
}

export function networks() {
  const granite = galleryScenario('granite-block');
  const larger = parseScenario({
    ...granite,
    domain: { shape: 'box', min: [0, 0, 0], max: [5, 10, 10].map((side) => side * Math.cbrt(5)) },
    sets: granite.sets.map((set) => ({ ...set, count: 5 * set.count! })),
    mesh: { unknowns: 200_000 },
  });
  const cases = {
    '1,000 fractures by the network method': larger,
    '20,000 small discs in rock': randomCase(3, 20_000, 0.01, 1e4, {}),
    '200 parallel planes through rock': block(3, { fractures: stack(3, 200, 0.3), mesh: {} }),
  };
  const rows = Object.entries(cases).map(([name, scenario]) => {
    const { unknowns, seconds, peakBytes } = firstSolve(scenario, 1);
    return [name, unknowns, seconds.toFixed(1), Math.round(sizeOf(scenario).unknowns), Math.round(peakBytes / 1e6)];
  });
  printTable(
    'Many fractures in 3D',
    ['Case', 'Unknowns', 'Seconds', 'Estimated least mesh', 'Peak memory of the process, MB'],
    rows,
  );
}

export function refusals() {
  const withSet = (scenario, changes) => ({ ...scenario, sets: [{ ...scenario.sets[0], ...changes }] });
  const quadratic = { ...randomCase(3, 50_000, 0.01, 1e4, {}), method: { kind: 'fitted', order: 2 } };
  const cases = {
    '240 barriers in a lattice': block(3, { fractures: lattice(80, 1e-8) }),
    '20,000 discs that cross too often': randomCase(3, 20_000, 0.06, 1e-8, {}),
    '50,000 discs that cross too often': randomCase(3, 50_000, 0.036, 1e-8, {}),
    '50,000 discs side by side': withSet(randomCase(3, 50_000, 0.6, 1e4, {}), { orientation: { dip: 30, kappa: 1e6 } }),
    '50,000 segments that cross too often': randomCase(2, 50_000, 0.1, 1e-8, {}),
    '50,000 discs with quadratic elements': quadratic,
    'About as many, from an intensity': withSet(quadratic, { count: undefined, intensity: 3.8 }),
    'As many, listed one by one': { ...quadratic, sets: [], fractures: allFractures(quadratic) },
  };
  const rows = Object.entries(cases).map(([name, scenario]) => {
    const file = scratchFile('refused.json', JSON.stringify(compact(scenario)));
    const trials = Array.from({ length: TRIALS }, () => {
      const start = performance.now();
      const { stderr } = fissure('solve', file);
      return { seconds: (performance.now() - start) / 1000, stderr };
    });
    return [name, median(trials.map(({ seconds }) => seconds)).toFixed(1), trials[0].stderr.trim()];
  });
  printTable('From starting the command to its refusal', ['Case', 'Seconds', 'It says'], rows);
}
