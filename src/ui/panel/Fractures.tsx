import { Eye, EyeOff } from 'lucide-react';
import { useShallow } from 'zustand/react/shallow';
import { Amount } from '../Amount';
import { conductivityAlong, DEFAULT_STORAGE } from '../../scenario/defaults';
import { angleOf, attitudeOfFracture, resized, sizeOf, tilted, turned } from '../../scenario/pose';
import type { Fracture } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import { selectAllFractures, selectedFractures, toggleFracture } from '../../state/group';
import { addDefault, addSet, toggleHidden, turnedTo } from '../../state/items';
import { useFrame } from '../../state/view';
import { looksLikeBarrier } from '../../view/outlines';
import { IconButton, Toggle } from '../inputs/buttons';
import { NumberField, ValueField } from '../inputs/fields';
import { CarryingFields } from '../tracer/tracerFields';
import { AttitudeFields } from './AttitudeFields';
import { FillChips } from './FillChips';
import { FractureGroup } from './FractureGroup';
import { asPermeability, CONDUCTIVITY_RANGE } from './RockFields';
import { ShapeFields } from './ShapeFields';
import { useIsForStudent } from '../inputs/limits';
import { SignalField } from '../inputs/timeFields';
import { useLast } from '../inputs/useLast';
import { StorageField } from './StorageField';
import { AddButton, type EditorProps, ListSection, NameField, Section } from './Section';

type Props = EditorProps<'fractures'>;

export function OrientationFields({ item, update }: Props) {
  // An exercise's slider changes the angle and nothing else, as a sweep does.
  const turn = useIsForStudent() ? turned : turnedTo;
  if (useFrame().dimension === 2) {
    return (
      <NumberField
        label="Angle"
        hint="Counter-clockwise from the x axis."
        unit="angle"
        range={{ min: 0, max: 179, step: 1 }}
        value={angleOf(item)}
        onChange={(angle) => update(turn(item, angle))}
      />
    );
  }
  return <AttitudeFields attitude={attitudeOfFracture(item)} onChange={(attitude) => update(tilted(item, attitude))} />;
}

export function SizeField({ item, update }: Props) {
  const { dimension, width, diagonal } = useFrame();
  const [label, hint] = dimension === 2 ? ['Length', 'From end to end.'] : ['Diameter', 'Across its widest part.'];
  const resize = (size: number) => (size > 0 ? update(resized(item, size)) : `${label} must be greater than 0.`);
  return (
    <NumberField
      label={label}
      hint={hint}
      unit="length"
      range={{ min: width / 50, max: 1.5 * diagonal }}
      value={Number(sizeOf(item).toPrecision(5))}
      onChange={resize}
    />
  );
}

export function ApertureField({ item, update }: Props) {
  const isTooWide = item.aperture > useFrame().width / 5;
  const hint = isTooWide
    ? 'This is not thin beside the rock, as the model assumes. Did you mean mm or µm?'
    : item.conductivity === undefined
      ? 'The gap between the walls. An open crack carries its cube.'
      : 'The width of the fill.';
  return (
    <NumberField
      label="Aperture"
      hint={hint}
      unit="length"
      range={{ min: 1e-6, max: item.conductivity === undefined ? 0.01 : 10 }}
      value={item.aperture}
      onChange={(aperture) => update({ aperture })}
    />
  );
}

/** The props of a field that may be left empty. */
export function optional<Key extends keyof Fracture>({ item, update }: Props, key: Key) {
  return {
    value: item[key],
    onChange: (value: Fracture[Key]) => update({ [key]: value }),
    onClear: () => update({ [key]: undefined }),
  };
}

export function FillField(props: Props) {
  const along = conductivityAlong(props.item);
  const fill = useIsForStudent() ? 'Of the fill.' : 'Of the fill; empty it for an open crack.';
  const hint = `${props.item.conductivity === undefined ? 'Empty: an open crack, by the cubic law.' : fill} ${asPermeability(along)}`;
  return (
    <NumberField
      label="Conductivity"
      hint={hint}
      unit="conductivity"
      range={CONDUCTIVITY_RANGE}
      fallback={along}
      {...optional(props, 'conductivity')}
    />
  );
}

