// Gathers, from a steady solve and its estimate, the parts from which report.ts builds a Solution.
import type { Vec3 } from '../../geometry/vector';
import type { Message } from '../../scenario/messages';
import { addMultiple } from '../arrays';
import { type Clusters, networkSampler } from '../fem/clusters';
import { Sampler, valueAt } from '../fem/sampler';
import type { SolvedSystem } from '../fem/steady';
import { hasDiverged, hasHead, type System } from '../fem/system';
import { saturationOf } from '../fem/waterTable/saturation';
import { facetOf } from '../mesh/slots';
import { isInHole } from '../model/lines';
import { isBorehole } from '../model/model';
import { assumptionWarnings } from './assumptions';
import { type Estimate, multipleOfAdjoint } from './estimate';
import { inflowLogs } from './feeders';
import { solutionFields } from './fields';
import { nearFieldReader, pipeResults } from './lines';
import { reachesOf, reachInflows, withInflows } from './reaches';
import type { SolutionParts } from './report';
import type { FractureField } from './solution';
import { drainsOf, springsOf, withoutTrickles } from './springs';
import { transportField } from './transportField';
import { waterTableWarnings } from './unconfined';
import type { WaterBalance } from './waterBalance';
import { moistureOf, probeTables, tableFrameOf } from './waterTable';

/** Reads the head anywhere in the domain. On a fracture whose walls may differ, that is the fracture's own. */
export function headReader(
  { discretisation, system, solved }: SolvedSystem,
  head = solved.head,
): (point: Vec3) => number {
  const sampler = new Sampler(discretisation);
  const sampleAt = (point: Vec3) => sampler.at(point, (material) => material.splitsWalls);
  return (point) => system.space.headAt(sampleAt(point), point, head);
}

/** A network has a head only on its fractures. */
function networkHeadReader(system: System, head: Float64Array): (point: Vec3) => number | null {
  const sampler = networkSampler(system);
  return (point) => {
    const sample = sampler.at(point);
    return sample && valueAt(sample, head);
  };
}

/** A probe in a borehole reads its level. Any other reads the mesh's head, and the near field of boreholes and pipes. */
function probeHeads(
  { solvedSystem, bounds, head, waterTable }: Estimate,
  { boreholes }: WaterBalance,
  flows: Float64Array,
) {
  const { system } = bounds.primal;
  const { model } = solvedSystem.discretisation;
  const meshHead = system.clusters ? networkHeadReader(system, head) : headReader(solvedSystem, head);
  const nearField = nearFieldReader(system.plumbing, flows);
  const saturation = saturationOf(model);
  const headAt = (point: Vec3): number | null => {
    const hole = model.lines.find((line) => line.boundary >= 0 && isInHole(line, point));
    if (hole) return boreholes[hole.id].head;
    const onMesh = model.contains(point) ? meshHead(point) : null;
    if (onMesh === null || !waterTable) return onMesh === null ? null : onMesh + nearField(point);
    const floor = model.zeroPressureHead(...point);
    if (onMesh - floor < -moistureOf(model)) return null;
    // In a map it is the potential that has a logarithmic cone.
    const pressure = saturation.pressureOf(saturation.potential(onMesh - floor) + nearField(point));
    return floor + pressure;
  };
  return Object.fromEntries(model.probes.map(({ id, points }) => [id, points.map(headAt)]));
}

/** Gives the equilibrated flux, plus as much of the adjoint's as brings the goal's boundary to the flow that is reported. */
function reportedFlux({ bounds, inflows }: Estimate): Float64Array {
  const { primal, adjoint, goal, flows } = bounds;
  const change = inflows[goal.boundary] - flows.ofFlux.net[goal.boundary];
  const multiple = goal.quantity === 'flow' && !primal.system.waterTable ? multipleOfAdjoint(bounds, change) : 0;
  return multiple === 0
    ? primal.flux.all.copy()
    : addMultiple(primal.flux.all.copy(), adjoint.flux.all.array, multiple);
}

