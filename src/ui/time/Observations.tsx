import { Trash2 } from 'lucide-react';
import { READING_NAMES } from '../../io/report/rows';
import { gaugesFor, kindOf, readingsOf, UNIT_OF_READING } from '../../scenario/observations';
import type { Observation } from '../../scenario/schema';
import { edit, useDocument, useScenario } from '../../state/document';
import { notify, usePage } from '../../state/page';
import { useUnits } from '../../state/view';
import { IconButton } from '../inputs/buttons';
import { AddButton, Section } from '../panel/Section';
import { Fit } from './Fit';

/** Lists the measurements that a scenario holds, and fits the model to them. */
export function Observations() {
  const units = useUnits();
  const scenario = useScenario();
  const { observations = [] } = scenario;
  const remove = (index: number) =>
    edit({ observations: observations.length > 1 ? observations.toSpliced(index, 1) : undefined });
  const placesFor = (own: Observation) => (own.times ? [...new Set(gaugesFor(scenario, kindOf(own)))] : []);
  const move = (index: number, of: string): void => {
    const error = edit({ observations: observations.with(index, { ...observations[index], of }) });
    if (error) notify(error, true);
  };
  const wordsFor = (own: Observation, index: number): string[] =>
    own.times
      ? [own.id ?? `measured ${index + 1}`, `${own.times.length} at${placesFor(own).length > 1 ? '' : ` ${own.of}`}`]
      : [
          own.id ?? `${READING_NAMES[kindOf(own)]} at ${own.of}`,
          units.amount(readingsOf(own)[0], UNIT_OF_READING[kindOf(own)], 6),
        ];
  return (
    <>
      <ul className="items">
        {observations.map(wordsFor).map(([name, about], index) => (
          <li key={index} className="item-row">
            <p className="item-name">
              <b>{name}</b>
              <span>{about}</span>
            </p>
            {placesFor(observations[index]).length > 1 && (
              <select
                className="station"
                aria-label={`Place of ${name}`}
                value={observations[index].of}
                onChange={({ target }) => move(index, target.value)}
              >
                {placesFor(observations[index]).map((id) => (
                  <option key={id} value={id}>
                    {id}
                  </option>
                ))}
              </select>
            )}
            <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => remove(index)} />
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

/** A model with time or a tracer has its measurements in that section instead. */
export function MeasurementsSection() {
  const count = useDocument((state) => state.scenario.observations?.length ?? 0);
  return (
    <Section title="Measurements" summary={count > 0 ? String(count) : ''} startsOpen={count > 0} keepsRunning>
      <Observations />
    </Section>
  );
}
