import { writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { expectClose } from '../support/cases';
import { fissure, scratchFile } from '../support/cli';
import { FILES, SVG } from '../support/fractureFiles';
import { imported, read, shapesIn } from '../support/importing';
import { binaryStl, dbf, PRJ, shp } from '../support/shapefiles';

const line = (coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates },
});
const geoJson = (name: string, ...features) =>
  JSON.stringify({ type: 'FeatureCollection', crs: { type: 'name', properties: { name } }, features });
const spanOf = ([x0, y0, x1, y1]: number[]) => [x1 - x0, y1 - y0];

describe('GeoJSON', () => {
  // At 60 degrees north, a thousandth of a degree is 55.80 m eastward and 111.41 m northward.
  test.each([
    ['urn:ogc:def:crs:EPSG::4283', [20, 60, 20.001, 60.001], [55.8, 111.41]],
    ['urn:ogc:def:crs:EPSG:6.6:7844', [20, 60, 20.001, 60.001], [55.8, 111.41]],
    ['urn:ogc:def:crs:OGC:1.3:CRS84', [20, 60, 20.001, 60.001], [55.8, 111.41]],
    ['EPSG:3857', [0, 8_399_737.89, 111.319, 8_399_960.53], [55.8, 111.41]],
    ['EPSG:2263', [1e6, 2e5, 1e6 + 3937, 2e5 + 393.7], [1200, 120]],
    ['http://www.opengis.net/def/crs/EPSG/0/2222', [0, 0, 100, 10], [30.48, 3.048]],
    ['EPSG:32633', [1, 2, 11, 7], [10, 5]],
  ])('in %s', async (name, [x0, y0, x1, y1], span) => {
    const [shape] = await shapesIn(
      geoJson(
        name,
        line([
          [x0, y0],
          [x1, y1],
        ]),
      ),
    );
    for (const axis of [0, 1]) expectClose(spanOf(shape)[axis], span[axis], 2e-4);
  });

  test('an unknown system is asked about, or remarked on', async () => {
    await expect(
      read(
        geoJson(
          'EPSG:999999',
          line([
            [20, 60],
            [21, 61],
          ]),
        ),
      ),
    ).rejects.toThrow('--coordinates');
    expect(
      (
        await imported(
          geoJson(
            'Site grid',
            line([
              [0, 0],
              [900, 900],
            ]),
          ),
        )
      ).said,
    ).toContain('"Site grid" is not known');
  });

  test('what cannot be used is left out and said', async () => {
    const { scenario, said } = await imported(
      geoJson(
        'EPSG:3067',
        line(
          [
            [0, 0],
            [9, 9],
          ],
          { Aperture_mm: 0.3, colour: 'red' },
        ),
        line(
          [
            [0, 9],
            [9, 0],
          ],
          { Aperture_mm: -9999 },
        ),
        line([[1, 1]]),
        line([
          [1, 1],
          [2, null],
        ]),
        { type: 'Feature', geometry: null },
      ),
    );
    expect(scenario.fractures.map(({ aperture }) => aperture)).toEqual([3e-4, 5e-4]);
    for (const remark of [
      '1 empty',
      'feature 3 (has zero length)',
      'two numbers: feature 4',
      '1 of "Aperture_mm"',
      'Properties not used: colour.',
    ])
      expect(said).toContain(remark);
  });
});

