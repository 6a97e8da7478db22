// Fracture-matrix exchange: the coefficients of each wall, which are worked out when a particle first comes by.
//
// Stagnant rock is a closed slab that holds a particle and gives it back (slab.ts). Flowing rock takes the particle
// itself, at the rate at which the rock's random walk would bring one back. A thin open slab then stands for the visits
// that are too short to be displacements. Either way, diffusion is counted once. Transverse dispersion adds to it, but
// takes no tracer against the seepage.
import { weightedSum } from '../../geometry/vector';
import { mix } from '../../scenario/sets/portable';
import { sum } from '../lists';
import { cellOf } from '../mesh/slots';
import type { Carrier } from '../model/model';
import { facetPoints } from '../results/solution';
import { BlockDepths } from './BlockDepths';
import { ElementDispersion } from './ElementDispersion';
import { type TransportMedium, spreadsAcross } from './TransportMedium';

/** Rock that is deeper than this many diffusion lengths counts as infinite. */
const INFINITE_DEPTH = 4;

/**
 * An open slab is this many standard deviations of a displacement deep. It then makes up, to within 3%, for the uptake
 * that the displacements miss (by Spitzer's identity).
 */
const LAYER = 1.55;

/** Its arrays have the entry 2 * facet + wall for each wall. */
export class WallExchange {
  /**
   * `uptake` is slab.ts's A for one second beside the wall, and `diffusionTime` is its T. Call `retains` before reading
   * them.
   */
  readonly uptake: Float32Array;
  readonly diffusionTime: Float64Array;
  private readonly depth: Float32Array;
  private readonly exitRates: Float32Array;
  private readonly acceptance: Float32Array;
  private readonly isKnown: Uint8Array;
  private readonly behind: ElementDispersion;
  private blocks?: BlockDepths;

  constructor(private readonly medium: TransportMedium) {
    const count = medium.feeds.length;
    this.uptake = new Float32Array(2 * count);
    this.diffusionTime = new Float64Array(2 * count);
    this.depth = new Float32Array(2 * count);
    this.exitRates = new Float32Array(2 * count);
    this.acceptance = new Float32Array(2 * count).fill(1);
    this.isKnown = new Uint8Array(count);
    this.behind = new ElementDispersion(medium, this);
  }

  /** Says whether either wall of a facet has a slab. */
  retains(facet: number): boolean {
    this.prepare(facet);
    return this.uptake[2 * facet] + this.uptake[2 * facet + 1] > 0;
  }

  /** Says whether either wall has a slab that is shallow enough to fill. */
  hasFiniteSlab(facet: number): boolean {
    this.prepare(facet);
    const fills = (at: number) => this.uptake[at] > 0 && this.diffusionTime[at] < Infinity;
    return fills(2 * facet) || fills(2 * facet + 1);
  }

  /** Returns the probability that a displacement from the rock gets into the fracture. */
  acceptanceAt(facet: number, wall: number): number {
    if (this.medium.isBesideStagnantRock(facet)) return 1;
    this.prepare(facet);
    return this.acceptance[2 * facet + wall];
  }

  /** Returns how often a particle in a facet is displaced through a wall, in a second of the water's time. */
  exitRate(facet: number, wall: number): number {
    if (this.medium.isBesideStagnantRock(facet)) return 0;
    this.prepare(facet);
    return this.exitRates[2 * facet + wall];
  }

  /** Returns how deep into a slab a particle may have gone in a stay of `seconds`. */
  penetration(facet: number, wall: number, seconds: number): number {
    const { medium } = this;
    const capacity = medium.porosityBehind(facet, wall) * medium.rockBehind(facet, wall)!.retardation;
    const inOneSecond = (this.uptake[2 * facet + wall] * medium.capacityOf(true, facet)) / capacity;
    return Math.min(this.depth[2 * facet + wall], 2 * inOneSecond * Math.sqrt(seconds));
  }

