import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { releaseFromInflow } from '../../src/core/particles/release';
import { captureZone } from '../../src/core/particles/streamlines';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { flowUpHole } from '../../src/ui/charts/profiles';
import { expectBounds, expectClose, run } from '../support/cases';

const given = (name: string) => ({
  ...JSON.parse(readFileSync(new URL(`../data/wells/${name}.json`, import.meta.url), 'utf8')),
  mesh: { unknowns: 6000 },
});
/** A square of side 100 with its sides at 0 acts on a well in its middle as a circle of this radius. */
const REACH = 53.9353;
const thiem = (radius: number, T: number) => (-1e-4 / (2 * Math.PI * T)) * Math.log(REACH / radius);
const square = (dimension: number, well, fields = {}) => ({
  version: 1,
  domain: { shape: 'box', min: Array(dimension).fill(0), max: Array(dimension).fill(100) },
  matrix: { conductivity: dimension === 2 ? 1e-5 : 1e-7, porosity: 0.2 },
  boundaries: [{ id: 'far', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: 0 }],
  wells: [
    {
      id: 'well',
      ...(dimension === 2 ? { at: [50, 50] } : { at: [50, 50, 120], to: [50, 50, 0] }),
      rate: -1e-4,
      radius: 0.1,
      ...well,
    },
  ],
  mesh: { unknowns: dimension === 2 ? 3000 : 8000 },
  ...fields,
});
const layer = (z: number, aperture: number) => ({
  points: [
    [0, 0, z],
    [100, 0, z],
    [100, 100, z],
    [0, 100, z],
  ],
  aperture,
});
const transmissivityOf = (aperture: number) => (9.81 * aperture ** 3) / 12e-6;

function expectAnswer(input, exact: number, tolerance: number) {
  const result = run(input);
  expectClose(result.answer.value, exact, tolerance);
  expectBounds(result, exact, false);
  return result;
}

describe("a borehole's level is Thiem's", () => {
  test.each([0.005, 0.1, 3])('in 2D with a radius of %f, on any mesh', (radius) => {
    for (const unknowns of [1000, 3000, 12_000]) {
      const { boreholes } = expectAnswer(square(2, { radius }, { mesh: { unknowns } }), thiem(radius, 1e-5), 0.005);
      expectClose(boreholes.well.drawdown!, -thiem(radius, 1e-5), 0.005);
    }
  });

  test.each([0.1, 1])('in 3D rock with a radius of %f, from above the model', (radius) => {
    expectAnswer(square(3, { radius }), thiem(radius, 1e-5), 0.02);
  });

  test.each(['fitted', 'network'])('in a fracture, with %s', (kind) => {
    const fields = { matrix: { conductivity: 1e-13 }, fractures: [layer(31, 3e-4)], method: { kind } };
    expectAnswer(square(3, {}, fields), thiem(0.1, transmissivityOf(3e-4)), 0.02);
  });

  test.each([4, -2])('with a skin of %i', (skin) => {
    expectAnswer(square(2, { skin }), thiem(0.1 * Math.exp(-skin), 1e-5), 0.005);
  });

  test('in anisotropic rock, where the hole acts as an ellipse', () => {
    const fields = { domain: { shape: 'box', min: [0, 0], max: [300, 100] }, matrix: { conductivity: [9e-5, 1e-5] } };
    expectAnswer(square(2, { at: [150, 50] }, fields), thiem((0.1 * (1 + 1 / 3)) / 2, 3e-5), 0.005);
  });

  test.each([
    [0, 2],
    [50, 4],
  ])('on planes of symmetry, from y = %i', (y, parts) => {
    const domain = { shape: 'box', min: [50, y], max: [100, 100] };
    const boundaries = [{ on: ['xmax', 'ymax', ...(y ? [] : ['ymin'])], head: 0 }];
    expectAnswer(square(2, { rate: -1e-4 / parts }, { domain, boundaries }), thiem(0.1, 1e-5), 0.005);
  });

  test('through a barrier, from both sides', () => {
    const fractures = [
      {
        points: [
          [0, 0],
          [100, 100],
        ],
        aperture: 0.01,
        conductivity: 1e-14,
      },
    ];
    expectAnswer(square(2, {}, { fractures }), thiem(0.1, 1e-5), 0.005);
  });

  test('between two rocks, by their mean', () => {
    const zones = [{ region: { shape: 'box', min: [0, 0], max: [100, 50] }, conductivity: 9e-5 }];
    expectAnswer(square(2, {}, { zones }), thiem(0.1, 5e-5), 0.005);
  });

  test('when it is held, in a model 7 m thick', () => {
    const domain = { shape: 'box', min: [0, 0], max: [100, 100], thickness: 7 };
    const rate = (5 * 7 * 2 * Math.PI * 1e-5) / Math.log(REACH / 0.1);
    const { boreholes, boundaries } = expectAnswer(square(2, { rate: undefined, head: 5 }, { domain }), rate, 0.005);
    expectClose(boreholes.well.rate, -boundaries.far.inflow, 1e-6);
  });
});

