import { useBaseline } from '../state/baseline';
import { formatNumber, formatPercent } from '../io/format';
import { useDocument } from '../state/document';
import { stopSolving, useResults } from '../state/results';
import { readable } from './readable';

function Status() {
  const { status, picture, isStale } = useResults();
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  if (status === 'failed') return <p className="status">Not solved</p>;
  const { unknowns = 0, error, seconds } = picture?.result ?? {};
  const size = `${unknowns.toLocaleString('en')} unknowns`;
  if (status === 'done') {
    const estimate = typeof error?.flow === 'number' ? `estimated error ${formatPercent(error.flow)} · ` : '';
    return <p className="status">{`Solved · ${estimate}${size} · ${seconds?.total.toFixed(2)}\u00a0s`}</p>;
  }
  return (
    <p className="status" data-running>
      {isDragging ? `Draft · ${size}` : isStale || !picture ? 'Solving…' : `Refining… ${size}`}
      {!isDragging && (
        <button type="button" className="link late" onClick={stopSolving}>
          Stop
        </button>
      )}
    </p>
  );
}

export function Readout() {
  const { picture, isStale, status } = useResults();
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  const flow = picture?.result.flow;
  const baseline = useBaseline((state) => state.shown);
  const multiple =
    flow !== undefined && baseline && baseline.picture.result.flow > 0 ? flow / baseline.picture.result.flow : null;
  const amount = flow === undefined ? '–' : `${readable(flow)} m³/s`;
  return (
    <div className="readout">
      <p className="headline" data-stale={isStale && !isDragging}>
        <span>Flow</span>
        <output aria-label="Flow" aria-live={status === 'done' ? 'polite' : 'off'} data-value={flow}>
          {multiple === null ? amount : `${readable(multiple)} ×`}
        </output>
        {multiple !== null && (
          <span>{`${baseline?.isPinned ? 'the pinned flow' : 'the flow without fractures'}; now ${amount}`}</span>
        )}
      </p>
      <Status />
    </div>
  );
}

export function WaterBudget() {
  const { picture, isStale } = useResults();
  if (!picture) return null;
  const { boundaries, wells, sources, imbalance, flow, warnings } = picture.result;
  const rows = [
    ...Object.entries(boundaries).map(([id, { inflow, meanHead }]) => ({ name: id, inflow, meanHead })),
    ...Object.entries({ 'all wells': wells, 'all sources': sources }).flatMap(([name, inflow]) =>
      inflow === 0 ? [] : { name, inflow, meanHead: null },
    ),
  ];
  const isMixed = rows.reduce((entering, { inflow }) => entering + Math.max(inflow, 0), 0) < 0.99 * flow;
  return (
    <section className="budget" data-stale={isStale} aria-label="Water budget">
      <table>
        <thead>
          <tr>
            <th scope="col">Water budget</th>
            <th scope="col">Inflow, m³/s</th>
            <th scope="col">Head, m</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, inflow, meanHead }, index) => (
            <tr key={index}>
              <th scope="row">{name}</th>
              <td>{Math.abs(inflow) < 1e-6 * flow ? '0' : formatNumber(inflow, 5)}</td>
              <td>{meanHead === null ? '' : formatNumber(meanHead)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        {isMixed &&
          'Water both enters and leaves by one boundary: its row is the net, while the flow counts all that enters. '}
        In and out balance to {formatNumber(Math.max(Math.abs(imbalance), 1e-16), 1)} of the flow.
      </p>
      {warnings.map((warning) => (
        <p key={warning} className="warning">
          {warning}
        </p>
      ))}
    </section>
  );
}
