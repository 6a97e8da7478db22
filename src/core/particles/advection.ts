// Semi-analytical particle tracking (as Pollock 1988 does on a grid) in a lowest-order Raviart-Thomas velocity field.
//
// In an element of dimension m and pore volume P, with the outflows F_j and their sum D, the barycentric coordinates
// obey dL_j/dt = (D L_j - F_j) / (m P). So the path is the straight line
//
//     L(t) = L(0) + reach (D L(0) - F),    where reach = (exp(D tau) - 1) / D and tau = t / (m P).
//
// Water mixes completely at a junction and at a node of the plumbing. A sink within an element, or a leaking wall,
// takes a particle at a rate that is its flow over P. A *half-ridge* is one facet's own edge on a ridge, or in 2D its
// end.
import type { Vec3 } from '../../geometry/vector';
import { pickByFlow } from '../lists';
import { cellOf, facetOf, slotInFacet } from '../mesh/slots';
import { junctionCode, OUTSIDE, type TransportField } from '../results/transportField';
import type { Particle, Place } from './particle';
import { type Link, PlumbingRoutes, type Tap } from './plumbingRoutes';
import type { StreamFunction } from './streamFunction';

export type Outcome = 'moving' | 'paused' | 'arrived' | 'stuck';

/** A particle leaves the model by an outer face or a river's bank, a junction, a sink in its element, or a node of the plumbing. */
export type WayOut = 'face' | 'junction' | 'cell' | 'facet' | 'node';

export const MOST_STEPS = 50_000;

/** The client makes a particle's random choices, and is told of its progress. */
export interface AdvectionClient {
  /** Returns a variate between 0 and 1. */
  uniform(): number;
  /** The particle has moved within its element, which took the water `seconds`. */
  advected(seconds: number): void;
  /** The particle is at a point of a borehole or a pipe, or is leaving its element for one. */
  passes(point: Vec3): void;
  passesPipe(link: Link): void;
  /** The particle has come out of a borehole or a pipe, and is somewhere in the tap's element. */
  emerges?(tap: Tap): void;
}

export class Advection {
  /** If this is set, the particle's path has ended in a borehole or a pipe, and so not in its element. */
  isInPlumbing = false;
  /** These two say where the particle left the model, once it has arrived. */
  wayOut: WayOut = 'face';
  wayOutIndex = 0;
  /**
   * This exponential variate runs down at the rate of the sinks and leaking walls. At 0, one of them takes the
   * particle.
   */
  private sinkClock = 0;
  private readonly field: TransportField;
  private readonly routes: PlumbingRoutes;
  /** A network has no walls, and its steps are quicker for not asking about them. */
  private readonly hasWalls: boolean;

  /** With a stream function, water does not mix across a fracture's width. */
  constructor(
    private readonly particle: Particle,
    private readonly client: AdvectionClient,
    private readonly streamFunction?: StreamFunction,
  ) {
    this.field = particle.flow.transport;
    this.routes = new PlumbingRoutes(this.field);
    this.hasWalls = particle.flow.rock.cells.length > 0;
  }

  /** Starts the particle at a place, or at a node of the plumbing. */
  start(at: Place | number): Outcome {
    this.sinkClock = this.exponential();
    this.isInPlumbing = false;
    if (typeof at === 'number') {
      // A borehole's node is at its top, which is no part of the path, as its water leaves by the taps.
      if (this.routes.exits[at].some(({ link }) => link)) this.client.passes(this.field.plumbing.nodes[at].point);
      return this.passPlumbing(at);
    }
    this.particle.moveTo(at);
    if (this.streamFunction) this.streamFunction.flowFraction = at.flowFraction ?? 0.5;
    return 'moving';
  }

