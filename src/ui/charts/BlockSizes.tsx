// Conductivity against the size of the block, over many seeds.
import type { Remote } from 'comlink';
import { useMemo, useState } from 'react';
import {
  type BlockStatistics,
  blockSidesOf,
  REPRESENTATIVE,
  representativeBlock,
  statisticsOf,
} from '../../experiments/representativeVolume';
import { readable } from '../../io/readable';
import { whenIdle } from '../../state/results';
import { useFrame, useUnits } from '../../state/view';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress, nameOfNumbers } from '../BatchProgress';
import { explorePool, flowKey, useSettledScenario } from '../explore/background';
import { Chips } from '../inputs/buttons';
import { useBatch } from '../useBatch';
import { Plot } from './Plot';
import { SaveNumbers } from './SaveNumbers';

const SEEDS = [20, 100];
/** The scatter of fewer seeds than this is itself too uncertain to name a size by. */
const FEWEST = 10;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** `scatter` is that of the largest block. */
function findingOf(sides: number[], representative: number, { scatter }: BlockStatistics): string {
  if (representative >= 0) {
    const from = `From ${readable(sides[representative])} m${representative === 0 ? ', the smallest tried,' : ''}`;
    return `${from} the scatter is within ${percent(REPRESENTATIVE)}, and so is the mean’s drift`;
  }
  if (Number.isNaN(scatter)) return 'The largest block passes no water';
  return scatter > REPRESENTATIVE
    ? `None is large enough: at ${readable(sides.at(-1)!)} m the scatter is ${percent(scatter)}`
    : 'None is representative: the mean still changes with the size';
}

export function BlockSizes() {
  const { settled, isStale } = useSettledScenario(
    (held, now) => flowKey({ ...held, seed: undefined }) === flowKey({ ...now, seed: undefined }),
  );
  const { dimension } = useFrame();
  const [seeds, setSeeds] = useState(SEEDS[0]);
  const [picked, setAxis] = useState(0);
  const axis = Math.min(picked, dimension - 1);
  const plan = useMemo(() => {
    const taskFor = (seed: number) => (api: Remote<ExploreApi>) => api.blockConductivities(settled, seed, axis);
    return { tasks: Array.from({ length: seeds }, (_, index) => taskFor(index + 1)), whenClear: whenIdle };
  }, [settled, seeds, axis]);
  const batch = useBatch(explorePool, plan);
  const units = useUnits();
  const size = units.size('conductivity');
  const sides = blockSidesOf(settled);
  const bySide = sides.map((_, block) =>
    batch.results.flatMap((run) => run?.[block] ?? []).map((value) => value / size),
  );
  const statistics = bySide.map(statisticsOf);
  const representative = representativeBlock(statistics);
  const label = `Conductivity along ${'xyz'[axis]} (${units.name('conductivity')})`;
  const rows = () => [
    ['Seed', 'Side of the block (m)', label],
    ...batch.results.flatMap(
      (run, index) => run?.map((value, block) => [index + 1, sides[block], value && value / size]) ?? [],
    ),
  ];
  const unsolved = batch.done * sides.length - bySide.flat().length;
  return (
    <div className="beside" data-stale={isStale}>
      <Plot
        title="Conductivity against the size of the block"
        x={{ label: 'Side of the block (m)', isLogarithmic: true, includes: [0.9 * sides[0], sides.at(-1)!] }}
        y={{ label, includes: [0] }}
        series={[
          {
            name: 'one seed',
            look: 'points',
            colour: 5,
            points: bySide.flatMap((values, block) => values.map((value): [number, number] => [sides[block], value])),
          },
          {
            name: 'mean ± deviation',
            colour: 1,
            points: batch.done > 1 ? statistics.map(({ mean }, block) => [sides[block], mean]) : [],
            spread: statistics.map(({ deviation }) => deviation),
          },
        ]}
        hasKey={false}
        rows={null}
      >
        {(x, y) =>
          representative >= 0 &&
          batch.done >= FEWEST && (
            <path
              d={`M${x(sides[representative])} ${y.range().join('V')}`}
              stroke="var(--text)"
              strokeDasharray="5 4"
            />
          )
        }
      </Plot>
      <div className="aside">
        {batch.done >= FEWEST && (
          <p role="status">
            <b>{findingOf(sides, representative, statistics.at(-1)!)}</b>
          </p>
        )}
        <p className="hint">
          A ring is a block from the middle of one draw. The band is the mean ± one deviation.
          {settled.sets.some(({ placement = 'inside', hidden }) => placement === 'inside' && !hidden) &&
            ' Sets with their centres in the box thin out in the largest blocks.'}
        </p>
        <div className="buttons">
          <Chips
            label="Along"
            options={[0, 1, 2].slice(0, dimension).map((own) => [own, 'xyz'[own]] as const)}
            isOn={(own) => own === axis}
            onPick={setAxis}
          />
          <Chips
            label="Seeds"
            options={SEEDS.map((count) => [count, String(count)] as const)}
            isOn={(count) => count === seeds}
            onPick={setSeeds}
          />
          <SaveNumbers name={nameOfNumbers(batch, 'blocks')} rows={batch.done > 0 ? rows : undefined} />
        </div>
        <BatchProgress batch={batch} noun={`seeds${unsolved > 0 ? `, ${unsolved} blocks left out as unsolved` : ''}`} />
      </div>
    </div>
  );
}
