// Each cell's effective factor on its rock's conductivity (elementMeans.ts).
import { Simplex } from '../../geometry/simplex';
import { cellCorner } from '../mesh/slots';
import type { Rock } from '../model/model';
import { ElementMean } from './elementMeans';
import type { FittedMesh } from './modelMesh';
import { centroidRule } from './quadrature';

export interface CellVariation {
  factors: Float64Array;
  wienerRatios: Float32Array;
}

/** It is null if all the rock is uniform. */
export function variationInCells({ mesh, cellRock }: FittedMesh, rocks: Rock[]): CellVariation | null {
  if (rocks.every(({ variation }) => !variation)) return null;
  const { points, cells, cellCount, vertexCount } = mesh;
  const factors = new Float64Array(cellCount).fill(1);
  const wienerRatios = new Float32Array(cellCount).fill(1);
  const shape = new Simplex(mesh.dimension + 1);
  const mean = new ElementMean(shape);
  // A rule on the corners and the centroid is exact for quadratics, and many cells share each corner's value.
  const cornerWeight = 1 / (shape.count * (shape.count + 1));
  const centroid = centroidRule(shape.count)[0].at;
  const atVertex = new Float64Array(vertexCount);
  const rockAtVertex = new Int32Array(vertexCount).fill(-1);

  for (let cell = 0; cell < cellCount; cell++) {
    const rock = cellRock[cell];
    const { variation } = rocks[rock];
    if (!variation) continue;
    shape.moveTo(points, cells, cellCorner(cell));
    mean.clear();
    for (let k = 0; k < shape.count; k++) {
      const vertex = cells[cellCorner(cell, k)];
      if (rockAtVertex[vertex] !== rock)
        atVertex[vertex] = variation.at(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
      rockAtVertex[vertex] = rock;
      mean.add(cornerWeight, atVertex[vertex]);
    }
    const middle = shape.pointAt(centroid);
    mean.add(1 - shape.count * cornerWeight, variation.at(middle[0], middle[1], middle[2]));

    const finer = mean.finerRule(variation);
    if (finer) {
      mean.clear();
      for (const { at, weight } of finer) mean.add(weight, variation.at(...shape.pointAt(at)));
    }
    factors[cell] = mean.effective;
    wienerRatios[cell] = mean.wienerRatio;
  }
  return { factors, wienerRatios };
}
