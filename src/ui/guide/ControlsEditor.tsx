// Which controls a step gives to students, and between what limits.
import { Trash2 } from 'lucide-react';
import type { UnitKind } from '../../io/units';
import { dimensionOf } from '../../scenario/defaults';
import type { Control } from '../../scenario/exercise';
import type { Scenario } from '../../scenario/schema';
import { patched, useScenario, type Verdict } from '../../state/document';
import { IconButton } from '../inputs/buttons';
import { NumberField } from '../inputs/fields';
import { availableControls } from './controls';

/** With the unit of its limits, if it takes any. */
function describe({ parameter, of }: Control, { domain, boundaries, wells }: Scenario): [string, UnitKind?] {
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

export function ControlsEditor({
  controls,
  onChange,
}: {
  controls: Control[];
  onChange: (controls: Control[]) => Verdict;
}) {
  const scenario = useScenario();
  const isAmong = (all: Control[]) => (control: Control) =>
    all.some(({ parameter, of }) => parameter === control.parameter && of === control.of);
  const offered = availableControls(scenario).filter((control) => !isAmong(controls)(control));
  return (
    <>
      <b>Students may change</b>
      {controls.map((control, index) => {
        const [name, unit] = describe(control, scenario);
        const limit = (end: 'min' | 'max', label: string) => {
          const set = (value?: number) => onChange(controls.with(index, patched(control, { [end]: value })));
          return (
            <NumberField
              label={label}
              unit={unit}
              placeholder="no limit"
              value={control[end]}
              onChange={set}
              onClear={set}
            />
          );
        };
        return (
          <fieldset key={name} aria-label={name}>
            <header>
              {name}
              <IconButton
                icon={Trash2}
                label={`Remove ${name}`}
                onClick={() => onChange(controls.toSpliced(index, 1))}
              />
            </header>
            {unit && limit('min', 'Least')}
            {unit && limit('max', 'Most')}
          </fieldset>
        );
      })}
      <select
        aria-label="Add a control"
        value=""
        onChange={({ target }) => onChange([...controls, offered[Number(target.value)]])}
      >
        <option value="">Add a control…</option>
        {offered.map((control, index) => (
          <option key={index} value={index}>
            {describe(control, scenario)[0]}
          </option>
        ))}
      </select>
    </>
  );
}
