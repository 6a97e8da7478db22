import { useState } from 'react';
import type { Scenario } from '../../scenario/schema';
import { FIELD_TESTS, type FieldTestName, fieldTestScenario } from '../../scenario/site/fieldTests';
import type { ValidationError } from '../../state/document';
import { NumberField } from '../inputs/fields';
import { DurationField } from '../inputs/timeFields';

/** Asks for the few numbers that a field test needs. */
export function FieldSheet({
  name,
  create,
}: {
  name: FieldTestName;
  create: (make: () => Scenario) => ValidationError;
}) {
  const [numbers, setNumbers] = useState<Record<string, number>>({});
  const [refusal, setRefusal] = useState<ValidationError>(null);
  return (
    <>
      {Object.entries(FIELD_TESTS[name].sheet).map(([key, { label, unit, value, hint, isSigned }]) => {
        const Field = unit === 'duration' ? DurationField : NumberField;
        const onChange = (typed: number) =>
          typed > 0 || (isSigned && typed < 0)
            ? setNumbers({ ...numbers, [key]: typed })
            : `${label}: must ${isSigned ? 'not be' : 'be greater than'} 0.`;
        return <Field key={key} {...{ label, unit, hint, onChange }} value={numbers[key] ?? value} />;
      })}
      <p className="hint">
        Type any unit, such as 5 L/s or 90 min. You can then paste the measurements, and fit the rock to them.
      </p>
      {refusal && (
        <p className="error" role="alert">
          {refusal}
        </p>
      )}
      <div className="buttons">
        <button
          type="button"
          className="primary"
          onClick={() => setRefusal(create(() => fieldTestScenario(name, numbers)))}
        >
          Create
        </button>
      </div>
    </>
  );
}
