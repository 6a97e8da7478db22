// Random fractures, written in each import format with the variations that must make no difference.
import type { Answers } from '../../src/io/import/questions';

interface Written {
  text: string;
  /** The fields that an import must give back, for each fracture. */
  fractures: object[];
  domain?: { min: number[]; max: number[] };
  /** The truth, should the importer ask. */
  answers?: Answers;
}

const DEGREE = Math.PI / 180;
const times = <Item>(count: number, make: (k: number) => Item) => Array.from({ length: count }, (_, k) => make(k));

/** Turns a point about the level axis that lies at `strike` from x. */
function tip([x, y, z]: number[], strike: number, dip: number) {
  const spin = (u: number, v: number, by: number) => [
    u * Math.cos(by) - v * Math.sin(by),
    u * Math.sin(by) + v * Math.cos(by),
  ];
  const [along, level] = spin(x, y, -strike);
  const [across, up] = spin(level, z, dip);
  return [...spin(along, across, strike), up];
}

/** Points of an ellipse by PorePy's rule: turned about z, and then tipped about its strike. */
const onEllipse = ([x, y, z, a, b, turn, strike, dip]: number[], angles: number[]) =>
  angles.map((angle) => {
    const [u, v] = [a * Math.cos(angle), b * Math.sin(angle)];
    const flat = [u * Math.cos(turn) - v * Math.sin(turn), u * Math.sin(turn) + v * Math.cos(turn), 0];
    return tip(flat, strike, dip).map((offset, axis) => [x, y, z][axis] + offset);
  });

