// The classical curves of well testing, for a well in an endless, uniform, confined layer:
//
//   Theis (1935), and Hantush and Jacob (1955):   s = Q / (4 pi T) W(r^2 S / (4 T t), r sqrt(leakance / T))
//   Cooper, Bredehoeft and Papadopulos (1967):    the level after a slug, from its Laplace transform
import { boreholeRadius, dimensionOf, DEFAULT_STORAGE } from '../scenario/defaults';
import type { Scenario, Well } from '../scenario/schema';
import { soleWorkingWell, testedThickness } from './fit/derived';

export interface TextbookCurve {
  name: 'Theis' | 'Hantush' | 'Cooper';
  /** Gives the head above its level at rest, at a time. */
  riseAt: (time: number) => number;
}

/** Integrates by Simpson's rule. */
function integral(valueAt: (x: number) => number, from: number, to: number, panels = 200): number {
  const width = (to - from) / panels;
  let sum = 0;
  for (let k = 0, x = from; k < panels; x = from + ++k * width)
    sum += valueAt(x) + 4 * valueAt(x + width / 2) + valueAt(x + width);
  return (sum * width) / 6;
}

/** This is Hantush's well function, and with no leakage Theis's. It is integrated over the logarithm of its variable. */
export const wellFunction = (u: number, leaky: number): number =>
  integral(
    (log) => Math.exp(-Math.exp(log) - (leaky ** 2 / 4) * Math.exp(-log)),
    Math.log(u),
    Math.log(u + leaky + 40),
  );

/** Gives the modified Bessel function K of this order, times exp(x). */
const scaledBesselK = (order: number, x: number): number =>
  integral((t) => Math.exp(x * (1 - Math.cosh(t))) * Math.cosh(order * t), 0, Math.acosh(1 + 45 / x), 100);

/** These are Stehfest's (1970) weights for ten terms. They invert a smooth curve to about four digits. */
const STEHFEST = [
  1 / 12,
  -385 / 12,
  1279,
  -46871 / 3,
  505465 / 6,
  -473915 / 2,
  1127735 / 3,
  -1020215 / 3,
  328125 / 2,
  -65625 / 2,
];

const inverted = (transform: (s: number) => number, time: number): number =>
  (Math.LN2 / time) * STEHFEST.reduce((sum, weight, k) => sum + weight * transform(((k + 1) * Math.LN2) / time), 0);

/** Lists each change in a well's rate, with its time. It is null for a rate that is an expression. */
function rateChanges({ rate = 0, active: [start, stop] = [0, Infinity] }: Well): number[][] | null {
  if (typeof rate === 'string') return null;
  const steps = typeof rate === 'number' ? [[0, rate]] : rate.steps;
  const within = [
    ...steps.filter(([time]) => time < stop).map(([time, own]) => [Math.max(start, time), own]),
    [stop, 0],
  ];
  return within.map(([time, own], k) => [time, own - (within[k - 1]?.[1] ?? 0)]);
}

/** Gives the one well that is tested, if the model is a layer that is plain enough for a textbook's curve. */
function testedWell(scenario: Scenario): Well | undefined {
  const { domain, time, matrix, wells, zones, fractures, sets, rivers, pipes } = scenario;
  const tested = soleWorkingWell(wells);
  const isPlain = [zones, fractures, sets, rivers, pipes].every(({ length }) => length === 0) && !matrix.variation;
  if (!time || !isPlain || !tested || tested.head !== undefined) return undefined;
  const isThroughBlock = domain.shape === 'box' && testedThickness(scenario) === domain.max[2] - domain.min[2];
  return dimensionOf(domain) === 2 || (isThroughBlock && !scenario.unconfined) ? tested : undefined;
}

/** Gives the curve for a borehole or a piezometer, or null if none applies there. */
export function textbookCurve(scenario: Scenario, id: string): TextbookCurve | null {
  const { conductivity, specificStorage = DEFAULT_STORAGE.rock, leakage } = scenario.matrix;
  const [well, thickness] = [testedWell(scenario), testedThickness(scenario)];
  if (!well || !thickness || typeof conductivity !== 'number') return null;
  const [T, S, leakance] = [conductivity * thickness, specificStorage * thickness, leakage?.leakance ?? 0];
  const radius = (boreholeRadius(well, scenario) ?? 0) * Math.exp(-(well.skin ?? 0));
  const { slug, casingRadius = 0 } = well;
  if (slug) {
    const level = (s: number) => {
      const x = radius * Math.sqrt((S * s) / T);
      return 1 / (s + (2 * T * x * scaledBesselK(1, x)) / (casingRadius ** 2 * scaledBesselK(0, x)));
    };
    const riseAt = (time: number) => slug * (time > 0 ? inverted(level, time) : 1);
    return id === well.id && !leakance ? { name: 'Cooper', riseAt } : null;
  }
  const points = scenario.probes.find((probe) => probe.id === id)?.points;
  const at = points?.length === 1 ? points[0] : scenario.wells.find((own) => own.id === id)?.at;
  const changes = rateChanges(well);
  const r = at ? Math.hypot(at[0] - well.at[0], at[1] - well.at[1]) || radius : 0;
  if (!changes || r === 0) return null;
  const responseAt = (age: number) =>
    age > 0 ? wellFunction((r * r * S) / (4 * T * age), r * Math.sqrt(leakance / T)) / (4 * Math.PI * T) : 0;
  return {
    name: leakance ? 'Hantush' : 'Theis',
    riseAt: (time) => changes.reduce((sum, [from, change]) => sum + change * responseAt(time - from), 0),
  };
}
