// The goal of a run, which is its headline answer, and the limits and the scales that its curves are measured by.
import { rangeOf } from '../arrays';
import { headOf, isDrain } from '../fem/conditions';
import type { System } from '../fem/system';
import { FREE, outflows } from '../linear/circuit';
import { isBorehole } from '../model/model';
import type { Layout, Timeline } from '../results/timeline';
import type { SemidiscreteProblem } from './SemidiscreteProblem';
import type { InitialState } from './initialState';

/** Each row holds all the readings at one time. */
export type Rows = Float64Array[];

export const peakOf = (rows: Rows, index: number, from = 0): number =>
  rows.reduce((most, row) => Math.max(most, Math.abs(row[index] - from)), 0);

export const changesOf = (rows: Rows, index: number): number[] => rows.map((row) => row[index] - rows[0][index]);

/**
 * Chooses the goal as a steady solve does, but by each boundary's peak flow, so that a pump that has stopped still
 * counts.
 */
export function chooseGoal(system: System, layout: Layout, rows: Rows): Timeline['goal'] {
  const { boundaries } = system.space.discretisation.model;
  const last = rows.at(-1)!;
  const flowing = layout.boundaries
    .map((entry, k) => ({ ...entry, own: boundaries[k], peak: peakOf(rows, entry.inflow), final: last[entry.inflow] }))
    .filter(({ peak, head }) => peak > 0 && head >= 0)
    .sort((a, b) => b.peak - a.peak || a.final - b.final);
  // Where a flow is given, the head is the unknown. That is also so for a held well that has been let go.
  const withGivenFlow = flowing.filter(({ own, final }) => !headOf(own) || (isBorehole(own) && final === 0));
  const driven = withGivenFlow.find(isBorehole) ?? layout.boundaries.find(({ slug }) => slug) ?? withGivenFlow.at(0);
  if (driven) return { quantity: 'head', of: driven.id, index: driven.head };
  const held = flowing.filter(({ own }) => !isDrain(own)).sort((a, b) => b.final - a.final);
  const levels = new Set(flowing.map(({ head }) => last[head]));
  if (held.length === 0 || (levels.size < 2 && !isBorehole(held[0])))
    return { quantity: 'head', of: null, index: layout.meanHead };
  // The goal is the largest inflow, unless that is under half the largest outflow, as the change has then hardly reached it.
  const { id, inflow } = held[0].final >= -held.at(-1)!.final / 2 ? held[0] : held.at(-1)!;
  return { quantity: 'flow', of: id, index: inflow };
}

/** By the maximum principle, no head passes the highest that is ever given unless water is put in, nor the lowest unless it is taken out. */
export function headLimitsOf(problem: SemidiscreteProblem, start: InitialState): [number, number] {
  const { system, before, patterns, amplitudes } = problem;
  const limits = rangeOf(problem.atNodes(start.head));
  const ranges = amplitudes.map(({ values }) => rangeOf(values));
  if (system.space.discretisation.model.fractures.some(({ bodyForce }) => bodyForce)) return [-Infinity, Infinity];
  for (let node = 0; node < start.head.length; node++) {
    const part = problem.isFree(node) ? 'load' : 'fixedHead';
    let low = before[part][node];
    let high = low;
    for (let k = 0; k < patterns.length; k++) {
      const amount = patterns[k][part][node];
      low += amount * ranges[k][Number(amount < 0)];
      high += amount * ranges[k][Number(amount > 0)];
    }
    limits[0] = part === 'load' ? (low < 0 ? -Infinity : limits[0]) : Math.min(limits[0], low);
    limits[1] = part === 'load' ? (high > 0 ? Infinity : limits[1]) : Math.max(limits[1], high);
  }
  return limits;
}

/** Gives the greatest flow of a slug into the rock. The balance does not show it, as it passes from storage into storage. */
export function slugFlowOf(
  { space }: System,
  layout: Layout,
  { times, rows }: { times: number[]; rows: Rows },
): number {
  const flows = space.discretisation.model.lines.flatMap(({ slug, casingArea = 0, boundary }) => {
    const index = slug ? layout.boundaries[boundary].head : -1;
    const fallsAt = (k: number) => Math.abs(rows[k + 1][index] - rows[k][index]) / (times[k + 1] - times[k]);
    return index < 0 ? [] : times.slice(1).map((_, k) => casingArea * fallsAt(k));
  });
  return Math.max(0, rangeOf(flows)[1]);
}

/** Gives the least flow that an error is measured by. A net flow may be far below its peak, or below what passes both ways. */
export function leastFlowOf(system: System, layout: Layout, rows: Rows, finalHead: Float64Array): number {
  const { fixedBy } = system.circuit;
  const given = layout.boundaries.map(() => 0);
  const taken = [...given];
  for (const [node, water] of outflows(system.circuit, finalHead).entries())
    if (fixedBy[node] !== FREE) (water > 0 ? given : taken)[fixedBy[node]] += Math.abs(water);
  const bothWays = given.reduce((sum, water, k) => sum + Math.min(water, taken[k]), 0);
  const flows = [layout.storage, ...layout.boundaries.map(({ inflow }) => inflow)];
  const peak = Math.max(...flows.map((index) => peakOf(rows, index)));
  return Math.max(system.space.discretisation.model.thickness * bothWays, 1e-6 * peak);
}
