import type { Remote } from 'comlink';
import { useEffect, useMemo, useRef, useState } from 'react';
import { rangeOf } from '../../core/arrays';
import type { Measured } from '../../experiments/noise';
import { readable } from '../../io/readable';
import { withinLimits } from '../../scenario/controls';
import { messageOf } from '../../scenario/errors';
import { knobOf, type Parameter, type Setting } from '../../scenario/vary';
import { isArrival } from '../../scenario/view';
import { beginGesture, edit, patched, setView, useDocument, useScenario } from '../../state/document';
import { limitsOn } from '../../state/exercise';
import { notify } from '../../state/page';
import { modelKey, useResults, whenIdle } from '../../state/results';
import { useFrame, useUnits, useViewOption } from '../../state/view';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress } from '../BatchProgress';
import { SaveNumbers } from '../charts/SaveNumbers';
import { SelectField } from '../inputs/fields';
import { DurationField } from '../inputs/timeFields';
import { useBatch } from '../useBatch';
import { explorePool, flowKey, lightened, useSettledScenario } from './background';
import {
  differsOnlyIn,
  extremeAngle,
  extremeOf,
  isLogarithmic,
  partWay,
  ringAround,
  type Sample,
  settingsFor,
} from './settings';
import { asGood } from './asGood';
import { type Offer, NEVER, offersFor, PARAMETERS, unitFor, whyNever } from './offers';
import { SideCard } from './SideCard';
import { Extent, HeatMap, LinePlot, PolarPlot } from './SweepPlots';
import { sweepScale } from './sweepScale';

const TURN_MS = 900;
/** Any other fracture is chosen by clicking it. */
const MOST_LISTED = 50;

/** The nearest setting that an exercise allows. */
const allowed = (id: string, parameter: Parameter, setting: Setting): Setting =>
  withinLimits(setting, limitsOn(id, parameter), parameter === 'orientation' && setting.length === 1);

function setKnob(id: string, parameter: Parameter, setting: Setting): void {
  const knob = knobOf(useDocument.getState().scenario, id, parameter);
  if (knob) edit(knob.at(allowed(id, parameter, setting)));
}

async function turnSmoothly(id: string, from: Setting, to: Setting, signal: AbortSignal): Promise<void> {
  const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : TURN_MS;
  const end = beginGesture(true);
  const start = performance.now();
  for (let share = 0; share < 1 && !signal.aborted; await new Promise(requestAnimationFrame)) {
    share = Math.min(1, (performance.now() - start + 1) / duration);
    setKnob(id, 'orientation', partWay(from, to, share * share * (3 - 2 * share)));
  }
  end();
}

