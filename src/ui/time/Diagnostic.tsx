// The diagnostic plot of well testing shows the drawdown and its Bourdet derivative, whose slope tells the flow regime.
import { useMemo } from 'react';
import { rangeOf } from '../../core/arrays';
import { levelAtRest, type Timeline } from '../../core/results/timeline';
import type { Scenario } from '../../scenario/schema';
import { useMoment } from '../../state/clock';
import { useDocument } from '../../state/document';
import { gaugesOf } from '../../state/time';
import { useUnits, useViewOption } from '../../state/view';
import { noHeadAt } from '../charts/fewCurves';
import { Plot, type Scale, type Series } from '../charts/Plot';
import { useReferenceRun } from '../charts/useReferenceRun';
import {
  type Curve,
  bourdetDerivative,
  firstPeriod,
  leastChange,
  measuredHeads,
  REGIMES,
  regimePeriods,
  textbookHeads,
} from './curves';
import type { TimeChartProps } from './Hydrograph';
import { MomentMark } from './MomentMark';
import { isLevel } from '../../scenario/observations';

/** Less than this share of the largest drawdown is lost in the error. */
const FAINTEST = 1e-3;
/** Measurements are noisy, so their derivative is taken over this interval in the natural logarithm of time. */
const SMOOTHING = 0.3;

/** Draws a line of each slope, to hold against the curve. */
function SlopeKey({ x, y }: { x: Scale; y: Scale }) {
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  const rise = Math.abs(y(10) - y(1)) / (x(10) - x(1));
  const run = Math.min((right - left) / 4, (bottom - top) / 2 / rise);
  const [x0, y0] = [right - run - 72, bottom - 9];
  return REGIMES.filter(({ slope }) => slope < 1).map(({ name, slope, words }, index, { length }) => (
    <g key={name} className="slope-key">
      <path d={`M${x0} ${y0}l${run} ${-run * rise * slope}`} />
      <text
        x={x0 + run + 5}
        y={y0 + 4 - Math.max(run * rise * slope, 13 * (length - 1 - index))}
      >{`${words} ${name}`}</text>
    </g>
  ));
}

function RegimeMarks({ derivative, x, y }: { derivative: Curve; x: Scale; y: Scale }) {
  return regimePeriods(derivative).map(({ regime, points }, index) => {
    const [time, value] = points[points.length >> 1];
    return (
      <g key={index} className="spell">
        <path d={`M${points.map(([a, b]) => `${x(a)} ${y(b)}`).join('L')}`} />
        <text
          x={x(time) + 24 * regime.slope}
          y={y(value) + (regime.slope > 0 ? 22 : -12)}
          textAnchor={regime.slope > 0 ? 'start' : 'middle'}
        >
          {regime.name}
        </text>
      </g>
    );
  });
}

/**
 * Gives the drawdown and its derivative, then any that were measured, in a time unit of `length` s. It is null if the
 * head never moves.
 */
function curvesAt(id: string, timeline: Timeline, scenario: Scenario, length: number, withTextbook = false) {
  const { from, sign, drawdown, ofHeads } = firstPeriod(timeline, id);
  const [, largest] = rangeOf(drawdown.map(([, fall]) => fall));
  const seen = (curve: Curve): Curve =>
    curve.map(([time, value]) => [time / length, value > FAINTEST * largest ? value : Number.NaN]);
  const measured = (scenario.observations ?? [])
    .filter((own) => own.of === id && isLevel(own))
    .map((observation) => ofHeads(measuredHeads(timeline, observation)));
  const measuredDerivatives = measured.map((own) => bourdetDerivative(own, SMOOTHING));
  const name = sign > 0 ? 'drawdown' : 'rise';
  const series: Series[] = [
    { name, points: seen(drawdown) },
    { name: 'derivative', points: seen(bourdetDerivative(drawdown)) },
    { name: 'measured', look: 'points', colour: 0, points: measured.flatMap(seen) },
    { name: 'its derivative', look: 'points', colour: 1, points: measuredDerivatives.flatMap(seen) },
  ];
  const textbook = withTextbook && textbookHeads(timeline, scenario, id);
  const classical: Series[] = textbook
    ? [{ name: textbook.name, look: 'dashed', colour: 2, points: seen(ofHeads(textbook.points)) }]
    : [];
  return largest > leastChange(timeline)
    ? { from, name, series: [...series.slice(0, measured.length > 0 ? 4 : 2), ...classical] }
    : null;
}

export function Diagnostic({ timeline, scenario }: TimeChartProps) {
  const units = useUnits();
  const moment = useMoment() ?? timeline.end;
  const selected = useDocument(
    ({ selection }) => (selection?.kind === 'wells' || selection?.kind === 'probes') && selection.id,
  );
  const withTextbook = useViewOption('textbook');
  const gauges = gaugesOf(scenario);
  const id =
    gauges.find((own) => own === selected) ??
    scenario.observations?.findLast(isLevel)?.of ??
    gauges.at(withTextbook ? -1 : 0);
  const [unit, length] = units.timeUnit(timeline.end / 30);
  const plotted = useMemo(
    () => (id === undefined ? null : curvesAt(id, timeline, scenario, length, withTextbook)),
    [timeline, scenario, id, length, withTextbook],
  );
  const other = useReferenceRun(scenario);
  const reference = useMemo(() => {
    if (id === undefined || !other?.timeline || !gaugesOf(other.scenario).includes(id)) return undefined;
    const behind = curvesAt(id, other.timeline, other.scenario, length);
    return behind ? { name: other.name, series: behind.series.slice(0, 2) } : undefined;
  }, [other, id, length]);
  if (id === undefined) return <p className="empty">This needs a borehole or a probe whose head changes.</p>;
  if (!plotted && Number.isNaN(levelAtRest(timeline, id))) return <p className="empty">{noHeadAt([id], scenario)}</p>;
  if (!plotted) return <p className="empty">{`No change reaches "${id}" within ${units.duration(timeline.end)}.`}</p>;
  const { from, name, series } = plotted;
  return (
    <Plot
      title="Diagnostic plot"
      x={{ label: `Time${from > 0 ? ' since the first change' : ''} (${unit})`, isLogarithmic: true }}
      y={{ label: `${name[0].toUpperCase()}${name.slice(1)} at ${id} (m)`, isLogarithmic: true }}
      series={series}
      reference={reference}
    >
      {(x, y) => (
        <>
          <RegimeMarks derivative={series[1].points} x={x} y={y} />
          <SlopeKey x={x} y={y} />
          <MomentMark time={(moment - from) / length} x={x} y={y} read={series.slice(0, 2)} />
        </>
      )}
    </Plot>
  );
}
