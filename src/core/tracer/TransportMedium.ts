// The medium that a tracer moves in: one flow field, the transport properties of each element, and the rock behind each
// wall. It also decides whether the rock is stagnant, as in a dual-porosity model, or flows. The thresholds are our own
// heuristics.
import { makePiece, type Piece } from '../../geometry/piece';
import { clamp, cross, distance, dot, norm, normalize, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { getOrInsert, sortedBy } from '../lists';
import { weightsWithin } from '../mesh/locator';
import { cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { type Carrier, type Model, type ModelFracture, rocksOf } from '../model/model';
import { type Flow, type Place, simplexOf } from '../particles/particle';
import type { TransportMesh } from '../results/transportMesh';
import { facetPoints } from '../results/solution';

/**
 * A fracture *feeds* the rock beside it if its flow per width is over this many times the rock's porosity times its
 * dispersion coefficient.
 */
const FEEDING = 10;
/** Rock is stagnant if its Peclet number, over the depth that tracer reaches, is at most this. */
const STAGNANT_PECLET = 0.3;
/** Few particles stay for longer than this many renewals of the model's water. */
const RENEWALS = 3;
/** Some may last the whole run, though, so a particle is expected to stay for at least this share of it. */
const LEAST_RESIDENCE = 1 / 400;

/** A walk to a point gives up after this many elements. */
const LONGEST_WALK = 2000;

const speedOf = (vectors: Float32Array, index: number): number => norm(vectorAt(vectors, index));

/** Says whether tracer leaves its streamline in a rock or a fracture, by diffusion or by transverse dispersion. */
export const spreadsAcross = (carrier: Carrier | null): carrier is Carrier =>
  carrier !== null && carrier.diffusion + carrier.dispersivityAcross > 0;

export class TransportMedium {
  readonly hasRock: boolean;
  /** The model's longest side stands for the length of a path. */
  readonly extent: number;
  /** This is 1 for each facet that feeds the rock: its flow brings tracer faster than the rock takes it. */
  readonly feeds: Uint8Array;
  /**
   * The mean depth of the matrix blocks is the volume of the model's bounding box over the area of the walls that feed
   * it.
   */
  readonly blockDepth: number;
  /** In stagnant rock, tracer comes back to the fracture where it went in, so it need not be followed there. */
  readonly isRockStagnant: boolean;
  /** A particle may be expected to stay in the model for this share of the run. */
  readonly residenceShare: number;
  /** `ElementDispersion` keeps eight numbers here for each cell, and then for each facet. */
  readonly dispersionCache: Float32Array;
  private readonly fractureAt: ModelFracture[] = [];

  /** Particles are followed up to the age `maxAge`. */
  constructor(
    readonly model: Model,
    readonly flow: Flow,
    readonly transportMesh: TransportMesh,
    readonly maxAge: number,
    /** This is all the water that enters, in m^3/s. */
    private readonly throughflow: number,
  ) {
    this.hasRock = flow.rock.cells.length > 0;
    this.dispersionCache = new Float32Array(8 * (transportMesh.cellRock.length + flow.fractures.fracture.length));
    this.extent = Math.max(...model.size);
    for (const fracture of model.fractures) this.fractureAt[fracture.index] = fracture;
    this.feeds = flow.fractures.isBarrier.map((isBarrier, facet) => {
      const taken = Math.max(this.rockDemand(facet, 0), this.rockDemand(facet, 1));
      return Number(!isBarrier && speedOf(flow.fractures.flow, facet) > FEEDING * taken);
    });
    const area = this.feeds.reduce((sum, feeds, facet) => sum + feeds * this.areaOf(facet), 0);
    const volume = model.size.slice(0, model.dimension).reduce((product, length) => product * length);
    this.blockDepth = volume / (2 * area);
    this.isRockStagnant = !this.hasRock || this.pecletOfRock() <= STAGNANT_PECLET;
    const held = model.thickness * volume * Math.max(...rocksOf(model).map((rock) => rock.porosity * rock.retardation));
    this.residenceShare = throughflow > 0 ? clamp((RENEWALS * held) / (throughflow * maxAge), LEAST_RESIDENCE, 1) : 1;
  }

  /** Returns the same medium with other flows, and with these changes to its openings. */
  withFlow(transport: Flow['transport'], changes: Partial<TransportMesh>): TransportMedium {
    const { model, flow, transportMesh, maxAge, throughflow } = this;
    return new TransportMedium(model, { ...flow, transport }, { ...transportMesh, ...changes }, maxAge, throughflow);
  }

  /** Returns the index of the rock or the fracture that an element belongs to. */
  ownerOf(inFracture: boolean, element: number): number {
    return inFracture ? this.flow.fractures.fracture[element] : this.transportMesh.cellRock[element];
  }

  /** Returns the porosity, or in a fracture the pore volume per area. */
  capacityOf(inFracture: boolean, element: number): number {
    return this.transportMesh.coefficients[inFracture ? 'poreVolume' : 'porosity'][element];
  }

  isBesideStagnantRock(facet: number): boolean {
    return !this.hasRock || (this.isRockStagnant && this.feeds[facet] > 0);
  }

  /**
   * Returns the element beyond a face or a ridge, if it is more of the same rock or fracture with nothing between, or
   * else -1.
   */
  uniformNeighbour(inFracture: boolean, element: number, slot: number): number {
    const { flow, transportMesh } = this;
    if (!inFracture) {
      const face = cellCorner(element, slot);
      const beyond = flow.transport.facetOnFace[face] < 0 ? flow.rock.neighbours[face] : -1;
      const isSameRock = beyond >= 0 && this.ownerOf(false, cellOf(beyond)) === this.ownerOf(false, element);
      return isSameRock ? cellOf(beyond) : -1;
    }
    const { ridges } = transportMesh.fractures;
    const { transmissivity } = transportMesh.coefficients;
    const ridge = ridges.ofHalf[facetCorner(element, slot)];
    if (ridges.degree(ridge) !== 2) return -1;
    const other = facetOf(ridges.half(ridge, 0)) + facetOf(ridges.half(ridge, 1)) - element;
    const isSame = this.fractureOf(other) === this.fractureOf(element);
    const isRough = this.fractureOf(element).apertureField !== null;
    return isSame && (isRough || transmissivity[other] === transmissivity[element]) ? other : -1;
  }

  /**
   * Walks from an element toward a point, within one rock or fracture, and returns the nearest place that it reaches.
   * `shape` is the geometry of the first element, and is overwritten on the way.
   */
  locate(inFracture: boolean, start: number, point: Vec3, shape = simplexOf(this.flow, inFracture, start)): Place {
    let element = start;
    for (let step = 0; step < LONGEST_WALK; step++) {
      let next = -1;
      // A walk that always prefers the same face can go round in circles.
      for (let k = 0; k < shape.count && next < 0; k++) {
        const slot = (k + step + (step >> 2)) % shape.count;
        if (shape.weightAt(slot, point) < -1e-9) next = this.uniformNeighbour(inFracture, element, slot);
      }
      if (next < 0) break;
      element = next;
      simplexOf(this.flow, inFracture, element, shape);
    }
    return { inFracture, element, weights: weightsWithin(shape, point) };
  }

  private areaOf(facet: number): number {
    return this.flow.transport.facetPores[facet] / this.capacityOf(true, facet);
  }

  fractureOf(facet: number): ModelFracture {
    return this.fractureAt[this.flow.fractures.fracture[facet]];
  }

  carrierOf(inFracture: boolean, element: number): Carrier {
    return inFracture ? this.fractureOf(element) : this.transportMesh.coefficients.carrierIn(element);
  }

  /** Returns the rock's face on a wall, which is negative if there is none. */
  wallFace(facet: number, wall: number): number {
    return this.flow.transport.wallFaces[2 * facet + wall];
  }

  /**
   * Returns the index in `rocksOf` of the rock behind a wall, or -1 beyond the outline. A network has the matrix there.
   */
  rockIndexBehind(facet: number, wall: number): number {
    if (!this.hasRock) return 0;
    const face = this.wallFace(facet, wall);
    return face < 0 ? -1 : this.transportMesh.cellRock[cellOf(face)];
  }

  rockBehind(facet: number, wall: number): Carrier | null {
    if (!this.hasRock) return this.model.matrix;
    const face = this.wallFace(facet, wall);
    return face < 0 ? null : this.carrierOf(false, cellOf(face));
  }

  /** The wall must have rock behind it. */
  porosityBehind(facet: number, wall: number): number {
    return this.hasRock ? this.capacityOf(false, cellOf(this.wallFace(facet, wall))) : this.model.matrix.porosity;
  }

  /** Returns the unit normal from a facet into the rock behind a wall. */
  normalOf(facet: number, wall: number): Vec3 {
    const [a, b, c] = facetPoints(this.flow, facet);
    const normal = normalize(cross(subtract(b, a), c ? subtract(c, a) : [0, 0, 1]));
    const { points, cells } = this.flow.rock;
    const face = this.wallFace(facet, wall);
    const isReversed = face < 0 ? wall === 1 : dot(normal, subtract(vectorAt(points, cells[face]), a)) < 0;
    return isReversed ? [-normal[0], -normal[1], -normal[2]] : normal;
  }

  /**
   * Returns the water's speed `through` a wall, and the rock's `dispersion` coefficient normal to the wall, in m^2/s.
   */
  seepageAt(facet: number, wall: number): { through: number; dispersion: number } {
    const { diffusion, dispersivityAcross } = this.rockBehind(facet, wall)!;
    const porosity = this.porosityBehind(facet, wall);
    const face = this.wallFace(facet, wall);
    const through = Math.abs(this.flow.transport.faceFlow[face]) / (porosity * this.areaOf(facet));
    if (dispersivityAcross === 0) return { through, dispersion: diffusion };
    const flux = vectorAt(this.flow.rock.flux, cellOf(face));
    const along = norm(cross(flux, this.normalOf(facet, wall))) / porosity;
    const mechanical = along && (dispersivityAcross * along ** 2) / Math.hypot(along, through);
    return { through, dispersion: diffusion + mechanical };
  }

  /**
   * Returns the porosity times the dispersion coefficient of the rock behind a wall, which sets how fast it takes
   * tracer.
   */
  private rockDemand(facet: number, wall: number): number {
    const rock = this.rockBehind(facet, wall);
    if (!rock) return 0;
    return this.porosityBehind(facet, wall) * (this.hasRock ? this.seepageAt(facet, wall).dispersion : rock.diffusion);
  }

  /** Returns the rock's Peclet number, as a mean by area over the walls that feed it. */
  private pecletOfRock(): number {
    let total = 0;
    let area = 0;
    for (let facet = 0; facet < this.feeds.length; facet++)
      for (let wall = 0; wall < 2 && this.feeds[facet]; wall++) {
        const rock = this.rockBehind(facet, wall);
        if (!spreadsAcross(rock)) continue;
        const cell = cellOf(this.wallFace(facet, wall));
        const speed = speedOf(this.flow.rock.flux, cell) / this.capacityOf(false, cell);
        const dispersion = rock.diffusion + rock.dispersivityAcross * speed;
        const depth = Math.min(this.blockDepth, Math.sqrt((dispersion * this.maxAge) / rock.retardation));
        const peclet = rock.diffusion > 0 ? (speed * (depth + rock.dispersivityAcross)) / rock.diffusion : Infinity;
        total += this.areaOf(facet) * peclet;
        area += this.areaOf(facet);
      }
    return area > 0 ? total / area : 0;
  }

  /** Returns the pieces of the fractures that feed the rock. In 2D their dead ends are left off. */
  feedingPieces(): Piece[] {
    const feeding = new Map<ModelFracture, number[]>();
    for (const [facet, feeds] of this.feeds.entries())
      if (feeds) getOrInsert(feeding, this.fractureOf(facet), []).push(facet);
    return [...feeding].flatMap(([{ pieces }, facets]) => {
      if (this.model.dimension === 3) return pieces;
      const segments = facets.map((facet) => facetPoints(this.flow, facet));
      if (pieces.length > 1) return segments.map(makePiece);
      const ends = sortedBy(segments.flat(), (end) => distance(end, pieces[0].corners[0]));
      return makePiece([ends[0], ends.at(-1)!]);
    });
  }
}
