// Shows how far the model misses each measurement. A good fit leaves a scatter about zero, with no pattern.
import { useMemo, useState } from 'react';
import { pairingsOf, residualsIn } from '../../experiments/fit/pairings';
import { unitOfReadings } from '../../io/report/rows';
import { messageOf, refuseWith } from '../../scenario/errors';
import { UNIT_OF_READING } from '../../scenario/observations';
import { useUnits } from '../../state/view';
import type { Shown } from '../../view/shown';
import { Plot, type Series } from '../charts/Plot';
import { Chips } from '../inputs/buttons';

const KINDS = { length: 'Levels', rate: 'Flows', concentration: 'Concentrations' };

const noSecondSolve = () =>
  refuseWith('', 'Steady drawdowns are not charted. The report of a fit lists their residuals.');

export function Residuals({ picture, scenario }: Shown) {
  const units = useUnits();
  const [chosen, choose] = useState<keyof typeof KINDS>();
  const pairings = useMemo(() => {
    try {
      return pairingsOf(scenario, picture, noSecondSolve);
    } catch (error) {
      return messageOf(error);
    }
  }, [picture, scenario]);
  if (typeof pairings === 'string') return <p className="empty">{pairings}</p>;
  if (pairings.length === 0)
    return <p className="empty">Add measurements, and this shows how far the model misses them.</p>;
  const kinds = [...new Set(pairings.map(({ kind }) => UNIT_OF_READING[kind]))];
  const kind = kinds.find((own) => own === chosen) ?? kinds[0];
  const shown = pairings.filter((own) => UNIT_OF_READING[own.kind] === kind);
  const [unit, size] = unitOfReadings(
    kind,
    shown.flatMap(({ measured }) => measured),
    units,
  );
  const times = shown
    .flatMap((own) => own.times)
    .filter((time) => time > 0)
    .sort((a, b) => a - b);
  const isSteady = times[0] === Infinity;
  const isLogarithmic = !isSteady && times.at(-1)! > 50 * times[0];
  const [timeUnit, length] = units.timeUnit(isSteady ? 1 : times.at(-1)! / 10);
  const series = shown.map((own): Series => {
    const placeOf = (k: number) => (isSteady ? ((own.start ?? 0) + own.measured[k]) / size : own.times[k] / length);
    return {
      name: own.of,
      look: 'points',
      points: residualsIn(own).map((residual, k) => [placeOf(k), residual / size]),
    };
  });
  return (
    <>
      {kinds.length > 1 && (
        <div className="chart-choice">
          <Chips
            label="Readings"
            options={kinds.map((own) => [own, KINDS[own]] as const)}
            isOn={(own) => own === kind}
            onPick={choose}
          />
        </div>
      )}
      <Plot
        title="Residuals"
        x={{ label: isSteady ? `Measured (${unit})` : `Time (${timeUnit})`, isLogarithmic }}
        y={{ label: `Model less measured (${unit})`, includes: [0] }}
        series={series}
      >
        {(x, y) => <path d={`M${x.range()[0]} ${y(0)}H${x.range()[1]}`} stroke="currentColor" opacity={0.6} />}
      </Plot>
    </>
  );
}
