// The field for any number, point or list of points in the scenario.
// Its label, hint, unit, slider and default come from the schema's description.
import { useState } from 'react';
import { dimensionOf } from '../../scenario/defaults';
import { capitalised, type Parameter, parameterAt } from '../../scenario/parameters';
import type { Signal } from '../../scenario/schema';
import { rangeAround } from '../../scenario/vary';
import { edit, useScenario, type ValidationError } from '../../state/document';
import { NumberField, type NumberFieldProps, PointField, PointsField, ValueField } from './fields';
import { useIsForStudent } from './limits';
import { DurationField, SignalField } from './timeFields';

type Overrides = Partial<Omit<NumberFieldProps, 'hint'>> & { hint?: string; beside?: number };

function FieldOf({ parameter, ...overrides }: { parameter: Parameter } & Overrides) {
  const scenario = useScenario();
  const isForStudent = useIsForStudent();
  const { label, unit, range, fallback, placeholder, given, accepts, inSpace, value } = parameter;
  // A student always gets a slider. Its range is fixed at the start, so that it does not move under the hand.
  const [around] = useState(() => (isForStudent && value !== undefined ? rangeAround(scenario, parameter) : undefined));
  const axes = dimensionOf(scenario.domain) === 3 ? 'x, y, z' : 'x, y';
  const variables =
    inSpace && !isForStudent && `May use ${axes}${scenario.time && accepts === 'signal' ? ' and t, in seconds' : ''}.`;
  const props = {
    label: capitalised(label),
    unit,
    range: range ?? around,
    fallback,
    placeholder,
    value: given as number | undefined,
    onChange: (typed: Signal) => edit(parameter.set(typed)),
    onClear: (fallback ?? placeholder) === undefined ? undefined : () => edit(parameter.set(undefined)),
    ...(overrides as object),
    hint: variables ? `${overrides.hint ?? parameter.hint} ${variables}` : (overrides.hint ?? parameter.hint),
  };
  if (Array.isArray(given)) {
    const text = {
      label: props.label,
      hint: props.hint,
      onChange: props.onChange as (typed: unknown) => ValidationError,
    };
    return parameter.path.endsWith('.points') ? (
      <PointsField {...text} value={given} />
    ) : (
      <PointField {...text} unit={unit} names={parameter.parts} value={given} />
    );
  }
  if (accepts === 'signal') return <SignalField {...props} />;
  if (accepts === 'value') return <ValueField {...props} />;
  return unit === 'duration' && !isForStudent ? <DurationField {...props} /> : <NumberField {...props} />;
}

/** It shows nothing where the number has no effect, as storage has none on steady flow. */
export function ParameterField({ path, ...overrides }: { path: string } & Overrides) {
  const parameter = parameterAt(useScenario(), path);
  return parameter?.applies && <FieldOf parameter={parameter} {...overrides} />;
}
