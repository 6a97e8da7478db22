import type { FlowGraph } from '../flux/flowGraph';
import { kernels, resident, type Vector, zeros } from '../workspace';

/** The part of each element's error that a layered mesh would mend with more levels, and not with a finer plan. */
export function axialErrors(graph: FlowGraph, head: Float64Array, axis: number, errors: Vector): Vector {
  const [values, axial] = [resident(head), zeros(errors.length)];
  for (const [{ address, nodes }, first] of graph.blocks)
    kernels.addAxialErrors(address, nodes, values, axis, errors.part(first), axial.part(first));
  return axial;
}
