// A mesh spreads a well's water over elements many times its width, and cannot follow the flow that converges on it. So
// round a well a particle leaves the mesh for the analytic flow, out to the radius at which the two begin to disagree.
import { UNIT_TENSOR } from '../../../geometry/tensor';
import { addScaled, dot, norm, scale, subtract, type Vec3 } from '../../../geometry/vector';
import { Spreading, SWIFT } from '../Spreading';
import type { Terrain } from '../Terrain';
import type { Site } from './sites';
import { type Part, surroundingsOf } from './surroundings';
import { WellFlow } from './WellFlow';

/** It reaches at most this share of the way to anything that bends the flow. */
const REACH = 0.85;
/** It is compared with the mesh on the ring from this share of its radius, and shrinks by that share if they disagree. */
const RING = 0.7;
/** The misfits that are allowed, as shares of the speed: beyond the footprint, and on it, where the mesh is poor. */
const [CLOSE, ROUGH] = [0.01, 0.25];
/** Below this Peclet number, diffusion must be followed by flights on the mesh. */
const LEAST_PECLET = 10;
const LEAST_PARTS = 12;

export interface NearField {
  field: WellFlow;
  /** In stretched coordinates. */
  radius: number;
  /** How far the mesh's velocity at the rim differs by more than its own scatter, as a share of the speed. */
  misfit: number;
  /** Whether a particle is reflected at the lower and at the upper end of a screen. */
  isCapped: [boolean, boolean];
  elements: number[];
}

export function wellFlowAt(terrain: Terrain, site: Site): WellFlow {
  const [{ index }] = site.taps;
  if (site.inFracture) return new WellFlow(site, UNIT_TENSOR, terrain.poreVolumeOf(index));
  const { conductivity, porosity } = terrain.rockOf(index);
  return new WellFlow(site, conductivity, porosity);
}

/** Sets the stream to the mean of what the mesh has beyond the well's own flow on these parts, and returns the misfit. */
function fitStream(terrain: Terrain, field: WellFlow, ring: Part[], footprint: number, isCapped: boolean): number {
  const { inFracture, length, axis } = field.site;
  const pores = inFracture ? terrain.flow.transport.facetPores : terrain.flow.transport.cellPores;
  const spreading = new Spreading(terrain);
  const own: Vec3 = [0, 0, 0];
  field.stream = [0, 0, 0];
  let [stream, total]: [Vec3, number] = [[0, 0, 0], 0];
  const samples = ring.map(({ element, centroid, radius }) => {
    spreading.findVelocity(inFracture, element);
    // Within the footprint the mesh has given or taken only part of the water.
    const enclosed = 1 - Math.max(0, 1 - (radius / footprint) ** 2) ** 2;
    const rest = addScaled(scale(spreading.direction, spreading.speed), field.velocityAt(centroid, own), -enclosed);
    const [x, y, z] = field.local;
    const band = length > 0 ? Math.round((2.99 * field.heightOf(centroid)) / length) : Number(z > 0);
    const sector = Math.floor((4 * Math.atan2(y, x)) / Math.PI) + 16 * band;
    stream = addScaled(stream, rest, pores[element]);
    total += pores[element];
    return { rest, sector, weight: pores[element], radial: norm(own) };
  });
  stream = scale(stream, 1 / total);
  field.stream = axis && (isCapped || length === 0) ? addScaled(stream, axis, -dot(stream, axis)) : stream;
  const sectors = new Map<number, { sum: Vec3; speed: number; scatter: number }>();
  for (const { rest, sector, weight, radial } of samples) {
    const sums = sectors.get(sector) ?? sectors.set(sector, { sum: [0, 0, 0], speed: 0, scatter: 0 }).get(sector)!;
    const residual = scale(subtract(rest, field.stream), weight);
    sums.sum = addScaled(sums.sum, residual, 1);
    sums.speed += weight * (radial + norm(field.stream));
    sums.scatter += dot(residual, residual);
  }
  return Math.max(
    0,
    ...[...sectors.values()].map(({ sum, speed, scatter }) => (norm(sum) - Math.sqrt(scatter)) / speed),
  );
}

/** Null where the ground is not even all round the well's footprint, or the flow there is of another kind. */
export function nearFieldOf(
  terrain: Terrain,
  site: Site,
  otherWellIn: (element: number) => Vec3 | undefined,
): NearField | null {
  const { inFracture, taps } = site;
  if (inFracture && terrain.model.dimension === 2) return null;
  const field = wellFlowAt(terrain, site);
  const { parts, clearance, isCapped, hasInnerCap } = surroundingsOf(terrain, field, otherWellIn);
  const tapped = new Set(taps.map(({ index }) => index));
  const footprint = parts.reduce(
    (most, { element, radius, size }) =>
      tapped.has(element) ? Math.max(most, radius + (site.node === undefined ? 2 * size : 0)) : most,
    0,
  );
  const widest = REACH * clearance;
  if (!(widest > Math.max(RING * footprint, 2 * site.radius) && widest < Infinity)) return null;
  const { diffusion, dispersivityAcross } = terrain.carrierOf(inFracture, taps[0].index);
  // Tracer that would spread into the next bed, or into rock that flows, must stay on the mesh for as long as it can.
  const isLeaky = inFracture
    ? terrain.tradesWithFlowingRock(taps[0].index)
    : hasInnerCap && diffusion + dispersivityAcross > 0;
  const narrowest = Math.min(widest, footprint / RING);
  parts.sort((a, b) => a.radius - b.radius);
  for (let radius = isLeaky ? narrowest : widest; ; radius = Math.max(narrowest, RING * radius)) {
    const end = 1 + parts.findLastIndex((part) => part.radius <= radius);
    const start = parts.findIndex((part) => part.radius >= RING * radius);
    const ring = parts.slice(Math.max(0, Math.min(start < 0 ? end : start, end - LEAST_PARTS)), end);
    if (ring.length === 0) return null;
    const misfit = fitStream(terrain, field, ring, footprint, isCapped.includes(true));
    const advection = radius * (Math.abs(field.radialAt(radius)) + norm(field.stream));
    const isLast = radius === narrowest;
    if (misfit <= (isLast ? ROUGH : CLOSE) && advection > (isLast ? LEAST_PECLET : SWIFT) * diffusion) {
      const elements = parts.flatMap((part) => (part.radius - part.size < radius ? part.element : []));
      return { field, radius, misfit, isCapped, elements };
    }
    if (isLast) return null;
  }
}

export function isWithin({ field, radius }: NearField, point: Vec3): boolean {
  const { length } = field.site;
  return field.radiusAt(point) < radius && (length === 0 || Math.abs(field.heightOf(point)) <= length / 2);
}
