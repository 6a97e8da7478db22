import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { TRACERS } from '../../src/scenario/gallery/tracers';
import { parseScenario } from '../../src/scenario/parse';
import { drawDose, drawSpill, judgeJoints } from '../support/parallelJoints';
import { carried, KNOWN_CURVES, worstError } from '../support/tracers';
import { median, randomCase, solveAfresh, TRIALS } from './cases';
import { printTable } from './report';

const percent = (share: number) => (100 * share).toFixed(1);

function accuracy() {
  const rows = Object.entries(KNOWN_CURVES).map(([name, { scenario, exact }]) => {
    const { boundaries, particles, error } = carried(scenario);
    return [name, particles, percent(worstError(boundaries.out, exact)), percent(error)];
  });
  printTable(
    'Breakthrough curves against closed forms',
    ['Case', 'Particles', 'Error, % of the peak', 'Stated, %'],
    rows,
  );
}

function manyPeaks() {
  const rows = Object.entries({ Dose: drawDose, Spill: drawSpill }).map(([name, draw]) => {
    const verdicts = judgeJoints(draw, 3, 100);
    const within = verdicts.filter(({ error, stated }) => error <= stated).length;
    const medians = ['error', 'stated'].map((key) => percent(median(verdicts.map((verdict) => verdict[key]))));
    const worst = Math.max(...verdicts.map(({ error, stated }) => error / stated));
    const warned = verdicts.filter(({ warnings }) => warnings.length > 0).length;
    return [name, within, ...medians, worst.toFixed(2), warned];
  });
  printTable(
    'Many joints, 100 draws of each',
    [
      'Source',
      'Within the stated error',
      'Median error, %',
      'Median stated, %',
      'Worst, in stated errors',
      'Warned of',
    ],
    rows,
  );
}

function cost() {
  const rows = GALLERY_NAMES.filter((name) => name in TRACERS).map((name) => {
    const scenario = galleryScenario(name);
    const trials = Array.from({ length: TRIALS }, () => ({
      runs: solveAfresh(scenario, 2).runs.map(({ stages }) => stages),
      rough: solveAfresh({ ...scenario, tracer: { ...scenario.tracer, particles: 200 } }).runs[0].stages,
    }));
    const ratio = ({ tracer, total }) => tracer / (total - tracer);
    const over = (read) => median(trials.map(read));
    const { particles, error } = carried(scenario);
    return [
      name,
      over(({ runs }) => runs[0].total - runs[0].tracer).toFixed(2),
      over(({ rough }) => ratio(rough)).toFixed(1),
      ...[0, 1].map((run) => over(({ runs }) => ratio(runs[run])).toFixed(1)),
      particles,
      percent(error),
    ];
  });
  printTable(
    "The gallery's tracers, in flow solves",
    ['Scenario', 'Flow, s', 'First curve', 'Final curve', 'The same, warm', 'Particles', 'Stated error, %'],
    rows,
  );
}

/** The same network over ten and a hundred times the area, with as many unknowns for each fracture. */
function growth() {
  const rows = [0.1, 1, 10].map((times) => {
    const network = randomCase(2, 1000 * times, 0.12 / Math.sqrt(times), 1, { unknowns: 20_000 * times });
    const scenario = parseScenario({
      ...network,
      matrix: { conductivity: 1e-14, porosity: 0.01, diffusion: 1e-6 },
      sets: [{ ...network.sets[0], dispersivity: 0.001 }],
      boundaries: [{ ...network.boundaries[0], concentration: 1 }, network.boundaries[1]],
      method: { kind: 'network' },
      tracer: { end: 1e5 },
    });
    const secondsFor = (particles: number) =>
      median(
        Array.from(
          { length: TRIALS },
          () => solveAfresh({ ...scenario, tracer: { end: 1e5, particles } }).runs[0].stages.tracer,
        ),
      );
    const [few, many] = [10_000, 30_000].map(secondsFor);
    const each = (many - few) / 20_000;
    return [1000 * times, Math.sqrt(10 * times).toFixed(1), (1e6 * each).toFixed(0), (few - 10_000 * each).toFixed(1)];
  });
  printTable(
    'A tracer through a network',
    ['Fractures', "Paths' length, in fractures' lengths, as a multiple", 'A particle, µs', 'Setting up, s'],
    rows,
  );
}

export function tracer() {
  accuracy();
  manyPeaks();
  cost();
  growth();
}
