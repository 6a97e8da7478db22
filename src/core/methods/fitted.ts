// Cut a mesh along the fractures, solve, refine the uncut mesh where the bounds differ, and repeat.
import { clamp } from '../../geometry/vector';
import type { MethodOf } from '../../scenario/schema';
import type { Known } from '../bounds/bestValue';
import { axialBackgroundErrors, backgroundErrors, growthFor } from '../bounds/refinement';
import { type Capabilities, checkModel } from '../capabilities';
import { discretise } from '../fem/discretisation';
import { LinearSpace } from '../fem/linearSpace';
import { QuadraticSpace } from '../fem/quadraticSpace';
import type { Space } from '../fem/space';
import { solveAndKeep } from '../fem/steady';
import type { Background, Events, Job, SolveEvent } from '../job';
import { GROWTH, MeshPlanner, type Stage } from '../mesh/adapt';
import { ColumnMesh } from '../mesh/ColumnMesh';
import { draftGrid } from '../mesh/draftGrid';
import { boxGrid, uniformGrids } from '../mesh/grid';
import { GridSizes } from '../mesh/gridSizes';
import { SimplexMesh } from '../mesh/simplexMesh';
import { layeredGrids, meshMetric } from '../model/meshing';
import { geometryOf } from '../model/model';
import { findingsOf } from '../results/findings';
import type { Answer } from '../results/solution';
import { isOutOfMemory } from '../outOfMemory';
import { scoped, TooLarge } from '../workspace';

const LINEAR: Capabilities = {
  name: 'the fitted method',
  takes: ['2D', '3D', 'barriers', 'conduits', 'inertia', 'plumbing'],
};
const QUADRATIC: Capabilities = { name: 'quadratic elements', takes: ['2D', '3D', 'barriers', 'conduits'] };

/** The first, uniform grid has this share of the budget. */
const FIRST_SHARE = 1 / 24;
/** However large the budget, the first picture comes at once. */
const LARGEST_FIRST = 5000;
const DRAFT_TOLERANCE = 1e-3;
/** A pass that only steers the refinement need not be solved far below its own error. */
const STEERING_TOLERANCE = 1e-4;
/** A larger mesh could not follow the pointer. */
const LARGEST_KEPT = 30_000;

const OUT_OF_MEMORY = 'A finer mesh would need more memory than there is, so mesh.unknowns was not used in full.';

const restored = ({ points, cells, columns }: Background, dimension: number): SimplexMesh =>
  columns ? ColumnMesh.of(columns) : new SimplexMesh(dimension, points, cells);

function draft(job: Job, kept?: Background): SolveEvent {
  const { model, budget, clock } = job;
  // Each fracture's cut adds about the square root (in 3D, the 2/3 power) of the vertex count.
  const vertices = Math.max(budget / 3, budget - 0.8 * model.fractures.length * budget ** (1 - 1 / model.dimension));
  const space = clock.time('mesh', () => {
    const geometry = geometryOf(model);
    const background = kept
      ? restored(kept, model.dimension)
      : (layeredGrids(model)?.(vertices) ?? draftGrid(geometry, new GridSizes(geometry).within(budget, vertices)));
    return new LinearSpace(discretise(model, background));
  });
  const outcome = solveAndKeep(space, clock, kept ? STEERING_TOLERANCE : DRAFT_TOLERANCE);
  return job.report(outcome.unknowns, true, () =>
    findingsOf(job.assess(outcome, { value: 'midpoint', mayGuarantee: true })),
  );
}

export function* solveFitted(job: Job, { order }: MethodOf<'fitted'>): Events {
  if (job.wanted.kind === 'draft') {
    const { background } = job.wanted;
    yield scoped(() => draft(job, background));
    return;
  }
  const { model, budget, cells, clock } = job;
  const isQuadratic = order === 2;
  checkModel(isQuadratic ? QUADRATIC : LINEAR, model);
  const perVertex = isQuadratic ? 2 ** model.dimension : 1;
  let kept: Background | undefined;
  const stageOn = (background: SimplexMesh): Stage<Space> => {
    const cut = new (isQuadratic ? QuadraticSpace : LinearSpace)(discretise(model, background));
    kept = !isQuadratic && cut.size <= LARGEST_KEPT ? background : undefined;
    // The last mesh is not refined again, and its background is a fifth of the memory.
    return { background: cells || planner.isFull(cut.size) ? null : background, cut, unknowns: cut.size };
  };
  let growth = GROWTH;
  const planner: MeshPlanner<Space> = new MeshPlanner(budget, model.cutTolerance, stageOn, perVertex, () => growth);
  const firstVertices = clamp(FIRST_SHARE * budget, Math.min(budget / 3, 200), LARGEST_FIRST) / perVertex;
  let nextStage: (() => Stage<Space>) | null = () =>
    cells
      ? stageOn(boxGrid(model.size, cells))
      : planner.first(
          (!isQuadratic && layeredGrids(model)) || uniformGrids(model),
          firstVertices,
          new GridSizes(geometryOf(model)),
        );

  let earlier: Answer | undefined;
  let known: Known | undefined;
  let lastSolved: SimplexMesh | null = null;
  const warnings: string[] = [];

  /** A function of its own, so that it holds none of the pass's arrays while the next mesh is cut. */
  const refinement = (background: SimplexMesh, unknowns: number, errors: Float64Array, axial?: Float64Array) => () =>
    planner.next({ background, unknowns }, errors, { metric: meshMetric(model), axial }) ?? {
      ...stageOn(background),
      background: null,
    };

  const pass = (): SolveEvent => {
    const { cut, background, unknowns } = clock.time('mesh', nextStage!);
    nextStage = null;
    // The first pass is solved in full, as it may prove exact; so is any that a tolerance could make the last.
    const onlySteers = earlier && background && !job.tolerance;
    // The bounds are those of linear elements on the same mesh, and quadratic ones are far nearer the truth than their midpoint.
    const assessment = job.assess(solveAndKeep(cut, clock, onlySteers ? STEERING_TOLERANCE : undefined), {
      value: isQuadratic ? 'own' : 'midpoint',
      mayGuarantee: true,
      earlier,
      known,
    });
    earlier = assessment.answer;
    known = assessment.known;
    lastSolved = background;
    const isFinal = !background || (onlySteers ? !assessment.outcome.solved.converged : job.isSettled(assessment));
    if (!isFinal) {
      const errors = backgroundErrors(assessment.bracket, background.cellCount);
      growth = growthFor(assessment.bracket, assessment.doubt, errors, unknowns / budget);
      nextStage = refinement(
        background,
        unknowns,
        errors,
        axialBackgroundErrors(assessment.bracket, background.cellCount),
      );
    }
    const event = job.report(unknowns, isFinal, () => findingsOf(assessment, warnings));
    return isFinal && event.kind === 'solution' ? { ...event, background: kept } : event;
  };
  const passWithinMemory = (): SolveEvent => {
    try {
      return scoped(pass);
    } catch (error) {
      if (!(error instanceof TooLarge || isOutOfMemory(error)) || !lastSolved) throw error;
      const background = lastSolved;
      lastSolved = null;
      warnings.push(OUT_OF_MEMORY);
      nextStage = () => ({ ...stageOn(background), background: null });
      return scoped(pass);
    }
  };
  while (nextStage) yield passWithinMemory();
}
