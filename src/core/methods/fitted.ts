import { clamp } from '../../geometry/vector';
import { draftGrid } from '../mesh/draftGrid';
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import type { MethodOf, Scenario } from '../../scenario/schema';
import { overBudget } from '../results/warnings';
import { type CircuitSolution, CircuitSolver } from '../linear/circuitSolver';
import { MeshPlanner, type Stage } from '../mesh/adapt';
import { boxGrid, uniformGrids } from '../mesh/grid';
import type { SimplexMesh } from '../mesh/simplexMesh';
import type { Model } from '../model/model';
import type { Pass } from '../results/solution';
import type { Stopwatch } from '../stopwatch';
import { flowError, judgeAccuracy } from '../results/accuracy';
import { assemble, LARGE } from '../fem/assemble';
import { extrapolated, type Milestone, milestoneOf, NO_ESTIMATE, type Outcome, passOf } from '../results/describe';
import { type Discretisation, discretise } from '../fem/discretisation';
import { backgroundErrors } from '../results/bubbles';
import { FractureLaws } from '../fem/forchheimer';
import { findEdges, QuadraticSystem } from '../fem/quadraticSpace';

/** The first, uniform grid has this share of the budget. */
const FIRST_SHARE = 1 / 24;
/** However large the budget, the first picture comes at once. */
const LARGEST_FIRST = 5000;
const DRAFT_TOLERANCE = 1e-3;

export function refuseInertia({ fractures }: Model, who: string): void {
  const fracture = fractures.find(({ forchheimer, bodyForce }) => forchheimer > 0 || bodyForce);
  if (fracture)
    refuse(
      `${fracture.path}.${fracture.forchheimer > 0 ? 'forchheimer' : 'bodyForce'}`,
      `${who} cannot take this; use the fitted method with order 1`,
    );
}

export function solveLinearElements(discretisation: Discretisation, clock: Stopwatch, tolerance?: number): Outcome {
  const system = clock.time('assemble', () => assemble(discretisation));
  const solved = clock.time('solve', () =>
    new FractureLaws(discretisation, system).settle<CircuitSolution>((last) => {
      const solver = new CircuitSolver(system.circuit);
      // Kept for the error estimate's second solve, unless its memory matters more than building it again.
      if (system.circuit.size < LARGE) system.solver = solver;
      return solver.solve({ guess: last?.head, tolerance });
    }),
  );
  return { discretisation, system, solved, unknowns: discretisation.nodes.count };
}

export function solveQuadraticElements(discretisation: Discretisation, clock: Stopwatch): Outcome {
  const system = clock.time('assemble', () => assemble(discretisation));
  const quadratic = clock.time('assemble', () => new QuadraticSystem(discretisation, system));
  const whole = clock.time('solve', () => new CircuitSolver(quadratic.circuit).solve());
  return { discretisation, system, unknowns: quadratic.circuit.size, ...quadratic.restrict(whole) };
}

/** One quick pass of about this size, to follow the pointer. It has no error estimate. */
export function draftFitted(model: Model, unknowns: number, clock: Stopwatch): Pass {
  // Each fracture's cut adds about the square root (in 3D, the 2/3 power) of the vertex count.
  const vertices = Math.max(
    unknowns / 3,
    unknowns - 0.8 * model.fractures.length * unknowns ** (1 - 1 / model.dimension),
  );
  const discretisation = clock.time('mesh', () => discretise(model, draftGrid(model, vertices)));
  return passOf(solveLinearElements(discretisation, clock, DRAFT_TOLERANCE), true, clock, NO_ESTIMATE);
}

class Refinement {
  private readonly planner: MeshPlanner<Discretisation>;
  private coarser: Milestone | null = null;
  /** What the next mesh is made from. */
  private last: { background: SimplexMesh; unknowns: number; errors: Float64Array } | null = null;

  constructor(
    private readonly model: Model,
    private readonly isQuadratic: boolean,
    private readonly mesh: Scenario['mesh'],
    private readonly clock: Stopwatch,
  ) {
    this.planner = new MeshPlanner(
      mesh?.unknowns ?? DEFAULT_UNKNOWNS,
      model.tolerance,
      (background) => this.stageOn(background),
      this.perVertex,
    );
  }

  private get perVertex(): number {
    return this.isQuadratic ? 2 ** this.model.dimension : 1;
  }

  private stageOn(background: SimplexMesh): Stage<Discretisation> {
    const cut = discretise(this.model, background);
    const unknowns = cut.nodes.count + (this.isQuadratic ? findEdges(cut).count : 0);
    // The last mesh is not refined again, and its background is a fifth of the memory.
    return { background: this.mesh?.cells || this.planner.isFull(unknowns) ? null : background, cut, unknowns };
  }

  private nextStage(): Stage<Discretisation> {
    const { last, mesh, model, planner } = this;
    this.last = null;
    if (last) return planner.next(last, last.errors) ?? { ...this.stageOn(last.background), background: null };
    if (mesh?.cells) return this.stageOn(boxGrid(model.size, mesh.cells));
    const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
    return planner.first(
      uniformGrids(model),
      clamp(FIRST_SHARE * budget, Math.min(budget / 3, 200), LARGEST_FIRST) / this.perVertex,
    );
  }

  advance(): Pass {
    const { clock, model } = this;
    const { cut, background, unknowns } = clock.time('mesh', () => this.nextStage());
    const outcome = (this.isQuadratic ? solveQuadraticElements : solveLinearElements)(cut, clock);
    const { system, solved } = outcome;
    outcome.warnings = overBudget(unknowns, this.mesh);
    const accuracy = judgeAccuracy(cut, system, solved);
    const isFinal = !background || !solved.converged || accuracy.isExact;
    if (!isFinal)
      this.last = {
        background,
        unknowns,
        errors: backgroundErrors(cut, system, accuracy.errors, background.cellCount),
      };
    if (!this.isQuadratic) {
      const field = Math.sqrt(accuracy.energyShare);
      return passOf(outcome, isFinal, clock, (water) => ({
        flow: flowError(cut, system, accuracy, water, isFinal),
        field,
      }));
    }
    // The bubbles measure the error of linear elements. For quadratic ones they only show where to refine.
    const estimate = extrapolated(this.coarser, unknowns, 2 / model.dimension);
    this.coarser = milestoneOf(outcome);
    return passOf(outcome, isFinal, clock, estimate);
  }
}

export function* solveFitted(
  model: Model,
  { order }: MethodOf<'fitted'>,
  mesh: Scenario['mesh'],
  clock: Stopwatch,
): Generator<Pass> {
  if (order === 2) refuseInertia(model, 'quadratic elements');
  const refinement = new Refinement(model, order === 2, mesh, clock);
  for (;;) {
    const pass = refinement.advance();
    yield pass;
    if (pass.isFinal) return;
    // The caller still holds this pass, and its arrays must be freed before the next mesh is cut.
    pass.solution = superseded;
  }
}

function superseded(): never {
  throw new Error("A pass's solution must be taken before the next pass is asked for.");
}
