// Where water enters, in an order that puts neighbours next to each other.
import { dot, mean, normalize, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import type { RockField } from '../results/solution';
import type { Flow, Place } from './particle';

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
  const first = (slotInCell(face) + 1) % 3;
  const second = (first + 1) % 3;
  const apex = 3 * cells[face];
  const a = 3 * cells[cellCorner(cellOf(face), first)];
  const b = 3 * cells[cellCorner(cellOf(face), second)];
  const isAnticlockwise =
    (points[a] - points[apex]) * (points[b + 1] - points[apex + 1]) >
    (points[a + 1] - points[apex + 1]) * (points[b] - points[apex]);
  return isAnticlockwise ? [first, second] : [second, first];
}

/** The faces on the outline. */
export function outerFacesOf({ neighbours, dimension }: RockField): number[] {
  const faces: number[] = [];
  for (let face = 0; face < neighbours.length; face++)
    if (neighbours[face] < 0 && slotInCell(face) <= dimension) faces.push(face);
  return faces;
}

const sortedBy = (inlets: Inlet[], keyOf: (inlet: Inlet) => number): Inlet[] =>
  inlets
    .map((inlet) => ({ inlet, key: keyOf(inlet) }))
    .sort((a, b) => a.key - b.key)
    .map(({ inlet }) => inlet);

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
  return sortedBy(inlets, keyOf);
}

export function anticlockwise(inlets: Inlet[], about: Vec3): Inlet[] {
  const bearing = ({ centre }: Inlet) => Math.atan2(centre[1] - about[1], centre[0] - about[0]);
  return inlets.sort((a, b) => bearing(a) - bearing(b));
}

/** In 2D: anticlockwise, and from where water leaves, so that no stretch of inflow is cut in two. */
function alongOutline({ rock, fractures, transport }: Flow, outerFaces: number[], inlets: Inlet[]): Inlet[] {
  if (rock.cells.length === 0)
    return inlets.length > 0 ? anticlockwise(inlets, mean(inlets.map(({ centre }) => centre))) : [];
  // By place, as a barrier that reaches the outline has a node on either side.
  const places = new Map<number, Map<number, number>>();
  const placeOf = (node: number): number => {
    const [x, y] = [rock.points[3 * node], rock.points[3 * node + 1]];
    const column = places.get(x) ?? places.set(x, new Map()).get(x)!;
    return column.get(y) ?? column.set(y, node).get(y)!;
  };
  const outflowOf = (face: number): number =>
    transport.facetOnFace[face] < 0 ? transport.faceFlow[face] : transport.facetSink[transport.facetOnFace[face]];
  const endOf = (face: number, k: number): number => rock.cells[cellCorner(cellOf(face), faceEnds(rock, face)[k])];
  const faceFrom = new Map(outerFaces.map((face) => [placeOf(endOf(face, 0)), face]));
  const rank = new Map<number | undefined, number>();
  let next: number | undefined = outerFaces.reduce((best, face) => (outflowOf(face) > outflowOf(best) ? face : best));
  for (; next !== undefined && !rank.has(next); next = faceFrom.get(placeOf(endOf(next, 1)))) rank.set(next, rank.size);
  const rankOf = ({ inFracture, element, slot, face }: Inlet): number => {
    if (!inFracture || face !== undefined) return rank.get(face ?? cellCorner(element, slot)) ?? -1;
    const [mouth, inner] = [1 - slot, slot].map((corner) => fractures.corners[facetCorner(element, corner)]);
    const edge = faceFrom.get(placeOf(mouth));
    if (edge === undefined) return -1;
    // Of several fractures from one mouth, the one that leans most toward the way ahead comes last.
    const [a, b] = [endOf(edge, 1), inner].map((node) =>
      normalize(subtract(vectorAt(rock.points, node), vectorAt(rock.points, mouth))),
    );
    return (rank.get(edge) ?? -1) - 1 / 2 + dot(a, b) / 4;
  };
  return sortedBy(inlets, rankOf);
}

/** Those on the boundary come first. */
export function findInlets(flow: Flow): Inlet[] {
  const { rock, transport } = flow;
  const [outer, inner]: Inlet[][] = [[], []];
  const include = (inFracture: boolean, element: number, slot: number, water: number): void => {
    if (water > 0) (slot < 0 ? inner : outer).push(inletAt(flow, inFracture, element, slot, water));
  };
  const outerFaces = outerFacesOf(rock);
  for (const face of outerFaces)
    if (transport.facetOnFace[face] < 0) include(false, cellOf(face), slotInCell(face), -transport.faceFlow[face]);
  for (const [index, half] of transport.mouthHalves.entries())
    include(true, facetOf(half), slotInFacet(half), transport.mouthFlow[index]);
  for (let cell = 0; cell < transport.cellSink.length; cell++) include(false, cell, -1, -transport.cellSink[cell]);
  for (let facet = 0; facet < transport.facetSink.length; facet++) {
    const sink = transport.facetSink[facet];
    const face = transport.wallFaces[2 * facet];
    const isOnOutline = rock.dimension === 2 && face >= 0 && rock.neighbours[face] < 0;
    if (isOnOutline && sink < 0) outer.push({ ...inletAt(flow, true, facet, -1, -sink), face });
    else include(true, facet, -1, -sink);
  }
  for (const [node, { point, supply }] of transport.plumbing.nodes.entries())
    if (supply > 0) inner.push({ inFracture: false, element: -1, slot: -1, flow: supply, centre: point, node });
  return [
    ...(rock.dimension === 2 ? alongOutline(flow, outerFaces, outer) : inCompactRuns(outer)),
    ...inCompactRuns(inner),
  ];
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
