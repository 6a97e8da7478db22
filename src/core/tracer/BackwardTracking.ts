// Backward particle tracking, for monitoring wells and others that few of a source's particles would reach. Particles
// start in the well's water and follow the reversed flow, which solves the adjoint problem (Neupauer and Wilson 1999).
// One set of them serves every source.
import { norm, type Vec3 } from '../../geometry/vector';
import type { Scenario } from '../../scenario/schema';
import { getOrInsert, sum, sumBy } from '../lists';
import { pointOf } from '../particles/particle';
import { evenShares } from '../particles/release';
import type { Arrivals } from './arrivalBins';
import { type Crossing, ControlPlane } from './ControlPlane';
import { CrossingRecorder } from './CrossingRecorder';
import type { Source } from './inflows';
import { type Opening, openingsOf } from './Openings';
import { Solute } from './Solute';
import { nodeOf, startsFrom, throughJunctions, waterThrough } from './wells/starts';
import { alongScreen, type Hole, type Wells } from './wells/Wells';

/** A well is traced back to an inflow of which it takes less than this share. */
const SMALL_SHARE = 0.1;
/** A spill into a screen is read at this many points along it. */
const ALONG_SCREEN = 8;
/**
 * Tracing back to a spill may cost `work` times as much as tracing forward, and use this many `particles` for each
 * well.
 */
const MOST = { work: 1.5, particles: 100_000 };
/** However many wells share that work, each gets this share of the forward particles' number. */
const LEAST_SHARE = 0.05;

/**
 * Backward particles look for a `share` of a source either at a control plane, or at a node of the plumbing that has
 * the flow `water` through it.
 */
type Target = { source: number; share: number } & ({ plane: number } | { node: number; water: number });

interface Monitor {
  /** This is the well's index among the openings. */
  outlet: number;
  startAt: Source['startAt'];
  /** The well is traced back to these sources. */
  reads: Set<number>;
  /** This is the node of an idle well. A spill there leaves at once, as a hole stores no tracer, and so is not read. */
  idleNode?: number;
  particles: number;
  work: number;
  /**
   * An inflow, or a spill into a node, has `arrivals`, by source. Any other spill has `crossings`, by control plane.
   */
  arrivals: Map<number, Required<Arrivals>>;
  crossings: Crossing[][];
}

/** Returns where a source is, if it is a spill or enters by a well. */
function sourcePoint({ medium, sites }: Wells, openings: Opening[], { spill, inflow }: Source): Vec3 | undefined {
  if (!inflow) return pointOf(medium.flow, spill!);
  return sites.find(({ path }) => path === openings[inflow.opening].path)?.centre;
}

/**
 * Says whether a well's capture zone is narrower than `share` times the standard deviation of a plume that comes from a
 * point.
 */
function isNarrow(wells: Wells, path: string, point: Vec3, share: number): boolean {
  const holes = wells.sites.filter((site) => site.path === path).map(({ hole }) => hole);
  const isThin = ({ site, near, flow }: Hole): boolean => {
    const { dispersivityAcross, diffusion } = wells.medium.carrierOf(site.inFracture, site.taps[0].index);
    const variance = 2 * (dispersivityAcross + diffusion / norm(flow.ambient)) * flow.radiusAt(point);
    return !near || flow.captureWidth < share * Math.sqrt(variance);
  };
  return holes.length > 0 && holes.every((hole) => hole && isThin(hole));
}

/** Returns the wells that take no water, or little, with the sources that each is traced back to. */
export function chooseMonitors(wells: Wells, openings: Opening[], sources: Source[]): Map<number, Set<number>> {
  const chosen = new Map<number, Set<number>>();
  for (const [outlet, { list, outflow, path, isIdle }] of openings.entries()) {
    if (list !== 'wells' || !(isIdle || outflow > 0)) continue;
    const holes = [...wells.holes.values()].filter(({ site }) => site.path === path);
    const passing = wells.medium.model.thickness * sumBy(holes, ({ tap }) => -tap.flow);
    const catchesFew = (source: Source): boolean => {
      if (source.inflow && outflow < SMALL_SHARE * source.inflow.water) return true;
      const place = sourcePoint(wells, openings, source);
      return place !== undefined && (SMALL_SHARE * outflow < passing || isNarrow(wells, path, place, 1));
    };
    const reads = [...sources.keys()].filter((source) => isIdle || catchesFew(sources[source]));
    if (reads.length > 0) chosen.set(outlet, new Set(reads));
  }
  return chosen;
}

export class BackwardTracking {
  private readonly planes: ControlPlane[] = [];
  private readonly monitors: Monitor[];
  private readonly targets: Target[];
  /** For each source, this says whether it is looked for at control planes. */
  private readonly hasPlane: boolean[];
  private readonly solute: Solute;
  private readonly recorder: CrossingRecorder;

  /** `wells` are in the reversed flow, and `chosen` comes from `chooseMonitors`. */
  constructor(
    scenario: Scenario,
    private readonly wells: Wells,
    private readonly sources: Source[],
    chosen: Map<number, Set<number>>,
  ) {
    const openings = openingsOf(scenario);
    const read = wells.sites.filter(({ path }) => [...chosen.keys()].some((outlet) => openings[outlet].path === path));
    // Few particles would find a well that injects only a trickle, so it is looked for as a spill in its hole is.
    const holeOf = ({ inflow }: Source): number | undefined => {
      const { path } = openings[inflow!.opening];
      const isTrickle = read.length > 0 && read.every(({ centre }) => isNarrow(wells, path, centre, SMALL_SHARE));
      return isTrickle ? nodeOf(wells.medium, path) : undefined;
    };
    const targets = sources.map((source, k) => this.targetsOf(source.spill ?? holeOf(source), k, !source.inflow));
    this.targets = targets.flat();
    this.hasPlane = targets.map((own) => own.some((target) => 'plane' in target));
    this.recorder = new CrossingRecorder(this.planes, this.hasPlane.every(Boolean));
    this.solute = new Solute(scenario, wells, this.targets.length > 0 ? this.recorder : undefined);
    this.monitors = [...chosen].flatMap(([outlet, reads]) => {
      const { path, isIdle } = openings[outlet];
      const startAt = startsFrom(wells, path);
      const idleNode = isIdle ? nodeOf(wells.medium, path) : undefined;
      const crossings = this.planes.map(() => []);
      return startAt ? { outlet, startAt, reads, idleNode, particles: 0, work: 0, arrivals: new Map(), crossings } : [];
    });
  }

