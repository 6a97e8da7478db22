// The bounds are those of the linear problem in which each element keeps its mean wetness. This allows for the wetness varying
// within the elements, and leaves out the errors that no finer mesh would mend. The allowances are our own estimates.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward } from '../../geometry/tensor';
import { norm, type Vec3 } from '../../geometry/vector';
import { headGradient } from '../fem/gradient';
import type { WaterTableState } from '../fem/system';
import { saturationOf } from '../fem/waterTable/saturation';
import { atFacet, cellCorner } from '../mesh/slots';
import type { ErrorProducts } from './constitutiveError';

/** This share of the energy that the variation stands for is added to the half-width of the bounds. */
const VARIATION = 0.25;
/** At a water table the gradient is at most 1. Over this, water is spilling into dry rock. */
const SPILLING = 2;
/** Cells beside a spill are not refined below this share of the model's width. */
const FINEST_AT_SPILL = 0.02;
/** A facet with a dry wall keeps this share of its error. */
const BESIDE_DRY = 0.1;

/** Where water spills into dry rock, the head drops within one cell however small that is, and the heads beyond mean nothing. */
function discountDryRock(products: ErrorProducts, { wetCells, zeroPressure }: WaterTableState): void {
  const { system, heads } = products.primal;
  const { model, fractures, nodes } = system.space.discretisation;
  const saturation = saturationOf(model);
  const shape = new Simplex(model.dimension + 1);
  const errors = products.ofPrimal.array;
  const keep = (element: number, share: number): void => {
    products.dd -= (1 - share) * errors[element];
    errors[element] *= share;
  };
  const spills = new Uint8Array(nodes.count);
  let hasSpills = false;
  for (let cell = 0; cell < wetCells.length; cell++) {
    if (wetCells[cell] === 0) keep(cell, 0);
    if (wetCells[cell] === 0 || wetCells[cell] === 1) continue;
    const gradient = norm(headGradient(shape, nodes.points, nodes.cells, cellCorner(cell), heads));
    keep(cell, 1 / Math.max(1, gradient) ** 2);
    if (gradient < SPILLING) continue;
    hasSpills = true;
    for (let k = 0; k < shape.count; k++) spills[nodes.cells[cellCorner(cell, k)]] = 1;
  }
  for (let facet = 0; facet < fractures.count; facet++) {
    const wetShareOf = (wall: Int32Array) =>
      saturation.mean(
        Float64Array.from(atFacet(wall, facet, model.dimension), (node) => heads.head[node] - zeroPressure[node]),
      );
    keep(wetCells.length + facet, Math.max(BESIDE_DRY, Math.min(...nodes.walls.map(wetShareOf))));
  }
  // The smaller the cells beside a spill, the less readily the table settles.
  for (let cell = 0; cell < wetCells.length && hasSpills; cell++) {
    let touches = 0;
    for (let k = 0; k < shape.count; k++) touches |= spills[nodes.cells[cellCorner(cell, k)]];
    if (touches && products.graph.measures.array[cell] < (FINEST_AT_SPILL * model.width) ** model.dimension)
      errors[cell] = 0;
  }
  // Beside a free surface the head stands in for the adjoint, so the three products are one.
  products.ee = products.de = products.dd = Math.max(0, products.dd);
}

export function allowForWaterTable(products: ErrorProducts): void {
  const { system, heads } = products.primal;
  if (!system.waterTable) return;
  const { wetCells, zeroPressure } = system.waterTable;
  const { model, fitted, nodes, coefficients } = system.space.discretisation;
  const isMap = model.aquifer === 'dupuit';
  const saturation = saturationOf(model);
  const shape = new Simplex(model.dimension + 1);
  if (!isMap) discountDryRock(products, system.waterTable);

  /** Gives the variance of the saturated share within a map's cell, over its mean. */
  const varianceIn = (cell: number, wet: number): number => {
    const corners = nodes.cells.subarray(cellCorner(cell), cellCorner(cell, shape.count));
    const square = corners.reduce(
      (sum, node) => sum + (saturation.at(heads.head[node] - zeroPressure[node]) - wet) ** 2,
      0,
    );
    return square / (shape.count * (shape.count + 1)) / wet;
  };
  for (const [cell, wet] of wetCells.entries()) {
    if (wet === 1 || (wet === 0 && !isMap)) continue;
    const K = coefficients.conductivity.tensors[fitted.cellRock[cell]];
    // All the water that leaks through a map's dry ground is error.
    const weight =
      wet === 0
        ? coefficients.conductivity.factors![cell]
        : VARIATION * coefficients.factorIn(cell) * (isMap ? varianceIn(cell, wet) : wet ** 2 * (1 - wet));
    const [a, b] = products.ofBoth((pair) => {
      const gradient = headGradient(shape, nodes.points, nodes.cells, cellCorner(cell), pair.heads);
      // Dry rock keeps its vertical conductivity.
      const lost = isMap ? gradient : (gradient.with(model.dimension - 1, 0) as Vec3);
      return weight * shape.measure * conductivityToward(K, lost);
    });
    products.addIndicators(cell, a, b);
    products.widening += Math.sqrt(a * b);
  }
}
