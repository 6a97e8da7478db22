import { DEFAULT_UNKNOWNS } from '../../../scenario/defaults';
import { refuse } from '../../../scenario/errors';
import type { MethodOf, Scenario } from '../../../scenario/schema';
import { overBudget } from '../../analysis/warnings';
import { type CircuitSolution, CircuitSolver } from '../../linear/circuitSolver';
import { MeshPlanner, type Stage } from '../../mesh/adapt';
import { boxGrid, uniformGrids } from '../../mesh/grid';
import type { SimplexMesh } from '../../mesh/simplexMesh';
import type { Model } from '../../model/model';
import type { Pass } from '../../solution';
import type { Stopwatch } from '../../stopwatch';
import { flowError, judgeAccuracy } from './accuracy';
import { assemble } from './assemble';
import { extrapolated, type Outcome, passOf } from './describe';
import { type Discretisation, discretise } from './discretisation';
import { backgroundErrors } from './estimate';
import { FractureLaws } from './forchheimer';
import { findEdges, QuadraticSystem } from './quadratic';

/** The first, uniform grid has this share of the budget. */
const FIRST_SHARE = 1 / 24;

export function refuseInertia({ fractures }: Model, who: string): void {
  const fracture = fractures.find(({ forchheimer, bodyForce }) => forchheimer > 0 || bodyForce);
  if (fracture)
    refuse(
      `${fracture.path}.${fracture.forchheimer > 0 ? 'forchheimer' : 'bodyForce'}`,
      `${who} cannot take this; use the fitted method with order 1`,
    );
}

export function solveLinearElements(
  discretisation: Discretisation,
  clock: Stopwatch,
): Outcome & { solver: CircuitSolver } {
  const system = clock.time('assemble', () => assemble(discretisation));
  let solver!: CircuitSolver;
  const solved = clock.time('solve', () =>
    new FractureLaws(discretisation, system).settle<CircuitSolution>((last) => {
      solver = new CircuitSolver(system.circuit);
      return solver.solve({ guess: last?.head });
    }),
  );
  return { discretisation, system, solved, solver, unknowns: discretisation.nodes.count };
}

export function solveQuadraticElements(discretisation: Discretisation, clock: Stopwatch): Outcome {
  const system = clock.time('assemble', () => assemble(discretisation));
  const quadratic = clock.time('assemble', () => new QuadraticSystem(discretisation, system));
  const whole = clock.time('solve', () => new CircuitSolver(quadratic.circuit).solve());
  return { discretisation, system, unknowns: quadratic.circuit.size, ...quadratic.restrict(whole) };
}

export function* solveFitted(
  model: Model,
  { order }: MethodOf<'fitted'>,
  mesh: Scenario['mesh'],
  clock: Stopwatch,
): Generator<Pass> {
  if (order === 2) refuseInertia(model, 'quadratic elements');
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  const stageOn = (background: SimplexMesh): Stage<Discretisation> => {
    const cut = discretise(model, background);
    return { background, cut, unknowns: cut.nodes.count + (order === 2 ? findEdges(cut).count : 0) };
  };
  const perVertex = order === 2 ? 2 ** model.dimension : 1;
  const planner = new MeshPlanner(budget, model.tolerance, stageOn, perVertex);
  let stage: Stage<Discretisation> | null = clock.time('mesh', () =>
    mesh?.cells
      ? stageOn(boxGrid(model.size, mesh.cells))
      : planner.first(uniformGrids(model), Math.max(FIRST_SHARE * budget, Math.min(budget / 3, 200)) / perVertex),
  );
  let coarser: Outcome | null = null;
  while (stage) {
    const current: Stage<Discretisation> = stage;
    const { cut, background, unknowns } = current;
    const linear = order === 2 ? null : solveLinearElements(cut, clock);
    const outcome = linear ?? solveQuadraticElements(cut, clock);
    const { system, solved } = outcome;
    outcome.warnings = overBudget(unknowns, mesh);
    const accuracy = judgeAccuracy(cut, system, solved);
    const refines = !mesh?.cells && solved.converged && !accuracy.isExact;
    stage = refines
      ? clock.time('mesh', () =>
          planner.next(current, backgroundErrors(cut, system, accuracy.errors, background.cellCount)),
        )
      : null;
    const isFinal = !stage;
    // The bubbles measure the error of linear elements. For quadratic ones they only show where to refine.
    yield linear
      ? passOf(outcome, isFinal, clock, (water) => ({
          flow: flowError(cut, system, accuracy, water, isFinal ? linear.solver : null),
          field: Math.sqrt(accuracy.energyShare),
        }))
      : passOf(outcome, isFinal, clock, extrapolated(coarser, unknowns, 2 / model.dimension));
    coarser = linear ? null : outcome;
  }
}
