// The usual plot of a packer test: the flow at the end of each step against its pressure, with each step's Lugeon value.
import { headReader, levelAtRest, readingsAt, type Timeline } from '../../core/results/timeline';
import { testedThickness } from '../../experiments/fit/derived';
import { inflowIndex } from '../../experiments/fit/pairings';
import { lugeons, pressureOf } from '../../io/lugeon';
import { readable } from '../../io/readable';
import type { Scenario } from '../../scenario/schema';
import { MPA } from '../../scenario/unitSizes';
import { useUnits } from '../../state/view';
import { Plot, type Series } from '../charts/Plot';
import type { TimeChartProps } from './Hydrograph';

/** Gives the held well of a model with time, if it is the only one at work and has a length. */
export const packedWell = (scenario: Scenario) =>
  scenario.time && testedThickness(scenario) && scenario.wells.every(({ rate, slug }) => !rate && !slug)
    ? scenario.wells.find(({ head }) => head !== undefined)
    : undefined;

/** Each step ends at the next sudden change. Its measured flow is the last that was read within it. */
function stepsOf(timeline: Timeline, { observations = [] }: Scenario, id: string) {
  const ends = [...timeline.jumps.filter((time) => time > 0), timeline.end];
  const rest = levelAtRest(timeline, id);
  const readings = observations.flatMap(({ of, times = [], rates }) =>
    of === id && rates ? times.map((time, k) => [time, rates[k]]) : [],
  );
  return ends
    .map((end, k) => {
      const row = readingsAt(timeline, end);
      const within = readings.filter(([time]) => time > (ends[k - 1] ?? 0) && time <= end).sort((a, b) => a[0] - b[0]);
      return {
        rise: headReader(timeline.layout, id)(row) - rest,
        rate: row[inflowIndex(timeline, id)],
        measured: within.at(-1)?.[1],
      };
    })
    .filter(({ rise, rate }) => rise > 0 && rate > 0);
}

export function PackerChart({ timeline, scenario }: TimeChartProps) {
  const units = useUnits();
  const well = packedWell(scenario);
  const steps = well ? stepsOf(timeline, scenario, well.id) : [];
  if (steps.length === 0) return <p className="empty">This needs one well that is held above its level at rest.</p>;
  const length = testedThickness(scenario)!;
  const lines = (['rate', 'measured'] as const).flatMap((key) => {
    const known = steps.filter((step) => step[key] !== undefined);
    const points = known.map((step): [number, number] => [
      pressureOf(step.rise) / MPA,
      step[key]! / units.size('rate'),
    ]);
    const values = known.map((step) => readable(lugeons(step[key]!, length, step.rise), 2));
    const series: Series =
      key === 'rate' ? { name: 'model', look: 'dots', points } : { name: key, look: 'points', colour: 1, points };
    return known.length > 0 ? { series, values: `${series.name} ${values.join(', ')}` } : [];
  });
  return (
    <Plot
      title="Packer test"
      x={{ label: 'Pressure above rest (MPa)', includes: [0] }}
      y={{ label: `Flow into the rock (${units.name('rate')})`, includes: [0] }}
      series={lines.map(({ series }) => series)}
      note={`Lugeons, step by step: ${lines.map(({ values }) => values).join('; ')}.`}
    />
  );
}
