import { readable } from '../../io/readable';
import { fittedRate } from '../../studies/norms';
import type { StudyRow } from '../../studies/run';
import { DESCRIPTIONS, MEASURE_NAMES } from './descriptions';

/** The last step's order is within this of the fitted one, once the meshes are fine enough to show it. */
const SETTLED = 0.2;

function finding(rows: StudyRow[], measure: string): string {
  const { n, errors } = rows.at(-1)!;
  const reached = `${readable(errors[measure], 2)} at n = ${n}`;
  if (rows.length < 2) return `the error is ${reached}. A second mesh would give its order.`;
  const [order, last] = [rows, rows.slice(-2)].map((own) =>
    fittedRate(
      own.map((row) => row.n),
      own.map((row) => row.errors[measure]),
    ),
  );
  return Math.abs(last - order) > SETTLED
    ? `the order has not settled: it is ${order.toFixed(1)} over all these meshes, and ${last.toFixed(1)} between the two finest. The error is ${reached}.`
    : `the error has order ${order.toFixed(1)}, so doubling n divides it by ${(2 ** order).toFixed(1)}. It is ${reached}.`;
}

/** From the solves on the page, and then from the comparison with the paper. */
export function Findings({ study, groups, measure }: { study: string; groups: StudyRow[][]; measure: string }) {
  const solved = groups.map((rows) => rows.filter(({ converged }) => converged)).filter(({ length }) => length > 0);
  return (
    <section className="whole" aria-label="What was found">
      <h2>What was found</h2>
      <p>{`On these meshes, for ${MEASURE_NAMES[measure].replace(/^./, (letter) => letter.toLowerCase())}:`}</p>
      <ul>
        {solved.map((rows) => (
          <li key={rows[0].variant}>
            <b>{rows[0].variant}:</b> {finding(rows, measure)}
          </li>
        ))}
      </ul>
      <p>{DESCRIPTIONS[study].verdict}</p>
    </section>
  );
}
