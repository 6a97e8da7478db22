// The lines of a flow net: between each two, the same share of the water.
import { distance, type Vec3 } from '../../geometry/vector';
import { atShares, findInlets, type Inlet, outerFacesOf, placeIn } from './inlets';
import { evenShares } from './release';
import { reversed } from './reversed';
import { smoothed } from './smoothing';
import type { Flow } from './particle';
import { ParticleTracker } from './tracker';
import { withRings } from './wellRings';

function traced(flow: Flow, inlets: Inlet[], shares: number[]): Float64Array[] {
  const tracker = new ParticleTracker(flow, true);
  return atShares(withRings(flow, inlets), shares).map(({ inlet, share }, particle) =>
    smoothed(tracker.follow(inlet.node ?? placeIn(inlet, flow, share, particle), particle, true)),
  );
}

/** Whether the inflow ends at a closed side, which is then a streamline itself. */
function hasWall({ rock, transport }: Flow, inlets: Inlet[]): boolean {
  if (inlets[0].slot < 0 && inlets[0].face === undefined) return false;
  const least = 1e-12 * inlets.reduce((sum, { flow }) => sum + flow, 0);
  return outerFacesOf(rock).some((face) => Math.abs(transport.faceFlow[face]) <= least);
}

/**
 * x, y, z and time at each bend of each line. In 2D the lines part so many tubes, of which the last may be a fraction. In
 * 3D there is one along the middle of each.
 */
export function streamlines(flow: Flow, tubes: number): Float64Array[] {
  const inlets = findInlets(flow);
  if (inlets.length === 0) return [];
  if (flow.rock.dimension === 3 || flow.rock.cells.length === 0) return traced(flow, inlets, evenShares(tubes));
  const first = hasWall(flow, inlets) ? 1 : 1e-3;
  const shares = Array.from({ length: Math.ceil(tubes - first - 0.01) }, (_, k) => (first + k) / tubes);
  return traced(flow, inlets, shares);
}

/** The paths of the water that a well takes, traced back from it; or of the water that it gives. `node` is a borehole's. */
export function captureZone(flow: Flow, well: { at: Vec3; node?: number }, count: number): Float64Array[] {
  const [found] = [{ ...flow, transport: reversed(flow.transport) }, flow]
    .flatMap((way) => {
      const within = findInlets(way).filter(({ slot, node }) => slot < 0 && node === well.node);
      // A point well's water is far more than any element's share of a source.
      const strongest = within.reduce((most, inlet) => Math.max(most, inlet.flow), 0);
      return within
        .filter((inlet) => inlet.flow > 1e-3 * strongest)
        .map((inlet) => ({
          way,
          inlet,
          gap: well.node === undefined ? distance(well.at, inlet.centre) ** 2 / inlet.flow : 0,
        }));
    })
    .sort((a, b) => a.gap - b.gap);
  return found ? traced(found.way, [found.inlet], evenShares(count)) : [];
}
