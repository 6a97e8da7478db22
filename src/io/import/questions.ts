// The one way in which a reader asks about an ambiguous file. It calls `answerTo`, which gives the user's answer or
// throws an Ambiguity. The page then puts the question, or the command names its flag, and the file is read again from
// the start with one more answer.
import { InputError } from '../../scenario/errors';

/** Each topic is also the name of a flag. These have a fixed choice of answers, each with its words. */
export const FRACTURE_CHOICES = {
  nine: { triangles: 'Triangles', ellipses: 'Ellipses' },
  angles: { degrees: 'Degrees', radians: 'Radians' },
  'first-row': { domain: 'The domain', fracture: 'A fracture' },
  coordinates: { metres: 'Metres', lonlat: 'Longitude and latitude' },
  comma: { decimal: 'A decimal comma', thousands: 'Thousands' },
  strike: { 'right-hand': 'Dips to the right', 'left-hand': 'Dips to the left' },
  'strike-from': { north: 'North', x: 'The x axis' },
  grid: { kept: 'The map’s', ground: 'The ground’s' },
  aperture: { m: 'Metres', mm: 'Millimetres', cm: 'Centimetres', um: 'Micrometres' },
  conductivity: { 'm/s': 'm/s', 'm/d': 'm/day', 'cm/s': 'cm/s', 'ft/d': 'ft/day' },
  transmissivity: { 'm2/s': 'm²/s', 'm2/d': 'm²/day', 'ft2/d': 'ft²/day' },
  permeability: { mD: 'Millidarcies', darcy: 'Darcies', m2: 'Square metres', 'm/s': 'm/s' },
  zero: { sealed: 'Sealed', missing: 'Not measured' },
} as const;

export const MEASUREMENT_CHOICES = {
  meaning: {
    drawdowns: 'Drawdowns',
    heads: 'Heads, above a datum',
    depths: 'Depths down to the water',
    heights: 'Water above the sensor',
    rises: 'Rise above the level at rest',
  },
  negative: { down: 'It fell', up: 'It rose' },
  'time-unit': { s: 'Seconds', min: 'Minutes', h: 'Hours', d: 'Days' },
  'length-unit': { m: 'Metres', cm: 'Centimetres', mm: 'Millimetres', ft: 'Feet', in: 'Inches' },
  'concentration-unit': { 'kg/m3': 'kg/m³ or g/L', 'mg/L': 'mg/L or ppm', 'ug/L': 'µg/L or ppb', 'ng/L': 'ng/L' },
  'rate-unit': { 'm3/s': 'm³/s', 'L/s': 'L/s', 'L/min': 'L/min', 'm3/h': 'm³/h', 'm3/d': 'm³/d' },
  direction: { in: 'Into the rock', out: 'Out of the rock' },
  'date-order': {
    'day-first': 'Day, month, year',
    'month-first': 'Month, day, year',
    'year-first': 'Year, month, day',
  },
  colons: {
    hours: 'Hours and minutes since the start',
    minutes: 'Minutes and seconds since the start',
    clock: 'The time of day',
  },
  groups: { yes: 'Yes, a series for each', no: 'No, leave it out' },
} as const;

export const CHOICES = { ...FRACTURE_CHOICES, ...MEASUREMENT_CHOICES };

/** These formats are rows of numbers with no header, so a file does not say which it is. */
export const BARE_FORMATS = {
  'porepy-segments': 'PorePy 2D segments',
  'porepy-polylines': 'PorePy 2D polylines',
  'porepy-3d': 'PorePy 3D polygons and ellipses',
  fracpaq: 'FracPaQ traces',
  'segments-aperture': 'segments with apertures',
  'numbered-segments-aperture': 'numbered segments with apertures',
  'segments-z': 'segments with heights',
  discs: 'discs',
  'dip-direction': 'dips and dip directions',
  'direction-dip': 'dip directions and dips',
  'strike-dip': 'strikes and dips',
} as const;

export const FORMATS = {
  ...BARE_FORMATS,
  porepy: 'any of PorePy’s layouts',
  table: 'a table with a header',
  orientations: 'a table’s orientations alone',
  wkt: 'CSV with WKT',
  geojson: 'GeoJSON',
  shapefile: 'a shapefile',
  svg: 'SVG traces',
  fracman: 'FracMan polygons',
  dfnworks: 'dfnWorks polygons',
  gocad: 'a GOCAD surface',
  obj: 'an OBJ surface',
  stl: 'an STL surface',
} as const;

export type Choice = keyof typeof CHOICES;
export type FractureChoice = keyof typeof FRACTURE_CHOICES;
export type BareFormat = keyof typeof BARE_FORMATS;
export type Format = keyof typeof FORMATS;

export type Answers = { [Key in Choice]?: keyof (typeof CHOICES)[Key] } & {
  format?: Format;
  encoding?: string;
  /** This names the file to read, where there are several. */
  layer?: string;
  /** One unit of the coordinates is this many metres. */
  scale?: number;
  /** Columns are counted from 1. */
  'time-column'?: string;
  /** The test began at this time, as in "10:05" or "10 min". */
  start?: string;
  /** These are the static levels, one for each series and separated by commas, or else one of the words in `REST`. */
  rest?: string;
};

export type Topic = keyof Answers;
export type AnswerTo<Key extends Topic> = NonNullable<Answers[Key]>;
type Option<Answer = string> = [answer: Answer, words: string];

/** The answers on these topics change a fracture's properties, and not where it lies. */
export const PROPERTY_TOPICS: Topic[] = ['aperture', 'conductivity', 'transmissivity', 'permeability', 'zero'];

/** The question about the scale has no options, as its answer is a typed length. */
export interface Question {
  topic: Topic;
  text: string;
  options: Option[];
  /** The page suggests this answer, where the file hints at one. */
  likeliest?: string;
  /** The answer may also be a typed level for each of these series. `size` is the length of its unit, in m. */
  levels?: { name: string; unit: string; size: number }[];
}

function flagsFor({ topic, options, levels }: Question): string[] {
  if (topic === 'scale') return ['--scale METRES'];
  const flags = options.map(([answer, words]) => `--${topic} ${answer}${topic === 'time-column' ? ` (${words})` : ''}`);
  if (!levels) return flags;
  const series = levels.map(({ name, unit }) => `"${name}" in ${unit}`).join(', ');
  return [`--${topic} ${levels.map(() => 'LEVEL').join()} (for ${series})`, ...flags];
}

/** Its message is for the command, and its question for the page. */
export class Ambiguity extends InputError {
  constructor(readonly question: Question) {
    super([{ path: '', message: `${question.text} Settle it with ${flagsFor(question).join(' or ')}.` }]);
  }
}

/** Gives all of a topic's options, or only those that the file leaves possible. */
export function optionsOf<Key extends Choice>(topic: Key, possible?: AnswerTo<Key>[]): Option<AnswerTo<Key>>[] {
  const all = Object.entries(CHOICES[topic]) as Option<AnswerTo<Key>>[];
  return all.filter(([answer]) => possible?.includes(answer) ?? true);
}

/** Gives the user's answer, or throws the question. An answer that is not among the options is asked for again. */
export function answerTo<Key extends Choice | 'time-column'>(
  answers: Answers,
  topic: Key,
  text: string,
  options = optionsOf(topic as Choice) as Option<AnswerTo<Key>>[],
): AnswerTo<Key> {
  const chosen = options.find(([answer]) => answer === answers[topic]);
  if (!chosen) throw new Ambiguity({ topic, text, options });
  return chosen[0];
}
