// Bad input to a site's fields, its GIS layers and world files, the readers of rates and slugs, and the report.
import { readFileSync } from 'node:fs';
import proj4 from 'proj4';
import { describe, expect, test, vi } from 'vitest';
import { solve } from '../../src/core/solve';
import { outlineContains, polygonArea, polygonFault } from '../../src/geometry/polygon';
import { toVec3 } from '../../src/geometry/vector';
import { readMeasurements } from '../../src/io/import/measurements';
import { Units } from '../../src/io/readable';
import { reportOf } from '../../src/io/report';
import { toGeoJson } from '../../src/io/site/geojson';
import { readGisLayer } from '../../src/io/site/gisLayer';
import { validPolygons } from '../../src/io/site/validPolygons';
import { cornersByWorldFile } from '../../src/io/site/worldFile';
import { GALLERY_GROUPS, GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario, scenarioText } from '../../src/scenario/parse';
import { currentScenario, edit, openScenario, undo } from '../../src/state/document';
import { addGisLayer, liesOn, openGisLayer } from '../../src/state/gisLayer';
import { removeItem, updateItem } from '../../src/state/items';
import { fissure, scratchFile } from '../support/cli';

vi.hoisted(() => vi.stubGlobal('location', { search: '', hash: '' }));

const MAP = {
  version: 1,
  domain: { shape: 'box', min: [0, 0], max: [100, 60] },
  matrix: { conductivity: 1e-6 },
  boundaries: [{ id: 'west', on: 'xmin', head: 1 }],
};
const river = {
  points: [
    [50, 0],
    [50, 60],
  ],
  head: 0,
};
const well = { id: 'well', at: [20, 20], rate: -1e-6 };
const hole = { id: 'well', at: [20, 20], slug: 1, casingRadius: 0.05 };
const section = { ...MAP.domain, plane: 'section' };
const time = { end: 100 };
const corners = [
  [0, 60],
  [100, 60],
  [0, 0],
];

test.each([
  ['rivers', { domain: section, rivers: [river] }],
  ['rivers', { method: { kind: 'network' }, rivers: [river] }],
  [
    'rivers[0].points',
    {
      rivers: [
        {
          ...river,
          points: [
            [1, 1],
            [1, 1],
          ],
        },
      ],
    },
  ],
  [
    'rivers[0].points[1]',
    {
      rivers: [
        {
          ...river,
          points: [
            [1, 1],
            [2, 2, 2],
          ],
        },
      ],
    },
  ],
  ['rivers[0].conductance', { rivers: [{ ...river, conductance: 0 }] }],
  ['rivers[0].head', { rivers: [{ ...river, head: 't' }] }],
  ['rivers[0].id', { rivers: [{ ...river, id: 'west' }] }],
  ['matrix.leakage', { domain: section, matrix: { conductivity: 1, leakage: { head: 0, leakance: 1 } } }],
  ['matrix.leakage.leakance', { matrix: { conductivity: 1, leakage: { head: 0, leakance: -1 } } }],
  ['isochrones[0].of', { isochrones: [{ of: 'none', time: 1 }] }],
  ['isochrones', { wells: [well], time, isochrones: [{ of: 'well', time: 1 }] }],
  ['wells[0].slug', { wells: [hole] }],
  ['wells[0].slug', { wells: [{ ...hole, rate: 1 }], time }],
  ['wells[0].casingRadius', { wells: [{ ...hole, casingRadius: undefined }], time }],
  ['observations[0].rates', { observations: [{ of: 'west', rates: [1, 2] }] }],
  ['observations[0].times', { observations: [{ of: 'west', rates: [1] }], time }],
  ['observations[0].of', { wells: [well], observations: [{ of: 'well', rates: [1] }] }],
  ['view.backdrop.image', { view: { backdrop: { image: 'https://example.com/a.png', corners } } }],
  ['view.backdrop.image', { view: { backdrop: { image: 'data:image/svg+xml;base64,AAAA', corners } } }],
  ['view.backdrop.image', { view: { backdrop: { image: `data:image/png;base64,${'A'.repeat(4e6)}`, corners } } }],
  ['stress.vertical', { domain: section, stress: { maxHorizontal: 1, minHorizontal: 1, vertical: '-z' } }],
])('bad input names %s', (path, changes) => {
  expect(() => parseScenario({ ...MAP, ...changes })).toThrow(
    expect.objectContaining({ problems: expect.arrayContaining([expect.objectContaining({ path })]) }),
  );
});

