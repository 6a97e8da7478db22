// Wells that few of a source's particles would reach. Each is read by particles that start in its water and follow the
// reversed flow, which solves the adjoint problem (Neupauer and Wilson 1999). One set serves every source.
import { clamp, type Vec3 } from '../../geometry/vector';
import type { Scenario } from '../../scenario/schema';
import { evenShares } from '../particles/release';
import { reversed } from '../particles/reversed';
import { isSpill } from '../results/dosing';
import type { Arrivals } from './Breakthrough';
import { shareOf, type Source } from './inflows';
import { Ledger } from './Ledger';
import type { Media } from './media';
import { Openings } from './Openings';
import { Solute } from './Solute';
import { SpillWatch } from './SpillWatch';
import { type Crossings, SpillWindow } from './SpillWindow';
import type { Terrain } from './Terrain';
import { startsFrom, throughJunctions, waterThrough } from './wells/starts';
import { alongScreen, Wells } from './wells/Wells';

/** A well is traced back to an inflow of which it takes less than this share. */
const SMALL_SHARE = 0.1;
/** A spill into a screen is read at so many points along it. */
const ALONG_SCREEN = 8;
/** Tracing back may cost this many times the work of tracing forward, and stops at this many particles for a well. */
const [MOST_WORK, MOST_PARTICLES] = [4, 100_000];

/** A share of a spill, and where it is looked for: at a window, or in a node with so much water through it. */
type Target = { source: number; share: number } & ({ window: number } | { node: number; water: number });

interface Monitor {
  /** Its place among the openings. */
  outlet: number;
  startAt: Source['startAt'];
  /** The sources that it reads in this way. */
  reads: Set<number>;
  particles: number;
  work: number;
  /** By source for an inflow or a spill into a node, and by window for any other spill. */
  arrivals: Map<number, Required<Arrivals>>;
  crossings: Crossings[];
}

/** The wells that take no water, or little, and the sources that each is traced back to. */
function chooseMonitors(wells: Wells, openings: Openings, sources: Source[]): Map<number, Set<number>> {
  const chosen = new Map<number, Set<number>>();
  for (const [outlet, { list, outflow, path, isIdle }] of openings.all.entries()) {
    if (list !== 'wells') continue;
    const holes = [...wells.holes.values()].filter(({ site }) => site.path === path);
    const passing = wells.terrain.model.thickness * holes.reduce((sum, { tap }) => sum - tap.flow, 0);
    // A pump that takes little more than the water that passes through its hole catches few particles of a spill.
    const missesSpills = SMALL_SHARE * outflow < passing;
    const reads = [...sources.keys()].filter((source) => {
      const { inflow } = sources[source];
      return isIdle || (outflow > 0 && (inflow ? outflow < SMALL_SHARE * inflow.water : missesSpills));
    });
    if (reads.length > 0) chosen.set(outlet, new Set(reads));
  }
  return chosen;
}

export class Monitors {
  private readonly windows: SpillWindow[] = [];
  private readonly monitors: Monitor[];
  private readonly targets: Target[];
  private readonly solute: Solute;
  private readonly watch: SpillWatch;
  /** Where these particles stay is of no interest. */
  private readonly ledger = new Ledger(1, 4);

  /** Null if no well needs it. `meshed` is the terrain that `forward` was made from. */
  static of(scenario: Scenario, meshed: Terrain, forward: Wells, openings: Openings, media: Media, sources: Source[]) {
    const chosen = chooseMonitors(forward, openings, sources);
    if (chosen.size === 0) return null;
    const { flow, ground } = meshed;
    const intakes = ground.intakes.map((intake) => ({ ...intake, rate: -intake.rate }));
    const backward = new Wells(
      meshed.withFlow({ ...flow, transport: reversed(flow.transport) }, { ...ground, intakes }),
    );
    return new Monitors(backward, new Openings(scenario, backward.terrain), media, sources, chosen);
  }

  private constructor(
    private readonly wells: Wells,
    openings: Openings,
    media: Media,
    private readonly sources: Source[],
    chosen: Map<number, Set<number>>,
  ) {
    this.targets = sources.flatMap((source, index) => (isSpill(source.dosing) ? this.targetsOf(source, index) : []));
    this.watch = new SpillWatch(this.windows);
    this.solute = new Solute(wells, media, openings, this.targets.length > 0 ? this.watch : undefined);
    this.monitors = [...chosen].flatMap(([outlet, reads]) => {
      const starts = startsFrom(wells, openings.all[outlet].path);
      if (!starts) return [];
      const crossings = this.windows.map(() => ({ ages: [], offsets: [] }));
      return { outlet, startAt: starts.startAt, reads, particles: 0, work: 0, arrivals: new Map(), crossings };
    });
  }

