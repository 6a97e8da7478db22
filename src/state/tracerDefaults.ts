// Chooses the dispersion and the duration of a new tracer test, so that its plume spreads and is seen to arrive. The
// rules are our own.
import { rangeOf } from '../core/arrays';
import { Locator } from '../core/mesh/locator';
import { atShares, findInlets, placeIn } from '../core/particles/inlets';
import type { Flow, Place } from '../core/particles/particle';
import { evenShares } from '../core/particles/release';
import { ParticleTracker } from '../core/particles/tracker';
import type { Solution } from '../core/results/solution';
import { segmentsOf } from '../geometry/shapes';
import { distance, nearestOnSegment, subtract, toVec3 } from '../geometry/vector';
import { Units } from '../io/readable';
import { DEFAULT_POROSITY, meanConductivity } from '../scenario/defaults';
import { domainFrame, roughly } from '../scenario/pose';
import type { Point, Scenario, Signal } from '../scenario/schema';
import type { Carrying, Release } from '../scenario/tracer';
import { nearestFacet } from './nearestFacet';
import { headRange, networkConductivity } from './scales';

/** A salt diffuses about this fast, in m²/s, in the pore water of a sound rock. */
const DIFFUSION = 1e-10;
/** The longitudinal dispersivity is this share of the model's diagonal. */
const DISPERSIVITY = 0.01;
/** The run lasts so many typical journeys, which leaves room for the tail. */
const JOURNEYS = 2;
/** This many trial particles find the typical journey. */
const SCOUTS = 15;
/** A run is long enough once this share of the tracer has left or decayed. */
const MOST = 0.75;
/** A run that is too short is made this many times as long. */
const LONGER = 4;

/** Gives each medium a dispersivity, and the rock a diffusion coefficient. Values that are set already are kept. */
export function withSpreading({ domain, matrix, fractures, sets, pipes }: Scenario) {
  const along = roughly(DISPERSIVITY * domainFrame(domain).diagonal);
  const spreading = <Medium extends Carrying>(medium: Medium): Medium => ({
    ...medium,
    dispersivity: medium.dispersivity ?? [along, roughly(along / 10)],
  });
  return {
    matrix: { ...spreading(matrix), diffusion: matrix.diffusion ?? DIFFUSION },
    fractures: fractures.map(spreading),
    sets: sets.map(spreading),
    pipes: pipes.map((pipe) => ({ ...pipe, dispersivity: pipe.dispersivity ?? along })),
  };
}

/** This particle also sums its time in fractures over their apertures, which sets its retention by matrix diffusion. */
class Scout extends ParticleTracker {
  exposure = 0;
  private before = { seconds: 0, aperture: Infinity };

  protected override passes(): void {
    this.exposure += (this.seconds - this.before.seconds) / this.before.aperture;
    const aperture = this.inFracture ? this.flow.fractures.aperture[this.element] : Infinity;
    this.before = { seconds: this.seconds, aperture };
  }
}

/** Finds the node of the plumbing that is nearest to a spill in a pipe. */
function nodeOf({ pipes }: Scenario, { origin, transport }: Solution, at: Point): number | undefined {
  const point = toVec3(at);
  const isInPipe = pipes.some(({ points, diameter }) =>
    segmentsOf(points.map(toVec3), false).some(
      ([a, b]) => distance(nearestOnSegment(a, b, point), point) < diameter / 2,
    ),
  );
  if (!isInPipe || !transport) return undefined;
  const distances = transport.plumbing.nodes.map((node) => distance(node.point, subtract(point, origin)));
  return distances.length > 0 ? distances.indexOf(rangeOf(distances)[0]) : undefined;
}

function placeOf(solution: Solution, at: Point): Place | undefined {
  const { rock, origin, tolerance } = solution;
  const onFacet = nearestFacet(solution, toVec3(at), tolerance);
  if (onFacet) return { inFracture: true, element: onFacet.facet, weights: onFacet.weights };
  if (rock.cells.length === 0) return undefined;
  const point = subtract(toVec3(at), origin);
  const locator = new Locator(rock, tolerance);
  return { inFracture: false, element: locator.find(point), weights: locator.weights(point) };
}

const fromInflow = (flow: Flow) =>
  atShares(findInlets(flow), evenShares(SCOUTS)).map(
    ({ inlet, share }, particle) => inlet.node ?? placeIn(inlet, flow, share, particle),
  );

/** Gives the time to flow straight across by Darcy's law: through the rock or, in a network, along the median fracture. */
function crossingTime(scenario: Scenario, solution: Solution | null): number {
  const { matrix, domain } = scenario;
  const { diagonal } = domainFrame(domain);
  const [low, high] = headRange(solution);
  const speed =
    networkConductivity(scenario) ?? meanConductivity(matrix.conductivity) / (matrix.porosity ?? DEFAULT_POROSITY);
  return diagonal / (speed * (high > low ? (high - low) / diagonal : 0.01));
}

/** An origin says where and when tracer is put in. With no place, the tracer comes with all the water that enters. */
interface Origin {
  at?: Point;
  well?: string;
  time?: number;
}

