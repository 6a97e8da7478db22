// The potential flow of a well in a uniform ambient flow: a source or a sink and the ambient flow (Bear and Jacobs
// 1965), with a dipole added for the water that the open hole draws through itself. Anisotropic rock is stretched until
// it is isotropic.
import { darcyFlux, type Tensor } from '../../../geometry/tensor';
import { addScaled, cross, dot, norm, scale, tangentsOf, unitVector, type Vec3 } from '../../../geometry/vector';
import { sumBy } from '../../lists';
import type { Random } from '../Random';
import { depthOf, type Site } from './sites';

/** The flow through the hole's wall is summed over this many points. */
const WALL_POINTS = 96;

/**
 * Returns the columns of K's Cholesky factor in a basis, scaled so that the first `count` of them keep areas or
 * volumes.
 */
function stretchedFrame(K: Tensor, basis: Vec3[], count: number): Vec3[] {
  const frame: Vec3[] = [];
  let determinant = 1;
  for (const direction of basis.slice(0, count)) {
    let column = scale(darcyFlux(K, direction), -1);
    for (const earlier of frame) column = addScaled(column, earlier, -dot(earlier, direction));
    const pivot = Math.sqrt(dot(column, direction));
    frame.push(scale(column, 1 / pivot));
    determinant *= pivot;
  }
  return [...frame.map((column) => scale(column, determinant ** (-1 / count))), ...basis.slice(count)];
}

export class WellFlow {
  /** This is the pore velocity that there would be at the well's centre without the well. */
  ambient: Vec3 = [0, 0, 0];
  /** This is the outward pore velocity times the radius, or times its square in spherical flow. */
  readonly strength: number;

  /** These are the stretched coordinates of the point that `radiusAt` last measured. */
  readonly local: Vec3 = [0, 0, 0];
  /** These are the axes of the stretched coordinates, and their dual basis. */
  readonly frame: Vec3[];
  protected readonly dual: Vec3[];
  private readonly dipole: number;

  /** `capacity` is the porosity, or a fracture's pore volume per area. */
  constructor(
    readonly site: Site,
    K: Tensor,
    private readonly capacity: number,
    /** Water converges along this many directions: 2 in radial flow, and 3 in spherical flow. */
    readonly rank: 2 | 3 = site.axis ? 2 : 3,
  ) {
    const { rate, radius, skin } = site;
    const axis = rank === 2 ? site.axis : null;
    const basis = axis ? [...tangentsOf(axis), axis] : [0, 1, 2].map(unitVector);
    const [a, b, c] = (this.frame = stretchedFrame(K, basis, this.rank));
    const volume = dot(a, cross(b, c));
    this.dual = [cross(b, c), cross(c, a), cross(a, b)].map((normal) => scale(normal, 1 / volume));
    this.strength = rate / (capacity * (axis ? 2 * Math.PI * depthOf(site) : 4 * Math.PI));
    const resistance = Math.max(0, skin);
    this.dipole = axis && site.node !== undefined ? (radius ** 2 * (1 - resistance)) / (1 + resistance) : 0;
  }

  /** Returns the stretched distance from the axis or the centre, and sets `local`. */
  radiusAt(point: Vec3): number {
    const { local, dual } = this;
    const { centre } = this.site;
    const x = point[0] - centre[0];
    const y = point[1] - centre[1];
    const z = point[2] - centre[2];
    for (let k = 0; k < 3; k++) local[k] = k < this.rank ? dual[k][0] * x + dual[k][1] * y + dual[k][2] * z : 0;
    return norm(local);
  }

  /** Returns how far a point is along the axis from the centre. */
  heightOf(point: Vec3): number {
    const { axis, centre } = this.site;
    return axis ? dot(point, axis) - dot(centre, axis) : 0;
  }

  /** Returns the outward velocity that the well's own rate causes. */
  radialAt(radius: number): number {
    return this.strength / (this.rank === 2 ? radius : radius * radius);
  }

  /**
   * Adds what the well does to the velocity at a point: its own flow, and the bend that its hole gives the ambient
   * flow.
   */
  addVelocityAt(point: Vec3, into: Vec3): Vec3 {
    const { local, frame, dual, ambient } = this;
    const radius = Math.max(this.radiusAt(point), this.site.radius / 2);
    const u = dot(dual[0], ambient);
    const v = dot(dual[1], ambient);
    const dipole = this.dipole / (radius * radius);
    const outward = this.radialAt(radius) / radius + (2 * dipole * (u * local[0] + v * local[1])) / (radius * radius);
    const first = outward * local[0] - dipole * u;
    const second = outward * local[1] - dipole * v;
    const third = outward * local[2];
    for (let k = 0; k < 3; k++) into[k] += first * frame[0][k] + second * frame[1][k] + third * frame[2][k];
    return into;
  }

  /** This is the width of the well's capture zone, far from the well. */
  get captureWidth(): number {
    const reach = Math.abs(this.strength) / norm(this.ambient) || 0;
    return this.rank === 2 ? 2 * Math.PI * reach : 4 * Math.sqrt(reach);
  }

  /** Returns a point just outside the wall, and the outward velocity there. Uniform shares cover the wall uniformly. */
  private onWall(around: number, along: number): [point: Vec3, outward: number] {
    const { centre, radius, length } = this.site;
    const angle = 2 * Math.PI * around;
    const rise = this.rank === 3 ? 2 * along - 1 : 0;
    const level = Math.sqrt(1 - rise * rise);
    const unit: Vec3 = [level * Math.cos(angle), level * Math.sin(angle), rise];
    const start = addScaled(centre, this.frame[2], (along - 0.5) * length);
    const point = this.frame.reduce((sum, column, k) => addScaled(sum, column, 1.0001 * radius * unit[k]), start);
    const velocity = this.addVelocityAt(point, [...this.ambient]);
    return [point, sumBy(this.dual, (row, k) => unit[k] * dot(row, velocity))];
  }

  /** Returns the water that the ambient flow takes through the hole, over and above the well's net rate. */
  throughflow(): number {
    const { radius } = this.site;
    let against = 0;
    for (let k = 0; k < WALL_POINTS; k++) {
      const [, outward] = this.onWall((k * 0.6180339887498949) % 1, (k + 0.5) / WALL_POINTS);
      against += Math.max(0, this.strength > 0 ? -outward : outward) / WALL_POINTS;
    }
    const area = 2 * Math.PI * radius * (this.rank === 2 ? depthOf(this.site) : 2 * radius);
    return against * area * this.capacity;
  }

  /** Draws a point of the wall in proportion to the water that leaves the hole there, by rejection sampling. */
  emission(random: Random): Vec3 {
    const { radius } = this.site;
    const ambient = Math.hypot(...this.dual.slice(0, this.rank).map((row) => dot(row, this.ambient)));
    const fastest = this.radialAt(radius) + (1 + this.dipole / radius ** 2) * ambient;
    for (let attempt = 0; ; attempt++) {
      const [point, outward] = this.onWall(random.uniform(), random.uniform());
      if (attempt === 100 || random.uniform() * fastest < outward) return point;
    }
  }
}

/** Says whether this is radial flow to a screen, which holds only between the screen's ends. */
export const isCylinder = ({ rank, site }: WellFlow): boolean => rank === 2 && site.length > 0;
