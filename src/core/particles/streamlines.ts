// The streamlines of a flow net. The same share of the water flows between each two of them.
import { distance, type Vec3 } from '../../geometry/vector';
import { leastBy, totalFlow } from '../lists';
import { findInlets, type Inlet, outerFacesOf, startsAt } from './inlets';
import { evenShares } from './release';
import { reversed } from './reversed';
import { smoothed } from './smoothing';
import type { Flow } from './particle';
import { ParticleTracker } from './tracker';
import { withRings } from './wellRings';

function traced(flow: Flow, inlets: Inlet[], shares: number[]): Float64Array[] {
  const tracker = new ParticleTracker(flow, true);
  const starts = startsAt(flow, withRings(flow, inlets), shares);
  return starts.map((start, particle) => smoothed(tracker.follow(start, particle, true)));
}

/** Says whether the inflow ends at a closed side, which is then a streamline itself. */
function hasClosedSide({ rock, transport }: Flow, inlets: Inlet[]): boolean {
  if (inlets[0].slot < 0 && inlets[0].face === undefined) return false;
  const least = 1e-12 * totalFlow(inlets);
  return outerFacesOf(rock).some((face) => Math.abs(transport.faceFlow[face]) <= least);
}

/**
 * Returns x, y, z and the time at each bend of each line. In 2D the lines divide the flow into the given number of
 * stream `tubes`, of which the last may be a fraction. In 3D one line runs along the middle of each tube.
 */
export function streamlines(flow: Flow, tubes: number): Float64Array[] {
  const inlets = findInlets(flow);
  if (inlets.length === 0) return [];
  if (flow.rock.dimension === 3 || flow.rock.cells.length === 0) return traced(flow, inlets, evenShares(tubes));
  const first = hasClosedSide(flow, inlets) ? 1 : 1e-3;
  const shares = Array.from({ length: Math.ceil(tubes - first - 0.01) }, (_, k) => (first + k) / tubes);
  return traced(flow, inlets, shares);
}

/**
 * Returns the paths of the water that a well takes, traced back from it, or of the water that it gives. Only a borehole
 * has a `node`.
 */
export function captureZone(flow: Flow, well: { at: Vec3; node?: number }, count: number): Float64Array[] {
  const candidates = [{ ...flow, transport: reversed(flow.transport) }, flow].flatMap((way) => {
    const within = findInlets(way).filter(({ slot, node }) => slot < 0 && node === well.node);
    // A point well's water is far more than any element's share of a distributed source.
    const strongest = within.reduce((most, inlet) => Math.max(most, inlet.flow), 0);
    return within.filter((inlet) => inlet.flow > 1e-3 * strongest).map((inlet) => ({ way, inlet }));
  });
  const remoteness = (inlet: Inlet) =>
    well.node === undefined ? distance(well.at, inlet.centre) ** 2 / inlet.flow : 0;
  const found = leastBy(candidates, ({ inlet }) => remoteness(inlet));
  return found ? traced(found.way, [found.inlet], evenShares(count)) : [];
}
