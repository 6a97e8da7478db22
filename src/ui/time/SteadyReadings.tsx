import { gaugesFor } from '../../scenario/observations';
import { useScenario } from '../../state/document';
import { showDialog } from '../../state/page';
import { setSteadyReading } from '../../state/time';
import { FinishButton } from '../import/FinishButton';
import { NumberField } from '../inputs/fields';

/** A longer list is better written in the scenario's JSON. */
const MOST_FIELDS = 60;

/** Gives each place a field for its one steady head, and each boundary, river and held well one for its flow. */
export function SteadyReadings() {
  const scenario = useScenario();
  const { observations = [], wells, boundaries } = scenario;
  // Where the flow is given, it cannot tell a fit anything.
  const isGiven = (id: string) => [...wells, ...boundaries].some((own) => own.id === id && own.head === undefined);
  const fields = (kind: 'heads' | 'rates', ids: string[]) =>
    [...new Set(ids)]
      .slice(0, MOST_FIELDS)
      .map((id) => (
        <NumberField
          key={`${kind} ${id}`}
          label={kind === 'heads' ? `Head at ${id}` : `Flow in at ${id}`}
          unit={kind === 'heads' ? 'length' : 'rate'}
          placeholder="not measured"
          value={observations.find((own) => own.of === id && own[kind])?.[kind]![0]}
          onChange={(value) => setSteadyReading(id, kind, value)}
          onClear={() => setSteadyReading(id, kind)}
        />
      ));
  const gauges = gaugesFor(scenario, 'heads');
  return (
    <>
      <p>Fill in what was measured while the flow was steady. A flow out of the rock, as at a spring, is negative.</p>
      {fields('heads', gauges)}
      {gauges.length === 0 && <p className="hint">To give a head, first place a probe where it was measured.</p>}
      {fields(
        'rates',
        gaugesFor(scenario, 'rates').filter((id) => !isGiven(id)),
      )}
      <FinishButton label="Done" isRefused={false} onFinish={() => showDialog(null)} />
    </>
  );
}
