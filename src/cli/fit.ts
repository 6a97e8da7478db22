import { type Fitted, fitPaths } from '../experiments/calibrate';
import { formatNumber, formatTable } from '../io/format';
import { describeFitLeft } from '../io/timeLeft';
import { refuseWith } from '../scenario/errors';
import { UNIT_OF_READING, unitOfMisfit } from '../scenario/observations';
import { scenarioText } from '../scenario/parse';
import { type Command, EXIT, printable, readScenario, showProgress, textOption, writeOutput } from './command';

const SI = { length: 'm', rate: 'm^3/s', concentration: 'kg/m^3', transmissivity: ' (m^2/s)', storativity: '' };

const row = (name: string, value: number, range: number[] | null): string[] => [
  name,
  formatNumber(value, 4),
  range?.map((end) => formatNumber(end, 3)).join(' to ') ?? 'not fixed',
];

function summarise(
  { values, ranges, derived, misfits, rms, warnings }: Omit<Fitted, 'scenario'>,
  unit: string,
): string {
  const rows = [
    ...Object.entries(values).map(([path, value]) => row(path, value, ranges[path])),
    ...derived.map(({ quantity, of, value, range }) =>
      row(`${quantity}${of ? ` of ${of}` : ''}${SI[quantity]}`, value, range),
    ),
  ];
  const each = misfits.map((own) => [own.of, own.kind, `${formatNumber(own.rms, 3)} ${SI[UNIT_OF_READING[own.kind]]}`]);
  return [
    formatTable([['Parameter', 'Value', 'Within a standard error'], ...rows]),
    `The curves miss the observations by ${formatNumber(rms, 3)} ${unit} (rms).${Object.values(ranges).some(Boolean) ? " The ranges cover the readings' scatter and the mesh's error." : ''}`,
    ...(each.length > 1 ? [formatTable([['At', 'Readings', 'Missed by (rms)'], ...each])] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n\n');
}

export const fit: Command = {
  summary: "Adjust some of a scenario's numbers until its curves meet its observations.",
  argument: 'FILE',
  details: 'A path names a number, as in matrix.conductivity, wells[0].skin or fractures[0].orientation.',
  options: {
    vary: { value: 'PATH,PATH', help: 'What to adjust. Its value in the scenario is a first guess.' },
    json: { help: 'Print the values, their ranges, the residuals and any warnings as JSON.' },
    out: { value: 'OUT', help: 'Write the fitted scenario.' },
  },
  run(file, options) {
    const paths =
      textOption(options, 'vary')?.match(/[^,\s]+/g) ??
      refuseWith('--vary', 'is required, as in --vary matrix.conductivity,matrix.specificStorage');
    const given = readScenario(file);
    const unit = SI[unitOfMisfit(given)];
    const { scenario, ...found } = fitPaths(given, paths, ({ rms, secondsLeft }) =>
      showProgress(`Fitting: rms ${formatNumber(rms, 3)} ${unit}, ${describeFitLeft(secondsLeft)}`),
    );
    showProgress('');
    const out = textOption(options, 'out');
    if (out !== undefined) writeOutput(out, scenarioText(scenario));
    console.log(options.json ? JSON.stringify(found, null, 2) : printable(summarise(found, unit)));
    return found.converged ? EXIT.success : EXIT.notConverged;
  },
};
