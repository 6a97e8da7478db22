// A well's near field: an analytic velocity field, by superposition, that takes the place of the mesh's round the well.
//
// A mesh spreads a well's water over elements many times its width, and cannot follow the flow that converges on it.
// The near field is the sum of the potential flows of the well and its neighbours, and of an ambient flow that is
// fitted to the mesh. It reaches out to the radius at which it begins to disagree with the mesh. The rules for that
// radius are our own.
import { UNIT_TENSOR } from '../../../geometry/tensor';
import { addScaled, dot, norm, scale, subtract, type Vec3 } from '../../../geometry/vector';
import { getOrInsert } from '../../lists';
import { ADVECTIVE_PECLET, centreVelocity } from '../ElementDispersion';
import { type TransportMedium, spreadsAcross } from '../TransportMedium';
import { ScreenFlow } from './ScreenFlow';
import { footprintRadius, type Site } from './sites';
import { AmbientFlow } from './AmbientFlow';
import { type ObstacleFinder, type Part, type Surroundings, surroundingsOf } from './surroundings';
import { isCylinder, WellFlow } from './WellFlow';

/** A near field reaches at most this share of the way to anything that bends the flow. */
const REACH = 0.85;
/**
 * A near field is compared with the mesh on the ring from this share of its radius outward, and shrinks to that share
 * if they disagree.
 */
const RING = 0.7;
/**
 * A misfit is a share of the speed. Up to `close` it is good enough, and beyond `most` a coarse mesh cannot explain it.
 */
const MISFIT = { close: 0.01, most: 0.25 };
/** Below this Peclet number, diffusion must be followed by the random walk on the mesh. */
const LEAST_PECLET = 10;
/** A ring is widened until it has this many elements. */
const LEAST_PARTS = 12;

export interface NearField {
  /** The first well is at the centre, and the rest are the neighbours whose flows are added. */
  wells: WellFlow[];
  ambient: AmbientFlow;
  /** The radius is in the stretched coordinates of the first well. */
  radius: number;
  /** The mesh's velocity at the rim differs by this share of the speed, beyond its own scatter. */
  misfit: number;
  /** These say whether a particle is reflected at the lower and at the upper end of a screen. */
  isCapped: [boolean, boolean];
  elements: number[];
}

export function wellFlowAt(medium: TransportMedium, site: Site): WellFlow {
  const [{ index }] = site.taps;
  const conductivity = site.inFracture ? UNIT_TENSOR : medium.transportMesh.coefficients.conductivityIn(index);
  return new WellFlow(site, conductivity, medium.capacityOf(site.inFracture, index));
}

/**
 * Fits the ambient flow to the mesh's velocity on a ring, less the wells' own flows. The misfit is that of the worst
 * sector.
 */
function fitToMesh(medium: TransportMedium, wells: WellFlow[], footprints: number[], ring: Part[], isCapped: boolean) {
  const [central] = wells;
  const { inFracture, length, axis } = central.site;
  const pores = inFracture ? medium.flow.transport.facetPores : medium.flow.transport.cellPores;
  const samples = ring.map(({ element, centroid: point }) => {
    const { direction, speed } = centreVelocity(medium.flow, inFracture, element);
    let velocity = scale(direction, speed);
    let radial = 0;
    for (const [k, well] of wells.entries()) {
      // Within the footprint the mesh has given or taken only part of the water.
      const enclosed = 1 - Math.max(0, 1 - (well.radiusAt(point) / footprints[k]) ** 2) ** 2;
      const own = well.addVelocityAt(point, [0, 0, 0]);
      velocity = addScaled(velocity, own, -enclosed);
      radial += enclosed * norm(own);
    }
    const [x, y, z] = central.local;
    const band = isCylinder(central) ? Math.round((2.99 * central.heightOf(point)) / length) : Number(z > 0);
    const sector = Math.floor((4 * Math.atan2(y, x)) / Math.PI) + 16 * band;
    return { point, velocity, weight: pores[element], radial, sector };
  });
  const ambient = new AmbientFlow(central, ring.at(-1)!.radius).fit(samples, isCapped || length === 0 ? axis : null);
  const sectors = new Map<number, { sum: Vec3; speed: number; scatter: number }>();
  for (const { point, velocity, sector, weight, radial } of samples) {
    const explained = ambient.velocityAt(point, [0, 0, 0]);
    const sums = getOrInsert(sectors, sector, { sum: [0, 0, 0], speed: 0, scatter: 0 });
    const residual = scale(subtract(velocity, explained), weight);
    sums.sum = addScaled(sums.sum, residual, 1);
    sums.speed += weight * (radial + norm(explained));
    sums.scatter += dot(residual, residual);
  }
  // What the mesh's own scatter explains is no misfit.
  const misfits = [...sectors.values()].map(({ sum, speed, scatter }) => (norm(sum) - Math.sqrt(scatter)) / speed);
  return { ambient, misfit: Math.max(0, ...misfits) };
}

/** Each well stands in the ambient flow and in the flows of the others. */
function setAmbientVelocities(wells: WellFlow[], ambient: AmbientFlow): void {
  const velocities = wells.map(({ site }) => {
    const velocity = ambient.velocityAt(site.centre, [0, 0, 0]);
    for (const other of wells) if (other.site !== site) other.addVelocityAt(site.centre, velocity);
    return velocity;
  });
  for (const [k, well] of wells.entries()) well.ambient = velocities[k];
}

