// A control plane through a spill, across the flow. It gives a well's concentration from particles that are traced back
// to it.
//
// By reciprocity, the concentration is the spill's mass, times the density of those particles' crossings at the spill's
// point, over the Darcy flux there. No particle hits a point, so the density is a kernel estimate, with the local
// likelihood correction that makes it exact for a Gaussian plume (Hjort and Jones 1996). Each crossing is weighted by
// its *lag*, the factor by which longitudinal dispersion has changed its time. In a uniform flow that turns a flux
// concentration into a resident one (Kreft and Zuber 1978).
import { distanceToPiece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { addScaled, clamp, cross, dot, norm, normalize, tangentsOf, type Vec3 } from '../../geometry/vector';
import { sumOfProducts } from '../arrays';
import { sortedBy, sum, sumBy } from '../lists';
import type { Model } from '../model/model';
import type { Arrivals } from './arrivalBins';
import { spreadsAcross } from './TransportMedium';
import type { Wells } from './wells/Wells';

/** The kernel's standard deviation is this share of the crossings' own. */
const BANDWIDTH = 0.8;
/** The kernel is zero beyond this many of its standard deviations. */
const CUT_OFF = 4;
/** Fewer crossings than this within the kernel cannot give the density's slope and curvature. */
const LEAST_FOR_CORRECTION = 100;

/** This is where a particle came nearest to the spill on its plane, and its age there. */
export interface Crossing {
  age: number;
  offset: number[];
  /** Longitudinal dispersion has changed the particle's time by this factor. */
  lag: number;
}

/** Estimates a standard deviation from the interquartile range, which ignores far tails and second plumes. */
function spreadOf(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)]) / 1.349;
}

/** Turns pairs of coordinates onto the principal axes of their scatter. */
function principalTurn(offsets: number[][]): (offset: number[]) => number[] {
  if (offsets[0].length < 2) return (offset) => offset;
  const meanOf = (value: (offset: number[]) => number) => sumBy(offsets, value) / offsets.length;
  const [x, y] = [0, 1].map((axis) => meanOf((offset) => offset[axis]));
  const covariance = meanOf(([a, b]) => (a - x) * (b - y));
  const excessVariance = meanOf(([a, b]) => (a - x) ** 2 - (b - y) ** 2);
  const angle = Math.atan2(2 * covariance, excessVariance) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return ([a, b]) => [cos * a + sin * b, cos * b - sin * a];
}

export class ControlPlane {
  /** The normal is the direction of the reversed flow. */
  readonly normal: Vec3;
  readonly speed: number;
  /** This is the rock or the fracture that the plane lies in. */
  readonly owner: number;
  /** These are the directions across the flow in that rock or fracture. A fracture in 2D has none. */
  readonly across: Vec3[];
  private readonly flux: number;
  private readonly narrowest: number;
  private readonly isSpreadAcross: boolean;
  /**
   * These are the nearest sides along the flow. Each has its inward normal in the plane, and the spill's height above
   * it.
   */
  private readonly mirrors: { normal: number[]; height: number }[] = [];

  constructor(
    wells: Wells,
    readonly inFracture: boolean,
    element: number,
    readonly centre: Vec3,
  ) {
    const { medium } = wells;
    const { model } = medium;
    const velocity = wells.velocityAt(inFracture, element, centre);
    this.speed = norm(velocity);
    const normal = (this.normal = normalize(velocity));
    this.owner = medium.ownerOf(inFracture, element);
    if (model.dimension === 2) this.across = inFracture ? [] : [cross([0, 0, 1], normal)];
    else this.across = inFracture ? [cross(medium.normalOf(element, 0), normal)] : tangentsOf(normal);
    this.flux = this.speed * model.thickness * medium.capacityOf(inFracture, element);
    this.narrowest = 1e-3 * model.tolerance;
    this.isSpreadAcross = spreadsAcross(medium.carrierOf(inFracture, element));
    this.findMirrors(model);
  }

