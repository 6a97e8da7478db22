// Tables whose header names the columns: segments, polylines or discs.
import { refuse } from '../../scenario/errors';
import { type Answers, degreesPer, type Found, type Reading } from './reading';
import { numberReader, plainNumber, type Row } from './rows';

const START = '(start|from|begin|first|a)';
const END = '(end|to|last|b)';
const CENTRE = '(c|cent(er|re)|centroid|pt|point)';
const either = (axis: string, word: string) => `${word}${axis}|${axis}${word}`;

const NAMES = Object.entries({
  id: 'f?id|name|label|(fracture|trace)(id|no|name)?',
  x: `x|x?coordx?|east(ing)?|lon(g|gitude)?|${either('x', CENTRE)}`,
  y: `y|y?coordy?|north(ing)?|lat(itude)?|${either('y', CENTRE)}`,
  z: `z|elevation|${either('z', CENTRE)}`,
  x0: `x0|${either('x', START)}`,
  y0: `y0|${either('y', START)}`,
  x1: 'x1|lon(g|gitude)?1',
  y1: 'y1|lat(itude)?1',
  x2: `x2|lon(g|gitude)?2|${either('x', END)}`,
  y2: `y2|lat(itude)?2|${either('y', END)}`,
  radius: 'r|radius',
  diameter: 'diameter',
  dip: 'dip(angle)?',
  dipDirection: 'dipdir(ection)?|dipazimuth|ddir|dd',
  aperture: '(hydraulic)?aperture|width|opening',
  conductivity: '(hydraulic)?conductivity',
  transmissivity: 'transmissivity',
}).map(([name, pattern]) => ({ name, pattern: new RegExp(`^(${pattern})$`) }));

/** A unit's size in metres; or in degrees, seconds or neither, where that is what the column holds. */
const UNITS = new Map(
  Object.entries({
    m: 1,
    km: 1e3,
    cm: 0.01,
    mm: 1e-3,
    μm: 1e-6,
    um: 1e-6,
    ft: 0.3048,
    deg: 1,
    degrees: 1,
    '°': 1,
    rad: 180 / Math.PI,
    radians: 180 / Math.PI,
    'm/s': 1,
    'm2/s': 1,
    'm^2/s': 1,
    'm/d': 1 / 86_400,
    'm2/d': 1 / 86_400,
  }),
);

interface Column {
  index: number;
  heading: string;
  unit: string | undefined;
}

function columnsOf({ cells }: Row): Map<string, Column[]> {
  const columns = new Map<string, Column[]>();
  for (const [index, heading] of cells.slice(0, 200).entries()) {
    const text = heading.slice(0, 100).normalize('NFKC').toLowerCase();
    const [, word, bracketed, suffix] = /^(.*?)\s*(?:[([](.*)[)\]]|[_ ](k?m|[cmuμ]m|ft|deg|rad))?$/s.exec(text)!;
    const name = NAMES.find(({ pattern }) => pattern.test(word.replace(/[^a-z0-9]/g, '')))?.name;
    if (name)
      columns.set(name, [...(columns.get(name) ?? []), { index, heading, unit: (bracketed ?? suffix)?.trim() }]);
  }
  return columns;
}

const LAYOUTS = [
  { kind: 'discs', needs: ['x', 'y', 'z', 'radius', 'dip', 'dipDirection'] },
  { kind: 'discs', needs: ['x', 'y', 'z', 'diameter', 'dip', 'dipDirection'] },
  { kind: 'segments', needs: ['x0', 'y0', 'x1', 'y1'] },
  { kind: 'segments', needs: ['x0', 'y0', 'x2', 'y2'] },
  { kind: 'segments', needs: ['x1', 'y1', 'x2', 'y2'] },
  { kind: 'polylines', needs: ['x', 'y', 'id'] },
];

const OPTIONAL = ['aperture', 'conductivity', 'transmissivity'] as const;

/** One polyline for each id, through its points in the file's order. */
export function joinById(points: Found[]): Found[] {
  const lines = new Map<string | undefined, Found>();
  for (const point of points) {
    if (lines.has(point.id)) lines.get(point.id)!.points!.push(...point.points!);
    else lines.set(point.id, point);
  }
  return [...lines.values()];
}

function findHeader(rows: Row[]) {
  const candidates = rows.slice(0, 50).map((row, at) => ({ row, at, columns: columnsOf(row) }));
  for (const { row, at, columns } of candidates) {
    const isSolid = ['z', 'radius', 'dip', 'dipDirection'].filter((name) => columns.has(name)).length > 1;
    const layout = LAYOUTS.find(
      ({ kind, needs }) => needs.every((name) => columns.has(name)) && !(isSolid && kind === 'polylines'),
    );
    // FracPaQ's x1 y1 x2 y2 x3 ... and a polygon's x1 y1 z1 ... are ragged rows, not tables.
    if (layout && !row.cells.some((cell) => /^(x3|z[012])$/i.test(cell))) return { row, at, columns, layout };
    const ends = ['x0', 'y0', 'x1', 'y1', 'x2', 'y2'].filter((name) => columns.has(name));
    if (ends.length === 3)
      refuse(row.place, 'a table of segments needs x and y for both ends; this one lacks a column');
    const missing = LAYOUTS[0].needs.filter((name) => !columns.has(name));
    if (isSolid && !row.isComment)
      refuse(
        row.place,
        `a table of discs needs the columns x, y, z, radius, dip and dip direction; this one lacks ${missing.join(', ')}`,
      );
  }
  return null;
}

