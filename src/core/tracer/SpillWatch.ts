// Notes where and when one particle that is traced back from a well passes the places of the spills.
import { dot, lerp, subtract, type Vec3 } from '../../geometry/vector';
import type { SpillWindow } from './SpillWindow';

/** A step that is cut short at a window goes this far past it, so that it does cross. */
const OVERSHOOT = 1.01;

export class SpillWatch {
  /** For each window, the particle's nearest crossing so far. */
  readonly nearest: ({ age: number; offset: number[]; gap: number } | null)[];
  /** The nodes that it has passed, and its age at each. */
  readonly passages: { node: number; age: number }[] = [];
  private readonly last: Vec3 = [0, 0, 0];
  private hasLast = false;

  constructor(private readonly windows: SpillWindow[]) {
    this.nearest = windows.map(() => null);
  }

  restart(): void {
    this.nearest.fill(null);
    this.passages.length = 0;
    this.hasLast = false;
  }

  /** Call it where a path starts, and after each jump that crosses no ground. */
  startAt(point: Vec3): void {
    for (let k = 0; k < 3; k++) this.last[k] = point[k];
    this.hasLast = true;
  }

  passNode(node: number, age: number): void {
    this.passages.push({ node, age });
  }

  /** The time to the next window that has not been crossed. */
  secondsFrom(point: Vec3, velocity: Vec3): number {
    let least = Infinity;
    for (let k = 0; k < this.windows.length; k++) {
      const [height, closing] = [this.windows[k].heightOf(point), dot(velocity, this.windows[k].normal)];
      if (height < 0 && closing > 0 && !this.nearest[k]) least = Math.min(least, (OVERSHOOT * -height) / closing);
    }
    return least;
  }

  /** `ageAt` takes the particle on to a share of its step and gives its age there. The shares that it is given rise. */
  moveTo(point: Vec3, inFracture: boolean, owner: number, ageAt: (share: number) => number): void {
    const { windows, nearest, last } = this;
    let crossed: { index: number; share: number }[] | undefined;
    for (let index = 0; index < windows.length && this.hasLast; index++) {
      const window = windows[index];
      if (window.inFracture !== inFracture || window.owner !== owner) continue;
      const [before, after] = [window.heightOf(last), window.heightOf(point)];
      if (before < 0 && after >= 0) (crossed ??= []).push({ index, share: before / (before - after) });
    }
    for (const { index, share } of crossed?.sort((a, b) => a.share - b.share) ?? []) {
      const { centre, across } = windows[index];
      const apart = subtract(lerp(last, point, share), centre);
      const gap = Math.sqrt(dot(apart, apart));
      // Only a pass that is far nearer replaces the first, or diffusion to and fro would narrow the plume.
      if (gap < (nearest[index]?.gap ?? Infinity) / 10)
        nearest[index] = { age: ageAt(share), offset: across.map((direction) => dot(apart, direction)), gap };
    }
    this.startAt(point);
  }
}
