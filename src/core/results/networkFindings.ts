// From the mixed-hybrid solution to its findings. Its rock has no cells.
import type { Vec3 } from '../../geometry/vector';
import type { HybridSolution } from '../fem/mixedHybrid';
import { facetFinder, perFacet, ridgeLength } from '../fem/networkProblem';
import { FREE } from '../linear/circuit';
import { weightsWithin } from '../mesh/locator';
import { centroidOf } from '../mesh/simplexMesh';
import { facetCorner, facetOf } from '../mesh/slots';
import type { Model } from '../model/model';
import { Ledger } from './ledger';
import type { Findings } from './report';
import type { FractureField, Result } from './solution';
import {
  type Entry,
  fileRoutes,
  junctionCode,
  OUTSIDE,
  type Route,
  shareAmong,
  type TransportField,
} from './transportField';
import { nameSome } from './warnings';

function fractureField(model: Model, hybrid: HybridSolution): FractureField {
  const { mesh, transmissivity, fixedBy, fixedHead } = hybrid.problem;
  const { vertices, dimension, ridges } = mesh;
  const count = transmissivity.length;
  const flow = new Float32Array(3 * count);
  const cluster = Int32Array.from({ length: count }, (_, facet) =>
    hybrid.clustering.clusters[hybrid.clusterOf(facet)].isAnchored ? hybrid.clusterOf(facet) : -1,
  );
  // For the picture, each vertex takes the mean of the multipliers around it; on a mouth, of the fixed ones.
  const [totals, weights] = [0, 1].map(() => new Float64Array(mesh.points.length / 3));
  for (let facet = 0; facet < count; facet++) {
    const heads = hybrid.cornerHeads(facet);
    const weight = hybrid.shape.measure * transmissivity[facet];
    flow.set(
      hybrid.flowAt(facet, centroidOf(mesh.points, mesh.corners, facetCorner(facet), dimension)),
      facetCorner(facet),
    );
    for (let k = 0; k < dimension && cluster[facet] >= 0; k++) {
      totals[vertices[facetCorner(facet, k)]] += weight * heads[k];
      weights[vertices[facetCorner(facet, k)]] += weight;
    }
  }
  const atVertex = totals.map((total, vertex) => total / weights[vertex]);
  for (const [ridge, boundary] of fixedBy.entries())
    if (boundary !== FREE) atVertex[ridges.ends.low[ridge]] = atVertex[ridges.ends.high[ridge]] = fixedHead[ridge];
  return {
    corners: mesh.corners,
    head: Float64Array.from(vertices, (vertex, corner) =>
      cluster[facetOf(corner)] < 0 ? Number.NaN : (atVertex[vertex] ?? 0),
    ),
    flow,
    fracture: Int32Array.from(mesh.fractures, (indices) => model.fractures[indices[indices.length - 1]].index),
    aperture: new Float32Array(perFacet(model, mesh, ({ aperture }) => aperture)),
    isBarrier: new Uint8Array(count),
    cluster,
  };
}

/** The water that enters at a ridge from outside. */
function inflowAt({ problem, ridgeFlow }: HybridSolution, ridge: number): number {
  return problem.mesh.ridges.halvesAt(ridge).reduce((sum, half) => sum - ridgeFlow[half], 0);
}

function transportField(model: Model, hybrid: HybridSolution): TransportField {
  const { mesh, supply } = hybrid.problem;
  const { ridges, ridgeBoundary } = mesh;
  // Through a closed rim the flow is zero only to the solver's tolerance, and must not tempt a particle.
  const ridgeFlow = hybrid.ridgeFlow.map((flow, half) =>
    ridges.ofHalf[half] >= 0 && (ridges.degree(ridges.ofHalf[half]) > 1 || ridgeBoundary[ridges.ofHalf[half]] >= 0)
      ? flow
      : 0,
  );
  const routes: Route[] = [];
  const entries: Entry[] = [];
  for (const [half, flow] of ridgeFlow.entries())
    if (flow < 0) routes.push({ junction: ridges.ofHalf[half], target: half, flow: -flow });
  for (const [ridge, boundary] of ridgeBoundary.entries()) {
    if (boundary < 0) continue;
    const inflow = inflowAt(hybrid, ridge);
    routes.push({ junction: ridge, target: OUTSIDE, flow: -inflow });
    entries.push(...shareAmong(ridges.halvesAt(ridge), ridgeFlow, inflow));
  }
  const pores = perFacet(model, mesh, ({ aperture, porosity }) => aperture * porosity).map((poreVolume, facet) => {
    hybrid.shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
    return poreVolume * hybrid.shape.measure;
  });
  return {
    faceFlow: new Float64Array(0),
    cellSink: new Float64Array(0),
    cellPores: new Float64Array(0),
    facetOnFace: new Int32Array(0),
    wallFaces: new Int32Array(2 * supply.length).fill(OUTSIDE),
    ridgeFlow,
    ridgeTarget: ridges.ofHalf.map(junctionCode),
    facetSink: supply.map((water) => -water),
    facetPores: pores,
    ...fileRoutes(routes, ridges.count, entries),
  };
}

