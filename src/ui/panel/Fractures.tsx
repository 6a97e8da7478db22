import { useShallow } from 'zustand/react/shallow';
import { Amount } from '../Amount';
import { conductivityAlong } from '../../scenario/defaults';
import { attitudeOfFracture, resized, sizeOf, tilted, turned } from '../../scenario/pose';
import type { Fracture } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import { selectAllFractures, selectedFractures, toggleFracture } from '../../state/group';
import { addDefault, addSet, turnedTo } from '../../state/items';
import { useHasStress } from '../../state/stress';
import { useFrame } from '../../state/view';
import { looksLikeBarrier } from '../../view/outlines';
import { Toggle } from '../inputs/buttons';
import { ParameterField } from '../inputs/ParameterField';
import { CarryingFields } from '../tracer/tracerFields';
import { AttitudeFields } from './AttitudeFields';
import { FillChips } from './FillChips';
import { apertureRange, FractureGroup } from './FractureGroup';
import { ApertureFields } from './GeologyFields';
import { asPermeability } from './RockFields';
import { ShapeFields } from './ShapeFields';
import { useIsForStudent } from '../inputs/limits';
import { useLast } from '../inputs/useLast';
import { AddButton, type EditorProps, ListSection, NameField, Section } from './Section';

type Props = EditorProps<'fractures'>;

export function OrientationFields({ item, path, update }: Props) {
  // An exercise's slider changes the angle and nothing else, as a sweep does.
  const turn = useIsForStudent() ? turned : turnedTo;
  if (useFrame().dimension === 2)
    return <ParameterField path={`${path}.orientation`} onChange={(angle) => update(turn(item, angle))} />;
  return <AttitudeFields attitude={attitudeOfFracture(item)} onChange={(attitude) => update(tilted(item, attitude))} />;
}

export function SizeField({ item, path, update }: Props) {
  const { dimension, width, diagonal } = useFrame();
  const [label, hint] = dimension === 2 ? ['Length', 'From end to end.'] : ['Diameter', 'Across its widest part.'];
  return (
    <ParameterField
      path={`${path}.size`}
      hint={hint}
      range={{ min: width / 50, max: 1.5 * diagonal }}
      value={Number(sizeOf(item).toPrecision(5))}
      onChange={(size) => (size > 0 ? update(resized(item, size)) : `${label} must be greater than 0.`)}
    />
  );
}

export function ApertureField({ item, path }: Props) {
  const isTooWide = item.aperture > useFrame().width / 5;
  const when = useHasStress() && item.closure ? ', under no stress' : '';
  const hint = isTooWide
    ? 'This is not thin beside the rock, as the model assumes. Did you mean mm or µm?'
    : item.conductivity === undefined
      ? `The gap between the walls${when}. An open crack carries its cube.`
      : `The width of the fill${when}.`;
  return <ParameterField path={`${path}.aperture`} hint={hint} range={apertureRange([item])} />;
}

export function FillField({ item, path }: Props) {
  const fill = useIsForStudent() ? 'Of the fill.' : 'Of the fill; empty it for an open crack.';
  const when = useHasStress() && item.closure ? ', here under no stress' : '';
  const hint = item.conductivity === undefined ? `Empty: an open crack, by the cubic law${when}.` : fill;
  return <ParameterField path={`${path}.conductivity`} hint={`${hint} ${asPermeability(conductivityAlong(item))}`} />;
}

function BodyForceFields({ item: { bodyForce }, path, update }: Props) {
  const { dimension } = useFrame();
  const last = useLast(bodyForce);
  return (
    <>
      <Toggle
        label="A body force along it"
        isOn={Boolean(bodyForce)}
        onChange={(isOn) => update({ bodyForce: isOn ? (last ?? Array<number>(dimension).fill(0)) : undefined })}
      />
      {bodyForce?.map((_, axis) => (
        <ParameterField key={axis} path={`${path}.bodyForce[${axis}]`} label={`Force along ${'xyz'[axis]}`} />
      ))}
    </>
  );
}

function FractureEditor(props: Props) {
  const { item, path, update } = props;
  return (
    <>
      <FillChips fractures={[item]} onPick={update} />
      <OrientationFields {...props} />
      <SizeField {...props} />
      <ApertureField {...props} />
      <FillField {...props} />
      <ApertureFields {...props} />
      <CarryingFields path={path} />
      <Section title="Position and name" isMinor>
        <ShapeFields {...props} />
        <NameField id={item.id} update={update} />
      </Section>
      <Section title="More physics" isMinor>
        <p className="hint">
          Transmissivity <Amount value={conductivityAlong(item) * item.aperture} kind="transmissivity" />: conductivity
          times aperture.
        </p>
        <ParameterField path={`${path}.normalConductivity`} />
        <ParameterField path={`${path}.exchange`} />
        <ParameterField path={`${path}.forchheimer`} />
        <BodyForceFields {...props} />
        <ParameterField path={`${path}.porosity`} />
        <ParameterField path={`${path}.specificStorage`} />
        <ParameterField path={`${path}.source`} />
        <ParameterField path={`${path}.xi`} />
      </Section>
    </>
  );
}

function FractureKind({ fracture }: { fracture: Fracture }) {
  const isBarrier = useDocument((state) => looksLikeBarrier(fracture, state.scenario));
  const kind = fracture.hidden ? 'hidden' : isBarrier ? 'barrier' : 'conductor';
  return (
    <span className="kind" data-kind={kind}>
      {kind}
    </span>
  );
}

const describe = (fracture: Fracture) => <FractureKind fracture={fracture} />;

export function Fractures() {
  const count = useDocument((state) => state.scenario.fractures.length);
  const hasSets = useDocument((state) => state.scenario.sets.length > 0);
  const selected = useDocument(useShallow(selectedFractures));
  return (
    <ListSection
      title="Fractures"
      kind="fractures"
      startsOpen
      describe={describe}
      editor={FractureEditor}
      canHide
      group={{ editor: selected.length > 1 && <FractureGroup fractures={selected} />, toggle: toggleFracture }}
    >
      <AddButton label="fracture" onClick={() => addDefault('crack')} />
      <AddButton label="barrier" onClick={() => addDefault('barrier')} />
      {!hasSets && <AddButton label="set" onClick={addSet} />}
      {count > Math.max(2, selected.length) && (
        <button type="button" className="link" onClick={selectAllFractures}>
          Select all
        </button>
      )}
    </ListSection>
  );
}
