import { useMoment } from '../../state/clock';
import { useResults } from '../../state/results';
import { useUnits } from '../../state/view';
import { massBudget } from './massBudget';

/** What the plume's colours mean, and how much is where. It keeps its room while there is no answer. */
export function PlumeKey({ isStale }: { isStale: boolean }) {
  const moment = useMoment() ?? 0;
  const units = useUnits();
  const result = useResults((state) => state.picture?.result.tracer);
  const tracer = useResults((state) => state.solved?.tracer);
  const budget = result && tracer && moment <= tracer.end ? massBudget(result, tracer, moment) : null;
  return (
    <ul className="key plume-key" aria-label="Where the tracer is" data-stale={isStale}>
      {budget?.holdings.map(({ name, colour, amount }) => (
        <li key={name}>
          {colour && <i style={{ background: colour }} />}
          {name} <b>{amount}</b>
        </li>
      ))}
      {budget && budget.time !== moment && <li>{`after ${units.duration(budget.time)}`}</li>}
    </ul>
  );
}
