import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { attitudeFrame } from '../../src/geometry/shapes';
import { DEGREE, dot } from '../../src/geometry/vector';
import { drawAttitude } from '../../src/scenario/sets/distributions';
import { randomStream } from '../../src/scenario/sets/portable';
import { expectClose } from '../support/cases';
import { fissure, scratchFile } from '../support/cli';
import { imported, read, shapesIn } from '../support/importing';

const TRANSMISSIVITY = (9.81 * 5e-4 ** 3) / 12e-6;
const traces = (...rows: number[][]) => rows.map((row) => `${row.join('\t')}\n`).join('');
const flowOf = (scenario) => solve({ ...scenario, mesh: { unknowns: 3000 } }).result.flow;
const BOX = { box: { min: [0, 0], max: [100, 50] } };
const PLAIN = { format: 'fracpaq' } as const;

describe('the box', () => {
  test('cuts into the network, so that a long trace reaches both sides', async () => {
    const scenario = await read(traces([1, 5, 99, 5], [0, 0, 3, 1], [97, 9, 100, 10]));
    expectClose(flowOf(scenario), 1.06e-5, 0.01);
  });

  test('does so on the sides that water passes, whichever they are', async () => {
    const scenario = await read(traces([5, 1, 5, 99], [0, 0, 1, 3], [9, 97, 10, 100]), {}, { from: 'ymax' });
    expect(scenario.boundaries).toMatchObject([
      { on: 'ymax', head: 10 },
      { on: 'ymin', head: 0 },
    ]);
    expectClose(flowOf(scenario), 1.06e-5, 0.01);
  });

  test('keeps the sides that data was clipped to', async () => {
    const stubs = [1, 2, 3, 4].flatMap((y) => [
      [0, y, 2, y],
      [98, y, 100, y],
    ]);
    expect((await read(traces([10, 9, 90, 9], ...stubs))).domain).toMatchObject({ min: [0, 1], max: [100, 9] });
  });

  test('cuts a lone disc along chords, where its rim would only touch', async () => {
    const scenario = await read('x,y,z,radius,dip,dipdir\n0,0,0,10,20,30\n');
    expect(scenario.domain.max[0]).toBeGreaterThan(7.5);
    expect(flowOf(scenario)).toBeGreaterThan(0.5 * TRANSMISSIVITY * 10);
  });
});

test('the figures count what is in the box', async () => {
  // One crossing, one abutment, two traces end to end, three that meet at a point, and one outside.
  const map = traces(
    [-10, 10, 110, 10],
    [20, 5, 20, 30],
    [40, 10, 40, 20],
    [60, 20, 70, 20],
    [70, 20, 70, 30],
    [80, 40, 85, 40],
    [85, 40, 90, 40],
    [85, 40, 85, 45],
    [0, 60, 9, 60],
  );
  const { figures } = await imported(map, PLAIN, BOX);
  expect(figures).toEqual({ count: 8, intensity: expect.closeTo(170 / 5000, 12), nodes: { I: 8, Y: 2, X: 1 } });
  expect(fissure('import', scratchFile('a.txt', map), '--box', '0,0,100,50').stderr).toContain(
    'count 8; intensity P21 0.034 per m; nodes I 8, Y 2, X 1',
  );
  const solid = await imported('0,0,0,2,2,2\n-1,0,1,3,0,1,3,1,1,-1,1,1\n');
  expect(solid.figures).toEqual({ count: 1, intensity: expect.closeTo(2 / 8, 12) });
});

describe('snapping', () => {
  const snapped = async (...rows: number[][]) =>
    (await shapesIn(traces(...rows), PLAIN, { ...BOX, snap: 0.5 })).map((shape) =>
      shape.map((x) => Number(x.toFixed(9))),
    );

  test('closes a gap and trims an overshoot, and leaves longer ones', async () => {
    expect(
      await snapped([10, 10, 90, 10], [20, 30, 20, 10.3], [40, 9.7, 40, 30], [60, 30, 60, 10.6], [80, 30, 80, 9.4]),
    ).toEqual([
      [10, 10, 90, 10],
      [20, 30, 20, 10],
      [40, 10, 40, 30],
      [60, 30, 60, 10.6],
      [80, 30, 80, 9.4],
    ]);
  });

  test('joins facing tips once, makes a corner of two overshoots, and reaches the sides', async () => {
    expect(await snapped([0.2, 10, 50, 10], [50.3, 10, 99.9, 10])).toEqual([
      [0, 10, 50.3, 10],
      [50.3, 10, 100, 10],
    ]);
    expect(await snapped([10, 10, 50.2, 10], [50, 9.8, 50, 40])).toEqual([
      [10, 10, 50, 10],
      [50, 10, 50, 40],
    ]);
  });

  test('turns free tips and crossings into abutments in a random map, and is then done', async () => {
    const random = randomStream(5);
    const rungs = Array.from({ length: 30 }, (_, k) => [
      5 + 3 * k,
      10 + 0.8 * (random() - 0.5),
      5 + 3 * k + random(),
      25,
      5 + 3 * k,
      40 + 0.8 * (random() - 0.5),
    ]);
    const once = await imported(traces([-1, 10, 101, 10], [-1, 40, 101, 40], ...rungs), PLAIN, { ...BOX, snap: 0.5 });
    expect(once.figures.nodes).toEqual({ I: 0, Y: 60, X: 0 });
    const again = await imported(traces(...once.scenario.fractures.map(({ points }) => points!.flat())), PLAIN, {
      ...BOX,
      snap: 0.5,
    });
    expect(again.said).toContain('closed 0 gaps and trimmed 0 overshoots');
  });
});