  private targetsOf(spill: Source['spill'], source: number, isSpill: boolean): Target[] {
    const { wells } = this;
    const { medium } = wells;
    const planeAt = (inFracture: boolean, near: number, point: Vec3, share: number): Target[] => {
      const plane = new ControlPlane(wells, inFracture, medium.locate(inFracture, near, point).element, point);
      return plane.speed > 0 ? [{ source, share, plane: this.planes.push(plane) - 1 }] : [];
    };
    if (spill === undefined) return [];
    if (typeof spill !== 'number') return planeAt(spill.inFracture, spill.element, pointOf(medium.flow, spill), 1);
    const holes = [...wells.holes.values()].filter(({ tap }) => tap.node === spill);
    const junctions = throughJunctions(medium, spill);
    const throughHole = ({ site, tap }: Hole) => Math.max(0, -site.rate) - tap.flow;
    const total = sum([...holes.map(throughHole), ...junctions.map(({ flow }) => flow)]);
    const passing = total + sumBy(holes, ({ site }) => Math.min(0, site.rate));
    const water = waterThrough(medium, spill);
    // Particles find a node that carries water of its own, but few would hit a hole that the ambient flow merely passes
    // through.
    if (isSpill && water > 2 * passing && holes.every(({ near, site }) => near || site.rate >= 0))
      return [{ source, share: 1, node: spill, water: medium.model.thickness * water }];
    const inHoles = holes.flatMap((hole) => {
      const shares = evenShares(hole.site.length > 0 ? ALONG_SCREEN : 1);
      const share = throughHole(hole) / (total * shares.length);
      const points = shares.map((along) => alongScreen(hole.site, along));
      return points.flatMap((point) => planeAt(hole.site.inFracture, hole.tap.index, point, share));
    });
    return [
      ...inHoles,
      ...junctions.flatMap(({ element, centre, flow }) => planeAt(true, element, centre, flow / total)),
    ];
  }

  private follow(monitor: Monitor, particle: number): void {
    const { solute, recorder, sources } = this;
    const record = (source: number, age: number, weight: number): void => {
      if (!(weight > 0) || !monitor.reads.has(source)) return;
      const own = getOrInsert(monitor.arrivals, source, { ages: [], weights: [] });
      own.ages.push(age);
      own.weights.push(weight);
    };
    recorder.restart();
    solute.release(monitor.startAt, sources.length + monitor.outlet, particle);
    const { outlet, age } = solute.follow();
    const entry = solute.endPoint();
    for (const [source, { inflow }] of sources.entries())
      if (inflow?.opening === outlet && !this.hasPlane[source]) record(source, age, inflow.dilutionAt(entry));
    for (const target of this.targets)
      if ('node' in target) {
        const passage = recorder.passages.find(({ node }) => node === target.node);
        if (passage) record(target.source, passage.age, 1 / target.water);
      } else {
        const crossing = recorder.nearest[target.plane];
        if (crossing) monitor.crossings[target.plane].push(crossing);
      }
  }

  /**
   * Adds backward particles to keep pace with the number of `forward` ones, which have cost `work`. It yields now and
   * then.
   */
  *grow(forward: number, work: number): Generator<void, void> {
    const { state } = this.solute;
    // Only the particles that pass near a spill count for it, so a spill needs more of them.
    const hasPlanes = this.planes.length > 0;
    const most = hasPlanes ? Math.max(forward, MOST.particles) : forward;
    const allowed = (hasPlanes ? MOST.work : 1) * (work / this.monitors.length);
    for (const monitor of this.monitors) {
      while (monitor.particles < most && (monitor.particles < LEAST_SHARE * forward || monitor.work < allowed)) {
        const before = state.work;
        this.follow(monitor, monitor.particles++);
        monitor.work += Math.max(1, state.work - before);
        if (monitor.particles % 2000 === 0) yield;
      }
    }
  }

  /** Returns what a well has seen of a source, or undefined if that is left to the source's own particles. */
  reading(outlet: number, source: number): { arrivals: Arrivals; particles: number } | undefined {
    const monitor = this.monitors.find((own) => own.outlet === outlet);
    if (!monitor?.reads.has(source)) return undefined;
    if (monitor.idleNode !== undefined && monitor.idleNode === this.sources[source].spill)
      return { arrivals: { ages: [] }, particles: monitor.particles };
    const parts = this.targets.flatMap((target) => {
      if (target.source !== source || 'node' in target) return [];
      const { ages, weights } = this.planes[target.plane].arrivals(monitor.crossings[target.plane]);
      return { ages, weights: weights.map((weight) => target.share * weight) };
    });
    const arrivals = monitor.arrivals.get(source) ?? {
      ages: parts.flatMap(({ ages }) => ages),
      weights: parts.flatMap(({ weights }) => weights),
    };
    return { arrivals, particles: monitor.particles };
  }
}
