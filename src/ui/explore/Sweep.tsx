import type { Remote } from 'comlink';
import { Download } from 'lucide-react';
import { useEffect, useMemo, useRef, useState } from 'react';
import type { Result } from '../../core/results/solution';
import type { Quantity } from '../../experiments/measure';
import { answerName, unitOf } from '../../io/answer';
import { toCsv } from '../../io/csv';
import { messageOf } from '../../scenario/errors';
import type { Scenario } from '../../scenario/schema';
import { knobOf, type Parameter, type Setting } from '../../scenario/vary';
import { beginGesture, edit, setView, useDocument, useScenario } from '../../state/document';
import { notify } from '../../state/page';
import { modelKey, useResults, whenIdle } from '../../state/results';
import { useFrame, useViewOption } from '../../state/view';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress } from '../BatchProgress';
import { download } from '../files';
import { IconButton } from '../inputs/buttons';
import { SelectField } from '../inputs/fields';
import { useBatch } from '../useBatch';
import { explorePool, lightened, useSettledScenario } from './background';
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
import { Extent, HeatMap, LinePlot, PolarPlot } from './SweepPlots';

const TURN_MS = 900;

const PARAMETERS: Record<Parameter, [string, string]> = {
  orientation: ['Orientation', 'degrees'],
  aperture: ['Aperture', 'm'],
  size: ['Length', 'm'],
  conductivity: ['Conductivity', 'm/s'],
  x: ['Position, x', 'm'],
  y: ['Position, y', 'm'],
  z: ['Position, z', 'm'],
};

interface Offer {
  quantity: Quantity;
  name: string;
  unit: string;
}

function offersFor({ boundaries, probes, wells }: Scenario, result?: Result): Offer[] {
  const headline = result ? answerName(result) : 'Flow';
  return [
    ...(result && headline !== 'Flow'
      ? [{ quantity: { kind: 'answer' as const }, name: headline, unit: unitOf(result.answer) }]
      : []),
    { quantity: { kind: 'flow' }, name: 'Flow', unit: 'm³/s' },
    ...boundaries.map(
      ({ id }): Offer => ({ quantity: { kind: 'boundary', id }, name: `Flow through ${id}`, unit: 'm³/s' }),
    ),
    ...probes.map(
      ({ id, points }): Offer => ({
        quantity: { kind: 'probe', id },
        name: `${points?.length === 1 ? 'Head at' : 'Mean head on'} probe ${id}`,
        unit: 'm',
      }),
    ),
    ...wells.map(
      ({ id }): Offer => ({
        quantity: { kind: 'well', id },
        name: result && Object.hasOwn(result.boreholes, id) ? `Level in well ${id}` : `Head beside well ${id}`,
        unit: 'm',
      }),
    ),
    { quantity: { kind: 'time' }, name: 'Median travel time', unit: 's' },
  ];
}

