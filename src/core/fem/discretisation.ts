import type { CutCache } from '../mesh/CutCache';
import type { Fit } from '../mesh/fit';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { CELL_SLOTS, FACET_SLOTS } from '../mesh/slots';
import type { Model } from '../model/model';
import { Coefficients } from './coefficients';
import { buildFractureMesh, type FractureMesh } from './fractureMesh';
import { type FittedMesh, meshModel } from './modelMesh';
import { type Nodes, numberNodes } from './nodes';

/** A model on a mesh, with its unknowns numbered. */
export interface Discretisation {
  model: Model;
  fitted: FittedMesh;
  fractures: FractureMesh;
  nodes: Nodes;
  coefficients: Coefficients;
}

/** Cuts a background mesh along the model, finds the facets and their junctions, and numbers the unknowns. */
export function discretise(model: Model, background: SimplexMesh, fit?: Fit, cuts?: CutCache): Discretisation {
  const fitted = meshModel(model, background, fit, cuts);
  const fractures = buildFractureMesh(model, fitted);
  const nodes = numberNodes(model, fitted, fractures);
  const coefficients = new Coefficients(model, fitted, fractures.materials);
  return { model, fitted, fractures, nodes, coefficients };
}

/** The cells or the facets, for code that treats both alike. */
export interface Simplices {
  points: Float64Array;
  /** The index into `points` of each element's corners. */
  corners: Int32Array;
  /** The unknown at each corner, or -1 in an element that has none. */
  nodes: Int32Array;
  /** Each element has this many entries in those two arrays, and uses the first `count`. */
  slots: number;
  count: number;
}

export function cellSimplices({ model, nodes: { points, cells } }: Discretisation): Simplices {
  return { points, corners: cells, nodes: cells, slots: CELL_SLOTS, count: model.dimension + 1 };
}

export function facetSimplices({ model, nodes: { points, walls, facets } }: Discretisation): Simplices {
  return { points, corners: walls[0], nodes: facets, slots: FACET_SLOTS, count: model.dimension };
}