/** A 2D model is solved for one metre of its thickness, and this scales its flows up to the whole. */
function forWholeThickness({ answer, balance }: Estimate, thickness: number): Pick<Estimate, 'answer' | 'balance'> {
  const whole = structuredClone(balance);
  for (const boundary of Object.values(whole.boundaries))
    for (const part of ['inflow', 'entering', 'leaving', 'runoff'] as const)
      if (boundary[part]) boundary[part] *= thickness;
  for (const exchange of [whole.rivers, whole.leakage].flatMap((own) => Object.values(own ?? {})))
    for (const part of ['inflow', 'entering', 'leaving'] as const) exchange[part] *= thickness;
  for (const borehole of Object.values(whole.boreholes)) borehole.rate *= thickness;
  for (const total of ['wells', 'sources', 'flow'] as const) whole[total] *= thickness;
  const factor = answer.quantity === 'flow' ? thickness : 1;
  const { value, low, high } = answer;
  return { answer: { ...answer, value: factor * value, low: factor * low, high: factor * high }, balance: whole };
}

/** Clears the head on the facets that no fixed head reaches, and the level of an idle borehole among them. */
function leaveOutIsolated(system: System, clusters: Clusters, { head }: FractureField, { boreholes }: WaterBalance) {
  const { model, nodes } = system.space.discretisation;
  for (let corner = 0; corner < head.length; corner++) if (!hasHead(system, facetOf(corner))) head[corner] = Number.NaN;
  for (const [boundary, node] of system.plumbing.nodeOf) {
    const isIsolated = clusters.isAnchored[clusters.ofNode[node - nodes.count]] === false;
    if (isIsolated && isBorehole(model.boundaries[boundary])) boreholes[model.boundaries[boundary].id].head = null;
  }
}

export function steadyParts(estimate: Estimate, warnings: Message[] = []): SolutionParts {
  const { solvedSystem, error, head, bounds, waterTable } = estimate;
  const { system, heads, flux } = bounds.primal;
  const { model } = solvedSystem.discretisation;
  const fields = solutionFields(estimate);
  // The plumbing's flows are the mean of those that the head drives and the equilibrated ones.
  const ofHead = system.plumbing.flows(heads);
  const flows =
    model.aquifer === 'freeSurface' ? ofHead : ofHead.map((water, k) => (water + flux.plumbing.array[k]) / 2);
  const pipes = pipeResults(model, system.plumbing, head, flows);
  const { answer, balance } = forWholeThickness(estimate, model.thickness);
  if (system.clusters) leaveOutIsolated(system, system.clusters, fields.fractures, balance);
  const probes = probeHeads(estimate, balance, flows);
  const reaches = reachesOf(system);
  const drains = drainsOf(system);
  const drained = withoutTrickles(
    drains,
    drains.map(({ passage }) => flows[passage]),
    waterTable ? estimate.balance.flow : 0,
  );
  const { iterations, converged } = solvedSystem.solved;
  return {
    system,
    numbers: {
      answer,
      iterations,
      converged: converged && !hasDiverged(system),
      ...balance,
      pipes: pipes.pipes,
      error,
      probes,
      ...(waterTable && {
        waterTable: probeTables(tableFrameOf(system), waterTable, probes),
        springs: springsOf(drains, drained, model),
      }),
    },
    waterTable,
    warnings: [
      ...warnings,
      ...waterTableWarnings(system, estimate.inflows),
      ...assumptionWarnings(estimate, fields.fractures),
    ],
    ...fields,
    pipes: pipes.fields,
    boreholes: inflowLogs(system, flows, fields.fractures.flow, estimate.balance.boreholes),
    reaches: withInflows(reaches, reachInflows(reaches, flows), model.thickness),
    springs: drains.filter((_, k) => drained[k] > 0).map(({ corners }) => corners),
    transport: () => transportField(system, reportedFlux(estimate), bounds.graph),
  };
}
