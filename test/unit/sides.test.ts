import { expect, test } from 'vitest';
import { sideOutlines } from '../../src/scenario/outlines';
import { parseScenario } from '../../src/scenario/parse';
import { coverOf, sideLabel } from '../../src/scenario/sides';
import { patchBetween, stretchBetween } from '../../src/scenario/stretch';
import { expectClose, run, unitBox } from '../support/cases';

const BOX = { shape: 'box', min: [0, 0], max: [100, 60] };
const HILL = {
  shape: 'polygon',
  points: [
    [0, 0],
    [100, 0],
    [100, 60],
    [40, 59.9],
    [0, 30],
  ],
};
const DISC = { shape: 'disc', center: [0, 0], radius: 50 };

test.each([
  [BOX, [20, 63], [45, 58], 25],
  [BOX, [45, 58], [20, 63], 25],
  [BOX, [-2, 10], [15, -1], 25],
  [HILL, [90, 61], [60, 61], 30],
  [HILL, [50, 60], [20, 44.95], 35],
  [DISC, [55, 0], [0, -48], 25 * Math.PI],
])('a stretch takes its own length of recharge: %#', (domain, from, to, length) => {
  const stretch = stretchBetween(domain, [...from, 0], [...to, 0]);
  const { boundaries } = run(
    unitBox(2, {
      domain,
      boundaries: [
        { on: 'all', head: 0 },
        { id: 'laid', ...stretch, inflow: 1 },
      ],
    }),
  );
  expectClose(boundaries.laid.inflow, length, 0.02);
});

test('a straight drag on a face gives a strip, within the face', () => {
  const domain = { shape: 'box', min: [0, 0, 0], max: [100, 60, 40] };
  expect(patchBetween(domain, sideOutlines(domain)[5], [20, 30, 40], [140, 30, 40])).toEqual({
    on: 'zmax',
    within: { min: [20, 28.5, 40], max: [100, 31.5, 40] },
  });
});

test('a patch under a later whole side is covered, and over it covers a part', () => {
  const patch = { id: 'patch', on: 'ymax', within: { min: [0.2, 1], max: [0.5, 1] }, head: 1 };
  const whole = { id: 'whole', on: 'ymax', head: 0 };
  const covers = (boundaries) => {
    const scenario = parseScenario(unitBox(2, { boundaries }));
    return scenario.boundaries.map((boundary) => coverOf(boundary, scenario));
  };
  expect(covers([patch, whole])).toEqual([
    { by: ['whole'], isWhole: true },
    { by: [], isWhole: false },
  ]);
  expect(covers([whole, patch])[0]).toEqual({ by: ['patch'], isWhole: false });
});

test('sides are called by the way that they face', () => {
  const labels = (domain) =>
    sideOutlines(domain)
      .map((side) => sideLabel(side, domain))
      .join();
  expect(labels(BOX)).toBe('west,east,south,north');
  expect(labels({ ...BOX, plane: 'section' })).toBe('west,east,bottom,top');
  expect(labels({ shape: 'box', min: [0, 0, 0], max: [1, 1, 1] })).toBe('west,east,south,north,bottom,top');
  expect(labels({ ...HILL, plane: 'section' })).toMatch(/^bottom \(edge0\),east \(edge1\),top \(edge2\)/);
});
