import type { Release, Tracer } from '../../scenario/tracer';
import { select, useDocument } from '../../state/document';
import { setTool } from '../../state/page';
import {
  addSpill,
  addTracer,
  fitEndToSpills,
  removeSpill,
  removeTracer,
  selectedSpill,
  selectSpill,
  useHasTracer,
} from '../../state/tracer';
import { useUnits } from '../../state/view';
import { Amount } from '../Amount';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';
import { AddButton, ItemRow, Section } from '../panel/Section';
import { Observations } from '../time/Observations';

export const TracerSwitch = () => (
  <ModelSwitch label="Carry a tracer" isOn={useHasTracer()} add={addTracer} remove={removeTracer} />
);

function Spill({ spill: { mass, time = 0 }, index, end }: { spill: Release; index: number; end: number }) {
  const units = useUnits();
  const path = `tracer.releases[${index}]`;
  const isSelected = useDocument(({ selection }) => selectedSpill(selection) === index);
  return (
    <ItemRow
      name={`spill ${index + 1}`}
      description={
        <span>
          <Amount value={mass} kind="mass" />
          {time > 0 && `, after ${units.duration(time)}`}
        </span>
      }
      isSelected={isSelected}
      onPick={() => (isSelected ? select(null) : selectSpill(index))}
      onDelete={() => removeSpill(index)}
    >
      <ParameterField path={`${path}.mass`} />
      <ParameterField path={`${path}.time`} label="Spilled after" value={time} beside={end} />
      <ParameterField path={`${path}.at`} />
    </ItemRow>
  );
}

export function TracerSection({ tracer: { end, releases = [] } }: { tracer: Tracer }) {
  const selection = useDocument((state) => (state.selection?.kind === 'spill' ? state.selection : null));
  return (
    <Section title="Tracer" summary={useUnits().duration(end)} startsOpen keepsRunning opensFor={selection}>
      <ParameterField path="tracer.end" label="Duration" />
      <button type="button" className="link vary" onClick={fitEndToSpills}>
        Until most of it has left
      </button>
      <ParameterField path="tracer.halfLife" beside={end} />
      <ul className="items">
        {releases.map((spill, index) => (
          <Spill key={index} spill={spill} index={index} end={end} />
        ))}
      </ul>
      <div className="buttons">
        <AddButton label="spill" onClick={({ detail }) => (detail === 0 ? addSpill() : setTool('release'))} />
      </div>
      <Observations />
    </Section>
  );
}
