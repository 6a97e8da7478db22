// A transient model at every time, in little memory. It is plain data, so a worker can hand it to the page.
import { clamp } from '../../geometry/vector';
import { addMultiple } from '../arrays';
import type { TensorField } from '../fem/coefficients';
import type { BoundaryKind } from '../model/model';
import { knotBefore, type Modes, ModalResponse } from './modalResponse';
import type { Answer } from './solution';
import type { Drain } from './springs';
import type { TableFrame } from './waterTable';

/** A series is a field through time. At each time it is a weighted sum of its vectors. */
export interface Series {
  vectors: Float64Array[];
  /** A stepped run has weights at each step. With no vectors, these are the values themselves. */
  weights?: Float64Array[];
  /** Each reading keeps its first value up to this time, as what the modes give is only ripple. */
  quietUntil?: Float64Array;
  /** A head that has moved by more than this is shown as it is, even before `quietUntil`. */
  mostRipple?: number;
}

interface Named {
  id: string;
  kind: BoundaryKind;
  /** A borehole starts this far above its level at rest. */
  slug?: number;
}

/**
 * The *readings* are a vector of the heads and flows that a run reports, and a layout gives the index of each. Flows
 * are for the whole thickness.
 */
export interface Layout {
  /** A probe's point or a boundary that has no head has the index -1. */
  probes: { id: string; indices: number[] }[];
  boundaries: (Named & { head: number; inflow: number })[];
  meanHead: number;
  /** These are the inflows from the point wells, from the sources, and out of storage. */
  wells: number;
  sources: number;
  storage: number;
  /** The first `headCount` readings are heads, and the rest are flows. */
  headCount: number;
  /** In an unconfined model, each of the probes' points is dry below this head. */
  dryBelow?: number[];
}

/**
 * Numbers the readings: the heads at the probes' points, each boundary's head, the mean head, each boundary's inflow,
 * and the other flows.
 */
export function layoutOf(probes: Layout['probes'], pointCount: number, named: Named[], hasHead: boolean[]): Layout {
  const meanHead = pointCount + named.length;
  const headCount = meanHead + 1;
  const boundaries = named.map((own, k) => ({ ...own, head: hasHead[k] ? pointCount + k : -1, inflow: headCount + k }));
  const wells = headCount + named.length;
  return { probes, boundaries, meanHead, headCount, wells, sources: wells + 1, storage: wells + 2 };
}

export const probePointCount = ({ meanHead, boundaries }: Layout): number => meanHead - boundaries.length;

export interface Timeline {
  end: number;
  /** The mesh and the modes resolve times from this long after a sudden change. */
  earliest: number;
  /** These are the times of the sudden changes. */
  jumps: number[];
  hasSmoothSignal: boolean;
  /** These times are enough to draw every curve. */
  times: number[];
  /** This gives the weights of each series at any time: by the modes, or by interpolation between the steps. */
  dynamics: Modes | { steps: number[] };
  /** `heads` are at the circuit's nodes, and `facetFlows` have x, y and z for each facet. */
  heads: Series;
  facetFlows: Series;
  readings: Series;
  /** This holds the flow in each stretch of the pipes, then into the rock from each reach, and then out of each drain. */
  plumbing: Series;
  layout: Layout;
  /** No head can pass these, by the maximum principle. */
  headLimits: [number, number];
  goal: Pick<Answer, 'quantity' | 'of'> & { index: number };
  /** The water balance's error is a share of the total inflow, or of this flow if that is larger. */
  leastFlow: number;
  /** The goal may be off by this much at each of `times`. */
  errorEstimates: number[];
  /** These turn the nodes' heads and the plumbing's flows into a picture. */
  pictureParts: {
    /** The head at each facet's corner is the mean of these two nodes'. They are -1 where it has none. */
    corners: [Int32Array, Int32Array];
    conductivity: TensorField;
    pipes: { nodes: number[]; stops: number[]; stretches: number[]; laminarFlow: number }[];
    drains: Drain[];
  };
  /** An unconfined model has this. `given` has the inflow that each boundary is given, and `hasRain` tells where some may run off. */
  table?: { frame: TableFrame; given?: Series; hasRain: boolean[] };
}

