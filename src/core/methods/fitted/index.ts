import { DEFAULT_UNKNOWNS } from '../../../scenario/defaults';
import type { Scenario } from '../../../scenario/schema';
import { idleWarnings, NOT_CONVERGED, overBudgetWarning } from '../../analysis/warnings';
import { CircuitSolver } from '../../linear/circuitSolver';
import { MeshPlanner, type Stage } from '../../mesh/adapt';
import { boxGrid } from '../../mesh/grid';
import type { SimplexMesh } from '../../mesh/simplexMesh';
import type { Model } from '../../model/model';
import type { Pass } from '../../solution';
import type { Stopwatch } from '../../stopwatch';
import { flowError, judgeAccuracy } from './accuracy';
import { assemble } from './assemble';
import { waterBudget } from './budget';
import { type Discretisation, discretise } from './discretisation';
import { backgroundErrors } from './estimate';
import { fractureField, readProbes, rockField } from './fields';
import { buildTransport } from './transport';

/** The first, uniform grid has this share of the budget. */
const FIRST_SHARE = 1 / 24;

export function* solveFitted(model: Model, { mesh }: Scenario, clock: Stopwatch): Generator<Pass> {
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  const stageOn = (background: SimplexMesh): Stage<Discretisation> => {
    const cut = discretise(model, background);
    return { background, cut, unknowns: cut.nodes.count };
  };
  const planner = new MeshPlanner(model, budget, stageOn);
  let stage: Stage<Discretisation> | null = clock.time('mesh', () =>
    mesh?.cells
      ? stageOn(boxGrid(model.size, mesh.cells))
      : planner.first(Math.max(FIRST_SHARE * budget, Math.min(budget / 3, 200))),
  );
  while (stage) {
    const current: Stage<Discretisation> = stage;
    const { cut, background, unknowns } = current;
    const system = clock.time('assemble', () => assemble(cut));
    const solver = clock.time('solve', () => new CircuitSolver(system.circuit));
    const solved = clock.time('solve', () => solver.solve());
    const accuracy = judgeAccuracy(cut, system, solved);
    const refines = !mesh?.cells && solved.converged && !accuracy.isExact;
    stage = refines
      ? clock.time('mesh', () =>
          planner.next(current, backgroundErrors(cut, system, accuracy.errors, background.cellCount)),
        )
      : null;
    const isFinal = !stage;
    const solution = (withTransport = false) => {
      const water = waterBudget(cut, system, solved);
      const meshed = new Set(
        [...new Set(cut.fractures.fills)].flatMap((fill) => fill.fractures.map(({ index }) => index)),
      );
      const warnings = idleWarnings(model, meshed, water);
      if (!mesh?.cells && unknowns > budget) warnings.push(overBudgetWarning(unknowns, budget));
      if (!solved.converged) warnings.push(NOT_CONVERGED);
      const error = {
        flow: flowError(cut, system, accuracy, water, isFinal ? solver : null),
        field: Math.sqrt(accuracy.energyShare),
      };
      const probes = readProbes(cut, solved.head);
      const fields = { rock: rockField(cut, solved), fractures: fractureField(cut, solved) };
      const transport = withTransport ? buildTransport(cut, system, solved, fields, water) : undefined;
      const { iterations, converged } = solved;
      const result = { unknowns, iterations, converged, seconds: clock.read(), ...water, error, probes, warnings };
      return {
        result,
        isFinal,
        origin: model.origin,
        size: model.size,
        tolerance: model.tolerance,
        ...fields,
        transport,
      };
    };
    yield { unknowns, isFinal, solution };
  }
}
