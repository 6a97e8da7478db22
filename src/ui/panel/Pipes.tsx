import { readable } from '../../io/readable';
import { addDefault } from '../../state/items';
import { useResults } from '../../state/results';
import { useUnits } from '../../state/view';
import { describePipe } from '../../view/overlay/Pipes';
import { NumberField, PointsField } from '../inputs/fields';
import { PipeDispersivityField } from '../tracer/tracerFields';
import { AddButton, type EditorProps, ListSection, NameField } from './Section';

export function DiameterField({ item, update }: EditorProps<'pipes'>) {
  return (
    <NumberField
      label="Diameter"
      unit="length"
      range={{ min: 1e-3, max: 10 }}
      value={item.diameter}
      onChange={(diameter) => update({ diameter })}
    />
  );
}

export function SinkholeField({ item, update }: EditorProps<'pipes'>) {
  return (
    <NumberField
      label="Sinkhole inflow"
      hint="A stream that sinks into its first point."
      unit="rate"
      value={item.inflow}
      fallback={0}
      onChange={(inflow) => update({ inflow })}
      onClear={() => update({ inflow: undefined })}
    />
  );
}

function PipeEditor({ item, update }: EditorProps<'pipes'>) {
  const units = useUnits();
  const field = useResults(({ picture, isStale }) =>
    isStale ? undefined : picture?.pipes.find(({ id }) => id === item.id),
  );
  return (
    <>
      <p className="hint">{field ? `Carries up to ${describePipe(field, units)}.` : '…'}</p>
      <DiameterField item={item} update={update} />
      <NumberField
        label="Roughness"
        hint="The height of the wall's bumps. It slows turbulent flow."
        unit="length"
        value={item.roughness}
        fallback={0}
        onChange={(roughness) => update({ roughness })}
        onClear={() => update({ roughness: undefined })}
      />
      <SinkholeField item={item} update={update} />
      <PipeDispersivityField item={item} update={update} />
      <NumberField
        label="Wall exchange"
        hint="Flow through a metre of wall, for a metre of head. 0 seals it."
        unit="speed"
        value={item.exchange}
        placeholder="open"
        onChange={(exchange) => update({ exchange })}
        onClear={() => update({ exchange: undefined })}
      />
      <PointsField
        label="Points"
        hint="It joins a pipe that it touches, and opens onto a boundary that it reaches."
        value={item.points}
        onChange={(points) => update({ points })}
      />
      <NameField id={item.id} update={update} />
    </>
  );
}

export function Pipes() {
  return (
    <ListSection
      title="Pipes"
      kind="pipes"
      editor={PipeEditor}
      describe={({ diameter }) => <span>{`${readable(diameter, 3)} m wide`}</span>}
    >
      <AddButton label="pipe" onClick={() => addDefault('pipe')} />
    </ListSection>
  );
}
