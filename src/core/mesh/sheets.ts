// Cuts the atlas along each fracture's rim and traces, and then gives both copies of every trace the same vertices.
import { clipBelow, heightAbove, outlineContains, planeThrough } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { distance, dot, scale, unitVector, type Vec3 } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import type { Atlas } from './atlas';
import { Cutter } from './cutter';
import { delaunayTriangles } from './delaunay';
import type { Geometry } from './geometry';
import { LabelledMesh } from './labelledMesh';
import { type FacetMesh, Ridges } from './ridges';
import type { SimplexMesh } from './simplexMesh';

/** In tolerances: vertices this close along a trace are the same. */
export const MATCH = 3;
/** Three fractures through one line pass their vertices on in turn, so matching takes a few rounds. */
const MOST_ROUNDS = 8;

/** The points at which a rim passes into a boundary's patch. */
function patchEdges({ patches, sides, tolerance }: Geometry, rim: Vec3[]): Vec3[] {
  if (!sides.some((piece) => rim.every((end) => Math.abs(heightAbove(piece, end)) <= 2 * tolerance))) return [];
  return patches.flatMap((within) => {
    let part = rim;
    for (let axis = 0; axis < 3; axis++) {
      for (const plane of [
        planeThrough(within.max, unitVector(axis)),
        planeThrough(within.min, scale(unitVector(axis), -1)),
      ]) {
        part = part.length === 2 ? clipBelow(part, plane, tolerance) : [];
      }
    }
    return part;
  });
}

/** Returns the labels of each trace, one in each of its two charts. */
function cutAtlas(cut: LabelledMesh, atlas: Atlas, geometry: Geometry): number[][] {
  const { mesh, sets } = cut;
  const borders = [0, 1, 2, 3].map(() => sets.newLabel());
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    const [x, y] = cut.position(vertex);
    const chart = atlas.charts[atlas.chartAt(x, y)];
    const gaps = [x - chart.x, chart.x + chart.width - x, y - chart.y, chart.y + chart.height - y];
    for (const [border, gap] of gaps.entries()) if (gap < 1e-6 * chart.width) cut.label(vertex, borders[border]);
  }
  const cutter = new Cutter(cut);
  const addLine = (ends: Vec3[]): number => {
    const label = sets.newLabel();
    if (distance(ends[0], ends[1]) > 0) cutter.addLine(ends[0], ends[1], label);
    return label;
  };
  const labels = atlas.traces.map(() => [0, 0]);
  const tracesOn = new Map(atlas.charts.map((chart) => [chart, [] as [number, number][]]));
  for (const [trace, { charts }] of atlas.traces.entries())
    for (const [copy, chart] of charts.entries()) tracesOn.get(chart)!.push([trace, copy]);
  // One chart at a time, so that its new vertices stay together in the spatial index.
  for (const [chart, traces] of tracesOn) {
    for (const { piece } of chart.members) {
      for (const rim of segmentsOf(piece.corners, true)) {
        addLine(rim.map((end) => chart.flatten(end)));
        for (const point of patchEdges(geometry, rim)) cutter.pin(chart.flatten(point));
      }
    }
    for (const [trace, copy] of traces)
      labels[trace][copy] = addLine(atlas.traces[trace].ends[copy].map((end) => chart.flatten(end)));
  }
  return labels;
}

interface Mark {
  vertex: number;
  at: number;
}

function matchTraces(cut: LabelledMesh, atlas: Atlas, labels: number[][]): DisjointSets {
  const { mesh } = cut;
  const reach = MATCH * cut.tolerance;
  const onLabel = new Map<number, number[]>(labels.flat().map((label) => [label, []]));
  const file = (vertex: number) => {
    for (const label of cut.sets.shared(cut.labels[vertex])) onLabel.get(label)?.push(vertex);
  };
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) file(vertex);
  const marksOn = (trace: number, copy: number): Mark[] => {
    const { charts, direction } = atlas.traces[trace];
    const marks = onLabel.get(labels[trace][copy])!.map((vertex) => ({
      vertex,
      at: dot(charts[copy].raise(mesh.points[3 * vertex], mesh.points[3 * vertex + 1]), direction),
    }));
    return marks.sort((a, b) => a.at - b.at);
  };
  const copyMarks = (from: Mark[], to: Mark[]): void => {
    let next = 1;
    let before = to[0];
    for (const { at } of from) {
      while (next < to.length && to[next].at < at) before = to[next++];
      const after = to.at(next);
      if (!after || at - before.at <= reach || after.at - at <= reach || !mesh.hasEdge(before.vertex, after.vertex))
        continue;
      before = { vertex: cut.split(before.vertex, after.vertex, (at - before.at) / (after.at - before.at)), at };
      file(before.vertex);
    }
  };
  for (let round = 0, count = 0; round < MOST_ROUNDS && count < mesh.vertexCount; round++) {
    count = mesh.vertexCount;
    for (const trace of labels.keys()) {
      const [first, second] = [marksOn(trace, 0), marksOn(trace, 1)];
      copyMarks(first, second);
      copyMarks(second, first);
    }
  }
  const same = new DisjointSets(mesh.vertexCount);
  for (const trace of labels.keys()) {
    const [first, second] = [marksOn(trace, 0), marksOn(trace, 1)];
    let lowest = 0;
    for (const { vertex, at } of first) {
      while (lowest < second.length && second[lowest].at < at - reach) lowest++;
      for (let k = lowest; k < second.length && second[k].at <= at + reach; k++) same.join(vertex, second[k].vertex);
    }
  }
  return same;
}

/** With the fractures on each facet. */
export function meshSheets(
  geometry: Geometry,
  atlas: Atlas,
  background: SimplexMesh,
): FacetMesh & { fractures: number[][] } {
  const mesh = background.copy();
  const cut = new LabelledMesh(mesh, geometry.tolerance, geometry.mostVertices);
  const same = matchTraces(cut, atlas, cutAtlas(cut, atlas, geometry));
  const points = new Float64Array(3 * mesh.vertexCount);
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    const [x, y] = cut.position(vertex);
    points.set(atlas.charts[atlas.chartAt(x, y)].raise(x, y), 3 * vertex);
  }
  const outlines = atlas.charts.map((chart) => chart.outlines());
  const everyone = atlas.charts.map(({ members }) => members.map(({ fracture }) => fracture));
  const fractures: number[][] = [];
  mesh.retain((cell) => {
    const [x, y] = mesh.centroid(cell);
    const chart = atlas.chartAt(x, y);
    const covering = everyone[chart].filter((_, member) => outlineContains(outlines[chart][member], x, y));
    if (covering.length > 0) fractures.push(covering.length === everyone[chart].length ? everyone[chart] : covering);
    return covering.length > 0;
  });
  const corners = delaunayTriangles(mesh, (a, b) => cut.sets.shared(cut.labels[a], cut.labels[b]).length > 0);
  const vertices = corners.map((vertex) => same.find(vertex));
  const ridges = new Ridges(vertices, 3, mesh.vertexCount);
  return {
    dimension: 3,
    count: fractures.length,
    points,
    corners,
    vertices,
    ridges,
    fractures,
    parent: mesh.parent,
  };
}
