// Random scenarios with a little of everything, solved by every method that accepts them.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { solve } from '../../src/core/solve';
import { InputError } from '../../src/scenario/errors';
import { parseScenario } from '../../src/scenario/parse';

const eighths = (min: number, max: number) => fc.integer({ min, max }).map((step) => step / 8);
const maybe = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.oneof(fc.constant(undefined), arbitrary);

const FILLS = [
  { aperture: 1e-3, conductivity: 1e3 },
  { aperture: 1e-4, conductivity: 1e8 },
  { aperture: 0.02, conductivity: 30, xi: 0.7 },
  { aperture: 1e-3, conductivity: 1e3, exchange: 2 },
  { aperture: 1e-3, conductivity: 1e3, source: 0.5 },
  { aperture: 1e-3, conductivity: 1e3, normalConductivity: 1e-3 },
  { aperture: 1e-2, conductivity: 1e-2 },
  { aperture: 1e-3, conductivity: 1e-7 },
];

export function randomScenario(dimension: number) {
  const cut = (point: number[]) => point.slice(0, dimension);
  const point = fc.tuple(eighths(0, 8), eighths(0, 8), eighths(0, 8));
  const loose = fc
    .tuple(point, point, point)
    .filter(([a, b, c]) => Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) > 1e-9);
  const layer = fc.tuple(eighths(1, 5), eighths(0, 2)).map(([y, rise]) => [
    [0, y, 0],
    [1, y + rise, 0],
    [1, y + rise, 1],
    [0, y, 1],
  ]);
  const fracture = fc
    .tuple(fc.oneof(loose, layer), fc.constantFrom(...FILLS))
    .map(([points, fill]) => ({ points: points.slice(0, dimension === 2 ? 2 : 4).map(cut), ...fill }));
  const conductivity = fc.constantFrom(
    1,
    0.1,
    5,
    cut([3, 0.5, 1]),
    cut([
      [2, 0.8, 0],
      [0.8, 1, 0.2],
      [0, 0.2, 1],
    ]).map(cut),
  );
  const zone = fc.record({
    region: fc
      .tuple(eighths(0, 4), eighths(0, 4))
      .map(([x, y]) => ({ shape: 'box', min: cut([x, y, 0.25]), max: cut([x + 0.5, y + 0.375, 1]) })),
    conductivity,
    source: maybe(fc.constantFrom(1, -2)),
  });
  const condition = fc.constantFrom({ head: 1 }, { head: 0.4 }, { head: 0 }, { inflow: 1 }, { inflow: -0.3 });
  const patch = { min: cut([0.25, 1, 0.25]), max: cut([0.625, 1, 0.75]) };
  return fc
    .tuple(
      conductivity,
      fc.array(zone, { maxLength: 1 }),
      fc.array(fracture, { maxLength: 3 }),
      condition,
      maybe(condition),
      maybe(point),
    )
    .map(([rock, zones, fractures, left, top, well]) => ({
      version: 1,
      domain: { shape: 'box', min: cut([0, 0, 0]), max: cut([1, 1, 1]) },
      matrix: { conductivity: rock },
      zones,
      fractures,
      boundaries: [
        { id: 'left', on: 'xmin', ...left },
        { id: 'right', on: 'xmax', head: 0 },
        ...(top ? [{ id: 'top', on: 'ymax', within: patch, ...top }] : []),
      ],
      wells: well && well[2] > 0.6 ? [{ at: cut(well.map((x) => 0.13 + 0.7 * x)), rate: -0.2 }] : [],
    }));
}

const METHODS = [
  { kind: 'fitted' },
  { kind: 'fitted', order: 2 },
  { kind: 'superposed' },
  { kind: 'two-grid' },
  { kind: 'hexahedral' },
];

/** Every method's bounds on the same quantity must overlap. Returns how many were compared. */
export function checkMethodsAgree(input): number {
  const dimension = input.domain.min.length;
  const results = [...METHODS, METHODS[0]].flatMap((method, k) => {
    try {
      const unknowns = k === METHODS.length ? 300 : dimension === 2 ? 1500 : 2500;
      return { method, ...solve(parseScenario({ ...input, method, mesh: { unknowns } })).result };
    } catch (error) {
      if (error instanceof InputError && k > 0) return [];
      throw error;
    }
  });
  const [{ answer: first }] = results;
  // Near a tie, methods may pick different boundaries.
  const alike = results.filter(({ answer }) => answer.quantity === first.quantity && answer.of === first.of);
  for (const { method, answer, converged, imbalance } of alike) {
    assert.ok(
      converged && (method.kind === 'two-grid' || Math.abs(imbalance) < 1e-6),
      `${JSON.stringify(method)} has an imbalance of ${imbalance}`,
    );
    assert.ok(
      answer.low <= first.high && first.low <= answer.high,
      `${JSON.stringify(method)} gives ${JSON.stringify(answer)}, and fitted ${JSON.stringify(first)}`,
    );
  }
  return alike.length;
}
