// Warns where a 2D crack loses much head within a borehole, as it is joined at the hole's middle and not at its wall.
// A steady solve allows for that in its range. A run in time cannot, so it says so.
import { norm, vectorAt } from '../../geometry/vector';
import { type Message, message } from '../../scenario/messages';
import { rangeOf } from '../arrays';
import type { System } from '../fem/system';
import { facetOf } from '../mesh/slots';
import type { FlowState } from './flowState';

/** A warning needs a loss of this share of the widest range of heads. */
const LEAST_SHARE = 0.03;

export function crackInHoleWarnings({ space: { discretisation }, plumbing }: System, states: FlowState[]): Message[] {
  const { model } = discretisation;
  if (model.dimension === 3 || !model.isTransient) return [];
  const crossings = plumbing.stations.filter(
    ({ inFracture, errorEstimate }) => inFracture && errorEstimate.lasting > 0,
  );
  if (crossings.length === 0) return [];
  const spreads = states.map((state) => rangeOf(state.head()).reduce((low, high) => high - low));
  const flows = states.map((state) => state.facetFlows());
  return model.lines.flatMap(({ id, path }, index) => {
    const losses = crossings
      .filter(({ line }) => line === index)
      .flatMap(({ couplings: [first], errorEstimate }) => {
        const { index: half, conductance } = plumbing.couplings[first];
        const resistance = errorEstimate.lasting / conductance;
        return flows.map((own) => resistance * norm(vectorAt(own, facetOf(half))));
      });
    const loss = Math.max(0, ...losses);
    return loss > LEAST_SHARE * Math.max(...spreads) ? message(`${path}.radius`, 'crackInHole', { id, loss }) : [];
  });
}
