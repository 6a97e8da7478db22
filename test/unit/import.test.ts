import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { importText } from '../../src/io/import';
import { decodeText } from '../../src/io/text';
import { fissure, scratchFile } from '../support/cli';
import { FILES } from '../support/fractureFiles';
import { hasShared, SHARED } from '../support/published';

const read = (content: string | Uint8Array, answers = {}) =>
  importText(decodeText(typeof content === 'string' ? Buffer.from(content) : content), answers).scenario;

test.each(Object.entries(FILES))('%s gives two fractures, ready to solve', (_, text) => {
  const scenario = read(text);
  expect(scenario.fractures).toHaveLength(2);
  if (scenario.fractures[0].points?.[0].length === 2)
    expect(scenario.fractures[0].points.flat()).toEqual([0, 1, 10.5, 4]);
  const { result } = solve({ ...scenario, mesh: { unknowns: 1500 } });
  expect(result.converged).toBe(true);
  expect(result.boundaries.left.inflow).toBeGreaterThan(0);
});

test('properties are found by name, with their units', () => {
  expect(read(FILES.segments).fractures[0]).toMatchObject({ id: 'Süd', aperture: 0.00025 });
  expect(read(FILES.discs).fractures[0]).toMatchObject({
    center: [5, 5, 5],
    radius: 4.5,
    dip: 30,
    dipDirection: 120,
    aperture: 0.001,
  });
  expect(read(FILES.fracMan).fractures[0]).toMatchObject({ aperture: 0.002, conductivity: 5e-4 });
  expect(read(FILES.fracMan).fractures[0].points![1]).toEqual([4, 0, 1]);
});

test('an ellipse that strikes along y and dips 30 degrees lies in that plane', () => {
  for (const [x, , z] of read(FILES.porePyEllipses).fractures[0].points!)
    expect(z - 5).toBeCloseTo(-(x - 5) * Math.tan(Math.PI / 6), 9);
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

test.each(Object.entries(SAVED_AS))('every format reads the same with %s', (_, save) => {
  for (const text of Object.values(FILES)) expect(read(save(text))).toEqual(read(text));
});

test.each(Object.entries(TABLES_SAVED_AS))('tables read the same with %s', (_, save) => {
  for (const text of [FILES.segments, FILES.discs, FILES.porePySegments, FILES.porePyPolylines])
    expect(read(save(text))).toEqual(read(text));
});

describe('ambiguous content is asked about, and the answer decides', () => {
  const outcrop = JSON.stringify({ type: 'LineString', coordinates: JSON.parse('[[20,60],[20.001,60.001]]') });

  test('triangle or ellipse', () => {
    const text = '1,1,1,4,2,0,9,30,16\n';
    expect(() => read(text)).toThrow('--nine triangles or --nine ellipses');
    expect(read(text, { nine: 'triangles' }).fractures[0].points).toHaveLength(3);
    expect(read(text, { nine: 'ellipses' }).fractures[0].points).toHaveLength(16);
  });

  test('degrees or radians', () => {
    const text = 'x,y,z,radius,dip,dipdir\n0,0,0,2,1,3\n';
    expect(() => read(text)).toThrow('--angles');
    expect(read(text, { angles: 'degrees' }).fractures[0].dip).toBe(1);
    expect(read(text, { angles: 'radians' }).fractures[0].dip).toBeCloseTo(57.2958, 4);
  });

  test('a domain row', () => {
    const text = '0,0,10,10\n1,2,8,3\n';
    expect(() => read(text)).toThrow('--first-row');
    expect(read(text, { 'first-row': 'domain' })).toMatchObject({
      domain: { max: [10, 10] },
      fractures: [{ id: 'f1' }],
    });
    expect(read(text, { 'first-row': 'fracture' }).fractures).toHaveLength(2);
  });

  test('longitude and latitude', () => {
    expect(() => read(outcrop)).toThrow('--coordinates');
    // At 60 degrees north, a degree is 55.80 km eastward and 111.41 km northward.
    const [from, to] = read(outcrop, { coordinates: 'lonlat' }).fractures[0].points!;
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
])('an error names its place and cause: %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('what is left out is said', () => {
  const { assumptions } = importText('Quarry\nx1,y1,x2,y2,colour\n0,0,5,5,red\n');
  expect(assumptions.join('\n')).toMatch(/title.*line 1[^]*not used: colour/);
});

test.skipIf(!hasShared).each([
  ['sotra.csv', 63],
  ['2d_polyline_Vikso_1to1000.csv', 90],
  ['regular_3d.csv', 9],
  ['3d_ellipses.csv', 7],
  ['Souter_Red.txt', 54],
  ['IYXtest1_converted.txt', 13],
  ['KB7_tulkinta_50.geojson', 50],
  ['pl_min_30_1000_1.fab', 1000],
  ['polygons.dat', 9],
])('the public sample %s holds %i fractures, and solves', (file, count) => {
  const scenario = read(readFileSync(`${SHARED}formats/${file}`));
  expect(scenario.fractures).toHaveLength(count);
  const { result } = solve({ ...scenario, fractures: scenario.fractures.slice(0, 150), mesh: { unknowns: 4000 } });
  expect(result.converged).toBe(true);
});
