// Burman, Hansbo and Larson (2019): the cracks' stiffness is added to a mesh that ignores them. The integrals are taken
// on a cut copy of that mesh, whose extra vertices merely interpolate the others.
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import type { MethodOf, Scenario } from '../../scenario/schema';
import { overBudget } from '../results/warnings';
import { Circuit, FREE } from '../linear/circuit';
import { type CircuitSolution, CircuitSolver } from '../linear/circuitSolver';
import { boxGrid, cellsForVertices } from '../mesh/grid';
import { refineAlong } from '../mesh/refineAlong';
import type { SimplexMesh } from '../mesh/simplexMesh';
import type { Model } from '../model/model';
import type { Pass } from '../results/solution';
import type { Stopwatch } from '../stopwatch';
import { assemble } from '../fem/assemble';
import { extrapolated, type Milestone, milestoneOf, type Outcome, passOf } from '../results/describe';
import { type Discretisation, discretise, nodeVertices } from '../fem/discretisation';
import { FractureLaws } from '../fem/forchheimer';

/** A cut vertex as a weighted mean of unknowns. */
type Stencil = Map<number, number>;

function combine(a: Stencil, weightOfA: number, b: Stencil, weightOfB: number): Stencil {
  const sum: Stencil = new Map();
  for (const [unknown, weight] of a) sum.set(unknown, weight * weightOfA);
  for (const [unknown, weight] of b) sum.set(unknown, (sum.get(unknown) ?? 0) + weight * weightOfB);
  return sum;
}

/** The nodes of the cut mesh in terms of the uncut mesh's vertices. */
class Overlay {
  count = 0;
  /** For each node, its unknown, or -1 if it is at a cut vertex. */
  private readonly unknownOf: Int32Array;
  private readonly stencils = new Map<number, Stencil>();

  constructor(discretisation: Discretisation) {
    const { mesh, splits } = discretisation.fitted;
    const firstCut = mesh.vertexCount - splits.length;
    const numbers = new Int32Array(firstCut).fill(-1);
    const cutStencils: Stencil[] = [];
    const unknownAt = (vertex: number) => (numbers[vertex] < 0 ? (numbers[vertex] = this.count++) : numbers[vertex]);
    const stencilAt = (vertex: number): Stencil => {
      if (vertex < firstCut) return new Map([[unknownAt(vertex), 1]]);
      const { a, b, t } = splits[vertex - firstCut];
      return (cutStencils[vertex - firstCut] ??= combine(stencilAt(a), 1 - t, stencilAt(b), t));
    };
    this.unknownOf = nodeVertices(discretisation).map((vertex, node) => {
      if (vertex < firstCut) return unknownAt(vertex);
      this.stencils.set(node, stencilAt(vertex));
      return -1;
    });
  }

  private stencil(node: number): Stencil {
    return this.stencils.get(node) ?? new Map([[this.unknownOf[node], 1]]);
  }

  restrict(cut: Circuit): Circuit {
    const { unknownOf } = this;
    const circuit = new Circuit(this.count, 7 * this.count);
    for (let pair = 0; pair < cut.pairs.count; pair++) {
      const [low, high, conductance] = [cut.pairs.low[pair], cut.pairs.high[pair], cut.conductance[pair]];
      if (unknownOf[low] >= 0 && unknownOf[high] >= 0) {
        circuit.connect(unknownOf[low], unknownOf[high], conductance);
        continue;
      }
      const drop = [...combine(this.stencil(low), 1, this.stencil(high), -1)];
      for (const [i, [first, share]] of drop.entries()) {
        for (let j = 0; j < i; j++) circuit.connect(first, drop[j][0], -conductance * share * drop[j][1]);
      }
    }
    for (let node = 0; node < cut.size; node++) {
      if (unknownOf[node] >= 0 && cut.fixedBy[node] !== FREE)
        circuit.fix(unknownOf[node], cut.fixedBy[node], cut.fixedHead[node]);
      if (cut.load[node] !== 0)
        for (const [unknown, weight] of this.stencil(node)) circuit.load[unknown] += weight * cut.load[node];
    }
    return circuit;
  }

