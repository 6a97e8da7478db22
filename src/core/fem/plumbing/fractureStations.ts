// Places a line's stations in the fractures that it meets. A *sheet* is one fracture, or several that continue each other.
import { distanceToPiece, type Piece } from '../../../geometry/piece';
import { heightAbove } from '../../../geometry/polygon';
import { UNIT_TENSOR } from '../../../geometry/tensor';
import { addScaled, cross, dot, norm, normalize, subtract, type Vec3, vectorAt } from '../../../geometry/vector';
import { sumBy } from '../../lists';
import { facetCorner } from '../../mesh/slots';
import { pointAlong } from '../../model/lines';
import type { FractureIntersection } from '../../model/lineIntersections';
import type { ModelFracture } from '../../model/model';
import { transmissivityAt } from '../localMaterials';
import { NEGLIGIBLE } from '../material';
import { type DiscreteLine, ENDLESS } from './discreteLine';
import { type Site, sizeOf, wallOf } from './footprint';

/** The sine of the sharpest bend within one sheet. */
const SAME_SHEET = 0.44;

type FractureMeeting = FractureIntersection<ModelFracture>;
type SheetSite = Site & { fracture: ModelFracture; normal: Vec3 };

/** The stretch of a crack within a hole is sampled at so many points each way. */
const POINTS_IN_HOLE = 8;

/** Gives the resistance of a 2D fracture from a borehole's middle to its wall, on the side where that is greater. */
function resistanceInHole(discrete: DiscreteLine, { fracture, piece, point }: FractureMeeting, facet: number): number {
  const step = discrete.line.radius / POINTS_IN_HOLE;
  const along = normalize(subtract(piece.corners[1], piece.corners[0]));
  const factorAt = factorOnSheet(discrete, fracture, piece, facet);
  const lengths = [step, -step].map((way) => {
    const spots = Array.from({ length: POINTS_IN_HOLE }, (_, k) => addScaled(point, along, (k + 0.5) * way));
    return sumBy(spots, (spot) => step / (factorAt?.(spot) ?? 1));
  });
  return Math.max(...lengths) / discrete.discretisation.coefficients.transmissivity[facet];
}

/** In 2D a line meets a fracture at a vertex. The flow to it does not converge, so only a skin resists it. */
export function coupleAtVertices(discrete: DiscreteLine, meetings: FractureMeeting[]): void {
  const { plumbing, line, media } = discrete;
  const { fractures, nodes, coefficients } = discrete.discretisation;
  const { ridges } = fractures;
  const coupled = new Set<number>();
  const met = meetings
    .map((meeting) => ({ ...meeting, facet: media.nearestFacet(meeting.fracture, meeting.point) }))
    .filter(({ facet }) => facet >= 0);
  // A crack is joined at the hole's middle, so its stretch within the hole resists when it should not. Most water takes the most open.
  const inHole = met.reduce((least, own) => Math.min(least, resistanceInHole(discrete, own, own.facet)), Infinity);
  for (const { facet, point, along } of met) {
    const distanceTo = (half: number) =>
      norm(subtract(vectorAt(nodes.points, nodes.walls[0][ridges.cornerOf(half, 0)]), point));
    const [nearest] = [facetCorner(facet), facetCorner(facet, 1)].sort((a, b) => distanceTo(a) - distanceTo(b));
    const length = NEGLIGIBLE * fractures.materials[facet].extent + (Math.max(line.skin, 0) * line.radius) / 2;
    const conductance = coefficients.transmissivity[facet] / length;
    const lasting = discrete.isBorehole ? conductance * inHole : 0;
    for (const half of ridges.halvesAt(ridges.ofHalf[nearest])) {
      const junction = fractures.junctions.ofHalf[half];
      if (junction < 0 || coupled.has(junction)) continue;
      coupled.add(junction);
      const station = { line: discrete.index, node: discrete.nodeAt(along), along, point, length: 0, inFracture: true };
      plumbing.addStation({ ...station, errorEstimate: { lasting, passing: 0, uneven: 0 } }, [
        { on: 'half', index: half, inner: [nodes.facets[ridges.cornerOf(half, 0)]], conductance },
      ]);
    }
  }
}