function networkReport(
  model: Model,
  hybrid: HybridSolution,
): { network: NonNullable<Result['network']>; warnings: string[] } {
  const { mesh, inflow } = hybrid.problem;
  const { clusters, ofRidge } = hybrid.clustering;
  const touched = clusters.map(() => new Set<number>());
  for (const [ridge, boundary] of mesh.ridgeBoundary.entries())
    if (boundary >= 0) touched[ofRidge[ridge]].add(boundary);
  const anchored = new Set<number>();
  const adrift = new Set<number>();
  for (const [facet, indices] of mesh.fractures.entries())
    for (const index of indices) (clusters[hybrid.clusterOf(facet)].isAnchored ? anchored : adrift).add(index);
  const isolated = [...adrift]
    .filter((index) => !anchored.has(index))
    .sort((a, b) => a - b)
    .map((index) => model.fractures[index].id);
  const isolatedClusters = clusters.filter(({ isAnchored }) => !isAnchored).length;
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const warnings = [
    clusters.every(({ isFlowing }) => !isFlowing) &&
      'The network does not connect boundaries at different heads, so the flow is zero.',
    isolatedClusters > 0 &&
      `Left out, with no path to a fixed head: ${count(isolated.length, 'isolated fracture')} in ${count(isolatedClusters, 'cluster')} (${nameSome(isolated)}).`,
    inflow.some((water, ridge) => water !== 0 && !clusters[ofRidge[ridge]].isAnchored) &&
      'The inflow at the mouths of isolated fractures is left out too, as it has nowhere to go.',
    [model.matrix, ...model.zones].some(({ source }) => source) &&
      "The network method has no rock, so the rock's sources have no effect.",
  ];
  const percolates = clusters.some(({ isAnchored }, index) => isAnchored && touched[index].size > 1);
  return {
    network: { clusters: clusters.length, isolated, percolates },
    warnings: warnings.filter((warning) => warning !== false),
  };
}

export function networkFindings(
  model: Model,
  hybrid: HybridSolution,
  sources: Float64Array,
  energyShare: number,
): Findings {
  const { mesh, fixedBy, inflow } = hybrid.problem;
  const { clusters, ofRidge } = hybrid.clustering;
  const { iterations, converged, head } = hybrid.multipliers;
  const ledger = new Ledger(model);
  for (const [ridge, boundary] of mesh.ridgeBoundary.entries()) {
    if (boundary < 0 || !clusters[ofRidge[ridge]].isAnchored) continue;
    ledger.addInflow(boundary, fixedBy[ridge] === FREE ? inflow[ridge] : inflowAt(hybrid, ridge));
    ledger.addHead(boundary, ridgeLength(mesh, ridge), head[ridge]);
  }
  for (const water of sources) ledger.addSource(water);
  const facetsAt = facetFinder(model, mesh);
  const headAt = (point: Vec3): number | null => {
    const facet = facetsAt(point).find((candidate) => clusters[hybrid.clusterOf(candidate)].isAnchored);
    if (facet === undefined) return null;
    const heads = hybrid.cornerHeads(facet);
    return weightsWithin(hybrid.shape, point).reduce((sum, weight, k) => sum + weight * heads[k], 0);
  };
  const nothing = new Int32Array(0);
  return {
    iterations,
    converged,
    budget: ledger.close(),
    error: { flow: energyShare, field: Math.sqrt(energyShare) },
    meshed: [...new Set(mesh.fractures)].flat().map((index) => model.fractures[index]),
    ...networkReport(model, hybrid),
    headAt,
    rock: {
      dimension: mesh.dimension,
      points: mesh.points,
      cells: nothing,
      neighbours: nothing,
      head: new Float64Array(0),
      flux: new Float32Array(0),
    },
    fractures: fractureField(model, hybrid),
    transport: () => transportField(model, hybrid),
  };
}
