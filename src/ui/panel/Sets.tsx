import { useMemo } from 'react';
import { counted } from '../../io/format';
import { orientationInWords } from '../../io/orientations';
import { readable } from '../../io/readable';
import { isUpright } from '../../scenario/defaults';
import { ANGLE } from '../../scenario/description';
import { capitalised, parameterAt } from '../../scenario/parameters';
import { countOf, intensityOf, unpackedSet } from '../../scenario/sets/generate';
import { type Distribution, scaleOf } from '../../scenario/derived';
import { edit, select, useDocument, useScenario } from '../../state/document';
import { addSet } from '../../state/items';
import { useFrame } from '../../state/view';
import { Toggle } from '../inputs/buttons';
import { NumberField, SelectField } from '../inputs/fields';
import { useIsForStudent } from '../inputs/limits';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';
import { CarryingFields } from '../tracer/tracerFields';
import { AttitudeFields } from './AttitudeFields';
import { ApertureFields } from './GeologyFields';
import { SeedField } from './SeedField';
import { AddButton, type EditorProps, ListSection, NameField, Section } from './Section';
import { roughly, strikeOf } from '../../scenario/pose';

type Props = EditorProps<'sets'>;

export function CountField({ item: { count }, path }: Props) {
  const { dimension, width } = useFrame();
  if (count !== undefined)
    return <ParameterField path={`${path}.count`} range={{ min: 1, max: dimension === 2 ? 600 : 400, step: 1 }} />;
  const [label, hint] =
    dimension === 2
      ? ['Intensity P21', 'Length of fracture per area.']
      : ['Intensity P32', 'Area of fracture per volume.'];
  return (
    <ParameterField
      path={`${path}.intensity`}
      label={label}
      hint={hint}
      range={{ min: 0.3 / width, max: 30 / width }}
    />
  );
}

/** Along a line square to the set, one fracture is met in each 1 / intensity. */
function SpacingField({ item, update }: Props) {
  const scenario = useScenario();
  const { intensity } = item;
  const drawn = useMemo(
    () => intensity ?? intensityOf(scenario, scenario.sets.indexOf(item)),
    [intensity, scenario, item],
  );
  return (
    <NumberField
      label="Spacing"
      hint="Or give this: the mean gap, measured square to the set."
      unit="length"
      value={drawn > 0 ? Number((1 / drawn).toPrecision(intensity ? 5 : 2)) : undefined}
      onChange={(spacing) =>
        spacing > 0
          ? update({ count: undefined, intensity: Number((1 / spacing).toPrecision(7)) })
          : 'Spacing: must be greater than 0.'
      }
    />
  );
}

export function SetOrientationFields({ item: { orientation = { kappa: 0 } }, path, update }: Props) {
  const { angle = 0, dip = 0, dipDirection = 0, kappa } = orientation;
  const set = (changes: Partial<typeof orientation>) => update({ orientation: { ...orientation, ...changes } });
  const { dimension, domain } = useFrame();
  // A control's limits are on the angle from x, so a student gets that.
  const isByStrike = !useIsForStudent() && !isUpright(domain);
  return (
    <>
      {isByStrike ? (
        <NumberField
          label="Mean strike"
          hint="Clockwise from north."
          unit="angle"
          range={ANGLE.range}
          value={strikeOf(angle)}
          onChange={(strike) => set({ angle: strikeOf(strike) })}
        />
      ) : dimension === 2 ? (
        <ParameterField
          path={`${path}.orientation.angle`}
          value={angle}
          onChange={(typed) => set({ angle: typed })}
          onClear={undefined}
        />
      ) : (
        <AttitudeFields prefix="Mean" attitude={{ dip, dipDirection }} onChange={set} />
      )}
      <ParameterField
        path={`${path}.orientation.kappa`}
        isSecondary
        value={kappa}
        onChange={(typed) => set({ kappa: typed })}
      />
    </>
  );
}

const NAMES = { fixed: 'All the same', lognormal: 'Lognormal', 'power-law': 'Power law', size: 'Tied to size' };

