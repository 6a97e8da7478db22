// A particle of tracer. It goes where the water goes, but spreads, sorbs and soaks into the rock on its way.
import { addScaled, type Vec3 } from '../../geometry/vector';
import type { Outcome, Place } from '../particles/particle';
import type { Link, Tap } from '../particles/plumbingRoutes';
import { Flier } from './Flier';
import { GONE, type Ledger } from './Ledger';
import type { Media } from './media';
import type { Openings } from './Openings';
import { Outflows } from './Outflows';
import { slabDelay } from './slab';
import type { Terrain } from './Terrain';
import type { TrackWriter } from './TrackWriter';

/** A particle that has taken this many steps is left where it is. */
const MOST_STEPS = 200_000;

/** A leg ends when it is this share of the model's extent. */
const LEG = 1 / 60;

export interface Fate {
  /** The boundary or well that it left by, or -1. */
  outlet: number;
  age: number;
  /** Whether it was given up on, for taking too many steps. */
  isAbandoned: boolean;
}

export class Solute extends Flier {
  private readonly outflows: Outflows;
  private ledger!: Ledger;
  private track: TrackWriter | null = null;
  private medium = GONE;
  /** The water's time in its last step. */
  private stepped = 0;
  /**
   * Its steps since its clock was last set, all in one rock or fracture: their length, and the water's time with its
   * variance. Delays are drawn once for a leg, with the walls of one of its elements, picked in proportion to time.
   */
  private readonly leg = { inFracture: false, owner: 0, element: 0, length: 0, seconds: 0, variance: 0 };
  /** If it has a track: where it was in that facet. */
  private readonly picked: Vec3 = [0, 0, 0];
  /** And where its last step in a fracture began. */
  private readonly stepStart: Vec3 = [0, 0, 0];

  constructor(
    terrain: Terrain,
    private readonly media: Media,
    private readonly openings: Openings,
  ) {
    super(terrain);
    this.outflows = new Outflows(terrain);
  }

  private stay(medium: number, seconds: number): void {
    if (!(seconds > 0)) return;
    if (medium !== this.medium) this.ledger.move(this.medium, medium, this.seconds);
    this.medium = medium;
    this.seconds += seconds;
  }

  /** The rock or the fracture that it is in. */
  private get owner(): number {
    const { flow, ground } = this.terrain;
    return this.inFracture ? flow.fractures.fracture[this.element] : ground.cellRock[this.element];
  }

  private mediumOf(inFracture: boolean, owner: number): number {
    return (inFracture ? this.media.ofFracture : this.media.ofRock)[owner];
  }

  protected passes(point: Vec3): void {
    this.endLeg();
    this.track?.turn(this.seconds, point, false);
  }

  protected override runsAlong({ line, length, seconds }: Link): void {
    const { dispersivity = 0 } = this.terrain.model.lines[line];
    const spread = dispersivity * length > 0 ? this.random.inverseGaussian((2 * dispersivity) / length) : 1;
    this.stay(this.media.ofLine[line], spread * seconds);
  }

  /** In the slab behind a wall, after so long beside it. */
  private soak(element: number, wall: number, beside: number): void {
    const { walls, terrain, random, track, picked: at } = this;
    const index = 2 * element + wall;
    if (walls.uptake[index] === 0) return;
    this.work += walls.crossing[index] === Infinity ? 1 : 3;
    const delay = slabDelay(
      random,
      beside * walls.uptake[index],
      walls.crossing[index],
      !walls.hasClosedSlabs(element),
    );
    const [start, held] = [this.seconds, Math.min(delay, 2 * terrain.horizon)];
    this.stay(this.media.ofRock[terrain.rockIndexBehind(element, wall)], held);
    if (!track?.isLong(start, held)) return track?.move(this.seconds, at, true);
    // Only the picture has a depth, and it must not use up the particle's luck.
    const depth = track.scatter() * walls.reachOf(element, wall, held);
    track.hold(start, held, at, addScaled(at, terrain.normalOf(element, wall), depth));
  }

  private endLeg(): void {
    const { leg, track, walls } = this;
    const { inFracture, element, seconds } = leg;
    if (seconds === 0) return;
    const medium = this.mediumOf(inFracture, leg.owner);
    const dispersed = leg.variance > 0 ? seconds * this.random.inverseGaussian(leg.variance / seconds ** 2) : seconds;
    let rest = dispersed * this.terrain.carrierOf(inFracture, element).retardation;
    leg.length = leg.seconds = leg.variance = 0;
    this.work++;
    if (inFracture) walls.prepare(element);
    if (inFracture && walls.uptake[2 * element] + walls.uptake[2 * element + 1] > 0) {
      const share = this.draw();
      this.stay(medium, share * rest);
      rest *= 1 - share;
      track?.move(this.seconds, this.picked, false);
      // Whichever wall came first would hold more of a young plume.
      const first = Number(this.draw() < 0.5);
      this.soak(element, first, dispersed);
      this.soak(element, 1 - first, dispersed);
    }
    this.stay(medium, rest);
    track?.move(this.seconds, this.position(), !inFracture);
  }