  /**
   * Carries the particle through its element and into the next, but pauses if that takes the water more than `seconds`.
   */
  step(seconds = Infinity): Outcome {
    const { field } = this;
    const { inFracture, element, weights, firstCorner: first, cornerCount } = this.particle;
    const flows = inFracture ? field.ridgeFlow : field.faceFlow;
    const dimension = cornerCount - 1;
    let divergence = 0;
    for (let j = 0; j <= dimension; j++) divergence += flows[first + j];

    // The exit is the face whose barycentric coordinate first falls to 0, unless a wall takes the streamline sooner.
    let reach = Infinity;
    let exit = -1;
    for (let j = 0; j <= dimension; j++) {
      const closing = flows[first + j] - divergence * weights[j];
      if (flows[first + j] <= 0 || closing <= 0 || weights[j] / closing >= reach) continue;
      reach = weights[j] / closing;
      exit = j;
    }
    const streamFunction = inFracture ? this.streamFunction : undefined;
    const wall = streamFunction?.firstWallWithin(element, reach) ?? -1;
    if (wall >= 0) reach = streamFunction!.reachToWall(element, wall);

    // Most elements diverge only by rounding.
    const isUniform = reach === Infinity || Math.abs(divergence * reach) < 1e-9;
    let tau = isUniform ? reach : Math.log1p(Math.max(-1, divergence * reach)) / divergence;

    // The step is cut short if the time runs out, or the sinks' clock does.
    const timeScale = dimension * (inFracture ? field.facetPores : field.cellPores)[element];
    const pauses = seconds < tau * timeScale;
    if (pauses) tau = seconds / timeScale;
    const loss = this.loss();
    const drains = loss > 0 && !(dimension * loss * tau < this.sinkClock);
    if (drains) tau = this.sinkClock / (dimension * loss);
    else if (loss > 0) this.sinkClock -= dimension * loss * tau;
    if (drains || pauses) reach = divergence === 0 ? tau : Math.expm1(divergence * tau) / divergence;
    if (!Number.isFinite(tau)) return 'stuck';

    for (let j = 0; j <= dimension; j++)
      weights[j] = Math.max(0, weights[j] + reach * (divergence * weights[j] - flows[first + j]));
    this.client.advected(tau * timeScale);
    if (drains) return this.drain(loss);
    if (pauses) return 'paused';
    if (wall >= 0) return this.crossWall(streamFunction!.wallOf(element, wall));
    streamFunction?.advance(element, reach);
    weights[exit] = 0;
    return inFracture ? this.crossRidge(first + exit) : this.crossFace(first + exit);
  }

  /** Carries the particle from a node of the plumbing until it is back in the rock or a fracture, or has left. */
  passPlumbing(start: number): Outcome {
    this.isInPlumbing = true;
    for (let node = start, hops = 0; hops < MOST_STEPS; hops++) {
      const exit = pickByFlow(this.routes.exits[node], this.client.uniform());
      if (exit?.tap) return this.emerge(exit.tap);
      if (!exit?.link) return exit ? this.leave('node', node) : 'stuck';
      node = exit.link.to;
      this.client.passesPipe(exit.link);
      this.client.passes(this.field.plumbing.nodes[node].point);
    }
    return 'stuck';
  }

  private exponential(): number {
    return -Math.log(1 - this.client.uniform());
  }

  private leave(way: WayOut, index: number): Outcome {
    this.wayOut = way;
    this.wayOutIndex = index;
    return 'arrived';
  }

  private emerge(tap: Tap): Outcome {
    const { particle, client } = this;
    const { weights } = particle;
    const { on, index } = tap;
    client.passes(tap.point);
    this.isInPlumbing = false;
    particle.inFracture = on !== 'cell';
    particle.element = on === 'half' ? facetOf(index) : index;
    // Normalised exponential variates are uniform on a simplex, as a line's water is in each element that it feeds.
    let total = 0;
    for (let k = 0; k < particle.cornerCount; k++)
      total += weights[k] = on === 'half' ? Number(k !== slotInFacet(index)) : this.exponential();
    for (let k = 0; k < particle.cornerCount; k++) weights[k] /= total;
    if (this.streamFunction) this.streamFunction.flowFraction = client.uniform();
    if (on === 'half') return this.crossRidge(index);
    client.emerges?.(tap);
    return 'moving';
  }

