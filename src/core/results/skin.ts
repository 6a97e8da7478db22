// Warns where a borehole's skin factor does not mean what it would in a well test's report.
//
// Here a skin is a resistance of the hole's wall. In a report it is an added drawdown, rate x skin / (2 pi T), whatever causes it.
// The two agree in radial flow. In 2D a fracture through the hole takes the water past most of the wall, and then they do not.
import { meanOf } from '../../geometry/tensor';
import { type Message, message } from '../../scenario/messages';
import type { System } from '../fem/system';
import { facetOf } from '../mesh/slots';
import { atWorst, breach, type FlowState } from './flowState';

/** A warning is given if the two drawdowns differ by this factor. */
const LEAST_RATIO = 2;

export function skinWarnings({ space: { discretisation }, plumbing }: System, states: FlowState[]): Message[] {
  const { model, fractures, nodes } = discretisation;
  // A network has no rock, and so no transmissivity for a report's skin to be measured by.
  if (model.dimension === 3 || nodes.cells.length === 0) return [];
  return model.lines.flatMap(({ id, path, skin, radius, points, boundary }, index) => {
    if (skin === 0) return [];
    const rock = model.zones.findLast((zone) => zone.contains(points[0])) ?? model.matrix;
    const throughRock = 2 * Math.PI * meanOf(rock.conductivity, 2) * (rock.variation?.at(...points[0]) ?? 1);
    const throughFractures = plumbing.stations
      .filter(({ line, inFracture }) => line === index && inFracture)
      .map(({ couplings }) => fractures.materials[facetOf(plumbing.couplings[couplings[0]].index)])
      .reduce((sum, { transmissivity }) => sum + (2 * transmissivity) / radius, 0);
    if (throughRock + throughFractures < LEAST_RATIO * throughRock) return [];
    return atWorst(states, (state) => {
      const size = Math.abs(skin * state.rateOf(boundary)) / model.thickness;
      if (size === 0) return null;
      const own = size / (throughRock + throughFractures);
      const reported = size / throughRock;
      return breach(size, (when) =>
        skin > 0
          ? message(`${path}.skin`, 'skinOnFracture', { id, own, when, skin, reported })
          : message(`${path}.skin`, 'negativeSkinOnFracture', { id, reported, when }),
      );
    });
  });
}