function SweepOf({
  id,
  parameter,
  offer,
  current,
}: {
  id: string;
  parameter: Parameter;
  offer: Offer;
  current: Setting;
}) {
  const { quantity, name, unit: kindWatched } = offer;
  const isTracer = isArrival(quantity.kind);
  const keyOf = isTracer ? modelKey : flowKey;
  const { settled, isStale } = useSettledScenario((held, now) => differsOnlyIn(held, now, id, parameter, keyOf));
  const { kind, id: measured } = quantity;
  const at = useViewOption('sweep')?.quantity?.at;
  const plan = useMemo(() => {
    const knob = knobOf(settled, id, parameter);
    const taskAt = (setting: Setting) => async (api: Remote<ExploreApi>) => {
      const found = await api.measure(lightened({ ...settled, ...knob!.at(setting) }), { kind, id: measured, at });
      return { setting, value: found?.value ?? null, noise: found?.noise ?? 0 };
    };
    return { taskAt, tasks: knob ? settingsFor(settled, id, parameter).map(taskAt) : [], whenClear: whenIdle };
  }, [settled, id, parameter, kind, measured, at]);
  const batch = useBatch(explorePool, plan);
  const units = useUnits();
  const measures = useMemo(
    () => batch.results.filter((result): result is Sample & Measured => Number.isFinite(result?.value)),
    [batch.results],
  );
  const never = useMemo(
    () => batch.results.flatMap((result) => (result?.value === Infinity ? [result.setting] : [])),
    [batch.results],
  );
  const isArrivalTime = isTracer && kindWatched === 'time';
  const typical = isTracer ? rangeOf(measures.map(({ value }) => value))[1] : (measures[0]?.value ?? 0);
  const [unit, size] = unitFor(offer, typical, units);
  const samples = useMemo(
    () => measures.map(({ setting, value, noise }) => ({ setting, value: value / size, noise: noise / size })),
    [measures, size],
  );
  const { range, noise, isAlike } = useMemo(() => sweepScale(samples), [samples]);
  const [sought, setSought] = useState<{ plan: unknown; sign: number }>();
  const band =
    sought?.plan === plan && samples.length > 0 && !isStale && !isAlike
      ? asGood(samples, sought.sign, {
          gaps: batch.total - samples.length,
          ...(isTracer && { word: (isArrivalTime ? ['early', 'late'] : ['low', 'high'])[Number(sought.sign > 0)] }),
        })
      : null;
  const [isSeeking, setSeeking] = useState(false);
  const seeking = useRef<AbortController>(null);
  useEffect(() => () => seeking.current?.abort(), []);

  const seek = async (sign: number): Promise<void> => {
    const { signal } = (seeking.current = new AbortController());
    const isAllowed = ({ setting }: Sample) => allowed(id, parameter, setting)[0] === setting[0];
    const found: Sample[] = measures.filter(isAllowed);
    const measure = (settings: Setting[]) => {
      const distinct = new Map(settings.map((own) => allowed(id, parameter, own)).map((own) => [own.join(), own]));
      return explorePool.run({
        tasks: [...distinct.values()].map(plan.taskAt),
        signal,
        onResult: ({ setting, value }) => value !== null && value < Infinity && found.push({ setting, value }),
      });
    };
    // Between an exercise's limits the extreme may be at one of them, and the band about the free extreme does not apply.
    const beyond = measures.filter((sample) => !isAllowed(sample));
    if (beyond.length > 0) await measure(beyond.map(({ setting }) => setting));
    else setSought({ plan, sign });
    if (found.length === 0) return;
    for (const degrees of current.length === 2 ? [9, 4] : [])
      await measure(ringAround(extremeOf(found, sign).setting, degrees));
    await turnSmoothly(
      id,
      current,
      current.length === 2 ? extremeOf(found, sign).setting : extremeAngle(found, sign),
      signal,
    );
  };
  const seekButton = (label: string, sign: number) => (
    <button
      type="button"
      title={`The orientation with the ${sign > 0 ? 'highest' : 'lowest'} value`}
      disabled={batch.state !== 'done' || samples.length === 0 || isAlike || isSeeking}
      onClick={() => {
        setSeeking(true);
        void seek(sign)
          .catch((error: unknown) => notify(messageOf(error), true))
          .finally(() => setSeeking(false));
      }}
    >
      {label}
    </button>
  );
  const [label, kindVaried] = PARAMETERS[parameter];
  const withUnit = (text: string) => (kindVaried === 'none' ? text : `${text} (${units.name(kindVaried)})`);
  const rows = () => {
    const columns = parameter !== 'orientation' ? [label] : current.length === 2 ? ['Dip', 'Dip direction'] : ['Angle'];
    const all = [...samples, ...never.map((setting) => ({ setting, value: Infinity }))];
    const numbers = all.map(({ setting, value }) => [...setting.map((x) => x / units.size(kindVaried)), value]);
    const sorted = numbers.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return [
      [...columns.map(withUnit), `${name} (${unit})`],
      ...sorted.map((row) => row.map((cell) => (cell === Infinity ? NEVER : cell))),
    ];
  };
  const unanswered = batch.done - samples.length - never.length;
  const [highest, lowest] = isArrivalTime
    ? ['latest', 'earliest']
    : isTracer
      ? ['highest', 'lowest']
      : ['the best', 'the worst'];
  const plot = {
    samples,
    range,
    current,
    never,
    near: band?.near ?? [],
    onSet: (setting: Setting) => setKnob(id, parameter, setting),
  };
  return (
    <>
      <div className="sweep-plot chart" data-stale={isStale}>
        {parameter !== 'orientation' && (
          <LinePlot
            {...plot}
            xLabel={withUnit(label)}
            xSize={units.size(kindVaried)}
            yLabel={`${name} (${unit})`}
            isLogarithmic={isLogarithmic(parameter)}
          />
        )}
        {parameter === 'orientation' && (current.length === 2 ? <HeatMap {...plot} /> : <PolarPlot {...plot} />)}
      </div>
      {parameter === 'orientation' && (
        <Extent range={range} title={`${name} (${unit})`} isStereonet={current.length === 2} />
      )}
      {never.length > 0 && (
        <p className="finding">
          {`× At ${never.length} of ${batch.done}, ${whyNever(offer, units.duration(settled.tracer?.end ?? 0))}. A longer duration may show it.`}
        </p>
      )}
      {isAlike && batch.state === 'done' && !isStale && (
        <p className="finding" role="status">
          {`Every ${parameter === 'orientation' ? parameter : 'setting'} ${samples.length < batch.total ? 'with an answer ' : ''}is alike here`}
          {noise > 0 ? `, to within the error of about ${readable(noise, 1)} ${unit}.` : '.'}
        </p>
      )}
      {band && (
        <p className="finding" role="status">
          {band.words}
        </p>
      )}
      <BatchProgress
        batch={batch}
        noun={`solves on a coarser mesh${isTracer ? ' with fewer particles' : ''}${unanswered > 0 ? `, ${unanswered} with no answer` : ''}`}
      />
      <div className="buttons">
        {parameter === 'orientation' && seekButton(`Find ${highest}`, 1)}
        {parameter === 'orientation' && seekButton(`Find ${lowest}`, -1)}
        <SaveNumbers name="sweep" rows={batch.done > unanswered ? rows : undefined} />
      </div>
    </>
  );
}

