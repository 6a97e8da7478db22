// Words a tracer's arrivals, and their absence.
import { rangeOf } from '../../core/arrays';
import type { TracerResult } from '../../core/results/tracerResult';
import { isReached, isStrays, peaksAtEnd } from '../../experiments/landmarks';
import { formatPercent } from '../../io/format';
import { type NamedOutlet, outletsOf } from '../../io/outlets';
import { concentrationUnit, readable, unitAfter, type Units } from '../../io/readable';

/** An entry is a number that can be relied on, or else words that take the place of so many columns. */
export type Entry = Figure | { words: string; columns: number };
type Figure = { figure: string; unit?: string };

type Unit = [string, number];

/** Long units are shortened, so that a row stays on one line and the plot keeps its size during a drag. */
const SHORT: Record<string, string> = { seconds: 's', minutes: 'min' };

/**
 * Writes a value in the shared unit, unless it is less than `least` of that. It gets two digits, as the third is
 * sampling noise.
 */
function writerFor(shared: Unit, unitOf: (value: number) => Unit, least: number) {
  return (value: number): Figure => {
    const [name, size] = value >= least * shared[1] ? shared : unitOf(value);
    const figure = readable(value / size, 2);
    return { figure, unit: SHORT[name] ?? unitAfter(figure, name) };
  };
}

export interface ArrivalUnits {
  time: Unit;
  concentration: Unit;
  /** In a comparison even a value far below its unit keeps that unit. */
  isHeld: boolean;
}

interface Run {
  tracer: TracerResult;
  end: number;
}

const isSure = (outlet: NamedOutlet): boolean => isReached(outlet) && !isStrays(outlet);

/** Picks the units that suit the largest values. In a comparison the other run sets them, as that run does not change. */
export function arrivalUnits(now: Run, units: Units, measured: number[] = [], other?: Run): ArrivalUnits {
  const held = other && outletsOf(other.tracer).some(isSure) ? other : undefined;
  const { tracer, end } = held ?? now;
  const reached = outletsOf(tracer).filter(isReached);
  const outlets = reached.some(isSure) ? reached.filter(isSure) : reached;
  const times = outlets.map((own) => (peaksAtEnd(own, tracer.times, end) ? own.firstArrival! : own.peakTime!));
  return {
    time: units.timeUnit(Math.max(0, ...times)),
    concentration: concentrationUnit(rangeOf([0, ...outlets.map(({ peak }) => peak), ...measured])[1]),
    isHeld: held !== undefined,
  };
}

const decayedShare = ({ mass }: TracerResult): number => (mass.decayed.at(-1) ?? 0) / (mass.entered.at(-1) ?? 0) || 0;

const hasDecayed = (outlet: NamedOutlet, tracer: TracerResult): boolean =>
  !isReached(outlet) && outlet.recovery > 0 && decayedShare(tracer) > 0;

/** Gives each outlet's first arrival, peak, time of the peak and recovery. */
export function arrivalRows(
  outlets: NamedOutlet[],
  { tracer, end }: Run,
  units: Units,
  shared: ArrivalUnits,
): Entry[][] {
  const hasPeaked = (outlet: NamedOutlet) => !peaksAtEnd(outlet, tracer.times, end);
  const time = writerFor(shared.time, (value) => units.timeUnit(value), shared.isHeld ? 0 : 0.1);
  const concentration = writerFor(shared.concentration, concentrationUnit, shared.isHeld ? 0 : 0.01);
  return outlets.map((outlet) => {
    const { firstArrival, peak, peakTime, recovery } = outlet;
    const idle = outlet.flow === 0 && { words: 'not pumped', columns: 1 };
    if (hasDecayed(outlet, tracer)) return [{ words: 'decays before it arrives', columns: 4 }];
    if (!isReached(outlet)) return [{ words: 'none by the end', columns: 4 }];
    if (isStrays(outlet))
      return [
        { words: 'too few particles to tell', columns: 3 },
        idle || { words: recovery < 0.01 ? '< 1%' : `≈ ${formatPercent(Number(recovery.toPrecision(1)))}`, columns: 1 },
      ];
    const height = concentration(peak);
    return [
      time(firstArrival!),
      outlet.isPeakUnresolved ? { ...height, figure: `> ${height.figure}` } : height,
      hasPeaked(outlet) ? time(peakTime!) : { words: 'the end', columns: 1 },
      idle || { figure: formatPercent(recovery) },
    ];
  });
}

export function whyNothing(tracer: TracerResult, duration: string): string {
  const outlets = outletsOf(tracer);
  if (!tracer.mass.entered.some((mass) => mass > 0) && tracer.particles === 0)
    return 'No tracer enters. Spill some, or give a concentration to water that flows in.';
  if (outlets.length === 0) return 'No water leaves by a well or a boundary, so no tracer does.';
  if (decayedShare(tracer) > 0.99 || outlets.some((outlet) => hasDecayed(outlet, tracer)))
    return 'The tracer decays before it reaches a well or a boundary.';
  return `No tracer reaches a well or a boundary within ${duration}. Either it needs longer, or it lies in water that does not flow to one.`;
}
