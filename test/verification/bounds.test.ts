import { describe, expect, test } from 'vitest';
import { solveEvents } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectBounds, expectClose, run, trace, unitBox } from '../support/cases';
import { KNOWN_FLOWS } from '../support/knownFlows';

const passesOf = (input) =>
  Array.from(solveEvents(parseScenario(input), { kind: 'passes' }), ({ solution }) => solution.result);
const widthOf = ({ answer }) => answer.high - answer.low;

describe('the bounds hold the exact flow on every pass, and the value is far nearer than they are', () => {
  test.each(KNOWN_FLOWS.filter(({ name }) => !name.startsWith('smooth')))('$name', ({ scenario, flow }) => {
    const passes = passesOf({ ...scenario, mesh: { unknowns: 6000 } });
    for (const result of passes) expectBounds(result, flow);
    const last = passes.at(-1)!;
    expect(widthOf(last) / flow).toBeLessThan(scenario.domain.min.length === 2 ? 0.002 : 0.06);
    expect(Math.abs(last.answer.value - flow)).toBeLessThan(widthOf(last) / 6);
    expectClose(last.flow, last.answer.value, 1e-12);
    expectClose(last.boundaries.left.inflow, last.answer.value, 1e-12);
  });
});

test('a draft, solved only roughly, is bounded too', () => {
  const [{ solution }] = solveEvents(parseScenario(KNOWN_FLOWS[0].scenario), { kind: 'draft', unknowns: 500 });
  expectBounds(solution.result, 1);
});

/** Sums the series over odd n. */
const overOdd = (term: (n: number) => number) =>
  Array.from({ length: 2000 }, (_, k) => term(2 * k + 1)).reduce((a, b) => a + b);

describe.each([2, 3])('in %iD', (dimension) => {
  const box = (fields) => unitBox(dimension, fields);
  const within = (from: number, to: number) => ({
    min: [0, from, 0].slice(0, dimension),
    max: [0, to, 1].slice(0, dimension),
  });
  const walls = ['xmin', 'xmax', 'ymin', 'ymax'];
  const share = dimension === 2 ? 0.004 : 0.08;

  test('with only a source, the answer is the mean head: that of a twisted square bar', () => {
    const exact = 1 / 12 - overOdd((n) => (16 * Math.tanh((n * Math.PI) / 2)) / (n * Math.PI) ** 5);
    for (const result of passesOf(
      box({ matrix: { conductivity: 1, source: 1 }, boundaries: [{ on: walls, head: 0 }] }),
    )) {
      expect(result.answer).toMatchObject({ quantity: 'head', of: null });
      expectBounds(result, exact);
    }
  });

  test('with an inflow, it is the mean head there, and the budget agrees', () => {
    const boundaries = [
      { id: 'in', on: 'xmin', within: within(0, 0.5), inflow: 1 },
      { on: 'xmax', head: 3 },
    ];
    const exact = 3.5 + overOdd((n) => (4 * Math.tanh(n * Math.PI)) / (n * Math.PI) ** 3);
    const result = run(box({ boundaries }));
    expect(result.answer).toMatchObject({ quantity: 'head', of: 'in', value: result.boundaries.in.meanHead });
    expectBounds(result, exact);
    expect(widthOf(result)).toBeLessThan(share * (exact - 3));
  });

  test('with two inflows, it is the head of the one that brings most, through an adjoint', () => {
    // The rest of the side has an inflow too, so the field is the last test's plus a linear one.
    const boundaries = [
      { id: 'less', on: 'xmin', inflow: 1 },
      { id: 'more', on: 'xmin', within: within(0, 0.5), inflow: 2 },
      { on: 'xmax', head: 0 },
    ];
    for (const result of passesOf(box({ boundaries }))) {
      expect(result.answer.of).toBe('more');
      expectBounds(result, 1.5 + overOdd((n) => (4 * Math.tanh(n * Math.PI)) / (n * Math.PI) ** 3));
    }
  });

  test('with two heads and a source, it is the flow that is left over', () => {
    const fractures = [{ ...conductor(trace(dimension, [0, 0.37], [1, 0.37]), 2), source: -1 }];
    const result = run(box({ matrix: { conductivity: 1, source: -3 }, fractures }));
    expect(result.answer).toMatchObject({ quantity: 'flow', of: 'left', value: result.boundaries.left.inflow });
    expectBounds(result, 3 + 4 / 2);
    expect(widthOf(result)).toBeLessThan(1e-3);
  });

  test('a conduit is bounded: fed evenly, it and the rock have the mean heads of a series', () => {
    const conduit = { ...conductor(trace(dimension, [0, 0.5], [1, 0.5])), exchange: 3, source: 1 };
    const exact = overOdd((n) => {
      const k = n * Math.PI;
      const drain = 2 * k * Math.tanh(k / 2);
      return ((8 / k ** 2) * (drain / k ** 2)) / (k * k * (1 + drain / 3) + drain);
    });
    for (const result of passesOf(box({ fractures: [conduit], boundaries: [{ on: ['xmin', 'xmax'], head: 0 }] })))
      expectBounds(result, exact);
  });

  test('a tensor is bounded: stretching the checkerboard along x, and its conductivity with it, keeps its flow', () => {
    const at = (x: number, y: number, z: number) => [5 * x, y, z].slice(0, dimension);
    const tensor = (k: number) => [5 * k, k / 5, k].slice(0, dimension);
    const zones = [0, 0.5].map((low) => ({
      region: { shape: 'box', min: at(low, low, 0), max: at(low + 0.5, low + 0.5, 1) },
      conductivity: tensor(4),
    }));
    const result = run(
      box({ domain: { shape: 'box', min: at(0, 0, 0), max: at(1, 1, 1) }, matrix: { conductivity: tensor(1) }, zones }),
    );
    expectBounds(result, 2);
    expect(widthOf(result)).toBeLessThan(2 * share);
  });

  test('mesh.tolerance stops refining once it is met, and the budget still caps it', () => {
    const { scenario } = KNOWN_FLOWS[dimension - 2];
    const tolerance = dimension === 2 ? 0.003 : 0.04;
    const passes = passesOf({ ...scenario, mesh: { unknowns: 50_000, tolerance } });
    expect(passes.map((result) => widthOf(result) / 2 <= tolerance * result.flow)).toEqual(
      passes.map((_, k) => k === passes.length - 1),
    );
    expect(passes.at(-1)!.unknowns).toBeLessThan(15_000);
    expect(run({ ...scenario, mesh: { unknowns: 1000, tolerance: 1e-6 } }).unknowns).toBeLessThanOrEqual(1000);
  });

  test('boundaries that touch at different heads get a warning and no guarantee', () => {
    const result = run(
      box({
        boundaries: [
          { id: 'a', on: 'xmin', head: 1 },
          { id: 'b', on: 'ymin', head: 0 },
        ],
      }),
    );
    expect(result.answer.guaranteed).toBe(false);
    expect(result.warnings).toEqual([expect.stringMatching(/"a" and "b" touch at different heads/)]);
  });
});

