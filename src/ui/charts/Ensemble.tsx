import type { Remote } from 'comlink';
import { useMemo, useState } from 'react';
import { median } from '../../core/particles/release';
import type { Scenario } from '../../scenario/schema';
import { modelKey, whenIdle } from '../../state/results';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress } from '../BatchProgress';
import { explorePool, lightened, useSettledScenario } from '../explore/background';
import { useUnits } from '../../state/view';
import { Chips } from '../inputs/buttons';
import { SaveNumbers } from './SaveNumbers';
import { useBatch } from '../useBatch';
import { histogram, Plot } from './Plot';

const SIZES = [30, 100, 500];

const isSameButForSeed = (held: Scenario, now: Scenario) =>
  modelKey({ ...held, seed: undefined }) === modelKey({ ...now, seed: undefined });

export function Ensemble() {
  const { settled } = useSettledScenario(isSameButForSeed);
  const [size, setSize] = useState(SIZES[0]);
  const plan = useMemo(() => {
    const light = lightened(settled);
    return {
      tasks: Array.from({ length: size }, (_, index) => (api: Remote<ExploreApi>) => api.realise(light, index + 1)),
      whenClear: whenIdle,
    };
  }, [settled, size]);
  const batch = useBatch(explorePool, plan);
  const runs = batch.results.flatMap((run) => run ?? []);
  const flows = runs.flatMap(({ flow }) => flow || []).sort((a, b) => a - b);
  const percolating = runs.filter(({ percolates }) => percolates).length;
  const units = useUnits();
  const [unit, unitSize] = [units.name('rate'), units.size('rate')];
  const rows = () => [
    ['Seed', `Flow (${unit})`, 'Percolates'],
    ...runs.map(({ seed, flow, percolates }) => [seed, flow && flow / unitSize, Number(percolates)]),
  ];
  return (
    <div className="beside">
      {flows.length > 0 ? (
        <Plot
          title="Histogram of the flow"
          x={{ label: `Flow (${unit}), where there is any`, isLogarithmic: true }}
          y={{ label: 'Share of those networks (%)' }}
          series={[
            {
              name: 'flow',
              points: histogram(
                flows.map((flow) => flow / unitSize),
                true,
                14,
              ),
              look: 'area',
            },
          ]}
          rows={null}
        />
      ) : (
        <p className="empty plot">No network has carried water so far.</p>
      )}
      <div className="aside">
        <p>
          <b>{`${percolating} of ${runs.length} percolate`}</b>
          {runs.length > 0 && ` (${Math.round((100 * percolating) / runs.length)}%)`}
        </p>
        {flows.length > 0 && (
          <p className="hint">{`Their median flow is ${units.amount(median(flows)!, 'rate', 3)}.`}</p>
        )}
        <div className="buttons">
          <Chips
            label="Seeds"
            options={SIZES.map((count) => [count, String(count)] as const)}
            isOn={(count) => count === size}
            onPick={setSize}
          />
          <SaveNumbers name="seeds" rows={runs.length > 0 ? rows : undefined} />
        </div>
        <BatchProgress
          batch={batch}
          noun={`seeds${runs.length < batch.done ? `, ${batch.done - runs.length} refused` : ''}`}
        />
      </div>
    </div>
  );
}
