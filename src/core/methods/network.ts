// Water moves through the fractures alone. The head includes elevation, so gravity is in the model.
import { type Capabilities, checkModel } from '../capabilities';
import { assembleNetwork, findClusters, stillLevels } from '../fem/clusters';
import type { Discretisation } from '../fem/discretisation';
import { HybridSolution, poseMixed } from '../fem/mixedHybrid';
import { discretiseNetwork } from '../fem/network';
import type { Events, Job } from '../job';
import { MeshPlanner, type Stage } from '../mesh/adapt';
import { Atlas } from '../mesh/atlas';
import { boxGrid, uniformGrids } from '../mesh/grid';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { geometryOf } from '../model/model';
import { bracketError } from '../results/bracket';
import { networkFindings } from '../results/networkFindings';

/** With no rock to compare it with, a barrier is only a poor conductor. */
const NETWORK: Capabilities = { name: 'the network method', takes: ['2D', '3D', 'barriers', 'conduits'] };

export function* solveNetwork(job: Job): Events {
  const { model, budget, cells, clock } = job;
  checkModel(NETWORK, model);
  const atlas = model.dimension === 3 ? clock.time('mesh', () => new Atlas(geometryOf(model))) : null;
  const stageOn = (background: SimplexMesh): Stage<Discretisation> => {
    const cut = discretiseNetwork(model, atlas, background);
    return { background, cut, unknowns: cut.fractures.junctions.count };
  };
  const planner = new MeshPlanner(budget, model.tolerance, stageOn);
  let stage: Stage<Discretisation> | null = clock.time('mesh', () => {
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
    const current: Stage<Discretisation> = stage;
    const clusters = findClusters(current.cut);
    const system = clock.time('assemble', () => assembleNetwork(current.cut, clusters));
    const levels = stillLevels(system, clusters);
    const levelOf = (facet: number) => levels[clusters.ofFacet[facet]];
    const hybrid = new HybridSolution(poseMixed(system, levelOf), clock);
    const { errors, energyShare } = bracketError(
      system,
      hybrid,
      (facet) => levelOf(facet) !== null,
      current.background?.cellCount ?? 0,
    );
    const refines = atlas && !cells && hybrid.multipliers.converged && energyShare > 1e-8;
    stage = refines ? clock.time('mesh', () => planner.next(current, errors)) : null;
    yield job.report(current.unknowns, !stage, () =>
      networkFindings(system, hybrid, clusters, !levels.includes(null), energyShare),
    );
  }
}
