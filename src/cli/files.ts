// The commands `fissure import` and `fissure export`.
import { existsSync } from 'node:fs';
import { formatNumber } from '../io/format';
import { frame, type Framing, type Imported } from '../io/framing';
import { SIDE_NAMES } from '../io/framing/sides';
import { readFiles } from '../io/import';
import { COMPANIONS, type NamedFile } from '../io/import/bundle';
import {
  type Answers,
  type Choice,
  CHOICES,
  type Format,
  FORMATS,
  FRACTURE_CHOICES,
  MEASUREMENT_CHOICES,
} from '../io/import/questions';
import { type Bounds, inGroups } from '../io/import/reading';
import { plainNumber } from '../io/import/rows';
import { porePyCsv, POREPY_LAYOUTS } from '../io/tables';
import { refuseWith } from '../scenario/errors';
import { scenarioText } from '../scenario/parse';
import {
  choiceOption,
  type Command,
  EXIT,
  type Options,
  printable,
  readBytes,
  readScenario,
  textOption,
} from './command';
import { printMeasurements } from './measurements';

const MEASURED = ['levels', 'concentrations', 'rates'] as const;

const HELP: Record<Choice, string> = {
  nine: 'What rows of nine numbers are.',
  angles: 'The unit of the angles.',
  'first-row': 'What a first row of four numbers is.',
  coordinates: 'Metres, or longitude and latitude.',
  comma: 'What the comma in 1,234 is.',
  strike: 'The side of the strike that a plane dips to. Default: right-hand.',
  'strike-from':
    'Where the strike of PorePy’s ellipses is measured from. Default: north, or x in rows with a vertex count.',
  grid: 'Keep a projection’s coordinates, or take them to the ground. Default: kept where they are nearly true.',
  aperture: 'The unit of apertures that name none.',
  conductivity: 'The unit of conductivities that name none.',
  transmissivity: 'The unit of transmissivities that name none.',
  permeability: 'The unit of permeabilities that name none.',
  zero: 'What an aperture, a conductivity or a transmissivity of 0 is.',
  meaning: 'What the levels are. Heights are of water above a sensor.',
  negative: 'Which way the water is, where drawdowns or depths are negative.',
  'time-unit': 'The unit of times that name none.',
  'length-unit': 'The unit of levels that name none.',
  'concentration-unit': 'The unit of concentrations that name none.',
  'rate-unit': 'The unit of flow rates that name none.',
  direction: 'Which way a positive flow rate goes.',
  'date-order': 'The order of a date such as 01/02/24.',
  colons: 'What a time such as 1:30 is.',
  groups: 'Whether a column of text names the well of each row.',
};

/** Each topic that a reader may ask about is a flag. */
const flagsFor = (choices: Partial<Record<Choice, object>>): Command['options'] =>
  Object.fromEntries(
    Object.entries(choices).map(([topic, words]) => [
      topic,
      { value: Object.keys(words).join('|'), help: HELP[topic as Choice] },
    ]),
  );

const MEASUREMENT_OPTIONS: Command['options'] = {
  of: { value: 'ID,ID', help: 'Where each series was measured. Default: the name in the table.' },
  rest: { value: 'LEVEL,LEVEL', help: 'Each series’ reading before the test, in its own unit, or "first".' },
  start: {
    value: 'TIME',
    help: 'When the test began, as 10:05 or "10 min". Default: time 0, or the first clock time.',
  },
  'time-column': { value: 'NUMBER', help: 'The column of the time since the test began, counted from 1.' },
  ...flagsFor(MEASUREMENT_CHOICES),
};

function answersIn(options: Options): Answers {
  return Object.fromEntries([
    ...Object.entries(CHOICES).map(([topic, words]) => [topic, choiceOption(options, topic, Object.keys(words))]),
    ...['encoding', 'layer', 'rest', 'start', 'time-column'].map((topic) => [topic, textOption(options, topic)]),
  ]);
}

function lengthOption(options: Options, name: string, mayBeZero: boolean): number | undefined {
  const text = textOption(options, name);
  if (text === undefined) return undefined;
  const value = plainNumber(text);
  if (Number.isFinite(value) && (value > 0 || (mayBeZero && value === 0))) return value;
  return refuseWith(`--${name}`, `must be a number of metres${mayBeZero ? ', 0 or more' : ' above 0'}`);
}

function boxOption(options: Options): Bounds | undefined {
  const text = textOption(options, 'box');
  if (text === undefined) return undefined;
  const numbers = text.split(',').map((cell) => plainNumber(cell.trim()));
  const [min, max] = [4, 6].includes(numbers.length) ? inGroups(numbers, numbers.length / 2) : [];
  return min?.every((low, axis) => low < max[axis])
    ? { min, max }
    : refuseWith('--box', 'must be the least corner and then the greatest, as in 0,0,100,60');
}

