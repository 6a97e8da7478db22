// A transient scenario, followed through time on one mesh after another.
import { LIMITS } from '../../scenario/limits';
import type { Scenario, Time } from '../../scenario/schema';
import { valuesPerTime } from '../../scenario/timeChecks';
import { rangeOf } from '../arrays';
import { assemble, plumbingOf } from '../fem/assemble';
import { assembleNetwork, findClusters, networkIntakes } from '../fem/clusters';
import type { Discretisation } from '../fem/discretisation';
import { LinearSpace } from '../fem/linearSpace';
import { perFacet } from '../fem/material';
import { wellIntakes } from '../fem/wells';
import { FlowGraph } from '../flux/flowGraph';
import { toFormula } from '../model/build';
import type { Model } from '../model/model';
import { historyOf } from '../results/moment';
import type { Solution } from '../results/solution';
import { readingsAt, type Timeline, valuesAt } from '../results/timeline';
import type { Stopwatch } from '../stopwatch';
import { scoped } from '../workspace';
import { chooseGoal, doubtsOf, headLimits, historyError, leastFlowOf, type Rows } from './assessment';
import { type Channel, SWITCHED_ON } from './channels';
import { findConditions, modelWith, plus } from './conditions';
import { Gauges } from './gauges';
import { meshErrors } from './meshErrors';
import { evolveByModes, shiftRange } from './modes';
import { Branches, RATE_RATIO } from './branches';
import { HoleLayers } from './holeLayers';
import { WallLayers } from './wallLayers';
import { findWalls } from './walls';
import { FREE } from '../linear/circuit';
import { Problem } from './problem';
import { pictureParts, solutionInTime } from './report';
import { type Schedule, scheduleOf } from './schedule';
import { givenStart, steadyStart } from './start';
import { evolveBySteps } from './steps';
import { atNodes, elementStorage, nodeStorage } from './storage';

export interface Pass {
  /** In each cell and then each facet. */
  errors: Float64Array;
  /** The worst error of the curves, as a share of their peaks. */
  doubt: number;
  converged: boolean;
  solution: (facts: { unknowns: number; warnings: string[] }, isFinal: boolean) => Solution;
}

export class Run {
  /** With every channel at 0. */
  readonly model: Model;
  private readonly models: Model[];
  readonly schedule: Schedule;
  /** The curves on the last mesh, and on the one before it. */
  private last?: { nodes: number; rows: Rows };
  private earlier?: Rows;

  constructor(
    private readonly scenario: Scenario,
    private readonly time: Time,
    private readonly channels: Channel[],
    private readonly clock: Stopwatch,
  ) {
    this.model = modelWith(scenario);
    this.models = this.channels.map((channel) => modelWith(scenario, channel));
    const startsSuddenly = time.initial !== undefined || scenario.wells.some(({ head }) => head !== undefined);
    this.schedule = scheduleOf(scenario, time, [
      ...this.channels.map(({ course }) => course),
      ...(startsSuddenly ? [SWITCHED_ON] : []),
    ]);
  }

  private pose(discretisation: Discretisation, isNetwork: boolean) {
    const plumbing = plumbingOf(new LinearSpace(discretisation));
    const clusters = isNetwork ? findClusters(discretisation, plumbing) : undefined;
    const system = clusters
      ? assembleNetwork(discretisation, plumbing, clusters)
      : assemble(new LinearSpace(discretisation), { plumbing });
    const { constant, patterns } = findConditions(system, this.models, (own) =>
      clusters ? networkIntakes(own, clusters) : wellIntakes(own),
    );
    const transmissivities = perFacet(discretisation.fractures.materials, ({ transmissivity }) => transmissivity);
    const graphOf = () => new FlowGraph(system.space.discretisation, transmissivities, plumbing);
    const [stored, lumped, sizes, volumes] = scoped(() => {
      const graph = graphOf();
      const own = elementStorage(graph);
      const counts = (element: number) =>
        clusters ? clusters.isAnchored[clusters.ofFacet[element]] : element < graph.firstFacet;
      const counted = graph.measures.array.map((measure, element) => (counts(element) ? measure : 0));
      return [own, nodeStorage(system, graph, own), counted, atNodes(system, graph, counted)];
    });
    const [slowest, quickest] = shiftRange(this.schedule);
    const window = { slowest, fastest: RATE_RATIO * quickest };
    const branches = new Branches(system.circuit);
    const moves = (node: number) =>
      this.time.initial !== undefined ||
      system.circuit.fixedBy[node] === FREE ||
      patterns.some(({ fixedHead, load }) => fixedHead[node] !== 0 || load[node] !== 0);
    const walls = new WallLayers(findWalls(discretisation, stored), branches, window, moves);
    const holes = new HoleLayers(system, branches, window);
    const corners = this.model.dimension + 1;
    const storage = walls.spread(lumped, stored, corners);
    storage.set(branches.capacities, system.circuit.size);
    const [first, ...others] = [constant, ...patterns].map(({ load, cellSupply, fixedHead, given }) => ({
      load: walls.spread(load, cellSupply, corners),
      fixedHead: branches.padded(fixedHead),
      given,
    }));
    const before = plus(
      first,
      others,
      this.channels.map((channel) => channel.before),
    );
    const problem = new Problem(
      system,
      branches,
      this.schedule,
      storage,
      before,
      others,
      this.channels.map(({ course }) => course),
    );
    const gauges = new Gauges(system, walls.spread(volumes, sizes, corners), clusters);
    return { problem, clusters, graphOf, stored, gauges, walls, holes };
  }

