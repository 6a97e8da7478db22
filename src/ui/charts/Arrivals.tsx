import type { TracerResult } from '../../core/results/tracerResult';
import type { NamedOutlet } from '../../io/outlets';
import { useUnits } from '../../state/view';
import { SERIES_COLOURS } from '../../view/colours';
import { arrivalRows, type ArrivalUnits, type Entry } from './arrivalWords';

function Cell({ entry }: { entry: Entry }) {
  if ('words' in entry)
    return (
      <td colSpan={entry.columns}>
        <small>{entry.words}</small>
      </td>
    );
  return (
    <td>
      {entry.figure}
      {entry.unit && <small> {entry.unit}</small>}
    </td>
  );
}

interface Props {
  outlets: NamedOutlet[];
  tracer: TracerResult;
  end: number;
  shared: ArrivalUnits;
}

/** This table gives the numbers of the breakthrough curves, and serves as their key. */
export function Arrivals({ outlets, tracer, end, shared }: Props) {
  const rows = arrivalRows(outlets, { tracer, end }, useUnits(), shared);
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
            {rows[index].map((entry, column) => (
              <Cell key={column} entry={entry} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
