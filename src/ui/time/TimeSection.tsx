import type { Time } from '../../scenario/schema';
import { useHasTime } from '../../state/clock';
import { edit, patched, useDocument } from '../../state/document';
import { addTime, removeTime } from '../../state/time';
import { useUnits } from '../../state/view';
import { ValueField } from '../inputs/fields';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { DurationField } from '../inputs/timeFields';
import { Section } from '../panel/Section';
import { Fit } from './Fit';
import { Observations } from './Observations';

export const TimeSwitch = () => (
  <ModelSwitch label="Change with time" isOn={useHasTime()} add={addTime} remove={removeTime} />
);

export function TimeSection({ time }: { time: Time }) {
  const hasMeasurements = useDocument((state) => Boolean(state.scenario.observations?.length));
  const update = (changes: Partial<Time>) => edit({ time: patched(time, changes) });
  return (
    <Section title="Time" summary={useUnits().duration(time.end)} startsOpen keepsRunning>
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
      {hasMeasurements && <Fit />}
    </Section>
  );
}
