// In a lowest-order Raviart-Thomas field a path is straight within each element, and has a closed form in barycentric
// coordinates: d(L_j)/dt = (D L_j - F_j) / (m P), for outflows F, their sum D, dimension m and pore volume P.
import { Simplex } from '../../geometry/simplex';
import { clamp, type Vec3 } from '../../geometry/vector';
import { weightsWithin } from '../mesh/locator';
import { cellCorner, cellOf, facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import type { FractureField, RockField } from '../results/solution';
import { junctionCode, OUTSIDE, type PlumbingField, type TransportField } from '../results/transportField';
import { Lanes } from './lanes';
import { pickByFlow, PlumbingRoutes } from './plumbingRoutes';

export interface Flow {
  rock: RockField;
  fractures: FractureField;
  transport: TransportField;
}

export interface Place {
  inFracture: boolean;
  /** A cell or a facet. */
  element: number;
  weights: number[];
  /** On a facet in 2D: see lanes.ts. */
  lane?: number;
}

export interface Journey {
  /** Whether it left the model, through a boundary, a well or a sink. */
  arrived: boolean;
  seconds: number;
  /** x, y, z and time at each bend, if asked for. */
  path: number[];
  /** The bends that are the model's and not the mesh's: where it meets a fracture, a borehole or a pipe. */
  corners: number[];
}

type Outcome = 'moving' | 'arrived' | 'stuck';

const MOST_STEPS = 50_000;

export class ParticleTracker {
  private readonly cell: Simplex;
  private readonly facet: Simplex;
  private place: Place = { inFracture: false, element: 0, weights: [] };
  private seconds = 0;
  private particle = 0;
  private draws = 0;
  /** How much more exposure to sinks and leaking walls the particle survives. */
  private endurance = 0;
  private isInPlumbing = false;
  private path: number[] | null = null;
  private readonly routes: PlumbingRoutes;
  private readonly lanes: Lanes | null;
  private lane = 0;

  /** Water mixes in fractures and where they meet. For a flow net, in 2D it can keep to its lane instead. */
  constructor(
    private readonly flow: Flow,
    keepsLanes = false,
  ) {
    this.lanes = keepsLanes && flow.rock.dimension === 2 ? new Lanes(flow) : null;
    this.cell = new Simplex(flow.rock.dimension + 1);
    this.facet = new Simplex(flow.rock.dimension);
    this.routes = new PlumbingRoutes(flow.transport);
  }

  /** Weyl sequences: at each fork, neighbouring particles spread evenly rather than clump as random ones would. */
  private draw(): number {
    return ((this.particle + 1000.5) * Math.sqrt(4 * this.draws++ + 2)) % 1;
  }

  private shapeOf(inFracture: boolean, element: number): Simplex {
    const { rock, fractures } = this.flow;
    if (inFracture) this.facet.moveTo(rock.points, fractures.corners, facetCorner(element));
    else this.cell.moveTo(rock.points, rock.cells, cellCorner(element));
    return inFracture ? this.facet : this.cell;
  }

  private position(): Vec3 {
    return this.shapeOf(this.place.inFracture, this.place.element).pointAt(this.place.weights);
  }

  private enter(inFracture: boolean, element: number): Outcome {
    const point = this.position();
    this.place = { inFracture, element, weights: weightsWithin(this.shapeOf(inFracture, element), point) };
    return 'moving';
  }

  private crossFace(face: number): Outcome {
    const { cells, neighbours } = this.flow.rock;
    const facet = this.flow.transport.facetOnFace[face];
    if (facet >= 0) {
      if (this.lanes) this.lane = Number(face !== this.lanes.wallsOf(facet)[0]);
      return this.enter(true, facet);
    }
    if (neighbours[face] < 0) return 'arrived';
    const from = cellCorner(cellOf(face));
    const to = cellCorner(cellOf(neighbours[face]));
    const { weights } = this.place;
    const carried = weights.map(() => 0);
    for (let i = 0; i < weights.length; i++) {
      for (let j = 0; j < weights.length; j++) if (cells[from + i] === cells[to + j]) carried[j] = weights[i];
    }
    this.place = { inFracture: false, element: cellOf(to), weights: carried };
    return 'moving';
  }

  /** From a node of the plumbing, until the particle is back in the rock or a fracture, or has left. */
  private passPlumbing(start: number): Outcome {
    const { rock, transport } = this.flow;
    for (let [node, hops] = [start, 0]; hops < MOST_STEPS; hops++) {
      const exit = pickByFlow(this.routes.exits[node], this.draw());
      if (!exit?.link && !exit?.tap) return exit ? 'arrived' : 'stuck';
      if (exit.link) {
        this.seconds += exit.link.seconds;
        node = exit.link.to;
      }
      const { point } = exit.tap ?? transport.plumbing.nodes[node];
      this.path?.push(...point, this.seconds);
      if (!exit.tap) continue;
      const { on, index } = exit.tap;
      // Water from a line is spread evenly through each element of its footprint.
      const spread = Array.from({ length: rock.dimension + Number(on === 'cell') }, (_, k) =>
        on === 'half' ? Number(k !== slotInFacet(index)) : -Math.log(1 - this.draw()),
      );
      if (this.lanes) this.lane = this.draw();
      const total = spread.reduce((sum, weight) => sum + weight);
      this.place = {
        inFracture: on !== 'cell',
        element: on === 'half' ? facetOf(index) : index,
        weights: spread.map((weight) => weight / total),
      };
      return on === 'half' ? this.crossRidge(index) : 'moving';
    }
    return 'stuck';
  }

  private takeTap({ node, point }: PlumbingField['taps'][number]): Outcome {
    this.path?.push(...this.position(), this.seconds, ...point, this.seconds);
    const outcome = this.passPlumbing(node);
    // The path has ended in the plumbing, and must not go back to the element.
    if (outcome !== 'moving') this.isInPlumbing = true;
    return outcome;
  }

  /** Water mixes completely at a junction, and leaves by each route in proportion to its flow. */
  private crossRidge(half: number): Outcome {
    const { ridgeTarget, routeStart, routeTarget, routeFlow } = this.flow.transport;
    const onward = this.flow.transport.ridgeFlow[half] > 0 && this.lanes?.passJunction(half, this.lane);
    if (onward) {
      this.lane = onward.lane;
      return this.enter(true, facetOf(onward.half));
    }
    let target = ridgeTarget[half];
    while (target < OUTSIDE) {
      const junction = junctionCode(target);
      const end = routeStart[junction + 1];
      let route = routeStart[junction];
      const taps = this.routes.tapsOn('half', junction);
      if (taps.length > 0) {
        const passing = routeFlow.subarray(route, end).reduce((sum, flow) => sum + flow, 0);
        const way = pickByFlow([{ flow: passing }, ...taps], this.draw())!;
        if ('node' in way) return this.takeTap(way);
      }
      if (route === end) return 'stuck';
      if (end > route + 1) {
        let total = 0;
        for (let k = route; k < end; k++) total += routeFlow[k];
        for (let rest = this.draw() * total - routeFlow[route]; rest > 0 && route + 1 < end; )
          rest -= routeFlow[++route];
      }
      target = routeTarget[route];
    }
    return target === OUTSIDE ? 'arrived' : this.enter(true, facetOf(target));
  }

  private wallLeak(facet: number, wall: number): number {
    const { wallFaces, faceFlow } = this.flow.transport;
    const face = wallFaces[2 * facet + wall];
    return face < 0 || this.lanes ? 0 : Math.max(0, -faceFlow[face]);
  }

  private drain(loss: number): Outcome {
    const { inFracture, element } = this.place;
    let rest = this.draw() * loss;
    this.endurance = -Math.log(1 - this.draw());
    for (let wall = 0; wall < 2 && inFracture; wall++) {
      rest -= this.wallLeak(element, wall);
      if (rest < 0) return this.enter(false, cellOf(this.flow.transport.wallFaces[2 * element + wall]));
    }
    for (const tap of this.routes.tapsOn(inFracture ? 'facet' : 'cell', element))
      if ((rest -= tap.flow) < 0) return this.takeTap(tap);
    return 'arrived';
  }

  private step(): Outcome {
    const { transport } = this.flow;
    const { inFracture, element, weights } = this.place;
    const flows = inFracture ? transport.ridgeFlow : transport.faceFlow;
    const first = inFracture ? facetCorner(element) : cellCorner(element);
    const dimension = weights.length - 1;
    let divergence = 0;
    for (let j = 0; j <= dimension; j++) divergence += flows[first + j];
    // The path is L + reach * (D L - F), where reach = (exp(D tau) - 1) / D and tau = t / (m P).
    let reach = Infinity;
    let exit = -1;
    for (let j = 0; j <= dimension; j++) {
      const closing = flows[first + j] - divergence * weights[j];
      if (flows[first + j] <= 0 || closing <= 0 || weights[j] / closing >= reach) continue;
      reach = weights[j] / closing;
      exit = j;
    }
    const walls = inFracture ? this.lanes?.wallsOf(element) : undefined;
    const gains = walls && this.lanes?.gainsOf(element, walls);
    // A lane ends on the wall that has taken all the water between.
    let wall = -1;
    for (let side = 0; gains && side < 2; side++) {
      const toWall = gains[side] < 0 ? Math.abs(side - this.lane) / -gains[side] : Infinity;
      if (toWall < reach) [reach, wall] = [toWall, side];
    }
    let tau =
      reach === Infinity || divergence === 0 ? reach : Math.log1p(Math.max(-1, divergence * reach)) / divergence;
    let loss = inFracture
      ? Math.max(0, transport.facetSink[element]) + this.wallLeak(element, 0) + this.wallLeak(element, 1)
      : Math.max(0, transport.cellSink[element]);
    if (walls && this.lanes?.isOnOutline(element)) loss = 0;
    for (const { flow } of this.routes.tapsOn(inFracture ? 'facet' : 'cell', element)) loss += flow;
    const drains = loss > 0 && !(dimension * loss * tau < this.endurance);
    if (drains) {
      tau = this.endurance / (dimension * loss);
      reach = divergence === 0 ? tau : Math.expm1(divergence * tau) / divergence;
    } else if (loss > 0) {
      this.endurance -= dimension * loss * tau;
    }
    if (!Number.isFinite(tau)) return 'stuck';
    for (let j = 0; j <= dimension; j++)
      weights[j] = Math.max(0, weights[j] + reach * (divergence * weights[j] - flows[first + j]));
    this.seconds += tau * dimension * (inFracture ? transport.facetPores : transport.cellPores)[element];
    if (drains) return this.drain(loss);
    if (walls && wall >= 0) return walls[wall] < 0 ? 'arrived' : this.enter(false, cellOf(walls[wall]));
    if (gains) this.lane = clamp((this.lane + reach * gains[0]) / (1 + reach * (gains[0] + gains[1])), 0, 1) || 0;
    weights[exit] = 0;
    return inFracture ? this.crossRidge(first + exit) : this.crossFace(first + exit);
  }

  /** Follows one particle, from a place or from a node of the plumbing. Its number settles its choices. */
  follow(start: Place | number, particle: number, keepsPath: boolean): Journey {
    const isNode = typeof start === 'number';
    if (!isNode) this.place = { ...start, weights: [...start.weights] };
    this.lane = isNode ? 0.5 : (start.lane ?? 0.5);
    this.particle = particle;
    this.seconds = this.draws = 0;
    this.endurance = -Math.log(1 - this.draw());
    this.path = keepsPath ? (isNode ? [] : [...this.position(), 0]) : null;
    // A borehole's node is at its top, but its water leaves by the taps.
    if (isNode && this.routes.exits[start].some(({ link }) => link))
      this.path?.push(...this.flow.transport.plumbing.nodes[start].point, 0);
    let outcome = isNode ? this.passPlumbing(start) : 'moving';
    this.isInPlumbing = outcome !== 'moving';
    if (isNode && !this.isInPlumbing) this.path?.push(...this.position(), this.seconds);
    const corners = Array.from({ length: (this.path?.length ?? 0) / 4 }, (_, bend) => bend);
    const { rock, fractures } = this.flow;
    const medium = () => (this.place.inFracture ? fractures.fracture[this.place.element] : -1);
    for (let step = 0; step < MOST_STEPS && outcome === 'moving'; step++) {
      const [before, bends] = [medium(), (this.path?.length ?? 0) / 4];
      outcome = this.step();
      if (!this.path) continue;
      if (!this.isInPlumbing) this.path.push(...this.position(), this.seconds);
      const isPlain = this.path.length / 4 === bends + 1 && medium() === before && (before < 0 || rock.dimension === 3);
      for (let bend = bends; !isPlain && bend < this.path.length / 4; bend++) corners.push(bend);
    }
    return { arrived: outcome === 'arrived', seconds: this.seconds, path: this.path ?? [], corners };
  }
}
