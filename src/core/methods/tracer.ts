// Carries a tracer on each flow field that a method reports. A draft or an early pass gets a few particles. The final
// field gets more in three stages, and each stage reports a result.
import { allInWords } from '../../scenario/messages';
import type { Tracer } from '../../scenario/tracer';
import type { Events, Job, SolveEvent } from '../job';
import type { Result, Solution } from '../results/solution';
import { fewParticles } from '../tracer/curveWarnings';
import { OVERRUN } from '../tracer/kernelWidths';
import { ParticleEnsemble } from '../tracer/ParticleEnsemble';
import { TransportMedium } from '../tracer/TransportMedium';

/** A stage may spend `work` for each unknown of the flow, and aims at between `least` and `most` particles. */
interface Stage {
  work: number;
  least: number;
  most: number;
}

/** Work is counted and not timed, so that a run is repeatable. A flow solve costs about 100 for each unknown. */
const FIRST: Stage = { work: 12, least: 200, most: 2000 };
const BETTER: Stage = { work: 50, least: 2000, most: 20_000 };
const FINAL: Stage = { work: 175, least: 4000, most: 100_000 };
/** A stage may exceed its work by this factor, to reach its least number of particles. */
const OVERTIME = 20;
/** Each batch adds this share to the particles. */
const GROWTH = 0.4;

/**
 * Returns the relative error of the flow's field. The answer's own error may be mostly that of a well index, which does
 * not move the paths, so it counts for no more than the square of the error in the energy norm.
 */
const fieldErrorOf = ({ error }: Result): number => Math.min(error.flow ?? 0, (error.field ?? Infinity) ** 2);

/**
 * Adds particles in batches until the stage is done. Only the last stage cuts a batch short, so that the stages before
 * it make no difference to its result.
 */
function* grow(
  job: Job,
  ensemble: ParticleEnsemble,
  { work, least, most }: Stage,
  unknowns: number,
  isLast = false,
): Events {
  const allowed = work * Math.max(unknowns, 2000);
  const asked = job.scenario.tracer!.particles ?? Infinity;
  while (!ensemble.isEmpty) {
    const affordable = ensemble.particles > 0 ? (ensemble.particles * allowed) / Math.max(1, ensemble.work) : Infinity;
    const goal = Math.min(asked, most, Math.max(affordable, Math.min(least, OVERTIME * affordable)));
    const batch = Math.max(20, GROWTH * ensemble.particles);
    if (ensemble.particles >= (goal === asked ? goal : isLast ? 0.98 * goal : goal - batch / 2)) return;
    const count = Math.ceil(Math.min(batch, (isLast ? goal : asked) - ensemble.particles));
    for (const _ of job.clock.timeEach('tracer', ensemble.grow(count)))
      yield { kind: 'progress', unknowns, particles: ensemble.particles };
  }
}

function* carry(job: Job, tracer: Tracer, event: Extract<SolveEvent, { kind: 'solution' }>): Events {
  const { solution, transportMesh, background } = event;
  const { clock, wanted } = job;
  const { unknowns } = solution.result;
  const flow = { ...solution, transport: solution.transport! };
  const ensemble = clock.time('tracer', () => {
    const medium = new TransportMedium(job.model, flow, transportMesh!, OVERRUN * tracer.end, solution.result.flow);
    return new ParticleEnsemble(job.scenario, tracer, medium);
  });
  const described = (isFinal: boolean): Solution => {
    const [report, plume] = clock.time(
      'tracer',
      () => [ensemble.report(fieldErrorOf(solution.result)), ensemble.plume()] as const,
    );
    const isLast = isFinal && wanted.kind !== 'draft';
    const warnings = [
      ...solution.warnings,
      ...report.warnings,
      ...(isLast ? fewParticles(report.result, report.warnings) : []),
    ];
    return {
      ...solution,
      isFinal,
      warnings,
      transport: job.withTransport ? flow.transport : undefined,
      result: { ...solution.result, tracer: report.result, warnings: allInWords(warnings), seconds: clock.read() },
      plume,
    };
  };
  const asked = tracer.particles;
  if (!solution.isFinal || wanted.kind === 'draft') {
    yield* grow(job, ensemble, FIRST, unknowns, true);
    yield { kind: 'solution', solution: described(solution.isFinal), background };
    return;
  }
  // The tracer's work follows the budget, even if the flow proved exact on a coarse mesh. A network's unknowns are
  // cheaper, and count for half.
  const size = Math.max(unknowns, job.budget / (flow.rock.cells.length > 0 ? 1 : 2));
  for (const stage of job.wants(unknowns, false) ? [FIRST, BETTER] : []) {
    yield* grow(job, ensemble, stage, stage === FIRST ? unknowns : size);
    if (!ensemble.isEmpty && ensemble.particles < (asked ?? Infinity))
      yield { kind: 'solution', solution: described(false) };
  }
  yield* grow(job, ensemble, asked ? { work: Infinity, least: asked, most: asked } : FINAL, size, true);
  yield { kind: 'solution', solution: described(true), background };
}

export function* withTracer(job: Job, tracer: Tracer, flowEvents: Events): Events {
  for (const event of flowEvents)
    if (event.kind === 'solution') yield* carry(job, tracer, event);
    else yield event;
}
