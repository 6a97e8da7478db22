// Plots the concentration of the water that leaves by each well and boundary.
import { Download } from 'lucide-react';
import { useMemo } from 'react';
import type { TracerResult } from '../../core/results/tracerResult';
import { isReached, isStrays } from '../../experiments/landmarks';
import { describeScatter, outletsOf } from '../../io/outlets';
import type { Scenario } from '../../scenario/schema';
import { useMoment } from '../../state/clock';
import { setView } from '../../state/document';
import { usePage } from '../../state/page';
import { useUnits, useViewOption } from '../../state/view';
import { IconButton } from '../inputs/buttons';
import { MomentMark } from '../time/MomentMark';
import { useIsDragging, useIsSolved } from '../useSolveState';
import { Arrivals } from './Arrivals';
import { arrivalUnits, whyNothing } from './arrivalWords';
import { breakthroughSeries, outletsDrawn, referenceCurves } from './breakthroughCurves';
import { MOST_CURVES, Plot, type Scale, type Series } from './Plot';
import { useReferenceRun } from './useReferenceRun';

interface Props {
  tracer: TracerResult;
  scenario: Scenario;
  isFixed: boolean;
}

function Choices() {
  const isLogarithmic = useViewOption('concentrationAxis') === 'logarithmic';
  const axis = isLogarithmic ? undefined : 'logarithmic';
  return (
    <div className="chart-choice chips">
      <button
        type="button"
        aria-pressed={isLogarithmic}
        title="Both axes logarithmic, to see the tail"
        onClick={() => setView({ concentrationAxis: axis, timeAxis: axis ?? 'linear' })}
      >
        Log axes
      </button>
      <button type="button" onClick={() => usePage.setState({ dialog: 'measurements', files: [] })}>
        Measurements…
      </button>
    </div>
  );
}

/** The line at the moment is its own component, so that playing does not draw the curves again. */
function Moment({ length, x, y, read }: { length: number; x: Scale; y: Scale; read: Series[] }) {
  return <MomentMark time={(useMoment() ?? 0) / length} x={x} y={y} read={read} />;
}

function Trust({ tracer, drawn, stations }: { tracer: TracerResult; drawn: number; stations: string[] }) {
  const isDone = useIsSolved();
  const isDragging = useIsDragging();
  const outlets = outletsOf(tracer);
  const others = outlets.filter(isReached).length - drawn;
  const dry = [...new Set(stations)].filter((id) => !outlets.some((outlet) => outlet.id === id));
  return (
    <p className="hint scatter" title="The band around each curve. The mesh's own error comes on top of it.">
      {!isDone && <b>{isDragging ? 'A draft. ' : 'Still refining. '}</b>}
      {`From ${describeScatter(tracer)}.`}
      {others > 0 && ` The CSV has ${others} more that tracer reaches.`}
      {dry.length > 0 && ` No water leaves by ${dry.join(' or ')}, so what was measured there is not drawn.`}
    </p>
  );
}

export function Breakthrough({ tracer, scenario, isFixed }: Props) {
  const units = useUnits();
  const isDone = useIsSolved();
  const isLogTime = useViewOption('timeAxis') === 'logarithmic';
  const isLogConcentration = useViewOption('concentrationAxis') === 'logarithmic';
  const end = scenario.tracer?.end ?? 0;
  const { observations } = scenario;
  const [timeUnit, time] = units.timeUnit(isLogTime ? end / 30 : end);
  const other = useReferenceRun(scenario);
  const { outlets, series, reference, shared } = useMemo(() => {
    const measured = observations ?? [];
    const drawn = outletsDrawn(tracer, measured, MOST_CURVES);
    const concentrations = measured.flatMap((observation) => observation.concentrations ?? []);
    const otherRun = other?.tracer && { tracer: other.tracer, end: other.scenario.tracer!.end };
    const own = arrivalUnits({ tracer, end }, units, concentrations, otherRun);
    const [, concentration] = own.concentration;
    const axes = { time, concentration, isLogTime, isLogConcentration };
    return {
      outlets: drawn,
      series: breakthroughSeries(tracer.times, drawn, measured, axes),
      reference: other?.tracer && referenceCurves(other.name, other.tracer, drawn, axes),
      shared: own,
    };
  }, [tracer, end, units, other, observations, time, isLogTime, isLogConcentration]);
  const [unit] = shared.concentration;
  const curves = series.filter(({ look }) => look !== 'points');
  const isReadable = curves.length === 1 && !outlets.filter(isReached).some(isStrays);
  return (
    <>
      {!isFixed && <Choices />}
      <IconButton
        icon={Download}
        className="save-numbers"
        label="Save the curves as CSV"
        disabled={!isDone}
        onClick={() => void import('../exports').then(({ save }) => save('curves'))}
      />
      <div className="breakthrough">
        {series.length === 0 ? (
          <p className="empty plot">{whyNothing(tracer, units.duration(end))}</p>
        ) : (
          <Plot
            title="Breakthrough curves"
            x={{ label: `Time (${timeUnit})`, isLogarithmic: isLogTime, includes: [0, end / time] }}
            y={{ label: `Concentration (${unit})`, isLogarithmic: isLogConcentration, includes: [0] }}
            series={series}
            reference={reference}
            rows={null}
            hasKey={false}
          >
            {(x, y) => <Moment length={time} x={x} y={y} read={isReadable ? curves : []} />}
          </Plot>
        )}
        <div className="aside">
          {series.length > 0 && <Arrivals outlets={outlets} tracer={tracer} end={end} shared={shared} />}
          {tracer.particles > 0 && (
            <Trust
              tracer={tracer}
              drawn={curves.length}
              stations={observations?.flatMap(({ of, concentrations }) => (concentrations ? of : [])) ?? []}
            />
          )}
        </div>
      </div>
    </>
  );
}
