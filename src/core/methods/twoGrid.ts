// Chen and Rui (2018): one coupled solve on a coarse grid, then each block of rock and each fracture by itself on the
// fine grid, with the coarse heads standing in for its neighbours.
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import type { MethodOf, Scenario } from '../../scenario/schema';
import { nameSome, overBudget } from '../results/warnings';
import { Simplex } from '../../geometry/simplex';
import { dot, lerp, mean } from '../../geometry/vector';
import { type CircuitSolution, CircuitSolver } from '../linear/circuitSolver';
import { faceCorners, faceNormal } from '../mesh/fit';
import { boxGrid, cellsForVertices } from '../mesh/grid';
import { type Model, rocksOf } from '../model/model';
import type { Batch, Step } from '../results/solution';
import type { Stopwatch } from '../stopwatch';
import { solveLinearElements } from './fitted';
import { assemble } from '../fem/assemble';
import { NO_ESTIMATE, type Outcome, passOf } from '../results/describe';
import { type Discretisation, discretise } from '../fem/discretisation';
import { type Fill, isMerged } from '../fem/material';
import { FractureLaws } from '../fem/forchheimer';
import { Sampler, valueAt } from '../fem/sampler';
import { findBlocks, taskCircuit } from '../fem/subdomains';

/** The coarse heads at the fine nodes on the walls and in the fractures. */
function coarseTraces({ discretisation: coarse, solved }: Outcome, fine: Discretisation): Float64Array {
  const traces = new Float64Array(fine.nodes.count);
  const sampler = new Sampler(coarse);
  const shape = new Simplex(fine.model.dimension);
  const outward = ({ fitted }: Discretisation, facet: number) => {
    const face = fitted.facets[facet];
    return faceNormal(faceCorners(fitted.mesh, face)).map((x) => (face % 2 === 0 ? x : -x)) as [number, number, number];
  };
  for (const [facet, fill] of fine.fractures.fills.entries()) {
    if (isMerged(fill)) continue;
    const corners = faceCorners(fine.fitted.mesh, fine.fitted.facets[facet]);
    for (const [k, corner] of corners.entries()) {
      // Just inside the facet, so that at a junction the right branch is found.
      const sample = sampler.at(lerp(corner, mean(corners), 0.02), (other) =>
        other.fractures.includes(fill.fractures[0]),
      );
      const source = sample.facet;
      if (source >= 0) shape.load(coarse.fitted.mesh.points, coarse.fractures.vertices, 3 * source);
      const read = (layer: Int32Array) =>
        source < 0
          ? valueAt(sample, solved.head)
          : corners.reduce((sum, _, j) => sum + shape.weightAt(j, corner) * solved.head[layer[3 * source + j]], 0);
      const isFlipped = source >= 0 && dot(outward(coarse, source), outward(fine, facet)) < 0;
      const walls = (isFlipped ? coarse.nodes.walls.toReversed() : coarse.nodes.walls).map(read);
      for (const [wall, head] of walls.entries()) traces[fine.nodes.walls[wall][3 * facet + k]] = head;
      if (fill.hasOwnHead)
        traces[fine.nodes.facets[3 * facet + k]] =
          coarse.nodes.facets[3 * source] >= 0 ? read(coarse.nodes.facets) : (walls[0] + walls[1]) / 2;
    }
  }
  return traces;
}

function couplingWarnings(
  { model, fractures }: Discretisation,
  coarseCells: number[],
  isSequential: boolean,
): string[] {
  const H = Math.max(...coarseCells.map((count, axis) => model.size[axis] / count));
  const K = Math.max(...rocksOf(model).map(({ conductivity }) => conductivity[0]));
  const named = (test: (fill: Fill) => boolean) => [
    ...new Set([...new Set(fractures.fills)].filter(test).flatMap((fill) => fill.fractures.map(({ id }) => id))),
  ];
  // The fine step only smooths the coarse trace over the length sqrt(T / exchange); the rock's side, over K / exchange.
  const held = named(
    (fill) =>
      fill.hasOwnHead &&
      fill.exchange * H ** 2 > 4 * fill.transmissivity &&
      (!isSequential || fill.exchange * H > 4 * K),
  );
  const merged = named(isMerged);
  return [
    ...(held.length > 0
      ? [
          `Strong coupling holds fracture ${nameSome(held)} to the coarse grid's accuracy: the fine step takes its head from the coarse walls. The fitted method has no such limit.`,
        ]
      : []),
    ...(merged.length > 0
      ? [
          `Coupling is so strong that fracture ${nameSome(merged)} has the rock's own head. Decoupled it would keep only coarse accuracy, so it was solved with the rock.`,
        ]
      : []),
  ];
}

