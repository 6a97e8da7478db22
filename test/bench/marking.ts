// The time to mark a class in a new browser, beside that of solving each student's model in full.
import { solve } from '../../src/core/solve';
import { codeOf, fingerprintOf } from '../../src/io/homework/code';
import { galleryScenario } from '../../src/scenario/gallery';
import { stepFor } from '../../src/scenario/homework/draws';
import { parseScenario } from '../../src/scenario/parse';
import { modelOf, scenarioAt, stepsAsWritten } from '../../src/scenario/steps';
import { SKIP_DRAWING } from '../support/browser';
import { solved, withApp } from './page';
import { printTable } from './report';

const STUDENTS = Array.from({ length: 200 }, (_, k) => `s${k}`);
const TIMED_SOLVES = 10;

function homeworkOn(name: 'crack-and-fault' | 'jointed-sandstone', questions: number) {
  const scenario = galleryScenario(name);
  const K = scenario.matrix.conductivity as number;
  const draws = [{ parameter: 'matrix.conductivity', min: K / 10, max: K * 10 }];
  const step = { number: { quantity: { kind: 'flow' } }, draws, controls: [], model: modelOf(scenario) };
  const steps = Array.from({ length: questions }, () => step);
  return parseScenario({ ...scenario, exercise: { homework: true, controls: [], steps } });
}

export async function marking() {
  const rows: string[][] = [];
  for (const [name, questions] of [
    ['crack-and-fault', 1],
    ['crack-and-fault', 3],
    ['jointed-sandstone', 1],
  ] as const) {
    const homework = homeworkOn(name, questions);
    const steps = stepsAsWritten(homework);
    const fingerprint = fingerprintOf(steps);
    const codes = STUDENTS.map((own) => codeOf({ fingerprint, name: own, answers: [1] })).join('\n');
    const seconds = await withApp(homework, [SKIP_DRAWING], async (page) => {
      await solved(page);
      await page.getByRole('button', { name: 'Mark the class…' }).click();
      const start = performance.now();
      await page.locator('#codes').fill(codes);
      await page.getByText('200 of 200 marked').waitFor({ timeout: 600_000 });
      return (performance.now() - start) / 1000;
    });
    const some = STUDENTS.slice(0, TIMED_SOLVES).map((own) => solve(scenarioAt(stepFor(steps[0], own), {}, {})));
    const inFull = (some.reduce((sum, { result }) => sum + result.seconds.total, 0) * 200 * questions) / TIMED_SOLVES;
    rows.push([name, String(questions), seconds.toFixed(0), (seconds / inFull).toFixed(2)]);
  }
  printTable('Marking 200 students', ['Model', 'Questions', 'Seconds', 'Ratio to full solves in a loop'], rows);
}
