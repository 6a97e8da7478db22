// Water moves through the fractures alone. The head includes elevation, so gravity is in the model.
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { refuse } from '../../scenario/errors';
import type { Scenario } from '../../scenario/schema';
import { overBudget } from '../results/warnings';
import { MeshPlanner, type Stage } from '../mesh/adapt';
import { boxGrid, uniformGrids } from '../mesh/grid';
import type { SimplexMesh } from '../mesh/simplexMesh';
import type { Model } from '../model/model';
import type { Pass } from '../results/solution';
import type { Stopwatch } from '../stopwatch';
import { refuseInertia } from './fitted';
import { Atlas } from '../mesh/atlas';
import { bracketError } from '../results/bracket';
import { describeNetwork } from '../results/describeNetwork';
import { findClusters, HybridSolution } from '../fem/mixedHybrid';
import { meshLines } from '../fem/lines';
import type { NetworkMesh } from '../fem/networkMesh';
import { type PosedNetwork, poseProblem } from '../fem/networkProblem';
import { meshSheets } from '../mesh/sheets';

const UNANCHORED = 'is in a cluster with no path to a fixed head, so its water has nowhere to go';

function solveOn(model: Model, problem: PosedNetwork, clock: Stopwatch): HybridSolution {
  const { mesh, sources, supply, intakes } = problem;
  const { clusters, ofRidge } = findClusters(problem);
  const isAnchored = (facet: number) => clusters[ofRidge[mesh.ridges.ofSide[3 * facet]]].isAnchored;
  const stranded = sources.findIndex((water, facet) => water !== 0 && !isAnchored(facet));
  if (stranded >= 0)
    refuse(
      `${mesh.fractures[stranded].map((index) => model.fractures[index]).find(({ source }) => source)!.path}.source`,
      UNANCHORED,
    );
  for (const [index, { rate, path }] of model.wells.entries()) {
    const open = [...intakes[index]].filter(([facet]) => isAnchored(facet));
    if (open.length === 0) refuse(path, UNANCHORED);
    const total = open.reduce((sum, [, share]) => sum + share, 0);
    for (const [facet, share] of open) supply[facet] += (rate * share) / total;
  }
  return new HybridSolution(problem, findClusters(problem), (stage, work) => clock.time(stage, work));
}

export function* solveNetwork(model: Model, mesh: Scenario['mesh'], clock: Stopwatch): Generator<Pass> {
  refuseInertia(model, 'the network method');
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  const atlas = model.dimension === 3 ? clock.time('mesh', () => new Atlas(model)) : null;
  const stageOn = (background: SimplexMesh): Stage<NetworkMesh> => {
    const cut = atlas ? meshSheets(model, atlas, background) : meshLines(model, background);
    return { background, cut, unknowns: cut.ridges.count };
  };
  const planner = new MeshPlanner(budget, model.tolerance, stageOn);
  let stage: Stage<NetworkMesh> | null = clock.time('mesh', () => {
    const { cells } = mesh ?? {};
    if (cells)
      return stageOn(
        atlas?.grid(Math.min(...cells.map((count, axis) => model.size[axis] / count))) ?? boxGrid(model.size, cells),
      );
    // Segments are solved exactly however long they are, so in 2D the mesh serves only sources and the picture.
    return atlas
      ? planner.first((vertices) => atlas.grid(atlas.spacingFor(vertices)), budget / 30)
      : planner.first(uniformGrids(model), budget / 4);
  });
  while (stage) {
    const current: Stage<NetworkMesh> = stage;
    const { unknowns } = current;
    const problem = clock.time('assemble', () => poseProblem(model, current.cut));
    const hybrid = solveOn(model, problem, clock);
    const { errors, energyShare } = bracketError(model, hybrid, current.background?.cellCount ?? 0);
    const refines = atlas && !mesh?.cells && hybrid.multipliers.converged && energyShare > 1e-8;
    stage = refines ? clock.time('mesh', () => planner.next(current, errors)) : null;
    const isFinal = !stage;
    yield {
      unknowns,
      isFinal,
      solution(withTransport = false) {
        const {
          fields,
          iterations,
          converged,
          budget: water,
          probes,
          network,
          warnings,
        } = describeNetwork(model, hybrid, problem.sources, withTransport);
        const error = { flow: energyShare, field: Math.sqrt(energyShare) };
        warnings.push(...overBudget(unknowns, mesh));
        const result = {
          unknowns,
          iterations,
          converged,
          seconds: clock.read(),
          ...water,
          error,
          probes,
          network,
          warnings,
        };
        return { result, isFinal, origin: model.origin, size: model.size, tolerance: model.tolerance, ...fields };
      },
    };
  }
}