/** With `isFixed`, as in a lesson, what is swept cannot be changed. */
export function Sweep({ isFixed }: { isFixed: boolean }) {
  const scenario = useScenario();
  const sweep = useViewOption('sweep') ?? {};
  const selected = useDocument(({ selection }) =>
    selection?.kind === 'fractures' || selection?.kind === 'sets' ? selection.id : undefined,
  );
  const { dimension } = useFrame();
  const result = useResults((state) => state.picture?.result);
  useEffect(() => {
    if (selected && !isFixed) setView({ sweep: { ...useDocument.getState().view.sweep, of: selected } });
  }, [selected, isFixed]);
  const ids = [...scenario.fractures, ...scenario.sets].filter(({ hidden }) => !hidden).map((item) => item.id);
  const id = ids.find((candidate) => candidate === sweep.of) ?? ids.at(0);
  const close = isFixed ? undefined : () => setView({ sweep: undefined });
  if (id === undefined)
    return (
      <SideCard title="Sweep" onClose={close}>
        <p className="empty">Add a fracture, to see how the flow depends on it.</p>
      </SideCard>
    );
  const parameters = (Object.keys(PARAMETERS) as Parameter[]).filter((candidate) => knobOf(scenario, id, candidate));
  const parameter = parameters.find((candidate) => candidate === sweep.parameter) ?? 'orientation';
  const offers = offersFor(scenario, result, sweep.quantity);
  const at = sweep.quantity?.at;
  const end = scenario.time?.end;
  const offer =
    offers.find(({ quantity }) => quantity.kind === sweep.quantity?.kind && quantity.id === sweep.quantity.id) ??
    offers[0];
  return (
    <SideCard
      title={isFixed ? `${offer.name}, by the ${PARAMETERS[parameter][0].toLowerCase()} of ${id}` : 'Sweep'}
      onClose={close}
    >
      {!isFixed && (
        <>
          {ids.length > 1 && (
            <SelectField
              label="Of"
              options={[...new Set([...ids.slice(0, MOST_LISTED), ...ids.slice(-scenario.sets.length - 1), id])].map(
                (own) => [own, own] as const,
              )}
              value={id}
              onChange={(of) => setView({ sweep: { ...sweep, of } })}
            />
          )}
          <SelectField
            label="Vary"
            options={parameters.map((candidate) => [candidate, `${PARAMETERS[candidate][0]} of ${id}`] as const)}
            value={parameter}
            onChange={(picked) => setView({ sweep: { ...sweep, parameter: picked } })}
          />
          <SelectField
            label="Watch"
            options={[...new Set(offers.map(({ name }) => name))].map((name) => [name, name] as const)}
            value={offer.name}
            onChange={(picked) =>
              setView({
                sweep: { ...sweep, quantity: patched(offers.find(({ name }) => name === picked)!.quantity, { at }) },
              })
            }
          />
          {end !== undefined && (
            <DurationField
              label="After"
              value={Math.min(at ?? end, end)}
              onChange={(time) =>
                time > 0 && time <= end
                  ? setView({ sweep: { ...sweep, quantity: { ...offer.quantity, at: time } } })
                  : 'After: must be within the duration.'
              }
            />
          )}
        </>
      )}
      <SweepOf
        key={`${id} ${parameter} ${dimension}`}
        id={id}
        parameter={parameter}
        offer={offer}
        current={knobOf(scenario, id, parameter)!.value}
      />
    </SideCard>
  );
}
