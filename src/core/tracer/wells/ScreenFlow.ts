// The potential flow of a screen that ends in open rock: a line of sources or sinks, which is radial beside it and
// spherical far off. With one head all along it, the line draws more water toward its ends, by the leading order of
// slender-body theory.
import type { Tensor } from '../../../geometry/tensor';
import { addScaled, clamp, dot, norm, normalize, scale, tangentsOf, type Vec3 } from '../../../geometry/vector';
import { pickByFlow, sumBy } from '../../lists';
import type { Random } from '../Random';
import type { Site } from './sites';
import { WellFlow } from './WellFlow';

/** The line has one strength between each two of these shares of its half-length. */
const KNOTS = [-1, -0.92, -0.65, 0.65, 0.92, 1];

export class ScreenFlow extends WellFlow {
  /**
   * In stretched coordinates, these are the line's direction, the place of its middle along that, and half its length.
   */
  private readonly direction: Vec3;
  private readonly middle: number;
  private readonly half: number;
  /** These are the strength per length between each two knots, and the whole line's strength. */
  private readonly densities: number[];
  private readonly total: number;
  /** The point that was last measured lies this far along the line from its middle. */
  private along = 0;

  /** `closedEnd` is -1 or 1 if that end meets a closed side, in which the line is mirrored, and otherwise 0. */
  constructor(
    site: Site,
    K: Tensor,
    porosity: number,
    private readonly closedEnd: number,
  ) {
    super(site, K, porosity, 3);
    const stretched = this.dual.map((row) => (dot(row, site.axis!) * site.length) / 2) as Vec3;
    const copies = 1 + Math.abs(closedEnd);
    this.direction = normalize(stretched);
    this.middle = closedEnd * norm(stretched);
    this.half = copies * norm(stretched);
    this.total = copies * this.strength;
    const slenderness = Math.log((2 * this.half) / site.radius) + Math.max(0, site.skin);
    const middles = KNOTS.slice(1).map((end, k) => (end + KNOTS[k]) / 2);
    const shares = middles.map((middle) => 1 / Math.max(1, slenderness + Math.log(1 - middle ** 2) / 2));
    const integral = sumBy(shares, (share, k) => share * (KNOTS[k + 1] - KNOTS[k]) * this.half);
    this.densities = shares.map((share) => (this.total * share) / integral);
  }

  /** The distance is measured from the nearest point of the line. */
  override radiusAt(point: Vec3): number {
    const { local, direction, half, middle } = this;
    super.radiusAt(point);
    this.along = dot(local, direction) - middle;
    const nearest = middle + clamp(this.along, -half, half);
    for (let k = 0; k < 3; k++) local[k] -= nearest * direction[k];
    return norm(local);
  }

  override radialAt(radius: number): number {
    return this.total / (radius * Math.sqrt(radius * radius + this.half * this.half));
  }

  override addVelocityAt(point: Vec3, into: Vec3): Vec3 {
    const { local, direction, densities, frame } = this;
    const radius = this.radiusAt(point);
    const beyond = dot(local, direction);
    const square = Math.max(radius * radius - beyond * beyond, this.site.radius ** 2 / 4);
    let outward = 0;
    let axial = 0;
    for (let k = 0; k < KNOTS.length; k++) {
      const height = this.along - KNOTS[k] * this.half;
      const change = (k < densities.length ? densities[k] : 0) - (k > 0 ? densities[k - 1] : 0);
      const jump = change / Math.sqrt(square + height * height);
      outward += (jump * height) / square;
      axial -= jump;
    }
    for (let j = 0; j < 3; j++) {
      const part = outward * local[j] + (axial - outward * beyond) * direction[j];
      for (let k = 0; k < 3; k++) into[k] += part * frame[j][k];
    }
    return into;
  }

  /** Only a well that outweighs the ambient flow is given this flow. */
  override throughflow(): number {
    return 0;
  }

  override emission(random: Random): Vec3 {
    const { direction, closedEnd, site } = this;
    const stretches = this.densities.map((density, k) => ({ k, flow: Math.abs(density) * (KNOTS[k + 1] - KNOTS[k]) }));
    const { k } = pickByFlow(stretches, random.uniform())!;
    const share = KNOTS[k] + random.uniform() * (KNOTS[k + 1] - KNOTS[k]);
    const along = this.middle + this.half * (closedEnd ? -closedEnd * Math.abs(share) : share);
    const [u, v] = tangentsOf(direction);
    const angle = 2 * Math.PI * random.uniform();
    const outward = addScaled(scale(u, Math.cos(angle)), v, Math.sin(angle));
    const local = addScaled(scale(direction, along), outward, 1.0001 * site.radius);
    return this.frame.reduce((sum, column, j) => addScaled(sum, column, local[j]), site.centre);
  }
}
