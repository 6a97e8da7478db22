// An a posteriori estimate of a history's error. It is our own heuristic, and no bound. A reading y is taken to be off by
//
//     max(factor |y - y on the last mesh|, (relative error in energy)^2 |y|) + allowances |y|.
//
// The last mesh also had other shifts or steps, so the change from it shows some of the error in time as well.
import { clamp } from '../../geometry/vector';
import { clause, type Message, message } from '../../scenario/messages';
import { rangeOf } from '../arrays';
import { headOf } from '../fem/conditions';
import { isInterior } from '../model/model';
import { type Subset, withFewProbes } from '../results/fewProbes';
import { knotBefore } from '../results/modalResponse';
import { type Layout, probePointCount, type Timeline, valuesAt } from '../results/timeline';
import { changesOf, headLimitsOf, leastFlowOf, peakOf, type Rows, slugFlowOf } from './goalAndScales';
import { heldWellsOf } from './heldWells';
import type { Integrated } from './methodOfLines';
import { LEAST_PEAK } from './OutputFunctionals';
import { type Run, thinned } from './run';
import { ageAt } from './schedule';
import { type Smearing, smearingOfProbes } from './smearing';

/**
 * A mesh's error may be this multiple of the change from the last mesh, by the model's dimension. That is a little more
 * than Richardson extrapolation gives for the growth in unknowns from one mesh to the next.
 */
const RICHARDSON_FACTOR = { 2: 1, 3: 1.6 };
/**
 * No refinement removes these relative errors, from the near field of boreholes and pipes, the stores, the modes and the steps.
 * A probe's head falls off exponentially with the storage on the way to it, and so magnifies the stores' error.
 * In a map, the stores only approximate a layer whose saturated thickness changes, and are off by `drainingStores` of their water.
 */
const ALLOWANCES = { lines: 5e-3, stores: 2e-3, storesAtProbe: 8e-3, drainingStores: 0.04, modes: 3e-4, steps: 5e-3 };
/** The relative error of a level that recovers is at most this many times that of a level that falls. */
const MOST_IN_RECOVERY = 2.5;
/** A curve is warned of if it reaches this share of the largest, and may be off by more than this share of its peak. */
const WARNED = { size: 0.01, error: 0.1 };
/** Under a water table, a curve's peak counts as no less than this many times what the start may drift by. */
const DRIFTS = 100;
/** The error is estimated from about this many of the probes' points, and from at most this many outputs. */
const MOST_COMPARED = { points: 1000, outputs: 2000 };

/**
 * A mesh's readings are sampled twice: at the schedule's times (`drawn`), and at the user's outputs (`asked`). Both
 * start at t = 0, and no head is clamped to its limits yet.
 */
type Sampling = 'drawn' | 'asked';
type Samples = Record<Sampling, { times: number[]; rows: Rows }>;

interface Curve {
  name: Message;
  indices: number[];
  smearing?: Smearing;
}

/** The samples are worked out only if they are asked for. Until then, none of the mesh's arrays is held. */
function lazySamples({ schedule, outputs }: Run, { dynamics, readings }: Pick<Timeline, 'dynamics' | 'readings'>) {
  const later = outputs.filter((output) => output > 0);
  const asked = later.length > 0 ? thinned(later, later.length / MOST_COMPARED.outputs) : [schedule.end];
  const sample = (times: number[]) => ({ times, rows: times.map((time) => valuesAt({ dynamics }, readings, time)) });
  let samples: Samples | undefined;
  return () => (samples ??= { drawn: sample(schedule.times), asked: sample([0, ...asked]) });
}

/** Remembers the curves of the last two meshes of a run, so that each mesh can be compared with the one before it. */
export class MeshComparison {
  private last?: { nodes: number; samples: () => Samples };
  private earlier?: () => Samples;

  /** Takes each pass in turn, and returns a function that estimates its error. */
  add(solved: Integrated, energyError: number): () => HistoryError {
    const { dynamics, readings } = solved.trajectory;
    const few = withFewProbes({ dynamics, readings, layout: solved.functionals.layout }, MOST_COMPARED.points);
    const samples = lazySamples(solved.run, few);
    const nodes = solved.system.circuit.size;
    // A mesh that is solved twice is not compared with itself.
    if (this.last?.nodes !== nodes) this.earlier = this.last?.samples;
    this.last = { nodes, samples };
    const { earlier } = this;
    return () => new HistoryError(solved, energyError, few, samples(), earlier?.());
  }
}

export class HistoryError {
  readonly headLimits: Timeline['headLimits'];
  readonly leastFlow: number;

  /** `few` says which readings the samples hold, and `energyError` is the squared relative error of the worst snapshot. */
  constructor(
    private readonly solved: Integrated,
    readonly energyError: number,
    readonly few: Subset,
    readonly now: Samples,
    readonly earlier?: Samples,
  ) {
    const { problem, start, trajectory, run } = solved;
    // A probe's point may have a head on one mesh of a network and none on the next.
    if (earlier?.drawn.rows[0].length !== now.drawn.rows[0].length) this.earlier = undefined;
    this.headLimits = headLimitsOf(problem, start);
    const finalHead = valuesAt(trajectory, trajectory.heads, run.schedule.end);
    this.leastFlow = Math.max(
      leastFlowOf(solved.system, few.layout, now.drawn.rows, finalHead),
      slugFlowOf(solved.system, few.layout, now.drawn),
    );
  }

