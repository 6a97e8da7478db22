// Adjusts the ticked parameters until the curves meet the measurements.
import { useState } from 'react';
import type { Calibration } from '../../experiments/calibrate';
import { warningOnPage } from '../../io/labels';
import { describeFitLeft, describeLeft } from '../../io/timeLeft';
import { takes } from '../../scenario/methods';
import { capitalised, type Parameter, parameterAt } from '../../scenario/parameters';
import { parameterFor, type Reference, referenceTo } from '../../scenario/vary';
import { setView, useDocument, useScenario } from '../../state/document';
import { useUnits } from '../../state/view';
import { TimeLeft } from '../BatchProgress';
import { Toggle } from '../inputs/buttons';
import { AddMenu } from '../inputs/fields';
import { allToFit, firstToFit, usualToFit } from './fittable';
import { type FitState, type StoppedFit, useFit } from './useFit';
import { fittedRows, misfitInWords } from '../../io/report/rows';
import { unitOfMisfit } from '../../scenario/observations';
import { download } from '../files';

/** Gives a function that writes a fit's rms in its unit. */
function useMisfit(): (rms: number) => string {
  const units = useUnits();
  const unit = useDocument(({ scenario }) => unitOfMisfit(scenario));
  return (rms) => misfitInWords(rms, unit, units);
}

function Running({ best, at }: Extract<FitState, { kind: 'running' }>) {
  const misfit = useMisfit();
  const describe = () => {
    const spent = (performance.now() - at) / 1000;
    if (!best || spent > best.secondsLeft[1]) return describeLeft(null);
    return describeFitLeft([best.secondsLeft[0] - spent, best.secondsLeft[1] - spent]);
  };
  return (
    <div className="running">
      <progress aria-label="Progress" />
      <span className="hint">{best ? `Fitting: ${misfit(best.rms)} off` : 'Fitting…'}</span>
      <TimeLeft describe={describe} />
    </div>
  );
}

function Stopped({ best, fitted, onResume, onKeep }: StoppedFit & { onResume: () => void; onKeep: () => void }) {
  const misfit = useMisfit();
  const units = useUnits();
  return (
    <div className="fitted" role="status">
      <p className="warning">
        {`Stopped before it settled, so the model is unchanged.${best ? ` The best values so far miss by ${misfit(best.rms)} (rms), and may be far from the fit.` : ''}`}
      </p>
      {best && (
        <>
          {fitted.map(({ name, unit }, k) => (
            <p key={name}>{`${name} ${units.amount(best.values[k], unit, 2)}`}</p>
          ))}
          <div className="buttons">
            <button type="button" onClick={onResume}>
              Resume
            </button>
            <button type="button" onClick={onKeep}>
              Use these values
            </button>
          </div>
        </>
      )}
    </div>
  );
}

function Found({ found, fitted }: { found: Calibration; fitted: Parameter[] }) {
  const units = useUnits();
  const misfit = useMisfit();
  const { rms, warnings, scenario } = found;
  const saveReport = async () => {
    const { reportOf } = await import('../../io/report');
    const titled = { ...found, scenario: { ...scenario, title: useDocument.getState().scenario.title } };
    download('-report.html', reportOf(titled, fitted, units, new Date()), 'text/html');
  };
  return (
    <div className="fitted" role="status">
      <p>{`The curves miss the measurements by ${misfit(rms)} (rms).`}</p>
      {fittedRows(found, fitted, units).map(({ name, value, range }) => (
        <p key={name}>
          {name} <b>{value}</b>
          <span className="hint">{range ? `${range}, within a standard error` : 'not fixed by them'}</span>
        </p>
      ))}
      <div className="buttons">
        <button type="button" onClick={() => setView({ chart: 'residuals' })}>
          Residuals
        </button>
        <button type="button" onClick={() => void saveReport()}>
          Save a report
        </button>
      </div>
      {warnings.map((warning, index) => (
        <p key={index} className="warning">
          {warningOnPage(warning, scenario)}
        </p>
      ))}
    </div>
  );
}

export function Fit() {
  const scenario = useScenario();
  const selected = useDocument((state) => state.selection?.id);
  const [chosen, setTicked] = useState<Reference[]>();
  const ticked = chosen ?? firstToFit(scenario).map((path) => referenceTo(parameterAt(scenario, path)!));
  const { state, start, stop, keep } = useFit(scenario);
  const isRunning = state?.kind === 'running';
  const pathOf = (reference: Reference) => parameterFor(scenario, reference)?.path;
  const isAmong = (all: Parameter[], { path }: Parameter) => all.some((other) => other.path === path);
  const usual = usualToFit(scenario, selected);
  const added = ticked.flatMap((own) => parameterFor(scenario, own) ?? []);
  // The rock is ticked from the start, but is not always there to be fitted.
  const isFittable = ({ value, path, applies }: Parameter) =>
    applies && value !== undefined && (takes(scenario, 'rock') || !path.startsWith('matrix'));
  const offered = [...usual, ...added.filter((own) => !isAmong(usual, own) && isFittable(own))];
  const fitted = offered.filter((own) => isAmong(added, own));
  const tick = (parameter: Parameter, isOn = true) =>
    setTicked(isOn ? [...ticked, referenceTo(parameter)] : ticked.filter((own) => pathOf(own) !== parameter.path));

  return (
    <fieldset>
      <legend>Fit to the measurements</legend>
      {offered.map((own) => (
        <Toggle
          key={own.path}
          label={capitalised(own.name)}
          isOn={isAmong(fitted, own)}
          onChange={(isOn) => tick(own, isOn)}
        />
      ))}
      <AddMenu
        label="Fit another number"
        options={allToFit(scenario, selected)
          .filter(([own]) => !isAmong(offered, own))
          .map(([own, group]) => [own, capitalised(own.name), group])}
        onPick={tick}
      />
      <div className="batch" data-fit={state?.kind}>
        {state?.kind === 'running' && <Running {...state} />}
        {/* One button serves both ways, so that it keeps the keyboard's focus. */}
        <button
          type="button"
          className={isRunning ? undefined : 'primary'}
          disabled={!isRunning && fitted.length === 0}
          onClick={isRunning ? stop : () => start(fitted)}
        >
          {isRunning ? 'Stop' : 'Fit'}
        </button>
      </div>
      {state?.kind === 'stopped' && (
        <Stopped {...state} onResume={() => start(state.fitted, state.best)} onKeep={() => keep(state)} />
      )}
      {state?.kind === 'failed' && (
        <p className="error" role="alert">
          {state.error}
        </p>
      )}
      {state?.kind === 'done' && <Found {...state} />}
    </fieldset>
  );
}
