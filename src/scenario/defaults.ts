// What a scenario means where it is silent.
import { boundsOf } from '../geometry/piece';
import { isClockwise } from '../geometry/polygon';
import type { Conductivity, Domain, Fracture, Point, Probe, Region, Scenario, Well } from './schema';

export const GRAVITY = 9.81;
export const KINEMATIC_VISCOSITY = 1e-6;
export const WATER_DENSITY = 1000;
export const DEFAULT_UNKNOWNS = 20_000;
export const DEFAULT_POROSITY = 0.1;
/** These are in 1/m: the specific storage of a sound rock, and that of the water itself in an open crack. */
export const DEFAULT_STORAGE = { rock: 1e-5, fracture: 5e-6 };
export const DEFAULT_RADIUS = 0.1;
export const DEFAULT_SAMPLES = 101;

export const cubicLaw = (aperture: number): number => (GRAVITY * aperture ** 2) / (12 * KINEMATIC_VISCOSITY);

export const conductivityAlong = (fracture: Pick<Fracture, 'aperture' | 'conductivity'>): number =>
  fracture.conductivity ?? cubicLaw(fracture.aperture);

export const conductivityAcross = (
  fracture: Pick<Fracture, 'aperture' | 'conductivity' | 'normalConductivity'>,
): number => fracture.normalConductivity ?? conductivityAlong(fracture);

/** Gives the geometric mean of the diagonal. */
export function meanConductivity(conductivity: Conductivity): number {
  if (typeof conductivity === 'number') return conductivity;
  const diagonal = conductivity.map((row, axis) => (typeof row === 'number' ? row : row[axis]));
  return Math.exp(diagonal.reduce((total, k) => total + Math.log(k), 0) / diagonal.length);
}

export function dimensionOf(region: Region): 2 | 3 {
  return region.shape === 'box' && region.min.length === 3 ? 3 : 2;
}

/** In a section and in a block the last axis is elevation. */
export const isUpright = (domain: Domain): boolean => dimensionOf(domain) === 3 || domain.plane === 'section';

/** A water table is a free surface in a section or a block. In a map it sets the saturated thickness, as Dupuit assumed. */
export type Aquifer = 'confined' | 'freeSurface' | 'dupuit';

type Setting = Pick<Scenario, 'domain' | 'unconfined'>;

export function aquiferOf({ domain, unconfined }: Setting): Aquifer {
  if (!unconfined) return 'confined';
  return isUpright(domain) ? 'freeSurface' : 'dupuit';
}

/**
 * Gives a borehole's radius, or undefined for a well that is a point source. Under a water table every well is a borehole,
 * as the endless drawdown at a point would always leave it dry.
 */
export function boreholeRadius(
  { radius, to, head, skin, slug }: Well,
  { domain, unconfined }: Setting,
): number | undefined {
  if (radius !== undefined || (!unconfined && (to ?? head ?? skin ?? slug) === undefined)) return radius;
  const { min, max } = regionBounds(domain);
  return Math.min(DEFAULT_RADIUS, ...max.map((high, axis) => (high - min[axis]) / 1000));
}

export function sideNames(domain: Domain): string[] {
  if (domain.shape === 'disc') return ['rim'];
  if (domain.shape === 'polygon') return domain.points.map((_, index) => `edge${index}`);
  return ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].slice(0, 2 * dimensionOf(domain));
}

/** Names the sides that face up. A map has none, and nor has a disc, whose one side faces every way. */
export function topSides(domain: Domain): string[] {
  if (!isUpright(domain) || domain.shape === 'disc') return [];
  const names = sideNames(domain);
  if (domain.shape === 'box') return names.slice(-1);
  const { points } = domain;
  // The top runs eastward if the corners run clockwise.
  const way = isClockwise(points) ? 1 : -1;
  return names.filter((_, index) => {
    const [from, to] = [points[index], points[(index + 1) % points.length]];
    return way * (to[0] - from[0]) > 1e-9 * Math.abs(to[1] - from[1]);
  });
}

export function sidesOf(on: string | string[], domain: Domain): string[] {
  const sides = [on].flat();
  if (sides.includes('all')) return sideNames(domain);
  return sides.includes('top')
    ? [...new Set(sides.flatMap((side) => (side === 'top' ? topSides(domain) : side)))]
    : sides;
}

export function probePoints({ points, from, to, samples = DEFAULT_SAMPLES }: Probe): Point[] {
  if (!from || !to) return points ?? [];
  return Array.from({ length: samples }, (_, index) =>
    from.map((start, axis) => start + ((to[axis] - start) * index) / (samples - 1)),
  );
}

export function regionBounds(region: Region): { min: Point; max: Point } {
  if (region.shape === 'box') return { min: region.min, max: region.max };
  if (region.shape === 'polygon') return boundsOf(region.points);
  return { min: region.center.map((x) => x - region.radius), max: region.center.map((x) => x + region.radius) };
}

/** Gives the specific yield of the matrix, or of a zone in it. A rock that has none drains all its pores. */
export const specificYieldOf = (matrix: Scenario['matrix'], zone?: Scenario['zones'][number]): number =>
  zone?.specificYield ?? zone?.porosity ?? matrix.specificYield ?? matrix.porosity ?? DEFAULT_POROSITY;

/** Gives the end of the run, or undefined if there is nothing for a clock to follow. */
export const endOf = ({ time, tracer }: Scenario): number | undefined => (time ?? tracer)?.end;
