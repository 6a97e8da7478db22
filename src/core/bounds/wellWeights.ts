import type { FlowGraph } from '../flux/flowGraph';
import { allocate, kernels, resident, type Vector } from '../workspace';

/** Within this share of the domain's width from a well, errors count for less. */
const WELL_ZONE = 0.1;

/** A well's head is infinite, so its error in energy never falls. Unweighted, it would draw the whole budget. */
export function weighedByWells({ discretisation: { model }, blocks }: FlowGraph, errors: Vector): Vector {
  if (model.wells.length === 0) return errors;
  const weighed = allocate(Float64Array, errors.length);
  const screens = resident(Float64Array.from(model.wells.flatMap(({ at, to }) => [...at, ...(to ?? at)])));
  for (const [{ address }, first] of blocks)
    kernels.weighByDistance(
      address,
      screens,
      model.wells.length,
      WELL_ZONE * model.width,
      model.dimension - 1,
      errors.part(first),
      weighed.part(first),
    );
  return weighed;
}
