// The parts of a transient pass's Solution. Its numbers are those of the end, and its timeline gives the fields at any
// time.
import type { Message } from '../../scenario/messages';
import { runsOff } from '../fem/conditions';
import { LAMINAR_UP_TO } from '../fem/plumbing/pipeLaw';
import { hasHead } from '../fem/system';
import { facetOf } from '../mesh/slots';
import { inflowLogs } from '../results/feeders';
import { facetTraits, rockField } from '../results/fields';
import { pipePlaces, pipeResults } from '../results/lines';
import { historyOf, numbersAt } from '../results/moment';
import type { SolutionParts } from '../results/report';
import { type Timeline, valuesAt } from '../results/timeline';
import { chooseGoal } from './goalAndScales';
import { HistoryError } from './HistoryError';
import type { Integrated } from './methodOfLines';
import { withoutRipple } from './ripple';
import { warningsInTime } from './warnings';

function pictureParts({ system, functionals: { drains } }: Integrated): Timeline['pictureParts'] {
  const { plumbing } = system;
  const { model, coefficients, nodes } = system.space.discretisation;
  const isLeftOut = (corner: number) => !hasHead(system, facetOf(corner));
  const [near, far] = nodes.walls.map((wall) =>
    wall.map((node, corner) => (isLeftOut(corner) ? -1 : nodes.facets[corner] >= 0 ? nodes.facets[corner] : node)),
  );
  const pipes = [...plumbing.runs].map(([index, run]) => {
    const law = plumbing.links[run.find(({ link }) => link >= 0)?.link ?? -1]?.pipe?.law;
    return {
      nodes: [run[0].ends[0], ...run.map(({ ends }) => ends[1])],
      ...pipePlaces(model, index, run),
      laminarFlow: law ? LAMINAR_UP_TO / law.reynolds(1) : Infinity,
    };
  });
  const { tensors, kinds } = coefficients.conductivity;
  const conductivity = system.waterTable
    ? { tensors, kinds, factors: coefficients.variation?.factors }
    : coefficients.conductivity;
  return { corners: [near, far], conductivity, pipes, drains };
}

function timelineOf(solved: Integrated, estimate: HistoryError): Timeline {
  const { run, system, problem, trajectory } = solved;
  const { dynamics, heads, readings, plumbing, given, exchanged = 0 } = trajectory;
  const { frame } = solved.functionals;
  const { few, now, earlier, headLimits } = estimate;
  const goal = chooseGoal(system, few.layout, now.drawn.rows);
  return {
    ...run.schedule,
    dynamics,
    heads,
    facetFlows: trajectory.facetFlows(),
    readings: problem.hasConstantMatrix ? withoutRipple(readings, few, now.drawn, earlier?.drawn.rows) : readings,
    plumbing,
    layout: solved.functionals.layout,
    headLimits,
    goal: { ...goal, index: goal.index + few.dropped },
    leastFlow: Math.max(estimate.leastFlow, system.space.discretisation.model.thickness * exchanged),
    errorEstimates: estimate.ofGoal(goal.index),
    pictureParts: pictureParts(solved),
    ...(frame && { table: { frame, given, hasRain: system.space.discretisation.model.boundaries.map(runsOff) } }),
  };
}

/** `dataWarnings` is null for a draft or an early pass, whose mesh is known to be coarse and needs no warning of that. */
export function transientParts(
  solved: Integrated,
  estimate: HistoryError,
  dataWarnings: Message[] | null,
): SolutionParts {
  const { run, system, trajectory, converged } = solved;
  const { model, fractures, nodes } = system.space.discretisation;
  const { error, warnings } = estimate.summary();
  const timeline = timelineOf(solved, estimate);
  const head = valuesAt(timeline, timeline.heads, timeline.end);
  const flows = solved.boreholeLayers.plumbingFlows(trajectory.finalHead());
  // The fluxes and the pipes' numbers are filled in by `solutionAt`, at whatever time is shown.
  const none = new Float32Array(0);
  return {
    system,
    numbers: {
      ...numbersAt(timeline, timeline.end),
      iterations: trajectory.iterations,
      converged,
      error: { flow: null, field: Math.sqrt(estimate.energyError) },
      history: historyOf(timeline, run.outputs, error),
      pipes: {},
    },
    warnings: [
      ...(dataWarnings ? [...warnings, ...dataWarnings] : []),
      ...warningsInTime(solved, timeline, !dataWarnings),
    ],
    rock: rockField(system.space.discretisation, head, none),
    fractures: { corners: nodes.walls[0], head, flow: none, ...facetTraits(fractures.materials) },
    pipes: pipeResults(model, system.plumbing, head, flows).fields,
    boreholes: inflowLogs(system, flows, valuesAt(timeline, timeline.facetFlows, timeline.end)),
    reaches: solved.functionals.reaches.map(({ of, ends }) => ({ of, ends, inflow: 0 })),
    springs: [],
    timeline,
  };
}