/** Null if no header names a known layout. */
export function readNamedColumns(rows: Row[], answers: Answers): Reading | null {
  const header = findHeader(rows);
  if (!header) return null;
  const {
    columns,
    layout: { kind, needs },
  } = header;
  const used = new Map(
    [...needs, 'id', ...OPTIONAL].flatMap((name) =>
      columns.has(name) ? [[name, columns.get(name)![0]] as const] : [],
    ),
  );
  for (const [name, { heading, unit }] of used) {
    if (name !== 'id' && columns.get(name)!.length > 1)
      refuse(
        header.row.place,
        `two columns could be ${name}: ${columns
          .get(name)!
          .map((column) => `"${column.heading}"`)
          .join(' and ')}`,
      );
    if (name !== 'id' && unit && !UNITS.has(unit))
      refuse(header.row.place, `the unit of "${heading}" is not known; allowed are ${[...UNITS.keys()].join(', ')}`);
  }
  const body = rows
    .slice(header.at + 1)
    .filter(({ isComment, cells }) => !isComment && cells.join() !== header.row.cells.join());
  const numeric = [...used].filter(([name]) => name !== 'id').map(([, { index }]) => index);
  const number = numberReader(
    body.flatMap(({ cells }) => numeric.map((index) => cells[index] ?? '')),
    answers,
  );
  const read = ({ cells, place }: Row, name: string): number => {
    const { index, heading, unit = '' } = used.get(name)!;
    const [value, factor = 1] = [number(cells[index], `${place}, column "${heading}"`), UNITS.get(unit)];
    return factor === 1 ? value : Number((value * factor).toPrecision(14));
  };
  const ignored = header.row.cells.filter(
    (heading, index) => heading && ![...used.values()].some((column) => column.index === index),
  );
  const remarks = ignored.length > 0 ? [`Columns not used: ${ignored.slice(0, 20).join(', ')}.`] : [];
  const hasUnit = used.get('dip')?.unit ?? used.get('dipDirection')?.unit;
  const degrees =
    kind === 'discs' && !hasUnit
      ? degreesPer(
          body.flatMap((row) => [4.01 * read(row, 'dip'), read(row, 'dipDirection')]),
          answers,
          remarks,
        )
      : 1;
  const fractures = body.map((row): Found => {
    if (row.cells.length > header.row.cells.length)
      refuse(row.place, `has ${row.cells.length} cells, but the header names ${header.row.cells.length}`);
    const label = row.cells[used.get('id')?.index ?? -1];
    if (/^(totals?|sum|mean|average)$/i.test(label ?? ''))
      refuse(row.place, `"${label}" looks like a summary, not a fracture: remove the row`);
    const given = OPTIONAL.filter((name) => row.cells[used.get(name)?.index ?? -1]).map((name) => [
      name,
      read(row, name),
    ]);
    const common = { place: row.place, id: idFrom(label), ...Object.fromEntries(given) };
    if (kind === 'polylines' && !label) refuse(row.place, 'has no id, to say which trace the point belongs to');
    const [a, b, c, d, dip, dipDirection] = needs.filter((name) => name !== 'id').map((name) => read(row, name));
    if (kind === 'discs')
      return {
        ...common,
        center: [a, b, c],
        radius: needs[3] === 'radius' ? d : d / 2,
        dip: dip * degrees,
        dipDirection: dipDirection * degrees,
      };
    return {
      ...common,
      points:
        kind === 'segments'
          ? [
              [a, b],
              [c, d],
            ]
          : [[a, b]],
    };
  });
  const heading = used.get(needs[0])!.heading.toLowerCase();
  return {
    format: `a table of ${kind}`,
    fractures: kind === 'polylines' ? joinById(fractures) : fractures,
    geographic: heading.startsWith('lon') ? 'yes' : undefined,
    remarks: [...skipped(rows.slice(0, header.at)), ...remarks],
  };
}

/** An id written as a number, such as 0.0e+00, is that number. */
function idFrom(label: string | undefined): string | undefined {
  const value = plainNumber(label?.replace(',', '.') ?? '');
  return label ? (Number.isSafeInteger(value) ? String(value) : label.slice(0, 190)) : undefined;
}

export function skipped(rows: Row[]): string[] {
  const titles = rows.filter(({ isComment }) => !isComment);
  return titles.length > 0
    ? [
        `Taken as a title, and not read: ${titles
          .slice(0, 5)
          .map(({ place }) => place)
          .join(', ')}${titles.length > 5 ? ' and more' : ''}.`,
      ]
    : [];
}
