// Switches a scenario's time on and off, and adds measurements to it.
import { outletsOf } from '../io/outlets';
import type { Sought } from '../io/import/levelColumns';
import { gaugesFor } from '../scenario/observations';
import { freshId } from '../scenario/parse';
import type { Observation, Scenario } from '../scenario/schema';
import { sitesOf, varies, withoutTime } from '../scenario/signals';
import { edit, setView, useDocument, type ValidationError } from './document';
import { notify } from './page';
import { useResults } from './results';
import { switchOff, withSetAside } from './setAside';
import { withTime } from './timeDefaults';

export function addTime(): ValidationError {
  const { observations = [], isochrones = [] } = useDocument.getState().scenario;
  if (observations.some(({ times }) => !times)) return 'The measurements are of a steady flow. Delete them first.';
  if (isochrones.length > 0) return 'Travel-time zones need a steady flow. Switch them off first, under their well.';
  const kept = withSetAside('time');
  const fresh = () => edit(withTime(useDocument.getState().scenario, useResults.getState().picture));
  // If what was set aside is now refused, the scenario gets the defaults.
  const error = kept ? edit(kept) && fresh() : fresh();
  if (!error) setView({ chart: 'hydrograph', timeAxis: 'logarithmic', moment: undefined });
  return error;
}

/** A value that varied in time keeps its last value. */
export function removeTime(): ValidationError {
  const { scenario, view } = useDocument.getState();
  const error = switchOff('time', { ...withoutTime(scenario), time: undefined, observations: undefined });
  if (error) return error;
  if (scenario.observations?.length || sitesOf(scenario).some(({ signal }) => varies(signal)))
    notify(
      'Schedules and measurements are set aside, and are not in links or files. Switch time on again to have them back.',
    );
  const chart = ['hydrograph', 'diagnostic', 'packer', 'residuals'].includes(view.chart ?? '') ? undefined : view.chart;
  setView({ chart, timeAxis: undefined, moment: undefined, curves: undefined });
  return null;
}

/** Lists where a level can be measured: the boreholes, then the probes. */
export const gaugesOf = (scenario: Scenario): string[] => [...new Set(gaugesFor(scenario, 'heads'))];

/** Where a well pumps, levels are most often read at a piezometer that has no readings yet. */
function likeliestFirst(gauges: string[], { wells, probes, observations = [] }: Scenario): string[] {
  const isUnread = (id: string) => probes.some((probe) => probe.id === id) && !observations.some(({ of }) => of === id);
  return wells.some(({ rate }) => rate) ? [...new Set([...gauges.filter(isUnread), ...gauges])] : gauges;
}

/** Lists where measurements can be put, the likeliest first. For concentrations, that is where most tracer is recovered. */
export function stationsOf(scenario: Scenario, sought: Sought): string[] {
  if (sought === 'levels') return likeliestFirst(gaugesOf(scenario), scenario);
  const ids = gaugesFor(scenario, sought);
  const tracer = sought === 'concentrations' && useResults.getState().picture?.result.tracer;
  const outlets = tracer ? outletsOf(tracer).sort((a, b) => b.recovery - a.recovery) : [];
  return [...new Set([...outlets.map(({ id }) => id).filter((id) => ids.includes(id)), ...ids])];
}

/** The run is lengthened to hold the new measurements. */
export function addObservations(added: Observation[]): ValidationError {
  const { observations = [], time, tracer } = useDocument.getState().scenario;
  const all = [...observations];
  for (const { id = 'measured', ...rest } of added) {
    const taken = new Set(all.flatMap((other) => other.id ?? []));
    all.push({ id: taken.has(id) ? freshId(id, taken) : id, ...rest });
  }
  const end = Math.max((time ?? tracer)?.end ?? 0, ...added.map(({ times }) => times?.at(-1) ?? 0));
  return edit({
    observations: all,
    ...(tracer && { tracer: { ...tracer, end } }),
    ...(time && { time: { ...time, end } }),
  });
}

/** Gives a station its one steady reading of a kind, or with no value takes that away. */
export function setSteadyReading(of: string, kind: 'heads' | 'rates', value?: number): ValidationError {
  const { observations = [] } = useDocument.getState().scenario;
  const others = observations.filter((own) => own.of !== of || !own[kind]);
  const all = value === undefined ? others : [...others, { of, [kind]: [value] }];
  return edit({ observations: all.length > 0 ? all : undefined });
}
