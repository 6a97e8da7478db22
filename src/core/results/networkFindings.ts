// From the mixed-hybrid solution to its findings. Its rock has no cells.
import { sumOfProducts } from '../arrays';
import type { System } from '../fem/assemble';
import { type Clusters, facetFinder } from '../fem/clusters';
import type { Discretisation } from '../fem/discretisation';
import type { HybridSolution } from '../fem/mixedHybrid';
import { FREE } from '../linear/circuit';
import { weightsWithin } from '../mesh/locator';
import { ridgeWidth } from '../mesh/ridges';
import { centroidOf } from '../mesh/simplexMesh';
import { atFacet, facetCorner, facetOf } from '../mesh/slots';
import type { ModelFracture } from '../model/model';
import { facetLabels, rockField } from './fields';
import { Ledger } from './ledger';
import type { Findings } from './report';
import type { FractureField } from './solution';
import { transportField } from './transportField';
import { nameSome } from './warnings';

/** For the picture, each node takes the mean of the multipliers around it; on a mouth, the fixed one. */
function networkField(
  { fractures: mesh, nodes }: Discretisation,
  hybrid: HybridSolution,
  { ofFacet, isAnchored }: Clusters,
): FractureField {
  const { dimension, materials, junctions } = mesh;
  const flow = new Float32Array(3 * mesh.count);
  const cluster = ofFacet.map((index) => (isAnchored[index] ? index : -1));
  const [totals, weights] = [0, 1].map(() => new Float64Array(nodes.count));
  for (let facet = 0; facet < mesh.count; facet++) {
    const heads = hybrid.cornerHeads(facet);
    const weight = hybrid.shape.measure * materials[facet].transmissivity;
    flow.set(hybrid.flowAt(facet, centroidOf(mesh.points, mesh.corners, facetCorner(facet), dimension)), 3 * facet);
    for (const [k, node] of atFacet(nodes.facets, facet, dimension).entries()) {
      totals[node] += weight * heads[k];
      weights[node] += weight;
    }
  }
  const atNode = totals.map((total, node) => total / weights[node]);
  for (const half of mesh.mouths.keys()) {
    const { fixedBy, fixedHead } = hybrid.problem.circuit;
    if (fixedBy[junctions.ofHalf[half]] !== FREE)
      for (const corner of mesh.ridges.cornersOf(half))
        atNode[nodes.facets[corner]] = fixedHead[junctions.ofHalf[half]];
  }
  const head = Float64Array.from(nodes.facets, (node, corner) =>
    cluster[facetOf(corner)] < 0 ? Number.NaN : (atNode[node] ?? 0),
  );
  return { ...facetLabels(materials), corners: nodes.walls[0], head, flow, cluster };
}

function networkReport(
  { space, mouthInflow }: System,
  { ofFacet, isAnchored, boundaries }: Clusters,
  isStill: boolean,
): Pick<Findings, 'network' | 'warnings'> {
  const { model, fractures } = space.discretisation;
  const [anchored, adrift] = [new Set<ModelFracture>(), new Set<ModelFracture>()];
  for (const [facet, material] of fractures.materials.entries())
    for (const fracture of material.fractures) (isAnchored[ofFacet[facet]] ? anchored : adrift).add(fracture);
  const isolated = model.fractures
    .filter((fracture) => adrift.has(fracture) && !anchored.has(fracture))
    .map(({ id }) => id);
  const isolatedClusters = isAnchored.filter((is) => !is).length;
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const warnings = [
    isStill && 'The network does not connect boundaries at different heads, so the flow is zero.',
    isolatedClusters > 0 &&
      `Left out, with no path to a fixed head: ${count(isolated.length, 'isolated fracture')} in ${count(isolatedClusters, 'cluster')} (${nameSome(isolated)}).`,
    [...mouthInflow].some(([half, water]) => water !== 0 && !isAnchored[ofFacet[facetOf(half)]]) &&
      'The inflow at the mouths of isolated fractures is left out too, as it has nowhere to go.',
    [model.matrix, ...model.zones].some(({ source }) => source) &&
      "The network method has no rock, so the rock's sources have no effect.",
  ];
  const percolates = boundaries.some(({ size }, cluster) => size > 1 && isAnchored[cluster]);
  return {
    network: { clusters: isAnchored.length, isolated, percolates },
    warnings: warnings.filter((warning) => warning !== false),
  };
}

export function networkFindings(
  system: System,
  hybrid: HybridSolution,
  clusters: Clusters,
  isStill: boolean,
  energyShare: number,
): Findings {
  const { discretisation } = system.space;
  const { model, fractures } = discretisation;
  const { ridges, junctions, mouths } = fractures;
  const { iterations, converged, head, reaction } = hybrid.multipliers;
  const isAnchored = (facet: number) => clusters.isAnchored[clusters.ofFacet[facet]];
  const ledger = new Ledger(model);
  const seen = new Set<number>();
  for (const [half, boundary] of mouths) {
    const junction = junctions.ofHalf[half];
    if (!isAnchored(facetOf(half))) continue;
    ledger.addInflow(boundary, system.mouthInflow.get(half) ?? (seen.has(junction) ? 0 : reaction[junction]));
    if (!seen.has(junction)) ledger.addHead(boundary, ridgeWidth(fractures, ridges.ofHalf[half]), head[junction]);
    seen.add(junction);
  }
  for (const water of system.facetSupply) ledger.addSource(water);
  const facetsAt = facetFinder(discretisation);
  const none = new Float64Array(0);
  return {
    iterations,
    converged,
    budget: ledger.close(),
    error: { flow: energyShare, field: Math.sqrt(energyShare) },
    materials: fractures.materials,
    ...networkReport(system, clusters, isStill),
    headAt(point) {
      const facet = facetsAt(point).find(isAnchored);
      if (facet === undefined) return null;
      const heads = hybrid.cornerHeads(facet);
      return sumOfProducts(heads, weightsWithin(hybrid.shape, point));
    },
    rock: rockField(discretisation, { head: none, fine: none }),
    fractures: networkField(discretisation, hybrid, clusters),
    transport: () =>
      transportField(system, {
        face: none,
        half: hybrid.ridgeFlow,
        outerWall: new Float64Array(fractures.count),
        arm: [],
      }),
  };
}
