// The warnings of a run in time: those of a steady solve, at the worst of its times, and those about time itself.
import { add } from '../../geometry/vector';
import { compileExpression } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import { atTime, clause, type Message, message, naming } from '../../scenario/messages';
import type { River, Scenario } from '../../scenario/schema';
import { valueAt } from '../../scenario/signals';
import { fallAlong } from '../../scenario/site/rivers';
import { rangeOf } from '../arrays';
import { isUnsettled, type System } from '../fem/system';
import { flowWarnings, touchingHeads } from '../results/assumptions';
import { withFewProbes } from '../results/fewProbes';
import { atWorst, type FlowState } from '../results/flowState';
import { amplitudeAt, knotBefore } from '../results/modalResponse';
import { clampInPlace, type Layout, readingsAt, type Timeline, valuesAt } from '../results/timeline';
import { unsettledWarning } from '../results/unconfined';
import { risingSet } from './amplitudes';
import type { Integrated } from './methodOfLines';
import type { Run } from './run';
import { ageAt } from './schedule';
import type { MovingTable } from './table/MovingTable';

/** The fields are checked at no more than this many times, besides the start and the end. */
const MOST_STATES = 14;
/** A held well that passes less than this share of its largest rate is as good as idle. */
const IDLE = 0.01;
/** A signal is undersampled if it exceeds its values at the outputs before and after by this share of its range. */
const MISSED = 0.2;

/** A scan holds all the readings but the probes', at each time that the mesh resolves. */
interface Scan {
  layout: Layout;
  times: number[];
  rows: Float64Array[];
}

function scanOf(timeline: Timeline): Scan {
  const few = withFewProbes(timeline, 0);
  const times = timeline.times.filter((time) => time > 0 && ageAt(timeline.jumps, time) > 0.9 * timeline.earliest);
  return { layout: few.layout, times, rows: times.map((time) => readingsAt(few, time)) };
}

/**
 * Gives the times at which a head or a flow is highest or lowest, as the model's assumptions are then most likely to
 * fail. The curves that vary most come first.
 */
function extremeTimes({ layout, times, rows }: Scan): number[] {
  const extremesOf = (indices: number[]) =>
    indices
      .map((index) => rows.map((row) => row[index]))
      .map((curve) => ({ curve, ends: rangeOf(curve) }))
      .filter(({ ends: [low, high] }) => high > low)
      .sort((a, b) => b.ends[1] - b.ends[0] - (a.ends[1] - a.ends[0]))
      .flatMap(({ curve, ends }) => ends.map((value) => times[curve.lastIndexOf(value)]));
  const heads = extremesOf([layout.meanHead, ...layout.boundaries.flatMap(({ head }) => (head < 0 ? [] : head))]);
  const flows = extremesOf([layout.wells, layout.sources, ...layout.boundaries.map(({ inflow }) => inflow)]);
  return [heads, flows].flatMap((own) => [...new Set(own)].slice(0, MOST_STATES / 2));
}

function statesOf(timeline: Timeline, scan: Scan): FlowState[] {
  const times = risingSet([0, ...extremeTimes(scan), timeline.end]);
  return times.map((time) => ({
    time,
    head: () => clampInPlace(valuesAt(timeline, timeline.heads, time), timeline.headLimits),
    facetFlows: () => valuesAt(timeline, timeline.facetFlows, time),
    rateOf: (boundary) => readingsAt(timeline, time)[timeline.layout.boundaries[boundary].inflow],
  }));
}

/**
 * Warns of two boundaries that touch and have different heads. The system was assembled with every signal at 0, so the
 * heads are read from the scenario.
 */
