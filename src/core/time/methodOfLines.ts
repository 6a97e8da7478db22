// The method of lines for Ss dh/dt - div(K grad h) = source. Linear elements in space turn it into a system of ordinary
// differential equations. That is integrated by its modes if its matrix is constant, and otherwise by BDF2 steps.
import type { System } from '../fem/system';
import { linearisationsOf } from '../fem/terms';
import type { Linearisation } from '../fem/terms/term';
import { DRY_PORES } from '../fem/waterTable/saturation';
import { FREE } from '../linear/circuit';
import { scoped } from '../workspace';
import { integrateByBdf2 } from './bdf2';
import { BoreholeLayers } from './BoreholeLayers';
import { assembleConditions, type Conditions, superposed } from './conditions';
import { extendedState, givenState, steadyState, withSlugs } from './initialState';
import { integrateByModes, shiftRange } from './krylovModes';
import { MultirateStores } from './MultirateStores';
import { OutputFunctionals } from './OutputFunctionals';
import type { Run } from './run';
import { SemidiscreteProblem } from './SemidiscreteProblem';
import { lumpedFor, lumpedStorage } from './storage';
import { integrateFrozen, TableMemory } from './table/frozenTable';
import { MovingTable } from './table/MovingTable';
import type { Effort } from './trajectory';
import { WallLayers } from './WallLayers';

/** The stores' rates reach this factor below the slowest Krylov shift, and this factor above the fastest. */
const BEYOND_SHIFTS = { below: 10, above: 2 };

export type Semidiscretisation = ReturnType<typeof semidiscretise>;

/** This is a run that has been integrated on one mesh. */
export type Integrated = ReturnType<typeof integrate> extends Generator<number, infer Value> ? Value : never;

/** Adds storage and the forcings to a steady system that was assembled with every forcing at 0. */
export function semidiscretise(run: Run, system: System, effort: Effort = 'final', memory = new TableMemory()) {
  const { lastTable } = memory;
  const { schedule, forcings, initial } = run;
  const { discretisation } = system.space;
  const { constant, patterns, withExpressions } = assembleConditions(system, run.unitModels);
  const weightsBefore = forcings.map(({ before }) => before);
  const { storage, volume } = scoped(() => lumpedStorage(system));
  const table =
    discretisation.model.aquifer === 'confined'
      ? undefined
      : new MovingTable(system, superposed(constant, patterns, weightsBefore), { initial, lastTable, effort });
  table?.includeYieldInCoefficients();
  const inElements = table ? lumpedFor(system, discretisation.coefficients).inElements : storage.inElements;

  const { slowest, fastest } = shiftRange(schedule);
  const band = { slowest: slowest / BEYOND_SHIFTS.below, fastest: BEYOND_SHIFTS.above * fastest };
  const canChange = (node: number) =>
    initial !== undefined ||
    system.circuit.fixedBy[node] === FREE ||
    patterns.some(({ fixedHead, load }) => fixedHead[node] !== 0 || load[node] !== 0);
  const still = new Set(table?.heldStill(patterns));
  const hasLayer = (node: number) => canChange(node) && !still.has(node) && (table?.isWetAtStart(node) ?? true);
  const stores = new MultirateStores(system.circuit);
  const wallLayers = new WallLayers(discretisation, inElements, stores, band, hasLayer);
  const boreholeLayers = new BoreholeLayers(system, stores, band);

  // The stores take over parts of the nodes' storage, and with them the same parts of their sources and their volume.
  const shared = wallLayers.shareWithStores(storage.atNodes, storage.inElements);
  const saturated = shared.map((own, entry) => own || (stores.capacities[entry - system.circuit.size] ?? 0));
  const unconfined = table?.storageFor(saturated, stores, wallLayers);
  const capacities = unconfined?.capacities(stores.inEquilibrium(table!.start.head)) ?? shared;
  // The modes' ripple, times the yield of a node that cannot move, would show as a flow through its boundary.
  for (const node of still) capacities[node] = DRY_PORES * saturated[node];
  if (!unconfined) capacities.set(stores.capacities, system.circuit.size);
  const [base, ...added] = [constant, ...patterns].map(({ load, cellSupply, fixedHead, given, rain }) => ({
    load: wallLayers.shareWithStores(load, cellSupply),
    fixedHead: stores.padded(fixedHead),
    given,
    rain,
  }));
  const functionals = new OutputFunctionals(system, wallLayers.shareWithStores(volume.atNodes, volume.inElements));

  const before = superposed(base, added, weightsBefore);
  const amplitudes = forcings.map(({ amplitude }) => amplitude);
  const problemWith = (conditions: Conditions, terms: Linearisation[]) =>
    new SemidiscreteProblem(system, stores, schedule, capacities, conditions, added, amplitudes, terms);
  return {
    run,
    system,
    memory,
    problem: problemWith(before, table ? [table.iteration] : linearisationsOf(system)),
    table: table && {
      moving: table,
      storage: unconfined!,
      /** In this problem the table keeps the place where it starts. */
      frozen: problemWith({ ...before, fixedHead: stores.padded(table.fixedAtStart) }, []),
    },
    functionals,
    wallLayers,
    boreholeLayers,
    withExpressions,
  };
}

/** Finds the initial state, and integrates the whole run. If it takes steps, it yields the share that is done. */
export function* integrate(discrete: Semidiscretisation, effort: Effort) {
  const { run, problem, functionals, table } = discrete;
  const steady = () => (table ? extendedState(problem, table.moving.start) : steadyState(problem));
  const start = withSlugs(problem, run.initial ? givenState(problem, run.initial) : steady());
  const frozen = integrateFrozen(discrete, start, effort);
  const trajectory =
    frozen?.trajectory ??
    (problem.hasConstantMatrix
      ? scoped(() => integrateByModes(problem, start, functionals, effort))
      : yield* integrateByBdf2(problem, start, functionals, effort, table));
  return {
    ...discrete,
    nonlinearity: 0,
    ...frozen,
    start,
    trajectory,
    converged: start.converged && trajectory.converged,
  };
}
