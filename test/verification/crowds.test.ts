import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rangeOf } from '../../src/core/arrays';
import { faceCorners, fitMesh } from '../../src/core/mesh/fit';
import { boxGrid } from '../../src/core/mesh/grid';
import { buildModel } from '../../src/core/model/build';
import { geometryOf } from '../../src/core/model/model';
import { solve } from '../../src/core/solve';
import { distance, lerp, shareAlong, vectorAt, weightedSum } from '../../src/geometry/vector';
import { randomCase } from '../bench/cases';
import { APERTURE, expectClose, trace } from '../support/cases';
import { block, layers, stack } from '../support/crowds';
import { checkMesh, network } from '../support/networks';
import { LONG } from '../support/long';

function cut(scenario, cellsAlong: number, fit?) {
  const model = buildModel(scenario);
  return { model, ...fitMesh(boxGrid(model.size, Array(model.dimension).fill(cellsAlong)), geometryOf(model), fit) };
}

describe.each([2, 3])('in %iD', (dimension) => {
  test.each([0, 0.3])('a stack with a slope of %d is meshed whole', (slope) => {
    for (const along of [1, 3])
      checkMesh({ fractures: stack(dimension, 60, slope), cells: Array(dimension).fill(along) });
  });

  test('several random lattice networks at once are meshed whole', () => {
    const several = fc.array(network(dimension), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(several, (drawn) =>
        checkMesh({ ...drawn[0], fractures: drawn.flatMap(({ fractures }) => fractures) }),
      ),
      { seed: 1, numRuns: dimension === 2 ? 30 : 8 },
    );
  });

  test.each(['fitted', 'overlay'])("a stack's vertices grow in step with its planes (%s)", (fit) => {
    for (const slope of [0, 0.3]) {
      const [few, many] = [40, 160].map(
        (count) => cut(block(dimension, { fractures: stack(dimension, count, slope) }), 2, fit).mesh.vertexCount,
      );
      expect(many / few).toBeLessThan(5.5);
    }
  });

  test("each of an overlay's cells lies within an uncut one, and its vertices are where their stencils say", () => {
    const { mesh, stencils } = cut(randomCase(dimension, 30, 0.7, 1e3, {}), 2, 'overlay');
    const cornersOf = (vertex: number) => [...stencils.subarray(8 * vertex, 8 * vertex + 4)].filter((at) => at >= 0);
    const missed = Array.from({ length: mesh.vertexCount }, (_, vertex) => {
      const corners = cornersOf(vertex).map((corner) => vectorAt(mesh.points, corner));
      return distance(weightedSum(corners, stencils.subarray(8 * vertex + 4)), vectorAt(mesh.points, vertex));
    });
    expect(Math.max(...missed)).toBeLessThan(1e-12);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const vertices = [...mesh.cells.subarray(4 * cell, 4 * cell + dimension + 1)];
      expect(new Set(vertices.flatMap(cornersOf)).size).toBe(dimension + 1);
    }
  });

  test.each(['fitted', 'superposed'])('along 100 conductors the flows add up (%s)', (kind) => {
    const { answer } = solve(block(dimension, { fractures: stack(dimension, 100), method: { kind } })).result;
    expectClose(answer.value, 1 + 100 * APERTURE * 1e3, 1e-5);
  });

  test('across 100 barriers the resistances add up', () => {
    const { answer, unknowns } = solve(block(dimension, { fractures: stack(dimension, 100, 0, 1e-3) }, 'y')).result;
    expectClose(answer.value, 1 / (1 + (100 * APERTURE) / 1e-3), 1e-5);
    expect(unknowns).toBeLessThan(3000);
  });
});

test('100 layers of rock take a few unknowns each, and give the harmonic mean', () => {
  const { answer, unknowns } = solve(block(3, { zones: layers(100, 9) }, 'y')).result;
  expectClose(answer.value, 2 / (1 + 1 / 9), 1e-5);
  expect(unknowns).toBeLessThan(3000);
});

test('a disc far smaller than a cell keeps a vertex off its rim, where its walls can differ', () => {
  const { model, mesh, facets, facetFractures } = cut(randomCase(3, 40, 0.1, 1e-8, {}), 1);
  for (const [fracture, { pieces }] of model.fractures.entries()) {
    const [{ corners: rim }] = pieces;
    const fromRim = (point) =>
      Math.min(
        ...rim.map((end, k) => distance(point, lerp(rim.at(k - 1), end, shareAlong(rim.at(k - 1), end, point)))),
      );
    const depths = facets
      .flatMap((face, facet) => (facetFractures[facet].includes(fracture) ? faceCorners(mesh, face) : []))
      .map(fromRim);
    expect(Math.max(...depths)).toBeGreaterThan(model.tolerance);
  }
});

test('in a tilted stack, whose cells are all slivers, the bounds are still of use', LONG, () => {
  const { answer } = solve(block(3, { fractures: stack(3, 500, 0.7, 10) })).result;
  expect(answer.high / answer.low).toBeLessThan(1.2);
});

test.each([2, 3])('in %iD, a grid of stretched cells keeps its fine spacing along a fracture', (dimension) => {
  const fractures = [{ points: trace(dimension, [0.24, 0], [0.27, 1]), aperture: APERTURE, conductivity: 1e3 }];
  const model = buildModel(block(dimension, { fractures }));
  const { mesh, facets } = fitMesh(boxGrid(model.size, [2, 100, 2].slice(0, dimension)), geometryOf(model));
  const lengths = facets.map((face) => {
    const [low, high] = rangeOf(faceCorners(mesh, face).map((corner) => corner[1]));
    return high - low;
  });
  expect(Math.max(...lengths)).toBeLessThan(0.02);
});
