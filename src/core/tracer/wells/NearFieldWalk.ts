// A random walk in a well's analytic flow, by the midpoint rule. A transverse jump follows the surface of equal head, which
// in a potential flow is what the divergence of the dispersion tensor asks for.
import { clamp, distance, dot, norm, type Vec3 } from '../../../geometry/vector';
import type { Carrier } from '../../model/model';
import type { Random } from '../Random';
import { isWithin, type NearField, nearestWell, velocityIn } from './nearField';
import type { Site } from './sites';

/** A step and a transverse jump's deviation are at most these shares of the distance from the well. */
const [STEP, JUMP] = [0.15, 0.3];
/** Where the wells change the stream by less than this share, a step may be this share of the distance instead. */
const [UNBENT, LONG_STEP] = [0.01, 0.6];
/** The last of the way into a pumping well is one step, once it takes less than this share of the water's time so far. */
const REMAINDER = 0.005;

export class NearFieldWalk {
  readonly point: Vec3 = [0, 0, 0];
  /** The water's speed and time in the last step. */
  speed = 0;
  seconds = 0;
  private readonly velocity: Vec3 = [0, 0, 0];
  private readonly middle: Vec3 = [0, 0, 0];
  private readonly jump: Vec3 = [0, 0, 0];

  constructor(private readonly random: Random) {}

  moveTo(point: Vec3): void {
    for (let k = 0; k < 3; k++) this.point[k] = point[k];
  }

  /** Takes the part of the jump that lies along the flow out of it. */
  private turnJump(speed: number): void {
    const { jump, velocity } = this;
    const along = dot(jump, velocity) / (speed * speed) || 0;
    for (let k = 0; k < 3; k++) jump[k] -= along * velocity[k];
  }

  private drawJump({ axis, length }: Site, deviation: number, speed: number): void {
    const { jump, velocity, random } = this;
    if (axis && length === 0) {
      const size = deviation > 0 && speed > 0 ? (deviation * random.normal()) / speed : 0;
      for (let k = 0; k < 3; k++)
        jump[k] = size * (axis[(k + 1) % 3] * velocity[(k + 2) % 3] - axis[(k + 2) % 3] * velocity[(k + 1) % 3]);
      return;
    }
    for (let k = 0; k < 3; k++) jump[k] = deviation > 0 ? deviation * random.normal() : 0;
    this.turnJump(speed);
  }

  private reflectAtCaps({ wells, isCapped }: NearField): void {
    const field = wells[0];
    const { axis, length } = field.site;
    if (length === 0) return;
    const height = field.heightOf(this.point);
    if (Math.abs(height) <= length / 2 || !isCapped[Number(height > 0)]) return;
    // In a thin layer one jump may go to and fro between the caps many times.
    const turns = isCapped[0] && isCapped[1] ? Math.round(height / length) : Math.sign(height);
    const folded = (turns % 2 === 0 ? 1 : -1) * (height - turns * length);
    for (let k = 0; k < 3; k++) this.point[k] += (folded - height) * axis![k];
  }

  /**
   * Returns the site whose hole it has entered, if it has. `travelled` is the water's time so far, and `limit` gives the longest
   * that a step at a velocity may take.
   */
  step(
    near: NearField,
    { diffusion, dispersivityAcross }: Carrier,
    travelled: number,
    limit?: { secondsFrom(point: Vec3, velocity: Vec3): number },
  ): 'inside' | 'outside' | Site {
    const { point, velocity, middle, jump } = this;
    const field = nearestWell(near, point);
    const { radius: hole } = field.site;
    const radius = field.radiusAt(point);
    const [radial, stream] = [field.radialAt(radius), norm(field.stream)];
    const toHole = Math.max(0, (radius / radial - hole / field.radialAt(hole)) / -field.rank);
    const isDrawnIn = -radial > 10 * stream && toHole < Math.max(REMAINDER * travelled, (STEP * hole) / -radial);
    if ((radius <= hole || isDrawnIn) && isWithin(near, field.site.centre)) {
      this.seconds = radius <= hole ? 0 : toHole;
      this.speed = this.seconds > 0 ? (radius - hole) / toHole : 0;
      this.moveTo(field.site.centre);
      return field.site;
    }
    const speed = norm(velocityIn(near, point, velocity));
    const isUnbent = Math.max(distance(velocity, field.stream), Math.abs(radial)) < UNBENT * speed;
    // A step must not end far beyond the rim, where there may be a side or a fracture.
    const room = (1 + STEP) * near.radius - near.wells[0].radiusAt(point);
    const free = Math.min(room, (isUnbent ? LONG_STEP : STEP) * radius) / Math.max(speed, Math.abs(radial), stream);
    const planned = Math.min(free, limit?.secondsFrom(point, velocity) ?? Infinity);
    const deviation = Math.sqrt(2 * (diffusion + dispersivityAcross * speed) * planned);
    const isBent = Math.abs(radial) > stream / 10 || radius < 3 * hole;
    this.drawJump(field.site, isBent ? Math.min(deviation, JUMP * radius) : deviation, speed);
    for (let k = 0; k < 3; k++) middle[k] = point[k] + (planned * velocity[k] + jump[k]) / 2;
    this.speed = norm(velocityIn(near, middle, velocity));
    // A step of the planned length has its middle where it was sought, which makes radial times exact.
    this.seconds = planned * clamp(speed / this.speed || 1, 0.7, 1.4);
    this.turnJump(this.speed);
    for (let k = 0; k < 3; k++) point[k] += this.seconds * velocity[k] + jump[k];
    this.reflectAtCaps(near);
    return isWithin(near, point) ? 'inside' : 'outside';
  }
}