describe('a shapefile', () => {
  const LINES = [
    [[0, 1, 10.5, 4]],
    [
      [2, 8, 7, 0],
      [1, 1, 2, 2, 3, 5],
    ],
  ];
  const parts = {
    'a.shp': shp(LINES),
    'a.dbf': dbf([
      { name: 'Süd', aperture: 2e-4, set: 1 },
      { name: 'Nord', aperture: 1e-3, set: 2 },
    ]),
    'a.prj': strToU8(PRJ.projected('Meter', 1)),
  };

  test('opens alone, with its companions, or zipped', async () => {
    expect(await shapesIn(parts['a.shp'])).toEqual(LINES.flat());
    const { scenario, said } = await imported(parts);
    expect(scenario.fractures.map(({ id, aperture }) => [id, aperture])).toEqual([
      ['Süd', 2e-4],
      ['Nord', 1e-3],
      ['Nord (2)', 1e-3],
    ]);
    expect(said).toContain('not used: set');
    expect(
      await read(zipSync({ site: parts, '__MACOSX/._a.shp': parts['a.shp'], 'notes.txt': strToU8('hello') })),
    ).toEqual(scenario);
  });

  test('the command finds the companions beside it', () => {
    const path = scratchFile('a.shp', parts['a.shp']);
    writeFileSync(path.replace('.shp', '.DBF'), parts['a.dbf']);
    writeFileSync(path.replace('.shp', '.prj'), PRJ.projected('Foot', 0.3048));
    expect(JSON.parse(fissure('import', path).stdout).fractures[0]).toMatchObject({
      id: 'Süd',
      points: [
        [0, 0.3048],
        [10.5 * 0.3048, 4 * 0.3048],
      ],
    });
  });

  test('its .prj may say degrees, and without one they are asked about', async () => {
    const outcrop = shp([[[20, 60, 20.001, 60.001]]]);
    expectClose(spanOf((await shapesIn({ 'a.shp': outcrop, 'a.prj': PRJ.lonlat }))[0])[1], 111.41, 1e-4);
    await expect(read(outcrop)).rejects.toThrow('--coordinates');
  });

  test('a name cut to "aperture_m" is asked about, and a deleted record is left out', async () => {
    const files = { ...parts, 'a.dbf': dbf([{ aperture_mm: 0.3 }, { aperture_mm: 1 }], [1]) };
    await expect(read(files)).rejects.toThrow('--aperture mm');
    expect((await read(files, { aperture: 'mm' })).fractures).toMatchObject([{ aperture: 3e-4 }]);
  });

  test('of several layers, one is chosen', async () => {
    const zip = zipSync({ ...parts, 'b.shp': shp([[[0, 0, 5, 5]]]) });
    await expect(read(zip)).rejects.toThrow('--layer a.shp or --layer b.shp');
    expect(await shapesIn(zip, { layer: 'b.shp' })).toEqual([[0, 0, 5, 5]]);
  });

  test.each([
    [{ 'a.shp': parts['a.shp'].subarray(0, 200) }, /cut short/],
    [{ ...parts, 'a.dbf': dbf([{ set: 1 }]) }, /1 records for 2 shapes/],
    [{ 'a.dbf': parts['a.dbf'], 'a.prj': parts['a.prj'] }, /.shp file itself is missing/],
    [{ 'a.zip': zipSync(parts).subarray(0, 300) }, /zip file is damaged/],
    [{ 'a.zip': zipSync({ 'a.csv': new Uint8Array(65e6) }, { level: 1 }) }, /limit of 64 MB/],
  ])('damage is refused: %#', (files, message) => expect(read(files)).rejects.toThrow(message));
});

test('WKT may be unquoted, in parts, and without a header', async () => {
  expect((await read(FILES.wkt)).fractures[0]).toMatchObject({ id: 'Süd', aperture: 2.5e-4 });
  const text =
    'set;geometry;aperture (mm)\n1;MULTILINESTRING ((0 0, 5 5), (1 4, 4 1));0,3\n2;POINT (1 1);\n3;LINESTRING (0 0, oops);1\n';
  const { scenario, said } = await imported(text);
  expect(scenario.fractures.map(({ aperture }) => aperture)).toEqual([3e-4, 3e-4]);
  expect(said).toMatch(/1 Point[^]*read on: line 4/);
  expect((await read('WKT,aperture\n-,[mm]\n"LINESTRING (0 0, 5 5)",0.3\n')).fractures[0].aperture).toBe(3e-4);
  expect(await shapesIn('SRID=2222;LINESTRING(0 0,100 0)\n')).toEqual([[0, 0, 30.48, 0]]);
});

