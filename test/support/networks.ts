// Random networks on a coarse lattice, where coincidences are the rule, and what must hold for each of them.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { faceCorners, fitMesh } from '../../src/core/mesh/fit';
import { boxGrid } from '../../src/core/mesh/grid';
import { faceCorner } from '../../src/core/mesh/slots';
import { buildModel } from '../../src/core/model/build';
import { geometryOf } from '../../src/core/model/model';
import { solve } from '../../src/core/solve';
import { pieceMeasure } from '../../src/geometry/piece';
import { Simplex } from '../../src/geometry/simplex';
import { add, cross, norm, scale, subtract } from '../../src/geometry/vector';
import { parseScenario } from '../../src/scenario/parse';

const STEPS = 6;
const coordinate = fc.integer({ min: -1, max: STEPS + 1 }).map((step) => step / STEPS);
const point = (dimension: number) => fc.array(coordinate, { minLength: dimension, maxLength: dimension });

const polyline = fc
  .uniqueArray(point(2), { minLength: 2, maxLength: 3, selector: String })
  // One that folds back on itself is a single fracture there, with less length than its segments add up to.
  .filter(([a, b, c]) => !c || Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) > 1e-9);

const OUTLINES = [
  [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  [
    [0, 0],
    [1, 0],
    [1, 0.5],
    [0.5, 0.5],
    [0.5, 1],
    [0, 1],
  ],
];

const polygon = fc
  .tuple(point(3), point(3), point(3), fc.constantFrom(...OUTLINES), fc.integer({ min: -1, max: 2 }))
  .map(([a, b, c, outline, axis]) => ({
    corners: [a, b, c].map((corner) => corner.map((x, k) => (k === axis ? a[k] : x))),
    outline,
  }))
  .filter(({ corners: [a, b, c] }) => norm(cross(subtract(b, a), subtract(c, a))) > 1e-9)
  .map(({ corners: [a, b, c], outline }) =>
    outline.map(([s, t]) => add(a, add(scale(subtract(b, a), s), scale(subtract(c, a), t)))),
  );

export const network = (dimension: number) =>
  fc.record({
    fractures: fc.array(
      fc.record({
        points: dimension === 2 ? polyline : polygon,
        aperture: fc.constant(1e-3),
        conductivity: fc.constantFrom(1e4, 1e7, 100, 1e-2, 1e-4, 1e-8),
      }),
      { minLength: 1, maxLength: dimension === 2 ? 12 : 7, size: 'max' },
    ),
    cells: fc.array(fc.integer({ min: 1, max: dimension === 2 ? 13 : 7 }), {
      minLength: dimension,
      maxLength: dimension,
    }),
    shift: fc.constantFrom(-3.7, 1234.5, 6.7e6),
    factor: fc.constantFrom(0.1, 37, 1e5),
  });

function scenarioOf(fractures, dimension: number, shift = 0, factor = 1) {
  const place = (corner: number[]) => corner.map((x) => shift + factor * x);
  return parseScenario({
    version: 1,
    domain: { shape: 'box', min: place(Array(dimension).fill(0)), max: place(Array(dimension).fill(1)) },
    matrix: { conductivity: 1 },
    fractures: fractures.map((fracture) => ({
      ...fracture,
      points: fracture.points.map(place),
      aperture: fracture.aperture * factor,
    })),
    boundaries: [
      { id: 'left', on: 'xmin', head: 1 },
      { id: 'right', on: 'xmax', head: 0 },
    ],
    mesh: { unknowns: dimension === 2 ? 2500 : 6000 },
  });
}

export function checkMesh({ fractures, cells }, tolerance = 1e-9) {
  const dimension = cells.length;
  const model = buildModel(scenarioOf(fractures, dimension));
  const { mesh, neighbours, facets, facetFractures } = fitMesh(boxGrid(model.size, cells), geometryOf(model));
  let volume = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    assert.ok(mesh.volume(cell) > 0, 'a cell is inverted');
    volume += mesh.volume(cell);
    for (let face = 4 * cell; face <= 4 * cell + dimension; face++) {
      if (neighbours[face] >= 0) {
        assert.equal(neighbours[neighbours[face]], face, 'three cells share a face');
        continue;
      }
      const corners = faceCorners(mesh, face);
      const isOnSide = cells.some((_, axis) =>
        [0, 1].some((level) => corners.every((corner) => Math.abs(corner[axis] - level) < 1e-12)),
      );
      assert.ok(isOnSide, 'an inner face has no neighbour');
    }
  }
  assert.ok(Math.abs(volume - 1) < 1e-10, `the volume is ${volume}`);
  const areas = model.fractures.map(() => 0);
  const shape = new Simplex(dimension);
  for (const [facet, face] of facets.entries()) {
    shape.moveTo(
      mesh.points,
      Int32Array.from(cells, (_, k) => mesh.cells[faceCorner(face, k)]),
      0,
    );
    for (const fracture of facetFractures[facet]) areas[fracture] += shape.measure;
  }
  for (const [index, { pieces }] of model.fractures.entries()) {
    const expected = pieces.reduce((total, piece) => total + pieceMeasure(piece), 0);
    assert.ok(
      Math.abs(areas[index] - expected) < tolerance,
      `fracture ${index} has area ${areas[index]}, not ${expected}`,
    );
  }
}