export function* solveFineStep(
  coarse: Outcome,
  fine: Discretisation,
  isSequential: boolean,
  clock: Stopwatch,
): Generator<Batch, Outcome> {
  const system = clock.time('assemble', () => assemble(fine));
  const laws = new FractureLaws(fine, system);
  const { blockOf, rock, fractures } = findBlocks(fine);
  const frozen = coarseTraces(coarse, fine);
  const [head, digits, reaction] = [0, 1, 2].map(() => new Float64Array(fine.nodes.count));
  const solved: CircuitSolution = { head, fine: digits, reaction, iterations: 0, converged: coarse.solved.converged };
  const circuitOf = (task: Int32Array) => taskCircuit(system.circuit, blockOf, task, frozen);
  const record = (task: Int32Array, answer: CircuitSolution): CircuitSolution => {
    for (const name of ['head', 'fine', 'reaction'] as const)
      for (let index = 0; index < task.length; index++) solved[name][task[index]] = answer[name][index];
    return { ...answer, head, fine: digits };
  };
  const count = ({ iterations, converged }: CircuitSolution): void => {
    solved.iterations = Math.max(solved.iterations, iterations);
    solved.converged &&= converged;
  };
  for (const stage of isSequential ? [rock, fractures] : [[...rock, ...fractures]]) {
    const lawsIn = stage.map((task) => {
      const blocks = new Set(laws.facets.length > 0 ? task.map((node) => blockOf[node]) : []);
      return laws.facets.filter((facet) => blocks.has(blockOf[fine.nodes.facets[3 * facet]]));
    });
    const linear = stage.filter((_, index) => lawsIn[index].length === 0);
    const batch: Batch = { circuits: linear.map(circuitOf) };
    if (linear.length > 1) yield batch;
    clock.time('solve', () => {
      for (const [index, task] of linear.entries())
        count(record(task, batch.answers?.[index] ?? new CircuitSolver(batch.circuits[index]).solve()));
      for (const [index, task] of stage.entries()) {
        if (lawsIn[index].length > 0)
          count(laws.settle(() => record(task, new CircuitSolver(circuitOf(task)).solve()), lawsIn[index]));
      }
    });
    for (const task of stage) for (const node of task) frozen[node] = head[node];
  }
  return { discretisation: fine, system, solved, unknowns: fine.nodes.count };
}

function fineGridWithin(model: Model, budget: number): { cells: number[]; fine: Discretisation } {
  for (let aim = budget; ; ) {
    const cells = cellsForVertices(model.size, model.dimension, aim);
    const fine = discretise(model, boxGrid(model.size, cells));
    if (fine.nodes.count <= budget || cells.every((count) => count === 1)) return { cells, fine };
    aim *= (0.9 * budget) / fine.nodes.count;
  }
}

/** h = H^(3/2), with lengths in units of the domain's width. */
export const coarseCellsFor = (cells: number[]): number[] =>
  cells.map((count) => Math.max(1, Math.round(count / Math.cbrt(Math.min(...cells)))));

export function* solveTwoGrid(
  model: Model,
  method: MethodOf<'two-grid'>,
  mesh: Scenario['mesh'],
  clock: Stopwatch,
): Generator<Step> {
  const { cells, fine } = clock.time('mesh', () =>
    mesh?.cells
      ? { cells: mesh.cells, fine: discretise(model, boxGrid(model.size, mesh.cells)) }
      : fineGridWithin(model, mesh?.unknowns ?? DEFAULT_UNKNOWNS),
  );
  const coarseCells = method.coarse ?? coarseCellsFor(cells);
  const coarse = solveLinearElements(
    clock.time('mesh', () => discretise(model, boxGrid(model.size, coarseCells))),
    clock,
  );
  yield passOf(coarse, false, clock, NO_ESTIMATE);
  const outcome = yield* solveFineStep(coarse, fine, method.sequential ?? false, clock);
  outcome.warnings = [
    ...overBudget(outcome.unknowns, mesh),
    ...couplingWarnings(fine, coarseCells, method.sequential ?? false),
  ];
  yield passOf(outcome, true, clock, NO_ESTIMATE);
}