test('a file keeps the largest picture, and a link leaves it out', () => {
  const backdrop = { image: `data:image/png;base64,${'A'.repeat(3_999_000)}`, corners };
  const scenario = parseScenario({ ...MAP, view: { backdrop, mesh: true } });
  expect(parseScenario(scenarioText(scenario)).view!.backdrop).toEqual(backdrop);
  expect(fromLink(toLink(scenario, '')).view).toEqual({ mesh: true });
});

test('each gallery entry is in one group', () => {
  expect(Object.values(GALLERY_GROUPS).flat().sort()).toEqual(GALLERY_NAMES.toSorted());
});

test('isochrones and measurements follow their well and their river', () => {
  openScenario(galleryScenario('protection-zone'));
  edit({
    observations: [
      { of: 'river', rates: [1] },
      { of: 'supply', heads: [1] },
    ],
  });
  updateItem('wells', 'supply', { id: 'town' });
  removeItem('rivers', 'river');
  expect(currentScenario()).toMatchObject({
    isochrones: [{ of: 'town' }, { of: 'town' }],
    observations: [{ of: 'town' }],
  });
  removeItem('wells', 'town');
  expect([currentScenario().isochrones, currentScenario().observations]).toEqual([undefined, undefined]);
});

test('in tight rock an isochrone has almost no area, and its reach is the way that water comes along the fracture', () => {
  const scenario = parseScenario({
    ...MAP,
    domain: { shape: 'box', min: [0, 0], max: [1000, 1000], thickness: 20 },
    matrix: { conductivity: 1e-12, porosity: 0.005 },
    fractures: [
      {
        points: [
          [0, 500],
          [1000, 500],
        ],
        aperture: 5e-4,
      },
    ],
    wells: [{ id: 'well', at: [500, 500], radius: 0.1, rate: -1e-5 }],
    isochrones: [{ of: 'well', time: 86_400 }],
    mesh: { unknowns: 4000 },
  });
  const [{ area, reach }] = solve(scenario).result.isochrones!;
  expect(area).toBeLessThan(1);
  expect(reach / ((1e-5 * 86_400) / (5e-4 * 20))).toBeCloseTo(1, 1);
});

test.each([
  ['metres', [500_000, 5_000_000], 100],
  ['degrees', [15, 50], 1e-3],
])('a ring with a spike and a loop of no width becomes a simple polygon that keeps both, in %s', (_, origin, size) => {
  const placed = (corner: number[]) => corner.map((x, axis) => origin[axis] + size * x);
  // A unit square has a spike to the east, and a stalk to the north that ends in a loop round other ground.
  const xs = [0, 1, 1, 9, 1, 1, 0.5, 0.5, 2, 2, 0.5, 0.5, 0.5, 2, 2, 0.5, 0.5, 0, 0];
  const ys = [0, 0, 0.5, 0.7, 0.5, 1, 1, 3, 3, 4, 4, 3, 4, 4, 3, 3, 1, 1, 0];
  const polygons = validPolygons(xs.map((x, k) => placed([x, ys[k]])));
  expect(polygons.map(({ length }) => length)).toEqual([2]);
  const [shell, hole] = polygons[0].map((ring) => ring.map((own) => own.map((x, axis) => (x - origin[axis]) / size)));
  for (const ring of [shell, hole]) {
    expect(polygonFault(ring.flat())).toBeNull();
    expect(ring.at(-1)).toEqual(ring[0]);
  }
  const holds = (x: number, y: number) => outlineContains(shell.flat(), x, y) && !outlineContains(hole.flat(), x, y);
  expect([holds(9, 0.7), holds(2, 3.5), holds(1, 3.5), holds(9, 0.701)]).toEqual([true, true, false, false]);
  expect(polygonArea(shell.map(toVec3)) - polygonArea(hole.map(toVec3))).toBeCloseTo(1, 1);
});

