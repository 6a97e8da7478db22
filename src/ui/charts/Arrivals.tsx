import { isReached, peaksAtEnd } from '../../experiments/landmarks';
import { formatPercent } from '../../io/format';
import type { NamedOutlet } from '../../io/outlets';
import { concentrationUnit, readable } from '../../io/readable';
import { useUnits } from '../../state/view';
import { SERIES_COLOURS } from './Plot';

/** So that a row stays one line, and the plot keeps its size during a drag. */
const SHORT: Record<string, string> = { seconds: 's', minutes: 'min' };

/** Two digits, as particles leave the third to chance. */
function Figure({ value, unit: [name, size] }: { value: number; unit: [string, number] }) {
  return (
    <td>
      {readable(value / size, 2)} <small>{SHORT[name] ?? name}</small>
    </td>
  );
}

function Numbers({ outlet, end }: { outlet: NamedOutlet; end: number }) {
  const { firstArrival, peakTime, peak, recovery } = outlet;
  const units = useUnits();
  const when = (time: number) => <Figure value={time} unit={units.timeUnit(time)} />;
  return (
    <>
      {when(firstArrival!)}
      <Figure value={peak} unit={concentrationUnit(peak)} />
      {peaksAtEnd(outlet, [0], end) ? (
        <td>
          <small>the end</small>
        </td>
      ) : (
        when(peakTime!)
      )}
      <td>{formatPercent(recovery)}</td>
    </>
  );
}

/** The numbers of the breakthrough curves, and their key. */
export function Arrivals({ outlets, end }: { outlets: NamedOutlet[]; end: number }) {
  return (
    <table className="arrivals" aria-label="Arrivals">
      <thead>
        <tr>
          <th>Outlet</th>
          <th title="When the curve reaches a hundredth of its peak">First arrival</th>
          <th>Peak</th>
          <th>Peak at</th>
          <th title="The share of all the tracer that has left here by the end">Recovery</th>
        </tr>
      </thead>
      <tbody>
        {outlets.map((outlet, index) => (
          <tr key={outlet.name}>
            <th scope="row" title={outlet.name}>
              <i className="swatch" style={{ background: SERIES_COLOURS[index] }} />
              {outlet.name}
            </th>
            {isReached(outlet) ? (
              <Numbers outlet={outlet} end={end} />
            ) : (
              <td colSpan={4}>
                <small>none by the end</small>
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
