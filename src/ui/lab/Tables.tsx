import { Fragment } from 'react';
import { fittedRate } from '../../studies/norms';
import { PRINTED } from '../../studies/printed';
import type { StudyRow } from '../../studies/run';
import { readable } from '../../io/readable';
import { MEASURE_NAMES } from './descriptions';

const rateOver = (rows: StudyRow[], measure: string): string =>
  rows.length < 2
    ? ''
    : fittedRate(
        rows.map(({ n }) => n),
        rows.map(({ errors }) => errors[measure]),
      ).toFixed(2);

function Head({ first, measures, second }: { first: string; measures: string[]; second: string }) {
  return (
    <thead>
      <tr>
        <th scope="col">{first}</th>
        <th scope="col">n</th>
        {measures.map((measure) => (
          <Fragment key={measure}>
            <th scope="col">{MEASURE_NAMES[measure]}</th>
            <th scope="col" className="aside">
              {second}
            </th>
          </Fragment>
        ))}
      </tr>
    </thead>
  );
}

/** `groups` holds the rows of each variant, coarsest first. */
export function RateTable({ groups }: { groups: StudyRow[][] }) {
  const measures = Object.keys(groups[0][0].errors);
  const line = (label: string, n: string, cells: (measure: string) => [string, string]) => (
    <tr key={n}>
      <th scope="row">{label}</th>
      <td>{n}</td>
      {measures.map((measure) => (
        <Fragment key={measure}>
          <td>{cells(measure)[0]}</td>
          <td className="aside">{cells(measure)[1]}</td>
        </Fragment>
      ))}
    </tr>
  );
  return (
    <table aria-label="Errors and rates">
      <Head first="Variant" measures={measures} second="rate" />
      {groups.map((rows) => (
        <tbody key={rows[0].variant}>
          {rows.map((row, k) =>
            line(row.converged ? (k === 0 ? row.variant : '') : 'not converged', String(row.n), (measure) => [
              readable(row.errors[measure]),
              rateOver(rows.slice(Math.max(0, k - 1), k + 1), measure),
            ]),
          )}
          {rows.length > 2 && line('', 'fitted', (measure) => ['', rateOver(rows, measure)])}
        </tbody>
      ))}
    </table>
  );
}

export function PrintedTables({ study, groups }: { study: string; groups: StudyRow[][] }) {
  return groups.map((rows) => {
    const { variant } = rows[0];
    const table = PRINTED[study]?.[variant];
    if (!table) return null;
    return (
      <table key={variant} aria-label={`${variant} beside the paper`}>
        <Head first={table.source} measures={table.measures} second="printed" />
        <tbody>
          {rows.map(({ n, asPrinted }, k) => {
            const printed = table.rows.find(([meshSize]) => meshSize === n);
            return (
              printed && (
                <tr key={n}>
                  <th scope="row">{k === 0 ? variant : ''}</th>
                  <td>{n}</td>
                  {table.measures.map((measure, column) => (
                    <Fragment key={measure}>
                      <td>{readable(asPrinted[measure], 4)}</td>
                      <td className="aside">{readable(printed[column + 1], 4)}</td>
                    </Fragment>
                  ))}
                </tr>
              )
            );
          })}
        </tbody>
      </table>
    );
  });
}
