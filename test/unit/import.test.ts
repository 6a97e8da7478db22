import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { allFractures } from '../../src/scenario/sets/generate';
import { fissure, scratchFile } from '../support/cli';
import { FILES } from '../support/fractureFiles';
import { imported, read } from '../support/importing';
import { LONG } from '../support/long';
import { hasShared, SHARED } from '../support/published';

test.each(Object.entries(FILES))('%s gives two fractures, ready to solve', async (_, text) => {
  const scenario = await read(text);
  expect(scenario.fractures).toHaveLength(2);
  if (scenario.fractures[0].points?.[0].length === 2)
    expect(scenario.fractures[0].points.flat()).toEqual([0, 1, 10.5, 4]);
  const { result } = solve({ ...scenario, mesh: { unknowns: 1500 } });
  expect(result.converged).toBe(true);
  expect(result.boundaries.left.inflow).toBeGreaterThan(0);
});

test('properties are found by name, with their units', async () => {
  expect((await read(FILES.segments)).fractures[0]).toMatchObject({ id: 'Süd', aperture: 0.00025 });
  expect((await read(FILES.discs)).fractures[0]).toMatchObject({
    center: [5, 5, 5],
    radius: 4.5,
    dip: 30,
    dipDirection: 120,
    aperture: 0.001,
  });
  expect((await read(FILES.fracMan)).fractures[0]).toMatchObject({ aperture: 0.002, conductivity: 5e-4 });
  expect((await read(FILES.fracMan)).fractures[0].points![1]).toEqual([4, 0, 1]);
});

test('an ellipse that strikes east and dips 30 degrees lies in that plane, which dips south', async () => {
  for (const [, y, z] of (await read(FILES.porePyEllipses)).fractures[0].points!)
    expect(z - 5).toBeCloseTo((y - 5) * Math.tan(Math.PI / 6), 9);
});

const SAVED_AS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'CR LF': (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'empty rows': (text) => text.replaceAll('\n', '\n\n'),
};

const TABLES_SAVED_AS = {
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  tabs: (text) => text.replaceAll(',', '\t'),
  capitals: (text) => text.replace(/^.*/, (header) => header.toUpperCase()),
  'a title': (text) => `Survey of 2024, north wall\n,,,\n${text}`,
  'Fortran exponents': (text) => text.replace(/(\d)\.5\b/g, '$15D-01'),
};

test.each(Object.entries(SAVED_AS))('every format reads the same with %s', async (_, save) => {
  for (const text of Object.values(FILES)) expect(await read(save(text))).toEqual(await read(text));
});

test.each(Object.entries(TABLES_SAVED_AS))('tables read the same with %s', async (_, save) => {
  for (const text of [FILES.segments, FILES.discs, FILES.porePySegments, FILES.porePyPolylines])
    expect(await read(save(text))).toEqual(await read(text));
});

describe('ambiguous content is asked about, and the answer decides', async () => {
  const outcrop = JSON.stringify({ type: 'LineString', coordinates: JSON.parse('[[20,60],[20.001,60.001]]') });

  test('triangle or ellipse', async () => {
    const text = '1,1,1,4,2,0,9,30,16\n';
    await expect(read(text)).rejects.toThrow('--nine triangles or --nine ellipses');
    expect((await read(text, { nine: 'triangles' })).fractures[0].points).toHaveLength(3);
    expect((await read(text, { nine: 'ellipses' })).fractures[0].points).toHaveLength(16);
  });

  test('degrees or radians', async () => {
    const text = 'x,y,z,radius,dip,dipdir\n0,0,0,2,1,3\n';
    await expect(read(text)).rejects.toThrow('--angles');
    expect((await read(text, { angles: 'degrees' })).fractures[0].dip).toBe(1);
    expect((await read(text, { angles: 'radians' })).fractures[0].dip).toBeCloseTo(57.2958, 4);
  });

  test('a domain row', async () => {
    const text = '0,0,10,10\n1,2,8,3\n';
    await expect(read(text)).rejects.toThrow('--first-row');
    expect(await read(text, { 'first-row': 'domain' })).toMatchObject({
      domain: { max: [10, 10] },
      fractures: [{ id: 'f1' }],
    });
    expect((await read(text, { 'first-row': 'fracture' })).fractures).toHaveLength(2);
  });

  test('longitude and latitude', async () => {
    await expect(read(outcrop)).rejects.toThrow('--coordinates');
    // At 60 degrees north, a degree is 55.80 km eastward and 111.41 km northward.
    const [from, to] = (await read(outcrop, { coordinates: 'lonlat' })).fractures[0].points!;
    expect(to[0] - from[0]).toBeCloseTo(55.8, 1);
    expect(to[1] - from[1]).toBeCloseTo(111.41, 1);
  });

  test('the command names the flag, and takes it', () => {
    const file = scratchFile('traces.geojson', outcrop);
    expect(fissure('import', file)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--coordinates lonlat'),
    });
    const { stdout, stderr } = fissure('import', file, '--coordinates', 'lonlat');
    expect(JSON.parse(stdout).fractures).toHaveLength(1);
    expect(stderr).toContain('have no aperture');
  });
});

