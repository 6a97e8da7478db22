// The one place where a Result is put together, for every method and for steady and transient flow alike.
import { allInWords, type Message, message } from '../../scenario/messages';
import type { Scenario } from '../../scenario/schema';
import type { System } from '../fem/system';
import type { Stopwatch } from '../stopwatch';
import { fractureResults } from './fractureResults';
import { geologyWarnings } from './geologyWarnings';
import { geometryWarnings } from './geometryWarnings';
import { withFeeders } from './lines';
import { solutionAt } from './moment';
import { networkReport } from './networkReport';
import type { Result, Solution } from './solution';
import type { TransportField } from './transportField';
import { variationWarnings } from './variationWarnings';
import { idleRivers, idleWarnings, overBudget, unusedConcentrations } from './warnings';

/** What a method has found on one mesh. */
export interface SolutionParts
  extends Pick<
    Solution,
    'rock' | 'fractures' | 'pipes' | 'boreholes' | 'reaches' | 'springs' | 'timeline' | 'waterTable'
  > {
  system: System;
  /** In 2D the numbers are for the whole thickness, and not for one metre of it. */
  numbers: Omit<Result, 'unknowns' | 'seconds' | 'fractures' | 'network' | 'warnings'>;
  warnings: Message[];
  /** Only a steady flow can carry particles. */
  transport?: () => TransportField;
}

interface PassDetails {
  unknowns: number;
  isFinal: boolean;
  isDraft: boolean;
  /** No more unknowns than this should have been used. A draft and a given grid have no such budget. */
  budget: number | null;
  withTransport: boolean;
  /** These warnings arose on the way to this pass. */
  warnings: Message[];
}

export function buildSolution(scenario: Scenario, parts: SolutionParts, pass: PassDetails, clock: Stopwatch): Solution {
  const { system, numbers, warnings: ofMethod, transport: transportOf, ...fields } = parts;
  const { unknowns, isFinal } = pass;
  const { clusters } = system;
  const { discretisation } = system.space;
  const { model, fractures } = discretisation;
  const { answer, iterations, converged: isSolved, ...others } = numbers;
  const converged = isSolved && Number.isFinite(answer.value);
  const ofNetwork = clusters && networkReport(system, numbers.flow, clusters);
  const warnings = [
    ...(ofNetwork?.warnings ?? []),
    ...pass.warnings,
    ...ofMethod,
    ...geometryWarnings(model),
    ...idleWarnings(model, fractures.materials, numbers, Boolean(clusters)),
    ...idleRivers(scenario, fields.reaches),
    ...overBudget(unknowns, pass.budget),
    ...(converged ? [] : [message('', 'notConverged')]),
    ...unusedConcentrations(scenario),
    ...geologyWarnings(scenario),
  ];
  const transport = pass.withTransport ? transportOf?.() : undefined;
  const result: Result = {
    answer,
    unknowns,
    iterations,
    converged,
    seconds: clock.read(),
    ...others,
    boreholes: withFeeders(numbers.boreholes, fields.boreholes),
    fractures: {},
    ...(ofNetwork && { network: ofNetwork.network }),
    warnings: [],
  };
  if (clusters) fields.fractures.cluster = clusters.ofFacet.map((index) => (clusters.isAnchored[index] ? index : -1));
  const { origin, size, tolerance, thickness } = model;
  const solution = { ...fields, result, warnings, isFinal, origin, size, tolerance, thickness, transport };
  const atEnd = fields.timeline ? solutionAt(solution, fields.timeline, fields.timeline.end) : solution;

  // These read the fluxes, which with time are known only now.
  atEnd.result.fractures = fractureResults(scenario, discretisation, atEnd);
  if (isFinal && !pass.isDraft) warnings.push(...variationWarnings(discretisation, atEnd));
  atEnd.result.warnings = allInWords(warnings);
  return atEnd;
}