  private takeTap({ node, point }: Tap): Outcome {
    this.client.passes(this.particle.position());
    this.client.passes(point);
    return this.passPlumbing(node);
  }

  private crossFace(face: number): Outcome {
    const facet = this.field.facetOnFace[face];
    const beyond = this.particle.flow.rock.neighbours[face];
    if (facet >= 0) {
      this.streamFunction?.enterByWall(facet, face);
      this.particle.enter(true, facet);
    } else if (beyond >= 0 && this.passesUnder(face, beyond)) this.particle.enterNeighbour(cellOf(beyond));
    else return this.leave('face', face);
    return 'moving';
  }

  /** Where less enters the next cell than leaves this one, a river on the face takes the rest. */
  private passesUnder(face: number, beyond: number): boolean {
    const { faceFlow, banks } = this.field;
    if (banks.length === 0 || -faceFlow[beyond] >= faceFlow[face]) return true;
    return this.client.uniform() * faceFlow[face] < -faceFlow[beyond];
  }

  /** Takes the particle from its facet through the rock's face on a wall. A negative face is outside the model. */
  private crossWall(face: number): Outcome {
    if (face < 0) return this.leave('facet', this.particle.element);
    this.particle.enter(false, cellOf(face));
    return 'moving';
  }

  /** The particle leaves a junction by each route with a probability in proportion to its flow. */
  private crossRidge(half: number): Outcome {
    const { ridgeTarget, routeStart, routeTarget, routeFlow } = this.field;
    let target = this.streamFunction?.passJunction(half) ?? ridgeTarget[half];
    let junction = 0;
    while (target < OUTSIDE) {
      junction = junctionCode(target);
      const end = routeStart[junction + 1];
      let route = routeStart[junction];
      let total = 0;
      for (let k = route; k < end; k++) total += routeFlow[k];
      const taps = this.routes.tapsOn('half', junction);
      if (taps.length > 0) {
        const way = pickByFlow([{ flow: total }, ...taps], this.client.uniform())!;
        if ('node' in way) return this.takeTap(way);
      }
      if (route === end) return 'stuck';
      let rest = end > route + 1 ? this.client.uniform() * total - routeFlow[route] : 0;
      while (rest > 0 && route + 1 < end) rest -= routeFlow[++route];
      target = routeTarget[route];
    }
    if (target === OUTSIDE) return this.leave('junction', junction);
    this.particle.enterAcross(half, target);
    return 'moving';
  }

  private wallLeak(facet: number, wall: number): number {
    const face = this.field.wallFaces[2 * facet + wall];
    return face < 0 || this.streamFunction ? 0 : Math.max(0, -this.field.faceFlow[face]);
  }

  /** Returns the water that the particle's element loses other than by its faces or ridges. */
  private loss(): number {
    const { inFracture, element } = this.particle;
    let loss = Math.max(0, (inFracture ? this.field.facetSink : this.field.cellSink)[element]);
    if (inFracture && this.hasWalls)
      loss = this.streamFunction?.isOnOutline(element)
        ? 0
        : loss + this.wallLeak(element, 0) + this.wallLeak(element, 1);
    if (!this.routes.mayBeTapped(element)) return loss;
    for (const tap of this.routes.tapsOn(inFracture ? 'facet' : 'cell', element)) loss += tap.flow;
    return loss;
  }

  /** Gives the particle to a wall, a tap or the element's sink, in proportion to their parts of the loss. */
  private drain(loss: number): Outcome {
    const { inFracture, element } = this.particle;
    const kind = inFracture ? 'facet' : 'cell';
    let rest = this.client.uniform() * loss;
    this.sinkClock = this.exponential();
    for (let wall = 0; wall < 2 && inFracture; wall++)
      if ((rest -= this.wallLeak(element, wall)) < 0) return this.crossWall(this.field.wallFaces[2 * element + wall]);
    for (const tap of this.routes.tapsOn(kind, element)) if ((rest -= tap.flow) < 0) return this.takeTap(tap);
    return this.leave(kind, element);
  }
}
