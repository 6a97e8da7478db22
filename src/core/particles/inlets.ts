// Finds where water enters the model, in an order that puts neighbours next to each other, and starts particles there.
import { clamp, dot, mean, normalize, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { getOrInsert, leastBy, sortedBy, totalFlow } from '../lists';
import { centroidOf } from '../mesh/simplexMesh';
import { cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import type { RockField } from '../results/solution';
import { type Flow, slotsOf, type Place } from './particle';

export interface Inlet {
  inFracture: boolean;
  element: number;
  /** The water enters by this face or half-ridge of the element. It is -1 for a source within the element. */
  slot: number;
  flow: number;
  centre: Vec3;
  /** If this is set, the water enters at a node of the plumbing, and not in an element. */
  node?: number;
  /** In 2D, a facet that lies along the outline has this face of the rock behind it. */
  face?: number;
}

export function inletAt(flow: Flow, inFracture: boolean, element: number, slot: number, water: number): Inlet {
  const { corners, first, count } = slotsOf(flow, inFracture, element);
  return { inFracture, element, slot, flow: water, centre: centroidOf(flow.rock.points, corners, first, count) };
}

/** Says whether three nodes in the plane, in this order, turn anticlockwise. */
export const isAnticlockwise = (points: Float64Array, a: number, b: number, c: number): boolean =>
  (points[3 * b] - points[3 * a]) * (points[3 * c + 1] - points[3 * a + 1]) >
  (points[3 * b + 1] - points[3 * a + 1]) * (points[3 * c] - points[3 * a]);

/** Returns the slots of the two ends of a triangle's face, in the order that has the triangle on the left. */
function faceEnds({ points, cells }: RockField, face: number): number[] {
  const first = (slotInCell(face) + 1) % 3;
  const second = (first + 1) % 3;
  const [a, b] = [first, second].map((slot) => cells[cellCorner(cellOf(face), slot)]);
  return isAnticlockwise(points, cells[face], a, b) ? [first, second] : [second, first];
}

export function outerFacesOf({ neighbours, dimension }: RockField): number[] {
  const faces: number[] = [];
  for (let face = 0; face < neighbours.length; face++)
    if (neighbours[face] < 0 && slotInCell(face) <= dimension) faces.push(face);
  return faces;
}

/** Sorts inlets along a Z-order (Morton) curve, which keeps neighbours together. */
function inCompactRuns(inlets: Inlet[]): Inlet[] {
  const ranges = [0, 1, 2].map((axis) => rangeOf(inlets.map(({ centre }) => centre[axis])));
  const extent = Math.max(...ranges.map(([low, high]) => high - low)) * 1.001 || 1;
  const keyOf = ({ centre }: Inlet): number => {
    let key = 0;
    for (let scale = 2; scale <= 1024; scale *= 2)
      for (let axis = 0; axis < 3; axis++) key = 2 * key + (((scale * (centre[axis] - ranges[axis][0])) / extent) & 1);
    return key;
  };
  return sortedBy(inlets, keyOf);
}

/** Sorts inlets anticlockwise about their mean position. */
export function anticlockwise(inlets: Inlet[]): Inlet[] {
  if (inlets.length === 0) return [];
  const [x, y] = mean(inlets.map(({ centre }) => centre));
  return sortedBy(inlets, ({ centre }) => Math.atan2(centre[1] - y, centre[0] - x));
}

/**
 * Sorts the inlets of a 2D model anticlockwise. It starts where water leaves, so that no stretch of inflow is cut in
 * two.
 */
function alongOutline({ rock, fractures, transport }: Flow, outerFaces: number[], inlets: Inlet[]): Inlet[] {
  if (rock.cells.length === 0) return anticlockwise(inlets);
  // Nodes are matched by position, as a barrier that reaches the outline has a node on either side.
  const places = new Map<number, Map<number, number>>();
  const placeOf = (node: number): number =>
    getOrInsert(getOrInsert(places, rock.points[3 * node], new Map()), rock.points[3 * node + 1], node);
  const outflowOf = (face: number): number =>
    transport.facetOnFace[face] < 0 ? transport.faceFlow[face] : transport.facetSink[transport.facetOnFace[face]];
  const endOf = (face: number, k: number): number => rock.cells[cellCorner(cellOf(face), faceEnds(rock, face)[k])];
  const faceFrom = new Map(outerFaces.map((face) => [placeOf(endOf(face, 0)), face]));
  const rank = new Map<number | undefined, number>();
  let next = leastBy(outerFaces, (face) => -outflowOf(face));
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

/** Gives the water that a river takes from the cell on one of its banks. It is negative where the river feeds that cell. */
export function takenFromBank({ rock, transport: { faceFlow } }: Flow, bank: number): number {
  const [own, beyond] = [faceFlow[bank], -faceFlow[rock.neighbours[bank]]];
  // Water that passes under the river, from one bank to the other, is neither given nor taken.
  return own - clamp(beyond, Math.min(0, own), Math.max(0, own));
}

/** Lists the banks that rivers feed, with those that share a corner next to each other. */
function alongRivers(flow: Flow): Inlet[] {
  const { rock, transport } = flow;
  const endOf = (face: number, k: number): number => rock.cells[cellCorner(cellOf(face), faceEnds(rock, face)[k])];
  const fed = transport.banks.filter((bank) => takenFromBank(flow, bank) < 0);
  const [startingAt, endingAt] = [0, 1].map((end) => {
    const banksAt = new Map<number, number[]>();
    for (const bank of fed) getOrInsert(banksAt, endOf(bank, end), []).push(bank);
    return banksAt;
  });
  const onSameSide = (bank: number) => (other: number) => other !== rock.neighbours[bank];
  const firsts = fed.filter((bank) => !endingAt.get(endOf(bank, 0))?.some(onSameSide(bank)));
  const ordered = new Set<number>();
  for (const first of [...firsts, ...fed])
    for (let bank: number | undefined = first; bank !== undefined && !ordered.has(bank); ) {
      ordered.add(bank);
      bank = startingAt.get(endOf(bank, 1))?.find(onSameSide(bank));
    }
  return [...ordered].map((bank) => inletAt(flow, false, cellOf(bank), slotInCell(bank), -takenFromBank(flow, bank)));
}

/** The inlets on the boundary come first, then those along rivers, and then the sources within the model. */
export function findInlets(flow: Flow): Inlet[] {
  const { rock, transport } = flow;
  const outer: Inlet[] = [];
  const inner: Inlet[] = [];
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
  const onBoundary = rock.dimension === 2 ? alongOutline(flow, outerFaces, outer) : inCompactRuns(outer);
  return [...onBoundary, ...alongRivers(flow), ...inCompactRuns(inner)];
}

/** Spreads particles evenly over an inlet; `share` is how far through its flow this one comes. */
export function placeIn(inlet: Inlet, { rock, fractures }: Flow, share: number, particle: number): Place {
  const { inFracture, element, slot, face } = inlet;
  if (face !== undefined) {
    const start = rock.cells[cellCorner(cellOf(face), faceEnds(rock, face)[0])];
    const isForward = fractures.corners[facetCorner(element)] === start;
    const weights = isForward ? [1 - share, share] : [share, 1 - share];
    return { inFracture, element, weights, flowFraction: Number(isForward) };
  }
  if (rock.dimension === 2 && slot >= 0) {
    // The shares run from the left of the entering water to its right.
    const flowFraction = slot === 1 ? share : 1 - share;
    if (inFracture) return { inFracture, element, weights: [slot, 1 - slot], flowFraction };
    const [from, to] = faceEnds(rock, cellCorner(element, slot));
    return { inFracture, element, weights: [0, 0, 0].with(from, 1 - share).with(to, share) };
  }
  const corners = rock.dimension + (inFracture ? 0 : 1);
  // A low-discrepancy sequence gives the other coordinates. The gaps between sorted cuts are uniform on a simplex.
  const scattered = [(particle * 0.7548776662) % 1, (particle * 0.569840291) % 1];
  const cuts = [share, ...scattered].slice(0, corners - (slot < 0 ? 1 : 2));
  const marks = [0, ...cuts.sort((a, b) => a - b), 1];
  const weights = marks.slice(1).map((mark, k) => mark - marks[k]);
  if (slot >= 0) weights.splice(slot, 0, 0);
  return { inFracture, element, weights, flowFraction: scattered[0] };
}

/**
 * Counts off the inlets' water in order. For each of these rising shares of the total, it returns the inlet that the
 * share falls in, and how far through that inlet's water it lies.
 */
export function atShares(inlets: Inlet[], shares: number[]): { inlet: Inlet; share: number }[] {
  const total = totalFlow(inlets);
  let index = 0;
  let passed = 0;
  return (inlets.length > 0 ? shares : []).map((share) => {
    while (index + 1 < inlets.length && passed + inlets[index].flow < share * total) passed += inlets[index++].flow;
    return { inlet: inlets[index], share: Math.min(1, (share * total - passed) / inlets[index].flow) };
  });
}

/** Returns a place or a node of the plumbing for each of these rising shares of the inlets' water. */
export const startsAt = (flow: Flow, inlets: Inlet[], shares: number[]): (Place | number)[] =>
  atShares(inlets, shares).map(({ inlet, share }, particle) => inlet.node ?? placeIn(inlet, flow, share, particle));
