// What each fracture, rock and pipe gives a borehole.
import { expect, test } from 'vitest';
import { solutionAt } from '../../src/core/results/moment';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { allFractures } from '../../src/scenario/sets/generate';
import { expectBetween, expectClose } from '../support/cases';

const RATE = 1e-3;
const [EAST, NORTH] = [500_000, 4_000_000];
const level = (id: string, z: number, aperture: number) => ({
  id,
  center: [EAST, NORTH, z],
  radius: 80,
  dip: 0,
  dipDirection: 0,
  aperture,
});

/** Radial flow in every layer, so each gives by its transmissivity. */
const layered = (changes = {}) =>
  parseScenario({
    version: 1,
    domain: { shape: 'box', min: [EAST - 50, NORTH - 50, 100], max: [EAST + 50, NORTH + 50, 130] },
    matrix: { conductivity: 1e-6, specificStorage: 1e-6 },
    zones: [
      {
        id: 'sand',
        region: { shape: 'box', min: [EAST - 50, NORTH - 50, 120], max: [EAST + 50, NORTH + 50, 130] },
        conductivity: 4e-6,
      },
    ],
    fractures: [
      { ...level('upper', 115, 1e-3), conductivity: 0.01 },
      { ...level('lower', 105, 1e-3), conductivity: 0.03 },
    ],
    boundaries: [{ id: 'sides', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: 150 }],
    wells: [{ id: 'w', at: [EAST, NORTH, 130], to: [EAST, NORTH, 100], rate: -RATE, radius: 0.1 }],
    mesh: { unknowns: 2500 },
    ...changes,
  });

const totalOf = (feeders) => feeders.reduce((sum, { inflow }) => sum + inflow, 0);

function expectByTransmissivity(feeders): void {
  expect(feeders.map(({ id, kind }) => `${kind} ${id}`)).toEqual([
    'zone sand',
    'fracture lower',
    'matrix matrix',
    'fracture upper',
  ]);
  for (const [k, share] of [0.4, 0.3, 0.2, 0.1].entries()) expectClose(feeders[k].inflow, share * RATE, 0.08);
  for (const [k, z] of [125, 105, 110, 115].entries()) {
    expect(feeders[k].at.slice(0, 2)).toEqual([EAST, NORTH]);
    expect(Math.abs(feeders[k].at[2] - z)).toBeLessThan(k % 2 ? 1e-6 : 1);
  }
}

test('layers and fractures feed a borehole by their transmissivities, and sum to its rate', () => {
  const { feeders } = solve(layered()).result.boreholes.w;
  expectByTransmissivity(feeders);
  expectClose(totalOf(feeders), RATE, 1e-9);
});

test('a run in time has them at its end, and at no other moment', () => {
  const solution = solve(layered({ time: { end: 86_400 } }));
  const { feeders } = solution.result.boreholes.w;
  expectByTransmissivity(feeders);
  expectClose(totalOf(feeders), RATE, 1e-3);
  const early = solutionAt(solution, solution.timeline!, 10);
  expect(early.result.boreholes.w.feeders).toBeUndefined();
  expect(solutionAt(early, solution.timeline!, 86_400).result.boreholes.w.feeders).toEqual(feeders);
});

test("an idle hole's feeders cancel, and a held hole's sum to the rate that is reported", () => {
  const scenario = { ...galleryScenario('flowmeter'), mesh: { unknowns: 1500 } };
  const holeWith = (use) =>
    solve(parseScenario({ ...scenario, wells: [{ ...scenario.wells[0], ...use }] })).result.boreholes.borehole;
  const idle = holeWith({ rate: 0 }).feeders!;
  const inflowOf = (name: string) => idle.find(({ id }) => id === name)!.inflow;
  expect([inflowOf('upper'), inflowOf('lower')].map(Math.sign)).toEqual([1, -1]);
  expect(Math.abs(totalOf(idle))).toBeLessThan(1e-9 * inflowOf('upper'));
  const held = holeWith({ rate: undefined, head: 70 });
  expectClose(totalOf(held.feeders), -held.rate, 1e-9);
});

const flat = (changes) =>
  parseScenario({
    version: 1,
    domain: { shape: 'box', min: [-50, -50], max: [50, 50], thickness: 20 },
    matrix: { conductivity: 1e-10, specificStorage: 1e-6 },
    boundaries: [{ id: 'sides', on: 'all', head: 0 }],
    wells: [{ id: 'w', at: [0, 0], rate: -RATE, radius: 0.1 }],
    mesh: { unknowns: 800 },
    ...changes,
  });

test.each([{}, { method: { kind: 'network' } }, { time: { end: 1e6 } }])(
  'in a map, two fractures that cross in the hole are told apart: %j',
  (changes) => {
    const fractures = [
      { id: 'narrow', points: [-50, 50].map((x) => [x, 0]), aperture: 2e-4 },
      { id: 'wide', points: [-50, 50].map((y) => [0, y]), aperture: 4e-4 },
    ];
    const [wide, narrow] = solve(flat({ fractures, ...changes })).result.boreholes.w.feeders!;
    expect([wide.id, narrow.id, wide.at]).toEqual(['wide', 'narrow', [0, 0]]);
    expectClose(wide.inflow, (8 / 9) * RATE, 0.01);
    expectClose(narrow.inflow, RATE / 9, 0.01);
  },
);

test('a pipe is a feeder where it meets the hole', () => {
  const pipes = [{ id: 'cave', points: [-50, 20].map((x) => [EAST + x, NORTH, 110 + x / 10]), diameter: 0.2 }];
  const [first] = solve(layered({ pipes, zones: [], fractures: [], mesh: { unknowns: 800 } })).result.boreholes.w
    .feeders!;
  expect([first.id, first.kind]).toEqual(['cave', 'pipe']);
  expect(first.at[2]).toBeCloseTo(110, 6);
  expectBetween(first.inflow / RATE, 0.95, 1);
});

test("a set's fractures are named one by one", () => {
  const size = { distribution: 'fixed', value: 150 };
  const sets = [
    {
      id: 'set1',
      count: 4,
      orientation: { dip: 0, dipDirection: 0, kappa: 1000 },
      size,
      aperture: { distribution: 'fixed', value: 2e-4 },
    },
  ];
  const scenario = layered({ sets, zones: [], fractures: [], method: { kind: 'network' }, mesh: { unknowns: 800 } });
  const { feeders = [] } = solve(scenario).result.boreholes.w;
  expect(feeders.length).toBeGreaterThan(1);
  expect(allFractures(scenario).map(({ id }) => id)).toEqual(expect.arrayContaining(feeders.map(({ id }) => id)));
  expect(feeders[0].id).toMatch(/^set1\.\d$/);
});
