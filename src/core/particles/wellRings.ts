// In 2D a well gives its water to a few elements. Streamlines fan out evenly if they start on the ring of faces round
// those.
import { polygonContains, polygonHull } from 'd3-polygon';
import { mean, type Vec3, vectorAt } from '../../geometry/vector';
import { totalFlow } from '../lists';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import { anticlockwise, type Inlet, inletAt } from './inlets';
import type { Flow } from './particle';

/** Water that enters in more cells or facets than these comes from a distributed source, and not from wells. */
const MOST = { cells: 200, facets: 8 };

/** Gives the water of a well's inlets to the ring round them, if there is one. */
function movedToRing(inlets: Inlet[], ring: Inlet[]): Inlet[] {
  const water = totalFlow(inlets);
  const total = totalFlow(ring);
  return ring.length > 0 ? ring.map((inlet) => ({ ...inlet, flow: (water * inlet.flow) / total })) : inlets;
}

const intoCell = (flow: Flow, face: number): Inlet =>
  inletAt(flow, false, cellOf(face), slotInCell(face), -flow.transport.faceFlow[face]);

/** Returns the half-ridges by which water enters facets from these junctions, which are given by their codes. */
export function intoFacets(flow: Flow, junctions: number[]): Inlet[] {
  const { ridgeFlow, ridgeTarget } = flow.transport;
  return [...ridgeFlow.keys()]
    .filter((half) => ridgeFlow[half] < 0 && junctions.includes(ridgeTarget[half]))
    .map((half) => inletAt(flow, true, facetOf(half), slotInFacet(half), -ridgeFlow[half]));
}

/** Returns all the ways by which water leaves these cells, facets and junctions together, in clockwise order. */
export function around(flow: Flow, cells: number[], givenFacets: number[] = [], junctions: number[] = []): Inlet[] {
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
  return anticlockwise([
    ...intoFacets(flow, [...ends, ...junctions]).filter(({ element }) => !facets.includes(element)),
    ...beyond.map((face) => ({ ...intoCell(flow, face), ...(!walls.includes(face) && { centre: middleOf(face) }) })),
  ]).reverse();
}

/** Returns these cells, and all that can be reached from them through cells that `includes` accepts. */
function floodFill({ rock }: Flow, seeds: number[], includes: (cell: number) => boolean): number[] {
  const found = new Set(seeds);
  for (const cell of found)
    for (const face of rock.neighbours.subarray(cellCorner(cell), cellCorner(cell, 3)))
      if (face >= 0 && includes(cellOf(face))) found.add(cellOf(face));
  return [...found];
}

export function roundBorehole(flow: Flow, node: number): Inlet[] {
  const { plumbing, ridgeTarget } = flow.transport;
  if (plumbing.links.some(({ from, to }) => from === node || to === node)) return [];
  const [tapped, facets, halves] = ['cell', 'facet', 'half'].map((kind) => [
    ...new Set(plumbing.taps.filter((tap) => tap.node === node && tap.on === kind).map(({ index }) => index)),
  ]);
  // The cells that a borehole taps lie on a ring, and the cells within that ring go with them.
  // It is an ellipse in anisotropic rock, so their hull stands for it.
  const { points, cells: corners } = flow.rock;
  const inPlane = ([x, y]: Vec3): [number, number] => [x, y];
  const centreOf = (cell: number) => inPlane(centroidOf(points, corners, cellCorner(cell), 3));
  const hull = polygonHull([inPlane(plumbing.nodes[node].point), ...tapped.map(centreOf)]);
  const disc = hull ? floodFill(flow, tapped, (cell) => polygonContains(hull, centreOf(cell))) : tapped;
  const junctions = halves.map((half) => ridgeTarget[half]);
  return around(flow, disc, facets, junctions);
}

/** Replaces the inlets of each well by the ring round it. */
export function withRings(flow: Flow, inlets: Inlet[]): Inlet[] {
  const { rock } = flow;
  const within = inlets.filter(({ slot, node, face }) => slot < 0 && node === undefined && face === undefined);
  const cells = new Map(within.filter(({ inFracture }) => !inFracture).map((inlet) => [inlet.element, inlet]));
  if (rock.dimension === 3 || cells.size > MOST.cells || within.length - cells.size > MOST.facets) return inlets;
  return inlets.flatMap((inlet) => {
    if (inlet.node !== undefined) return movedToRing([inlet], roundBorehole(flow, inlet.node));
    if (inlet.slot >= 0 || inlet.face !== undefined) return inlet;
    if (inlet.inFracture) return movedToRing([inlet], around(flow, [], [inlet.element]));
    // A well on an edge or a corner of the mesh feeds a clump of cells, which share one ring.
    if (!cells.has(inlet.element)) return [];
    const clump = floodFill(flow, [inlet.element], (cell) => cells.has(cell));
    const own = clump.map((cell) => cells.get(cell)!);
    for (const cell of clump) cells.delete(cell);
    return movedToRing(own, around(flow, clump));
  });
}
