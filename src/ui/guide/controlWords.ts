// Which controls the editor offers, what it calls them, and what is wrong with one.
import type { Units } from '../../io/readable';
import type { UnitKind } from '../../io/units';
import { limitsOf, possibleLimits, withinLimits } from '../../scenario/controls';
import type { Control } from '../../scenario/exercise';
import { hasRandomParts } from '../../scenario/geology/variation';
import { type Owner, ownersOf, parametersOf } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';
import { scenarioAt } from '../../scenario/steps';
import { knobOf, parameterFor, referenceTo } from '../../scenario/vary';
import { homeworkFlaws } from '../homework/flaws';

const MOST_LISTED = 12;

/** These controls are not one number each, so they take no limits. */
const ACTIONS: Record<string, string | undefined> = { drag: 'dragging in the picture', seed: 'the random draw' };

/** The menu opens with these short names. */
const USUAL: Partial<Record<Owner['key'], string[]>> = {
  fractures: ['orientation', 'size', 'aperture', 'conductivity'],
  sets: ['count', 'orientation'],
  matrix: ['rock', 'storage', 'diffusion'],
  boundaries: ['boundary'],
  wells: ['rate', 'skin'],
  pipes: ['diameter', 'sinkhole'],
};

/** Gives a control's name, with the unit of its limits if it takes any. */
export function describe(control: Control, scenario: Scenario): [string, UnitKind?] {
  const parameter = parameterFor(scenario, control);
  const action = ACTIONS[control.parameter];
  if (action) return [action];
  const isAttitude = knobOf(scenario, control.of, control.parameter)?.value.length === 2;
  const label = isAttitude ? 'dip and direction' : (parameter?.label ?? control.parameter);
  return [control.of === undefined ? (parameter?.name ?? label) : `${control.of}: ${label}`, parameter?.unit ?? 'none'];
}

/** Lists the controls that a step lacks, each with the heading of its group: the usual ones, and then each owner's others. */
export function controlsToAdd(scenario: Scenario, present: Control[]): [Control, string][] {
  const owners = ownersOf(scenario, MOST_LISTED);
  const usual: Control[] = [
    { parameter: 'drag' },
    ...owners.flatMap(({ key, id }) => (USUAL[key] ?? []).map((parameter) => ({ parameter, ...(id && { of: id }) }))),
    ...(hasRandomParts(scenario) ? [{ parameter: 'seed' }] : []),
    { parameter: 'unknowns' },
  ];
  const others = owners.flatMap(({ path, name }) =>
    parametersOf(scenario, path).map((parameter): [Control, string] => [referenceTo(parameter), name]),
  );
  const pathOf = (control: Control) => parameterFor(scenario, control)?.path ?? control.parameter;
  const taken = new Set(present.map(pathOf));
  return [...usual.map((control): [Control, string] => [control, 'Usual']), ...others].filter(
    ([control]) => !lackOf(control, scenario) && !taken.has(pathOf(control)) && taken.add(pathOf(control)),
  );
}

/** Names what the scenario lacks for the control to act on, or gives null. */
function lackOf(control: Control, scenario: Scenario): string | null {
  const parameter = parameterFor(scenario, control);
  if (ACTIONS[control.parameter]) return null;
  if (!parameter) return `“${control.of ?? ''}”`;
  const { applies, needs, name } = parameter;
  if (applies || control.parameter === 'orientation') return null;
  return needs === 'time' || needs === 'tracer' || needs === 'stress' ? needs : name;
}

/** A length or an angle is worked out from rounded ends, so it may miss a limit by this share. */
const ROUNDING = 1e-3;

/** Says why students would not get the control as it is meant, or gives null. */
export function flawOf(control: Control, scenario: Scenario, units: Units): string | null {
  const lack = lackOf(control, scenario);
  if (lack) return `Students do not get it, as this step has no ${lack}.`;
  const knob = knobOf(scenario, control.of, control.parameter);
  if (!knob) return null;
  const { parameter, isOrientation, value: setting } = knob;
  const possible = possibleLimits(control, parameter, scenario);
  const end = (['min', 'max'] as const).find((own) => possible[own] !== control[own]);
  if (end) return `It cannot pass ${units.amount(possible[end]!, parameter.unit, 3).trim()}, so students stop there.`;
  const [value] = setting;
  const [allowed] = withinLimits([value], limitsOf(control, parameter), isOrientation && setting.length === 1);
  if (Math.abs(allowed - value) <= ROUNDING * Math.abs(value)) return null;
  const start = units.amount(
    control.parameter === 'rate' && parameter.unit === 'rate' ? Math.abs(value) : value,
    parameter.unit,
    3,
  );
  return `It starts at ${start.replace(' °', '°').trim()}, outside its limits.`;
}

/** Lists the flaws of every step's controls and questions. */
export const flawsOf = ({ exercise }: Scenario, units: Units): string[] =>
  (exercise?.steps ?? []).flatMap((step, index) => {
    const start = scenarioAt(step, {}, {});
    const ofControls = step.controls.flatMap((control) => {
      const flaw = flawOf(control, start, units);
      return flaw ? `Step ${index + 1}, ${describe(control, start)[0]}. ${flaw}` : [];
    });
    const others = homeworkFlaws(step, start, exercise?.homework ?? false);
    return [...ofControls, ...others.map((flaw) => `Step ${index + 1}. ${flaw}`)];
  });