test('a disc is meshed as a polygon, and the bounds allow for that by an estimate', () => {
  for (const unknowns of [300, 3000]) {
    const domain = { shape: 'disc', center: [0, 0], radius: 2 };
    expectBounds(
      run(
        unitBox(2, {
          domain,
          matrix: { conductivity: 1, source: 1 },
          boundaries: [{ on: 'rim', head: 0 }],
          mesh: { unknowns },
        }),
      ),
      0.5,
      false,
    );
  }
});

describe('where the theorem does not apply, the bounds are called an estimate, and still hold', () => {
  test('a point well: the mean head in a disc is Q / (4 pi K)', () => {
    const disc = {
      domain: { shape: 'disc', center: [0, 0], radius: 1 },
      boundaries: [{ on: 'rim', head: 0 }],
      wells: [{ at: [0, 0], rate: 1 }],
    };
    for (const result of passesOf(unitBox(2, disc))) expectBounds(result, 1 / (4 * Math.PI), false);
  });

  test("a head that varies: Toth's basin, where water enters and leaves by one boundary", () => {
    const passes = passesOf(unitBox(2, { boundaries: [{ id: 'top', on: 'ymax', head: 'cos(pi * x)' }] }));
    for (const result of passes) expectBounds(result, Math.tanh(Math.PI), false);
    expectClose(passes.at(-1)!.flow, passes.at(-1)!.answer.value, 1e-9);
    expect(widthOf(passes.at(-1)!)).toBeLessThan(0.01);
  });

  test.each(KNOWN_FLOWS.filter(({ name }) => name.startsWith('smooth')))('$name', ({ scenario, flow }) => {
    const result = run({ ...scenario, mesh: { unknowns: 3000 } });
    expectBounds(result, Math.cos(1) * (Math.sinh(2) - Math.sinh(1)), false);
    expectClose(result.boundaries.left.inflow, flow, 1e-3);
  });

  test.each(['superposed', 'two-grid'])('the %s method', (kind) => {
    expectBounds(run({ ...KNOWN_FLOWS[4].scenario, method: { kind }, mesh: { unknowns: 2000 } }), 2, false);
  });
});