  prolong(cut: Circuit, solved: CircuitSolution): CircuitSolution {
    const [head, fine, reaction] = [0, 1, 2].map(() => new Float64Array(cut.size));
    const unclaimed = solved.reaction.slice();
    for (const [node, unknown] of this.unknownOf.entries()) {
      const [anchor] = unknown < 0 ? this.stencil(node).keys() : [unknown];
      head[node] = solved.head[anchor];
      for (const [other, weight] of this.stencils.get(node) ?? [])
        head[node] += weight * (solved.head[other] - solved.head[anchor]);
      if (unknown < 0) continue;
      fine[node] = solved.fine[unknown];
      if (cut.fixedBy[node] === FREE) continue;
      reaction[node] = unclaimed[unknown];
      unclaimed[unknown] = 0;
    }
    return { ...solved, head, fine, reaction };
  }
}

export function solveSuperposedOn(model: Model, background: SimplexMesh, clock: Stopwatch): Outcome {
  const discretisation = clock.time('mesh', () => discretise(model, background, 'overlay'));
  const barrier = discretisation.fractures.fills
    .find((fill) => fill.blocking > 0)
    ?.fractures.reduce((a, b) => (a.across < b.across ? a : b));
  if (barrier) {
    refuse(
      barrier.path,
      `"${barrier.id}" is a barrier, less conductive across than the rock. The superposed method has one continuous head and cannot hold its jump; use fitted`,
    );
  }
  const overlay = new Overlay(discretisation);
  const system = clock.time('assemble', () => assemble(discretisation));
  const solved = new FractureLaws(discretisation, system).settle(() => {
    const circuit = clock.time('assemble', () => overlay.restrict(system.circuit));
    return overlay.prolong(
      system.circuit,
      clock.time('solve', () => new CircuitSolver(circuit).solve()),
    );
  });
  return { discretisation, system, solved, unknowns: overlay.count };
}

/** Their rule, h_crack <= h^2, with lengths in units of the domain so that it does not depend on the unit. */
export function backgroundFor(
  model: Model,
  cells: number[],
  refines: boolean,
  mostVertices: number,
): SimplexMesh | null {
  const mesh = boxGrid(model.size, cells);
  const diameter = Math.hypot(...cells.map((count, axis) => model.size[axis] / count));
  const finest = Math.max(diameter / Math.min(...cells), 25 * model.tolerance);
  return !refines ||
    refineAlong(
      mesh,
      model.fractures.flatMap(({ pieces }) => pieces),
      finest,
      mostVertices,
    )
    ? mesh
    : null;
}

/** The finest such mesh within a budget; at worst, the coarsest there is. */
function solveWithin(model: Model, budget: number, refines: boolean, clock: Stopwatch): Outcome {
  for (let aim = budget; ; aim *= 0.8) {
    const cells = cellsForVertices(model.size, model.dimension, aim);
    const isLeast = cells.every((count) => count === 1);
    const background = clock.time('mesh', () => backgroundFor(model, cells, refines && !isLeast, budget));
    const outcome = background && solveSuperposedOn(model, background, clock);
    if (outcome && (outcome.unknowns <= budget || isLeast)) return outcome;
  }
}

export function* solveSuperposed(
  model: Model,
  method: MethodOf<'superposed'>,
  mesh: Scenario['mesh'],
  clock: Stopwatch,
): Generator<Pass> {
  const conduit = model.fractures.find(({ exchange }) => exchange !== null);
  if (conduit)
    refuse(
      `${conduit.path}.exchange`,
      "the superposed method gives a crack the rock's own head, so it has no exchange; use fitted",
    );
  const refines = method.refine ?? !mesh?.cells;
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  let coarser: Milestone | null = null;
  for (const share of mesh?.cells || budget < 1000 ? [1] : [1 / 5, 1]) {
    const { cells } = mesh ?? {};
    const given = cells && clock.time('mesh', () => backgroundFor(model, cells, refines, LIMITS.unknowns));
    if (given === null)
      refuse(
        'method.refine',
        `refining this grid along the cracks would pass the limit of ${LIMITS.unknowns} unknowns`,
      );
    const outcome = given ? solveSuperposedOn(model, given, clock) : solveWithin(model, share * budget, refines, clock);
    outcome.warnings = overBudget(outcome.unknowns, mesh);
    yield passOf(
      outcome,
      share === 1,
      clock,
      extrapolated(coarser, outcome.unknowns, (refines ? 1.5 : 1) / model.dimension),
    );
    coarser = milestoneOf(outcome);
  }
}
