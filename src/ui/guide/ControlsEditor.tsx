// Which controls a step gives to students, and between what limits.
import { Trash2 } from 'lucide-react';
import type { Control } from '../../scenario/exercise';
import { patched, useScenario, type ValidationError } from '../../state/document';
import { useUnits } from '../../state/view';
import { IconButton } from '../inputs/buttons';
import { AddMenu, NumberField } from '../inputs/fields';
import { controlsToAdd, describe, flawOf } from './controlWords';
import { oneClick } from './oneClick';
import { Flaw } from './Flaw';

export function ControlsEditor({
  controls,
  onChange,
}: {
  controls: Control[];
  onChange: (controls: Control[]) => ValidationError;
}) {
  const scenario = useScenario();
  const units = useUnits();
  return (
    <>
      <b>Students may change</b>
      {controls.map((control, index) => {
        const [name, unit] = describe(control, scenario);
        const flaw = flawOf(control, scenario, units);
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
                onClick={oneClick(() => onChange(controls.toSpliced(index, 1)))}
              />
            </header>
            {unit && limit('min', 'Least')}
            {unit && limit('max', 'Most')}
            <Flaw text={flaw} />
          </fieldset>
        );
      })}
      <AddMenu
        label="Add a control"
        options={controlsToAdd(scenario, controls).map(([control, group]) => [
          control,
          describe(control, scenario)[0],
          group,
        ])}
        onPick={(control) => onChange([...controls, control])}
      />
    </>
  );
}
