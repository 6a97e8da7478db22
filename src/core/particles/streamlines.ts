// The lines of a flow net: between each two, the same share of the water.
import { distance, mean, type Vec3, vectorAt } from '../../geometry/vector';
import { cellCorner, cellOf, slotInCell } from '../mesh/slots';
import { anticlockwise, atShares, findInlets, type Inlet, inletAt, placeIn } from './inlets';
import { evenShares } from './release';
import { reversed } from './reversed';
import { smoothed } from './smoothing';
import { type Flow, ParticleTracker } from './tracker';

/** More cells than this, side by side, are a spread source and not a well. */
const LARGEST_WELL = 200;

/** The faces by which water leaves a few cells, in order round them, and scaled to carry so much. */
function ringAround(flow: Flow, cells: Set<number>, water: number): Inlet[] {
  const { rock, transport } = flow;
  const ring = [...cells].flatMap((cell) =>
    [0, 1, 2].flatMap((slot) => {
      const face = cellCorner(cell, slot);
      const beyond = rock.neighbours[face];
      return beyond < 0 || cells.has(cellOf(beyond)) || !(transport.faceFlow[face] > 0)
        ? []
        : { ...inletAt(flow, false, cellOf(beyond), slotInCell(beyond), transport.faceFlow[face]), face };
    }),
  );
  if (ring.length === 0 || ring.some(({ face }) => transport.facetOnFace[face] >= 0)) return [];
  const total = ring.reduce((sum, inlet) => sum + inlet.flow, 0);
  const middleOf = (face: number) =>
    mean([1, 2].map((k) => vectorAt(rock.points, rock.cells[cellCorner(cellOf(face), (slotInCell(face) + k) % 3)])));
  const scaled = ring.map((inlet) => ({ ...inlet, centre: middleOf(inlet.face), flow: (water * inlet.flow) / total }));
  // From the left of the leaving water to its right is clockwise.
  return anticlockwise(scaled, mean(scaled.map(({ centre }) => centre))).reverse();
}

/** A well in 2D rock gives its water to a few cells. Lines that start round those fan out evenly. */
function withRings(flow: Flow, inlets: Inlet[]): Inlet[] {
  const { rock, transport } = flow;
  const isSource = ({ inFracture, slot, node }: Inlet) => !inFracture && slot < 0 && node === undefined;
  const sources = new Map(inlets.filter(isSource).map((inlet) => [inlet.element, inlet]));
  if (rock.dimension === 3 || sources.size > LARGEST_WELL) return inlets;
  return inlets.flatMap((inlet) => {
    if (inlet.slot >= 0 || inlet.inFracture) return inlet;
    if (inlet.node !== undefined) {
      const taps = transport.plumbing.taps.filter(({ node }) => node === inlet.node);
      const isInRock = taps.every(({ on }) => on === 'cell');
      const isAlone = transport.plumbing.links.every(({ from, to }) => from !== inlet.node && to !== inlet.node);
      const ring = isInRock && isAlone ? ringAround(flow, new Set(taps.map(({ index }) => index)), inlet.flow) : [];
      return ring.length > 0 ? ring : inlet;
    }
    const clump = sources.delete(inlet.element) ? [inlet] : [];
    for (const { element } of clump) {
      for (const beyond of rock.neighbours.subarray(cellCorner(element), cellCorner(element, 3))) {
        const next = sources.get(cellOf(beyond));
        if (next && sources.delete(next.element)) clump.push(next);
      }
    }
    const water = clump.reduce((sum, part) => sum + part.flow, 0);
    const ring = ringAround(flow, new Set(clump.map(({ element }) => element)), water);
    return ring.length > 0 ? ring : clump;
  });
}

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
  return rock.neighbours.some(
    (beyond, face) => beyond < 0 && slotInCell(face) < 3 && Math.abs(transport.faceFlow[face]) <= least,
  );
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