test('a world file gives the middle of its first pixel, and may turn the picture', () => {
  expect(cornersByWorldFile('2\r\n0\r\n0\r\n-2\r\n101\r\n499\r\n', 10, 5)).toEqual([
    [100, 500],
    [120, 500],
    [100, 490],
  ]);
  expect(cornersByWorldFile('0 1 1 0 0,5 0,5', 10, 5)).toEqual([
    [0, 0],
    [0, 10],
    [5, 0],
  ]);
  expect(() => cornersByWorldFile('2 0 0 -2 x 1', 1, 1)).toThrow(/Line 5/);
  expect(() => cornersByWorldFile('1 1 1 1 0 0', 1, 1)).toThrow(/no area/);
});

describe('GIS layers', () => {
  const ROLES = { polygon: 'outline', line: 'rivers', point: 'wells' } as const;
  const OUTLINE = [
    [15, 50],
    [15.02, 50],
    [15.02, 50.01],
    [15, 50.012],
    [15, 50],
  ];
  const WELL = [15.007, 50.004];
  const fileOf = (crs: string | null, ...geometries: object[]) => {
    const features = geometries.map((geometry) => ({ type: 'Feature', properties: { Name: '=A1' }, geometry }));
    const json = {
      type: 'FeatureCollection',
      ...(crs && { crs: { type: 'name', properties: { name: crs } } }),
      features,
    };
    return [{ name: 'site.geojson', bytes: new TextEncoder().encode(JSON.stringify(json)) }];
  };
  const inSystem = (code: string | null) => (place: number[]) => (code ? proj4(code, place) : place);
  const read = async (files) =>
    (await readGisLayer(files, files.lonlat ? { coordinates: 'lonlat' } : {}, currentScenario(), true))!;
  const siteIn = (code: string | null) =>
    Object.assign(
      fileOf(
        code,
        { type: 'Polygon', coordinates: [OUTLINE.map(inSystem(code))] },
        { type: 'Point', coordinates: inSystem(code)(WELL) },
      ),
      { lonlat: !code },
    );

  test.each([null, 'EPSG:4326', 'EPSG:32633', 'EPSG:3857'])(
    'a site in %s is true to scale, and goes back where it came from',
    async (code) => {
      openScenario(parseScenario(MAP));
      expect(openGisLayer((await read(siteIn(code))).alone, ROLES, 'site')).toBeNull();
      const scenario = { ...currentScenario(), mesh: { unknowns: 500 } };
      const [first, second] = scenario.domain.points;
      // At 50° north, a degree of longitude is 71,696 m.
      expect(Math.hypot(second[0] - first[0], second[1] - first[1]) / 1433.9).toBeCloseTo(1, 2);
      const { crs, features } = JSON.parse(await toGeoJson(scenario, solve(scenario, { withTransport: true })));
      expect(crs?.properties.name ?? null).toBe(code);
      const back = features.at(-1).geometry.coordinates;
      for (const axis of [0, 1]) expect(back[axis] / inSystem(code)(WELL)[axis]).toBeCloseTo(1, 9);
    },
  );

  test.each([
    [null, 'EPSG:32633'],
    ['EPSG:32633', 'EPSG:3857'],
  ])('a model in %s takes a layer in %s, as one edit', async (own, other) => {
    openScenario(parseScenario(MAP));
    openGisLayer((await read(siteIn(own))).alone, ROLES, 'site');
    const before = currentScenario();
    const points = { type: 'MultiPoint', coordinates: [WELL, [15.5, 50]].map(inSystem(other)) };
    expect(addGisLayer((await read(fileOf(other, points))).inModel, { ...ROLES, point: 'probes' })).toBeNull();
    const { wells, probes } = currentScenario();
    expect(probes.map(({ id }) => id)).toEqual(['=A1 2']);
    for (const axis of [0, 1]) expect(probes[0].points![0][axis]).toBeCloseTo(wells[0].at[axis], 2);
    undo();
    expect(currentScenario()).toBe(before);
  });

  test('a layer in degrees lies on a model that came from there, and not on one that came from no map', async () => {
    openScenario(parseScenario(MAP));
    const { alone, inModel } = await read(siteIn('EPSG:4326'));
    expect(liesOn(currentScenario(), inModel)).toBe(false);
    openGisLayer(alone, ROLES, 'site');
    expect(liesOn(currentScenario(), (await read(siteIn('EPSG:4326'))).inModel)).toBe(true);
  });

  test.each([
    ['EPSG:2272', [2_600_000, 250_000]],
    ['EPSG:3857', [1_670_000, 6_447_000]],
  ])('a model in %s takes a layer that names no system as being in its own', async (code, coordinates) => {
    const point = { type: 'Point', coordinates };
    openScenario(parseScenario(MAP));
    openGisLayer((await read(fileOf(code, point))).alone, ROLES, 'site');
    const [[at]] = (await read(fileOf(null, point))).inModel.shapes.map(({ points }) => points);
    for (const axis of [0, 1]) expect(at[axis]).toBeCloseTo(currentScenario().wells[0].at[axis], 2);
  });
});