describe('an SVG', () => {
  test('needs a scale, and is read through its transforms with north up', async () => {
    await expect(read(SVG)).rejects.toThrow('--scale METRES');
    expect(await shapesIn(SVG, { scale: 0.5 })).toEqual([
      [5, -10, 35, -15],
      [0, -25, 10, -30, 20, -27.5],
      [2.5, -2.5, 7.5, -2.5, 7.5, -7.5],
      [25, -25, 30, -25],
    ]);
    expect((await imported(SVG, { scale: 1 })).said).toContain('1 rect, 1 hidden group');
  });

  test('a curve keeps its shape and length', async () => {
    const [{ points }] = (await read('<svg><path d="M-10 0A10 10 0 0 1 10 0"/></svg>', { scale: 1 })).fractures;
    for (const [x, y] of points!) expect([Math.hypot(x, y), y >= -1e-9]).toEqual([expect.closeTo(10, 1), true]);
    expectClose(
      points!.slice(1).reduce((sum, [x, y], k) => sum + Math.hypot(x - points![k][0], y - points![k][1]), 0),
      10 * Math.PI,
      5e-3,
    );
  });
});

describe('a triangulated fault', () => {
  const TRIANGLES = [
    [0, 0, 0, 4, 0, 1, 0, 4, 2],
    [4, 0, 1, 4, 4, 2, 0, 4, 2],
  ];

  test.each(['gocad', 'obj', 'stl'])('as %s', async (name) => {
    expect(await shapesIn(FILES[name])).toEqual(TRIANGLES);
    expect((await read(FILES[name])).fractures[1].id).toBe('West.2');
  });

  test('as binary STL', async () => expect(await shapesIn(binaryStl(TRIANGLES))).toEqual(TRIANGLES));

  test("GOCAD's depths in feet become elevations in metres", async () => {
    const text = FILES.gocad.replace('TFACE', 'AXIS_UNIT "m" "m" "ft"\nZPOSITIVE Depth\nTFACE');
    expect((await shapesIn(text))[0].slice(3, 6)).toEqual([4, 0, -0.3048]);
  });

  test('water passes from facet to facet of a folded sheet, as along its unfolded length', async () => {
    const count = 40;
    const vertices = Array.from(
      { length: count + 1 },
      (_, k) => `v ${k} 0 ${0.75 * (k % 2)}\nv ${k} 10 ${0.75 * (k % 2)}`,
    );
    const faces = Array.from(
      { length: count },
      (_, k) => `f ${2 * k + 1} ${2 * k + 3} ${2 * k + 4}\nf ${2 * k + 1} ${2 * k + 4} ${2 * k + 2}`,
    );
    const { result } = solve({ ...(await read([...vertices, ...faces].join('\n'))), mesh: { unknowns: 2000 } });
    expectClose(result.flow, (((9.81 * 5e-4 ** 3) / 12e-6) * 10 * 10) / (1.25 * count), 1e-4);
  });
});

test.each([
  ['SQLite format 3\0GPKG', /GeoPackage.*GeoJSON or a shapefile/],
  ['  0\r\nSECTION\r\n  2\r\nHEADER\r\n', /DXF.*GeoJSON/],
  ['/* Radii */\nnUserEll: 2\nRadii:\n5\n5\n', /dfnWorks input deck.*polygons.dat/],
  ['<?xml version="1.0"?>\n<kml xmlns="k"><LineString/></kml>', /KML/],
  [zipSync({ 'xl/workbook.xml': strToU8('<a/>'), 'b.xml': strToU8('<b/>') }), /spreadsheet.*CSV/],
  [dbf([{ set: 1 }]), /\.dbf.*together with the \.shp/],
])('a format that is not read is named, with what to do: %#', (content, message) =>
  expect(read(content)).rejects.toThrow(message),
);