  private prepare(facet: number): void {
    if (this.isKnown[facet]) return;
    this.isKnown[facet] = 1;
    for (let wall = 0; wall < 2; wall++) {
      const rock = this.medium.rockBehind(facet, wall);
      if (!spreadsAcross(rock)) continue;
      if (!this.medium.isBesideStagnantRock(facet)) this.prepareFlowing(facet, wall);
      else if (rock.diffusion > 0) this.setSlab(facet, wall, rock.diffusion, this.blockDepthAt(facet, wall, rock));
    }
  }

  private setSlab(facet: number, wall: number, diffusion: number, depth: number): void {
    const { retardation } = this.medium.rockBehind(facet, wall)!;
    const porosity = this.medium.porosityBehind(facet, wall);
    const at = 2 * facet + wall;
    this.uptake[at] = (porosity * Math.sqrt(retardation * diffusion)) / this.medium.capacityOf(true, facet);
    this.depth[at] = depth;
    this.diffusionTime[at] = (retardation * depth * depth) / diffusion;
  }

  private blockDepthAt(facet: number, wall: number, { diffusion, retardation }: Carrier): number {
    const { medium } = this;
    this.blocks ??= new BlockDepths(medium.model, medium.feedingPieces(), medium.blockDepth);
    // The depth is measured at a random point of the facet, as its centre would always be where a block is deepest.
    const corners = facetPoints(medium.flow, facet);
    const variates = corners.map((_, k) => -Math.log((mix(facet, k) + 0.5) / 2 ** 32));
    const weights = variates.map((variate) => variate / sum(variates));
    const infinite = INFINITE_DEPTH * Math.sqrt((diffusion * medium.maxAge) / retardation);
    const depth = this.blocks.depthAt(weightedSum(corners, weights), medium.normalOf(facet, wall), infinite);
    return depth < infinite ? depth : Infinity;
  }

  private prepareFlowing(facet: number, wall: number): void {
    const { medium, behind } = this;
    const at = 2 * facet + wall;
    behind.moveTo(false, cellOf(medium.wallFace(facet, wall)));
    const flux = behind.oneWayFlux(medium.normalOf(facet, wall), [0, 0, 0]);
    if (flux === 0) return;
    if (medium.flow.fractures.isBarrier[facet]) {
      // Diffusion through half of a barrier's width is a resistance in series with the displacement.
      const { porosity, diffusion } = medium.fractureOf(facet);
      const { aperture } = medium.transportMesh.fractures.materials[facet];
      const conductance = (2 * porosity * diffusion) / aperture;
      this.acceptance[at] = conductance / (conductance + flux);
    }
    if (medium.feeds[facet]) this.acceptance[at] = Math.min(1, this.setOpenSlab(facet, wall, behind.rate) / flux);
    // By detailed balance, as many particles leave the fracture as enter it at a uniform concentration.
    this.exitRates[at] = (this.acceptance[at] * flux) / medium.capacityOf(true, facet);
  }

  /**
   * Sets the slab for the visits that are shorter than displacements of this rate. Returns the one-way flux through it.
   */
  private setOpenSlab(facet: number, wall: number, rate: number): number {
    const { medium } = this;
    const { retardation } = medium.rockBehind(facet, wall)!;
    const { dispersion, through } = medium.seepageAt(facet, wall);
    if (dispersion === 0) return 0;
    const layer = LAYER * Math.sqrt((2 * dispersion) / rate);
    // Seepage through the wall keeps visits to a depth of dispersion / through. An open slab holds a third of its own
    // depth.
    const peclet = (through * layer) / dispersion;
    // The slab adds to what the rock can hold, so it must be thin beside blocks that have time to fill. This limit is
    // our own.
    const block = medium.blockDepth;
    const deepest = block * (0.045 + (0.2 * retardation * block * block) / (dispersion * medium.maxAge));
    this.setSlab(facet, wall, dispersion, Math.min(layer / (1 + peclet / 3), deepest));
    // The Bernoulli function gives the share of diffusion that is left against a steady flow (Scharfetter and Gummel
    // 1969).
    const share = peclet > 0 ? peclet / Math.expm1(peclet) : 1;
    return share * medium.porosityBehind(facet, wall) * Math.sqrt((dispersion * rate) / Math.PI);
  }
}
