// Liu, Cui and Wang (2020): the rock's head is continuous, and each fracture trades water with it by an exchange term.
import { conductivityToward } from '../../geometry/tensor';
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import type { MethodOf, Scenario } from '../../scenario/schema';
import { discretise } from '../fem/discretisation';
import { HexSystem } from '../fem/hexahedralSpace';
import { CircuitSolver } from '../linear/circuitSolver';
import { cellsForVertices } from '../mesh/grid';
import { findLayering, HexGrid } from '../mesh/hexGrid';
import type { Model } from '../model/model';
import { extrapolated, type Milestone, milestoneOf, type Outcome, passOf } from '../results/describe';
import type { Pass } from '../results/solution';
import { overBudget } from '../results/warnings';
import type { Stopwatch } from '../stopwatch';
import { refuseInertia } from './fitted';

/** Every fracture as a conduit, with the exchange that its walls would give. */
function asConduits(model: Model): Model {
  const fractures = model.fractures.map((fracture) => {
    const { exchange, across, aperture, xi, pieces, path, id } = fracture;
    if (
      exchange === null &&
      pieces.some(({ normal }) => across < conductivityToward(model.matrix.conductivity, normal))
    ) {
      refuse(
        path,
        `"${id}" is a barrier, less conductive across than the rock. The hexahedral method keeps the rock's head continuous and cannot hold its jump; use fitted`,
      );
    }
    return { ...fracture, exchange: exchange ?? (4 * across) / aperture / (2 * xi - 1) };
  });
  return { ...model, fractures };
}

const OFF_GRID =
  'A zone or a patch ends where the layers are inclined, so it is taken cell by cell and the answer converges more slowly.';

export function solveHexahedra(
  given: Model,
  { element = 'anisotropic', grading = 1 }: MethodOf<'hexahedral'>,
  cells: number[],
  clock: Stopwatch,
): Outcome & { hexahedra: HexSystem } {
  const model = asConduits(given);
  const grid = clock.time('mesh', () => new HexGrid(model, findLayering(model), cells, grading));
  const discretisation = clock.time('mesh', () => discretise(model, grid.mesh, 'as-is'));
  if (discretisation.fitted.splits.length > 0)
    refuse(
      'method.kind',
      "the hexahedral grid cannot follow these fractures' outlines; extend them to the sides, or use fitted",
    );
  const hexahedra = clock.time('assemble', () => new HexSystem(discretisation, grid, element));
  const { system } = hexahedra;
  const solved = clock.time('solve', () => new CircuitSolver(system.circuit).solve());
  return {
    discretisation,
    system,
    solved,
    hexahedra,
    unknowns: system.circuit.size,
    rockHeadAt: ({ cell }, point) => hexahedra.headAt(cell, point, solved.head),
    warnings: grid.missesBreak ? [OFF_GRID] : [],
  };
}

export function* solveHexahedral(
  model: Model,
  method: MethodOf<'hexahedral'>,
  mesh: Scenario['mesh'],
  clock: Stopwatch,
): Generator<Pass> {
  const { axis, levels } = findLayering(model);
  refuseInertia(model, 'the hexahedral method');
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  const cellsWithin = (most: number): number[] => {
    for (let aim = most; ; aim *= 0.95) {
      const cells = cellsForVertices(model.size, 3, aim);
      const unknowns = cells.reduce(
        (product, count, along) => product * (count + 1 + (along === axis ? levels.length - 2 : 0)),
        1,
      );
      if (unknowns <= most || aim < 8) return cells;
    }
  };
  const grids = mesh?.cells ? [mesh.cells] : (budget < 1000 ? [budget] : [budget / 6, budget]).map(cellsWithin);
  let coarser: Milestone | null = null;
  for (const cells of grids) {
    const outcome = solveHexahedra(model, method, cells, clock);
    outcome.warnings?.push(...overBudget(outcome.unknowns, mesh));
    yield passOf(outcome, cells === grids.at(-1), clock, extrapolated(coarser, outcome.unknowns, 1.4 / 3));
    coarser = milestoneOf(outcome);
  }
}
