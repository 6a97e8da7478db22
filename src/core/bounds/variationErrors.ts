// The bounds are those of the model in which each element has one effective conductivity (fem/elementMeans.ts). By Wiener's
// bounds, the variation within an element could change the energy that it dissipates by about the share sqrt(A / H) - 1. This
// allows for that, and makes the mesh follow the variation. As the means are only sampled, the result is an estimate.
import { Simplex } from '../../geometry/simplex';
import { conductivityToward } from '../../geometry/tensor';
import { dot } from '../../geometry/vector';
import type { Discretisation } from '../fem/discretisation';
import { headGradient } from '../fem/gradient';
import type { Material } from '../fem/material';
import type { Heads } from '../linear/circuitSolver';
import { cellCorner, facetCorner } from '../mesh/slots';
import { hasVariation, type ModelVariation, rocksOf } from '../model/model';
import type { ErrorProducts } from './constitutiveError';

/**
 * These multiples of that share are allowed for. Strata reach Wiener's bound, which in 3D is a third further off. In a random field
 * with no preferred direction, the elements' errors mostly cancel.
 */
const ALLOWED = { inStrata: 1.5, inIsotropicField: 0.3 };
/**
 * A segment's harmonic mean is exact for the water that runs through it, and misplaces only what leaks on the way. So it counts
 * as resolved up to this ratio of Wiener's bounds, and beyond that only this multiple is allowed for.
 */
const IN_SEGMENTS = { resolved: 1.02, allowed: 0.25 };

/** Gives the error that a cell's variation may cause, as a share of its energy. */
export const errorShareInCell = (wienerRatio: number, variation?: ModelVariation | null): number =>
  (variation?.isIsotropic ? ALLOWED.inIsotropicField : ALLOWED.inStrata) * (Math.sqrt(wienerRatio) - 1);

export function errorShareOnFacet({ wienerRatio, fractures }: Material, dimension: number): number {
  if (dimension === 2) return IN_SEGMENTS.allowed * Math.max(0, Math.sqrt(wienerRatio / IN_SEGMENTS.resolved) - 1);
  return errorShareInCell(wienerRatio, fractures[0].apertureField?.variation);
}

/** Gives each element's squared error in energy for these heads, with the cells first. It is null if nothing varies. */
export function variationErrors({ model, fitted, fractures, nodes, coefficients }: Discretisation, heads: Heads) {
  if (!hasVariation(model)) return null;
  const { cellCount } = fitted.mesh;
  const errors = new Float64Array(cellCount + fractures.count);
  const rocks = rocksOf(model);
  const { factors } = coefficients.conductivity;
  const wienerRatios = coefficients.variation?.wienerRatios ?? [];
  let shape = new Simplex(model.dimension + 1);
  for (let cell = 0; cell < wienerRatios.length; cell++) {
    if (wienerRatios[cell] === 1) continue;
    const gradient = headGradient(shape, nodes.points, nodes.cells, cellCorner(cell), heads);
    const { conductivity, variation } = rocks[fitted.cellRock[cell]];
    const energy = shape.measure * factors![cell] * conductivityToward(conductivity, gradient);
    errors[cell] = errorShareInCell(wienerRatios[cell], variation) * energy;
  }
  shape = new Simplex(model.dimension);
  for (let facet = 0; facet < fractures.count; facet++) {
    const share = errorShareOnFacet(fractures.materials[facet], model.dimension);
    if (share === 0 || nodes.facets[facetCorner(facet)] < 0) continue;
    const gradient = headGradient(shape, nodes.points, nodes.walls[0], facetCorner(facet), heads, nodes.facets);
    errors[cellCount + facet] = share * shape.measure * coefficients.transmissivity[facet] * dot(gradient, gradient);
  }
  return errors;
}

export function allowForVariation(products: ErrorProducts): void {
  const [primal, adjoint] = products.ofBoth(({ heads }) => variationErrors(products.graph.discretisation, heads));
  if (!primal || !adjoint) return;
  for (let element = 0; element < primal.length; element++) {
    // The bounds' half-width is half of the constitutive error, so twice this error is on the same footing.
    products.addIndicators(element, 2 * primal[element], 2 * adjoint[element]);
    products.widening += Math.sqrt(primal[element] * adjoint[element]);
  }
}
