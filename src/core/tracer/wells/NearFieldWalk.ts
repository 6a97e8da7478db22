// Particle tracking in a well's analytic flow, by the midpoint rule, with a random walk across the flow. A transverse
// displacement follows the surface of equal head, which in a potential flow is what the divergence of the dispersion
// tensor asks for.
import { clamp, distance, dot, norm, type Vec3 } from '../../../geometry/vector';
import { getOrInsert } from '../../lists';
import { copyVector } from '../../particles/particle';
import type { SoluteState } from '../SoluteState';
import { isWithin, type NearField, nearestWell, velocityIn } from './nearField';
import type { Site } from './sites';
import type { WellFlow } from './WellFlow';
import type { Wells } from './Wells';

/** A step is at most this share of the distance from the well. */
const STEP = 0.15;
/** Where the wells change the ambient flow by less than the share `below`, a step may be the share `step` instead. */
const UNDISTURBED = { below: 0.01, step: 0.6 };
/** The standard deviation of a transverse displacement is at most this share of the distance from the well. */
const DISPLACEMENT = 0.3;
/**
 * The last of the way into a pumping well is one step, once it takes less than this share of the water's time so far.
 */
const REMAINDER = 0.005;

/** The rim of a near field is divided into this many sectors. */
const SECTORS = 128;

/** A control may shorten a particle's steps or stop it. CrossingRecorder and UpstreamExcursion are the two that do. */
export interface StepControl {
  shouldStop(): boolean;
  /** Returns the longest time that a step beside a well may take. */
  longestStep(point: Vec3, velocity: Vec3): number;
}

export class NearFieldWalk {
  /** These are the water's speed and time in the last step. */
  speed = 0;
  seconds = 0;
  private readonly velocity: Vec3 = [0, 0, 0];
  private readonly middle: Vec3 = [0, 0, 0];
  private readonly displacement: Vec3 = [0, 0, 0];
  /** The particle has just left this near field, so its next step is not there, wherever it landed. */
  private justLeft?: NearField = undefined;
  /** For each sector of a rim, this is the element in which the last particle landed. The next search starts there. */
  private readonly landings = new Map<NearField, number[]>();
  private readonly position = () => this.state.position();

  constructor(
    private readonly state: SoluteState,
    private readonly wells: Wells,
  ) {}

  restart(): void {
    this.state.nearField = this.justLeft = undefined;
    this.speed = 0;
  }

  /** Returns the near field that the particle is in, after taking it off the mesh if it has just come into one. */
  findField(): NearField | undefined {
    const { state, justLeft } = this;
    this.justLeft = undefined;
    if (state.nearField) return state.nearField;
    const near = this.wells.at(state.particle.inFracture, state.particle.element, this.position, justLeft);
    if (near) copyVector(state.position(), state.nearPoint);
    return (state.nearField = near);
  }

  /** Puts the particle back on the mesh if it has passed the rim. */
  leaveIfOutside(near: NearField): void {
    const { state } = this;
    if (isWithin(near, state.nearPoint)) return;
    const landings = getOrInsert(this.landings, near, []);
    const [x, y] = near.wells[0].local;
    const sector = Math.floor(SECTORS * (0.5 + Math.atan2(y, x) / (2.001 * Math.PI)));
    state.locate(landings[sector]);
    landings[sector] = state.particle.element;
    this.justLeft = near;
    state.nearField = undefined;
  }

  /**
   * Takes one step, and returns the site whose hole the particle has entered, if any. `travelled` is the water's time
   * so far.
   */
  step(near: NearField, travelled: number, control?: StepControl): Site | undefined {
    const { state } = this;
    const well = nearestWell(near, state.nearPoint);
    const radius = well.radiusAt(state.nearPoint);
    const enters = this.entersHole(near, well, radius, travelled);
    if (!enters) this.advance(near, well, radius, control);
    // The depth of the blocks beside a fracture varies from facet to facet, so the facet must be kept up to date.
    if (state.particle.inFracture && state.walls.hasFiniteSlab(state.particle.element)) state.locate();
    return enters ? well.site : undefined;
  }

