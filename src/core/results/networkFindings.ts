// What the network method reports beyond the others: its clusters, and what it left out.
import { Simplex } from '../../geometry/simplex';
import { formulaOf } from '../bounds/data';
import type { System } from '../fem/assemble';
import { type Clusters, facetFinder } from '../fem/clusters';
import { fixesHead, impose, isJoined } from '../fem/conditions';
import { valueAt } from '../fem/sampler';
import { weightsWithin } from '../mesh/locator';
import { atFacet, facetCorner, facetOf } from '../mesh/slots';
import { isBorehole, type ModelFracture } from '../model/model';
import type { Assessment } from './assessment';
import { findingsOf } from './findings';
import type { Findings } from './report';
import { nameSome } from './warnings';

const no = () => false;

export function networkReport(
  system: System,
  flow: number,
  { ofFacet, isAnchored, boundaries }: Clusters,
): Pick<Findings, 'network' | 'warnings'> {
  const { model, fractures } = system.space.discretisation;
  const feeds = (index: number) =>
    !fixesHead(model.boundaries[index]) &&
    !isJoined(model.boundaries[index]) &&
    (formulaOf(model.boundaries[index]).over || formulaOf(model.boundaries[index])(0, 0, 0) !== 0);
  const hasBed = (index: number) =>
    impose(model.boundaries[index], {
      fixHead: no,
      addInflow: no,
      joinToHead: (_, leakance) => leakance < Infinity,
      joinToRate: no,
    });
  const onRock = model.boundaries
    .filter((_, index) => (feeds(index) || hasBed(index)) && system.openings.rockShare[index] > 0.01)
    .map(({ id }) => id);
  const [anchored, adrift] = [new Set<ModelFracture>(), new Set<ModelFracture>()];
  for (const [facet, material] of fractures.materials.entries())
    for (const fracture of material.fractures) (isAnchored[ofFacet[facet]] ? anchored : adrift).add(fracture);
  const isolated = model.fractures
    .filter((fracture) => adrift.has(fracture) && !anchored.has(fracture))
    .map(({ id }) => id);
  const isolatedClusters = isAnchored.filter((is) => !is).length;
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const warnings = [
    flow === 0 &&
      !model.isTransient &&
      'The network does not connect boundaries at different heads, so the flow is zero.',
    isolatedClusters > 0 &&
      `Left out, with no path to a fixed head: ${count(isolated.length, 'isolated fracture')} in ${count(isolatedClusters, 'cluster')} (${nameSome(isolated)}).`,
    boundaries.some((own, cluster) => !isAnchored[cluster] && [...own].some(feeds)) &&
      'The inflow at the mouths of isolated fractures is left out too, as it has nowhere to go.',
    [model.matrix, ...model.zones].some(({ source }) => source) &&
      "The network method has no rock, so the rock's sources have no effect.",
    model.zones.length > 0 &&
      `The network method has no rock, so zone ${nameSome(model.zones.map(({ id }) => id))} has no effect.`,
    onRock.length > 0 &&
      `The network method has no rock, so boundary ${nameSome(onRock)} brings water only through the fractures' mouths.`,
  ];
  const percolates = boundaries.some(({ size }, cluster) => size > 1 && isAnchored[cluster]);
  return {
    network: { clusters: isAnchored.length, isolated, percolates },
    warnings: warnings.filter((warning) => warning !== false),
  };
}

export function networkFindings(assessment: Assessment, clusters: Clusters): Findings {
  const { discretisation } = assessment.outcome;
  const { model, nodes } = discretisation;
  const { network, warnings } = networkReport(assessment.outcome.system, assessment.budget.flow, clusters);
  const findings = findingsOf(assessment, warnings);
  const cluster = clusters.ofFacet.map((index) => (clusters.isAnchored[index] ? index : -1));
  const head = findings.fractures.head.map((value, corner) => (cluster[facetOf(corner)] < 0 ? Number.NaN : value));
  for (const [boundary, node] of assessment.outcome.system.plumbing.nodeOf) {
    // An idle borehole among isolated fractures has no level either.
    const isAdrift = clusters.isAnchored[clusters.ofNode[node - nodes.count]] === false;
    if (isAdrift && isBorehole(model.boundaries[boundary]))
      findings.budget.boreholes[model.boundaries[boundary].id].head = null;
  }
  const facetsAt = facetFinder(discretisation);
  const shape = new Simplex(model.dimension);
  return {
    ...findings,
    network,
    fractures: { ...findings.fractures, head, cluster },
    headAt(point) {
      const facet = facetsAt(point).find((candidate) => cluster[candidate] >= 0);
      if (facet === undefined) return null;
      shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
      return valueAt(
        { nodes: atFacet(nodes.facets, facet, model.dimension), weights: weightsWithin(shape, point) },
        assessment.head,
      );
    },
  };
}