/** One file's chances: a site, the shapes in it and a way of writing. */
function drawFrom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1);
  const between = (low: number, high: number) =>
    low + ((high - low) * ((state = Math.imul(state ^ (state >>> 15), 1664525) + 1013904223) >>> 0)) / 2 ** 32;
  const whole = (low: number, high: number) => Math.floor(between(low, high + 1));
  const oneOf = <Item>(...items: Item[]) => items[whole(0, items.length - 1)];
  const maybe = <Item>(...items: Item[]) => oneOf(items, []);
  const shuffled = <Item>(items: Item[]) =>
    items
      .map((item) => ({ item, key: between(0, 1) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);

  const size = oneOf(1, 50, 2000);
  const origin = oneOf([0, 0, 0], [-size / 2, -size / 2, -size], [512_000, 6_700_000, -400]);
  const rounded = (x: number) => Number(x.toFixed(6));
  const length = () => rounded(size * between(0.1, 0.3));
  const point = (dimension: number) => times(dimension, (axis) => rounded(origin[axis] + size * between(0.3, 0.7)));
  const ellipse = () => [
    ...point(3),
    ...[length(), length()].sort((a, b) => b - a),
    ...times(3, () => whole(0, 179) * DEGREE),
  ];
  const spell = oneOf<(x: number) => string>(
    String,
    String,
    (x) => x.toExponential(),
    (x) => x.toExponential().toUpperCase(),
  );

  return {
    whole,
    oneOf,
    maybe,
    shuffled,
    length,
    point,
    ellipse,
    spell,
    some: <Item>(make: (k: number) => Item) => times(whole(1, 6), make),
    aperture: () => whole(1, 200) / 1e5,
    box: (dimension: number) => ({
      min: origin.slice(0, dimension),
      max: times(dimension, (axis) => origin[axis] + size),
    }),
    /** It keeps roughly to one heading, so that it never crosses itself. */
    trace(count: number) {
      const [points, heading] = [[point(2)], between(0, 2 * Math.PI)];
      while (points.length < count) {
        const [[x, y], step, angle] = [points.at(-1)!, length() / (count - 1), heading + between(-0.6, 0.6)];
        points.push([x + step * Math.cos(angle), y + step * Math.sin(angle)].map(rounded));
      }
      return points;
    },
    polygon(count = whole(3, 7)) {
      const angles = times(count, (k) => (2 * Math.PI * (k + between(0, 0.5))) / count);
      return onEllipse(ellipse(), angles).map((corner) => corner.map(rounded));
    },
    table(rows: (number | string)[][]) {
      const [delimiter, decimal] = oneOf(
        [',', '.'],
        [', ', '.'],
        [';', '.'],
        [';', ','],
        ['\t', '.'],
        ['\t', ','],
        ['|', '.'],
        ['  ', '.'],
      );
      const quote = oneOf('', '"');
      const cell = (value) => (typeof value === 'number' ? spell(value).replace('.', decimal) : quote + value + quote);
      const lines = rows.flatMap((row) => [row.map(cell).join(delimiter), ...oneOf([], [], [], [''])]);
      return [...oneOf([], [], ['# mapped in June'], ['Quarry wall']), ...lines].join('\n');
    },
  };
}

type Draw = ReturnType<typeof drawFrom>;

/** Columns in any order and either case, perhaps with one that means nothing. */
function namedTable(draw: Draw, header: string[], rows: (number | string)[][]) {
  const order = draw.shuffled([...header.keys(), ...draw.maybe(header.length)]);
  const headings = [...header, 'remark'].map(
    draw.oneOf(
      (name) => name,
      (name) => name.toUpperCase(),
    ),
  );
  return draw.table([headings, ...rows.map((row) => [...row, 'Süd'])].map((row) => order.map((column) => row[column])));
}

/** PorePy's rows, perhaps after a row with the domain. */
function boxedRows(draw: Draw, dimension: number, rows: number[][], answers: Answers = {}) {
  const [domain] = draw.maybe(draw.box(dimension));
  return {
    text: draw.table(domain ? [[...domain.min, ...domain.max], ...rows] : rows),
    domain,
    answers: {
      'first-row': domain ? 'domain' : 'fracture',
      format: dimension === 2 ? 'porepy-segments' : 'porepy-3d',
      ...answers,
    } as Answers,
  };
}

const WRITERS: Record<string, (draw: Draw) => Written> = {
  segments(draw) {
    const fractures = draw.some((k) => ({ id: `joint-${k}`, points: draw.trace(2), aperture: draw.aperture() }));
    const ends = draw.oneOf('x1 y1 x2 y2', 'x0 y0 x1 y1', 'start_x start_y end_x end_y').split(' ');
    const [aperture, perMetre] = draw.oneOf(['aperture', 1] as const, ['aperture_mm', 1000] as const);
    const rows = fractures.map((it) => [it.id, ...it.points.flat(), it.aperture * perMetre]);
    return { text: namedTable(draw, ['name', ...ends, aperture], rows), fractures };
  },
  polylines(draw) {
    const fractures = draw.some((k) => ({ id: `f${k}`, points: draw.trace(draw.whole(2, 5)) }));
    const rows = fractures.flatMap(({ id, points }) => points.map((point) => [id, ...point]));
    return { text: namedTable(draw, draw.oneOf(['id', 'x', 'y'], ['trace', 'easting', 'northing']), rows), fractures };
  },
  discs(draw) {
    const fractures = draw.some(() => ({
      center: draw.point(3),
      radius: draw.length(),
      dip: draw.whole(0, 90),
      dipDirection: draw.whole(0, 359),
      aperture: draw.aperture(),
    }));
    const [size, perRadius] = draw.oneOf(['radius', 1] as const, ['diameter', 2] as const);
    const rows = fractures.map((it) => [...it.center, it.radius * perRadius, it.dip, it.dipDirection, it.aperture]);
    const text = namedTable(draw, ['x', 'y', 'z', size, 'dip', 'dip_direction', 'aperture'], rows);
    return { text, fractures, answers: { angles: 'degrees' } };
  },
  porePySegments(draw) {
    const fractures = draw.some(() => ({ points: draw.trace(2) }));
    const hasIds = draw.oneOf(true, false);
    return {
      ...boxedRows(
        draw,
        2,
        fractures.map(({ points }, k) => [...(hasIds ? [k] : []), ...points.flat()]),
      ),
      fractures,
    };
  },
  porePyPolylines(draw) {
    const fractures = draw.some(() => ({ points: draw.trace(draw.whole(2, 5)) }));
    const rows = fractures.flatMap(({ points }, k) => points.map((point) => [k, ...point]));
    return { text: draw.table([...draw.maybe(['FID', 'PT_X', 'PT_Y']), ...rows]), fractures };
  },
  porePyPolygons(draw) {
    const fractures = draw.some(() => ({ points: draw.polygon() }));
    return {
      ...boxedRows(
        draw,
        3,
        fractures.map(({ points }) => points.flat()),
        { nine: 'triangles' },
      ),
      fractures,
    };
  },
  porePyEllipses(draw) {
    const ellipses = draw.some(draw.ellipse);
    // Without a vertex count, small angles are radians.
    const count = draw.maybe(12);
    const isPlain = count.length > 0 || ellipses.some((row) => row[7] > 7 * DEGREE);
    const angles = isPlain ? draw.oneOf('degrees' as const, 'radians' as const) : 'radians';
    const written = (angle: number) => (angles === 'degrees' ? Math.round(angle / DEGREE) : angle);
    const rows = ellipses.map((row) => [...row.slice(0, 5), ...row.slice(5).map(written), ...count]);
    // Each becomes the 16-gon of the same area.
    const step = Math.PI / 8;
    const grown = (row: number[]) => row.map((x, k) => (k === 3 || k === 4 ? x * Math.sqrt(step / Math.sin(step)) : x));
    const fractures = ellipses.map((row) => ({
      points: onEllipse(
        // Without a vertex count, the strike is from north.
        grown(count.length > 0 ? row : row.with(6, Math.PI / 2 - row[6])),
        times(16, (k) => k * step),
      ),
    }));
    return { ...boxedRows(draw, 3, rows, { nine: 'ellipses', angles }), fractures };
  },
  fracPaq(draw) {
    const fractures = draw.some(() => ({ points: draw.trace(draw.whole(2, 7)) }));
    return {
      text: draw.table(fractures.map(({ points }) => points.flat())),
      fractures,
      answers: { 'first-row': 'fracture', format: 'fracpaq' },
    };
  },
  geoJson(draw) {
    const groups = draw.some(() => ({
      aperture: draw.aperture(),
      traces: times(draw.whole(1, 2), () => draw.trace(draw.whole(2, 5))),
    }));
    const height = draw.maybe(12.5);
    const features = groups.map(({ aperture, traces }) => {
      const lines = traces.map((points) => points.map((point) => [...point, ...height]));
      const geometry =
        lines.length > 1
          ? { type: 'MultiLineString', coordinates: lines }
          : { type: 'LineString', coordinates: lines[0] };
      return { type: 'Feature', properties: { [draw.oneOf('aperture', 'Aperture')]: aperture }, geometry };
    });
    const well = { type: 'Feature', properties: null, geometry: { type: 'Point', coordinates: draw.point(2) } };
    const [crs] = draw.maybe({ type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3067' } });
    return {
      text: JSON.stringify(
        { type: 'FeatureCollection', crs, features: [...draw.maybe(well), ...features] },
        null,
        draw.oneOf(0, 2),
      ),
      fractures: groups.flatMap(({ aperture, traces }) => traces.map((points) => ({ points, aperture }))),
    };
  },
  fracMan(draw) {
    const fractures = draw.some(() => ({
      points: draw.polygon(),
      aperture: draw.aperture(),
      conductivity: draw.whole(1, 99) / 1000,
    }));
    const properties = draw.shuffled(['Aperture', 'Transmissivity', ...draw.maybe('Compressibility')]);
    const [unit, metres] = draw.oneOf(['meter', 1] as const, ['feet', 0.3048] as const);
    const gap = draw.oneOf(' ', '\t', '    ');
    const line = (...numbers: number[]) => gap + numbers.map(draw.spell).join(gap);
    const section = (name: string, lines: string[]) => [`BEGIN ${name}`, ...lines, `END ${name}`, ...draw.maybe('')];
    const body = fractures.flatMap(({ points, aperture, conductivity }, k) => {
      const values = {
        Aperture: aperture / metres,
        Transmissivity: (aperture * conductivity) / metres ** 2,
        Compressibility: 1e-6,
      };
      return [
        line(k + 1, points.length, 1, ...properties.map((name) => values[name])),
        ...points.map((point, vertex) => line(vertex + 1, ...point.map((x) => x / metres))),
        line(0, 0, 0, 1),
      ];
    });
    const text = [
      ...section('FORMAT', [
        'Format = Ascii',
        `Length_Unit = ${unit}`,
        ...draw.maybe(`No_Fractures = ${fractures.length}`),
      ]),
      ...section(
        'PROPERTIES',
        properties.map((name, k) => `Prop${k + 1} = (Real*4) "${name}"`),
      ),
      ...section('FRACTURE', body),
    ].join('\n');
    return { text, fractures };
  },
  wkt(draw) {
    const fractures = draw.some(() => ({ points: draw.trace(draw.whole(2, 5)), aperture: draw.aperture() }));
    const [delimiter, quote] = [draw.oneOf(',', ';', '\t'), draw.oneOf('', '"')];
    const [keyword, height] = draw.oneOf(
      ['LINESTRING ', ''],
      ['LineString', ''],
      ['LINESTRING Z ', ' 12.5'],
      ['LINESTRING ZM ', ' 1 2'],
    );
    const order = draw.shuffled([0, 1, 2]);
    const rows = fractures.map(({ points, aperture }) => [
      `${quote}${keyword}(${points.map((point) => point.map(draw.spell).join(' ') + height).join(', ')})${quote}`,
      draw.spell(aperture),
      'Süd',
    ]);
    return {
      text: [['WKT', 'aperture', 'site'], ...rows]
        .map((row) => order.map((column) => row[column]).join(delimiter))
        .join('\n'),
      fractures,
    };
  },
  svg(draw) {
    const fractures = draw.some(() => ({ points: draw.trace(draw.whole(2, 5)) }));
    const elements = fractures.map(({ points }) => {
      const pairs = points.map(([x, y]) => `${draw.spell(x / 2)}${draw.oneOf(',', ' ')}${draw.spell(-y / 2)}`);
      return draw.oneOf(`<polyline points="${pairs.join(' ')}"/>`, `<g><path d="M${pairs.join('L')}"/></g>`);
    });
    return { text: `<svg>\n${elements.join('\n')}\n</svg>`, fractures, answers: { scale: 2 } };
  },
  surfaces(draw) {
    const fractures = draw.some(() => ({ points: draw.polygon(3) }));
    const corners = fractures.flatMap(({ points }) =>
      points.map((point) => point.map(draw.spell).join(draw.oneOf(' ', '\t'))),
    );
    const faces = fractures.map((_, k) => [1, 2, 3].map((corner) => 3 * k + corner));
    const lines = draw.oneOf(
      [
        'GOCAD TSurf 1',
        ...corners.map((corner, k) => `VRTX ${k + 1} ${corner}`),
        ...faces.map((face) => `TRGL ${face.join(' ')}`),
        'END',
      ],
      [
        '# Süd',
        ...corners.map((corner) => `v ${corner}`),
        ...faces.map((face) => `f ${face.join(draw.oneOf(' ', '/1 '))}`),
      ],
      [
        'solid Süd',
        ...faces.flatMap((face) => [
          'facet normal 0 0 0',
          'outer loop',
          ...face.map((k) => `vertex ${corners[k - 1]}`),
          'endloop',
          'endfacet',
        ]),
        'endsolid',
      ],
    );
    return { text: lines.join('\n'), fractures };
  },
  dfnWorks(draw) {
    const fractures = draw.some(() => ({ points: draw.polygon() }));
    const comma = draw.oneOf(',', ', ');
    const lines = fractures.map(({ points }) =>
      [points.length, ...points.map((point) => `{${point.map(draw.spell).join(comma)}}`)].join(' '),
    );
    return { text: [`nPolygons: ${lines.length}`, ...lines].join('\n'), fractures };
  },
};

export const FORMATS = Object.keys(WRITERS);

export function randomFile(format: string, seed: number) {
  const draw = drawFrom(seed);
  const { text, answers, ...expected } = WRITERS[format](draw);
  const lines = (text + draw.oneOf('', '\n')).replaceAll('\n', draw.oneOf('\n', '\r\n', '\r'));
  const bytes = draw.oneOf(
    Buffer.from(lines),
    Buffer.from(`\ufeff${lines}`),
    Buffer.from(`\ufeff${lines}`, 'utf16le'),
    Buffer.from(lines, 'latin1'),
  );
  return { ...expected, text, bytes, answers: { coordinates: 'metres', comma: 'decimal', ...answers } as Answers };
}
