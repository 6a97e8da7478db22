import { describe, expect, test } from 'vitest';
import { ColumnMesh } from '../../src/core/mesh/ColumnMesh';
import { faceCorners } from '../../src/core/mesh/fit';
import { layeredGrid } from '../../src/core/mesh/layering';
import { OpenMesh } from '../../src/core/mesh/openMesh';
import { refineColumns } from '../../src/core/mesh/refineColumns';
import { slotInCell } from '../../src/core/mesh/slots';
import { scoped } from '../../src/core/workspace';
import { distance, toVec3 } from '../../src/geometry/vector';

const LEVELS = [0, 0.4, 0.401, 1];

describe.each([
  [2, 0],
  [2, 1],
  [3, 0],
  [3, 2],
])('in %iD, with columns along axis %i', (dimension, axis) => {
  const size = toVec3(Array(dimension).fill(1));
  const spot = toVec3([0.37, 0.41, 0.43].slice(0, dimension));
  const grid = () => layeredGrid({ dimension, size }, { axis, levels: LEVELS, isFlat: false, isCut: false }, 100);
  const cellsOf = (mesh) => [...Array(mesh.cellCount).keys()];
  const refined = (axialShare: number) =>
    [300, 700, 1500].reduce((mesh, vertices) => {
      const errors = Float64Array.from(
        cellsOf(mesh),
        (cell) => mesh.volume(cell) / (0.01 + distance(mesh.centroid(cell), spot)) ** 3,
      );
      const axial = errors.map((error) => axialShare * error);
      return refineColumns(mesh, errors, axial, vertices, { smallestCell: 1e-6 });
    }, grid());

  test('cells conform and fill the box, though neighbouring columns have different levels', () => {
    const mesh = refined(0.5);
    expect(new Set(mesh.columns.levels.map(({ length }) => length)).size).toBeGreaterThan(2);
    expect(Math.abs(mesh.vertexCount / 1500 - 1)).toBeLessThan(0.15);
    const volumes = cellsOf(mesh).map((cell) => mesh.volume(cell));
    expect(Math.min(...volumes)).toBeGreaterThan(0);
    expect(volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(1, 12);
    const isOnSide = (face: number) =>
      [...Array(dimension).keys()].some((own) =>
        [0, 1].some((level) => faceCorners(mesh, face).every((corner) => corner[own] === level)),
      );
    const neighbours = scoped(() => new OpenMesh(mesh).neighbours().copy());
    const unmatched = [...neighbours.keys()].filter((face) => neighbours[face] < 0 && slotInCell(face) <= dimension);
    expect(unmatched.filter((face) => !isOnSide(face))).toEqual([]);
  });

  test('no cell crosses the face of a bed', () => {
    const mesh = refined(0.5);
    const inThinBed = cellsOf(mesh).filter((cell) => Math.abs(mesh.centroid(cell)[axis] - 0.4005) < 5e-4);
    expect(inThinBed.reduce((sum, cell) => sum + mesh.volume(cell), 0)).toBeCloseTo(0.001, 12);
  });

  test('an error in plan adds columns, and no levels', () => {
    const mesh = refined(0);
    expect(mesh).toBeInstanceOf(ColumnMesh);
    expect(mesh.vertexCount).toBeGreaterThan(1200);
    for (const levels of mesh.columns.levels) expect(levels).toEqual(grid().columns.levels[0]);
  });
});