function setKnob(id: string, parameter: Parameter, setting: Setting): void {
  const knob = knobOf(useDocument.getState().scenario, id, parameter);
  if (knob) edit(knob.at(setting));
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
  offer: { quantity, name, unit },
  current,
}: {
  id: string;
  parameter: Parameter;
  offer: Offer;
  current: Setting;
}) {
  const { settled, isStale } = useSettledScenario((held, now) => differsOnlyIn(held, now, id, parameter, modelKey));
  const { kind, id: measured } = quantity;
  const plan = useMemo(() => {
    const knob = knobOf(settled, id, parameter);
    const taskAt = (setting: Setting) => async (api: Remote<ExploreApi>) => ({
      setting,
      value: await api.measure(lightened({ ...settled, ...knob!.at(setting) }), { kind, id: measured }),
    });
    return { taskAt, tasks: knob ? settingsFor(settled, id, parameter).map(taskAt) : [], whenClear: whenIdle };
  }, [settled, id, parameter, kind, measured]);
  const batch = useBatch(explorePool, plan);
  const samples = useMemo(
    () => batch.results.filter((result): result is Sample => typeof result?.value === 'number'),
    [batch.results],
  );
  const [isSeeking, setSeeking] = useState(false);
  const seeking = useRef<AbortController>(null);
  useEffect(() => () => seeking.current?.abort(), []);

  const seek = async (sign: number): Promise<void> => {
    const { signal } = (seeking.current = new AbortController());
    const found = [...samples];
    for (const degrees of current.length === 2 ? [9, 4] : []) {
      const tasks = ringAround(extremeOf(found, sign).setting, degrees).map(plan.taskAt);
      await explorePool.run({
        tasks,
        signal,
        onResult: ({ setting, value }) => value !== null && found.push({ setting, value }),
      });
    }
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
      disabled={batch.state !== 'done' || samples.length === 0 || isSeeking}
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
  const [label, labelUnit] = PARAMETERS[parameter];
  const save = (): void => {
    const columns = parameter !== 'orientation' ? [label] : current.length === 2 ? ['Dip', 'Dip direction'] : ['Angle'];
    const rows = samples.map(({ setting, value }) => [...setting, value]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    download(
      '-sweep.csv',
      toCsv([[...columns.map((column) => `${column} (${labelUnit})`), `${name} (${unit})`], ...rows]),
      'text/csv',
    );
  };
  const plot = { samples, current, onSet: (setting: Setting) => setKnob(id, parameter, setting) };
  return (
    <>
      <div className="sweep-plot chart" data-stale={isStale}>
        {parameter !== 'orientation' && (
          <LinePlot
            {...plot}
            xLabel={`${label} (${labelUnit})`}
            yLabel={`${name} (${unit})`}
            isLogarithmic={isLogarithmic(parameter)}
          />
        )}
        {parameter === 'orientation' && (current.length === 2 ? <HeatMap {...plot} /> : <PolarPlot {...plot} />)}
      </div>
      {parameter === 'orientation' && <Extent samples={samples} unit={unit} isStereonet={current.length === 2} />}
      <BatchProgress
        batch={batch}
        noun={`solves on a coarser mesh${samples.length < batch.done ? `, ${batch.done - samples.length} with no answer` : ''}`}
      />
      <div className="buttons">
        {parameter === 'orientation' && seekButton('Find the best', 1)}
        {parameter === 'orientation' && seekButton('Find the worst', -1)}
        <IconButton icon={Download} label="Save the sweep as CSV" disabled={samples.length === 0} onClick={save} />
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
  if (id === undefined)
    return (
      <section className="sweep">
        <p className="empty">Add a fracture, to see how the flow depends on it.</p>
      </section>
    );
  const parameters = (Object.keys(PARAMETERS) as Parameter[]).filter((candidate) => knobOf(scenario, id, candidate));
  const parameter = parameters.find((candidate) => candidate === sweep.parameter) ?? 'orientation';
  const offers = offersFor(scenario, result);
  const offer =
    offers.find(({ quantity }) => quantity.kind === sweep.quantity?.kind && quantity.id === sweep.quantity.id) ??
    offers[0];
  return (
    <section className="sweep" aria-label="Sweep">
      {isFixed ? (
        <b>{`${offer.name}, by the ${PARAMETERS[parameter][0].toLowerCase()} of ${id}`}</b>
      ) : (
        <>
          <SelectField
            label="Vary"
            options={parameters.map((candidate) => [candidate, `${PARAMETERS[candidate][0]} of ${id}`] as const)}
            value={parameter}
            onChange={(picked) => setView({ sweep: { ...sweep, parameter: picked } })}
          />
          <SelectField
            label="Watch"
            options={offers.map(({ name }) => [name, name] as const)}
            value={offer.name}
            onChange={(picked) =>
              setView({ sweep: { ...sweep, quantity: offers.find(({ name }) => name === picked)!.quantity } })
            }
          />
        </>
      )}
      <SweepOf
        key={`${id} ${parameter} ${dimension}`}
        id={id}
        parameter={parameter}
        offer={offer}
        current={knobOf(scenario, id, parameter)!.value}
      />
    </section>
  );
}
