import type { Time } from '../../scenario/schema';
import { useHasTime } from '../../state/clock';
import { addTime, removeTime } from '../../state/time';
import { useUnits } from '../../state/view';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';
import { Section } from '../panel/Section';
import { Observations } from './Observations';

export const TimeSwitch = () => (
  <ModelSwitch label="Change with time" isOn={useHasTime()} add={addTime} remove={removeTime} />
);

export function TimeSection({ time }: { time: Time }) {
  return (
    <Section title="Time" summary={useUnits().duration(time.end)} startsOpen keepsRunning>
      <ParameterField path="time.end" />
      <ParameterField path="time.initial" />
      <Observations />
    </Section>
  );
}
