// The one conductivity that stands for a varying one within an element.
//
// It lies between the harmonic mean H and the arithmetic mean A (Wiener's bounds). In d dimensions, Matheron's (1967) estimate is
//
//     A^(1 - 1/d) H^(1/d),
//
// which is exact along a line, and in a plane is the geometric mean of a lognormal field.
import type { Simplex } from '../../geometry/simplex';
import type { ModelVariation } from '../model/model';
import { adaptiveRule, RULES } from './adaptiveQuadrature';
import { gaussPoints, type QuadraturePoint } from './quadrature';

/** A feature may be hidden if the logarithm's range is over this much, and this many times what the samples see. */
const HIDDEN = { range: 0.05, timesSeen: 4 };
/**
 * Samples on the flank of a trough see a wide range and still miss its floor, so the range may be only this much beyond theirs.
 * Theirs counts twice in a tetrahedron, as a mere slope has up to twice the range in the box round it.
 */
const ON_FLANK = { beyondSeen: 0.5, inTetrahedra: 2 };
/** Round such a feature, parts are bisected until the logarithm's range in each is at most this. */
const WIDEST_PART = 1.5;
/** A few bisections are enough to show the feature, as the mesh is then refined there. */
const MOST_BISECTIONS = 24;
/** A segment's mean is exact, so it is worth up to this many Gauss rules, each over half a correlation length. */
const MOST_PANELS = 32;

const panelRules: QuadraturePoint[][] = [];

function panelRule(panels: number): QuadraturePoint[] {
  return (panelRules[panels] ??= Array.from({ length: panels }, (_, panel) =>
    gaussPoints(3).map(({ x, weight }) => ({
      at: [1 - (panel + x) / panels, (panel + x) / panels],
      weight: weight / panels,
    })),
  ).flat());
}

/** Gives the points at which a facet samples a variation. */
export function facetRule({ count, measure }: Simplex, variation: ModelVariation | null): QuadraturePoint[] {
  if (count > 2) return RULES[count];
  return panelRule(Math.min(MOST_PANELS, Math.ceil((2 * measure) / (variation?.length ?? Infinity)) || 1));
}

/** Sums the samples of a conductivity over one element. One object is cleared and used for element after element. */
export class ElementMean {
  private arithmetic = 0;
  private ofInverse = 0;
  private least = Infinity;
  private greatest = 0;
  private readonly box = { min: new Float64Array(3), max: new Float64Array(3) };

  constructor(private readonly shape: Simplex) {}

  clear(): void {
    this.arithmetic = this.ofInverse = this.greatest = 0;
    this.least = Infinity;
  }

  add(weight: number, conductivity: number): void {
    this.arithmetic += weight * conductivity;
    this.ofInverse += weight / conductivity;
    this.least = Math.min(this.least, conductivity);
    this.greatest = Math.max(this.greatest, conductivity);
  }

  /**
   * Gives a finer rule if an expression may have a feature that the samples so far have missed, and otherwise null. The
   * conductivity goes as the variation's factor to the given power.
   */
  finerRule(variation: ModelVariation | null, power = 1): QuadraturePoint[] | null {
    const logarithm = variation?.logarithm;
    if (!logarithm) return null;
    const { corners, count } = this.shape;
    const { min, max } = this.box;
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = max[axis] = corners[axis];
      for (let k = 1; k < count; k++) {
        min[axis] = Math.min(min[axis], corners[3 * k + axis]);
        max[axis] = Math.max(max[axis], corners[3 * k + axis]);
      }
    }
    const range = logarithm.over!(min, max);
    const seen = Math.log(this.greatest / this.least) / power;
    const allowed = HIDDEN.range + HIDDEN.timesSeen * seen;
    const onFlank = ON_FLANK.beyondSeen / power + (count === 4 ? ON_FLANK.inTetrahedra : 1) * seen;
    if (!(range[1] - range[0] > Math.min(allowed, onFlank))) return null;
    return adaptiveRule(logarithm, this.shape, Math.min(allowed, WIDEST_PART / power), MOST_BISECTIONS);
  }

  /** This is A / H, the ratio of Wiener's bounds, which is 1 where the conductivity is uniform. */
  get wienerRatio(): number {
    return Math.max(1, this.arithmetic * this.ofInverse);
  }

  get effective(): number {
    const { arithmetic, wienerRatio } = this;
    const dimension = this.shape.count - 1;
    return (
      arithmetic / (dimension === 1 ? wienerRatio : dimension === 2 ? Math.sqrt(wienerRatio) : Math.cbrt(wienerRatio))
    );
  }
}