  protected override lingers(seconds: number): void {
    const { here, leg, inFracture } = this;
    leg.seconds += this.stepped = seconds;
    leg.length += here.speed * seconds;
    if (here.inTime > 0 && here.speed > 0) leg.variance += (2 * here.inTime * seconds) / here.speed;
    if (inFracture && this.draw() * leg.seconds > seconds) return;
    leg.element = this.element;
    if (!inFracture || !this.track) return;
    // Anywhere along the step, or the rock's tracer would be drawn in stripes, at the mesh's nodes.
    const [end, share] = [this.position(), this.track.scatter()];
    for (let k = 0; k < 3; k++) this.picked[k] = end[k] + share * (this.stepStart[k] - end[k]);
  }

  private beginStep(): void {
    if (this.inFracture && this.track)
      for (let point = this.position(), k = 0; k < 3; k++) this.stepStart[k] = point[k];
  }

  protected override emerges({ station }: Tap): void {
    const way = this.outflows.from(station, this.random);
    if (!way) return;
    const { leg, stepped } = this;
    this.element = way.element;
    this.weights.set(way.weights);
    this.here.moveTo(this.inFracture, way.element);
    leg.inFracture = this.inFracture;
    leg.owner = this.owner;
    this.beginStep();
    this.lingers(way.seconds);
    this.stepped = stepped;
  }

  /** With the water, until it has left or is older than the horizon. Now and then it flies. */
  private travel(): Outcome {
    const { walls, random, terrain, leg } = this;
    // How many flights it is still expected to make before its next.
    let patience = random.exponential();
    for (let step = 0; step < MOST_STEPS; step++) {
      if (this.seconds > terrain.horizon) return 'paused';
      const { inFracture, element, here, owner } = this;
      if (inFracture !== leg.inFracture || owner !== leg.owner || leg.length > LEG * terrain.extent) this.endLeg();
      leg.inFracture = inFracture;
      leg.owner = owner;
      this.work++;
      here.moveTo(inFracture, element);
      const sends = inFracture && !walls.hasClosedSlabs(element);
      if (sends) walls.prepare(element);
      const near = sends ? walls.sending[2 * element] : 0;
      const far = sends ? walls.sending[2 * element + 1] : 0;
      const rate = here.rate + near + far;
      this.beginStep();
      const outcome = this.step(patience / rate);
      if (outcome === 'moving') patience = Math.max(1e-12, patience - rate * this.stepped);
      else if (outcome !== 'paused') return outcome;
      else {
        this.endLeg();
        const choice = this.draw() * rate;
        if (choice < near + far) this.flyThrough(Number(choice >= near));
        else this.fly();
        patience = random.exponential();
      }
    }
    return 'moving';
  }

  /** From a place or a node of the plumbing, once `random` is restarted. Its stays go in the ledger. */
  follow(start: Place | number, ledger: Ledger, track: TrackWriter | null): Fate {
    this.ledger = ledger;
    this.track = track;
    this.medium = GONE;
    this.leg.length = this.leg.seconds = this.leg.variance = 0;
    if (typeof start === 'number') track?.begin(this.flow.transport.plumbing.nodes[start].point);
    let outcome = this.setOut(start);
    if (typeof start !== 'number') track?.begin(this.position());
    if (outcome === 'moving') outcome = this.travel();
    this.endLeg();
    const age = this.seconds;
    const hasLeft = outcome === 'arrived';
    if (hasLeft) ledger.move(this.medium, GONE, age);
    else {
      // Water that stands in a borehole counts with the rock.
      const medium = !this.isInPlumbing
        ? this.mediumOf(this.inFracture, this.owner)
        : this.medium === GONE
          ? this.media.ofRock[0]
          : this.medium;
      this.stay(medium, this.terrain.horizon);
    }
    track?.end(this.seconds, !this.inFracture && !this.isInPlumbing);
    return {
      outlet: hasLeft ? this.openings.outletAt(this.wayOut, this.wayOutIndex) : -1,
      age,
      isAbandoned: outcome === 'moving',
    };
  }
}