  private allowanceFor(index: number): number {
    const { system, problem, nonlinearity, table } = this.solved;
    const hasStores = problem.stores.capacities.length > 0;
    return (
      (hasStores && index < probePointCount(this.few.layout) ? ALLOWANCES.storesAtProbe : 0) +
      (problem.hasConstantMatrix ? ALLOWANCES.modes : ALLOWANCES.steps) +
      (system.plumbing.stations.length > 0 ? ALLOWANCES.lines : 0) +
      (hasStores ? ALLOWANCES.stores : 0) +
      nonlinearity / 2 +
      ALLOWANCES.drainingStores * (table?.moving.shareInStores ?? 0)
    );
  }

  /** Gives what the near field adds, just after a change, to the error of a borehole's level or flow. Other readings get none. */
  private boreholeErrors(sampling: Sampling, index: number, curve: number[]): number[] {
    const { system, boreholeLayers, run } = this.solved;
    const { boundaries, headCount } = this.few.layout;
    if (!boundaries.some(({ kind, head, inflow }) => kind === 'borehole' && (head === index || inflow === index)))
      return [];
    const { times } = this.now[sampling];
    const shares = times.map((time) => boreholeLayers.errorEstimateAt(ageAt(run.schedule.jumps, time)));
    // A pumped borehole's flow is given, so the boreholes' flows have this error only in a model with a held well.
    if (index >= headCount)
      return heldWellsOf(system).length > 0 ? curve.map((flow, k) => shares[k].flow * Math.abs(flow)) : [];
    const { drawn } = this.now;
    const changes = changesOf(drawn.rows, index);
    let peakSoFar = 0;
    let row = 0;
    return curve.map((level, k) => {
      for (; drawn.times[row] <= times[k]; row++) peakSoFar = Math.max(peakSoFar, Math.abs(changes[row]));
      // A level that recovers is the difference of two larger responses, and keeps some of their error.
      return shares[k].head * clamp(peakSoFar, Math.abs(level), MOST_IN_RECOVERY * Math.abs(level));
    });
  }

  /** Gives a reading's error at each time. For a head, it is the error of its change since the start. */
  private errorsOf(sampling: Sampling, index: number): number[] {
    const isHead = index < this.few.layout.headCount;
    const curveIn = ({ rows }: Samples[Sampling]) => (isHead ? changesOf(rows, index) : rows.map((row) => row[index]));
    const curve = curveIn(this.now[sampling]);
    const earlier = this.earlier && curveIn(this.earlier[sampling]);
    const factor = RICHARDSON_FACTOR[this.solved.system.space.discretisation.model.dimension];
    const allowance = this.allowanceFor(index);
    const ofBorehole = this.boreholeErrors(sampling, index, curve);
    const median = curve.map(Math.abs).sort((a, b) => a - b)[curve.length >> 1];
    return this.now[sampling].rows.map((row, k) => {
      const size = Math.max(Math.abs(curve[k]), median / 10);
      const inEnergy = this.energyError * size;
      const ofMesh = earlier ? Math.max(factor * Math.abs(curve[k] - earlier[k]), inEnergy) : 2 * inEnergy;
      // A head that passes its limits is wrong by at least that much, though it is shown at the limit.
      const overshoot = isHead ? Math.abs(row[index] - clamp(row[index], ...this.headLimits)) : 0;
      return Math.max(ofMesh + allowance * size + (ofBorehole[k] ?? 0), overshoot);
    });
  }

  /** Gives the error of the goal's reading at each of the schedule's times, with the error of the initial state itself. */
  ofGoal(index: number): number[] {
    const { headCount } = this.few.layout;
    const [start] = this.now.drawn.rows;
    const [low, high] = rangeOf(start.subarray(0, headCount));
    const moved = this.earlier ? Math.abs(start[index] - this.earlier.drawn.rows[0][index]) : 0;
    const ofStart = index < headCount ? Math.max(moved, (this.energyError * (high - low)) / 4) : 0;
    // Two meshes' curves cross now and then where neither is right, so each time takes the worst of its own error and
    // its neighbours'.
    return this.errorsOf('drawn', index).map(
      (error, k, all) => Math.max(k > 1 ? all[k - 1] : 0, error, all[k + 1] ?? 0) + ofStart,
    );
  }

  /** Gives how fast a reading changes, at the output where it changes fastest. */
  private steepestSlope(index: number): number {
    const { times, rows } = this.now.drawn;
    return this.now.asked.times.slice(1).reduce((most, time) => {
      const next = clamp(knotBefore(times, time) + 1, 1, rows.length - 1);
      return Math.max(most, Math.abs(rows[next][index] - rows[next - 1][index]) / (times[next] - times[next - 1]));
    }, 0);
  }

