// What kind of cells suit a model.
import { inverseOf, type Tensor } from '../../geometry/tensor';
import type { ColumnMesh } from '../mesh/ColumnMesh';
import { type Layering, layeredGrid, layeringOf } from '../mesh/layering';
import { geometryOf, type Model, rocksOf } from './model';

/** Rock whose conductivities differ by less than about this factor is meshed as if it were isotropic. */
const LEAST_ANISOTROPY = 2;

/** Point wells and pipes, and wells in a map, are best served by cells that are as long one way as another. */
export function layeringFor(model: Model): Layering | null {
  const { dimension, wells, lines } = model;
  if (wells.length > 0 || lines.some(({ boundary }) => boundary < 0 || dimension === 2)) return null;
  return layeringOf(
    geometryOf(model),
    lines.flatMap(({ points }) => points.slice(1).map((point, k) => [points[k], point])),
  );
}

/** First grids for a steady model, if it is layered. With no borehole's steep cone, only a flat block of level layers gains by that. */
export function layeredGrids(model: Model): ((vertices: number) => ColumnMesh) | null {
  const layering = model.dimension === 3 ? layeringFor(model) : null;
  if (!layering || !(model.lines.length > 0 || (layering.isFlat && !layering.isCut))) return null;
  return (vertices) => layeredGrid(geometryOf(model), layering, vertices);
}

const metrics = new WeakMap<Model, Tensor | undefined>();

/**
 * The inverse of the conductivity, by which anisotropic rock is isotropic. It is scaled to leave lengths about as they are
 * in the least conductive direction. There is none unless all the rocks share it, nor for sheets, which are isotropic.
 */
export function meshMetric(model: Model): Tensor | undefined {
  if (metrics.has(model)) return metrics.get(model);
  const { dimension, fractures } = model;
  const [metric, ...others] = rocksOf(model).map(({ conductivity }) => {
    const inverse = inverseOf(conductivity, dimension);
    const largest = Math.max(...inverse.subarray(0, dimension));
    return inverse.map((entry) => entry / largest);
  });
  const ratio = Math.max(...inverseOf(metric, dimension).subarray(0, dimension));
  const isShared = others.every((other) => other.every((entry, k) => Math.abs(entry - metric[k]) < 0.5 / ratio));
  const suits = isShared && ratio >= LEAST_ANISOTROPY && (dimension === 2 || fractures.length === 0);
  return metrics.set(model, suits ? metric : undefined).get(model);
}
