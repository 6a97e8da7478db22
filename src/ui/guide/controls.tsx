// The single controls that a lesson or an exercise can hand to a student.
import type { ReactNode } from 'react';
import { possibleLimits } from '../../scenario/controls';
import type { Control } from '../../scenario/exercise';
import { keysOf } from '../../scenario/fieldTree';
import { capitalised } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';
import { parameterFor } from '../../scenario/vary';
import { type Kind, useScenario } from '../../state/document';
import { type Item, updateItem } from '../../state/items';
import { LimitsContext } from '../inputs/limits';
import { ParameterField } from '../inputs/ParameterField';
import { ConditionField } from '../panel/Boundaries';
import { ApertureField, FillField, OrientationFields, SizeField } from '../panel/Fractures';
import { ApertureReadings } from '../panel/GeologyFields';
import { ConductivityField } from '../panel/RockFields';
import type { EditorProps } from '../panel/Section';
import { SeedField } from '../panel/SeedField';
import { CountField, SetOrientationFields } from '../panel/Sets';
import { BudgetField } from '../panel/Setup';
import { RateField } from '../panel/Wells';

type Editor<K extends Kind> = (props: EditorProps<K>) => ReactNode;

/** These short names get the panel's own editor, which does more than a plain field. */
const EDITORS: { [K in Kind]?: Record<string, Editor<K>> } = {
  fractures: { orientation: OrientationFields, size: SizeField, aperture: ApertureField, conductivity: FillField },
  sets: { orientation: SetOrientationFields, count: CountField },
  boundaries: { boundary: ConditionField },
  wells: { rate: RateField },
};

function fieldFor(scenario: Scenario, control: Control): ReactNode {
  if (control.parameter === 'drag') return <p className="hint">You can drag things in the picture.</p>;
  if (control.parameter === 'seed') return <SeedField />;
  const parameter = parameterFor(scenario, control);
  if (!parameter) return null;
  const { path, of, name, applies } = parameter;
  const label = capitalised(of === undefined ? name : parameter.label);
  if (path === 'mesh.unknowns') return <BudgetField />;
  if (path === 'matrix.conductivity')
    return <ConductivityField path={path} label={label} value={scenario.matrix.conductivity} />;
  const [kind, index] = keysOf(path) as [Kind, string];
  const Own = EDITORS[kind]?.[control.parameter] as Editor<Kind> | undefined;
  if (!Own) return applies && !Array.isArray(parameter.given) && <ParameterField path={path} label={label} />;
  const update = (changes: Partial<Item<Kind>>) => updateItem(kind, of!, changes);
  return <Own item={scenario[kind][Number(index)]} path={`${kind}[${index}]`} update={update} />;
}

export function Controls({ controls }: { controls: Control[] }) {
  const scenario = useScenario();
  return controls.map((control, index) => {
    const field = fieldFor(scenario, control);
    const parameter = parameterFor(scenario, control);
    return (
      field && (
        <section key={index} aria-label={control.of}>
          {control.of !== undefined && control.of !== controls[index - 1]?.of && (
            <p className="hint owner">{control.of}</p>
          )}
          <LimitsContext value={parameter ? possibleLimits(control, parameter, scenario) : control}>
            {field}
          </LimitsContext>
          {control.parameter.startsWith('fractures.variation') && control.of !== controls[index + 1]?.of && (
            <ApertureReadings id={control.of!} />
          )}
        </section>
      )
    );
  });
}
