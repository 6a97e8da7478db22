import { expect, test } from 'vitest';
import { flowSystemsOf } from '../../src/core/particles/flowSystems';
import { outlineContains } from '../../src/geometry/polygon';
import { Units } from '../../src/io/readable';
import { budgetCsv, probesCsv } from '../../src/io/tables';
import { toVtu } from '../../src/io/vtu';
import { exaggerationOf } from '../../src/scenario/exaggeration';
import { parseScenario } from '../../src/scenario/parse';
import { domainFrame } from '../../src/scenario/pose';
import type { Domain } from '../../src/scenario/schema';
import { withViewDefaults } from '../../src/scenario/view';
import { headlineOf } from '../../src/ui/headline';
import { isolines } from '../../src/io/isolines';
import { pointInBlock, Reader } from '../../src/view/picking';
import { Projection } from '../../src/view/projection';
import { fieldValues } from '../../src/view/shading';
import { snapped } from '../../src/view/snapping';
import { solveEvents } from '../../src/core/solve';

function solved(given: object) {
  const scenario = parseScenario({ version: 1, matrix: { conductivity: 1e-6 }, mesh: { unknowns: 3000 }, ...given });
  const events = [...solveEvents(scenario, { kind: 'final' }, true)];
  return { scenario, solution: events.findLast((event) => event.kind === 'solution')!.solution };
}

const section = (length: number, height: number): Domain => ({
  shape: 'box',
  min: [0, 0],
  max: [length, height],
  plane: 'section',
});

test('only a strip is exaggerated, by a round number, and never a map', () => {
  expect([2, 6, 7, 30, 100, 1e5].map((aspect) => exaggerationOf(section(aspect, 1)))).toEqual([1, 1, 2, 10, 20, 1000]);
  expect(exaggerationOf(section(30, 1), { exaggeration: 1 })).toBe(1);
  expect(exaggerationOf({ ...section(30, 1), plane: 'map' }, { exaggeration: 5 })).toBe(1);
});

test('under an exaggeration a pixel leads back to its point, and what snaps is what is near on screen', () => {
  const { camera } = withViewDefaults({}, 3);
  const block = new Projection(
    domainFrame({ shape: 'box', min: [0, 0, 0], max: [900, 700, 30] }),
    camera,
    800,
    600,
    10,
  );
  const pixel = block.toPixel([300, 200, 25]);
  expect(block.toPoint(pixel, [300, 200, 25])).toEqual([300, 200, 25].map((x) => expect.closeTo(x, 6)));
  expect(block.toPixel(pointInBlock(block, pixel))).toEqual(pixel.map((x) => expect.closeTo(x, 6)));

  const flat = new Projection(domainFrame(section(12_000, 400)), camera, 800, 600, 10);
  const snapFrom = (y: number) =>
    snapped(
      flat,
      [500, y, 0],
      {
        corners: [],
        segments: [
          [
            [0, 400, 0],
            [900, 400, 0],
          ],
        ],
      },
      undefined,
      8,
    );
  expect([snapFrom(395), snapFrom(350)]).toEqual([[500, 400, 0], undefined]);
});

test('dry rock gives no head to the colours, the contours, the pointer or the exports', () => {
  const { scenario, solution } = solved({
    domain: section(40, 30),
    unconfined: true,
    boundaries: [
      { on: 'xmin', head: 20 },
      { on: 'xmax', head: 10 },
    ],
    probes: [{ id: 'high', points: [[20, 25]] }],
  });
  const { rock, waterTable, result } = solution;
  // Dry rock is under suction, which would take most of a scale of pressure.
  expect(fieldValues(solution, scenario, 'pressure', new Units()).range[0]).toBeCloseTo(0, 1);
  const [lines] = isolines(
    rock,
    Float32Array.from(rock.head),
    { first: 15, step: 1, count: 1 },
    { pressures: waterTable!.pressure },
  );
  // A contour meets the table at its own elevation.
  expect(Math.max(...lines.flat().filter((_, k) => k % 2))).toBeCloseTo(15, 2);
  const reader = new Reader(solution);
  expect([5, 25].map((y) => reader.inRock([20, y, 0])!.isDry)).toEqual([false, true]);
  expect(probesCsv(scenario, result)).toContain(`high,20,25,,${reader.tableUnder([20, 25, 0])}`);
  const bytes = Buffer.from(/Name="head".*?>(.*?)</.exec(toVtu(solution))![1], 'base64');
  const heads = new Float64Array(Uint8Array.from(bytes.subarray(4)).buffer);
  expect([...heads].map(Number.isNaN)).toEqual([...waterTable!.pressure].map((pressure) => pressure < 0));
  expect(budgetCsv(result)).toMatch(/^spring,boundary2,,,,[\d.e-]+,,40,/m);
});

test('the headline says how much rain runs off', () => {
  const boundaries = [
    { id: 'rain', on: 'top', inflow: 1e-6 },
    { on: 'xmax', head: 5 },
  ];
  const { result } = solved({
    domain: section(100, 10),
    unconfined: true,
    boundaries,
    mesh: { unknowns: 500 },
  }).solution;
  expect(headlineOf(result, new Units()).aside).toMatch(/9\d% of rain runs off/);
});

test('two valleys share a basin at its divide, under which the water stands still', () => {
  const { solution } = solved({
    domain: section(200, 50),
    boundaries: [{ on: 'top', head: '60 - cos(pi * x / 100)' }],
  });
  const { regions, recharge, discharge, stagnation } = flowSystemsOf(solution)!;
  const systemAt = (x: number, y: number) =>
    regions.findIndex((loops) => loops.some((loop) => outlineContains(loop, x, y)));
  expect([systemAt(5, 45), systemAt(97, 10), systemAt(103, 10), systemAt(195, 45)]).toEqual([0, 0, 1, 1]);
  expect(recharge.flat().every(([x]) => Math.abs(x - 100) < 53)).toBe(true);
  expect(discharge.flat().every(([x]) => Math.abs(x - 100) > 47)).toBe(true);
  expect(stagnation).toEqual([[expect.closeTo(100, -0.8), 0, 0]]);
});

test('a well in a uniform flow has its capture zone and its stagnation point', () => {
  // The flux is 1e-8 m/s, so the point is Q / (2 pi q) downstream, and far upstream the zone is Q / q wide.
  const { solution } = solved({
    domain: { shape: 'box', min: [0, 0], max: [400, 400] },
    boundaries: [
      { on: 'xmin', head: 4 },
      { on: 'xmax', head: 0 },
    ],
    wells: [{ at: [200, 200], rate: -1e-6, radius: 0.1 }],
  });
  const { regions, stagnation } = flowSystemsOf(solution)!;
  expect([200, 235, 260].map((y) => outlineContains(regions[0][0], 5, y))).toEqual([true, true, false]);
  expect(stagnation).toEqual([[expect.closeTo(216, -0.7), expect.closeTo(200, -0.7), 0]]);
});
