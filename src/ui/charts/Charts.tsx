import { ChevronUp, X } from 'lucide-react';
import { median } from '../../core/particles/release';
import { useHasTime } from '../../state/clock';
import { setView, useDocument } from '../../state/document';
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
import { FlowmeterChart } from './Flowmeter';
import { Orientations } from './Orientations';
import { histogram, Plot } from './Plot';
import { FractureChart, ProbeChart } from './ProfileCharts';
import { Tensor } from './Tensor';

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
