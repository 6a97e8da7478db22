import { describe, expect, test } from 'vitest';
import { polygonArea } from '../../src/geometry/polygon';
import { fissure, scratchFile } from '../support/cli';
import { FILES } from '../support/fractureFiles';
import { imported, read, shapesIn } from '../support/importing';

describe('a header decides', () => {
  test('heights of segments are listed as unused', async () => {
    const text = 'x1,y1,z1,x2,y2,z2\n0,0,1,8,9,2\n0,9,1,8,0,3\n';
    expect(await shapesIn(text)).toEqual([
      [0, 0, 8, 9],
      [0, 9, 8, 0],
    ]);
    expect((await imported(text)).said).toContain('not used: z1, z2');
  });

  test.each([
    [
      'x1,y1,x2,y2,x3,y3\n0,0,4,1,9,5\n1,7,3,2\n',
      [
        [0, 0, 4, 1, 9, 5],
        [1, 7, 3, 2],
      ],
    ],
    ['x1\ty1\tx2\ty2\t...\n0\t0\t4\t1\t9\t5\n', [[0, 0, 4, 1, 9, 5]]],
    ['id,x1,x2,x3,y1,y2,y3\n7,0,4,9,0,1,5\n', [[0, 0, 4, 1, 9, 5]]],
    ['x1,y1,z1,x2,y2,z2,x3,y3,z3\n1,1,1,4,2,0,9,30,16\n', [[1, 1, 1, 4, 2, 0, 9, 30, 16]]],
    ['Easting_start,Easting_end,Northing_start,Northing_end\n0,8,1,9\n', [[0, 1, 8, 9]]],
  ])('%j', async (text, shapes) => expect(await shapesIn(text)).toEqual(shapes));

  test.each(['xi,xf,yi,yf', 'x,y,length,angle', 'xmin ymin xmax ymax', 'utm_x,utm_y,a,b'])(
    '"%s" is never a title',
    async (header) => {
      const text = `${header}\n${header.includes(',') ? '0,8,1,9' : '0 8 1 9'}\n`;
      await expect(read(text)).rejects.toThrow(/line 1: names columns/);
      expect(await shapesIn(text, { format: 'fracpaq' })).toEqual([[0, 8, 1, 9]]);
    },
  );
});

describe('bare numbers that fit several formats are asked about', () => {
  test('five columns', async () => {
    const text = '1 2 30 14 0.0004\n2 12 30 5 0.0002\n';
    await expect(read(text)).rejects.toThrow('--format porepy-segments or --format segments-aperture');
    expect((await read(text, { format: 'segments-aperture' })).fractures[0]).toMatchObject({
      points: [
        [1, 2],
        [30, 14],
      ],
      aperture: 4e-4,
    });
    expect((await shapesIn(text, { format: 'porepy' }))[0]).toEqual([2, 30, 14, 0.0004]);
    const inMillimetres = text.replaceAll('0.000', '0.');
    await expect(read(inMillimetres, { format: 'segments-aperture' })).rejects.toThrow('--aperture mm');
    expect((await read(inMillimetres, { format: 'segments-aperture', aperture: 'mm' })).fractures[0].aperture).toBe(
      4e-4,
    );
  });

  test.each([
    ['traces of four points, or ellipses', '0,0,3,4,6,5,9,9\n1,8,4,6,7,4,9,1\n', /porepy-3d or --format fracpaq/],
    [
      'traces of three points, or segments with heights',
      '0,0,9,10,10,12\n0,2,9,10,12,11\n',
      /fracpaq or --format segments-z/,
    ],
    ['strikes or dip directions', '120,30\n300,60\n', /direction-dip or --format strike-dip/],
  ])('%s', (_, text, message) => expect(read(text)).rejects.toThrow(message));

  test('the command takes the format that it names', () => {
    const file = scratchFile('a.txt', '0 2 30 14 0.0004\n0 12 30 5 0.0002\n');
    expect(fissure('import', file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--format segments-aperture'),
    });
    expect(JSON.parse(fissure('import', file, '--format', 'segments-aperture').stdout).fractures[1].aperture).toBe(
      2e-4,
    );
    expect(fissure('import', file, '--format', 'x').stderr).toMatch(/--format: must be porepy-segments or/);
  });

  test('points with no id are not taken for polylines', () =>
    expect(read('1.5,2,3\n2.5,4,1\n7,8,9\n')).rejects.toThrow('add a header'));
});

