// Giving a scenario time and taking it away, and the measurements that go with it.
import { rangeOf } from '../core/arrays';
import { outletsOf } from '../io/outlets';
import { Units } from '../io/readable';
import { boreholeRadius, conductivityAlong, DEFAULT_STORAGE, meanConductivity } from '../scenario/defaults';
import { freshId } from '../scenario/parse';
import { domainFrame, pointIn, roughly } from '../scenario/pose';
import type { Observation, Scenario } from '../scenario/schema';
import { allFractures } from '../scenario/sets/generate';
import { withoutTime } from '../scenario/signals';
import { edit, setView, useDocument, type Verdict } from './document';
import { useResults } from './results';

/** How long a change in head takes to cross the model, as a round number of the unit that suits. */
function crossingTime(scenario: Scenario): number {
  const { matrix, method, domain } = scenario;
  const along = method?.kind === 'network' ? allFractures(scenario).map(conductivityAlong) : [];
  const diffusivity =
    along.length > 0
      ? along.sort((a, b) => a - b)[along.length >> 1] / DEFAULT_STORAGE.fracture
      : meanConductivity(matrix.conductivity) / (matrix.specificStorage ?? DEFAULT_STORAGE.rock);
  const seconds = domainFrame(domain).width ** 2 / diffusivity;
  const [, unit] = new Units().timeUnit(seconds);
  return unit * roughly(seconds / unit);
}

/** Wells start to pump. Without any, the water starts level, as otherwise nothing would change. */
export function addTime(): Verdict {
  const { scenario } = useDocument.getState();
  const isPumped = scenario.wells.some(({ rate }) => rate !== 0);
  const { rock, fractures } = useResults.getState().picture ?? {};
  const [lowest] = rangeOf((rock?.cells.length ? rock.head : fractures?.head.filter(Number.isFinite)) ?? []);
  const initial = Number.isFinite(lowest) ? Number(lowest.toFixed(3)) + 0 : 0;
  const end = crossingTime(scenario);
  const frame = domainFrame(scenario.domain);
  const needsGauge = gaugesOf(scenario).length === 0 && scenario.method?.kind !== 'network';
  const verdict = edit({
    time: isPumped ? { end } : { end, initial },
    probes: needsGauge ? [{ id: 'middle', points: [pointIn(frame, frame.centre)] }] : scenario.probes,
  });
  if (!verdict) setView({ chart: 'hydrograph', timeAxis: 'logarithmic', moment: undefined });
  return verdict;
}

/** What varied keeps its last value. */
export function removeTime(): Verdict {
  const { scenario, view } = useDocument.getState();
  const verdict = edit({ ...withoutTime(scenario), time: undefined, observations: undefined });
  const chart = view.chart === 'hydrograph' || view.chart === 'diagnostic' ? undefined : view.chart;
  if (!verdict) setView({ chart, timeAxis: undefined, moment: undefined, curves: undefined });
  return verdict;
}

/** Where a level can be measured: the boreholes, then the probes. */
export const gaugesOf = ({ wells, probes, domain }: Scenario): string[] => [
  ...new Set([...wells.filter((well) => boreholeRadius(well, domain)), ...probes].map(({ id }) => id)),
];

/** Where measurements can be put: with a tracer, the wells and boundaries, those that water leaves by first. */
export function stationsOf(scenario: Scenario): string[] {
  if (!scenario.tracer) return gaugesOf(scenario);
  const ids = [...scenario.wells, ...scenario.boundaries].map(({ id }) => id);
  const tracer = useResults.getState().picture?.result.tracer;
  const outlets = tracer ? outletsOf(tracer).sort((a, b) => b.recovery - a.recovery) : [];
  return [...new Set([...outlets.map(({ id }) => id).filter((id) => ids.includes(id)), ...ids])];
}

/** The run is lengthened to hold them. */
export function addObservations(added: Observation[]): Verdict {
  const { observations = [], time, tracer } = useDocument.getState().scenario;
  const all = [...observations];
  for (const { id = 'measured', ...rest } of added) {
    const taken = new Set(all.flatMap((other) => other.id ?? []));
    all.push({ id: taken.has(id) ? freshId(id, taken) : id, ...rest });
  }
  const end = Math.max((time ?? tracer)?.end ?? 0, ...added.map(({ times }) => times.at(-1) ?? 0));
  return edit({ observations: all, ...(tracer ? { tracer: { ...tracer, end } } : { time: { ...time, end } }) });
}