  private targetsOf({ spill }: Source, source: number): Target[] {
    const { wells } = this;
    const { terrain } = wells;
    const windowAt = (inFracture: boolean, near: number, point: Vec3, share: number): Target[] => {
      const window = new SpillWindow(wells, inFracture, terrain.locate(inFracture, near, point).element, point);
      return window.speed > 0 ? [{ source, share, window: this.windows.push(window) - 1 }] : [];
    };
    if (!spill) return [];
    if (typeof spill !== 'number') {
      const { inFracture, element, weights } = spill;
      return windowAt(inFracture, element, terrain.shapeOf(inFracture, element).pointAt(weights), 1);
    }
    const holes = [...wells.holes.values()].filter(({ tap }) => tap.node === spill);
    const junctions = throughJunctions(terrain, spill);
    const passing = [...holes.map(({ tap }) => -tap.flow), ...junctions.map(({ flow }) => flow)];
    const [total, water] = [passing.reduce((sum, flow) => sum + flow, 0), waterThrough(terrain, spill)];
    // Few particles would hit a hole that the stream merely passes through.
    if (water > 2 * total) return [{ source, share: 1, node: spill, water: terrain.model.thickness * water }];
    return [
      ...holes.flatMap(({ site, tap }) => {
        const shares = evenShares(site.length > 0 ? ALONG_SCREEN : 1);
        const share = -tap.flow / (total * shares.length);
        return shares.flatMap((along) => windowAt(site.inFracture, tap.index, alongScreen(site, along), share));
      }),
      ...junctions.flatMap(({ element, centre, flow }) => windowAt(true, element, centre, flow / total)),
    ];
  }

  private follow(monitor: Monitor, particle: number): void {
    const { solute, watch, sources } = this;
    const record = (source: number, age: number, weight: number): void => {
      if (!(weight > 0) || !monitor.reads.has(source)) return;
      const own = monitor.arrivals.get(source) ?? monitor.arrivals.set(source, { ages: [], weights: [] }).get(source)!;
      own.ages.push(age);
      own.weights.push(weight);
    };
    watch.restart();
    solute.random.restart(sources.length + monitor.outlet, particle);
    const { outlet, age } = solute.follow(
      monitor.startAt(shareOf(particle), particle, solute.random),
      this.ledger,
      null,
    );
    const entry = solute.whereabouts();
    for (const [source, { inflow }] of sources.entries())
      if (inflow?.opening === outlet) record(source, age, inflow.dilutionAt(entry));
    for (const target of this.targets)
      if ('node' in target) {
        const passage = watch.passages.find(({ node }) => node === target.node);
        if (passage) record(target.source, passage.age, 1 / target.water);
      } else {
        const crossing = watch.nearest[target.window];
        if (!crossing) continue;
        monitor.crossings[target.window].ages.push(crossing.age);
        monitor.crossings[target.window].offsets.push(crossing.offset);
      }
  }

  /** Keeps up with so many forward particles, which have cost so much work. It yields after each batch. */
  *grow(forward: number, work: number): Generator<void, void> {
    const allowed = work / this.monitors.length;
    for (const monitor of this.monitors) {
      const isDone = ({ particles, work: spent }: Monitor): boolean =>
        particles >= Math.max(forward, MOST_PARTICLES) ||
        (particles >= clamp(forward, 1, 20) && spent >= (particles < forward ? MOST_WORK : 1) * allowed);
      while (!isDone(monitor)) {
        const before = this.solute.work;
        this.follow(monitor, monitor.particles++);
        monitor.work += Math.max(1, this.solute.work - before);
        if (monitor.particles % 2000 === 0) yield;
      }
    }
  }

  /** What a well has seen of a source, or undefined if that is left to the source's own particles. */
  reading(outlet: number, source: number): { arrivals: Arrivals; particles: number } | undefined {
    const monitor = this.monitors.find((own) => own.outlet === outlet);
    if (!monitor?.reads.has(source)) return undefined;
    const parts = this.targets.flatMap((target) => {
      if (target.source !== source || 'node' in target) return [];
      const { ages, weights } = this.windows[target.window].arrivals(monitor.crossings[target.window]);
      return { ages, weights: weights!.map((weight) => target.share * weight) };
    });
    const arrivals = monitor.arrivals.get(source) ?? {
      ages: parts.flatMap(({ ages }) => ages),
      weights: parts.flatMap(({ weights }) => weights),
    };
    return { arrivals, particles: monitor.particles };
  }
}
