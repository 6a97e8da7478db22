// What a well reads of a spill at a point, from particles that are traced back from the well.
//
// By reciprocity, the concentration is the spill's mass times the density with which those particles cross the plane through
// the point, over the Darcy flux there. No particle hits a point, so the density is a kernel estimate, with the local
// likelihood correction that makes it exact for a Gaussian plume (Hjort and Jones 1996). A crossing counts in proportion to its lag,
// which in a uniform stream turns a density of first passages into that of the tracer in place (Kreft and Zuber 1978).
import { distanceToPiece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { clamp, cross, dot, norm, normalize, tangentsOf, unitVector, type Vec3 } from '../../geometry/vector';
import type { Arrivals } from './Breakthrough';
import type { Wells } from './wells/Wells';

/** The kernel's deviation as a share of the crossings' own, and the deviations beyond which it is nothing. */
const [BANDWIDTH, CUT_OFF] = [0.5, 4];
/** Fewer crossings than this within the kernel cannot give the density's slope and curvature. */
const LEAST_FOR_CORRECTION = 100;

/** Where a particle came nearest to a window's centre on its plane, and its age there. */
export interface Crossing {
  age: number;
  offset: number[];
  /** The factor by which dispersion along the flow has changed its time. */
  lag: number;
}

/** The median, and a spread that ignores far tails and second plumes, as a standard deviation would not. */
function quartilesOf(values: number[]): { median: number; spread: number } {
  const sorted = Float64Array.from(values).sort();
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => sorted[Math.floor(share * sorted.length)]);
  return { median, spread: (high - low) / 1.349 };
}

/** A particle spreads across the flow for the water's time, but one that lags has had longer to leave the plume's axis. */
function lagged(crossings: Crossing[]): number[][] {
  const axis = crossings[0].offset.map((_, k) => quartilesOf(crossings.map(({ offset }) => offset[k])).median);
  return crossings.map(({ offset, lag }) => offset.map((part, k) => axis[k] + Math.sqrt(lag) * (part - axis[k])));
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
  /** The nearest side that the flow runs along: its unit normal in the window's coordinates, and the height above it. */
  private readonly mirror?: { normal: number[]; height: number };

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
    const [side] = model.sides
      .map(({ piece }) => ({ piece, within: this.across.map((direction) => dot(direction, piece.normal)) }))
      .filter(({ within }) => Math.hypot(...within) > 0.7)
      .sort((a, b) => distanceToPiece(a.piece, centre) - distanceToPiece(b.piece, centre));
    if (!side) return;
    const size = Math.hypot(...side.within);
    this.mirror = { normal: side.within.map((part) => part / size), height: heightAbove(side.piece, centre) / size };
  }

  /** How far a point is past the plane. */
  heightOf(point: Vec3): number {
    return dot(point, this.normal) - dot(this.centre, this.normal);
  }

  /** An offset, and its image in the side, which makes up for the part of the kernel that lies outside the domain. */
  private withImage(offset: number[]): number[][] {
    if (!this.mirror) return [offset];
    const { normal, height } = this.mirror;
    const above = offset.reduce((sum, part, k) => sum + part * normal[k], height);
    return [offset, offset.map((part, k) => part - 2 * above * normal[k])];
  }

  /** Each is weighted by the concentration that it stands for, for each kg/s of the spill. */
  arrivals(crossings: Crossing[]): Required<Arrivals> {
    if (this.across.length === 0 || crossings.length === 0)
      return { ages: crossings.map(({ age }) => age), weights: crossings.map(({ lag }) => lag / this.flux) };
    const offsets = lagged(crossings);
    const turned = principalTurn(offsets);
    const own = offsets.map(turned);
    const widths = this.across.map((_, k) =>
      Math.max(this.narrowest, BANDWIDTH * quartilesOf(own.map((offset) => offset[k])).spread),
    );
    const kept: Required<Arrivals> = { ages: [], weights: [] };
    const moments = widths.map(() => ({ first: 0, second: 0 }));
    let total = 0;
    for (const [crossing, offset] of offsets.entries()) {
      const { age, lag } = crossings[crossing];
      let weight = 0;
      for (const image of this.withImage(offset)) {
        const scaled = turned(image).map((part, k) => part / widths[k]);
        const square = scaled.reduce((sum, part) => sum + part * part, 0);
        if (square > CUT_OFF ** 2) continue;
        const kernel = lag * Math.exp(-square / 2);
        weight += kernel;
        for (const [k, part] of scaled.entries()) {
          moments[k].first += kernel * part;
          moments[k].second += kernel * part * part;
        }
      }
      if (weight === 0) continue;
      total += weight;
      kept.ages.push(age);
      kept.weights.push(weight);
    }
    const factor = moments.reduce((product, { first, second }, k) => {
      const [mean, variance] = [first / total, second / total - (first / total) ** 2];
      const correction =
        total < LEAST_FOR_CORRECTION ? 1 : Math.exp(-(mean * mean) / (2 * variance)) / Math.sqrt(variance);
      return (product * clamp(correction || 0, 0, 2)) / (Math.sqrt(2 * Math.PI) * widths[k]);
    }, 1 / this.flux);
    return { ages: kept.ages, weights: kept.weights.map((weight) => factor * weight) };
  }
}