test('the command writes contours, paths, isochrones and fractures, and refuses a block', () => {
  const out = scratchFile('site.geojson');
  const fileOf = (name) => scratchFile('scenario.json', scenarioText(galleryScenario(name)));
  expect(fissure('solve', fileOf('protection-zone'), '--unknowns', '2000', '--geojson', out).stdout).toMatch(
    /river \(river\)[^]*Isochrone of supply/,
  );
  const kinds = JSON.parse(readFileSync(out, 'utf8')).features.map(({ properties }) => properties.kind);
  expect(kinds).toEqual(expect.arrayContaining(['contour', 'path', 'isochrone', 'fracture']));
  expect(fissure('solve', fileOf('three-discs'), '--geojson', out).stderr).toMatch(/--geojson.*2D/);
});

describe('tables of measurements', () => {
  const valuesIn = (...given: Parameters<typeof readMeasurements>) => readMeasurements(...given).series[0].values;

  test('flow rates take their unit from the heading, and their way must be given', () => {
    const table = 'time (min);pressure (bar);Q (L/min)\n1;4;6\n2;4;3';
    expect(() => valuesIn(table, {}, 'rates')).toThrow(/Which way/);
    expect(valuesIn(table, { direction: 'in' }, 'rates')).toEqual([1e-4, 5e-5]);
    expect(valuesIn('t (s),discharge\n1,-2\n2,-1', { direction: 'out', 'rate-unit': 'L/s' }, 'rates')).toEqual([
      -2e-3, -1e-3,
    ]);
  });

  test('after a slug the first reading is not the level at rest, and a displacement goes the way of the slug', () => {
    const depths = 't (s),depth to water (m)\n0,4\n10,4.6';
    expect(() => valuesIn(depths, {}, 'levels', 1)).toThrow(/at rest/);
    expect(valuesIn(depths, { rest: '5' }, 'levels', 1)).toEqual([-1, -0.4]);
    const displacements = 't (s),Displacement (m)\n1,0.9\n10,0.4';
    expect([1, -1].map((slug) => valuesIn(displacements, {}, 'levels', slug)[0])).toEqual([-0.9, 0.9]);
  });
});

test("a report keeps the user's text as text", () => {
  const name = '<script>"x"</script>';
  const scenario = parseScenario({
    ...MAP,
    title: name,
    probes: [{ id: name, points: [[5, 5]] }],
    time,
    observations: [{ of: name, times: [1, 9], heads: [1, 2] }],
  });
  const misfits = [{ of: name, kind: 'heads' as const, residuals: [0.1, -0.1], rms: 0.1, rest: 1 }];
  const found = {
    values: { K: 1e-6 },
    ranges: { K: null },
    derived: [],
    misfits,
    rms: 0.1,
    converged: true,
    warnings: [],
    scenario,
  };
  const report = reportOf(
    found,
    [{ path: 'matrix.conductivity', name: 'K', unit: 'conductivity' }],
    new Units(),
    new Date(0),
  );
  expect(report).not.toMatch(/<script|NaN|undefined/);
  expect(report).toContain('&#60;script&#62;');
});