function withCompanions(path: string): NamedFile[] {
  const beside = /\.shp$/i.test(path) ? COMPANIONS : [];
  const names = beside.flatMap(
    (ending) => [ending, ending.toUpperCase()].map((cased) => path.slice(0, -3) + cased).find(existsSync) ?? [],
  );
  return [path, ...names].map((name) => ({ name, bytes: readBytes(name) }));
}

function reportOf({ summary, assumptions, figures, hairGaps, fitted, extent }: Imported): string[] {
  const { count, intensity, nodes } = figures;
  return [
    `Read ${summary}.`,
    ...assumptions,
    ...fitted.map(
      ({ dip, dipDirection, kappa, members }, k) =>
        `Set ${k + 1}: ${members.length} planes, dip ${Math.round(dip)}° toward ${Math.round(dipDirection) % 360}°, kappa ${formatNumber(kappa, 3)}.`,
    ),
    `In the box: count ${count}; intensity ${extent.min.length === 2 ? 'P21' : 'P32'} ${formatNumber(intensity)} per m${nodes ? `; nodes I ${nodes.I}, Y ${nodes.Y}, X ${nodes.X}` : ''}.`,
    ...(hairGaps ? [`Warning: ${hairGaps.warning} If they are slips of the pen, use --snap ${hairGaps.reach}.`] : []),
  ];
}

export const importCommand: Command = {
  summary: 'Print a ready-to-solve scenario for a fracture file, or the observations in a table of levels.',
  argument: 'FILE',
  details: [
    'What was assumed goes to standard error. Where the content is ambiguous, it says which option is needed.',
    'A .shp finds its .dbf and .prj beside it. The options from --of on are for measurements, as are --encoding and --comma.',
    `Formats of fractures: ${Object.keys(FORMATS).join(', ')}.`,
    `Formats of measurements: ${MEASURED.join(', ')}.`,
  ].join('\n'),
  options: {
    format: { value: 'NAME', help: 'The format, from those below.' },
    snap: { value: 'METRES', help: 'Close gaps between traces, and trim overshoots, up to this length.' },
    box: { value: 'MIN,MAX', help: 'The box, as in --box=-5,0,100,60. Default: one that cuts into the network.' },
    from: { value: 'SIDE', help: `Where water enters: ${SIDE_NAMES.join(', ')}. Default: xmin.` },
    scale: { value: 'METRES', help: 'The length of one unit of the coordinates. An SVG needs it.' },
    encoding: { value: 'NAME', help: 'The encoding of the text, such as windows-1251.' },
    layer: { value: 'NAME', help: 'The file to read, of several in a zip.' },
    ...flagsFor(FRACTURE_CHOICES),
    ...MEASUREMENT_OPTIONS,
  },
  async run(file, options) {
    const format = choiceOption(options, 'format', [...(Object.keys(FORMATS) as Format[]), ...MEASURED]);
    const isMeasured = format === 'levels' || format === 'concentrations' || format === 'rates';
    const stray = Object.keys(options).find(
      (name) => !['format', 'encoding', 'comma'].includes(name) && name in MEASUREMENT_OPTIONS !== isMeasured,
    );
    if (stray)
      refuseWith(`--${stray}`, isMeasured ? 'is for fracture files' : 'is for measurements: add --format levels');
    if (isMeasured) {
      printMeasurements(file, format, answersIn(options), textOption(options, 'of'));
      return EXIT.success;
    }
    const answers = { ...answersIn(options), format, scale: lengthOption(options, 'scale', false) };
    const framing: Framing = {
      snap: lengthOption(options, 'snap', true),
      box: boxOption(options),
      from: choiceOption(options, 'from', SIDE_NAMES),
    };
    const contents = await readFiles(withCompanions(file), answers);
    if ('scenario' in contents) {
      const [unused] = Object.entries(framing).find(([, value]) => value !== undefined) ?? [];
      if (unused) refuseWith(`--${unused}`, 'is for fracture files, and this is a scenario');
      process.stdout.write(scenarioText(contents.scenario));
      return EXIT.success;
    }
    const imported = frame(contents.reading, framing);
    process.stdout.write(scenarioText(imported.scenario));
    console.error(printable(reportOf(imported).join('\n')));
    return EXIT.success;
  },
};

export const exportCommand: Command = {
  summary: "Print a scenario's fractures, generated ones included, as PorePy CSV.",
  argument: 'FILE',
  options: {
    layout: {
      value: POREPY_LAYOUTS.join('|'),
      help: "In 2D: a domain row and four numbers a row, for today's PorePy; or numbered rows, for older ones (default).",
    },
  },
  run(file, options) {
    process.stdout.write(porePyCsv(readScenario(file), choiceOption(options, 'layout', POREPY_LAYOUTS) ?? 'fid'));
    return EXIT.success;
  },
};