function touchingHeadWarnings(
  { boundaries, rivers }: Scenario,
  { dirichletContacts, space }: System,
  states: FlowState[],
): Message[] {
  const { model } = space.discretisation;
  if (dirichletContacts.length === 0) return [];
  return atWorst(states.slice(1), (state) => {
    const time = (state.time ?? 0) * (1 - Number.EPSILON);
    const [low, high] = rangeOf(state.head());
    const jumps = dirichletContacts.map(({ boundaries: pair, point }) => {
      const place = add(model.origin, point);
      const [first, second] = pair.map((index) => {
        // In the model, the rivers follow the sides.
        const river: River | undefined = rivers[index - boundaries.length];
        const level = compileExpression(String(valueAt((river ?? boundaries[index]).head ?? 0, time)))(...place);
        return level - (river ? fallAlong(river)(place) : 0);
      });
      return Math.abs(first - second);
    });
    const size = Math.max(...jumps);
    if (!(size > 1e-6 * (high - low) + 1e-12 * Math.max(-low, high))) return null;
    return { size, warning: (when) => touchingHeads(model, dirichletContacts[jumps.indexOf(size)].boundaries, when) };
  });
}

/** Steps of a well's head hold it at 0 before the first of them, which is seldom meant if water then flows. */
function heldBeforeFirstStep({ wells, time }: Scenario, { layout, times, rows }: Scan): Message[] {
  return wells.flatMap(({ id, head, active }, index) => {
    const first = typeof head === 'object' ? head.steps[0][0] : 0;
    if (first <= (active?.[0] ?? 0)) return [];
    const { inflow } = layout.boundaries.find((own) => own.kind === 'borehole' && own.id === id)!;
    const rates = rows.map((row) => Math.abs(row[inflow]));
    const before = rates[times.findLastIndex((own) => own <= first)] ?? 0;
    const isIdle = before <= IDLE * rates.at(-1)! || before <= 1e-9 * rangeOf(rates)[1];
    if (isIdle) return [];
    const path = `wells[${index}]`;
    const period = clause('toPeriod', { start: first, stop: Math.max(active?.[1] ?? time!.end, first + 1) });
    return message(path, 'heldBeforeFirstStep', { id, start: first, rate: before, active: `${path}.active`, period });
  });
}

/** The default outputs are limited in number, and may then step over a signal's peaks. */
function undersampled({ forcings, outputs, schedule }: Run): Message[] {
  const missed = forcings.find(({ amplitude }) => {
    const [low, high] = rangeOf(amplitude.values);
    const shown = outputs.map((time) => amplitudeAt(amplitude, time));
    return amplitude.times.some((time, knot) => {
      const before = knotBefore(outputs, time);
      const [least, most] = rangeOf(shown.slice(before, before + (outputs[before + 1] === time ? 3 : 2)));
      const excess = Math.max(least - amplitude.values[knot], amplitude.values[knot] - most);
      return time > outputs[0] && excess > MISSED * (high - low);
    });
  });
  if (!missed) return [];
  const values = { count: outputs.length, signal: [...missed.pattern.keys()][0], limit: LIMITS.historyValues };
  const isThinned = outputs.length < schedule.times.length;
  if (isThinned) return [message('time.outputs', 'undersampledByLimit', values)];
  return [message('time.outputs', 'undersampled', values)];
}

/** Warns of the wells that run dry, and of a water table that did not settle. A rough pass need not settle. */
function tableWarnings(system: System, { dryWells, unsettled }: MovingTable, isRough: boolean): Message[] {
  const dry = [...dryWells].map(([boundary, { time, asked, given }]) => {
    const { id, path } = system.space.discretisation.model.boundaries[boundary];
    return message(path, 'wellRunsDry', { id, asked, given: Math.max(0, given), when: atTime(time) });
  });
  return unsettled && isUnsettled({ unsettled }) && !isRough
    ? [...dry, unsettledWarning(system, unsettled, atTime(unsettled.time))]
    : dry;
}

export function warningsInTime({ run, system, table }: Integrated, timeline: Timeline, isRough: boolean): Message[] {
  const { scenario } = run;
  const neverActive = scenario.wells.filter(({ active }) => active && active[0] >= timeline.end);
  const scan = scanOf(timeline);
  const states = statesOf(timeline, scan);
  return [
    ...touchingHeadWarnings(scenario, system, states),
    ...(table ? tableWarnings(system, table.moving, isRough) : []),
    ...flowWarnings(system, states),
    ...heldBeforeFirstStep(scenario, scan),
    ...naming('wells', 'neverActive', neverActive),
    ...(scenario.time?.outputs ? [] : undersampled(run)),
  ];
}
