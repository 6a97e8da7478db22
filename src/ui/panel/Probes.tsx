import { pointIn } from '../../scenario/pose';
import type { Probe } from '../../scenario/schema';
import { setView } from '../../state/document';
import { addDefault } from '../../state/items';
import { useResults } from '../../state/results';
import { useFrame } from '../../state/view';
import { piezometerWords } from '../../view/probeReadings';
import { Toggle } from '../inputs/buttons';
import { ParameterField } from '../inputs/ParameterField';
import { useLast } from '../inputs/useLast';
import { AddButton, type EditorProps, ListSection, NameField } from './Section';

/** Under a water table, a piezometer says whether it is dry and where the table is. */
function Levels({ id }: { id: string }) {
  const { picture, solved: scenario, isStale } = useResults();
  const probe = scenario?.probes.find((own) => own.id === id);
  if (!picture || !scenario?.unconfined || probe?.points?.length !== 1) return null;
  const { head, table } = piezometerWords({ scenario, picture }, probe);
  return (
    <p className="levels" data-stale={isStale}>
      {head === 'dry' ? (
        <b>Dry.</b>
      ) : (
        <>
          Head <b>{head}</b>.
        </>
      )}{' '}
      {table ? (
        <>
          Water table at <b>{table}</b>.
        </>
      ) : (
        'There is no water table here.'
      )}
    </p>
  );
}

function ProbeEditor({ item, path, update }: EditorProps<'probes'>) {
  const { from, to, points = [] } = item;
  const last = { points: useLast(item.points), samples: useLast(item.samples) };
  const frame = useFrame();
  const setLine = (isLine: boolean) => {
    const end = points.length > 1 ? points.at(-1) : points[0]?.with(0, pointIn(frame, frame.max)[0]);
    // The list comes back if the line still starts where it did.
    const list = last.points?.[0].join() === from?.join() ? last.points : from && to && [from, to];
    update(
      isLine
        ? { points: undefined, from: points[0], to: end, samples: last.samples }
        : { points: list, from: undefined, to: undefined, samples: undefined },
    );
  };
  return (
    <>
      <Levels id={item.id} />
      <Toggle label="A straight line, rather than a list of points" isOn={Boolean(from)} onChange={setLine} />
      {from && to ? (
        <>
          <ParameterField path={`${path}.from`} />
          <ParameterField path={`${path}.to`} />
          <ParameterField path={`${path}.samples`} />
        </>
      ) : (
        <ParameterField path={`${path}.points`} hint="Where the head is read." />
      )}
      <NameField id={item.id} update={update} />
      {points.length !== 1 && (
        <button type="button" onClick={() => setView({ chart: 'probe' })}>
          Chart the head along it
        </button>
      )}
    </>
  );
}

export function Probes() {
  const describe = ({ points }: Probe) => (
    <span>{!points ? 'line' : points.length === 1 ? 'piezometer' : `${points.length} points`}</span>
  );
  return (
    <ListSection title="Probes" kind="probes" editor={ProbeEditor} describe={describe}>
      <AddButton label="piezometer" onClick={() => addDefault('piezometer')} />
      <AddButton label="probe line" onClick={() => addDefault('probe')} />
    </ListSection>
  );
}