/** Gives the last time at which a concentration is stepped. */
const lastStepOf = (signal?: Signal): number => (typeof signal === 'object' ? signal.steps.at(-1)![0] : 0);

function originsOf({ wells, boundaries }: Scenario, releases: Release[]): Origin[] {
  return [
    ...releases,
    ...wells.flatMap(({ id, at, concentration }) =>
      concentration ? { at, well: id, time: lastStepOf(concentration) } : [],
    ),
    ...boundaries.flatMap(({ concentration }) => (concentration ? { time: lastStepOf(concentration) } : [])),
  ];
}

/** Gives the median time that tracer takes to leave. */
function journeyTime(scenario: Scenario, solution: Solution | null, { at, well }: Origin): number {
  const { porosity = DEFAULT_POROSITY, diffusion = 0, retardation = 1 } = scenario.matrix;
  const crossing = retardation * crossingTime(scenario, solution);
  if (!solution?.transport) return crossing;
  const flow = { ...solution, transport: solution.transport };
  const hole = solution.boreholes.find(({ id }) => id === well);
  const place = hole?.node ?? (at && (nodeOf(scenario, solution, at) ?? placeOf(solution, at)));
  const sorbs = typeof place === 'object' ? !place.inFracture : place === undefined;
  const times = (place === undefined ? fromInflow(flow) : Array.from({ length: SCOUTS }, () => place)).flatMap(
    (start, particle) => {
      const scout = new Scout(flow);
      const { arrived, seconds } = scout.follow(start, particle, true);
      // Half of a pulse is held this long by a fracture's walls (Neretnieks), unless the rock's own flow carries it off.
      const held = 4.4 * diffusion * retardation * (porosity * scout.exposure) ** 2;
      const delay = solution.rock.cells.length > 0 ? Math.min(held, crossing) : held;
      return arrived && seconds > 0 ? (sorbs ? retardation : 1) * seconds + delay : [];
    },
  );
  return times.sort((a, b) => a - b)[times.length >> 1] ?? crossing;
}

/** Rounds a time to one digit, or to 1.5, in the unit that it will be shown in. */
function roundTime(seconds: number): number {
  const [, unit] = new Units().timeUnit(seconds);
  const decade = 10 ** Math.floor(Math.log10(seconds / unit));
  const isBetween = Math.abs(seconds / unit / decade - 1.5) < 0.3;
  const rounded = unit * (isBetween ? 1.5 * decade : roughly(seconds / unit));
  const [, next] = new Units().timeUnit(rounded);
  return next === unit ? rounded : 2 * next;
}

const lastEntryOf = (origins: Origin[]): number => Math.max(0, ...origins.map(({ time = 0 }) => time));

/** Rounding down must not cut off the last tracer that is put in. */
const roundAfter = (seconds: number, lastEntry: number): number =>
  roundTime(seconds) > lastEntry ? roundTime(seconds) : roundTime(1.5 * seconds);

/** Gives a round time by which the slowest spill or injection has mostly left. */
export function fittingEnd(scenario: Scenario, solution: Solution | null, releases: Release[]): number {
  const { diffusion = 0, retardation = 1 } = scenario.matrix;
  // In tight rock, diffusion gets there first.
  const longest = (retardation * domainFrame(scenario.domain).diagonal ** 2) / diffusion;
  const endFor = (origin: Origin) =>
    (origin.time ?? 0) + Math.min(JOURNEYS * journeyTime(scenario, solution, origin), longest);
  const origins = originsOf(scenario, releases);
  return roundAfter(Math.max(...(origins.length > 0 ? origins : [{}]).map(endFor)), lastEntryOf(origins));
}

/**
 * Judges the duration by the run that is shown, if tracer enters in it. The measurements and the outputs stay within
 * it.
 */
export function sufficientEnd(scenario: Scenario, solution: Solution | null, releases: Release[]): number {
  const { observations = [], tracer } = scenario;
  const asked = [...observations.map((own) => own.times ?? []), tracer?.outputs ?? []].map((own) => own.at(-1) ?? 0);
  const fitting = fittingEnd(scenario, solution, releases);
  const { times, mass } = solution?.result.tracer ?? {};
  if (!times || !mass?.entered.at(-1)) return Math.max(fitting, ...asked);
  const origins = originsOf(scenario, releases);
  const lastEntry = lastEntryOf(origins);
  // The share is of what has entered by then, so that a source which never stops has an end too.
  const gone = mass.entered.findIndex(
    (entered, k) => times[k] >= lastEntry && entered > 0 && mass.left[k] + mass.decayed[k] >= MOST * entered,
  );
  const needed = gone < 0 ? LONGER * times.at(-1)! : 1.5 * times[gone];
  // The first guess does not know which part of the inflow brings tracer, so there the run alone decides.
  const isGuessSound = gone < 0 || origins.every(({ at }) => at);
  return Math.max(isGuessSound && needed <= fitting ? fitting : roundAfter(needed, lastEntry), ...asked);
}
