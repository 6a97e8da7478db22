// The stress on a fracture, and the aperture that it leaves. The stress is given, and the flow does not change it.
import { DEGREE, type Vec3 } from '../../geometry/vector';
import { dimensionOf } from '../defaults';
import { compileExpression, type Formula } from '../expression';
import type { Domain, Value } from '../schema';
import { type Closure, CLOSURE_DEFAULTS, type Stress } from './schema';

/** These are the normal and the shear stress on a plane, in Pa. Compression is positive. */
export interface Traction {
  normal: number;
  shear: number;
}

export const PRINCIPAL_STRESSES = ['maxHorizontal', 'minHorizontal', 'vertical'] as const;

/** Its principal stresses are in the order of `PRINCIPAL_STRESSES`. */
export interface StressField {
  isUniform: boolean;
  principalAt(point: Vec3): Vec3;
  /** The plane's unit normal is in the model's own axes. */
  tractionOn(normal: Vec3, point: Vec3): Traction;
}

/** Turns a value of the scenario into a function of position. The path names it in an error. */
export type Compile = (value: Value, path: string) => Formula;

export const compileValue: Compile = (value) => (typeof value === 'number' ? () => value : compileExpression(value));

/** A map's fractures are upright. A section's x is east and its y is up, and its fractures strike north. */
function inEastNorthUp(normal: Vec3, domain: Domain): Vec3 {
  return dimensionOf(domain) === 2 && domain.plane === 'section' ? [normal[0], 0, normal[1]] : normal;
}

/** Cauchy's formula, for a plane whose normal has these components along the principal axes. */
export function tractionIn([first, second, third]: Vec3, [a, b, c]: Vec3): Traction {
  // Written in differences, the shear stress keeps its digits on a plane that is nearly principal.
  const shear = Math.sqrt(
    (a * b * (first - second)) ** 2 + (b * c * (second - third)) ** 2 + (c * a * (third - first)) ** 2,
  );
  return { normal: first * a * a + second * b * b + third * c * c, shear };
}

export function stressFieldOf(stress: Stress, domain: Domain, compile = compileValue): StressField {
  const formulas = PRINCIPAL_STRESSES.map((name) => compile(stress[name] ?? 0, `stress.${name}`));
  const [greatest, least, vertical] = formulas;
  const sine = Math.sin((stress.azimuth ?? 0) * DEGREE);
  const cosine = Math.cos((stress.azimuth ?? 0) * DEGREE);
  const principalAt = ([x, y, z]: Vec3): Vec3 => [greatest(x, y, z), least(x, y, z), vertical(x, y, z)];
  return {
    isUniform: formulas.every(({ over }) => !over),
    principalAt,
    tractionOn(normal, point) {
      const [east, north, up] = inEastNorthUp(normal, domain);
      return tractionIn(principalAt(point), [east * sine + north * cosine, east * cosine - north * sine, up]);
    },
  };
}

/** A plane that is not pressed at all counts as having this slip tendency, if it is sheared. */
export const MOST_SLIP_TENDENCY = 10;

/** Slip tendency is the shear stress over the normal stress (Morris, Ferrill and Henderson, 1996). */
export const slipTendencyOf = ({ normal, shear }: Traction): number =>
  shear > 0 ? Math.min(shear / Math.max(normal, 0), MOST_SLIP_TENDENCY) : 0;

/**
 * The part m of the aperture that can close does so by the hyperbolic law of Bandis, Lumsden and Barton (1983). Shear stress
 * beyond Coulomb's friction makes the walls slip, and they ride apart at the angle of dilation:
 *
 *   residual + m / (1 + normal / (stiffness m)) + max(0, shear - friction normal) tan(dilation) / shearStiffness.
 */
export function apertureUnder(traction: Traction, aperture: number, closure: Closure): number {
  const {
    stiffness = CLOSURE_DEFAULTS.stiffness,
    friction = CLOSURE_DEFAULTS.friction,
    shearStiffness = CLOSURE_DEFAULTS.shearStiffness,
    dilation = CLOSURE_DEFAULTS.dilation,
  } = closure;
  // A drawn or a rough aperture may be less than the residual, and then has nothing to close.
  const residual = Math.min(closure.residual ?? CLOSURE_DEFAULTS.residual, aperture);
  const closable = aperture - residual;
  const normal = Math.max(0, traction.normal);
  const open = closable > 0 ? closable / (1 + normal / (stiffness * closable)) : 0;
  const slip = Math.max(0, traction.shear - friction * normal) / shearStiffness;
  return residual + open + slip * Math.tan(dilation * DEGREE);
}