  /** Takes the particle into a well's hole if it is there already, or if the rest of its way is short and radial. */
  private entersHole(near: NearField, well: WellFlow, radius: number, travelled: number): boolean {
    const { radius: hole, centre } = well.site;
    const radial = well.radialAt(radius);
    const toHole = Math.max(0, (radius / radial - hole / well.radialAt(hole)) / -well.rank);
    const isShort = toHole < Math.max(REMAINDER * travelled, (STEP * hole) / -radial);
    const isDrawnIn = isShort && -radial > 10 * norm(well.ambient);
    if (!(radius <= hole || isDrawnIn) || !isWithin(near, centre)) return false;
    this.seconds = radius <= hole ? 0 : toHole;
    this.speed = this.seconds > 0 ? (radius - hole) / toHole : 0;
    copyVector(centre, this.state.nearPoint);
    return true;
  }

  /** Removes the part of the displacement that lies along the flow. */
  private projectAcrossFlow(speed: number): void {
    const { displacement, velocity } = this;
    const along = dot(displacement, velocity) / (speed * speed) || 0;
    for (let k = 0; k < 3; k++) displacement[k] -= along * velocity[k];
  }

  private drawDisplacement({ axis, length }: Site, deviation: number, speed: number): void {
    const { displacement, velocity } = this;
    const { random } = this.state;
    // In a plane, only one direction is across the flow.
    if (axis && length === 0) {
      const size = deviation > 0 && speed > 0 ? (deviation * random.normal()) / speed : 0;
      for (let k = 0; k < 3; k++)
        displacement[k] =
          size * (axis[(k + 1) % 3] * velocity[(k + 2) % 3] - axis[(k + 2) % 3] * velocity[(k + 1) % 3]);
      return;
    }
    for (let k = 0; k < 3; k++) displacement[k] = deviation > 0 ? deviation * random.normal() : 0;
    this.projectAcrossFlow(speed);
  }

  private reflectAtCaps({ wells, isCapped }: NearField): void {
    const { nearPoint } = this.state;
    const { axis, length } = wells[0].site;
    if (length === 0) return;
    const height = wells[0].heightOf(nearPoint);
    if (Math.abs(height) <= length / 2 || !isCapped[Number(height > 0)]) return;
    // In a thin layer, one displacement may go to and fro between the caps many times.
    const turns = isCapped[0] && isCapped[1] ? Math.round(height / length) : Math.sign(height);
    const folded = (turns % 2 === 0 ? 1 : -1) * (height - turns * length);
    for (let k = 0; k < 3; k++) nearPoint[k] += (folded - height) * axis![k];
  }

  private advance(near: NearField, well: WellFlow, radius: number, control?: StepControl): void {
    const { velocity, middle, displacement } = this;
    const { nearPoint: point, carrier } = this.state;
    const radial = Math.abs(well.radialAt(radius));
    const ambient = norm(well.ambient);
    const speed = norm(velocityIn(near, point, velocity));
    const isUndisturbed = Math.max(distance(velocity, well.ambient), radial) < UNDISTURBED.below * speed;
    // A step must not end far beyond the rim, where there may be a side or a fracture.
    const room = (1 + STEP) * near.radius - (well === near.wells[0] ? radius : near.wells[0].radiusAt(point));
    const length = Math.min(room, (isUndisturbed ? UNDISTURBED.step : STEP) * radius);
    const unlimited = length / Math.max(speed, radial, ambient);
    const planned = Math.min(unlimited, control?.longestStep(point, velocity) ?? Infinity);
    const deviation = Math.sqrt(2 * (carrier.diffusion + carrier.dispersivityAcross * speed) * planned);
    const isBent = radial > ambient / 10 || radius < 3 * well.site.radius;
    this.drawDisplacement(well.site, isBent ? Math.min(deviation, DISPLACEMENT * radius) : deviation, speed);
    for (let k = 0; k < 3; k++) middle[k] = point[k] + (planned * velocity[k] + displacement[k]) / 2;
    this.speed = norm(velocityIn(near, middle, velocity));
    // A step of the planned length has its middle where it was sought, which makes radial times exact.
    this.seconds = planned * clamp(speed / this.speed || 1, 0.7, 1.4);
    this.projectAcrossFlow(this.speed);
    for (let k = 0; k < 3; k++) point[k] += this.seconds * velocity[k] + displacement[k];
    this.reflectAtCaps(near);
  }
}
