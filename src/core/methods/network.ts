// Water moves through the fractures alone. The head includes elevation, so gravity is in the model.
import { refuse } from '../../scenario/errors';
import { type Capabilities, checkModel } from '../capabilities';
import { findClusters, HybridSolution } from '../fem/mixedHybrid';
import { meshNetwork, type NetworkMesh } from '../fem/networkMesh';
import { type PosedNetwork, poseProblem } from '../fem/networkProblem';
import type { Events, Job } from '../job';
import { MeshPlanner, type Stage } from '../mesh/adapt';
import { Atlas } from '../mesh/atlas';
import { boxGrid, uniformGrids } from '../mesh/grid';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { facetCorner } from '../mesh/slots';
import { geometryOf, type Model } from '../model/model';
import { bracketError } from '../results/bracket';
import { networkFindings } from '../results/networkFindings';
import type { Stopwatch } from '../stopwatch';

/** With no rock to compare it with, a barrier is only a poor conductor. */
const NETWORK: Capabilities = {
  name: 'the network method',
  dimensions: [2, 3],
  barriers: true,
  conduits: true,
  inertia: false,
};

const UNANCHORED = 'is in a cluster with no path to a fixed head, so its water has nowhere to go';

function solveOn(model: Model, problem: PosedNetwork, clock: Stopwatch): HybridSolution {
  const { mesh, sources, supply, intakes } = problem;
  const { clusters, ofRidge } = findClusters(problem);
  const isAnchored = (facet: number) => clusters[ofRidge[mesh.ridges.ofHalf[facetCorner(facet)]]].isAnchored;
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
  return new HybridSolution(problem, findClusters(problem), clock);
}

export function* solveNetwork(job: Job): Events {
  const { model, budget, cells, clock } = job;
  checkModel(NETWORK, model);
  const atlas = model.dimension === 3 ? clock.time('mesh', () => new Atlas(geometryOf(model))) : null;
  const stageOn = (background: SimplexMesh): Stage<NetworkMesh> => {
    const cut = meshNetwork(model, atlas, background);
    return { background, cut, unknowns: cut.ridges.count };
  };
  const planner = new MeshPlanner(budget, model.tolerance, stageOn);
  let stage: Stage<NetworkMesh> | null = clock.time('mesh', () => {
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
    const problem = clock.time('assemble', () => poseProblem(model, current.cut));
    const hybrid = solveOn(model, problem, clock);
    const { errors, energyShare } = bracketError(model, hybrid, current.background?.cellCount ?? 0);
    const refines = atlas && !cells && hybrid.multipliers.converged && energyShare > 1e-8;
    stage = refines ? clock.time('mesh', () => planner.next(current, errors)) : null;
    yield job.report(current.unknowns, !stage, () => networkFindings(model, hybrid, problem.sources, energyShare));
  }
}
