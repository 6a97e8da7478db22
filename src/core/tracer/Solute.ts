// A particle of tracer. It goes where the water goes, but spreads, sorbs and soaks into the rock on its way.
import { addScaled, lerp, type Vec3 } from '../../geometry/vector';
import type { Outcome, Place } from '../particles/particle';
import type { Link } from '../particles/plumbingRoutes';
import { Flier } from './Flier';
import { GONE, type Ledger } from './Ledger';
import type { Media } from './media';
import type { Openings } from './Openings';
import { slabDelay } from './slab';
import type { Terrain } from './Terrain';
import type { TrackWriter } from './TrackWriter';

/** A particle that has taken this many steps is left where it is. */
const MOST_STEPS = 200_000;

export interface Fate {
  /** The boundary or well that it left by, or -1. */
  outlet: number;
  age: number;
  /** Whether it was given up on, for taking too many steps. */
  isAbandoned: boolean;
}

export class Solute extends Flier {
  private ledger!: Ledger;
  private track: TrackWriter | null = null;
  private medium = GONE;
  /** The water's time in its last move, and where that began if it has a track. */
  private moved = 0;
  private from: Vec3 = [0, 0, 0];

  constructor(
    terrain: Terrain,
    private readonly media: Media,
    private readonly openings: Openings,
  ) {
    super(terrain);
  }

  private stay(medium: number, seconds: number): void {
    if (!(seconds > 0)) return;
    if (medium !== this.medium) this.ledger.move(this.medium, medium, this.seconds);
    this.medium = medium;
    this.seconds += seconds;
  }

  private get ownMedium(): number {
    const { terrain, element } = this;
    return this.inFracture
      ? this.media.ofFracture[terrain.flow.fractures.fracture[element]]
      : this.media.ofRock[terrain.ground.cellRock[element]];
  }

  protected passes(point: Vec3): void {
    this.track?.turn(this.seconds, point, false);
  }

  protected override runsAlong({ line, seconds }: Link): void {
    this.stay(this.media.ofLine[line], seconds);
  }

  /** In the slab behind a wall, after so long beside it. `at` is where, if it has a track. */
  private soak(wall: number, beside: number, at: Vec3): void {
    const { walls, terrain, element, random, track } = this;
    const index = 2 * element + wall;
    if (walls.uptake[index] === 0) return;
    this.work += walls.crossing[index] === Infinity ? 0.5 : 1.5;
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
    const { diffusion, retardation } = terrain.rockBehind(element, wall)!;
    const depth = track.scatter() * Math.min(walls.depth[index], 2 * Math.sqrt((diffusion * held) / retardation));
    track.hold(start, held, at, addScaled(at, terrain.normalOf(element, wall), depth));
  }

  protected override lingers(seconds: number): void {
    const { here, inFracture, element, track, ownMedium } = this;
    this.moved = seconds;
    const length = here.inTime > 0 ? here.speed * seconds : 0;
    const dispersed = length > 0 ? seconds * this.random.inverseGaussian((2 * here.inTime) / length) : seconds;
    let rest = dispersed * this.terrain.carrierOf(inFracture, element).retardation;
    if (inFracture && this.walls.uptake[2 * element] + this.walls.uptake[2 * element + 1] > 0) {
      const share = this.draw();
      const at = track ? lerp(this.from, this.position(), share) : this.from;
      this.stay(ownMedium, share * rest);
      rest *= 1 - share;
      track?.move(this.seconds, at, false);
      // Whichever wall came first would hold more of a young plume.
      const first = Number(this.draw() < 0.5);
      this.soak(first, dispersed, at);
      this.soak(1 - first, dispersed, at);
    }
    this.stay(ownMedium, rest);
    track?.move(this.seconds, this.position(), !inFracture);
  }

  /** With the water, until it has left or is older than the horizon. Now and then it flies. */
  private travel(): Outcome {
    const { walls, random, terrain } = this;
    // How many flights it is still expected to make before its next.
    let patience = random.exponential();
    for (let step = 0; step < MOST_STEPS; step++) {
      if (this.seconds > terrain.horizon) return 'paused';
      const { inFracture, element, here } = this;
      this.work++;
      here.moveTo(inFracture, element);
      if (inFracture) walls.prepare(element);
      const near = inFracture ? walls.sending[2 * element] : 0;
      const far = inFracture ? walls.sending[2 * element + 1] : 0;
      const rate = here.rate + near + far;
      if (this.track) this.from = [...this.position()];
      const outcome = this.step(patience / rate);
      if (outcome === 'moving') patience = Math.max(1e-12, patience - rate * this.moved);
      else if (outcome !== 'paused') return outcome;
      else {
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
    if (typeof start === 'number') track?.begin(this.flow.transport.plumbing.nodes[start].point);
    let outcome = this.setOut(start);
    if (typeof start !== 'number') track?.begin(this.position());
    if (outcome === 'moving') outcome = this.travel();
    const age = this.seconds;
    const hasLeft = outcome === 'arrived';
    if (hasLeft) ledger.move(this.medium, GONE, age);
    else {
      // Water that stands in a borehole counts with the rock.
      const medium = !this.isInPlumbing ? this.ownMedium : this.medium === GONE ? this.media.ofRock[0] : this.medium;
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
