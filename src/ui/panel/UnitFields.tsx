import { DURATIONS } from '../../io/readable';
import { type View, view } from '../../scenario/view';
import { patched, setView } from '../../state/document';
import { useViewOption } from '../../state/view';
import { SelectField } from '../inputs/fields';

const { flow, conductivity, inflow } = view.shape.units.unwrap().shape;
const named = <Unit extends string>(units: readonly Unit[]) =>
  units.map((unit) => [unit, unit.replace('3', '³')] as const);

export function UnitFields() {
  const units = useViewOption('units') ?? {};
  const set = (changes: NonNullable<View['units']>) => setView({ units: patched(units, changes) });
  return (
    <>
      <SelectField
        label="Flow in"
        options={named(flow.unwrap().options)}
        value={units.flow ?? 'm3/s'}
        onChange={(unit) => set({ flow: unit })}
      />
      <SelectField
        label="Conductivity in"
        options={named(conductivity.unwrap().options)}
        value={units.conductivity ?? 'm/s'}
        onChange={(unit) => set({ conductivity: unit })}
      />
      <SelectField
        label="Recharge in"
        options={[['', 'as conductivity'] as const, ...named(inflow.unwrap().options)]}
        value={units.inflow ?? ''}
        onChange={(unit) => set({ inflow: unit || undefined })}
      />
      <SelectField
        label="Time in"
        options={[['', 'what suits'] as const, ...named(Object.keys(DURATIONS) as (keyof typeof DURATIONS)[])]}
        value={units.time ?? ''}
        onChange={(unit) => set({ time: unit || undefined })}
      />
    </>
  );
}
