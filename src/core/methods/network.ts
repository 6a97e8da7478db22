// Water moves through the fractures alone. The head includes elevation, so gravity is in the model.
import type { Known } from '../bounds/bestValue';
import { backgroundErrors, growthFor } from '../bounds/refinement';
import { checkModel, NETWORK } from '../capabilities';
import { plumbingOf } from '../fem/assemble';
import { assembleNetwork, clusterLevels, findClusters } from '../fem/clusters';
import type { Discretisation } from '../fem/discretisation';
import { LinearSpace } from '../fem/linearSpace';
import { discretiseNetwork } from '../fem/network';
import { solveSystem } from '../fem/steady';
import type { Events, Job, SolveEvent } from '../job';
import { GROWTH, MeshPlanner, type Stage } from '../mesh/adapt';
import { Atlas } from '../mesh/atlas';
import { boxGrid, cellSides, uniformGrids } from '../mesh/grid';
import { GridSizes } from '../mesh/gridSizes';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { geometryOf } from '../model/model';
import { networkFindings } from '../results/networkFindings';
import { scoped } from '../workspace';

export function* solveNetwork(job: Job): Events {
  const { model, budget, cells, clock } = job;
  checkModel(NETWORK, model);
  const atlas = model.dimension === 3 ? clock.time('mesh', () => new Atlas(geometryOf(model))) : null;
  const stageOn = (background: SimplexMesh): Stage<Discretisation> => {
    const cut = discretiseNetwork(model, atlas, background);
    return { background, cut, unknowns: cut.fractures.junctions.count };
  };
  let growth = GROWTH;
  const planner = new MeshPlanner(budget, model.cutTolerance, stageOn, 1, () => growth);
  let stage: Stage<Discretisation> | null = clock.time('mesh', () => {
    if (cells) return stageOn(atlas?.grid(Math.min(...cellSides(model.size, cells))) ?? boxGrid(model.size, cells));
    // Segments are solved exactly however long they are, so in 2D the mesh serves only sources and the picture.
    return atlas
      ? planner.first((vertices) => atlas.grid(atlas.spacingFor(vertices)), budget / 30)
      : planner.first(uniformGrids(model), budget / 4, new GridSizes(geometryOf(model)));
  });
  let known: Known | undefined;
  const pass = (current: Stage<Discretisation>): SolveEvent => {
    const plumbing = clock.time('assemble', () => plumbingOf(new LinearSpace(current.cut)));
    const clusters = findClusters(current.cut, plumbing);
    const counts = (facet: number) => clusters.isAnchored[clusters.ofFacet[facet]];
    const system = clock.time('assemble', () => assembleNetwork(current.cut, plumbing, clusters));
    const found = clock.time('solve', () => solveSystem(system, { start: clusterLevels(system, clusters), counts }));
    const outcome = { discretisation: system.space.discretisation, system, unknowns: current.unknowns, ...found };
    const assessment = job.assess(outcome, { value: 'midpoint', mayGuarantee: true, counts, known });
    known = assessment.known;
    const errors =
      cells || job.isSettled(assessment) ? null : backgroundErrors(assessment.bracket, current.background!.cellCount);
    if (errors) growth = growthFor(assessment.bracket, assessment.doubt, errors, current.unknowns / budget);
    stage = errors && clock.time('mesh', () => planner.next(current, errors));
    return job.report(current.unknowns, !stage, () => networkFindings(assessment, clusters));
  };
  while (stage) yield scoped(() => pass(stage!));
}