/** Returns the widest near field that agrees closely with the mesh, or failing that the one that agrees best. */
function fitted(medium: TransportMedium, flows: WellFlow[], surroundings: Surroundings): NearField | null {
  const { parts, clearance, isCapped, hasInnerCap } = surroundings;
  const [central] = flows;
  const { site } = central;
  const { inFracture, taps } = site;
  const reached = new Set(parts.map(({ element }) => element));
  const wells = flows.filter((well) => well === central || well.site.taps.some(({ index }) => reached.has(index)));
  const footprints = wells.map((well) => footprintRadius(medium, well.site, (point) => well.radiusAt(point)));
  const widest = REACH * clearance;
  if (!(widest > Math.max(RING * footprints[0], 2 * site.radius) && widest < Infinity)) return null;
  const [{ index: element }] = taps;
  const carrier = medium.carrierOf(inFracture, element);
  // Tracer that would spread into the next bed, or into rock that flows, must stay on the mesh for as long as it can.
  const isLeaky = inFracture
    ? !medium.isBesideStagnantRock(element) && [0, 1].some((wall) => spreadsAcross(medium.rockBehind(element, wall)))
    : hasInnerCap && spreadsAcross(carrier);
  const narrowest = Math.min(widest, Math.max(footprints[0] / RING, 2 * site.radius));
  parts.sort((a, b) => a.radius - b.radius);
  let best: Pick<NearField, 'ambient' | 'radius' | 'misfit'> | undefined;
  for (let radius = isLeaky ? narrowest : widest; ; radius = Math.max(narrowest, RING * radius)) {
    const end = 1 + parts.findLastIndex((part) => part.radius <= radius);
    const start = parts.findIndex((part) => part.radius >= RING * radius);
    const ring = parts.slice(Math.max(0, Math.min(start < 0 ? end : start, end - LEAST_PARTS)), end);
    if (ring.length === 0) break;
    const { ambient, misfit } = fitToMesh(medium, wells, footprints, ring, isCapped.includes(true));
    const advection = radius * (Math.abs(central.radialAt(radius)) + norm(ambient.velocityAt(site.centre, [0, 0, 0])));
    const isLast = radius === narrowest;
    const isAdvective = advection > (isLast ? LEAST_PECLET : ADVECTIVE_PECLET) * carrier.diffusion;
    if (isAdvective && misfit <= (best?.misfit ?? MISFIT.most)) best = { ambient, radius, misfit };
    if (isLast || (best && best.misfit <= MISFIT.close)) break;
  }
  if (!best) return null;
  setAmbientVelocities(wells, best.ambient);
  const elements = parts.flatMap((part) => (part.radius - part.size < best.radius ? part.element : []));
  return { ...best, wells, isCapped, elements };
}

/**
 * Fits a site's near field. It returns null if the rock or fracture is not uniform all round the well's footprint, or
 * if the mesh's flow there does not fit. The flows of the `neighbours` in the same uniform region are added.
 * `obstacleIn` gives the position of any other well or pipe that draws on an element.
 */
export function nearFieldOf(
  medium: TransportMedium,
  site: Site,
  isWeak: boolean,
  neighbours: Site[],
  obstacleIn: ObstacleFinder,
): NearField | null {
  if (site.inFracture && medium.model.dimension === 2) return null;
  const flows = [site, ...neighbours].map((own) => wellFlowAt(medium, own));
  const around = surroundingsOf(medium, flows[0], obstacleIn);
  const [isLowerCapped, isUpperCapped] = around.isCapped;
  if (site.length > 0 && !isWeak && !around.hasInnerCap && !(isLowerCapped && isUpperCapped)) {
    const conductivity = medium.transportMesh.coefficients.conductivityIn(site.taps[0].index);
    const porosity = medium.capacityOf(false, site.taps[0].index);
    const closed = scale(site.axis!, Number(isUpperCapped) - Number(isLowerCapped));
    const closedEnd = ({ axis }: Site) => Math.round(dot(closed, axis!));
    const screens = flows.map((own) => new ScreenFlow(own.site, conductivity, porosity, closedEnd(own.site)));
    const near = fitted(medium, screens, surroundingsOf(medium, screens[0], obstacleIn));
    if (near) return near;
  }
  return fitted(medium, flows, around);
}

export function isWithin({ wells, radius }: NearField, point: Vec3): boolean {
  const central = wells[0];
  if (!(central.radiusAt(point) < radius)) return false;
  return !isCylinder(central) || Math.abs(central.heightOf(point)) <= central.site.length / 2;
}

export function velocityIn({ wells, ambient }: NearField, point: Vec3, into: Vec3): Vec3 {
  ambient.velocityAt(point, into);
  for (let k = 0; k < wells.length; k++) wells[k].addVelocityAt(point, into);
  return into;
}

export function nearestWell({ wells }: NearField, point: Vec3): WellFlow {
  let nearest = wells[0];
  for (let k = 1; k < wells.length; k++) if (wells[k].radiusAt(point) < nearest.radiusAt(point)) nearest = wells[k];
  return nearest;
}
