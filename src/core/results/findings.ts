// From an assessed solve to its findings.
import type { Vec3 } from '../../geometry/vector';
import { Sampler } from '../fem/sampler';
import type { Outcome } from '../fem/steady';
import { Flux } from '../flux/flux';
import { kernels } from '../workspace';
import type { Assessment } from './assessment';
import { assumptionWarnings } from './assumptions';
import { solutionFields } from './fields';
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
function reportedFlux({ bracket: { own, adjoint, goal, graph, tallies }, budget, answer }: Assessment): Flux {
  const shares = tallies.adjoint.net;
  if (goal.quantity === 'head' || shares.every((share, boundary) => share === 0 || boundary === goal.boundary))
    return own.flux;
  const multiple = (budget.boundaries[answer.of!].inflow - tallies.own.net[goal.boundary]) / shares[goal.boundary];
  const flux = new Flux(graph.discretisation);
  flux.all.array.set(own.flux.all.array);
  kernels.combine(flux.all, 1, adjoint.flux.all, multiple, flux.all.length);
  return flux;
}

export function findingsOf(assessment: Assessment, warnings: string[] = []): Findings {
  const { outcome, answer, budget, error, head, bracket } = assessment;
  const fields = solutionFields(assessment);
  return {
    answer,
    iterations: outcome.solved.iterations,
    converged: outcome.solved.converged,
    budget,
    error,
    materials: outcome.discretisation.fractures.materials,
    warnings: [...warnings, ...assumptionWarnings(assessment, fields.fractures)],
    headAt: headReader(outcome, head),
    ...fields,
    transport: () => transportField(bracket.own.system, reportedFlux(assessment), bracket.graph),
  };
}
