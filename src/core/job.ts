// What a method is asked to do (a Job), and how it answers (with a series of events).
import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import type { Message } from '../scenario/messages';
import type { Scenario } from '../scenario/schema';
import type { SolvedSystem } from './fem/steady';
import { LastTable } from './fem/waterTable/LastTable';
import type { CircuitData } from './linear/circuit';
import type { CircuitSolution } from './linear/circuitSolver';
import { ColumnMesh, type Columns } from './mesh/ColumnMesh';
import type { CutCache } from './mesh/CutCache';
import { SimplexMesh } from './mesh/simplexMesh';
import { buildModel } from './model/build';
import type { Model } from './model/model';
import { type Estimate, estimateError, type EstimateOptions } from './results/estimate';
import { steadyParts } from './results/steadyParts';
import { type TransportMesh, transportMeshOf } from './results/transportMesh';
import { buildSolution, type SolutionParts } from './results/report';
import type { Solution } from './results/solution';
import { Stopwatch } from './stopwatch';
import { type Forcing, forcingsOf } from './time/forcings';
import { scoped } from './workspace';

/** A final mesh is kept in this form, uncut, for later drafts. Cutting it along the same fractures gives the same mesh again. */
export type Background = Pick<SimplexMesh, 'dimension' | 'points' | 'cells'> & { columns?: Columns };

/** A final mesh is kept for drafts if it has at most this many unknowns, as a larger one could not follow the pointer. */
export const LARGEST_KEPT = 30_000;

/** The caller says which solutions it wants to see. The others are not built. */
export type Wanted =
  /** A draft is one quick pass, to follow the pointer. It has about this many unknowns, unless an earlier solve's mesh is given. */
  | { kind: 'draft'; unknowns: number; background?: Background; cuts?: CutCache; lastTable?: LastTable }
  /** The final pass is wanted, and before it every pass whose unknowns are in this range. */
  | { kind: 'passes'; least?: number; most?: number }
  | { kind: 'final' };

/** A forecast of the size and the duration of a solve. The time is right to within a factor of about three. */
export interface Wait {
  unknowns: number;
  seconds: number;
  /** The user could get a quicker answer by choosing the network method, a smaller mesh or fewer particles. */
  wayOut: 'network' | 'mesh' | 'particles' | null;
}

export type SolveEvent =
  /** `share` is how far a pass has stepped through time, and `particles` how many a tracer has so far. */
  | { kind: 'progress'; unknowns: number; share?: number; particles?: number }
  /** This comes at most once, and early, as the caller may want to stop here. */
  | { kind: 'long'; wait: Wait }
  /** `transportMesh` comes only from a method, and only for a tracer or isochrones. */
  | { kind: 'solution'; solution: Solution; background?: Background; transportMesh?: TransportMesh }
  /** These linear systems are independent. A caller with workers may pass their solutions to `next`; otherwise the method solves them. */
  | { kind: 'circuits'; circuits: CircuitData[] };

export type Events<Returned = void> = Generator<SolveEvent, Returned, CircuitSolution[] | undefined>;

/** Runs a method to its end on this thread, and ignores its events. */
export function finish<Returned>(events: Events<Returned>): Returned {
  for (let step = events.next(); ; step = events.next()) if (step.done) return step.value;
}

export const meshFor = ({ mesh }: Scenario, wanted: Wanted): Scenario['mesh'] =>
  wanted.kind === 'draft' ? { unknowns: wanted.unknowns } : mesh;

