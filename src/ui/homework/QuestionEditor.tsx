// Sets the number that a step asks for. The teacher never types its value, which is read from the model.
import { Trash2 } from 'lucide-react';
import { unitOfAnswer } from '../../io/homework/question';
import { UNITS } from '../../io/units';
import type { Step } from '../../scenario/exercise';
import { DEFAULT_TOLERANCE, type NumberQuestion } from '../../scenario/homework/schema';
import { domainFrame, roughly } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { parameterFor, referenceTo } from '../../scenario/vary';
import { patched, useScenario, type ValidationError, wholeScenario } from '../../state/document';
import { useResults } from '../../state/results';
import { offersFor } from '../explore/offers';
import { oneClick } from '../guide/oneClick';
import { IconButton } from '../inputs/buttons';
import { AddMenu, NumberField, SelectField } from '../inputs/fields';
import { headRangeOf, hidingFor, unitFor } from './defaults';
import { numbersOf } from './numbers';
import { RightValuePreview } from './RightValuePreview';

export interface StepEditorProps {
  step: Step;
  update: (changes: Partial<Step>) => ValidationError;
}

/** A head, a place and an angle have an arbitrary zero, so they are marked within an amount and not within a share. */
function marginFor({ quantity, parameter = '', of }: NumberQuestion, scenario: Scenario): number | undefined {
  const isHead = quantity?.kind === 'probe' || quantity?.kind === 'well';
  const scale = isHead ? 'level' : quantity ? undefined : parameterFor(scenario, { parameter, of })?.scale;
  if (scale === 'level') return roughly(headRangeOf(scenario, useResults.getState().picture) / 50);
  return scale === 'coordinate' ? roughly(domainFrame(scenario.domain).width / 20) : scale === 'angle' ? 10 : undefined;
}

function useAskable(watched?: NumberQuestion['quantity']): [NumberQuestion, string, string][] {
  const scenario = useScenario();
  const result = useResults((state) => state.picture?.result);
  const rivers = scenario.rivers.map(({ id }) => ({
    quantity: { kind: 'boundary', id } as const,
    name: `Flow through ${id}`,
  }));
  const results = [...offersFor(scenario, result, watched), ...rivers].filter(
    ({ quantity }) => quantity.kind !== 'answer',
  );
  return [
    ...results.map(({ quantity, name }): [NumberQuestion, string, string] => [{ quantity }, name, 'Results']),
    ...numbersOf(scenario).map(([own, name, group]): [NumberQuestion, string, string] => [
      referenceTo(own),
      name,
      group,
    ]),
  ];
}

const subjectOf = ({ quantity, parameter, of }: NumberQuestion) => [quantity?.kind, quantity?.id, parameter, of].join();

export function QuestionEditor({ step: { number, hide }, update }: StepEditorProps) {
  const scenario = useScenario();
  const askable = useAskable(number?.quantity);
  const ask = (asked: NumberQuestion): void => {
    const unit = unitFor(asked, wholeScenario());
    update({
      number: patched(asked, { unit, within: marginFor(asked, scenario) }),
      hide: hidingFor(asked, scenario, hide),
    });
  };
  if (!number) return <AddMenu label="Ask for a number" options={askable} onPick={ask} />;
  const { quantity, within, tolerance = DEFAULT_TOLERANCE } = number;
  const set = (changes: Partial<NumberQuestion>) => update({ number: patched(number, changes) });
  const unit = unitOfAnswer(number, wholeScenario());
  const name = askable.find(([own]) => subjectOf(own) === subjectOf(number))?.[1] ?? 'A number';
  const units = [...new Set([unit.name, ...Object.keys(UNITS[unit.kind])])].sort();
  const setMoment = (at?: number) => set({ quantity: patched(quantity!, { at }) });
  return (
    <fieldset aria-label="The number asked for">
      <header>
        {name}
        <IconButton icon={Trash2} label="Ask for no number" onClick={oneClick(() => update({ number: undefined }))} />
      </header>
      {quantity && scenario.time && (
        <NumberField
          label="At"
          unit="duration"
          placeholder="the end"
          value={quantity.at}
          onChange={setMoment}
          onClear={setMoment}
        />
      )}
      <SelectField
        label="Unit"
        value={unit.name}
        options={units.map((own) => [own, own || 'a plain number'])}
        onChange={(own) => set({ unit: own })}
      />
      {within === undefined ? (
        <NumberField
          label="Tolerance, in %"
          value={Number((100 * tolerance).toPrecision(10))}
          onChange={(percent) =>
            percent > 0 && percent <= 100
              ? set({ tolerance: percent / 100 })
              : 'Tolerance: must be above 0, and at most 100.'
          }
        />
      ) : (
        <NumberField label="Right within" unit={unit.kind} value={within} onChange={(own) => set({ within: own })} />
      )}
      {quantity && <RightValuePreview asked={number} unit={unit} />}
      <p className="hint">
        The right value is read from the model, and is marked no tighter than its error. Students do not see the editor,
        so state the numbers that they need.
      </p>
    </fieldset>
  );
}
