// In a lowest-order Raviart-Thomas field a path is straight within each element, and has a closed form in barycentric
// coordinates: d(L_j)/dt = (D L_j - F_j) / (m P), for outflows F, their sum D, dimension m and pore volume P.
import { Simplex } from '../../geometry/simplex';
import { clamp, squaredDistanceBetween, type Vec3 } from '../../geometry/vector';
import { cellCorner, cellOf, facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import type { FractureField, RockField } from '../results/solution';
import { junctionCode, OUTSIDE, type TransportField } from '../results/transportField';
import { Lanes } from './lanes';
import { type Link, pickByFlow, PlumbingRoutes, type Tap } from './plumbingRoutes';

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

export type Outcome = 'moving' | 'paused' | 'arrived' | 'stuck';

/** What a particle leaves the model by: an outer face, a junction, a sink in its element, or a node of the plumbing. */
export type WayOut = 'face' | 'junction' | 'cell' | 'facet' | 'node';

export const MOST_STEPS = 50_000;

/** A speck of water, carried by the flow one element at a time. It allocates nothing on its usual way. */
export abstract class Particle {
  protected inFracture = false;
  protected element = 0;
  /** Of its element's corners. */
  protected readonly weights = new Float64Array(4);
  protected seconds = 0;
  /** Whether its way ended in a borehole or a pipe, and so not in its element. */
  protected isInPlumbing = false;
  protected readonly routes: PlumbingRoutes;
  /** Once it has arrived: by what, and by which of those. */
  protected wayOut: WayOut = 'face';
  protected wayOutIndex = 0;
  /** How much more exposure to sinks and leaking walls it survives. */
  private endurance = 0;
  private readonly dimension: number;
  /** A network has none, and its steps are quicker for not asking. */
  private readonly hasWalls: boolean;
  private readonly lanes: Lanes | null;
  private lane = 0;
  private readonly cell: Simplex;
  private readonly facet: Simplex;
  private readonly point: Vec3 = [0, 0, 0];
  private readonly carried = new Float64Array(4);

  /** Water mixes in fractures and where they meet. For a flow net, in 2D it can keep to its lane instead. */
  constructor(
    protected readonly flow: Flow,
    keepsLanes = false,
  ) {
    this.dimension = flow.rock.dimension;
    this.hasWalls = flow.rock.cells.length > 0;
    this.lanes = keepsLanes && flow.rock.dimension === 2 ? new Lanes(flow) : null;
    this.cell = new Simplex(flow.rock.dimension + 1);
    this.facet = new Simplex(flow.rock.dimension);
    this.routes = new PlumbingRoutes(flow.transport);
  }

  /** A number from 0 to 1, to settle a choice. */
  protected abstract draw(): number;

  /** Called at each point of a borehole or a pipe that it passes, and where it leaves its element for one. */
  protected abstract passes(point: Vec3): void;

  /** Called once it has moved within an element, with the time that the water took. */
  protected lingers(seconds: number): void {
    this.seconds += seconds;
  }

  protected runsAlong({ seconds }: Link): void {
    this.seconds += seconds;
  }

  /** Called once it has come out of a borehole or a pipe, and is somewhere in the tap's element. */
  protected emerges(_tap: Tap): void {}

  private leave(way: WayOut, index: number): Outcome {
    this.wayOut = way;
    this.wayOutIndex = index;
    return 'arrived';
  }

  protected get cornerCount(): number {
    return this.dimension + (this.inFracture ? 0 : 1);
  }

  /** Its element's first corner, among the cells' or the facets'. */
  protected get firstCorner(): number {
    return this.inFracture ? facetCorner(this.element) : cellCorner(this.element);
  }

  protected get corners(): Int32Array {
    return this.inFracture ? this.flow.fractures.corners : this.flow.rock.cells;
  }

  protected shape(): Simplex {
    const shape = this.inFracture ? this.facet : this.cell;
    shape.moveTo(this.flow.rock.points, this.corners, this.firstCorner);
    return shape;
  }

  /** The same array each time. */
  protected position(): Vec3 {
    const { point, weights, corners, firstCorner, cornerCount } = this;
    const { points } = this.flow.rock;
    point[0] = point[1] = point[2] = 0;
    for (let k = 0; k < cornerCount; k++) {
      const at = 3 * corners[firstCorner + k];
      for (let axis = 0; axis < 3; axis++) point[axis] += weights[k] * points[at + axis];
    }
    return point;
  }

  /** Into an element that touches its own where it is. */
  protected enter(inFracture: boolean, element: number): Outcome {
    const { weights } = this;
    const point = this.position();
    this.inFracture = inFracture;
    this.element = element;
    const shape = this.shape();
    let total = 0;
    for (let k = 0; k < shape.count; k++) total += weights[k] = Math.max(0, shape.weightAt(k, point));
    for (let k = 0; k < shape.count; k++) weights[k] /= total;
    return 'moving';
  }

  /** The same, and quicker, for a cell that has the nodes of the face that it is on. */
  protected enterNeighbour(cell: number): Outcome {
    const { weights, carried, cornerCount, firstCorner } = this;
    const { cells } = this.flow.rock;
    for (let j = 0; j < cornerCount; j++) {
      const node = cells[cellCorner(cell, j)];
      carried[j] = 0;
      for (let i = 0; i < cornerCount; i++) if (cells[firstCorner + i] === node) carried[j] = weights[i];
    }
    for (let j = 0; j < cornerCount; j++) weights[j] = carried[j];
    this.element = cell;
    return 'moving';
  }

  /** From one of its half-ridges, to another facet's on the same ridge. */
  protected enterAcross(from: number, to: number): Outcome {
    const { weights } = this;
    const slot = slotInFacet(to);
    this.element = facetOf(to);
    if (this.dimension === 2) {
      weights[slot] = 0;
      weights[1 - slot] = 1;
      return 'moving';
    }
    const { points } = this.flow.rock;
    const { corners } = this.flow.fractures;
    const own = (slotInFacet(from) + 1) % 3;
    const first = (slot + 1) % 3;
    const second = (slot + 2) % 3;
    // The ridge's ends are told apart by place, as each facet may have its own copies of them.
    const end = corners[from - slotInFacet(from) + own];
    const isAligned =
      squaredDistanceBetween(points, end, corners[to - slot + first]) <
      squaredDistanceBetween(points, end, corners[to - slot + second]);
    const share = weights[own] / (weights[own] + weights[(own + 1) % 3]);
    weights[slot] = 0;
    weights[first] = isAligned ? share : 1 - share;
    weights[second] = 1 - weights[first];
    return 'moving';
  }

  private crossFace(face: number): Outcome {
    const facet = this.flow.transport.facetOnFace[face];
    if (facet >= 0) {
      if (this.lanes) this.lane = Number(face !== this.lanes.wallOf(facet, 0));
      return this.enter(true, facet);
    }
    const beyond = this.flow.rock.neighbours[face];
    return beyond < 0 ? this.leave('face', face) : this.enterNeighbour(cellOf(beyond));
  }

  /** From a node of the plumbing, until the particle is back in the rock or a fracture, or has left. */
  protected passPlumbing(start: number): Outcome {
    const { weights } = this;
    this.isInPlumbing = true;
    for (let [node, hops] = [start, 0]; hops < MOST_STEPS; hops++) {
      const exit = pickByFlow(this.routes.exits[node], this.draw());
      if (!exit?.link && !exit?.tap) return exit ? this.leave('node', node) : 'stuck';
      if (exit.link) {
        this.runsAlong(exit.link);
        node = exit.link.to;
      }
      this.passes((exit.tap ?? this.flow.transport.plumbing.nodes[node]).point);
      if (!exit.tap) continue;
      const { on, index } = exit.tap;
      this.isInPlumbing = false;
      this.inFracture = on !== 'cell';
      this.element = on === 'half' ? facetOf(index) : index;
      // Water from a line is spread evenly through each element of its footprint.
      let total = 0;
      for (let k = 0; k < this.cornerCount; k++)
        total += weights[k] = on === 'half' ? Number(k !== slotInFacet(index)) : -Math.log(1 - this.draw());
      for (let k = 0; k < this.cornerCount; k++) weights[k] /= total;
      if (this.lanes) this.lane = this.draw();
      if (on === 'half') return this.crossRidge(index);
      this.emerges(exit.tap);
      return 'moving';
    }
    return 'stuck';
  }

  private takeTap({ node, point }: Tap): Outcome {
    this.passes(this.position());
    this.passes(point);
    return this.passPlumbing(node);
  }

  /** Water mixes completely at a junction, and leaves by each route in proportion to its flow. */
  private crossRidge(half: number): Outcome {
    const { ridgeTarget, routeStart, routeTarget, routeFlow } = this.flow.transport;
    const onward = this.flow.transport.ridgeFlow[half] > 0 && this.lanes?.passJunction(half, this.lane);
    if (onward) {
      this.lane = onward.lane;
      return this.enterAcross(half, onward.half);
    }
    let target = ridgeTarget[half];
    let junction = 0;
    while (target < OUTSIDE) {
      junction = junctionCode(target);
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
    return target === OUTSIDE ? this.leave('junction', junction) : this.enterAcross(half, target);
  }

  private wallLeak(facet: number, wall: number): number {
    const { wallFaces, faceFlow } = this.flow.transport;
    const face = wallFaces[2 * facet + wall];
    return face < 0 || this.lanes ? 0 : Math.max(0, -faceFlow[face]);
  }

  private drain(loss: number): Outcome {
    const { inFracture, element } = this;
    let rest = this.draw() * loss;
    this.endurance = -Math.log(1 - this.draw());
    for (let wall = 0; wall < 2 && inFracture; wall++) {
      rest -= this.wallLeak(element, wall);
      if (rest < 0) return this.enter(false, cellOf(this.flow.transport.wallFaces[2 * element + wall]));
    }
    for (const tap of this.routes.tapsOn(inFracture ? 'facet' : 'cell', element))
      if ((rest -= tap.flow) < 0) return this.takeTap(tap);
    return this.leave(inFracture ? 'facet' : 'cell', element);
  }

  /** The water that its element loses other than by its faces or ridges. */
  private loss(): number {
    const { inFracture, element } = this;
    const { cellSink, facetSink } = this.flow.transport;
    let loss = Math.max(0, (inFracture ? facetSink : cellSink)[element]);
    if (inFracture && this.hasWalls)
      loss = this.lanes?.isOnOutline(element) ? 0 : loss + this.wallLeak(element, 0) + this.wallLeak(element, 1);
    if (!this.routes.mayBeTapped(element)) return loss;
    for (const tap of this.routes.tapsOn(inFracture ? 'facet' : 'cell', element)) loss += tap.flow;
    return loss;
  }

  /** Through its element and into the next, unless that would take the water longer than `seconds`. */
  protected step(seconds = Infinity): Outcome {
    const { transport } = this.flow;
    const { inFracture, element, weights, firstCorner: first } = this;
    const flows = inFracture ? transport.ridgeFlow : transport.faceFlow;
    const dimension = this.cornerCount - 1;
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
    const lanes = inFracture ? this.lanes : null;
    // A lane ends on the wall that has taken all the water between.
    let wall = -1;
    for (let side = 0; lanes && side < 2; side++) {
      const gain = lanes.gainOf(element, side);
      const toWall = gain < 0 ? Math.abs(side - this.lane) / -gain : Infinity;
      if (toWall >= reach) continue;
      reach = toWall;
      wall = side;
    }
    // Most elements diverge only by rounding.
    const isEven = reach === Infinity || Math.abs(divergence * reach) < 1e-9;
    let tau = isEven ? reach : Math.log1p(Math.max(-1, divergence * reach)) / divergence;
    const timeScale = dimension * (inFracture ? transport.facetPores : transport.cellPores)[element];
    const pauses = seconds < tau * timeScale;
    if (pauses) tau = seconds / timeScale;
    const loss = this.loss();
    const drains = loss > 0 && !(dimension * loss * tau < this.endurance);
    if (drains) tau = this.endurance / (dimension * loss);
    else if (loss > 0) this.endurance -= dimension * loss * tau;
    if (drains || pauses) reach = divergence === 0 ? tau : Math.expm1(divergence * tau) / divergence;
    if (!Number.isFinite(tau)) return 'stuck';
    for (let j = 0; j <= dimension; j++)
      weights[j] = Math.max(0, weights[j] + reach * (divergence * weights[j] - flows[first + j]));
    this.lingers(tau * timeScale);
    if (drains) return this.drain(loss);
    if (pauses) return 'paused';
    if (lanes && wall >= 0) {
      const face = lanes.wallOf(element, wall);
      return face < 0 ? this.leave('facet', element) : this.enter(false, cellOf(face));
    }
    if (lanes) {
      const left = reach * lanes.gainOf(element, 0);
      this.lane = clamp((this.lane + left) / (1 + left + reach * lanes.gainOf(element, 1)), 0, 1) || 0;
    }
    weights[exit] = 0;
    return inFracture ? this.crossRidge(first + exit) : this.crossFace(first + exit);
  }

  /** Sets out from a place, or from a node of the plumbing. */
  protected setOut(start: Place | number): Outcome {
    this.seconds = 0;
    this.endurance = -Math.log(1 - this.draw());
    this.isInPlumbing = false;
    if (typeof start === 'number') {
      this.lane = 0.5;
      // A borehole's node is at its top, but its water leaves by the taps.
      if (this.routes.exits[start].some(({ link }) => link))
        this.passes(this.flow.transport.plumbing.nodes[start].point);
      return this.passPlumbing(start);
    }
    this.inFracture = start.inFracture;
    this.element = start.element;
    this.weights.set(start.weights);
    this.lane = start.lane ?? 0.5;
    return 'moving';
  }
}
