import { describe, expect, test } from 'vitest';
import { run, unitBox } from '../support/cases';
import { given } from '../support/numbers';

/** The mesh is small for speed, and may rightly be warned of. */
const warningsOf = (input: object) =>
  run({ ...input, mesh: { unknowns: 600 } }).warnings.filter((warning) => !warning.includes('mesh is too coarse'));
const once = (pattern: RegExp) => [expect.stringMatching(pattern)];
const SUCTION = once(/under suction.*water table/);

const section = (min: number[], max: number[]) => ({ shape: 'box', min, max, plane: 'section' });
const between = (domain: object, left: number, right: number) => ({
  version: 1,
  domain,
  matrix: { conductivity: 1e-5 },
  boundaries: [
    { on: 'xmin', head: left },
    { on: 'xmax', head: right },
  ],
});
const BLOCK = { shape: 'box', min: [0, 0, 0], max: [30, 10, 12] };

describe('suction', () => {
  test.each(['dam', 'earth-dam'])('is found in %s', (name) => expect(warningsOf(given(name))).toEqual(SUCTION));

  test('is found without a seepage face, in 3D, and in a network', () => {
    const earth = given('earth-dam');
    expect(warningsOf({ ...earth, boundaries: earth.boundaries.slice(0, 2) })).toEqual(SUCTION);
    expect(warningsOf(between(section([0, 100], [30, 112]), 110, 102))).toEqual(SUCTION);
    expect(warningsOf(between(BLOCK, 10, 2))).toEqual(SUCTION);
    const fractures = [
      {
        points: [
          [0, 2],
          [15, 11],
          [30, 1],
        ],
        aperture: 1e-4,
      },
    ];
    const network = { ...between(section([0, 0], [30, 12]), 10, 2), fractures, method: { kind: 'network' } };
    expect(warningsOf(network)).toEqual(SUCTION);
  });

  test('is found behind a reservoir that is less than half full', () => {
    const upTo = (on: string, head: number) => ({ on, head, within: { min: [-1, 0], max: [31, head] } });
    const dam = { ...between(section([0, 0], [30, 20]), 0, 0), boundaries: [upTo('xmin', 9), upTo('xmax', 2)] };
    expect(warningsOf(dam)).toEqual(SUCTION);
  });

  test('is not found where heads have a datum of their own, or stand above the rock', () => {
    for (const scenario of [
      unitBox(3),
      unitBox(2, { domain: section([0, 0], [1, 1]) }),
      unitBox(3, {
        boundaries: [
          { on: 'zmax', head: 1 },
          { on: 'zmin', head: 0 },
        ],
      }),
      between(BLOCK, 10, 0),
      between(BLOCK, 3, 2),
      between(BLOCK, 20, 12),
      between({ shape: 'box', min: [0, 0], max: [30, 12] }, 10, 2),
    ])
      expect(warningsOf(scenario)).toEqual([]);
  });

  test('about a pump is found at its worst time, unless the heads are changes from 0', () => {
    const pumped = (level: number) => ({
      ...between({ shape: 'box', min: [-50, -50, -12], max: [50, 50, 0] }, level, level),
      wells: [{ at: [0, 0, -12], to: [0, 0, 0], rate: -3e-3, active: [0, 3000] }],
      time: { end: 1e5, outputs: [1e3, 1e5] },
    });
    expect(warningsOf(pumped(2))).toEqual(once(/under suction at t = 3000 s/));
    expect(warningsOf(pumped(0))).toEqual([]);
  });
});

test("the head under a dam's base is not taken for a spring, though that beyond the last water is", () => {
  const pond = (head: number, from: number, to: number) => ({
    on: 'ymax',
    head,
    within: { min: [from, 19], max: [to, 21] },
  });
  const weir = (...boundaries: object[]) => warningsOf({ ...between(section([0, 0], [100, 20]), 0, 0), boundaries });
  expect(weir(pond(30, 0, 40), pond(20, 60, 100))).toEqual([]);
  expect(weir(pond(30, 0, 40), pond(20, 60, 62))).toEqual(once(/above the ground.*x = 100/));
});

describe('a run in time is warned as a steady one is, though all is well at its end', () => {
  const pulse = (height: number) => ({
    steps: [
      [100, height],
      [200, 0],
    ],
  });
  const timed = (fields: object) => ({
    ...between(section([0, -10], [10, 0]), 0, 0),
    time: { end: 1e3, outputs: [200, 1e3] },
    ...fields,
  });

  test.each(['fitted', 'network'])('of turbulence and of a thick fracture, by %s', (kind) => {
    const crack = (aperture: number, height: number) =>
      timed({
        domain: { shape: 'box', min: [0, -10], max: [10, 0] },
        boundaries: [
          { on: 'xmin', head: pulse(height) },
          { on: 'xmax', head: 0 },
        ],
        fractures: [{ points: [0, 10].map((x) => [x, -5]), aperture }],
        method: { kind },
      });
    // The cubic law gives 9.81 x 0.01^3 x 0.1 / 12e-12.
    expect(warningsOf(crack(0.01, 1))).toEqual(once(/far from laminar at t = (1\d\d|200) s \(Reynolds number 82000\)/));
    expect(warningsOf(crack(0.001, 1))).toEqual([]);
    expect(warningsOf(crack(2, 1e-12))).toEqual(once(/is not thin/));
  });

  test('of flooded ground, and of heads that touch', () => {
    const held = { on: 'xmin', head: 0 };
    expect(warningsOf(timed({ boundaries: [held, { on: 'ymax', inflow: pulse(1e-5) }] }))).toEqual(
      once(/above the ground .* at t = 200 s/),
    );
    const flat = { shape: 'box', min: [0, 0], max: [10, 10] };
    const corner = (head: object | number) =>
      timed({
        domain: flat,
        boundaries: [
          { on: 'xmin', head },
          { on: 'ymin', head: pulse(1) },
        ],
      });
    expect(warningsOf(corner(0))).toEqual(once(/touch at different heads at t = /));
    expect(warningsOf(corner(pulse(1)))).toEqual([]);
  });
});

test('a level whose steps start late is held at 0 until then, and the warning points to active', () => {
  const scenario = given('held-well-starts-late');
  const { history, warnings } = run({ ...scenario, mesh: { unknowns: 600 } });
  expect(history!.boreholes.w.head.map((head) => Math.round(head!) + 0)).toEqual([0, 0, 45, 45]);
  expect(warnings).toEqual(once(/held at a level of 0.*wells\[0\].active to \[3600, 7200\]/));
  expect(warningsOf({ ...scenario, wells: [{ ...scenario.wells[0], active: [3600, 7200] }] })).toEqual([]);
  expect(warningsOf({ ...scenario, boundaries: [{ on: 'rim', head: 0 }] })).toEqual([]);
  expect(warningsOf({ ...scenario, wells: [{ ...scenario.wells[0], active: [8000, 9000] }] })).toEqual(
    once(/Idle throughout/),
  );
});

test("a skin that a fracture bypasses is set beside a test report's", () => {
  const scenario = given('skin-on-fracture');
  const withSkin = (skin: number) => ({ ...scenario, wells: [{ ...scenario.wells[0], skin }] });
  // That is 1e-3 x 5 / (2 pi x 1e-4).
  expect(warningsOf(scenario)).toEqual(once(/adds only about 0.03 m.*would mean 8 m/));
  expect(warningsOf(withSkin(-1))).toEqual(once(/negative skin.*1.6 m less/));
  expect(warningsOf(withSkin(0))).toEqual([]);
  expect(warningsOf({ ...scenario, fractures: [] })).toEqual([]);
});
