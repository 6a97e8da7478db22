// A parameter as a fit sees it: a change from the first guess, in a unit that makes all parameters alike in size.
import { dimensionOf } from './defaults';
import { DECADE, type Scale } from './description';
import { refuse } from './errors';
import { keysOf } from './fieldTree';
import { parameterAt } from './parameters';
import { domainFrame } from './pose';
import type { Scenario } from './schema';

export interface Adjustable {
  path: string;
  name: string;
  /** Gives the value after so many units of change. One unit is a large change: a factor of e, or half a radian. */
  valueAt(change: number): number;
  set(scenario: Scenario, value: number): Scenario;
  /** A first guess may be off by so many units. It is 0 where the curves are linear in the value, so that any start serves. */
  reach: number;
  /** These are the least and the most that are found in the ground. */
  possible: [number, number];
}

/** Angles reach round a half turn. A factor reaches only a decade, as a fracture's flow is the cube of its aperture. */
const REACHES: Record<Scale, number> = {
  logarithmic: DECADE,
  whole: DECADE,
  proportional: 0,
  level: 0,
  angle: 2.4,
  coordinate: 3,
};

/** Takes a path such as `matrix.conductivity` or `fractures[0].aperture`. */
export function adjustableAt(scenario: Scenario, path: string): Adjustable {
  const parameter = parameterAt(scenario, path);
  if (parameter?.value === undefined) return refuse(path, 'notOneNumber');
  if (keysOf(path)[0] === 'observations') refuse(path, 'isMeasurement');
  const { value: start, scale, reach = REACHES[scale], possible: [least, most] = [-Infinity, Infinity] } = parameter;
  const { domain } = scenario;
  // These may pass through 0, so they change by so much and not by a factor.
  const units: Partial<Record<Scale, number>> = { level: 1, angle: 30, coordinate: 0.05 * domainFrame(domain).width };
  const unit = units[scale];
  if (!unit && start === 0) refuse(path, 'startsAtZero');
  // In a map, the rock's storage may stand for a specific yield that is spread over the thickness.
  const isMap = dimensionOf(domain) === 2 && domain.plane !== 'section';
  const thickness = (isMap && /^(matrix|zones).*specificStorage$/.test(path) && domain.thickness) || 1;
  return {
    path,
    name: path,
    set: (own, value) => ({ ...own, ...parameter.set(value, own) }),
    valueAt: (change) => (unit ? start + unit * change : start * Math.exp(change)),
    reach,
    possible: [least, most / thickness],
  };
}
