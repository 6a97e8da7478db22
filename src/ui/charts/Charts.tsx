import { ChevronUp, X } from 'lucide-react';
import { median } from '../../core/particles/release';
import { hasRandomParts } from '../../scenario/geology/variation';
import { useHasTime } from '../../state/clock';
import { setView, useDocument } from '../../state/document';
import { useHasStress } from '../../state/stress';
import { useHasTracer } from '../../state/tracer';
import { useChart, useUnits } from '../../state/view';
import type { Shown } from '../../view/shown';
import type { ChartName } from '../chartPlace';
import { IconButton } from '../inputs/buttons';
import { MenuButton, MenuItem } from '../inputs/MenuButton';
import { Diagnostic } from '../time/Diagnostic';
import { Hydrograph } from '../time/Hydrograph';
import { useScenes } from '../useScenes';
import { useIsFaded } from '../useSolveState';
import { BlockSizes } from './BlockSizes';
import { Breakthrough } from './Breakthrough';
import { Ensemble } from './Ensemble';
import { FlowmeterChart } from './Flowmeter';
import { Mohr } from './Mohr';
import { Orientations } from './Orientations';
import { logHistogram } from './histogram';
import { Plot } from './Plot';
import { FractureChart, ProbeChart } from './ProfileCharts';
import { Tensor } from './Tensor';
import { PackerChart, packedWell } from '../time/PackerChart';
import { Residuals } from '../time/Residuals';

function TimesChart({ picture: { travelTimes, timeline } }: Shown) {
  const units = useUnits();
  if (timeline) return <p className="empty">Travel times are for steady flow.</p>;
  if (!travelTimes) return <p className="empty">Travel times follow with the final mesh.</p>;
  const middle = median(travelTimes);
  if (!middle) return <p className="empty">No water moves through this model.</p>;
  const [unit, length] = units.timeUnit(middle);
  const positive = [...travelTimes].filter((time) => time > 0);
  const points = logHistogram(positive, length, 40);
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
const FOR_RANDOM = [
  ['seeds', 'Many seeds'],
  ['blocks', 'Block size'],
] as const;

const closeChart = () => setView({ chart: undefined });

/** A chart that is behind its tab is brought forward by its name, and not closed unseen. */
export function ChartPicker({ isHidden, onShow }: { isHidden: boolean; onShow: () => void }) {
  const chart = useChart();
  const isCrowded = useDocument(({ scenario }) => scenario.fractures.length > 9);
  const hasSets = useDocument(({ scenario }) => scenario.sets.length > 0);
  const isRandom = useDocument(({ scenario }) => hasRandomParts(scenario));
  const hasStress = useHasStress();
  const hasScreen = useDocument(({ scenario }) => scenario.wells.some(({ to }) => to));
  const isPackerTest = useDocument(({ scenario }) => Boolean(packedWell(scenario)));
  const isMeasured = useDocument(({ scenario }) => Boolean(scenario.observations?.length));
  const hasTime = useHasTime();
  const hasTracer = useHasTracer();
  const options = [
    ...(hasTracer ? [['breakthrough', 'Breakthrough curves'] as const] : []),
    ...(hasTime ? [...IN_TIME, ...NAMES.filter(([name]) => name !== 'times')] : NAMES),
    ...(isPackerTest || chart === 'packer' ? [['packer', 'Packer test'] as const] : []),
    ...(isMeasured || chart === 'residuals' ? [['residuals', 'Residuals'] as const] : []),
    ...(hasScreen || chart === 'flowmeter' ? [['flowmeter', 'Flowmeter'] as const] : []),
    ...(hasStress ? [['mohr', 'Mohr diagram'] as const] : []),
    ...(hasSets || hasStress || isCrowded || chart === 'orientations'
      ? [['orientations', 'Orientations'] as const]
      : []),
    ...FOR_RANDOM.filter(([name]) => isRandom || name === chart),
  ];
  const pick = (name: ChartName): void => {
    if (name === chart && !isHidden) return closeChart();
    setView({ chart: name });
    onShow();
  };
  const items = options.map(([name, label]) => (
    <MenuItem key={name} aria-pressed={name === chart} action={() => pick(name)}>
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

export function Chart({ isFixed }: { isFixed: boolean }) {
  const { shown } = useScenes();
  const chart = useChart();
  const isFaded = useIsFaded();
  const stress = useDocument(({ scenario }) => scenario.stress);
  if (!chart) return null;
  const TimeChart =
    chart === 'hydrograph' ? Hydrograph : chart === 'packer' ? PackerChart : chart === 'diagnostic' && Diagnostic;
  return (
    <div className="chart" data-chart={chart} data-stale={isFaded}>
      {!isFixed && <IconButton icon={X} className="close-chart" label="Close the chart" onClick={closeChart} />}
      {shown && chart === 'probe' && <ProbeChart {...shown} />}
      {shown && chart === 'fracture' && <FractureChart {...shown} />}
      {shown && chart === 'flowmeter' && <FlowmeterChart {...shown} />}
      {shown && chart === 'times' && <TimesChart {...shown} />}
      {shown && chart === 'residuals' && <Residuals {...shown} />}
      {TimeChart && shown?.picture.timeline && (
        <TimeChart timeline={shown.picture.timeline} scenario={shown.scenario} isFixed={isFixed} />
      )}
      {chart === 'breakthrough' && shown?.picture.result.tracer && (
        <Breakthrough tracer={shown.picture.result.tracer} scenario={shown.scenario} isFixed={isFixed} />
      )}
      {chart === 'orientations' && <Orientations />}
      {chart === 'seeds' && <Ensemble />}
      {chart === 'blocks' && <BlockSizes />}
      {chart === 'mohr' && stress && <Mohr stress={stress} />}
      {chart === 'tensor' && <Tensor />}
    </div>
  );
}
