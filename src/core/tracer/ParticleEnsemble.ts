// The ensemble of all the tracer's particles on one flow field. Adding more lowers its result's sampling error.
import { clamp } from '../../geometry/vector';
import { LIMITS } from '../../scenario/limits';
import { type Message, message, naming } from '../../scenario/messages';
import type { Scenario } from '../../scenario/schema';
import type { Tracer } from '../../scenario/tracer';
import { getOrInsert, sumBy } from '../lists';
import type { Place } from '../particles/particle';
import { enteredBy } from '../results/dosing';
import type { Plume } from '../results/plume';
import type { TracerResult } from '../results/tracerResult';
import { BackwardTracking, chooseMonitors } from './BackwardTracking';
import { inflowSources, shareOf, type Source } from './inflows';
import { LocalTime } from './longitudinalDispersion';
import type { TransportMedium } from './TransportMedium';
import { Occupancy } from './Occupancy';
import { decayRateOf, type SourceRecord, tracerReport } from './report';
import { Solute } from './Solute';
import { spillSources } from './spills';
import { TrackWriter } from './TrackWriter';
import { UpstreamExcursion } from './UpstreamExcursion';
import { wellWarnings } from './wells/warnings';
import { Wells } from './wells/Wells';

/** This many particles, of all the sources together, keep their tracks for the picture. */
const TRACKS = 2000;
/** The ensemble yields to its caller after this much work. */
const BETWEEN_PAUSES = 300_000;
/** This many particles of a source are sent ahead, to learn where it drains. */
const PILOTS = 16;

interface Population extends SourceRecord {
  /** The source gets this share of the ensemble's particles. */
  weight: number;
  tracks: TrackWriter;
  /**
   * This is set if the source enters by a well, or mostly leaves by one. The speed then varies widely along its paths.
   */
  meetsWell: boolean;
}

/** A spill in a borehole does not spread upstream, as tracer leaves a hole only with its water (Moench's condition). */
function spreadsUpstream(medium: TransportMedium, spill: Source['spill']): boolean {
  if (typeof spill !== 'object') return false;
  const { dispersivityAlong, diffusion } = medium.carrierOf(spill.inFracture, spill.element);
  return dispersivityAlong + diffusion > 0;
}

export class ParticleEnsemble {
  particles = 0;
  private readonly populations: Population[];
  private readonly solute: Solute;
  private readonly localTime: LocalTime;
  private readonly excursion?: UpstreamExcursion;
  private readonly backward?: BackwardTracking;
  private readonly remarks: Message[] = [];
  private abandoned = 0;

  constructor(
    scenario: Scenario,
    private readonly tracer: Tracer,
    medium: TransportMedium,
  ) {
    const { end } = tracer;
    const wells = new Wells(medium);
    this.solute = new Solute(scenario, wells);
    const { state, openings } = this.solute;
    this.localTime = new LocalTime(state.random);
    const sources = this.findSources(wells);
    const monitors = chooseMonitors(wells, openings.all, sources);
    if (monitors.size > 0) this.backward = new BackwardTracking(scenario, wells.reversed(), sources, monitors);
    this.remarks.push(...wellWarnings(wells, openings.all, sources));

    const total = sumBy(sources, ({ dosing }) => enteredBy(dosing, end));
    const bins = Math.round(clamp(LIMITS.historyValues / (state.compartments.count * sources.length), 200, 4000));
    this.populations = sources.map((source) => ({
      ...source,
      // Half of the particles are shared by mass and half evenly, so that a small source has a curve too.
      weight: (enteredBy(source.dosing, end) / total + 1 / sources.length) / 2,
      meetsWell: scenario.wells.length > 0 && this.meetsWell(source),
      particles: 0,
      occupancy: new Occupancy(end, bins),
      arrivals: new Map(),
      tracks: new TrackWriter(medium.extent, 1e-5 * end),
    }));
    if (this.populations.some(({ spill, meetsWell }) => meetsWell && spreadsUpstream(medium, spill)))
      this.excursion = new UpstreamExcursion(scenario, wells);
  }

