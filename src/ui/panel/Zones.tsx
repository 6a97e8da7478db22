import { meanConductivity } from '../../scenario/defaults';
import { PATTERNS } from '../../scenario/geology/schema';
import { ZONE_COLOURS } from '../../scenario/materials';
import { capitalised } from '../../scenario/parameters';
import type { Layer, Zone } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import { addDefault, addLayer } from '../../state/items';
import { useFrame } from '../../state/view';
import { Amount } from '../Amount';
import { SelectField } from '../inputs/fields';
import { ParameterField } from '../inputs/ParameterField';
import { AttitudeFields } from './AttitudeFields';
import { RegionFields } from './RegionFields';
import { RockFields } from './RockFields';
import { AddButton, type EditorProps, ListSection, NameField, Section } from './Section';

type Props = EditorProps<'zones'>;

const SIDES = [
  ['90', 'The right (east)'],
  ['270', 'The left (west)'],
] as const;

function LayerFields({ layer, path, update }: Props & { layer: Layer }) {
  const { domain, width } = useFrame();
  const { dip = 0, dipDirection = 90 } = layer;
  return (
    <>
      <ParameterField path={`${path}.region.thickness`} range={{ min: width / 200, max: width }} />
      {domain.plane === 'section' ? (
        <>
          <ParameterField
            path={`${path}.region.dip`}
            hint="The tilt from horizontal."
            onChange={(typed) =>
              update({ region: { ...layer, dip: typed, dipDirection: dipDirection === 270 ? 270 : 90 } })
            }
          />
          <SelectField
            label="Dips to"
            options={SIDES}
            value={dipDirection === 270 ? '270' : '90'}
            onChange={(side) => update({ region: { ...layer, dipDirection: Number(side) } })}
          />
        </>
      ) : (
        <AttitudeFields
          attitude={{ dip, dipDirection }}
          onChange={(attitude) => update({ region: { ...layer, ...attitude } })}
        />
      )}
      <ParameterField path={`${path}.region.through`} hint="Any point of its middle plane." />
    </>
  );
}

function LookFields({ item: { colour = '', pattern }, update }: Props) {
  const isOffered = colour === '' || ZONE_COLOURS.some(([own]) => own === colour);
  return (
    <Section title="Colour and pattern" isMinor>
      <SelectField
        label="Colour"
        options={[['', 'None'], ...ZONE_COLOURS, ...(isOffered ? [] : [[colour, colour] as const])]}
        value={colour}
        onChange={(picked) => update({ colour: picked || undefined })}
      />
      <SelectField
        label="Pattern"
        options={[['', 'By its conductivity'], ...PATTERNS.map((name) => [name, capitalised(name)] as const)]}
        value={pattern ?? ''}
        onChange={(picked) => update({ pattern: picked || undefined })}
      />
    </Section>
  );
}

function ZoneEditor(props: Props) {
  const { item, path, update } = props;
  const matrix = useDocument((state) => state.scenario.matrix);
  return (
    <>
      <RockFields
        path={path}
        rock={{ ...item, conductivity: item.conductivity ?? matrix.conductivity }}
        update={update}
      />
      {item.region.shape === 'layer' ? (
        <LayerFields {...props} layer={item.region} />
      ) : (
        <RegionFields region={item.region} onChange={(region) => update({ region })} />
      )}
      <LookFields {...props} />
      <NameField id={item.id} update={update} />
    </>
  );
}

const describe = ({ conductivity, colour }: Zone) => (
  <span>
    {colour && <i className="swatch" style={{ background: colour }} />}
    {conductivity && <Amount value={meanConductivity(conductivity)} kind="conductivity" digits={2} />}
  </span>
);

export function Zones() {
  return (
    <ListSection title="Zones" kind="zones" editor={ZoneEditor} describe={describe}>
      <AddButton label="zone" onClick={() => addDefault('zone')} />
      <AddButton label="layer" onClick={addLayer} />
    </ListSection>
  );
}