describe("a hair's gap", () => {
  const broken = traces([0, 10, 50, 10], [50.01, 10, 100, 10], [30, 0, 30, 20]);

  test('is warned of, with the snapping that closes it', async () => {
    const { scenario, hairGaps } = await imported(broken);
    expect(hairGaps).toMatchObject({ places: [[50, 10]], reach: expect.closeTo(0.011, 9) });
    const mended = await imported(broken, {}, { snap: hairGaps!.reach });
    expect(mended.hairGaps).toBeNull();
    expectClose(flowOf(mended.scenario), TRANSMISSIVITY / 10, 0.01);
    expect(flowOf(scenario)).toBeLessThan(TRANSMISSIVITY / 100);
    expect(fissure('import', scratchFile('a.txt', broken)).stderr).toMatch(/Warning: A hair's gap.*--snap 0.011/);
  });

  test('is not, where it leads nowhere', async () => {
    expect((await imported(traces([0, 10, 100, 10], [30, 10.01, 30, 20]))).hairGaps).toBeNull();
  });
});

describe('orientations become sets', () => {
  const tableOf = (sets, seed: number) => {
    const random = randomStream(seed);
    const planes = sets.flatMap((set) => Array.from({ length: set.count }, () => drawAttitude(set, random)));
    return `dip,dip direction\n${planes.map(({ dip, dipDirection }) => `${Math.round(dip)},${Math.round(dipDirection)}`).join('\n')}`;
  };

  test.each([
    ['one upright set, whose poles lie on both rims', [{ dip: 89, dipDirection: 40, kappa: 25, count: 200 }]],
    ['one broad, level set', [{ dip: 0, dipDirection: 0, kappa: 6, count: 300 }]],
    [
      'two close sets',
      [
        { dip: 60, dipDirection: 100, kappa: 80, count: 200 },
        { dip: 60, dipDirection: 130, kappa: 80, count: 120 },
      ],
    ],
    [
      'three unequal sets',
      [
        { dip: 85, dipDirection: 355, kappa: 20, count: 300 },
        { dip: 70, dipDirection: 260, kappa: 50, count: 150 },
        { dip: 10, dipDirection: 120, kappa: 150, count: 60 },
      ],
    ],
  ])('%s', async (_, truth) => {
    for (const seed of [1, 2, 3]) {
      const { sets, fractures } = await read(tableOf(truth, seed));
      expect([sets.length, fractures.length]).toEqual([truth.length, 0]);
      for (const [k, set] of truth.entries()) {
        const orientation = sets[k].orientation!;
        // Within three standard errors, or a little more where sets overlap.
        const angle = Math.acos(
          Math.min(1, Math.abs(dot(attitudeFrame(orientation).normal, attitudeFrame(set).normal))),
        );
        expect(angle).toBeLessThan(0.5 * DEGREE + 3 * Math.sqrt(2 / (set.kappa * set.count)));
        expectClose(orientation.kappa, set.kappa, 3.5 / Math.sqrt(set.count));
      }
    }
  });

  test('lines are left out, strikes are turned, and a single plane is a set', async () => {
    const { scenario, said } = await imported('structure,strike,dip\nS1,30,60\nL2,200,10\n');
    expect(scenario.sets).toMatchObject([{ count: 1, orientation: { dip: 60, dipDirection: 120 } }]);
    expect(said).toContain('lines and not planes: 1 of 2');
    await expect(read('dip,dipdir\n30,100\n130,40\n')).rejects.toThrow(/line 3.*0 to 90/);
  });
});