test.each([
  [FILES.segments.replace('7,0', 'seven,0'), /line 3, column "x2".*"seven"/],
  [FILES.segments.replace('1.5', '-1'), /line 3, aperture.*greater than 0/],
  [`${FILES.porePySegments}\n2,1,1\n`, /line 5, column "END_X".*missing/],
  [FILES.discs.replace('radius', 'size'), /line 1.*lacks radius/],
  [FILES.dfnWorks.replace(': 2', ': 3'), /line 1.*promises 3/],
  [FILES.fracMan.replace('END FRACTURE', ''), /line 9.*cut short/],
  [FILES.porePyPolygons.replace('\n0.5', '\n#DIV/0!'), /line 4.*"#DIV/],
  [FILES.porePySegments.replace(/,[^,\n]*$/gm, ''), /line 1.*lacks a column/],
  [FILES.fracPaq.replace('0.5\n', '\n'), /line 1.*lacks a number/],
  [`${FILES.segments}Total,2,9,17.5,4,1.75\n`, /line 4.*summary/],
  ['', /No fractures/],
])('an error names its place and cause: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('what is left out is said', async () => {
  const { assumptions } = await imported('Quarry\nx1,y1,x2,y2,colour\n0,0,5,5,red\n');
  expect(assumptions.join('\n')).toMatch(/title.*line 1[^]*not used: colour/);
});

/** The centres in the block are a Poisson number, which four deviations hold. */
function expectDiscFromEachRow(scenario, rows: number) {
  expect(scenario.sets.reduce((sum, { count }) => sum + count, 0)).toBe(rows);
  const centred = allFractures(scenario).filter(({ center }) => center!.every((x) => x >= 0 && x <= 100));
  expect(Math.abs(centred.length - rows)).toBeLessThan(4 * Math.sqrt(rows));
}

test('a table of orientations becomes a window on a network, with a budget for all its discs', async () => {
  const rows = Array.from({ length: 180 }, (_, k) => `${88 + (k % 3)},${90 * (k % 2) + 88 + (k % 5)}`);
  const { scenario, said } = await imported(['dip,dip direction', ...rows].join('\n'));
  expectDiscFromEachRow(scenario, 180);
  expect(said).toMatch(/About 180 have their centres in the block, and more reach in/);
  // A disc that is square to an axis meets the block if its centre is in the block grown by that disc.
  const { value: diameter } = scenario.sets[0].size as { value: number };
  const reaching = (180 * (100 ** 2 + 2 * 100 * diameter + (Math.PI * diameter ** 2) / 4)) / 100 ** 2;
  const { length } = allFractures(scenario);
  expect(Math.abs(length - reaching)).toBeLessThan(4 * Math.sqrt(reaching));
  expect(scenario.mesh!.unknowns).toBeGreaterThanOrEqual(200 * length);
});

const sample = (file: string) => readFileSync(`${SHARED}formats/${file}`);

describe.skipIf(!hasShared)('public samples', LONG, () => {
  test.each([
    ['sotra.csv', 63],
    ['2d_polyline_Vikso_1to1000.csv', 90],
    ['regular_3d.csv', 9],
    ['3d_ellipses.csv', 7],
    ['Souter_Red.txt', 54],
    ['IYXtest1_converted.txt', 13],
    ['KB7_tulkinta_50.geojson', 50],
    ['KB11_traces.geojson', 707],
    ['pl_min_30_1000_1.fab', 1000],
    ['example2.fab', 10],
    ['polygons.dat', 9],
    ['networkgt.shp', 787],
    ['salza_wkt.csv', 692],
    // Its lines, polylines and paths, less those of no length.
    ['ThinSection_H12Z.svg', 732 + 934 + 121 - 6],
    ['Fault_without_crs.tsurf', 324],
  ])('%s holds %i fractures, and solves', async (file, count) => {
    const scenario = await read(sample(file), file.endsWith('svg') ? { scale: 0.01 } : {});
    expect(allFractures(scenario)).toHaveLength(count);
    const { result } = solve({
      ...scenario,
      fractures: scenario.fractures.slice(0, scenario.method ? 400 : undefined),
      mesh: { unknowns: 4000 },
    });
    expect(result.converged).toBe(true);
    expect(result.flow).toBeGreaterThan(0);
  });

  test.each([
    ['apsg_structures.csv', 142],
    ['kinematic_data1.txt', 200],
  ])('%s holds %i planes, and solves', async (file, count) => {
    const scenario = await read(sample(file));
    expectDiscFromEachRow(scenario, count);
    const { result } = solve(scenario);
    expect(result.converged).toBe(true);
    expect(result.flow).toBeGreaterThan(0);
  });

  test.each([
    ['fractopo_traces.gpkg', /GeoPackage.*GeoJSON/],
    ['uRectInput.dat', /dfnWorks input deck.*polygons.dat/],
  ])('%s is named, with what to do', (file, message) => expect(read(sample(file))).rejects.toThrow(message));

  test("KB11's ragged margins do not starve it", async () => {
    const { scenario, extent } = await imported(sample('KB11_traces.geojson'));
    const flowIn = (domain) => solve({ ...scenario, domain, mesh: { unknowns: 4000 } }).result.flow;
    expect(flowIn(scenario.domain) / flowIn({ shape: 'box', ...extent })).toBeGreaterThan(50);
  });
});
