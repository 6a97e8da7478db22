import { type FittedMesh, fitMesh } from '../../mesh/fit';
import type { SimplexMesh } from '../../mesh/simplexMesh';
import type { Model } from '../../model/model';
import { buildFractureMesh, type FractureMesh } from './fractureMesh';
import { type Nodes, numberNodes } from './nodes';

/** A model on a mesh, with its unknowns numbered. */
export interface Discretisation {
  model: Model;
  fitted: FittedMesh;
  fractures: FractureMesh;
  nodes: Nodes;
}

export function discretise(model: Model, background: SimplexMesh): Discretisation {
  const fitted = fitMesh(background, model);
  const fractures = buildFractureMesh(model, fitted);
  return { model, fitted, fractures, nodes: numberNodes(model, fitted, fractures) };
}