  /** Gives a curve's peak and its largest errors, over its points and the outputs. */
  private measure({ name, indices, smearing: { shares, earlyBy } = { shares: [], earlyBy: 0 } }: Curve) {
    const [start, ...rows] = this.now.asked.rows;
    const largestOf = (valueAt: (index: number) => number) => Math.max(0, ...indices.map(valueAt));
    const peak = largestOf((index) => peakOf(rows, index, index < this.few.layout.headCount ? start[index] : 0));
    const ofMesh = largestOf((index) => rangeOf(this.errorsOf('asked', index).slice(1))[1]);
    const inSpace = largestOf(
      (index) => rangeOf(shares.map((share, k) => share * Math.abs(rows[k][index] - start[index])))[1],
    );
    const inTime = earlyBy > 0 ? earlyBy * largestOf((index) => this.steepestSlope(index)) : 0;
    return { name, peak, ofMesh, smeared: Math.max(inSpace, inTime) };
  }

  /** Gives each curve's error as a share of its peak, the worst first. A peak counts as no less than `least`. */
  private ranked(curves: Curve[], least: number) {
    const measured = curves.map((curve) => this.measure(curve));
    const largest = Math.max(least, ...measured.map(({ peak }) => peak));
    const relative = measured.map(({ name, peak, ofMesh, smeared }) => {
      const error = largest > 0 ? (ofMesh + smeared) / Math.max(peak, least, LEAST_PEAK * largest) : 0;
      const isWarned = error > WARNED.error && peak >= Math.max(least, WARNED.size * largest);
      return { name, error, isWarned, isSmeared: smeared > ofMesh };
    });
    return relative.sort((a, b) => b.error - a.error);
  }

  /** Gives the worst error of any head's curve, as a share of its own peak, and of the flows, as a share of the largest. */
  summary() {
    const { layout } = this.few;
    const { asked, drawn } = this.now;
    const rounding = 1e-6 * Math.max(...rangeOf(asked.rows[0].subarray(0, layout.headCount)).map(Math.abs));
    const { aquifer, boundaries } = this.solved.system.space.discretisation.model;
    // Above its water, a side's mean head is that of dry rock, which means nothing.
    const counts = (boundary: number) => aquifer !== 'freeSurface' || !headOf(boundaries[boundary]);
    const curves = headCurves(layout, smearingOfProbes(this.solved, asked.times.slice(1)), counts);
    const heads = this.ranked(curves, Math.max(rounding, DRIFTS * (this.solved.table?.moving.drift ?? 0)));
    const indices = [...layout.boundaries.map(({ inflow }) => inflow), layout.storage];
    // Flows may have died away by the outputs, and what is left of them is then no scale for an error.
    const faded = LEAST_PEAK * Math.max(...indices.map((index) => peakOf(drawn.rows, index)));
    const flows = this.ranked([{ name: clause('largestFlow'), indices }], Math.max(this.leastFlow, faded));
    const warned = [...heads, ...flows].filter(({ isWarned }) => isWarned);
    const warnings = [
      ...coarseMeshWarning(warned.filter(({ isSmeared }) => !isSmeared)),
      ...coarseMeshWarning(warned.filter(({ isSmeared }) => isSmeared)),
    ];
    return { error: { head: heads[0].error, flow: flows[0].error }, warnings };
  }
}

function headCurves(
  { probes, boundaries, meanHead }: Layout,
  smearing: Smearing[],
  counts: (boundary: number) => boolean,
): Curve[] {
  const headAt = (code: 'probeNamed' | 'wellNamed' | 'boundaryNamed', id: string) =>
    clause('headAt', { place: clause(code, { id }) });
  return [
    ...probes.map(({ id, indices }, k) => ({
      name: headAt('probeNamed', id),
      indices: indices.filter((index) => index >= 0),
      smearing: smearing[k],
    })),
    ...boundaries.flatMap(({ id, head, kind }, k) =>
      head < 0 || !counts(k) || isInterior({ kind })
        ? []
        : { name: headAt(kind === 'borehole' ? 'wellNamed' : 'boundaryNamed', id), indices: [head] },
    ),
    { name: clause('meanHead'), indices: [meanHead] },
  ];
}

/** Words one warning for some curves whose errors have the same cause. The first is the worst. */
function coarseMeshWarning(curves: { name: Message; error: number; isSmeared: boolean }[]): Message[] {
  if (curves.length === 0) return [];
  const [{ name, error, isSmeared }, ...rest] = curves;
  const amount = error < 1 ? clause('shareOfPeak', { percent: 100 * error }) : clause('wholePeak');
  const others =
    rest.length > 1
      ? clause('andForCurves', { count: rest.length })
      : rest.length > 0 && clause('andForCurve', { curve: rest[0].name });
  const remedy = clause(isSmeared ? 'moveProbe' : 'raiseUnknowns');
  return [message('mesh', 'coarseInTime', { curve: name, amount, others, remedy })];
}
