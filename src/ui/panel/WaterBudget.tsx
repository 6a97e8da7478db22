import { formatNumber } from '../../io/format';
import { pointWellRate } from '../../io/answer';
import { useResults } from '../../state/results';

export function WaterBudget() {
  const { picture, isStale } = useResults();
  if (!picture) return null;
  const { boundaries, boreholes, sources, imbalance, flow, warnings } = picture.result;
  const wells = pointWellRate(picture.result);
  const rows = [
    ...Object.entries(boundaries).map(([id, { inflow, meanHead }]) => ({ name: id, inflow, meanHead })),
    ...Object.entries(boreholes).map(([id, { rate, head }]) => ({ name: id, inflow: rate, meanHead: head })),
    ...Object.entries({
      [picture.boreholes.length > 0 ? 'other wells' : 'all wells']: wells,
      'all sources': sources,
    }).flatMap(([name, inflow]) => (inflow === 0 ? [] : { name, inflow, meanHead: null })),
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
