// Decides which of a tracer's curves are drawn, and over what range.
import { rangeOf } from '../../core/arrays';
import type { TracerResult } from '../../core/results/tracerResult';
import { isReached, isStrays } from '../../experiments/landmarks';
import { type NamedOutlet, outletsOf } from '../../io/outlets';
import type { Observation } from '../../scenario/schema';
import type { Reference, Series } from './Plot';

/** On a logarithmic axis, less than this share of a curve's peak is a stray particle or none. */
const FAINTEST = 1e-5;
/** A logarithmic axis of time starts at this share of the first arrival. */
const LEAD = 0.3;

/** A monitoring well recovers nothing, and ranks with an outlet that takes this share. */
const MONITORED = 0.05;

/** Of too many outlets, those with measurements are kept first, then those that recover most. They keep their order and colours. */
export function outletsDrawn(tracer: TracerResult, measured: Observation[], most: number): NamedOutlet[] {
  const all = outletsOf(tracer);
  const rank = (outlet: NamedOutlet) =>
    Number(measured.some(({ of }) => of === outlet.id)) +
    (outlet.isTracedBack && isReached(outlet) ? Math.max(MONITORED, outlet.recovery) : outlet.recovery);
  const kept = all.toSorted((a, b) => rank(b) - rank(a)).slice(0, most);
  return all.filter((outlet) => kept.includes(outlet));
}

export interface Axes {
  /** These are the sizes of the axes' units, in s and in kg/m³. */
  time: number;
  concentration: number;
  isLogTime: boolean;
  isLogConcentration: boolean;
}

/** Gives a curve for each outlet that is reached, and then the measurements, each in its outlet's colour. */
export function breakthroughSeries(
  times: number[],
  outlets: NamedOutlet[],
  measured: Observation[],
  axes: Axes,
): Series[] {
  const [soonest] = rangeOf(outlets.filter(isReached).flatMap(({ firstArrival }) => firstArrival ?? []));
  const seriesOf = (own: number[], values: number[], from: number, faintest: number, spread?: number[]) => {
    const kept = [...own.keys()].filter((k) => !axes.isLogTime || (own[k] > 0 && own[k] >= from));
    return {
      points: kept.map((k): [number, number] => [
        own[k] / axes.time,
        axes.isLogConcentration && !(values[k] > faintest) ? Number.NaN : values[k] / axes.concentration,
      ]),
      spread: spread && kept.map((k) => spread[k] / axes.concentration),
    };
  };
  const curves = outlets.flatMap((outlet, colour): Series | [] => {
    const { name, curve, peak, uncertainty } = outlet;
    return isReached(outlet)
      ? { name, colour, ...seriesOf(times, curve, LEAD * soonest, FAINTEST * peak, uncertainty) }
      : [];
  });
  const points = measured.flatMap(({ id, of, times: own = [], concentrations }): Series | [] => {
    const colour = outlets.findIndex((outlet) => outlet.id === of);
    return colour < 0 || !concentrations
      ? []
      : { name: id ?? of, colour, look: 'points', ...seriesOf(own, concentrations, 0, 0) };
  });
  return [...curves, ...points];
}

/**
 * Gives another run's curves at the outlets that are drawn. They have no band to warn of noise, so curves of stray
 * particles are left out.
 */
export function referenceCurves(name: string, other: TracerResult, drawn: NamedOutlet[], axes: Axes): Reference {
  const colourOf = (outlet: string) => drawn.findIndex((own) => own.name === outlet);
  const outlets = outletsOf(other).filter((outlet) => colourOf(outlet.name) >= 0 && !isStrays(outlet));
  const series = breakthroughSeries(other.times, outlets, [], axes).map((line) => ({
    ...line,
    colour: colourOf(line.name),
  }));
  return { name: series.length > 0 ? name : `${name}: too little arrives to draw`, series };
}
