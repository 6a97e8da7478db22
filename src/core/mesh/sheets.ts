// Cuts the atlas along each fracture's rim and traces, and then gives both sides of every trace the same vertices.
import { delaunayTriangles } from './delaunay';
import { DisjointSets } from '../arrays';
import { clipBelow, heightAbove, outlineContains, planeThrough } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { distance, dot, lerp, scale, unitVector, type Vec3, vectorAt } from '../../geometry/vector';
import { Cutter } from './cutter';
import { LabelledMesh } from './labelledMesh';
import { Ridges } from './ridges';
import type { SimplexMesh } from './simplexMesh';
import { boundaryAt, type Model } from '../model/model';
import type { Atlas } from './atlas';
import type { NetworkMesh } from '../fem/networkMesh';

/** In tolerances: vertices this close along a trace are the same. */
const MATCH = 3;
/** Three fractures through one line pass their vertices on in turn, so matching takes a few rounds. */
const MOST_ROUNDS = 8;

/** The points at which a rim passes into a boundary's patch. */
function patchEdges({ boundaries, sides, tolerance }: Model, rim: Vec3[]): Vec3[] {
  if (!sides.some(({ piece }) => rim.every((end) => Math.abs(heightAbove(piece, end)) <= 2 * tolerance))) return [];
  return boundaries.flatMap(({ within }) => {
    let part = within ? rim : [];
    for (let axis = 0; axis < 3 && within; axis++) {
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

/** Returns the label of each side of each trace. */
function cutAtlas(cut: LabelledMesh, atlas: Atlas, model: Model): number[][] {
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
    for (const [side, chart] of charts.entries()) tracesOn.get(chart)!.push([trace, side]);
  // One chart at a time, so that its new vertices stay together in the spatial index.
  for (const [chart, traces] of tracesOn) {
    for (const { piece } of chart.members) {
      for (const rim of segmentsOf(piece.corners, true)) {
        addLine(rim.map((end) => chart.flatten(end)));
        for (const point of patchEdges(model, rim)) cutter.pin(chart.flatten(point));
      }
    }
    for (const [trace, side] of traces)
      labels[trace][side] = addLine(atlas.traces[trace].ends[side].map((end) => chart.flatten(end)));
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
  const marksOn = (trace: number, side: number): Mark[] => {
    const { charts, direction } = atlas.traces[trace];
    const marks = onLabel.get(labels[trace][side])!.map((vertex) => ({
      vertex,
      at: dot(charts[side].raise(mesh.points[3 * vertex], mesh.points[3 * vertex + 1]), direction),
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

function findMouths(model: Model, points: Float64Array, { ends, count }: Ridges): Int32Array {
  const { sides, size, tolerance } = model;
  const sidesAt = (vertex: number): number => {
    let mask = 0;
    for (let side = 0; side < 6; side++)
      if (Math.abs(points[3 * vertex + (side >> 1)] - (side % 2) * size[side >> 1]) <= MATCH * tolerance)
        mask |= 1 << side;
    return mask;
  };
  return Int32Array.from({ length: count }, (_, ridge) => {
    const mask = ends.low[ridge] === ends.high[ridge] ? 0 : sidesAt(ends.low[ridge]) & sidesAt(ends.high[ridge]);
    if (mask === 0) return -1;
    const middle = () => lerp(vectorAt(points, ends.low[ridge]), vectorAt(points, ends.high[ridge]), 0.5);
    return Math.max(...sides.map(({ name }, side) => (mask & (1 << side) ? boundaryAt(model, name, middle) : -1)));
  });
}

export function meshSheets(model: Model, atlas: Atlas, background: SimplexMesh): NetworkMesh {
  const mesh = background.copy();
  const cut = new LabelledMesh(mesh, model.tolerance);
  const same = matchTraces(cut, atlas, cutAtlas(cut, atlas, model));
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
    points,
    corners,
    vertices,
    ridges,
    fractures,
    ridgeBoundary: findMouths(model, points, ridges),
    parent: mesh.parent,
  };
}
