// The report of a fit, as one page that is ready to print: the values and their ranges, the curves, the assumptions and the data.
import type { Calibration, Misfit } from '../../experiments/calibrate';
import { textbookCurve } from '../../experiments/textbook';
import { readingsOf, UNIT_OF_READING } from '../../scenario/observations';
import { capitalised, type Parameter } from '../../scenario/parameters';
import type { Observation, Scenario } from '../../scenario/schema';
import { warningOnPage } from '../labels';
import { readable, type Units } from '../readable';
import { assumptionsOf, givenNumbers } from './assumptions';
import { Html, markup, table } from './html';
import { plot, type Trace } from './plot';
import { fittedRows, misfitInWords, READING_NAMES, unitOfReadings } from './rows';

/** A longer series is thinned to about this many rows in the table. Its chart has them all. */
const MOST_ROWS = 120;

const STYLE = `
  body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 11pt/1.45 system-ui, sans-serif; color: #111; background: #fff; }
  h1 { margin-bottom: 0.2rem; } h2 { margin: 1.6rem 0 0.4rem; break-after: avoid; } h3 { margin-bottom: 0.2rem; break-after: avoid; }
  thead, tr { break-inside: avoid; } table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.15rem 1.2rem 0.15rem 0; border-bottom: 1px solid #ddd; text-align: left; }
  svg { display: block; width: 100%; } figure { margin: 1rem 0; break-inside: avoid; }
  .note { color: #555; } .warning { padding: 0.4rem 0.7rem; border-left: 4px solid #c77700; background: #fff6e0; }
  .data { columns: 21rem; font-size: 9pt; } .data th, .data td { padding: 0 0.8rem 0 0; }
  @page { margin: 18mm; } @media print { body { margin: 0; padding: 0; } }`;

function seriesOf(scenario: Scenario, observation: Observation, { kind, residuals, rest }: Misfit, units: Units) {
  const { of, times = [] } = observation;
  const [unit, size] = unitOfReadings(UNIT_OF_READING[kind], readingsOf(observation), units);
  const [timeUnit, length] = units.timeUnit((times.at(-1) ?? 0) / 10);
  const measured = readingsOf(observation).map((value) => value / size);
  const missed = residuals.map((value) => value / size);
  const model = measured.map((value, k) => value + missed[k]);
  const trace = (name: string, look: Trace['look'], values: number[]): Trace => ({
    name,
    look,
    points: times.map((time, k) => [time / length, values[k]]),
  });
  const textbook = UNIT_OF_READING[kind] === 'length' && textbookCurve(scenario, of);
  const rises = textbook ? times.map((time) => textbook.riseAt(time)) : [];
  const classical = rises.map((rise) => (kind === 'heads' ? rest! + rise : -rise));
  const [name, xLabel] = [`${READING_NAMES[kind]} at ${of} (${unit})`, `Time (${timeUnit})`];
  const traces = [trace('measured', 'points', measured), trace('fitted', 'line', model)];
  const stride = Math.ceil(measured.length / MOST_ROWS);
  const rows = measured.flatMap((value, k) =>
    k % stride === 0
      ? [
          [
            times.length > 0 ? readable(times[k] / length, 5) : name,
            readable(value, 6),
            readable(model[k], 5),
            readable(missed[k], 2),
          ],
        ]
      : [],
  );
  const charts = markup`<figure>
    ${plot(xLabel, name, textbook ? [...traces, trace(textbook.name, 'dashed', classical)] : traces, 250)}
    ${plot(xLabel, `Fitted less measured (${unit})`, [trace('', 'points', missed)], 130)}
  </figure>`;
  const thinned = stride > 1 && markup`<p class="note">One reading in ${stride} is listed, of ${measured.length}.</p>`;
  const data = markup`<h3>${name}</h3>${thinned}<div class="data">${table([xLabel, ...DATA_HEADINGS], rows)}</div>`;
  return { isSteady: times.length === 0, charts: times.length > 1 && charts, data, rows };
}

const DATA_HEADINGS = ['Measured', 'Fitted', 'Residual'];

/** `fitted` lists the numbers that were fitted, each under the name that the calibration has for it. */
export function reportOf(
  found: Calibration,
  fitted: Pick<Parameter, 'path' | 'name' | 'unit'>[],
  units: Units,
  date: Date,
): string {
  const { scenario, misfits, warnings } = found;
  const title = scenario.title ?? 'Fit to measurements';
  const series = misfits.map((misfit, k) => seriesOf(scenario, scenario.observations![k], misfit, units));
  const steady = series.filter(({ isSteady }) => isSteady).flatMap(({ rows }) => rows);
  const values = fittedRows(found, fitted, units).map(({ name, value, range }) => [
    capitalised(name),
    markup`<b>${value}</b>`,
    range ?? 'not fixed by the data',
  ]);
  const missed = misfits.map(({ of, kind, residuals, rms }) => [
    `${READING_NAMES[kind]} at ${of}`,
    residuals.length,
    misfitInWords(rms, UNIT_OF_READING[kind], units),
  ]);
  const given = givenNumbers(
    scenario,
    fitted.map(({ path }) => path),
    units,
  ).map(([name, value]) => [capitalised(name), value]);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Html(STYLE)}</style></head><body>
<h1>${title}</h1>
<p class="note">Fitted by least squares with Fissure, on ${date.toISOString().slice(0, 10)}.</p>
<h2>Results</h2>
${table(['', 'Value', 'Within a standard error'], values)}
<p class="note">The ranges cover the scatter of the readings and the error of the mesh. They hold only as far as the assumptions do.</p>
${warnings.map((warning) => markup`<p class="warning">${warningOnPage(warning, scenario)}</p>`)}
<h2>The fit</h2>
${table(['Series', 'Readings', 'Missed by (rms)'], missed)}
${series.map(({ charts }) => charts)}
<h2>Assumptions</h2>
<ul>${assumptionsOf(scenario).map((sentence) => markup`<li>${sentence}</li>`)}</ul>
${table(['Taken as given', ''], given)}
<h2>Data</h2>
${steady.length > 0 && table(['Steady reading', ...DATA_HEADINGS], steady)}
${series.map(({ isSteady, data }) => !isSteady && data)}
</body></html>
`.markup;
}
