// The fitted and the network method in time: follow the whole run on a mesh, refine where it failed, and repeat.
import { clamp } from '../../geometry/vector';
import type { Time } from '../../scenario/schema';
import { checkModel, NETWORK } from '../capabilities';
import { discretise, type Discretisation } from '../fem/discretisation';
import { clearCells } from '../fem/modelMesh';
import { discretiseNetwork } from '../fem/network';
import type { Events, Job } from '../job';
import { GROWTH, MeshPlanner, type Stage } from '../mesh/adapt';
import { Atlas } from '../mesh/atlas';
import { boxGrid, cellSides } from '../mesh/grid';
import { GridSizes } from '../mesh/gridSizes';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { layeringFor, meshMetric } from '../model/meshing';
import { geometryOf } from '../model/model';
import { overBudget } from '../results/warnings';
import type { Effort } from '../time/evolution';
import { firstMesh } from '../time/firstMesh';
import { type Pass, Run } from '../time/Run';

/** An early change is far smaller than the model, so the first passes are many and small. They end at this share of the budget. */
const [FIRST_SHARE, SMALL_SHARE, SLOW_GROWTH] = [1 / 80, 1 / 8, 1.3];
/** A mesh over this share of the budget is followed closely, as the last one's error is judged against it. */
const COMPARED_SHARE = 1 / 4;
/** Cuts may swallow a small pass's new vertices, so the small passes are limited too. */
const MOST_PASSES = { small: 15, all: 30 };

function backgroundErrors({ background, cut }: Stage<Discretisation>, errors: Float64Array): Float64Array {
  const sums = new Float64Array(background!.cellCount);
  const { cellCount, parent } = cut.fitted.mesh;
  for (let element = 0; element < errors.length; element++)
    sums[element < cellCount ? parent[element] : cut.fractures.parent[element - cellCount]] += errors[element];
  return sums;
}

export function* solveInTime(job: Job, time: Time, isNetwork: boolean): Events {
  const { budget, cells, clock } = job;
  const run = new Run(job.scenario, time, job.channels, isNetwork, clock);
  const { model } = run;
  if (isNetwork) checkModel(NETWORK, model);
  const atlas = isNetwork && model.dimension === 3 ? clock.time('mesh', () => new Atlas(geometryOf(model))) : null;
  const stageOn = (background: SimplexMesh): Stage<Discretisation> => {
    const cut = isNetwork ? discretiseNetwork(model, atlas, background) : discretise(model, background);
    return { background, cut, unknowns: isNetwork ? cut.fractures.junctions.count : cut.nodes.count };
  };
  const layering = isNetwork || cells ? null : layeringFor(model);
  const metric = isNetwork ? undefined : meshMetric(model);
  let count = 1;
  const planner = new MeshPlanner(budget, model.cutTolerance, stageOn, 1, (unknowns) =>
    unknowns < SMALL_SHARE * budget && count < MOST_PASSES.small ? SLOW_GROWTH : GROWTH,
  );
  let stage: Stage<Discretisation> | null = clock.time('mesh', () => {
    const vertices = clamp(FIRST_SHARE * budget, Math.min(budget / 10, 100), 2000);
    if (cells) return stageOn(atlas?.grid(Math.min(...cellSides(model.size, cells))) ?? boxGrid(model.size, cells));
    const graded = (own: number) => firstMesh(model, layering, run.schedule, own);
    return atlas
      ? planner.first((own) => atlas.grid(atlas.spacingFor(own)), vertices)
      : planner.first(graded, vertices, new GridSizes(geometryOf(model)));
  });
  const finerThan = (coarse: Stage<Discretisation>, { errors, axial }: Pass) =>
    planner.next(coarse, backgroundErrors(coarse, errors), {
      metric,
      ...(layering && { axial: backgroundErrors(coarse, axial) }),
      ...(!layering && !isNetwork && { isClear: clearCells(coarse.cut.fitted, coarse.background!.cellCount) }),
    });
  let isLast = Boolean(cells);
  for (; stage; count++) {
    const current: Stage<Discretisation> = stage;
    const { cut, unknowns } = current;
    isLast ||= planner.isFull(unknowns) || count === MOST_PASSES.all;
    const isCompared: boolean = job.tolerance > 0 || unknowns > COMPARED_SHARE * budget;
    const effort: Effort = isLast ? 'final' : isCompared ? 'compared' : 'steering';
    const stepping = run.pass(cut, effort);
    let step = stepping.next();
    for (; !step.done; step = stepping.next()) yield { kind: 'progress', unknowns, share: step.value };
    const pass = step.value;
    const { doubt, converged, solution } = pass;
    const isSettled: boolean = isLast || !converged || (count > 1 && job.tolerance > 0 && job.meetsTolerance(doubt()));
    stage = isSettled ? null : clock.time('mesh', () => finerThan(current, pass));
    // A mesh that proves to be the last is followed again, closely.
    if (!stage && effort === 'steering' && converged) [stage, isLast] = [current, true];
    yield job.wants(unknowns, !stage)
      ? {
          kind: 'solution',
          solution: solution(
            {
              unknowns,
              warnings: overBudget(unknowns, job.cap),
              isRough: stage !== null || job.wanted.kind === 'draft',
            },
            !stage,
          ),
        }
      : { kind: 'progress', unknowns };
  }
}