/** Other fractures that lie on the facet keep the transmissivity that they have there. */
function factorOnSheet(discrete: DiscreteLine, fracture: ModelFracture, piece: Piece, facet: number): Site['factorAt'] {
  const field = fracture.apertureField;
  if (!field || field.isUniformOnPieces) return undefined;
  const { model } = discrete;
  const { fractures, properties, transmissivity } = discrete.discretisation.fractures.materials[facet];
  const own = properties[fractures.indexOf(fracture)];
  const ofOthers = Math.max(0, transmissivity - own.along * own.aperture);
  return (spot) => {
    if (!model.contains(spot) || distanceToPiece(piece, spot) > model.tolerance) return null;
    return (ofOthers + transmissivityAt(fracture, field.at(spot, piece.normal))) / transmissivity;
  };
}

/** In 3D a line has one station where it passes through a sheet, and a row of them where it lies in one. */
export function coupleToSheets(discrete: DiscreteLine, meetings: FractureMeeting[]): void {
  const { line, model, media } = discrete;
  const sites: SheetSite[] = [];
  const toEnds = [ENDLESS * model.width, ENDLESS * model.width];

  const add = (
    { fracture, piece }: FractureMeeting,
    place: Pick<Site, 'along' | 'length' | 'across' | 'holeRadius'>,
  ) => {
    const { along, length, across, holeRadius } = place;
    const { normal } = piece;
    const onLine = pointAlong(line, along);
    const point = addScaled(onLine, normal, -heightAbove(piece, onLine));
    const reach = line.radius + fracture.aperture / 2;
    // Where fractures overlap or continue each other, or the line bends, the same place in a sheet is met twice.
    const isSamePlace = (other: SheetSite): boolean => {
      const tilt = norm(cross(other.normal, normal));
      // Fractures side by side are each a sheet of their own, however close.
      const isBeside =
        other.fracture !== fracture && Math.abs(heightAbove(piece, other.point)) > 2 * (reach * tilt + model.tolerance);
      const isNear = Math.abs(other.along - along) < (other.length > 0 ? 0.499 * other.length : 2 * reach);
      return tilt < SAME_SHEET && !isBeside && isNear;
    };
    if (sites.some(isSamePlace) || distanceToPiece(piece, point) > reach || !model.contains(point)) return;
    const element = media.nearestFacet(fracture, point);
    if (element < 0) return;
    const wall = across.length === 2 ? wallOf(point, across, holeRadius) : [point];
    const wallShare = wall.filter((spot) => model.contains(spot)).length / wall.length || 1;
    const K = UNIT_TENSOR.map((entry) => entry * discrete.discretisation.coefficients.transmissivity[element]);
    const axis = length > 0 ? cross(normal, across[0]) : undefined;
    const factorAt = factorOnSheet(discrete, fracture, piece, element);
    const sheet = { medium: media.sheets, fracture, element, normal, K, factorAt };
    sites.push({ ...place, ...sheet, point, axis, toEnds, wallShare });
  };

  for (const meeting of meetings.toSorted((a, b) => Number(b.liesIn) - Number(a.liesIn))) {
    const { fracture, piece, segment } = meeting;
    const axis = discrete.axisOf(segment);
    const [start, end] = line.distances.slice(segment);
    if (meeting.liesIn) {
      const stepAt = (point: Vec3) => {
        const facet = media.nearestFacet(fracture, point);
        return facet < 0 ? Infinity : Math.max(sizeOf(media.sheets, facet), distanceToPiece(piece, point) / 2);
      };
      const corners = piece.corners.map((corner) => start + dot(subtract(corner, line.points[segment]), axis));
      const [from, to] = [Math.max(start, Math.min(...corners)), Math.min(end, Math.max(...corners))];
      const across = [normalize(cross(axis, piece.normal))];
      for (const stretch of discrete.divide(from, to, stepAt))
        add(meeting, { ...stretch, across, holeRadius: line.radius });
    } else {
      // A slanting hole cuts an ellipse, which acts as a circle of its mean radius.
      const major = Math.min(line.radius / Math.abs(dot(axis, piece.normal)), Math.max(line.radius, (end - start) / 2));
      const holeRadius = (line.radius + major) / 2;
      add(meeting, { along: meeting.along, length: 0, across: [piece.u, piece.v], holeRadius });
    }
  }
  for (const site of sites) discrete.addStation(site);
}
