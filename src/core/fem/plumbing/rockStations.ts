// Places a line's stations in the rock, about a cell apart.
import { distanceToPiece } from '../../../geometry/piece';
import { heightAbove } from '../../../geometry/polygon';
import { conductivityToward, UNIT_TENSOR } from '../../../geometry/tensor';
import { cross, tangentsOf, unitVector, type Vec3 } from '../../../geometry/vector';
import type { Locator } from '../../mesh/locator';
import { passages, pointAlong } from '../../model/lines';
import type { FractureIntersection } from '../../model/lineIntersections';
import { meshMetric } from '../../model/meshing';
import { type Joint, type ModelFracture, rocksOf } from '../../model/model';
import { type DiscreteLine, ENDLESS } from './discreteLine';
import { extentOf, type Site, sizeOf, wallOf } from './footprint';

/** No flow goes round an end that is on a side, which mirrors the line, or at which another line carries on. */
function goesOnAt({ model, line, isBorehole }: DiscreteLine, end: number): boolean {
  const isShared = ({ junction }: Joint) =>
    model.lines.some((other) => other !== line && other.joints.some((joint) => joint.junction === junction));
  const isOnSide = model.sides.some(({ piece }) => distanceToPiece(piece, pointAlong(line, end)) <= line.radius);
  const isJoint = !isBorehole && line.joints.some((joint) => joint.along === end && isShared(joint));
  return model.dimension === 2 || isOnSide || isJoint;
}

/** Gives the distances along the line at which it crosses a zone's face, or ends on one. */
function zoneCrossings({ model, line }: DiscreteLine): number[] {
  const pieces = model.zones.flatMap((zone) => zone.pieces);
  const isOnFace = (end: number) =>
    pieces.some((piece) => distanceToPiece(piece, pointAlong(line, end)) <= line.radius);
  return [...passages(line, pieces, model.tolerance), ...line.inside.filter(isOnFace)];
}

/** Gives the parts of the line that are in rock. Each is straight and within one bed, however thin. */
function partsInRock(
  { line }: DiscreteLine,
  crossings: number[],
  meetings: FractureIntersection<ModelFracture>[],
): number[][] {
  const [start, end] = line.inside;
  // Within a fracture's width the line does not touch the rock. In a barrier, only that length resists the line's flow.
  const inFractures = meetings.flatMap(({ along, liesIn, fracture }) =>
    liesIn ? [] : [[along - fracture.aperture / 2, along + fracture.aperture / 2]],
  );
  const isThin = ([from, to]: number[]) => to - from < (end - start) / 10;
  const atFractures = inFractures.flatMap((part) => (isThin(part) ? part : (part[0] + part[1]) / 2));
  const marks = [...line.inside, ...line.distances, ...crossings, ...atFractures]
    .filter((along) => along >= start && along <= end)
    .sort((a, b) => a - b);
  const parts = marks.slice(1).map((to, k) => [marks[k], to]);
  return parts.filter(([from, to]) => !inFractures.some((part) => isThin(part) && part[0] <= from && to <= part[1]));
}

export function coupleToRock(
  discrete: DiscreteLine,
  locator: Locator,
  meetings: FractureIntersection<ModelFracture>[],
): void {
  const { line, model, media } = discrete;
  const { fitted, coefficients } = discrete.discretisation;
  const [start, end] = line.inside;
  const goesOn = line.inside.map((along) => goesOnAt(discrete, along));
  const crossings = zoneCrossings(discrete);
  const dividers = model.dimension === 2 ? meetings.map(({ piece }) => piece) : [];

  /** A hole between two rocks, or on a fracture that may be a barrier, draws on each side with a sector of its wall. */
  const sectorsAt = (point: Vec3, across: Vec3[]): Pick<Site, 'element' | 'wallShare'>[] => {
    const wall = across.length === 2 ? wallOf(point, across, line.radius) : [];
    const sectors = new Map<string, Vec3[]>();
    for (const spot of wall.filter((spot) => model.contains(spot))) {
      const rock = model.zones.length > 0 ? fitted.cellRock[locator.find(spot)] : 0;
      const key = [rock, ...dividers.map((piece) => heightAbove(piece, spot) > 0)].join();
      sectors.set(key, [...(sectors.get(key) ?? []), spot]);
    }
    if (sectors.size === 0) return [{ element: locator.find(point), wallShare: 1 }];
    return [...sectors.values()].map((spots) => ({
      element: locator.find(sectors.size > 1 ? spots[spots.length >> 1] : point),
      wallShare: spots.length / wall.length,
    }));
  };

  const factorRound = (cell: number): Site['factorAt'] => {
    const rock = fitted.cellRock[cell];
    const { variation } = rocksOf(model)[rock];
    if (!variation) return undefined;
    const isOwn = (spot: Vec3) =>
      model.contains(spot) && (model.zones.length === 0 || fitted.cellRock[locator.find(spot)] === rock);
    return (spot) => (isOwn(spot) ? variation.at(...spot) / coefficients.factorIn(cell) : null);
  };

  const leakanceOver = (cell: number): number => {
    const { condition } = model.boundaries.find(({ rocks }) => rocks?.includes(fitted.cellRock[cell])) ?? {};
    return condition?.kind === 'leaky' ? condition.leakance : 0;
  };

  const add = (place: Pick<Site, 'along' | 'length' | 'across' | 'axis'>): void => {
    const { along, across } = place;
    const point = pointAlong(line, along);
    // A bed's face mirrors the flow in the bed, as a side does.
    const meetsFace = [crossings.some((face) => face < along), crossings.some((face) => face > along)];
    const toEnds = [along - start, end - along].map((to, k) =>
      goesOn[k] || meetsFace[k] ? ENDLESS * model.width : to,
    );
    for (const sector of model.contains(point) ? sectorsAt(point, across) : []) {
      const cell = sector.element;
      const rock = { K: coefficients.conductivityIn(cell), factorAt: factorRound(cell), leakance: leakanceOver(cell) };
      discrete.addStation({ ...place, ...sector, ...rock, medium: media.rock, point, holeRadius: line.radius, toEnds });
    }
  };
  if (model.dimension === 2 && discrete.isBorehole)
    return add({ along: 0, length: 0, across: [unitVector(0), unitVector(1)] });

  const metric = meshMetric(model) ?? UNIT_TENSOR;
  const stepAt = (point: Vec3, axis: Vec3): number => {
    if (!model.contains(point)) return model.width / 100;
    const cell = locator.find(point);
    const [low, high] = extentOf(media.rock, cell, point, axis);
    const least = model.dimension === 3 ? line.radius : 0;
    if (discrete.isAlongColumns(axis)) return Math.max(high - low, least);
    // Footprints are round by the mesh's metric, and must overlap along the line.
    const [along, across] = [axis, tangentsOf(axis)[0]].map((way) => Math.sqrt(conductivityToward(metric, way)));
    return Math.max(sizeOf(media.rock, cell, metric), least * across) / along;
  };
  for (const [from, to] of partsInRock(discrete, crossings, meetings)) {
    const segment = line.distances.findLastIndex((along) => along <= (from + to) / 2);
    const axis = discrete.axisOf(Math.min(segment, line.points.length - 2));
    const across = model.dimension === 3 ? tangentsOf(axis) : [cross(axis, unitVector(2))];
    for (const stretch of discrete.divide(from, to, (point) => stepAt(point, axis))) add({ ...stretch, across, axis });
  }
}
