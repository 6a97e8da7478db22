import { ChevronUp, X } from 'lucide-react';
import { allFractures } from '../../scenario/sets/generate';
import { useMemo } from 'react';
import { median } from '../../core/particles/release';
import { useHasTime } from '../../state/clock';
import { setView, useDocument } from '../../state/document';
import { addDefault } from '../../state/items';
import { useResults } from '../../state/results';
import { useHasTracer } from '../../state/tracer';
import { useChart, useUnits } from '../../state/view';
import type { Shown } from '../../view/shown';
import { IconButton } from '../inputs/buttons';
import { MenuButton, MenuItem } from '../inputs/MenuButton';
import { Diagnostic } from '../time/Diagnostic';
import { Hydrograph } from '../time/Hydrograph';
import { Breakthrough } from './Breakthrough';
import { Ensemble } from './Ensemble';
import { Orientations } from './Orientations';
import { histogram, MOST_CURVES, Plot } from './Plot';
import { flowAlong, flowUpHole, headAlong } from './profiles';
import { Tensor } from './Tensor';

const inUnit = (points: [number, number][], size: number) => points.map(([x, y]): [number, number] => [x, y / size]);

function ProbeChart({ scenario, picture }: Shown) {
  if (scenario.probes.length === 0) {
    return (
      <p className="empty">
        A probe reads the head along a line.{' '}
        <button type="button" onClick={() => addDefault('probe')}>
          Add a probe
        </button>
      </p>
    );
  }
  const series = scenario.probes.slice(0, MOST_CURVES).map((probe) => {
    const points = headAlong(probe, picture.result.probes[probe.id]);
    return { name: probe.id, points, look: points.length < 30 ? ('dots' as const) : undefined };
  });
  return (
    <Plot
      title="Head along the probes"
      x={{ label: 'Distance along the probe (m)' }}
      y={{ label: 'Head (m)' }}
      series={series}
    />
  );
}

function FractureChart({ scenario, picture }: Shown) {
  const units = useUnits();
  const selected = useDocument(({ selection }) => (selection?.kind === 'fractures' ? selection.id : null));
  const index = Math.max(
    0,
    scenario.fractures.findIndex(({ id }) => id === selected),
  );
  const fracture = allFractures(scenario).at(index);
  const points = useMemo(() => (fracture ? flowAlong(picture, fracture, index) : []), [picture, fracture, index]);
  if (!fracture || points.length === 0) return <p className="empty">Select a fracture that carries water.</p>;
  const label =
    picture.rock.dimension === 2 ? 'Distance from its first point (m)' : 'Distance in the direction of its flow (m)';
  return (
    <Plot
      title={`Flow along ${fracture.id}`}
      x={{ label }}
      y={{ label: `Flow in ${fracture.id} (${units.name('rate')})`, includes: [0] }}
      series={[{ name: fracture.id, points: inUnit(points, units.size('rate')) }]}
    />
  );
}

function FlowmeterChart({ picture: { boreholes, rock, timeline, moment } }: Shown) {
  const units = useUnits();
  if (timeline && moment !== timeline.end)
    return <p className="empty">The flowmeter logs the end of the run: slide to there.</p>;
  if (rock.dimension === 2 || boreholes.length === 0)
    return <p className="empty">A flowmeter needs a borehole with a screen, in 3D.</p>;
  return (
    <Plot
      title="Flow up each borehole, as a flowmeter logs it"
      x={{ label: 'Depth along the screen (m); each step is a fracture' }}
      y={{ label: `Flow up the hole (${units.name('rate')})`, includes: [0] }}
      series={boreholes
        .slice(0, MOST_CURVES)
        .map((hole) => ({ name: hole.id, points: inUnit(flowUpHole(hole), units.size('rate')) }))}
    />
  );
}