function DistributionFields({ item, path, update, field }: Props & { field: 'size' | 'aperture' }) {
  const value = item[field];
  const { label } = parameterAt(useScenario(), `${path}.${field}`)!;
  const scale = scaleOf(value);
  const starts: Record<Distribution['distribution'], Distribution> = {
    fixed: { distribution: 'fixed', value: scale },
    lognormal: { distribution: 'lognormal', median: scale, sigma: 0.4 },
    'power-law': { distribution: 'power-law', min: scale, max: 5 * scale, exponent: 2.5 },
    size: { distribution: 'size', factor: scale, exponent: 0.5 },
  };
  const { distribution, ...numbers } = value;
  return (
    <>
      <SelectField
        label={`${capitalised(label)}s`}
        options={(['fixed', 'lognormal', field === 'size' ? 'power-law' : 'size'] as const).map(
          (name) => [name, NAMES[name]] as const,
        )}
        value={distribution}
        onChange={(name) => update({ [field]: starts[name] })}
      />
      {Object.keys(numbers).map((key) => (
        <ParameterField key={key} path={`${path}.${field}.${key}`} />
      ))}
    </>
  );
}

const PLACEMENTS = [
  ['stationary', 'At random, everywhere'],
  ['regular', 'Evenly spaced'],
  ['inside', 'Centres in the box'],
] as const;

const PLACEMENT_HINTS = {
  stationary: 'The model is a window on an endless network.',
  regular: 'Make them long enough to cross the model, or their zone.',
  inside: 'None reaches in from outside, so they thin out toward the sides.',
};

function PlacementFields({ item, update }: Props) {
  const { sets, zones } = useScenario();
  const { placement = 'inside', zone = '', abuts = [] } = item;
  const earlier = sets.slice(0, sets.indexOf(item));
  const setAbutting = (id: string, isOn: boolean) => {
    const others = abuts.filter((own) => own !== id);
    return update({ abuts: isOn ? [...others, id] : others.length > 0 ? others : undefined });
  };
  return (
    <Section title="Placement" summary={zone && `in ${zone}`} isMinor>
      <SelectField
        label="Placed"
        hint={PLACEMENT_HINTS[placement]}
        options={PLACEMENTS}
        value={placement}
        onChange={(picked) => update({ placement: picked })}
      />
      {zones.length > 0 && (
        <SelectField
          label="Within"
          options={[['', 'All the rock'], ...zones.map(({ id }) => [id, id] as const)]}
          value={zone}
          onChange={(id) => update({ zone: id || undefined })}
        />
      )}
      {earlier.map(({ id }) => (
        <ModelSwitch
          key={id}
          label={`Stops at ${id}`}
          isOn={abuts.includes(id)}
          add={() => setAbutting(id, true)}
          remove={() => setAbutting(id, false)}
        />
      ))}
    </Section>
  );
}

function SetEditor(props: Props) {
  const { item, path, update } = props;
  const scenario = useScenario();
  const index = scenario.sets.indexOf(item);
  const setByIntensity = (isOn: boolean) =>
    update(
      isOn
        ? { count: undefined, intensity: roughly(intensityOf(scenario, index)) || 1e-3 }
        : { intensity: undefined, count: countOf(scenario, index) },
    );
  return (
    <>
      <CountField {...props} />
      <SpacingField {...props} />
      <SetOrientationFields {...props} />
      <Section title="Size and aperture" isMinor>
        <DistributionFields {...props} field="size" />
        <DistributionFields {...props} field="aperture" />
      </Section>
      <PlacementFields {...props} />
      <ApertureFields {...props} />
      <CarryingFields path={path} />
      <Section title="More" isMinor>
        <Toggle
          label="Give an intensity rather than a count"
          isOn={item.count === undefined}
          onChange={setByIntensity}
        />
        <ParameterField path={`${path}.conductivity`} />
        <ParameterField path={`${path}.porosity`} />
        <ParameterField path={`${path}.specificStorage`} />
        <NameField id={item.id} update={update} />
        <p className="hint">The name is part of the seed, so a new name draws new fractures.</p>
      </Section>
      <button type="button" onClick={() => edit(unpackedSet(scenario, index)) ?? select(null)}>
        Turn into ordinary fractures
      </button>
    </>
  );
}

function SetSummary({ set: { count, intensity, orientation } }: { set: Props['item'] }) {
  const domain = useDocument((state) => state.scenario.domain);
  const parts = [
    orientationInWords(orientation, domain),
    count === undefined ? `${readable(1 / intensity!, 2)} m apart` : counted(count, 'crack'),
  ];
  return <span className="lie">{parts.filter((part) => part !== '').join(' · ')}</span>;
}

const describe = (set: Props['item']) => <SetSummary set={set} />;

export function Sets() {
  return (
    <ListSection title="Random sets" kind="sets" startsOpen editor={SetEditor} canHide describe={describe}>
      <AddButton label="set" onClick={addSet} />
      <SeedField />
    </ListSection>
  );
}
