import type { Vec3 } from '../../geometry/vector';
import { MOST_STEPS, Particle, type Place } from './particle';

export interface Journey {
  /** Whether it left the model, through a boundary, a well or a sink. */
  arrived: boolean;
  seconds: number;
  /** x, y, z and time at each bend, if asked for. */
  path: number[];
  /** The bends that are the model's and not the mesh's: where it meets a fracture, a borehole or a pipe. */
  corners: number[];
}

/** Follows water from where it starts to where it leaves. */
export class ParticleTracker extends Particle {
  private particle = 0;
  private draws = 0;
  private path: number[] | null = null;

  /** Weyl sequences: at each fork, neighbouring particles spread evenly rather than clump as random ones would. */
  protected draw(): number {
    return ((this.particle + 1000.5) * Math.sqrt(4 * this.draws++ + 2)) % 1;
  }

  protected passes(point: Vec3): void {
    this.path?.push(point[0], point[1], point[2], this.seconds);
  }

  /** The fracture that it is in, or -1. */
  private medium(): number {
    return this.inFracture ? this.flow.fractures.fracture[this.element] : -1;
  }

  /** From a place or from a node of the plumbing. The particle's number settles its choices. */
  follow(start: Place | number, particle: number, keepsPath: boolean): Journey {
    const path: number[] = [];
    this.particle = particle;
    this.draws = 0;
    this.path = keepsPath ? path : null;
    let outcome = this.setOut(start);
    if (!this.isInPlumbing) this.passes(this.position());
    const corners = Array.from({ length: path.length / 4 }, (_, bend) => bend);
    const isFlat = this.flow.rock.dimension === 2;
    for (let step = 0; step < MOST_STEPS && outcome === 'moving'; step++) {
      const before = this.medium();
      const bends = path.length / 4;
      outcome = this.step();
      if (!keepsPath) continue;
      if (!this.isInPlumbing) this.passes(this.position());
      const isPlain = path.length / 4 === bends + 1 && this.medium() === before && (before < 0 || !isFlat);
      for (let bend = bends; !isPlain && bend < path.length / 4; bend++) corners.push(bend);
    }
    return { arrived: outcome === 'arrived', seconds: this.seconds, path, corners };
  }
}