function TimesChart({ picture: { travelTimes, timeline } }: Shown) {
  const units = useUnits();
  if (timeline) return <p className="empty">Travel times are for steady flow.</p>;
  if (!travelTimes) return <p className="empty">Travel times follow with the final mesh.</p>;
  const middle = median(travelTimes);
  if (!middle) return <p className="empty">No water moves through this model.</p>;
  const [unit, length] = units.timeUnit(middle);
  const points = histogram(
    [...travelTimes].filter((time) => time > 0).map((time) => time / length),
    true,
    40,
  );
  return (
    <Plot
      title="The distribution of travel times"
      x={{ label: `Travel time (${unit}); the median is ${units.duration(middle)}`, isLogarithmic: true }}
      y={{ label: 'Share of the water (%)' }}
      series={[{ name: 'times', points, look: 'area' }]}
      rows={() => [[`Travel time (${unit})`], ...Array.from(travelTimes, (time) => [time / length])]}
    />
  );
}

const NAMES = [
  ['probe', 'Head profile'],
  ['fracture', 'Flow in a fracture'],
  ['times', 'Travel times'],
  ['tensor', 'Block conductivity'],
] as const;
const IN_TIME = [
  ['hydrograph', 'Hydrograph'],
  ['diagnostic', 'Diagnostic plot'],
] as const;
const FOR_SETS = [
  ['orientations', 'Orientations'],
  ['seeds', 'Many seeds'],
] as const;

/** A chart that is behind its tab is brought forward by its name, and not closed unseen. */
export function ChartPicker({ isHidden, onShow }: { isHidden: boolean; onShow: () => void }) {
  const chart = useChart();
  const isCrowded = useDocument(({ scenario }) => scenario.fractures.length > 9);
  const hasSets = useDocument(({ scenario }) => scenario.sets.length > 0);
  const hasScreen = useDocument(({ scenario }) => scenario.wells.some(({ to }) => to));
  const hasTime = useHasTime();
  const hasTracer = useHasTracer();
  const options = [
    ...(hasTracer ? [['breakthrough', 'Breakthrough curves'] as const] : []),
    ...(hasTime ? [...IN_TIME, ...NAMES.filter(([name]) => name !== 'times')] : NAMES),
    ...(hasScreen || chart === 'flowmeter' ? [['flowmeter', 'Flowmeter'] as const] : []),
    ...FOR_SETS.filter(([name]) => hasSets || name === chart || (isCrowded && name === 'orientations')),
  ];
  const items = options.map(([name, label]) => (
    <MenuItem
      key={name}
      aria-pressed={name === chart}
      action={() =>
        name === chart && !isHidden ? setView({ chart: undefined }) : (setView({ chart: name }), onShow())
      }
    >
      {label}
    </MenuItem>
  ));
  return (
    <MenuButton data-on={chart !== undefined} content={items}>
      Charts
      <ChevronUp size={14} aria-hidden />
    </MenuButton>
  );
}

export function Chart({ shown, isFixed }: { shown: Shown | null; isFixed: boolean }) {
  const chart = useChart();
  const isStale = useResults((state) => state.isStale);
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  if (!chart) return null;
  const TimeChart = chart === 'hydrograph' ? Hydrograph : chart === 'diagnostic' && Diagnostic;
  return (
    <div className="chart" data-chart={chart} data-stale={isStale && !isDragging}>
      {!isFixed && (
        <IconButton
          icon={X}
          className="close-chart"
          label="Close the chart"
          onClick={() => setView({ chart: undefined })}
        />
      )}
      {shown && chart === 'probe' && <ProbeChart {...shown} />}
      {shown && chart === 'fracture' && <FractureChart {...shown} />}
      {shown && chart === 'flowmeter' && <FlowmeterChart {...shown} />}
      {shown && chart === 'times' && <TimesChart {...shown} />}
      {TimeChart && shown?.picture.timeline && (
        <TimeChart timeline={shown.picture.timeline} scenario={shown.scenario} isFixed={isFixed} />
      )}
      {chart === 'breakthrough' && shown?.picture.result.tracer && (
        <Breakthrough tracer={shown.picture.result.tracer} scenario={shown.scenario} isFixed={isFixed} />
      )}
      {chart === 'orientations' && <Orientations />}
      {chart === 'seeds' && <Ensemble />}
      {chart === 'tensor' && <Tensor />}
    </div>
  );
}
