// Where water enters, in an order that puts neighbours next to each other.
import { cross, dot, mean, normalize, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import type { RockField } from '../results/solution';
import type { Flow, Place } from './tracker';

export interface Inlet {
  inFracture: boolean;
  element: number;
  /** The face or side that the water enters by, or -1 for a source within. */
  slot: number;
  flow: number;
  centre: Vec3;
  /** Instead of an element, a node of the plumbing. */
  node?: number;
  /** In 2D, for a facet that lies along the outline: the rock's face behind it. */
  face?: number;
}

export function inletAt(
  { rock, fractures }: Flow,
  inFracture: boolean,
  element: number,
  slot: number,
  flow: number,
): Inlet {
  const centre = inFracture
    ? centroidOf(rock.points, fractures.corners, facetCorner(element), rock.dimension)
    : centroidOf(rock.points, rock.cells, cellCorner(element), rock.dimension + 1);
  return { inFracture, element, slot, flow, centre };
}

/** A triangle's face as the slots of its two ends, with the triangle on the left. */
function faceEnds({ points, cells }: RockField, face: number): number[] {
  const ends = [1, 2].map((k) => (slotInCell(face) + k) % 3);
  const [a, b] = ends.map((slot) =>
    subtract(vectorAt(points, cells[cellCorner(cellOf(face), slot)]), vectorAt(points, cells[face])),
  );
  return cross(a, b)[2] > 0 ? ends : ends.reverse();
}

/** Along a Z-order curve. */
function inCompactRuns(inlets: Inlet[]): Inlet[] {
  const ranges = [0, 1, 2].map((axis) => rangeOf(inlets.map(({ centre }) => centre[axis])));
  const span = Math.max(...ranges.map(([low, high]) => high - low)) * 1.001 || 1;
  const keyOf = ({ centre }: Inlet): number => {
    let key = 0;
    for (let scale = 2; scale <= 1024; scale *= 2)
      for (let axis = 0; axis < 3; axis++) key = 2 * key + (((scale * (centre[axis] - ranges[axis][0])) / span) & 1);
    return key;
  };
  return inlets
    .map((inlet) => ({ inlet, key: keyOf(inlet) }))
    .sort((a, b) => a.key - b.key)
    .map(({ inlet }) => inlet);
}

export function anticlockwise(inlets: Inlet[], about: Vec3): Inlet[] {
  const bearing = ({ centre }: Inlet) => Math.atan2(centre[1] - about[1], centre[0] - about[0]);
  return inlets.sort((a, b) => bearing(a) - bearing(b));
}

/** In 2D: anticlockwise, and from where water leaves, so that no stretch of inflow is cut in two. */
function alongOutline({ rock, fractures, transport }: Flow, inlets: Inlet[]): Inlet[] {
  if (rock.cells.length === 0)
    return inlets.length > 0 ? anticlockwise(inlets, mean(inlets.map(({ centre }) => centre))) : [];
  // By place, as a barrier that reaches the outline has a node on either side.
  const placeOf = (node: number) => `${rock.points[3 * node]} ${rock.points[3 * node + 1]}`;
  const edges = new Map<string, { face: number; to: string }>();
  for (let face = 0; face < rock.neighbours.length; face++) {
    if (rock.neighbours[face] >= 0 || slotInCell(face) === 3) continue;
    const [from, to] = faceEnds(rock, face).map((slot) => placeOf(rock.cells[cellCorner(cellOf(face), slot)]));
    edges.set(from, { face, to });
  }
  const outflowFrom = (place: string): number => {
    const { face } = edges.get(place)!;
    return transport.facetOnFace[face] < 0
      ? transport.faceFlow[face]
      : transport.facetSink[transport.facetOnFace[face]];
  };
  const start = [...edges.keys()].reduce((best, place) => (outflowFrom(place) > outflowFrom(best) ? place : best));
  const rank = new Map<string | number, number>();
  for (let place = start; edges.has(place) && !rank.has(place); place = edges.get(place)!.to)
    rank.set(place, rank.size).set(edges.get(place)!.face, rank.size);
  const rankOf = ({ inFracture, element, slot, face }: Inlet): number => {
    if (!inFracture || face !== undefined) return rank.get(face ?? cellCorner(element, slot)) ?? -1;
    const [mouth, inner] = [1 - slot, slot].map((corner) => fractures.corners[facetCorner(element, corner)]);
    const edge = edges.get(placeOf(mouth));
    if (!edge) return -1;
    // Of several fractures from one mouth, the one that leans most toward the way ahead comes last.
    const ahead = rock.cells[cellCorner(cellOf(edge.face), faceEnds(rock, edge.face)[1])];
    const [a, b] = [ahead, inner].map((node) =>
      normalize(subtract(vectorAt(rock.points, node), vectorAt(rock.points, mouth))),
    );
    return (rank.get(placeOf(mouth)) ?? -1) + dot(a, b) / 4;
  };
  return inlets.sort((a, b) => rankOf(a) - rankOf(b));
}

/** Those on the boundary come first. */
export function findInlets(flow: Flow): Inlet[] {
  const { rock, transport } = flow;
  const [outer, inner]: Inlet[][] = [[], []];
  const include = (inFracture: boolean, element: number, slot: number, water: number): void => {
    if (water > 0) (slot < 0 ? inner : outer).push(inletAt(flow, inFracture, element, slot, water));
  };
  for (let face = 0; face < rock.neighbours.length; face++) {
    if (rock.neighbours[face] < 0 && transport.facetOnFace[face] < 0)
      include(false, cellOf(face), slotInCell(face), -transport.faceFlow[face]);
  }
  for (const [index, half] of transport.mouthHalves.entries())
    include(true, facetOf(half), slotInFacet(half), transport.mouthFlow[index]);
  for (let cell = 0; cell < transport.cellSink.length; cell++) include(false, cell, -1, -transport.cellSink[cell]);
  for (const [facet, sink] of transport.facetSink.entries()) {
    const face = transport.wallFaces[2 * facet];
    const isOnOutline = rock.dimension === 2 && face >= 0 && rock.neighbours[face] < 0;
    if (isOnOutline && sink < 0) outer.push({ ...inletAt(flow, true, facet, -1, -sink), face });
    else include(true, facet, -1, -sink);
  }
  for (const [node, { point, supply }] of transport.plumbing.nodes.entries())
    if (supply > 0) inner.push({ inFracture: false, element: -1, slot: -1, flow: supply, centre: point, node });
  return [...(rock.dimension === 2 ? alongOutline(flow, outer) : inCompactRuns(outer)), ...inCompactRuns(inner)];
}

/** Spreads particles evenly over an inlet; `share` is how far through its flow this one comes. */
export function placeIn(
  { inFracture, element, slot, face }: Inlet,
  { rock, fractures }: Flow,
  share: number,
  particle: number,
): Place {
  if (face !== undefined) {
    const start = rock.cells[cellCorner(cellOf(face), faceEnds(rock, face)[0])];
    const isForward = fractures.corners[facetCorner(element)] === start;
    return {
      inFracture,
      element,
      weights: isForward ? [1 - share, share] : [share, 1 - share],
      lane: Number(isForward),
    };
  }
  if (rock.dimension === 2 && slot >= 0) {
    // From the left of the entering water to its right.
    if (inFracture) return { inFracture, element, weights: [slot, 1 - slot], lane: slot === 1 ? share : 1 - share };
    const [from, to] = faceEnds(rock, cellCorner(element, slot));
    return { inFracture, element, weights: [0, 0, 0].with(from, 1 - share).with(to, share) };
  }
  const corners = rock.dimension + (inFracture ? 0 : 1);
  const scattered = [(particle * 0.7548776662) % 1, (particle * 0.569840291) % 1];
  const cuts = [share, ...scattered].slice(0, corners - (slot < 0 ? 1 : 2));
  const marks = [0, ...cuts.sort((a, b) => a - b), 1];
  const weights = marks.slice(1).map((mark, k) => mark - marks[k]);
  return { inFracture, element, weights: slot < 0 ? weights : weights.toSpliced(slot, 0, 0), lane: scattered[0] };
}

/** The inlet that each of these shares of all the water comes by, and how far through it. The shares must rise. */
export function atShares(inlets: Inlet[], shares: number[]): { inlet: Inlet; share: number }[] {
  const total = inlets.reduce((sum, { flow }) => sum + flow, 0);
  let [index, passed] = [0, 0];
  return (inlets.length > 0 ? shares : []).map((share) => {
    while (index + 1 < inlets.length && passed + inlets[index].flow < share * total) passed += inlets[index++].flow;
    return { inlet: inlets[index], share: Math.min(1, (share * total - passed) / inlets[index].flow) };
  });
}
