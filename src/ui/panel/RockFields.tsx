import { readable } from '../../io/readable';
import { meanConductivity } from '../../scenario/defaults';
import { isMadeOf, ROCKS } from '../../scenario/materials';
import { parameterAt } from '../../scenario/parameters';
import type { Conductivity, Zone } from '../../scenario/schema';
import { edit, useScenario, type ValidationError } from '../../state/document';
import { useFrame } from '../../state/view';
import { Chips } from '../inputs/buttons';
import { PointField, SelectField } from '../inputs/fields';
import { PER_DARCY, PER_SQUARE_METRE } from '../../io/units';
import { ParameterField } from '../inputs/ParameterField';
import { CarryingFields } from '../tracer/tracerFields';
import { VariationFields } from './GeologyFields';
import { Section } from './Section';
import { LeakageFields } from '../site/LeakageFields';

export const asPermeability = (conductivity: number): string =>
  `Permeability ${readable(conductivity / PER_SQUARE_METRE, 2)} m², or ${readable(conductivity / PER_DARCY, 2)} darcy.`;

const FORMS = [
  ['number', 'The same every way'],
  ['diagonal', 'One for each axis'],
  ['matrix', 'A full tensor'],
] as const;
type Form = (typeof FORMS)[number][0];

const formOf = (K: Conductivity): Form =>
  typeof K === 'number' ? 'number' : typeof K[0] === 'number' ? 'diagonal' : 'matrix';

function inForm(K: Conductivity, form: Form, dimension: number): Conductivity {
  if (form === 'number') return Number(meanConductivity(K).toPrecision(3));
  const diagonal =
    typeof K === 'number'
      ? Array<number>(dimension).fill(K)
      : K.map((row, axis) => (typeof row === 'number' ? row : row[axis]));
  return form === 'diagonal' ? diagonal : diagonal.map((k, i) => diagonal.map((_, j) => (i === j ? k : 0)));
}

export function ConductivityField({
  path,
  value,
  label = 'Conductivity',
}: {
  path: string;
  value: Conductivity;
  label?: string;
}) {
  const scenario = useScenario();
  if (typeof value === 'number')
    return (
      <ParameterField
        path={path}
        label={label}
        value={value}
        hint={`How easily water passes. ${asPermeability(value)}`}
      />
    );
  const onChange = (K: Conductivity) => edit(parameterAt(scenario, path)!.set(K));
  const rows = value.filter((row) => Array.isArray(row));
  if (rows.length === 0)
    return (
      <PointField
        label={label}
        unit="conductivity"
        value={value as number[]}
        onChange={onChange}
        hint="How easily water passes along each axis."
      />
    );
  return rows.map((row, i) => (
    <PointField
      key={i}
      label={`${label}, row ${'xyz'[i]}`}
      unit="conductivity"
      value={row}
      onChange={(typed) => onChange(rows.map((other, k) => (k === i ? typed : other.with(i, typed[k]))))}
      hint={i === rows.length - 1 && 'The flux for a unit gradient along each axis; kept symmetric.'}
    />
  ));
}

type Rock = Pick<Zone, 'porosity' | 'variation' | 'leakage'> & { conductivity: Conductivity };

/** Shows the matrix or a zone. */
export function RockFields({
  path,
  rock,
  update,
}: {
  path: string;
  rock: Rock;
  update: (changes: Partial<Rock>) => ValidationError;
}) {
  const { dimension } = useFrame();
  const { conductivity } = rock;
  return (
    <>
      <Chips
        label="Material"
        options={ROCKS.map(({ name, values }) => [values, name] as const)}
        isOn={(values) => isMadeOf(rock, values)}
        onPick={update}
      />
      <ConductivityField path={`${path}.conductivity`} value={conductivity} />
      <ParameterField path={`${path}.specificStorage`} />
      <ParameterField path={`${path}.specificYield`} />
      <CarryingFields path={path} startsOpen />
      <VariationFields of="conductivity" variation={rock.variation} {...{ path, update }} />
      <LeakageFields leakage={rock.leakage} {...{ path, update }} />
      <Section title="More" isMinor>
        <SelectField
          label="Directions"
          hint="Layered rock conducts better along its layers."
          options={FORMS}
          value={formOf(conductivity)}
          onChange={(form) => update({ conductivity: inForm(conductivity, form, dimension) })}
        />
        <ParameterField path={`${path}.porosity`} />
        <ParameterField path={`${path}.source`} />
      </Section>
    </>
  );
}