test("a short screen has a cylinder's capacitance", () => {
  // Smythe's fit for a cylinder 8 diameters long, less the images in a cube's sides.
  const resistance = 1 / (0.1 * (8 + 6.95 * 8 ** 0.76)) - 0.8738 / (4 * Math.PI * 50);
  const fields = { matrix: { conductivity: 1e-5 }, boundaries: [{ on: 'all', head: 0 }] };
  expectAnswer(square(3, { at: [50, 50, 50.8], to: [50, 50, 49.2] }, fields), -10 * resistance, 0.02);
});

describe('one level serves the whole screen', () => {
  test.each(['dead-end', 'dead-end-network'])('%s: a closed pocket stands at it', (name) => {
    const { probes, boreholes } = run(given(name));
    expectClose(probes.probe1[0], -1.71, 0.02);
    expectClose(probes.probe1[1], -4.536, 0.02);
    expectClose(boreholes.well1.head, -4.536, 0.02);
  });

  test('an idle hole carries water between two fractures', () => {
    const { flow, boreholes } = run(given('cross-flow'));
    expectClose(flow, (Math.PI * transmissivityOf(3e-4) * 10) / Math.log(REACH / 0.1), 0.01);
    expectClose(boreholes.well1.head, 5, 0.005);
  });

  test('a probe at its wall, and a screen that lies in a fracture', () => {
    expectClose(run(given('radius-network')).probes.probe1[2], -4.536, 0.02);
    expectClose(run(given('in-plane-network')).probes.probe1[0], -1.1326, 0.005);
  });

  test('the flowmeter log steps at each fracture by its transmissivity', () => {
    const fields = { matrix: { conductivity: 1e-13 }, fractures: [layer(20, 4e-4), layer(70, 2e-4)] };
    const curve = flowUpHole(solve(parseScenario(square(3, {}, fields))).boreholes[0]);
    const flowAt = (z: number) => curve.findLast(([depth]) => depth > 120 - z)![1];
    expect(Math.abs(flowAt(15))).toBeLessThan(1e-9);
    expectClose(flowAt(45), 8e-4 / 9, 0.01);
    expectClose(flowAt(90), 1e-4, 1e-4);
  });
});

test('a closed model whose rates balance is solved', () => {
  const [first, second] = run(given('closed-doublet')).probes.probe1;
  expectClose(first! - second!, 2.718, 0.003);
});

describe('particles', () => {
  const flowIn = (input) => solve(parseScenario(input), { withTransport: true });
  const endOf = ({ path }) => path.slice(-4, -1);

  test("a capture zone in uniform flow has the width that carries the well's rate", () => {
    const boundaries = [
      { on: 'xmin', inflow: 1e-5 },
      { on: 'xmax', head: 0 },
    ];
    const domain = { shape: 'box', min: [0, 0], max: [200, 100] };
    const flow = flowIn(square(2, { at: [150, 50], rate: -3e-4 }, { domain, boundaries, mesh: { unknowns: 8000 } }));
    const ends = captureZone(flow, { at: [150, 50, 0], node: flow.boreholes[0].node }, 200).map((path) =>
      endOf({ path }),
    );
    expect(Math.max(...ends.map(([x]) => x))).toBeLessThan(1e-6);
    const ys = ends.map(([, y]) => y);
    expectClose(Math.max(...ys) - Math.min(...ys), 30, 0.06);
  });

  test('they pass through an idle hole', () => {
    const flow = flowIn(given('cross-flow'));
    const journeys = releaseFromInflow(flow, 40, true);
    expect(journeys.filter(({ arrived }) => arrived)).toHaveLength(40);
    for (const journey of journeys) expect(Math.abs(endOf(journey)[2] - journey.path[2])).toBeGreaterThan(10);
  });
});

test.each([
  [square(2, { skin: 900 }), /wells\[0\].skin.*no radius/],
  [square(2, { skin: -9 }), /wells\[0\].skin.*effective radius/],
  [square(2, { head: 1 }), /wells\[0\].*either rate or head/],
  [square(2, { at: [150, 50] }), /wells\[0\].*outside/],
  [square(2, {}, { boundaries: [] }), /balance/],
  [square(2, {}, { boundaries: [{ on: 'xmin', head: 0, drain: true }] }), /cannot balance/],
  [square(2, {}, { method: { kind: 'superposed' } }), /wells\[0\].*fitted/],
  [square(2, {}, { method: { kind: 'fitted', order: 2 } }), /wells\[0\].*fitted/],
])('bad input names its field: %#', (input, message) => {
  expect(() => run(input)).toThrow(message);
});
