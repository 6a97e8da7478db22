// Turns the bubbles' residuals into where to refine, and into the error that is reported.
import { clamp, distance, dot, lerp, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import type { Outcome } from '../fem/steady';
import { FREE } from '../linear/circuit';
import { CircuitSolver, headDrop } from '../linear/circuitSolver';
import type { Model } from '../model/model';
import { type Bubbles, edgeErrors, edgesOf, inflowError, testBubbles } from './bubbles';
import type { Budget } from './ledger';

/** One round of bubbles finds about two thirds of the error: between a half (at a tip) and all of it (where smooth). */
const UNSEEN = 1.5;
/** Within this share of the domain's width from a well, errors count for less. */
const WELL_ZONE = 0.1;

/** A well's head is infinite, so its error in energy never falls. Unweighted, it would draw the whole budget. */
function wellWeight({ wells, width, dimension }: Model, point: Vec3): number {
  let nearest = Infinity;
  for (const { at, to } of wells) {
    const axis = subtract(to ?? at, at);
    const foot = to ? lerp(at, to, clamp(dot(subtract(point, at), axis) / dot(axis, axis), 0, 1)) : at;
    nearest = Math.min(nearest, distance(point, foot));
  }
  return Math.min(1, nearest / (WELL_ZONE * width)) ** (dimension - 1);
}

export interface Accuracy {
  bubbles: Bubbles;
  /** Squared, for each pair of the circuit. */
  errors: Float64Array;
  /** The squared error in energy as a share of the energy. */
  energyShare: number;
  /** Whether a finer mesh could change nothing. */
  isExact: boolean;
}

export function judgeAccuracy({ discretisation, system, solved: heads }: Outcome): Accuracy {
  const { model, nodes } = discretisation;
  const { pairs, conductance } = system.circuit;
  const edges = edgesOf(system);
  const bubbles = testBubbles(discretisation, system, heads);
  const errors = edgeErrors(bubbles);
  let error = 0;
  let energy = 0;
  let tallestBubble = 0;
  for (let pair = 0; pair < edges.count; pair++) {
    if (bubbles.stiffness[pair] > 0) tallestBubble = Math.max(tallestBubble, errors[pair] / bubbles.stiffness[pair]);
    if (model.wells.length > 0) {
      const [a, b] = [vectorAt(nodes.points, edges.low[pair]), vectorAt(nodes.points, edges.high[pair])];
      errors[pair] *= Math.max(wellWeight(model, a), wellWeight(model, b));
    }
    error += errors[pair];
  }
  for (let pair = 0; pair < pairs.count; pair++)
    energy += conductance[pair] * headDrop(heads, pairs.low[pair], pairs.high[pair]) ** 2;
  const range = heads.head.reduce((most, head) => Math.max(most, Math.abs(head - heads.head[0])), 0);
  const energyShare = energy > 0 ? (UNSEEN * error) / energy : 0;
  return { bubbles, errors, energyShare, isExact: energyShare < 1e-10 && Math.sqrt(tallestBubble) <= 1e-6 * range };
}

/** Whether the flow is driven by two constant heads and nothing else. Its error is then the error in energy. */
function isTwoHeadProblem({ circuit }: System): boolean {
  const heads = new Set<number>();
  for (let node = 0; node < circuit.size && heads.size <= 2; node++) {
    if (circuit.load[node] !== 0) return false;
    if (circuit.fixedBy[node] !== FREE) heads.add(circuit.fixedHead[node]);
  }
  return heads.size <= 2;
}

/**
 * The relative error of the flow through the busiest fixed-head boundary, by a dual solve; null if that is needed
 * but not allowed. With one such boundary its flow is exact, and the error lies in the head that drives it.
 */
export function flowError(
  { discretisation, system, solver }: Outcome,
  accuracy: Accuracy,
  budget: Budget,
  maySolve: boolean,
): number | null {
  const { boundaries } = discretisation.model;
  const { fixedBy, size } = system.circuit;
  const fixing = [...boundaries.keys()].filter((boundary) => fixedBy.includes(boundary));
  if (fixing.length === 1 || budget.flow === 0 || isTwoHeadProblem(system)) return accuracy.energyShare;
  if (!maySolve) return null;
  const flowThrough = (boundary: number) => Math.abs(budget.boundaries[boundaries[boundary].id].inflow);
  const busiest = fixing.reduce((best, boundary) => (flowThrough(boundary) > flowThrough(best) ? boundary : best));
  const fixedHead = new Float64Array(fixedBy.map((boundary) => Number(boundary === busiest)));
  const dual = (solver ?? new CircuitSolver(system.circuit)).solve({
    load: new Float64Array(size),
    fixedHead,
    tolerance: 1e-2,
  });
  return (
    (UNSEEN * Math.abs(inflowError(accuracy.bubbles, testBubbles(discretisation, system, dual, false)))) / budget.flow
  );
}
