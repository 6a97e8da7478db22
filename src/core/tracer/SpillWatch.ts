// Notes where and when one particle that is traced back from a well passes the places of the spills.
import { distance, dot, lerp, subtract, type Vec3 } from '../../geometry/vector';
import type { Crossing, SpillWindow } from './SpillWindow';

/** A step that is cut short at a window goes this far past it, so that it does cross. */
const OVERSHOOT = 1.01;
/** A pass is close within this share of the distance from the well to the window. */
const CLOSE = 0.3;

export class SpillWatch {
  /** For each window, the particle's nearest crossing so far. */
  readonly nearest: ((Crossing & { gap: number }) | null)[];
  /** The nodes that it has passed, and its age at each. */
  readonly passages: { node: number; age: number }[] = [];
  /** Whether it has passed close by every window, and nothing else is asked of it. */
  isDone = false;
  private mayStop = false;
  private readonly origin: Vec3 = [0, 0, 0];
  private readonly last: Vec3 = [0, 0, 0];
  private hasLast = false;

  constructor(private readonly windows: SpillWindow[]) {
    this.nearest = windows.map(() => null);
  }

  restart(mayStop: boolean): void {
    this.mayStop = mayStop;
    this.isDone = false;
    this.nearest.fill(null);
    this.passages.length = 0;
    this.hasLast = false;
  }

  /** Call it where a path starts, and after each jump that crosses no ground. */
  startAt(point: Vec3): void {
    for (let k = 0; k < 3 && !this.hasLast; k++) this.origin[k] = point[k];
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

  /** `advance` takes the particle on to a share of its step. The shares that it is given rise. */
  moveTo(point: Vec3, inFracture: boolean, owner: number, advance: (share: number) => Omit<Crossing, 'offset'>): void {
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
        nearest[index] = { ...advance(share), offset: across.map((direction) => dot(apart, direction)), gap };
    }
    if (crossed && this.mayStop)
      this.isDone = nearest.every((own, k) => own && own.gap < CLOSE * distance(this.origin, windows[k].centre));
    this.startAt(point);
  }
}
