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

function scenarioOf(fractures, dimension: number, shift = 0, factor = 1, unknowns = dimension === 2 ? 2500 : 6000) {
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
    mesh: { unknowns },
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

/** The bounds of one network: as drawn, in reverse order, moved and scaled, and on a plain grid. */
function boundsOf(fractures, { cells, shift, factor }, changes = {}) {
  const dimension = cells.length;
  const scenarios = [
    scenarioOf(fractures, dimension),
    scenarioOf(fractures.toReversed(), dimension, 0, 1, dimension === 2 ? 1000 : 3000),
    scenarioOf(fractures, dimension, shift, factor, dimension === 2 ? 1500 : 2000),
    { ...scenarioOf(fractures, dimension), mesh: { cells } },
  ];
  return scenarios.map((scenario, k) => {
    const { answer, converged, imbalance } = solve({ ...scenario, ...changes }).result;
    assert.ok(converged && Math.abs(imbalance) < 1e-6, `the imbalance is ${imbalance}`);
    const unit = k === 2 ? factor ** (dimension - 2) : 1;
    return { ...answer, low: answer.low / unit, high: answer.high / unit, imbalance };
  });
}

/** Each holds the one true flow, so they must all overlap. */
function assertOverlap(bounds) {
  const [low, high] = [Math.max(...bounds.map(({ low }) => low)), Math.min(...bounds.map(({ high }) => high))];
  assert.ok(low <= high, `these do not overlap: ${bounds.map(({ low, high }) => `${low} to ${high}`).join(', ')}`);
}

/** Returns the largest imbalance, how wide the first bounds are, and whether all are guaranteed. */
export function checkFlow(drawn) {
  const bounds = boundsOf(drawn.fractures, drawn);
  assertOverlap(bounds);
  assert.ok(
    bounds.every(({ guaranteed }) => guaranteed),
    'the bounds are not guaranteed',
  );
  const [{ low, high }] = bounds;
  return {
    imbalance: Math.max(...bounds.map(({ imbalance }) => Math.abs(imbalance))),
    width: (high - low) / (high + low),
  };
}

/** The network method on the same lattice, with its barriers and without. */
export function checkNetworkMethod(drawn) {
  const method = { kind: 'network' };
  assertOverlap(boundsOf(drawn.fractures, drawn, { method }));
  const open = drawn.fractures.map((fracture, index) => ({ ...fracture, conductivity: 1e3 * (1 + (index % 3)) }));
  const matrix = { conductivity: 1e-10 };
  const bounds = boundsOf(open, drawn, { method, matrix });
  // Rock that barely conducts must agree on whether the boundaries are joined, and on the flow.
  const { answer } = solve({ ...scenarioOf(open, drawn.cells.length), matrix }).result;
  assertOverlap([...bounds, { low: answer.low - 1e-6, high: answer.high }]);
}
