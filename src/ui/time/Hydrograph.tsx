import { useMemo } from 'react';
import type { Timeline } from '../../core/results/timeline';
import type { Scenario } from '../../scenario/schema';
import { useMoment } from '../../state/clock';
import { setView } from '../../state/document';
import { addPiezometer } from '../../state/items';
import { gaugesOf } from '../../state/time';
import { useUnits, useViewOption } from '../../state/view';
import { MOST_CURVES, Plot, type Series } from '../charts/Plot';
import { useReferenceRun } from '../charts/useReferenceRun';
import { Chips } from '../inputs/buttons';
import { headCurves, measuredHeads, outflowCurves } from './curves';
import { MomentMark } from './MomentMark';

const CURVES = [
  ['heads', 'Heads'],
  ['flows', 'Flows'],
  ['recession', 'Log flows'],
] as const;

export interface TimeChartProps {
  timeline: Timeline;
  scenario: Scenario;
  isFixed: boolean;
}

function headSeries(timeline: Timeline, scenario: Scenario): Series[] {
  const ids = gaugesOf(scenario).slice(0, MOST_CURVES);
  const measured = (scenario.observations ?? []).flatMap((observation, index) => {
    const colour = ids.indexOf(observation.of);
    const name = observation.id ?? `measured ${index + 1}`;
    return colour < 0 ? [] : { name, colour, look: 'points' as const, points: measuredHeads(timeline, observation) };
  });
  return [...headCurves(timeline, ids).map((points, index) => ({ name: ids[index], points })), ...measured];
}

export function Hydrograph({ timeline, scenario, isFixed }: TimeChartProps) {
  const units = useUnits();
  const curves = useViewOption('curves') ?? (gaugesOf(scenario).length > 0 ? 'heads' : 'flows');
  const isLogarithmic = useViewOption('timeAxis') === 'logarithmic';
  const moment = useMoment() ?? timeline.end;
  const [unit, length] = units.timeUnit(isLogarithmic ? timeline.end / 30 : timeline.end);
  const other = useReferenceRun(scenario);
  const { series, reference } = useMemo(() => {
    const size = curves === 'heads' ? 1 : units.size('rate');
    const seriesOf = (run: Timeline, model: Scenario) =>
      (curves === 'heads' ? headSeries(run, model) : outflowCurves(run, model).slice(0, MOST_CURVES)).map(
        (line): Series => ({
          ...line,
          points: line.points
            .filter(([time]) => !isLogarithmic || time >= run.earliest)
            .map(([time, value]) => [
              time / length,
              curves === 'recession' && !(value > 0) ? Number.NaN : value / size,
            ]),
        }),
      );
    const own = seriesOf(timeline, scenario);
    const behind = (other?.timeline ? seriesOf(other.timeline, other.scenario) : []).flatMap((line) => {
      const colour = own.findIndex(({ name }) => name === line.name);
      return colour < 0 || line.look === 'points' ? [] : { ...line, colour };
    });
    return { series: own, reference: other && behind.length > 0 ? { name: other.name, series: behind } : undefined };
  }, [timeline, scenario, other, curves, units, length, isLogarithmic]);
  const where = series.length === 1 ? ` at ${series[0].name}` : '';
  return (
    <>
      {!isFixed && (
        <div className="chart-choice">
          <Chips
            label="Curves"
            options={CURVES}
            isOn={(own) => own === curves}
            onPick={(own) => setView({ curves: own })}
          />
        </div>
      )}
      {series.length === 0 ? (
        <p className="empty">
          {curves === 'heads'
            ? 'Heads are read at probes and boreholes.'
            : 'Flows are read at boundaries and boreholes.'}
          {curves === 'heads' && !isFixed && (
            <button type="button" onClick={addPiezometer}>
              Add a probe
            </button>
          )}
        </p>
      ) : (
        <Plot
          title="Hydrograph"
          x={{ label: `Time (${unit})`, isLogarithmic, includes: [0] }}
          y={{
            label: curves === 'heads' ? `Head${where} (m)` : `Flow out${where} (${units.name('rate')})`,
            isLogarithmic: curves === 'recession',
            includes: curves === 'flows' ? [0] : [],
          }}
          series={series}
          reference={reference}
        >
          {(x, y) => (
            <MomentMark time={moment / length} x={x} y={y} read={curves === 'heads' ? [] : series.slice(0, 1)} />
          )}
        </Plot>
      )}
    </>
  );
}
