import type { River } from '../../scenario/schema';
import { startTracing } from '../../state/page';
import { useResults } from '../../state/results';
import { addRiver } from '../../state/site';
import { useUnits } from '../../state/view';
import { Toggle } from '../inputs/buttons';
import { ParameterField } from '../inputs/ParameterField';
import { AddButton, type EditorProps, ListSection, NameField, Section } from '../panel/Section';

function Exchange({ id }: { id: string }) {
  const units = useUnits();
  const picture = useResults((state) => (state.isStale ? null : state.picture));
  if (!picture) return <p className="hint">…</p>;
  const flows = picture.reaches.filter(({ of }) => of === id).map(({ inflow }) => inflow);
  const parts = Object.entries({ gains: -1, loses: 1 }).flatMap(([verb, way]) => {
    const water = flows.reduce((sum, inflow) => sum + Math.max(0, way * inflow), 0);
    return water > 1e-3 * picture.result.flow ? `${verb} ${units.amount(water, 'rate', 2)}` : [];
  });
  return (
    <p className="hint">
      {parts.length > 0 ? `It ${parts.join(', and ')}.` : 'It trades next to no water with the rock.'}
    </p>
  );
}

function RiverEditor({ item, path, update }: EditorProps<'rivers'>) {
  return (
    <>
      <Exchange id={item.id} />
      <ParameterField path={`${path}.head`} />
      <ParameterField path={`${path}.fall`} />
      <ParameterField path={`${path}.conductance`} />
      <Toggle
        label="A drain: water only leaves"
        isOn={Boolean(item.drain)}
        onChange={(isOn) => update({ drain: isOn || undefined })}
      />
      {!item.drain && <ParameterField path={`${path}.concentration`} />}
      <Section title="More" isMinor>
        <ParameterField path={`${path}.points`} hint="From its upstream end." />
        <NameField id={item.id} update={update} />
      </Section>
    </>
  );
}

const describe = ({ drain }: River) => <span>{drain ? 'drain' : 'river'}</span>;

export function Rivers() {
  return (
    <ListSection title="Rivers and drains" kind="rivers" editor={RiverEditor} describe={describe}>
      <AddButton label="river" onClick={({ detail }) => (detail === 0 ? addRiver() : startTracing('river'))} />
    </ListSection>
  );
}
