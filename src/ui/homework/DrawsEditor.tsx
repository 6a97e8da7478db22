// Sets the ranges from which each student draws their own numbers.
import { Trash2 } from 'lucide-react';
import { clamp } from '../../geometry/vector';
import type { Draw } from '../../scenario/homework/schema';
import { capitalised, type Parameter } from '../../scenario/parameters';
import { domainFrame } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { parameterFor, rangeAround, referenceTo } from '../../scenario/vary';
import { useScenario } from '../../state/document';
import { useResults } from '../../state/results';
import { oneClick } from '../guide/oneClick';
import { IconButton } from '../inputs/buttons';
import { AddMenu, NumberField } from '../inputs/fields';
import { headRangeOf } from './defaults';
import { flawOfDraw } from './flaws';
import { numbersOf, seedOf } from './numbers';
import type { StepEditorProps } from './QuestionEditor';
import { Flaw } from '../guide/Flaw';

/** A new range is wide enough that a neighbour's answer will not do. */
function firstRange(parameter: Parameter, scenario: Scenario): Pick<Draw, 'min' | 'max'> {
  const { path, value = 0, scale, allowed: [least, most] = [-Infinity, Infinity] } = parameter;
  if (path === 'seed') return { min: 1, max: 100_000 };
  const reaches: Partial<Record<Parameter['scale'], number>> = {
    level: headRangeOf(scenario, useResults.getState().picture) / 4,
    angle: 30,
    coordinate: domainFrame(scenario.domain).width / 10,
  };
  const reach = reaches[scale];
  const ends = reach ? [value - reach, value + reach] : [value / 2, value * 2];
  const [min, max] = ends
    .map((end) => clamp(Number(end.toPrecision(reach ? 7 : 2)), least, most))
    .sort((a, b) => a - b);
  const usual = rangeAround(scenario, parameter);
  return min < max ? { min, max } : { min: usual.min, max: usual.max };
}

export function DrawsEditor({ step: { draws = [] }, update }: StepEditorProps) {
  const scenario = useScenario();
  const set = (all: Draw[]) => update({ draws: all.length > 0 ? all : undefined });
  const taken = new Set(draws.map((draw) => parameterFor(scenario, draw)?.path));
  return (
    <>
      <b>In this step, each student draws</b>
      {draws.map((draw, index) => {
        const parameter = parameterFor(scenario, draw);
        const name = capitalised(parameter?.name ?? draw.parameter);
        const flaw = flawOfDraw(draw, scenario);
        const end = (key: 'min' | 'max', label: string) => (
          <NumberField
            label={label}
            unit={parameter?.unit}
            value={draw[key]}
            onChange={(value) => set(draws.with(index, { ...draw, [key]: value }))}
          />
        );
        return (
          <fieldset key={name} aria-label={`Drawn: ${name}`}>
            <header>
              {name}
              <IconButton
                icon={Trash2}
                label={`Do not draw ${name}`}
                onClick={oneClick(() => set(draws.toSpliced(index, 1)))}
              />
            </header>
            {end('min', 'From')}
            {end('max', 'To')}
            <Flaw text={flaw} />
          </fieldset>
        );
      })}
      <AddMenu
        label="Add a number to draw"
        options={[...numbersOf(scenario), ...seedOf(scenario)].filter(([{ path }]) => !taken.has(path))}
        onPick={(parameter) => set([...draws, { ...referenceTo(parameter), ...firstRange(parameter, scenario) }])}
      />
    </>
  );
}