describe('formats as their owners have them', () => {
  test("PorePy's ellipses lie among polygons, in radians", async () => {
    const { domain, fractures } = await read('0,0,0,9,9,9\n1,1,1,8,1,1,8,8,1,1,8,1\n5,5,5,3,2,0,0,1\n');
    expect(domain).toMatchObject({ max: [9, 9, 9] });
    expect(polygonArea(fractures[1].points)).toBeCloseTo(6 * Math.PI, 9);
    for (const [x, , z] of fractures[1].points!) expect(z - 5).toBeCloseTo((5 - x) * Math.tan(1), 9);
  });

  test("PorePy's vertices may come in any order, and a concave polygon keeps its own", async () => {
    const { fractures } = await read('0,0,0,4,4,4\n1,0,0,1,2,2,1,2,0,1,0,2\n0,0,3,4,0,3,4,4,3,3,4,3,3,1,3,0,1,3\n');
    expect(fractures.map(({ points }) => polygonArea(points))).toEqual([4, 7]);
  });

  test('FracMan may leave out a property, and count from 0', async () => {
    const text = FILES.fracMan
      .replace(/ (1.0D-06|3e-7)/g, '')
      .replace(/^([123])( \S+ \S+ \S+)$/gm, (line, number, rest) =>
        rest.includes('.') ? line : `${number - 1}${rest}`,
      );
    const { scenario, said } = await imported(text);
    expect(scenario.fractures[0]).toEqual({
      id: 'f1',
      points: [
        [0, 0, 0],
        [4, 0, 1],
        [0, 4, 2],
      ],
      aperture: 0.002,
    });
    expect(said).toMatch(/missing.*transmissivity/);
  });

  test("FracPaQ's repeated points are dropped, and a trace of no length is left out", async () => {
    const text = '0\t0\t4\t3\t4\t3\t9\t4\n2\t5\t2\t5\n1\t6\t8\t1\n';
    expect(await shapesIn(text)).toEqual([
      [0, 0, 4, 3, 9, 4],
      [1, 6, 8, 1],
    ]);
    expect((await imported(text)).said).toMatch(/Left out.*line 2 \(has zero length/);
  });
});

describe('tables as people keep them', () => {
  test('a row of units, units in cells and a quoted line break', async () => {
    const { fractures } = await read(
      'id,x1,y1,x2,y2,aperture,note\n,[m],m,km,m,mm,\nA,0,2,0.03,14,0.4,"open,\n\nwet"\nB,12 ft,20,0.025,0,200 µm,5" core\n',
    );
    expect(fractures).toEqual([
      {
        id: 'A',
        points: [
          [0, 2],
          [30, 14],
        ],
        aperture: 4e-4,
      },
      {
        id: 'B',
        points: [
          [3.6576, 20],
          [25, 0],
        ],
        aperture: 2e-4,
      },
    ]);
  });

  test.each([
    ['x1,y1,x2,y2,aperture\n0,0,1,1,0.2 mm\n0,1,1,0,0.4\n', /line 3.*has no unit/],
    ['x1,y1,x2,y2,aperture (deg)\n0,0,1,1,2\n', /"deg" is not known here/],
    ['x,y,z,radius,strike,dip\n0,0,0,2,90,60 E\n', /line 2.*cannot dip to the E/],
  ])('a doubtful unit or direction is refused: %#', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('a strike gives a dip direction, by a rule that is stated', async () => {
    const directions = async (...given: Parameters<typeof read>) =>
      (await read(...given)).fractures.map(({ dipDirection }) => dipDirection);
    expect(await directions(FILES.strikes)).toEqual([120, 10]);
    expect((await imported(FILES.strikes)).said).toMatch(/assumed.*right-hand rule/);
    expect(await directions(FILES.strikes, { strike: 'left-hand' })).toEqual([300, 190]);
    expect(await directions('x,y,z,r,strike,dip\n0,0,0,2,30,60 NW\n0,0,1,2,30,60SE\n')).toEqual([300, 120]);
    expect(await directions('x,y,z,r,strike,dip,dip dir\n0,0,0,2,30,60,W\n')).toEqual([300]);
  });

  test('an encoding may be chosen', async () => {
    const bytes = Buffer.concat([
      Buffer.from('name,x1,y1,x2,y2\n'),
      Buffer.from([0xde, 0xe3]),
      Buffer.from(',0,0,1,1\n'),
    ]);
    expect((await read(bytes, { encoding: 'windows-1251' })).fractures[0].id).toBe('Юг');
    await expect(read(bytes, { encoding: 'runes' })).rejects.toThrow('--encoding');
  });
});
