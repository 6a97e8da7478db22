// Warns of a negative pressure head. Where the head is below the elevation real rock drains, but the model keeps it saturated.
// That matters only if heads are measured from the same datum as elevations. A scenario does not say so, and so our own
// heuristics infer it from the boundaries.
import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { dot, type Vec3, vectorAt } from '../../geometry/vector';
import { type Message, message } from '../../scenario/messages';
import { rangeOf } from '../arrays';
import { isDrain } from '../fem/conditions';
import { headGradient } from '../fem/gradient';
import type { System } from '../fem/system';
import { cellCorner, facetCorner } from '../mesh/slots';
import type { ModelBoundary } from '../model/model';
import { atWorst, type Breach, breach, type FlowState } from './flowState';

/** A pressure head within this share of the model's height is as good as none. */
const SLIGHT = 0.01;
/** The answer changes by about the share of the head loss that is under suction. Less than this is not worth a warning. */
const LEAST_SHARE = 0.05;

/** The ranges of head, elevation and pressure head over the Dirichlet nodes of one boundary. */
interface Held {
  boundary: ModelBoundary;
  heads: number[];
  elevations: number[];
  pressures: number[];
}

function elevationsOf({ space, circuit, plumbing }: System): Float64Array {
  const { model, nodes } = space.discretisation;
  const up = model.dimension - 1;
  const heightOf = (node: number) =>
    node < plumbing.firstNode ? nodes.points[3 * node + up] : plumbing.node(node).point[up];
  return Float64Array.from({ length: circuit.size }, (_, node) => model.origin[up] + heightOf(node));
}

function heldSides({ space, circuit }: System, head: Float64Array, elevation: Float64Array): Held[] {
  const { boundaries } = space.discretisation.model;
  const nodesOf = boundaries.map((): number[] => []);
  for (let node = 0; node < circuit.size; node++) nodesOf[circuit.fixedBy[node]]?.push(node);
  return boundaries.flatMap((boundary, index) => {
    const over = (valueAt: (node: number) => number) => rangeOf(nodesOf[index].map(valueAt));
    if (boundary.kind !== 'side' || nodesOf[index].length === 0) return [];
    return {
      boundary,
      heads: over((node) => head[node]),
      elevations: over((node) => elevation[node]),
      pressures: over((node) => head[node] - elevation[node]),
    };
  });
}

/** A seepage face is a drain whose head is its own elevation. */
const isSeepageFace = ({ boundary, pressures }: Held, slight: number): boolean =>
  isDrain(boundary) && pressures.every((pressure) => Math.abs(pressure) <= slight);

/** Water covers a level side, or stands some way up one that is not level. A head of 0 beside a block that stands on 0 does neither. */
const isWet = ({ elevations: [low, high], pressures: [least, most] }: Held, slight: number): boolean =>
  least >= -slight || (most > slight && high - low > slight);

/** A side is held from below up to just where its water stands, as a reservoir's face is. */
const endsAtWaterline = ({ pressures: [least, most] }: Held, slight: number): boolean =>
  Math.abs(least) <= slight && most > 2 * slight;

/**
 * Heads are elevations if there is a seepage face; or if, at the start, water stands against every side that has a head
 * and reaches halfway up the model, or ends at its own waterline. Heads that all start at 0 are changes in head, as in a
 * well test.
 */
function headsAreElevations(system: System, states: FlowState[], elevation: Float64Array): boolean {
  const { origin, size, dimension, isTransient } = system.space.discretisation.model;
  const base = origin[dimension - 1];
  const height = size[dimension - 1];
  const slight = SLIGHT * height;
  const first = states[0].head();
  const last = states.at(-1)!.head();
  if (heldSides(system, last, elevation).some((side) => isSeepageFace(side, slight))) return true;
  const sides = heldSides(system, first, elevation);
  const levels = sides.length > 0 || !isTransient ? sides.flatMap(({ heads }) => heads) : rangeOf(first);
  return (
    levels.some((level) => level !== 0) &&
    (Math.max(...levels) >= base + height / 2 || sides.some((side) => endsAtWaterline(side, slight))) &&
    sides.every((side) => isWet(side, slight)) &&
    (sides.length === 0 || sides.some(({ pressures }) => pressures[1] > slight))
  );
}

/** Suction is weighed by its share of the dissipation, so that a small dry cone about a well counts, and a large still hilltop does not. */
function suctionIn({ space }: System, state: FlowState, elevation: Float64Array): Breach | null {
  const { model, coefficients, nodes } = space.discretisation;
  const { dimension, origin, size } = model;
  const head = state.head();
  const slight = SLIGHT * size[dimension - 1];
  if (!elevation.some((own, node) => head[node] < own - slight)) return null;
  const sums = { all: 0, dry: 0, suction: 0, node: 0 };
  const add = (corners: Int32Array, start: number, count: number, dissipation: number, flow: Vec3): void => {
    let suction = 0;
    for (let k = 0; k < count; k++) suction += (elevation[corners[start + k]] - head[corners[start + k]]) / count;
    sums.all += dissipation;
    if (!(suction > slight && dissipation > 0)) return;
    // Rain does fall through drained rock. It is the flow sideways and upward that could not be.
    sums.dry += dissipation * (1 - Math.min(0, flow[dimension - 1]) ** 2 / dot(flow, flow));
    if (suction > sums.suction) Object.assign(sums, { suction, node: corners[start] });
  };
  const cell = new Simplex(dimension + 1);
  const facet = new Simplex(dimension);
  const heads = { head, fine: new Float64Array(head.length) };
  for (let index = 0; cellCorner(index) < nodes.cells.length; index++) {
    const gradient = headGradient(cell, nodes.points, nodes.cells, cellCorner(index), heads);
    const flux = darcyFlux(coefficients.conductivityIn(index), gradient);
    add(nodes.cells, cellCorner(index), dimension + 1, -cell.measure * dot(flux, gradient), flux);
  }
  const flows = state.facetFlows();
  for (const [index, transmissivity] of coefficients.transmissivity.entries()) {
    if (nodes.facets[facetCorner(index)] < 0 || !(transmissivity > 0)) continue;
    const flow = vectorAt(flows, index);
    const area = facet.moveTo(nodes.points, nodes.walls[0], facetCorner(index));
    add(nodes.facets, facetCorner(index), dimension, (area * dot(flow, flow)) / transmissivity, flow);
  }
  const share = sums.dry / sums.all;
  if (!(share > LEAST_SHARE)) return null;
  const place = vectorAt(nodes.points, sums.node)
    .slice(0, dimension)
    .map((x, axis) => Number((origin[axis] + x).toFixed(Math.max(0, 2 - Math.floor(Math.log10(model.width))))));
  const values = { suction: sums.suction, place: place.join(', '), percent: 100 * share };
  return breach(share * sums.suction, (when) => message('domain', 'suction', { when, ...values }));
}

export function suctionWarnings(system: System, states: FlowState[]): Message[] {
  const { isSection, dimension } = system.space.discretisation.model;
  if (!isSection && dimension === 2) return [];
  const elevation = elevationsOf(system);
  if (!headsAreElevations(system, states, elevation)) return [];
  return atWorst(states, (state) => suctionIn(system, state, elevation));
}