/** Returns the largest imbalance, and the largest change in flow as a share of what is allowed. */
export function checkFlow({ fractures, cells, shift, factor }) {
  const dimension = cells.length;
  const results = [
    scenarioOf(fractures, dimension),
    scenarioOf(fractures.toReversed(), dimension),
    scenarioOf(fractures, dimension, shift, factor),
  ].map((scenario) => solve(scenario).result);
  const flows = results.map(({ boundaries }, k) => boundaries.left.inflow / (k === 2 ? factor ** (dimension - 2) : 1));
  for (const { converged, imbalance } of results)
    assert.ok(converged && Math.abs(imbalance) < 1e-6, `the imbalance is ${imbalance}`);
  // The estimate is good to a factor of three.
  const allowed = 1e-5 + 3 * Math.max(...results.map(({ error }) => error.flow!));
  const change = Math.max(...flows) / Math.min(...flows) - 1;
  assert.ok(change <= allowed, `the flows ${flows.join(', ')} differ by more than ${allowed}`);
  return { imbalance: Math.max(...results.map(({ imbalance }) => Math.abs(imbalance))), change: change / allowed };
}

/** The network method on the same lattice: its answer must not depend on order, translation or scale either. */
export function checkNetworkMethod({ fractures, cells, shift, factor }) {
  const dimension = cells.length;
  const open = fractures.map((fracture, index) => ({ ...fracture, conductivity: 1e3 * (1 + (index % 3)) }));
  const solveOn = (...args: [unknown, number, number?, number?]) =>
    solve({ ...scenarioOf(...args), method: { kind: 'network' } }).result;
  const results = [
    solveOn(open, dimension),
    solveOn(open.toReversed(), dimension),
    solveOn(open, dimension, shift, factor),
  ];
  const flows = results.map(({ flow }, k) => flow / (k === 2 ? factor ** (dimension - 2) : 1));
  for (const { converged, imbalance } of results)
    assert.ok(converged && Math.abs(imbalance) < 1e-6, `the imbalance is ${imbalance}`);
  const allowed = 1e-5 + 3 * Math.max(...results.map(({ error }) => error.flow!));
  assert.ok(
    Math.max(...flows) <= Math.min(...flows) * (1 + allowed),
    `the network's flows ${flows.join(', ')} differ by more than ${allowed}`,
  );
  // Rock that barely conducts must agree on whether the boundaries are joined, and on the flow.
  const tight = solve({ ...scenarioOf(open, dimension), matrix: { conductivity: 1e-10 } }).result;
  const margin = 1e-6 + tight.flow * (allowed + 3 * tight.error.flow!);
  assert.ok(Math.abs(tight.flow - flows[0]) <= margin, `the network gives ${flows[0]}, and fitted ${tight.flow}`);
}
