// In 2D a well gives its water to a few elements. Lines that start where it leaves those fan out evenly.
import { distance, mean, vectorAt } from '../../geometry/vector';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import { anticlockwise, type Inlet, inletAt } from './inlets';
import type { Flow } from './particle';

/** More cells or facets than these are a spread source, and not wells. */
const [MOST_CELLS, MOST_FACETS] = [200, 8];

function carrying(water: number, ring: Inlet[]): Inlet[] {
  const total = ring.reduce((sum, { flow }) => sum + flow, 0);
  return ring.map((inlet) => ({ ...inlet, flow: (water * inlet.flow) / total }));
}

/** From the left of the leaving water to its right. */
const clockwise = (ring: Inlet[]): Inlet[] =>
  ring.length > 0 ? anticlockwise(ring, mean(ring.map(({ centre }) => centre))).reverse() : [];

const intoCell = (flow: Flow, face: number): Inlet =>
  inletAt(flow, false, cellOf(face), slotInCell(face), -flow.transport.faceFlow[face]);

/** The ends by which water enters facets from these junctions. */
function intoFacets(flow: Flow, junctions: number[]): Inlet[] {
  const { ridgeFlow, ridgeTarget } = flow.transport;
  return [...ridgeFlow.keys()]
    .filter((half) => ridgeFlow[half] < 0 && junctions.includes(ridgeTarget[half]))
    .map((half) => inletAt(flow, true, facetOf(half), slotInFacet(half), -ridgeFlow[half]));
}

/** All the ways by which water leaves these cells, facets and junctions together. */
function around(flow: Flow, cells: number[], givenFacets: number[] = [], junctions: number[] = []): Inlet[] {
  const { rock, transport } = flow;
  const inside = new Set(cells);
  const own = cells.flatMap((cell) => [0, 1, 2].map((slot) => cellCorner(cell, slot)));
  const facets = [...givenFacets, ...own.map((face) => transport.facetOnFace[face]).filter((facet) => facet >= 0)];
  const ends = facets.flatMap((facet) => [0, 1].map((slot) => transport.ridgeTarget[facetCorner(facet, slot)]));
  const walls = facets.flatMap((facet) => [transport.wallFaces[2 * facet], transport.wallFaces[2 * facet + 1]]);
  const beyond = [...new Set([...own.map((face) => rock.neighbours[face]), ...walls])].filter(
    (face) => face >= 0 && !inside.has(cellOf(face)) && transport.faceFlow[face] < 0,
  );
  // A wall is placed by its cell, as a facet's two walls are at one place.
  const middleOf = (face: number) =>
    mean([1, 2].map((k) => vectorAt(rock.points, rock.cells[cellCorner(cellOf(face), (slotInCell(face) + k) % 3)])));
  return clockwise([
    ...intoFacets(flow, [...ends, ...junctions]).filter(({ element }) => !facets.includes(element)),
    ...beyond.map((face) => ({ ...intoCell(flow, face), ...(!walls.includes(face) && { centre: middleOf(face) }) })),
  ]);
}

function roundBorehole(flow: Flow, node: number): Inlet[] {
  const { plumbing, ridgeTarget } = flow.transport;
  if (plumbing.links.some(({ from, to }) => from === node || to === node)) return [];
  const [tapped, facets, halves] = ['cell', 'facet', 'half'].map((kind) => [
    ...new Set(plumbing.taps.filter((tap) => tap.node === node && tap.on === kind).map(({ index }) => index)),
  ]);
  // Its cells lie on a ring, and those within the ring go with them.
  const { points, cells: corners } = flow.rock;
  const gapOf = (cell: number) =>
    distance(centroidOf(points, corners, cellCorner(cell), 3), plumbing.nodes[node].point);
  const reach = tapped.reduce((most, cell) => Math.max(most, gapOf(cell)), 0);
  const disc = new Set(tapped);
  for (const cell of disc)
    for (const face of flow.rock.neighbours.subarray(cellCorner(cell), cellCorner(cell, 3)))
      if (face >= 0 && gapOf(cellOf(face)) < reach) disc.add(cellOf(face));
  const cells = [...disc];
  return around(
    flow,
    cells,
    facets,
    halves.map((half) => ridgeTarget[half]),
  );
}

export function withRings(flow: Flow, inlets: Inlet[]): Inlet[] {
  const { rock } = flow;
  const within = inlets.filter(({ slot, node, face }) => slot < 0 && node === undefined && face === undefined);
  const cells = new Map(within.filter(({ inFracture }) => !inFracture).map((inlet) => [inlet.element, inlet]));
  if (rock.dimension === 3 || cells.size > MOST_CELLS || within.length - cells.size > MOST_FACETS) return inlets;
  const instead = (own: Inlet[], ring: Inlet[]) =>
    ring.length > 0
      ? carrying(
          own.reduce((sum, inlet) => sum + inlet.flow, 0),
          ring,
        )
      : own;
  return inlets.flatMap((inlet) => {
    if (inlet.node !== undefined) return instead([inlet], roundBorehole(flow, inlet.node));
    if (inlet.slot >= 0 || inlet.face !== undefined) return inlet;
    if (inlet.inFracture) return instead([inlet], around(flow, [], [inlet.element]));
    const clump = cells.delete(inlet.element) ? [inlet] : [];
    for (const { element } of clump) {
      for (const beyond of rock.neighbours.subarray(cellCorner(element), cellCorner(element, 3))) {
        const next = cells.get(cellOf(beyond));
        if (next && cells.delete(next.element)) clump.push(next);
      }
    }
    return instead(
      clump,
      around(
        flow,
        clump.map(({ element }) => element),
      ),
    );
  });
}
