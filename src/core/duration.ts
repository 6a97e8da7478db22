// How long a whole solve will take: the least mesh, and then what a finer one, time and a tracer add. The rates were measured
// on the gallery, on the same core as the forecast's.
import { pieceMeasure } from '../geometry/piece';
import type { Method } from '../scenario/schema';
import { rangeOf } from './arrays';
import { isAnisotropic } from './flux/balancer';
import { type Forecast, isNonlinear, rounded, type Wait } from './forecast';
import type { Job } from './job';
import { cellSides } from './mesh/grid';
import { FINAL } from './methods/tracer';
import type { Course } from './results/motion';
import { holdingCourses } from './time/channels';
import { jumpsOf } from './time/schedule';

/** For each unknown of the last mesh, with the passes that lead to it. */
const STEADY_SECONDS = { 2: 1.2e-5, 3: 3.5e-5 };
/** In steady solves. The superposed method cuts several meshes to find the one that fits. */
const COST = { givenGrid: 0.55, superposed: 5, network: 0.55, nonlinear: 2.5, steppedChange: 10 };
/** Anisotropic rock needs the costlier bounds on every pass. */
const ANISOTROPIC_COST = { 2: 2, 3: 4.5 };
/** For each unknown and each pattern that varies in time; twice that with `MANY_PATTERNS`, as they must be kept apart. */
const MODE_SECONDS = 6e-5;
const MANY_PATTERNS = 25;
/** By then the limit on steps ends the run. */
const MOST_CHANGES = 300;
const WORK_SECONDS = 3.5e-7;
/** A particle crosses more cells of a finer mesh. */
const particleSeconds = (unknowns: number): number => 1.5e-4 * (Math.max(unknowns, 2000) / 20_000) ** 0.4;

/** How often a signal runs smoothly over its whole range and back. */
function wavesOf({ times, values }: Course): number {
  const [low, high] = rangeOf(values);
  let travel = 0;
  for (let k = 1; k < times.length; k++) if (times[k] > times[k - 1]) travel += Math.abs(values[k] - values[k - 1]);
  return travel && travel / (2 * (high - low));
}

function historySecondsPerUnknown({ model, scenario, channels }: Job): number {
  if (!scenario.time) return 0;
  const holds = holdingCourses(scenario, scenario.time.end);
  const isStepped =
    jumpsOf(holds).some((time) => time > 0) ||
    isNonlinear(model) ||
    scenario.pipes.length > 0 ||
    model.fractures.some(({ bodyForce }) => bodyForce);
  const patterns = Math.max(1, channels.length);
  if (!isStepped) return MODE_SECONDS * patterns * (1 + patterns / MANY_PATTERNS);
  const courses = [...channels.map(({ course }) => course), ...holds];
  const changes = 1 + jumpsOf(courses).filter((time) => time > 0).length + Math.max(0, ...courses.map(wavesOf));
  return COST.steppedChange * STEADY_SECONDS[model.dimension] * Math.min(changes, MOST_CHANGES);
}

function unknownsOfGrid({ model }: Job, method: Method, cells: number[]): number {
  if (method.kind === 'network' && model.dimension === 3) {
    const spacing = Math.min(...cellSides(model.size, cells));
    const pieces = model.fractures.flatMap((fracture) => fracture.pieces);
    // Its unknowns are on the triangles' edges, three to a vertex.
    return (3 * pieces.reduce((area, piece) => area + pieceMeasure(piece), 0)) / spacing ** 2;
  }
  const order = (method.kind === 'fitted' && method.order) || 1;
  return cells.reduce((product, count) => product * (order * count + 1), 1);
}

export class Duration {
  /** The unknowns of the last mesh, unless refining stops early. */
  readonly most: number;
  /** For each unknown beyond those of the least mesh; and for each of them all. */
  private readonly steadyRate: number;
  private readonly historyRate: number;

  constructor(
    private readonly job: Job,
    method: Method,
    private readonly least: Forecast,
  ) {
    const { model, budget, cells } = job;
    this.most = cells ? least.unknowns + unknownsOfGrid(job, method, cells) : Math.max(least.unknowns, budget);
    const passes = cells ? COST.givenGrid : method.kind === 'superposed' ? COST.superposed : 1;
    const share = passes * (method.kind === 'network' ? COST.network : 1);
    const boundsRock = method.kind !== 'network' && !job.scenario.time;
    const bounds = boundsRock && isAnisotropic(model) ? ANISOTROPIC_COST[model.dimension] : 1;
    this.steadyRate = bounds * share * STEADY_SECONDS[model.dimension] * (isNonlinear(model) ? COST.nonlinear : 1);
    this.historyRate = share * historySecondsPerUnknown(job);
  }

  /** Without the tracer, up to and with a mesh of so many unknowns. */
  flowSeconds(unknowns: number): number {
    const { least } = this;
    return least.seconds + this.steadyRate * Math.max(0, unknowns - least.unknowns) + this.historyRate * unknowns;
  }

  private tracerSeconds(unknowns: number): number {
    const { scenario, wanted, budget } = this.job;
    if (!scenario.tracer || wanted.kind === 'draft') return 0;
    const { particles } = scenario.tracer;
    if (particles) return particles * particleSeconds(unknowns);
    return Math.min(FINAL.most * particleSeconds(unknowns), WORK_SECONDS * FINAL.work * Math.max(unknowns, budget));
  }

  /** If the last mesh has so many unknowns. */
  on(unknowns: number): Wait {
    const { least, job } = this;
    const tracing = this.tracerSeconds(unknowns);
    const seconds = this.flowSeconds(unknowns) + tracing;
    let wayOut: Wait['wayOut'] = 'mesh';
    if (job.scenario.tracer?.particles && tracing > seconds / 2) wayOut = 'particles';
    else if (this.flowSeconds(least.unknowns) > seconds / 2) wayOut = least.suggestsNetwork ? 'network' : null;
    return { unknowns: rounded(unknowns), seconds, wayOut };
  }
}