export class Job {
  readonly clock = new Stopwatch();
  /** In a draft, this scenario's `mesh` is the draft's. */
  readonly scenario: Scenario;
  readonly model: Model;
  /** The *budget* is the most unknowns to use, unless the grid's `cells` are given. */
  readonly budget: number;
  readonly cells?: number[];
  /** A draft may be given the mesh of an earlier solve, and the cuts of earlier drafts. */
  readonly keptMesh?: SimplexMesh;
  readonly cuts?: CutCache;
  /** Each solve with a water table starts from the one before. A draft may be given that of earlier drafts. */
  readonly lastTable: LastTable;
  /** Refinement stops once the relative error is below this. It is `mesh.tolerance`, and is unrelated to `model.tolerance`. */
  readonly tolerance: number;
  /** `meetsTolerance` records here the error that it was last given. longSolve.ts forecasts the wait from it. */
  errorEstimate = Infinity;
  /** Every later solution carries these warnings. */
  readonly warnings: Message[] = [];
  /** Each condition that varies in time is a forcing. A steady solve has none. */
  readonly forcings: Forcing[];

  constructor(
    scenario: Scenario,
    readonly wanted: Wanted,
    readonly withTransport: boolean,
  ) {
    const mesh = meshFor(scenario, wanted);
    this.scenario = { ...scenario, mesh };
    this.model = buildModel(this.scenario);
    this.budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
    this.cells = mesh?.cells;
    if (wanted.kind === 'draft') {
      const { background: kept, cuts } = wanted;
      this.keptMesh = kept?.columns
        ? ColumnMesh.of(kept.columns)
        : kept && new SimplexMesh(kept.dimension, kept.points, kept.cells);
      this.cuts = cuts;
    }
    this.lastTable = (wanted.kind === 'draft' && wanted.lastTable) || new LastTable();
    this.tolerance = mesh?.tolerance ?? 0;
    this.forcings = scenario.time ? forcingsOf(scenario, scenario.time.end) : [];
  }

  meetsTolerance(errorEstimate: number): boolean {
    this.errorEstimate = errorEstimate;
    return errorEstimate < this.tolerance;
  }

  /** The estimate lives in the kernels' memory, and so must be reported within the same scope. */
  estimate(solvedSystem: SolvedSystem, options: EstimateOptions): Estimate {
    return this.clock.time('bounds', () => estimateError(solvedSystem, options));
  }

  /**
   * Reports a pass of a method that chooses its own grids, and returns whether it was the final one. Such a method reports
   * its finite element values, and not the midpoint of the bounds. The error of an earlier pass is estimated only if a
   * tolerance or the caller needs it.
   */
  *reportFixedMesh(solvedSystem: SolvedSystem, isLast: boolean, warnings: Message[] = []): Events<boolean> {
    const estimate = () => this.estimate(solvedSystem, { usesMidpoint: false, mayGuarantee: false });
    const [event, isFinal] = scoped((): [SolveEvent, boolean] => {
      const early = !isLast && this.tolerance > 0 ? estimate() : null;
      const stops = isLast || (early !== null && this.meetsTolerance(early.errorEstimate));
      return [this.report(solvedSystem.unknowns, stops, () => steadyParts(early ?? estimate(), warnings)), stops];
    });
    yield event;
    return isFinal;
  }

  /** Tells whether the caller wants to see a pass. */
  wants(unknowns: number, isFinal: boolean): boolean {
    const { wanted } = this;
    if (isFinal) return true;
    return wanted.kind === 'passes' && unknowns >= (wanted.least ?? 0) && unknowns <= (wanted.most ?? unknowns);
  }

  /** Gives the event for a pass. Its parts are gathered, and its Solution built, only if the caller wants to see it. */
  report(unknowns: number, isFinal: boolean, gather: () => SolutionParts): SolveEvent {
    if (!this.wants(unknowns, isFinal)) return { kind: 'progress', unknowns };
    const { scenario, warnings, clock } = this;
    const isDraft = this.wanted.kind === 'draft';
    const budget = this.cells || isDraft ? null : this.budget;
    const hasParticles = Boolean(scenario.tracer ?? scenario.isochrones?.length);
    const withTransport = this.withTransport || hasParticles;
    const parts = gather();
    const solution = buildSolution(
      scenario,
      parts,
      { unknowns, isFinal, isDraft, budget, withTransport, warnings },
      clock,
    );
    return { kind: 'solution', solution, ...(hasParticles && { transportMesh: transportMeshOf(parts.system) }) };
  }
}
