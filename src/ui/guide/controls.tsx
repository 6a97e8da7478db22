// The single controls that a lesson or an exercise can hand to a student.
import { DEFAULT_STORAGE } from '../../scenario/defaults';
import type { Control } from '../../scenario/exercise';
import type { Scenario } from '../../scenario/schema';
import { LimitsContext } from '../inputs/limits';
import { edit, patched, useScenario } from '../../state/document';
import { type Item, updateItem } from '../../state/items';
import { ConditionField } from '../panel/Boundaries';
import {
  ApertureField,
  ExchangeField,
  FillField,
  InertiaField,
  OrientationFields,
  SizeField,
} from '../panel/Fractures';
import { DiameterField, SinkholeField } from '../panel/Pipes';
import { ConductivityField } from '../panel/RockFields';
import { CountField, SeedField, SetOrientationFields } from '../panel/Sets';
import { BudgetField } from '../panel/Setup';
import { StorageField } from '../panel/StorageField';
import { RateField, SkinField } from '../panel/Wells';
import { DiffusionField } from '../tracer/tracerFields';

const MOST_LISTED = 12;

const FOR_FRACTURES = {
  orientation: OrientationFields,
  size: SizeField,
  aperture: ApertureField,
  conductivity: FillField,
  exchange: ExchangeField,
  forchheimer: InertiaField,
};

export function availableControls({ fractures, sets, boundaries, wells, pipes, time, tracer }: Scenario): Control[] {
  const each = (items: { id: string }[], parameters: Control['parameter'][]) =>
    items.slice(0, MOST_LISTED).flatMap(({ id }) => parameters.map((parameter) => ({ parameter, of: id })));
  return [
    { parameter: 'drag' },
    ...each(fractures, Object.keys(FOR_FRACTURES) as Control['parameter'][]),
    ...each(sets, ['count', 'orientation']),
    ...(sets.length > 0 ? [{ parameter: 'seed' as const }] : []),
    { parameter: 'rock' },
    ...(time ? [{ parameter: 'storage' as const }] : []),
    ...(tracer ? [{ parameter: 'diffusion' as const }] : []),
    ...each(boundaries, ['boundary']),
    ...each(wells, ['rate', 'skin']),
    ...each(pipes, ['diameter', 'sinkhole']),
    { parameter: 'unknowns' },
  ];
}

function fieldFor(scenario: Scenario, { parameter, of }: Control) {
  const editing = <K extends 'fractures' | 'sets' | 'boundaries' | 'wells' | 'pipes'>(kind: K) => {
    const item = (scenario[kind] as Item<K>[]).find(({ id }) => id === of);
    return item && { item, update: (changes: Partial<Item<K>>) => updateItem(kind, item.id, changes) };
  };
  const [fracture, set, boundary, well, pipe] = [
    editing('fractures'),
    editing('sets'),
    editing('boundaries'),
    editing('wells'),
    editing('pipes'),
  ];
  switch (parameter) {
    case 'drag':
      return <p className="hint">You can drag things in the picture.</p>;
    case 'rock':
      return (
        <ConductivityField
          label="Rock conductivity"
          value={scenario.matrix.conductivity}
          onChange={(conductivity) => edit({ matrix: patched(scenario.matrix, { conductivity }) })}
        />
      );
    case 'storage':
      return (
        <StorageField
          item={scenario.matrix}
          update={(changes) => edit({ matrix: patched(scenario.matrix, changes) })}
          fallback={DEFAULT_STORAGE.rock}
        />
      );
    case 'diffusion':
      return (
        <DiffusionField
          label="Diffusion in the rock"
          item={scenario.matrix}
          update={(changes) => edit({ matrix: patched(scenario.matrix, changes) })}
        />
      );
    case 'unknowns':
      return <BudgetField />;
    case 'seed':
      return <SeedField />;
    case 'count':
      return set && <CountField {...set} />;
    case 'boundary':
      return boundary && <ConditionField {...boundary} />;
    case 'rate':
      return well && <RateField {...well} />;
    case 'skin':
      return well && <SkinField {...well} />;
    case 'diameter':
      return pipe && <DiameterField {...pipe} />;
    case 'sinkhole':
      return pipe && <SinkholeField {...pipe} />;
    default: {
      const Field = FOR_FRACTURES[parameter];
      return fracture ? (
        <Field {...fracture} />
      ) : (
        set && parameter === 'orientation' && <SetOrientationFields {...set} />
      );
    }
  }
}

export function Controls({ controls }: { controls: Control[] }) {
  const scenario = useScenario();
  return controls.map((control, index) => {
    const field = fieldFor(scenario, control);
    return (
      field && (
        <section key={index} aria-label={control.of}>
          {control.of !== undefined && control.of !== controls[index - 1]?.of && (
            <p className="hint owner">{control.of}</p>
          )}
          <LimitsContext value={control}>{field}</LimitsContext>
        </section>
      )
    );
  });
}
