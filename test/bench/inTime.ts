import { solutionAt } from '../../src/core/results/moment';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { withoutTime } from '../../src/scenario/signals';
import { CLOSED_FORMS, errorsOf } from '../support/inTime';
import { median, TRIALS } from './cases';
import { printTable } from './report';

function millisecondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const percent = (share: number) => (100 * share).toFixed(2);

export function inTime() {
  const rows = Object.entries(CLOSED_FORMS).map(([name, form]) => {
    const scenario = parseScenario(form.scenario);
    const solution = solve(scenario);
    const { history, unknowns } = solution.result;
    // The steady twin is driven by its pump or from the far side, so that it is not still and does refine.
    const steady = parseScenario({
      ...withoutTime(scenario),
      matrix: { conductivity: scenario.matrix.conductivity, source: 1e-12 },
      boundaries: [{ on: scenario.boundaries[0]?.on ?? 'xmin', head: 0 }],
    });
    const trials = Array.from({ length: TRIALS }, () =>
      [scenario, steady].map((own) => millisecondsOf(() => solve(own))),
    );
    const [whole, once] = [0, 1].map((side) => median(trials.map((trial) => trial[side])));
    const moment = median(
      history!.times.map((time) => millisecondsOf(() => solutionAt(solution, solution.timeline!, time))),
    );
    const { worst } = errorsOf(history!, form.curves);
    return [name, unknowns, percent(worst), (whole / 1000).toFixed(2), (whole / once).toFixed(1), moment.toFixed(1)];
  });
  printTable(
    'Whole histories, against closed forms and steady solves',
    ['Case', 'Unknowns', 'Error, % of the peak', 'Seconds', 'In steady solves', 'Any one time, ms'],
    rows,
  );
}
