// A layer is the slab between two parallel planes. A 2D model cuts through it, so in a map it is the band where it crops out.
import { type Box, boxAround, clipToBox, makePiece } from '../../geometry/piece';
import { clipBelow, type Plane, withoutRepeats } from '../../geometry/polygon';
import { add, addScaled, distance, dot, lerp, scale, tangentsOf, toVec3, type Vec3 } from '../../geometry/vector';
import { dimensionOf, regionBounds } from '../defaults';
import { regionLoops } from '../outlines';
import type { Domain, Layer, Point, ZoneRegion } from '../schema';
import { portableFrame } from '../sets/distributions';

/** Gives a layer's unit normal in the model's axes, and its width along that normal. */
export function slabOf(
  { thickness, dip = 0, dipDirection = 90 }: Layer,
  domain: Domain,
): { normal: Vec3; width: number } {
  const [east, north, up] = portableFrame(dip, dipDirection)[0];
  if (dimensionOf(domain) === 3) return { normal: [east, north, up], width: thickness };
  if (domain.plane === 'section') return { normal: [east, up, 0], width: thickness };
  const steepness = Math.sqrt(east * east + north * north);
  return { normal: [east / steepness, north / steepness, 0], width: thickness / steepness };
}

/** Gives the planes of its two faces, relative to an origin. The layer lies below both. */
export function layerPlanes(layer: Layer, domain: Domain, origin: Vec3 = [0, 0, 0]): Plane[] {
  const { normal, width } = slabOf(layer, domain);
  const middle = dot(normal, addScaled(toVec3(layer.through), origin, -1));
  return [1, -1].map((way) => ({ normal: scale(normal, way), offset: way * middle + width / 2 }));
}

/** Gives the segment or the polygon in which a plane cuts a box, or null if it misses. */
export function cutOfBox({ normal, offset }: Plane, box: Box, dimension: number, tolerance = 0): Vec3[] | null {
  const centre = lerp(box.min, box.max, 0.5);
  const foot = addScaled(centre, normal, offset - dot(normal, centre));
  const [u, v] = tangentsOf(normal).map((tangent) => scale(tangent, distance(box.min, box.max)));
  const arms = dimension === 2 ? [u, scale(u, -1)] : [u, v, scale(u, -1), scale(v, -1)];
  return clipToBox(makePiece(arms.map((arm) => add(foot, arm))), box, tolerance)?.corners ?? null;
}

/** Gives the part of a polygon that lies within a layer, which has fewer than three corners if there is none. */
export const partInLayer = (polygon: Vec3[], planes: Plane[]): Vec3[] =>
  withoutRepeats(
    planes.reduce((corners, plane) => (corners.length < 3 ? [] : clipBelow(corners, plane, 0)), polygon),
    0,
    true,
  );

/** Gives the box round a zone. A layer has no end, so its box is that of its part within the domain's. */
export function zoneBounds(region: ZoneRegion, domain: Domain): { min: Point; max: Point } {
  if (region.shape !== 'layer') return regionBounds(region);
  const corners = zoneLoops(region, domain).flat();
  if (corners.length === 0) return { min: region.through, max: region.through };
  const { min, max } = boxAround(corners);
  return { min: min.slice(0, region.through.length), max: max.slice(0, region.through.length) };
}

/** Gives a zone's outline as closed loops. A layer's are where it meets the domain's box. */
export function zoneLoops(region: ZoneRegion, domain: Domain): Vec3[][] {
  if (region.shape !== 'layer') return regionLoops(region);
  const planes = layerPlanes(region, domain);
  return regionLoops({ shape: 'box', ...regionBounds(domain) })
    .map((side) => partInLayer(side, planes))
    .filter(({ length }) => length >= 3);
}