  private findMirrors(model: Model): void {
    const { sides, tolerance } = model;
    const { centre } = this;
    for (const { piece: side } of sortedBy(sides, ({ piece }) => distanceToPiece(piece, centre))) {
      const height = heightAbove(side, centre);
      const isInward =
        Math.abs(height) > tolerance ? height > 0 : model.contains(addScaled(centre, side.normal, 10 * tolerance));
      const within = this.across.map((direction) => (isInward ? 1 : -1) * dot(direction, side.normal));
      const size = Math.hypot(...within);
      const own = within.map((part) => part / size);
      // The many sides of a curved outline count as one.
      if (size > 0.7 && this.mirrors.every((mirror) => sumOfProducts(mirror.normal, own) < 0.1))
        this.mirrors.push({ normal: own, height: Math.abs(height) / size });
    }
  }

  /** Returns how far a point is past the plane. */
  heightOf(point: Vec3): number {
    return dot(point, this.normal) - dot(this.centre, this.normal);
  }

  /**
   * Returns an offset and its images in the sides, which make up for the part of the kernel that lies outside the
   * domain.
   */
  private withImages(offset: number[], reach: number): number[][] {
    const images = [offset];
    for (const { normal, height } of this.mirrors) {
      if (height > reach) continue;
      const above = height + sumOfProducts(offset, normal);
      images.push(offset.map((part, k) => part - 2 * above * normal[k]));
    }
    return images;
  }

  /**
   * Returns each crossing's weight under a Gaussian kernel, and on each axis the kernel's width and the weighted
   * moments.
   */
  private weigh(offsets: number[][]) {
    const turned = principalTurn(offsets);
    const own = offsets.map(turned);
    const spreads = this.across.map((_, k) => spreadOf(own.map((offset) => offset[k])));
    const widths = spreads.map((spread) => Math.max(this.narrowest, BANDWIDTH * spread));
    const reach = CUT_OFF * Math.max(...widths);
    const firstMoments = widths.map(() => 0);
    const secondMoments = widths.map(() => 0);
    const kernels = offsets.map((offset) => {
      let weight = 0;
      for (const image of this.withImages(offset, reach)) {
        const scaled = turned(image).map((part, k) => part / widths[k]);
        const square = sumOfProducts(scaled, scaled);
        if (square > CUT_OFF ** 2) continue;
        const kernel = Math.exp(-square / 2);
        weight += kernel;
        for (let k = 0; k < scaled.length; k++) {
          firstMoments[k] += kernel * scaled[k];
          secondMoments[k] += kernel * scaled[k] ** 2;
        }
      }
      return weight;
    });
    const total = sum(kernels);
    const axes = widths.map((width, k) => {
      const mean = firstMoments[k] / total;
      const variance = secondMoments[k] / total - mean ** 2;
      const isUsable = total >= LEAST_FOR_CORRECTION && variance > 0;
      return isUsable ? { width, mean, variance } : { width, mean: 0, variance: 1 };
    });
    return { kernels, axes };
  }

  /** Weights each crossing by the concentration that it stands for, for each kg/s of the spill. */
  arrivals(crossings: Crossing[]): Required<Arrivals> {
    const kept: Required<Arrivals> = { ages: [], weights: [] };
    if (crossings.length === 0) return kept;
    const { kernels, axes } = this.weigh(crossings.map(({ offset }) => offset));
    let factor = 1 / this.flux;
    let thinning = 0;
    let offAxis = 0;
    for (const { width, mean, variance } of axes) {
      const correction = Math.exp(-(mean * mean) / (2 * variance)) / Math.sqrt(variance);
      factor *= Math.min(correction, 2) / (Math.sqrt(2 * Math.PI) * width);
      if (!this.isSpreadAcross) continue;
      // Tracer that lags has had longer to spread across the flow, which thins a plume's middle and fills its flanks.
      thinning += clamp((1 / variance - 1) / BANDWIDTH ** 2, 0, 1) / 2;
      offAxis += Math.min(Math.abs(mean) / (variance * BANDWIDTH), CUT_OFF) ** 2 / 2;
    }
    for (const [k, { age, lag }] of crossings.entries()) {
      if (kernels[k] === 0) continue;
      kept.ages.push(age);
      kept.weights.push(factor * kernels[k] * lag ** (1 - thinning) * Math.exp(offAxis * (1 - 1 / lag)));
    }
    return kept;
  }
}
