import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Time } from '../../scenario/schema';
import { useHasTime } from '../../state/clock';
import { edit, patched, useDocument, type Verdict } from '../../state/document';
import { usePage } from '../../state/page';
import { addTime, removeTime } from '../../state/time';
import { useUnits } from '../../state/view';
import { IconButton, Toggle } from '../inputs/buttons';
import { ValueField } from '../inputs/fields';
import { DurationField } from '../inputs/timeFields';
import { AddButton, Section } from '../panel/Section';
import { Fit } from './Fit';

export function TimeSwitch() {
  const [refusal, setRefusal] = useState<Verdict>(null);
  return (
    <div className="time-switch">
      <Toggle
        label="Change with time"
        isOn={useHasTime()}
        onChange={(isOn) => setRefusal(isOn ? addTime() : removeTime())}
      />
      {refusal && (
        <p className="error" role="alert">
          {refusal}
        </p>
      )}
    </div>
  );
}

function Observations() {
  const observations = useDocument((state) => state.scenario.observations) ?? [];
  return (
    <>
      <ul className="items">
        {observations.map(({ id, of, times }, index) => (
          <li key={index} className="item-row">
            <p className="item-name">
              <b>{id ?? `measured ${index + 1}`}</b>
              <span>{`${times.length} at ${of}`}</span>
            </p>
            <IconButton
              icon={Trash2}
              label={`Delete ${id ?? `measured ${index + 1}`}`}
              onClick={() =>
                edit({ observations: observations.length > 1 ? observations.toSpliced(index, 1) : undefined })
              }
            />
          </li>
        ))}
      </ul>
      <div className="buttons">
        <AddButton label="measurements" onClick={() => usePage.setState({ dialog: 'measurements', files: [] })} />
      </div>
      {observations.length > 0 && <Fit />}
    </>
  );
}

export function TimeSection({ time }: { time: Time }) {
  const update = (changes: Partial<Time>) => edit({ time: patched(time, changes) });
  return (
    <Section title="Time" summary={useUnits().duration(time.end)} startsOpen>
      <DurationField
        label="Duration"
        hint="Such as 90 min, 12 h or 3 days."
        value={time.end}
        onChange={(end) => update({ end })}
      />
      <ValueField
        label="Starting head"
        hint="Empty: the steady head before the wells start."
        unit="length"
        placeholder="steady"
        value={time.initial}
        onChange={(initial) => update({ initial })}
        onClear={() => update({ initial: undefined })}
      />
      <Observations />
    </Section>
  );
}
