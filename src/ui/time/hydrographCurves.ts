// Gathers what the hydrograph draws, in the units of its axes.
import { isBorehole } from '../../core/model/model';
import type { History } from '../../core/results/solution';
import type { Timeline } from '../../core/results/timeline';
import { nameSome } from '../../scenario/messages';
import type { Scenario } from '../../scenario/schema';
import type { View } from '../../scenario/view';
import { fewCurves, noHeadAt } from '../charts/fewCurves';
import type { Series } from '../charts/Plot';
import { headCurves, logFlowCurves, measuredHeads, outflowCurves, textbookHeads } from './curves';
import { isLevel } from '../../scenario/observations';

interface Choice {
  curves: NonNullable<View['curves']>;
  /** `length` is the unit of time in s, and `size` is the unit of head or flow in SI. */
  length: number;
  size: number;
  isLogarithmic: boolean;
  selected?: string;
  withTextbook?: boolean;
  history?: History;
}

const LABELS: Record<string, string> = { head: 'Head', inflow: 'Flow in', outflow: 'Flow out', flow: 'Flow' };

/** A piezometer that is ever dry gets a curve of the water table beneath it. */
const tableCurves = ({ times, probes, waterTable = {} }: History): Series[] =>
  Object.entries(waterTable)
    .filter(
      ([id, rows]) => rows[0].length === 1 && rows.some(([level], k) => level !== null && probes[id][k][0] === null),
    )
    .map(([id, rows]) => ({
      name: `${id}, water table`,
      points: rows.map(([level], k) => [times[k], level ?? Number.NaN]),
    }));

function heads(timeline: Timeline, scenario: Scenario, { selected, history, withTextbook }: Choice) {
  const { boundaries, probes } = timeline.layout;
  const observations = scenario.observations?.filter(isLevel) ?? [];
  const ids = [...new Set([...boundaries.filter(isBorehole), ...probes].map(({ id }) => id))];
  const { series, undrawn, note } = fewCurves<Series>(
    [
      ...headCurves(timeline, ids).map((points, index) => ({ name: ids[index], points })),
      ...(history ? tableCurves(history) : []),
    ],
    [selected, ...observations.map(({ of }) => of)],
    (names) => noHeadAt(names, scenario),
  );
  const measured = observations.map((observation, index) => ({
    name: observation.id ?? `measured ${index + 1}`,
    colour: series.findIndex(({ name }) => name === observation.of),
    look: 'points' as const,
    points: measuredHeads(timeline, observation),
  }));
  // The textbook's curve is laid over the gauge that was measured, or else over the last.
  const gauge = [selected, observations.at(-1)?.of, ids.at(-1)].find((id) => series.some(({ name }) => name === id));
  const textbook = withTextbook && gauge !== undefined && textbookHeads(timeline, scenario, gauge);
  const classical: Series[] = textbook ? [{ ...textbook, look: 'dashed' }] : [];
  return {
    quantity: 'head',
    series: [...series, ...classical, ...measured.filter(({ colour }) => colour >= 0)],
    undrawn: [...undrawn, ...measured.filter(({ colour }) => colour < 0)],
    note,
  };
}

/** Adds the measured flows, each with the sign of its own curve, which is 1 if that shows inflow. */
function withMeasuredFlows<Drawn extends { series: Series[] }>(
  drawn: Drawn,
  { observations = [] }: Scenario,
  signOf: (id: string) => number,
): Drawn {
  const measured = observations.flatMap(({ id, of, times = [], rates }, index): Series | [] => {
    const colour = drawn.series.findIndex(({ name }) => name.replace(/ \((in|out)\)$/, '') === of);
    if (!rates || colour < 0) return [];
    const points = times.map((time, k): [number, number] => [time, signOf(of) * rates[k]]);
    return { name: id ?? `measured ${index + 1}`, colour, look: 'points', points };
  });
  return { ...drawn, series: [...drawn.series, ...measured] };
}

const noFlowAt = (names: string[]): string => `Too little flows at ${nameSome(names)} to draw.`;

function logFlows(timeline: Timeline, scenario: Scenario, { selected }: Choice) {
  const few = fewCurves(logFlowCurves(timeline, scenario), [selected], noFlowAt);
  const all = [...few.series, ...few.undrawn];
  const inward = all.filter(({ isInward }) => isInward).length;
  const isMixed = inward > 0 && inward < all.length;
  const named = (line: (typeof all)[number]): Series =>
    isMixed ? { ...line, name: `${line.name} (${line.isInward ? 'in' : 'out'})` } : line;
  const quantity = isMixed ? 'flow' : inward > 0 ? 'inflow' : 'outflow';
  const drawn = { quantity, series: few.series.map(named), undrawn: few.undrawn.map(named), note: few.note };
  return withMeasuredFlows(drawn, scenario, (id) => (all.find(({ name }) => name === id)?.isInward ? 1 : -1));
}

function flows(timeline: Timeline, scenario: Scenario, { selected }: Choice) {
  const few = fewCurves<Series>(outflowCurves(timeline, scenario), [selected], noFlowAt);
  return withMeasuredFlows({ quantity: 'outflow', ...few }, scenario, () => -1);
}

export function hydrographOf(timeline: Timeline, scenario: Scenario, choice: Choice) {
  const { curves, length, size, isLogarithmic } = choice;
  const { quantity, series, undrawn, note } = { heads, flows, recession: logFlows }[curves](timeline, scenario, choice);
  const onAxes = (line: Series): Series => ({
    ...line,
    points: line.points
      .filter(([time]) => !isLogarithmic || time >= timeline.earliest)
      .map(([time, value]) => [time / length, value / size]),
  });
  return { quantity, label: LABELS[quantity], series: series.map(onAxes), undrawn: undrawn.map(onAxes), note };
}
