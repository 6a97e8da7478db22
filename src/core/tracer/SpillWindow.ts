// What a well reads of a spill at a point, from particles that are traced back from the well.
//
// By reciprocity, the concentration is the spill's mass times the density with which those particles cross the plane through
// the point, over the Darcy flux there. No particle hits a point, so the density is a kernel estimate, with the local
// likelihood correction that makes it exact for a Gaussian plume (Hjort and Jones 1996). A crossing counts in proportion to its lag,
// which in a uniform stream turns a density of first passages into that of the tracer in place (Kreft and Zuber 1978).
import { distanceToPiece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import {
  addScaled,
  clamp,
  cross,
  dot,
  norm,
  normalize,
  tangentsOf,
  unitVector,
  type Vec3,
} from '../../geometry/vector';
import type { Arrivals } from './Breakthrough';
import type { Wells } from './wells/Wells';

/** The kernel's deviation as a share of the crossings' own, and the deviations beyond which it is nothing. */
const [BANDWIDTH, CUT_OFF] = [0.8, 4];
/** Fewer crossings than this within the kernel cannot give the density's slope and curvature. */
const LEAST_FOR_CORRECTION = 100;

/** Where a particle came nearest to a window's centre on its plane, and its age there. */
export interface Crossing {
  age: number;
  offset: number[];
  /** The factor by which dispersion along the flow has changed its time. */
  lag: number;
}

const productOf = (a: number[], b: number[]): number => a.reduce((sum, part, k) => sum + part * b[k], 0);

/** It ignores far tails and second plumes, as a standard deviation would not. */
function spreadOf(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)]) / 1.349;
}

/** Turns pairs of coordinates onto the principal axes of their scatter. */
function principalTurn(offsets: number[][]): (offset: number[]) => number[] {
  if (offsets[0].length < 2) return (offset) => offset;
  const meanOf = (value: (offset: number[]) => number) =>
    offsets.reduce((sum, own) => sum + value(own), 0) / offsets.length;
  const [x, y] = [meanOf(([a]) => a), meanOf(([, b]) => b)];
  const angle =
    Math.atan2(
      2 * meanOf(([a, b]) => (a - x) * (b - y)),
      meanOf(([a, b]) => (a - x) ** 2 - (b - y) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return ([a, b]) => [cos * a + sin * b, cos * b - sin * a];
}

export class SpillWindow {
  /** The direction of the reversed flow. */
  readonly normal: Vec3;
  readonly speed: number;
  /** The rock or the fracture that it lies in. */
  readonly owner: number;
  /** The directions across the flow in that rock or fracture. A fracture in 2D has none. */
  readonly across: Vec3[];
  private readonly flux: number;
  private readonly narrowest: number;
  private readonly spreadsAcross: boolean;
  /** The nearest sides that the flow runs along: each one's inward normal in the window's coordinates, and the height above it. */
  private readonly mirrors: { normal: number[]; height: number }[] = [];

  constructor(
    wells: Wells,
    readonly inFracture: boolean,
    element: number,
    readonly centre: Vec3,
  ) {
    const { terrain } = wells;
    const { model } = terrain;
    const velocity = wells.velocityAt(inFracture, element, centre);
    this.speed = norm(velocity);
    const normal = (this.normal = normalize(velocity));
    this.owner = terrain.ownerOf(inFracture, element);
    if (model.dimension === 2) this.across = inFracture ? [] : [cross(unitVector(2), normal)];
    else this.across = inFracture ? [cross(terrain.normalOf(element, 0), normal)] : tangentsOf(normal);
    this.flux = this.speed * model.thickness * terrain.capacityOf(inFracture, element);
    this.narrowest = 1e-3 * model.tolerance;
    const { diffusion, dispersivityAcross } = terrain.carrierOf(inFracture, element);
    this.spreadsAcross = diffusion + dispersivityAcross > 0;
    const sides = model.sides
      .map(({ piece }) => piece)
      .sort((a, b) => distanceToPiece(a, centre) - distanceToPiece(b, centre));
    for (const side of sides) {
      const height = heightAbove(side, centre);
      const isInward =
        Math.abs(height) > model.tolerance
          ? height > 0
          : model.contains(addScaled(centre, side.normal, 10 * model.tolerance));
      const within = this.across.map((direction) => (isInward ? 1 : -1) * dot(direction, side.normal));
      const size = Math.hypot(...within);
      const own = within.map((part) => part / size);
      // The many sides of a curved outline count as one.
      if (size > 0.7 && this.mirrors.every((mirror) => productOf(mirror.normal, own) < 0.1))
        this.mirrors.push({ normal: own, height: Math.abs(height) / size });
    }
  }

  /** How far a point is past the plane. */
  heightOf(point: Vec3): number {
    return dot(point, this.normal) - dot(this.centre, this.normal);
  }

  /** An offset, and its images in the sides, which make up for the part of the kernel that lies outside the domain. */
  private withImages(offset: number[], reach: number): number[][] {
    const images = [offset];
    for (const { normal, height } of this.mirrors) {
      if (height > reach) continue;
      const above = height + productOf(offset, normal);
      images.push(offset.map((part, k) => part - 2 * above * normal[k]));
    }
    return images;
  }

  /** Each crossing's weight under a Gaussian kernel, and the kernel's widths with the crossings' moments in those units. */
  private weigh(offsets: number[][]) {
    const turned = principalTurn(offsets);
    const own = offsets.map(turned);
    const widths = this.across.map((_, k) =>
      Math.max(this.narrowest, BANDWIDTH * spreadOf(own.map((offset) => offset[k]))),
    );
    const reach = CUT_OFF * Math.max(...widths);
    const [firsts, seconds] = [widths.map(() => 0), widths.map(() => 0)];
    const kernels = offsets.map((offset) => {
      let weight = 0;
      for (const image of this.withImages(offset, reach)) {
        const scaled = turned(image).map((part, k) => part / widths[k]);
        const square = productOf(scaled, scaled);
        if (square > CUT_OFF ** 2) continue;
        const kernel = Math.exp(-square / 2);
        weight += kernel;
        for (let k = 0; k < scaled.length; k++) {
          firsts[k] += kernel * scaled[k];
          seconds[k] += kernel * scaled[k] ** 2;
        }
      }
      return weight;
    });
    const total = kernels.reduce((sum, kernel) => sum + kernel, 0);
    const axes = widths.map((width, k) => {
      const [mean, variance] = [firsts[k] / total, seconds[k] / total - (firsts[k] / total) ** 2];
      return total >= LEAST_FOR_CORRECTION && variance > 0
        ? { width, mean, variance }
        : { width, mean: 0, variance: 1 };
    });
    return { kernels, axes };
  }

  /** Each is weighted by the concentration that it stands for, for each kg/s of the spill. */
  arrivals(crossings: Crossing[]): Required<Arrivals> {
    const kept: Required<Arrivals> = { ages: [], weights: [] };
    if (crossings.length === 0) return kept;
    const { kernels, axes } = this.weigh(crossings.map(({ offset }) => offset));
    let [factor, thinning, offAxis] = [1 / this.flux, 0, 0];
    for (const { width, mean, variance } of axes) {
      const correction = Math.exp(-(mean * mean) / (2 * variance)) / Math.sqrt(variance);
      factor *= Math.min(correction, 2) / (Math.sqrt(2 * Math.PI) * width);
      if (!this.spreadsAcross) continue;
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