const responses = new WeakMap<Modes, ModalResponse>();

function weightsAt(
  { dynamics }: Pick<Timeline, 'dynamics'>,
  { weights = [] }: Series,
  time: number,
): ArrayLike<number> {
  if (!('steps' in dynamics)) {
    if (!responses.has(dynamics)) responses.set(dynamics, new ModalResponse(dynamics));
    return responses.get(dynamics)!.weightsAt(time);
  }
  const { steps } = dynamics;
  const step = Math.min(knotBefore(steps, time), steps.length - 2);
  const share = (time - steps[step]) / (steps[step + 1] - steps[step]);
  return weights[step + 1].map((later, k) => share * later + (1 - share) * (weights[step][k] ?? 0));
}

export function valuesAt(timeline: Pick<Timeline, 'dynamics'>, series: Series, time: number): Float64Array {
  const weights = weightsAt(timeline, series, time);
  if (series.vectors.length === 0) return series.weights ? Float64Array.from(weights) : new Float64Array(0);
  const values = new Float64Array(series.vectors[0].length);
  for (const [index, vector] of series.vectors.entries()) {
    const weight = weights[index] ?? 0;
    if (weight !== 0) addMultiple(values, vector, weight);
  }
  return values;
}

/** A sum of modes, or a step of second order, may pass a limit by a little. The limit is then nearer the truth. */
export function clampInPlace(values: Float64Array, [low, high]: number[], count = values.length): Float64Array {
  for (let k = 0; k < count; k++) values[k] = clamp(values[k], low, high);
  return values;
}

export function readingsAt(
  timeline: Pick<Timeline, 'dynamics' | 'readings' | 'headLimits' | 'layout'>,
  time: number,
): Float64Array {
  const { readings, layout, headLimits } = timeline;
  const values = valuesAt(timeline, readings, time);
  const { quietUntil = [], mostRipple = Infinity, vectors } = readings;
  for (let index = 0; index < quietUntil.length; index++) {
    if (time > quietUntil[index]) continue;
    if (index < layout.headCount && Math.abs(values[index] - vectors[0][index]) > mostRipple) continue;
    // Storage takes up a flow's ripple, so that the water balance still closes.
    if (index >= layout.headCount) values[layout.storage] += values[index] - vectors[0][index];
    values[index] = vectors[0][index];
  }
  return clampInPlace(values, headLimits, layout.headCount);
}

/** Gives a head among the readings, or null for a place that has none, or is dry. */
export const headIn = ({ dryBelow }: Pick<Layout, 'dryBelow'>, readings: Float64Array, index: number): number | null =>
  index < 0 || readings[index] < (dryBelow?.[index] ?? -Infinity) ? null : readings[index];

/** Returns a function that reads the head in a borehole, or the mean over a probe's wet points. It gives NaN where there is none. */
export function headReader(layout: Layout, id: string): (readings: Float64Array) => number {
  const indices =
    layout.probes.find((probe) => probe.id === id)?.indices ??
    layout.boundaries.filter((own) => own.kind === 'borehole' && own.id === id).map(({ head }) => head);
  return (readings) => {
    const heads = indices.flatMap((index) => headIn(layout, readings, index) ?? []);
    return heads.reduce((sum, head) => sum + head, 0) / heads.length;
  };
}

/** Gives the head of a borehole or a probe before anything has happened: that at t = 0, less any slug. */
export function levelAtRest(
  timeline: Parameters<typeof readingsAt>[0],
  id: string,
  read = headReader(timeline.layout, id),
) {
  const { probes, boundaries } = timeline.layout;
  const isProbe = probes.some((probe) => probe.id === id);
  const slug = isProbe ? 0 : (boundaries.find((own) => own.slug && own.id === id)?.slug ?? 0);
  return read(readingsAt(timeline, 0)) - slug;
}
