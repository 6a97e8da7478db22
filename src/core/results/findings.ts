// From an assessed solve to its findings.
import { type Vec3, vectorAt } from '../../geometry/vector';
import { Sampler } from '../fem/sampler';
import type { Outcome } from '../fem/steady';
import type { Assessment } from './assessment';
import { assumptionWarnings } from './assumptions';
import { inflowLogs } from './feeders';
import { solutionFields } from './fields';
import { groundOf } from './ground';
import { midwayFlows, nearFieldReader, pipeResults } from './lines';
import type { Findings } from './report';
import { transportField } from './transportField';

/** Reads the head anywhere in the domain. On a fracture whose walls may differ, that is the fracture's own. */
export function headReader({ discretisation, system, solved }: Outcome, head = solved.head): (point: Vec3) => number {
  const sampler = new Sampler(discretisation);
  return (point) =>
    system.space.headAt(
      sampler.at(point, (material) => material.splitsWalls),
      point,
      head,
    );
}

/** The balanced flux, with as much of the adjoint's as brings the answer's boundary to the flow that is reported. */
function reportedFlows({ bracket: { own, adjoint, goal, tallies }, inflows }: Assessment): Float64Array {
  const shares = tallies.adjoint.net;
  const flows = own.flux.all.copy();
  if (goal.quantity === 'head' || shares.every((share, boundary) => share === 0 || boundary === goal.boundary))
    return flows;
  const multiple = (inflows[goal.boundary] - tallies.own.net[goal.boundary]) / shares[goal.boundary];
  const added = adjoint.flux.all.array;
  for (let slot = 0; slot < flows.length; slot++) flows[slot] += multiple * added[slot];
  return flows;
}

export function findingsOf(assessment: Assessment, warnings: string[] = []): Findings {
  const { outcome, answer, budget, error, head, bracket } = assessment;
  const fields = solutionFields(assessment);
  const { model, nodes } = outcome.discretisation;
  const { plumbing } = bracket.own.system;
  const flows = midwayFlows(bracket);
  const pipes = pipeResults(model, plumbing, head, flows);
  const [meshHead, nearField] = [headReader(outcome, head), nearFieldReader(plumbing, flows)];
  const springs = [
    ...plumbing.couplings
      .filter(({ isDrain }, k) => isDrain && flows[k] > 0)
      .map(({ inner }) => inner.map((node) => vectorAt(nodes.points, node))),
    ...plumbing.links.filter(({ isDrain, isOpen }) => isDrain && isOpen).map(({ to }) => [plumbing.node(to).point]),
  ];
  return {
    pipeResults: pipes.pipes,
    pipes: pipes.fields,
    boreholes: inflowLogs(bracket.own.system, flows, fields.fractures.flow, budget.boreholes),
    springs,
    nearField,
    answer,
    iterations: outcome.solved.iterations,
    converged: outcome.solved.converged,
    budget,
    error,
    materials: outcome.discretisation.fractures.materials,
    warnings: [...warnings, ...assumptionWarnings(assessment, fields.fractures)],
    headAt: meshHead,
    ...fields,
    transport: () => transportField(bracket.own.system, reportedFlows(assessment), bracket.graph),
    ground: () => groundOf(bracket.own.system),
  };
}
