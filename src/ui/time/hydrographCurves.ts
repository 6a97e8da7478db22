// Gathers what the hydrograph draws, in the units of its axes.
import { isBorehole } from '../../core/model/model';
import type { History } from '../../core/results/solution';
import type { Timeline } from '../../core/results/timeline';
import { nameSome } from '../../scenario/messages';
import type { Scenario } from '../../scenario/schema';
import type { View } from '../../scenario/view';
import { fewCurves, noHeadAt } from '../charts/fewCurves';
import type { Series } from '../charts/Plot';
import { headCurves, logFlowCurves, measuredHeads, outflowCurves } from './curves';

interface Choice {
  curves: NonNullable<View['curves']>;
  /** `length` is the unit of time in s, and `size` is the unit of head or flow in SI. */
  length: number;
  size: number;
  isLogarithmic: boolean;
  selected?: string;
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

function heads(timeline: Timeline, scenario: Scenario, { selected, history }: Choice) {
  const { boundaries, probes } = timeline.layout;
  const { observations = [] } = scenario;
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
  return {
    quantity: 'head',
    series: [...series, ...measured.filter(({ colour }) => colour >= 0)],
    undrawn: [...undrawn, ...measured.filter(({ colour }) => colour < 0)],
    note,
  };
}

const noFlowAt = (names: string[]): string => `Too little flows at ${nameSome(names)} to draw.`;

function logFlows(timeline: Timeline, scenario: Scenario, { selected }: Choice) {
  const few = fewCurves(logFlowCurves(timeline, scenario), [selected], noFlowAt);
  const all = [...few.series, ...few.undrawn];
  const inward = all.filter(({ isInward }) => isInward).length;
  if (inward === 0 || inward === all.length) return { ...few, quantity: inward > 0 ? 'inflow' : 'outflow' };
  const named = (line: (typeof all)[number]) => ({ ...line, name: `${line.name} (${line.isInward ? 'in' : 'out'})` });
  return { quantity: 'flow', series: few.series.map(named), undrawn: few.undrawn.map(named), note: few.note };
}

export function hydrographOf(timeline: Timeline, scenario: Scenario, choice: Choice) {
  const { curves, length, size, isLogarithmic, selected } = choice;
  const { quantity, series, undrawn, note } =
    curves === 'flows'
      ? { quantity: 'outflow', ...fewCurves(outflowCurves(timeline, scenario), [selected], noFlowAt) }
      : (curves === 'heads' ? heads : logFlows)(timeline, scenario, choice);
  const onAxes = (line: Series): Series => ({
    ...line,
    points: line.points
      .filter(([time]) => !isLogarithmic || time >= timeline.earliest)
      .map(([time, value]) => [time / length, value / size]),
  });
  return { quantity, label: LABELS[quantity], series: series.map(onAxes), undrawn: undrawn.map(onAxes), note };
}