  /** Returns the spills and the inflows that bring any tracer before the end. */
  private findSources(wells: Wells): Source[] {
    const { openings } = this.solute;
    const { end, releases = [] } = this.tracer;
    const spills = spillSources(wells, releases, this.remarks);
    const dosed = openings.all.filter(({ concentration }) => concentration !== 0);
    const inflows = dosed.map((opening) => inflowSources(wells.medium, openings, opening, end));
    const sources = [...spills, ...inflows.flat()].filter(({ dosing }) => enteredBy(dosing, end) > 0);
    const dry = dosed.filter((_, k) => inflows[k].length === 0);
    if (dry.length > 0) this.remarks.push(...naming('tracer', 'noWaterEnters', dry));
    else if (sources.length === 0) this.remarks.push(message('tracer', 'noTracerEnters'));
    return sources;
  }

  private meetsWell(source: Source): boolean {
    const { solute } = this;
    const isWell = (opening = -1) => solute.openings.all[opening]?.list === 'wells';
    if (isWell(source.inflow?.opening)) return true;
    const outlets = Array.from({ length: PILOTS }, (_, particle) => {
      solute.release(source.startAt, -1, particle);
      return solute.follow().outlet;
    }).filter((outlet) => outlet >= 0);
    return 2 * outlets.filter(isWell).length > outlets.length;
  }

  get isEmpty(): boolean {
    return this.populations.length === 0;
  }

  /** This is what the sources' own particles have cost so far. */
  get work(): number {
    return this.solute.state.work;
  }

  /** Follows about `count` more particles, and at least one of each source. It yields now and then. */
  *grow(count: number): Generator<void, void> {
    const goal = this.particles + count;
    let pause = this.work + BETWEEN_PAUSES;
    for (const [source, population] of this.populations.entries()) {
      const length = Math.max(0, Math.ceil(population.weight * goal) - population.particles);
      const batch = Array.from({ length }, (_, k) => population.particles + k);
      // Neighbours go one after another, as they pass the same elements, which are then still in the processor's cache.
      for (const particle of batch.sort((a, b) => shareOf(a) - shareOf(b))) {
        this.follow(source, particle);
        if (this.work < pause) continue;
        pause = this.work + BETWEEN_PAUSES;
        yield;
      }
      population.particles += length;
      this.particles += length;
    }
    if (this.backward) yield* this.backward.grow(this.particles, this.work);
  }

  private follow(source: number, particle: number): void {
    const { solute, localTime } = this;
    const { startAt, spill, occupancy, arrivals, tracks, weight, meetsWell } = this.populations[source];
    const track = particle < weight * TRACKS ? tracks : undefined;
    const dispersion = meetsWell ? localTime : undefined;
    const start = solute.release(startAt, source, particle, { dispersion, occupancy, track });
    if (meetsWell && typeof spill === 'object')
      this.excursion?.delay(solute.state, start as Place, localTime.value, -2 - source, particle);
    const { outlet, age, isAbandoned } = solute.follow();
    if (outlet >= 0) getOrInsert(arrivals, outlet, []).push(age);
    if (isAbandoned) this.abandoned++;
  }

  /** `flowError` is the relative error of the flow. */
  report(flowError: number): { result: TracerResult; warnings: Message[] } {
    const { tracer, populations, backward, abandoned: stopped, particles: count } = this;
    const { openings, state } = this.solute;
    const { result, warnings } = tracerReport(
      tracer,
      populations,
      openings.all,
      state.compartments,
      flowError,
      backward,
    );
    const ofStopped = stopped > 0 ? [message('tracer', 'particlesStopped', { stopped, count })] : [];
    return { result, warnings: [...this.remarks, ...ofStopped, ...warnings] };
  }

  plume(): Plume {
    const sources = this.populations.map(({ dosing, tracks }) => ({ dosing, tracks: tracks.tracks() }));
    return { end: this.tracer.end, decay: decayRateOf(this.tracer), sources };
  }
}
