// What a control is called in the editor, and what is wrong with it.
import type { Units } from '../../io/readable';
import type { UnitKind } from '../../io/units';
import { isIdle, valueOf, withinLimits } from '../../scenario/controls';
import { dimensionOf } from '../../scenario/defaults';
import type { Control } from '../../scenario/exercise';
import type { Scenario } from '../../scenario/schema';
import { scenarioAt } from '../../scenario/steps';

/** With the unit of its limits, if it takes any. */
export function describe({ parameter, of }: Control, { domain, boundaries, wells }: Scenario): [string, UnitKind?] {
  const isFlat = dimensionOf(domain) === 2;
  const boundary = boundaries.find(({ id }) => id === of);
  const kinds: Record<Control['parameter'], [string, UnitKind?]> = {
    drag: ['dragging in the picture'],
    orientation: [isFlat ? 'angle' : 'dip and direction', 'angle'],
    size: [isFlat ? 'length' : 'diameter', 'length'],
    aperture: ['aperture', 'length'],
    conductivity: ['conductivity', 'conductivity'],
    exchange: ['exchange', 'perSecond'],
    forchheimer: ['inertia (Forchheimer)', 'none'],
    count: ['count', 'none'],
    seed: ['the random draw'],
    rock: ['the rock’s conductivity', 'conductivity'],
    storage: ['the rock’s storage', 'perMetre'],
    diffusion: ['diffusion in the rock', 'diffusivity'],
    boundary:
      boundary?.inflow !== undefined
        ? ['inflow', 'inflow']
        : boundary?.rate !== undefined
          ? ['rate', 'rate']
          : ['head', 'length'],
    rate: wells.some(({ id, rate }) => id === of && rate === undefined) ? ['water level', 'length'] : ['rate', 'rate'],
    skin: ['skin', 'none'],
    diameter: ['diameter', 'length'],
    sinkhole: ['sinkhole inflow', 'rate'],
    unknowns: ['the mesh budget', 'none'],
  };
  const [name, unit] = kinds[parameter];
  return [of === undefined ? name : `${of}: ${name}`, unit];
}

/** A length or an angle is worked out from rounded ends, so it may miss a limit by this share. */
const ROUNDING = 1e-3;

/** Why students would not get the control as it is meant, or null. */
export function flawOf(control: Control, scenario: Scenario, units: Units): string | null {
  const { parameter, of } = control;
  if (isIdle(control, scenario))
    return `Students do not get it, as this step has no ${parameter === 'storage' ? 'time' : `“${of ?? ''}”`}.`;
  const value = valueOf(control, scenario);
  if (value === undefined) return null;
  const [allowed] = withinLimits([value], control, parameter === 'orientation' && dimensionOf(scenario.domain) === 2);
  if (Math.abs(allowed - value) <= ROUNDING * Math.abs(value)) return null;
  const start = units.amount(value, describe(control, scenario)[1] ?? 'none', 3);
  return `It starts at ${start.replace(' °', '°').trim()}, outside its limits.`;
}

/** Of every step. */
export const flawsOf = ({ exercise }: Scenario, units: Units): string[] =>
  (exercise?.steps ?? []).flatMap((step, index) => {
    const start = scenarioAt(step, {}, {});
    return step.controls.flatMap((control) => {
      const flaw = flawOf(control, start, units);
      return flaw ? `Step ${index + 1}, ${describe(control, start)[0]}. ${flaw}` : [];
    });
  });