  /** By default, as many of the curves' own times as the limit has room for. */
  private get outputs(): number[] {
    const { times } = this.schedule;
    const stride = Math.ceil((times.length * valuesPerTime(this.scenario)) / LIMITS.historyValues) || 1;
    return this.time.outputs ?? times.filter((_, k) => (times.length - 1 - k) % stride === 0);
  }

  /** Yields the share that is done, if it takes steps. `isFine` for a mesh that may be the last. */
  *pass(discretisation: Discretisation, isNetwork: boolean, isFine: boolean): Generator<number, Pass> {
    const { clock, schedule, model } = this;
    const { initial } = this.time;
    const { problem, clusters, graphOf, stored, gauges, walls, holes } = clock.time('assemble', () =>
      this.pose(discretisation, isNetwork),
    );
    const start = clock.time('solve', () =>
      initial === undefined ? steadyStart(problem) : givenStart(problem, toFormula(initial, 'time.initial', model)),
    );
    const evolution = problem.isLinear
      ? clock.time('solve', () => scoped(() => evolveByModes(problem, start, gauges, isFine)))
      : yield* clock.timeEach('solve', evolveBySteps(problem, start, gauges, isFine));
    const first = start.head.subarray(0, problem.system.circuit.size);
    const [low, high] = rangeOf(first);
    const atRest = initial === undefined && high > low ? [{ rate: 0, change: first.map((head) => head - low) }] : [];
    const { errors, shares } = clock.time('bounds', () =>
      scoped(() => meshErrors(problem, graphOf(), walls.lumpedIn(stored), [...evolution.snapshots, ...atRest])),
    );
    const { layout } = gauges;
    const curves = { ...evolution, layout, headLimits: headLimits(problem, start) };
    const rows = schedule.times.map((time) => readingsAt(curves, time));
    const share = Math.max(0, ...shares);
    if (this.last?.nodes !== problem.storage.length) this.earlier = this.last?.rows;
    this.last = { nodes: problem.storage.length, rows };
    const evidence = {
      problem,
      layout,
      rows,
      earlier: this.earlier?.[0].length === rows[0].length ? this.earlier : undefined,
      share,
      leastFlow: leastFlowOf(problem, layout, rows, valuesAt(evolution, evolution.heads, schedule.end)),
    };
    const { outputs } = this;
    const error = historyError(
      evidence,
      (k) => schedule.times[k] >= Math.min(outputs.find(Boolean) ?? 0, schedule.end) * 0.9 && k > 0,
    );
    const converged = start.converged && evolution.converged;
    return {
      errors,
      doubt: Math.max(error.head, error.flow),
      converged,
      solution(facts, isFinal) {
        const goal = chooseGoal(problem, layout, rows);
        const { motion, heads, readings, plumbing } = evolution;
        const timeline: Timeline = {
          ...schedule,
          motion,
          heads,
          facetFlows: evolution.facetFlows(),
          readings,
          plumbing,
          layout,
          headLimits: curves.headLimits,
          goal,
          leastFlow: evidence.leastFlow,
          doubts: doubtsOf(evidence)(goal.place),
          parts: pictureParts(problem.system, clusters),
        };
        const numbers = {
          ...facts,
          iterations: evolution.iterations,
          converged,
          error: { flow: null, field: Math.sqrt(share) },
          history: historyOf(timeline, outputs, error),
          seconds: clock.read(),
        };
        const { last } = evolution;
        const flows = holes.addFlows(
          last,
          problem.system.plumbing.flows({ head: last, fine: new Float64Array(last.length) }),
        );
        return solutionInTime(problem.system, timeline, numbers, isFinal, flows, clusters);
      },
    };
  }
}
