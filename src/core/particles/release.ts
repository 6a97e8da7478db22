import { distance, type Vec3 } from '../../geometry/vector';
import { Locator } from '../mesh/locator';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import { reversed } from './reversed';
import { type Flow, type Journey, ParticleTracker, type Place } from './tracker';

interface Inlet {
  inFracture: boolean;
  element: number;
  /** The face or side that the water enters by, or -1 for a source within. */
  slot: number;
  flow: number;
  centre: Vec3;
  /** Instead of an element, a node of the plumbing. */
  node?: number;
}

function findInlets({ rock, fractures, transport }: Flow): Inlet[] {
  const inlets: Inlet[] = [];
  const include = (inFracture: boolean, element: number, slot: number, flow: number): void => {
    if (!(flow > 0)) return;
    const centre = inFracture
      ? centroidOf(rock.points, fractures.corners, facetCorner(element), rock.dimension)
      : centroidOf(rock.points, rock.cells, cellCorner(element), rock.dimension + 1);
    inlets.push({ inFracture, element, slot, flow, centre });
  };
  for (let face = 0; face < rock.neighbours.length; face++) {
    if (rock.neighbours[face] < 0 && transport.facetOnFace[face] < 0)
      include(false, cellOf(face), slotInCell(face), -transport.faceFlow[face]);
  }
  for (const [index, half] of transport.mouthHalves.entries())
    include(true, facetOf(half), slotInFacet(half), transport.mouthFlow[index]);
  for (const [cell, sink] of transport.cellSink.entries()) include(false, cell, -1, -sink);
  for (const [facet, sink] of transport.facetSink.entries()) include(true, facet, -1, -sink);
  for (const [node, { point, supply }] of transport.plumbing.nodes.entries())
    if (supply > 0) inlets.push({ inFracture: false, element: -1, slot: -1, flow: supply, centre: point, node });
  // Puts neighbouring inlets next to each other.
  const orderOf = ({ centre }: Inlet) => centre[0] + 1.7 * centre[1] + 2.9 * centre[2];
  return inlets.sort((a, b) => orderOf(a) - orderOf(b));
}

/** Spreads particles evenly over an inlet; `share` is how far through its flow this one comes. */
function placeIn({ inFracture, element, slot }: Inlet, dimension: number, share: number, particle: number): Place {
  const corners = dimension + (inFracture ? 0 : 1);
  const cuts = [share, (particle * 0.7548776662) % 1, (particle * 0.569840291) % 1].slice(
    0,
    corners - (slot < 0 ? 1 : 2),
  );
  const marks = [0, ...cuts.sort((a, b) => a - b), 1];
  const weights = marks.slice(1).map((mark, k) => mark - marks[k]);
  return { inFracture, element, weights: slot < 0 ? weights : weights.toSpliced(slot, 0, 0) };
}

/** Particles from wherever water enters, each standing for the same share of it. */
export function releaseFromInflow(
  flow: Flow,
  count: number,
  keepsPaths: boolean,
  inlets = findInlets(flow),
): Journey[] {
  const spacing = inlets.reduce((total, inlet) => total + inlet.flow, 0) / count;
  const tracker = new ParticleTracker(flow);
  const journeys: Journey[] = [];
  let passed = 0;
  for (const inlet of inlets) {
    while (journeys.length < count && (journeys.length + 0.5) * spacing < passed + inlet.flow) {
      const share = ((journeys.length + 0.5) * spacing - passed) / inlet.flow;
      journeys.push(
        tracker.follow(
          inlet.node ?? placeIn(inlet, flow.rock.dimension, share, journeys.length),
          journeys.length,
          keepsPaths,
        ),
      );
    }
    passed += inlet.flow;
  }
  return journeys;
}

/** The paths of the water that a well takes, traced back from it; or of the water that it gives. `node` is a borehole's. */
export function releaseFromWell(flow: Flow, well: { at: Vec3; node?: number }, count: number): Journey[] {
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
  return found ? releaseFromInflow(found.way, count, true, [found.inlet]) : [];
}

export function releaseAt(flow: Flow, points: Vec3[], tolerance: number): Journey[] {
  if (flow.rock.cells.length === 0) return [];
  const locator = new Locator(flow.rock, tolerance);
  const tracker = new ParticleTracker(flow);
  return points.flatMap((point, particle) => {
    const element = locator.find(point);
    return locator.gap > tolerance
      ? []
      : tracker.follow({ inFracture: false, element, weights: locator.weights(point) }, particle, true);
  });
}

/** The travel times of those that arrive, in rising order. */
export function travelTimes(flow: Flow, count: number): Float64Array {
  const arrived = releaseFromInflow(flow, count, false).filter((journey) => journey.arrived);
  return Float64Array.from(arrived, ({ seconds }) => seconds).sort();
}

export const median = (sorted: ArrayLike<number>): number | null =>
  sorted.length > 0 ? sorted[sorted.length >> 1] : null;
