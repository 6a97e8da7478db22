// The goal, or quantity of interest: the one number that the scenario leaves unknown, which is bounded and refined for.
import { rangeOf } from '../arrays';
import { headOf, isDrain } from '../fem/conditions';
import type { System } from '../fem/system';
import { isBorehole, isInterior, type Model } from '../model/model';
import type { BoundaryFlows } from './boundaryFlows';

export interface Goal {
  quantity: 'flow' | 'head';
  /** The boundary is -1 for the mean head over the whole model. */
  boundary: number;
}

export const MEAN_HEAD: Goal = { quantity: 'head', boundary: -1 };

/**
 * Two boundaries with equal true flows differ by the mesh's error. The later one must bring this share more to become the
 * goal, so that the goal does not switch between them from pass to pass.
 */
const CLEAR_LEAD = 0.02;

/** Gives each boundary's head if that is a constant, and otherwise NaN. A boundary that no fracture reaches has one too. */
export const constantHeads = ({ boundaries }: Model): number[] =>
  boundaries.map(headOf).map((head, k) => (!head || head.over || boundaries[k].slopes ? Number.NaN : head(0, 0, 0)));

/** The goal is the first that applies of: a pumped borehole's level, the head at an inflow, a flow, and the mean head. */
export function chooseGoal({ space, circuit }: System, { entering, leaving }: BoundaryFlows): Goal {
  const { model, fitted } = space.discretisation;
  const heads = constantHeads(model);
  const [low, high] = circuit.fixedRange;
  // On a coarse mesh, water seems to enter at single nodes even by the lowest head, so only its net inflow counts.
  const inflows = heads.map((head, k) => (head === low ? entering[k] - leaving[k] : entering[k] || -leaving[k]));
  const bringsMost = (among: number[]) =>
    among.reduce((best, k) => (inflows[k] > inflows[best] + CLEAR_LEAD * Math.abs(inflows[best]) ? k : best));
  // The well that pumps wins a tie between a doublet's equal rates.
  const rate = (k: number) => Math.abs(inflows[k]) * (inflows[k] < 0 ? 1 + 1e-9 : 1);
  const strongest = (among: number[]) => among.reduce((best, k) => (rate(k) > rate(best) ? k : best));

  const active = [...inflows.keys()].filter((k) => inflows[k] !== 0);
  const neumann = active.filter((k) => !headOf(model.boundaries[k]));
  const pumped = neumann.filter((k) => isBorehole(model.boundaries[k]));
  if (pumped.length > 0) return { quantity: 'head', boundary: strongest(pumped) };
  if (neumann.length > 0) return { quantity: 'head', boundary: bringsMost(neumann) };
  // Drains bring nothing, however their heads differ.
  const bringing = active.filter((k) => !isDrain(model.boundaries[k]));
  // If a river is the only way in and out, its net inflow is known before any solve.
  const isKnown = active.length === 1 && isInterior(model.boundaries[active[0]]);
  if (high > low && bringing.length > 0 && !isKnown) return { quantity: 'flow', boundary: bringsMost(bringing) };
  const [least, most] = rangeOf(heads);
  const isUnconnectedNetwork = fitted.mesh.cellCount === 0 && most > least && active.length === 0;
  return isUnconnectedNetwork ? { quantity: 'flow', boundary: heads.indexOf(most) } : MEAN_HEAD;
}