export function InertiaField(props: Props) {
  return (
    <NumberField
      label="Forchheimer β"
      hint="Extra loss at high speed, in s²/m⁴; the gradient gains β q²."
      placeholder="0"
      range={{ min: 1, max: 1e12 }}
      {...optional(props, 'forchheimer')}
    />
  );
}

export function ExchangeField(props: Props) {
  return (
    <NumberField
      label="Exchange"
      hint="Makes it a conduit that trades this much per metre of head."
      unit="perSecond"
      placeholder="none"
      range={{ min: 1e-12, max: 1 }}
      {...optional(props, 'exchange')}
    />
  );
}

function BodyForceFields({ item: { bodyForce }, update }: Props) {
  const { dimension } = useFrame();
  const last = useLast(bodyForce);
  return (
    <>
      <Toggle
        label="A body force along it"
        isOn={Boolean(bodyForce)}
        onChange={(isOn) => update({ bodyForce: isOn ? (last ?? Array<number>(dimension).fill(0)) : undefined })}
      />
      {bodyForce?.map((component, axis) => (
        <ValueField
          key={axis}
          label={`Force along ${'xyz'[axis]}`}
          hint="As a gradient of head; may use x, y, z."
          value={component}
          onChange={(value) => update({ bodyForce: bodyForce.with(axis, value) })}
        />
      ))}
    </>
  );
}

function FractureEditor(props: Props) {
  const { item, update } = props;
  return (
    <>
      <FillChips fractures={[item]} onPick={update} />
      <OrientationFields {...props} />
      <SizeField {...props} />
      <ApertureField {...props} />
      <FillField {...props} />
      <CarryingFields {...props} />
      <Section title="Position and name" isMinor>
        <ShapeFields {...props} />
        <NameField id={item.id} update={update} />
      </Section>
      <Section title="More physics" isMinor>
        <p className="hint">
          Transmissivity <Amount value={conductivityAlong(item) * item.aperture} kind="transmissivity" />: conductivity
          times aperture.
        </p>
        <NumberField
          label="Conductivity across"
          hint="From wall to wall, where it differs from along."
          unit="conductivity"
          range={CONDUCTIVITY_RANGE}
          fallback={conductivityAlong(item)}
          {...optional(props, 'normalConductivity')}
        />
        <ExchangeField {...props} />
        <InertiaField {...props} />
        <BodyForceFields {...props} />
        <NumberField
          label="Porosity"
          hint="The open share of the fill; it sets travel times."
          fallback={1}
          {...optional(props, 'porosity')}
        />
        <StorageField {...props} fallback={DEFAULT_STORAGE.fracture} />
        <SignalField
          label="Source"
          hint="Water added per area of fracture; may use x, y, z."
          unit="speed"
          placeholder="none"
          {...optional(props, 'source')}
        />
        <NumberField
          label="Closure ξ"
          hint="The assumed profile of head across it, above 0.5 and up to 1."
          fallback={1}
          {...optional(props, 'xi')}
        />
      </Section>
    </>
  );
}

export function Fractures() {
  const scenario = useDocument((state) => state.scenario);
  const selected = useDocument(useShallow(selectedFractures));
  const describe = (fracture: Fracture) => {
    const kind = fracture.hidden ? 'hidden' : looksLikeBarrier(fracture, scenario) ? 'barrier' : 'conductor';
    return (
      <span className="kind" data-kind={kind}>
        {kind}
      </span>
    );
  };
  const hideButton = ({ id, hidden }: Fracture) => (
    <IconButton
      icon={hidden ? EyeOff : Eye}
      label={`${hidden ? 'Show' : 'Hide'} ${id}`}
      onClick={() => toggleHidden(id)}
    />
  );
  return (
    <ListSection
      title="Fractures"
      kind="fractures"
      startsOpen
      describe={describe}
      editor={FractureEditor}
      rowAction={hideButton}
      group={{ editor: selected.length > 1 && <FractureGroup fractures={selected} />, toggle: toggleFracture }}
    >
      <AddButton label="fracture" onClick={() => addDefault('crack')} />
      <AddButton label="barrier" onClick={() => addDefault('barrier')} />
      {scenario.sets.length === 0 && <AddButton label="set" onClick={addSet} />}
      {scenario.fractures.length > Math.max(2, selected.length) && (
        <button type="button" className="link" onClick={selectAllFractures}>
          Select all
        </button>
      )}
    </ListSection>
  );
}
