import { usePage } from '../../state/page';
import { INK } from '../colours';
import type { Projection } from '../projection';
import { isClosedTrace, useTrace } from '../tracing';

/** Shows the points of a trace that is not yet finished. */
export function TraceMarks({ projection }: { projection: Projection }) {
  const points = useTrace((state) => state.points);
  const isClosed = usePage((state) => isClosedTrace(state.traced));
  if (points.length === 0) return null;
  const d = projection.path(points);
  return (
    <g data-trace fill="none" strokeLinejoin="round" strokeLinecap="round">
      {isClosed && <path d={`${d}Z`} fill={INK.selected} fillOpacity={0.15} />}
      <path d={d} stroke={INK.casing} strokeWidth={6} />
      <path d={d} stroke={INK.selected} strokeWidth={3} />
      {points.map((point, index) => {
        const [x, y] = projection.toPixel(point);
        return <circle key={index} cx={x} cy={y} r={5} fill={INK.casing} stroke={INK.selected} strokeWidth={2.5} />;
      })}
    </g>
  );
}
