import { Trash2 } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { MOST_CHOICES, MOST_STEPS, type Step } from '../../scenario/exercise';
import { stepsOf } from '../../scenario/steps';
import { edit, patched, setView, useDocument, useScenario, type ValidationError } from '../../state/document';
import { editedSteps, editStep, present, stepNumber, withSteps } from '../../state/exercise';
import { addPiezometer } from '../../state/items';
import { usePage } from '../../state/page';
import { DrawsEditor } from '../homework/DrawsEditor';
import { flawsOfQuestion, revealedEarlier } from '../homework/flaws';
import { HidingEditor } from '../homework/HidingEditor';
import { QuestionEditor } from '../homework/QuestionEditor';
import { Chips, IconButton, Toggle } from '../inputs/buttons';
import { TextField } from '../inputs/TextInput';
import { AddButton, Section } from '../panel/Section';
import { ControlsEditor } from './ControlsEditor';
import { Flaw } from './Flaw';
import { oneClick } from './oneClick';

type Update = (changes: Partial<Step>) => ValidationError;

function Choices({ step: { choices = [], answer }, update }: { step: Step; update: Update }) {
  const remove = (index: number) => {
    const rest = choices.toSpliced(index, 1);
    const right = answer === undefined || answer === index ? undefined : answer - Number(answer > index);
    update({ choices: rest.length > 0 ? rest : undefined, answer: right });
  };
  return (
    <>
      {choices.map((choice, index) => {
        const set = (changes: Partial<typeof choice>) =>
          update({ choices: choices.with(index, patched(choice, changes)) });
        return (
          <fieldset key={index} aria-label={`Prediction ${index + 1}`}>
            <header>
              <Toggle
                label="The right one"
                isOn={answer === index}
                onChange={(isOn) => update({ answer: isOn ? index : undefined })}
              />
              <IconButton
                icon={Trash2}
                label={`Remove prediction ${index + 1}`}
                onClick={oneClick(() => remove(index))}
              />
            </header>
            <TextField label="Prediction" rows={1} value={choice.text} onCommit={(text) => set({ text })} />
            <TextField
              label="Reason"
              hint="Shown to those who chose it."
              rows={2}
              value={choice.reason ?? ''}
              onCommit={(text) => set({ reason: text || undefined })}
            />
          </fieldset>
        );
      })}
      {choices.length < MOST_CHOICES && (
        <div className="buttons">
          <AddButton
            label="prediction"
            onClick={() => update({ choices: [...choices, { text: `Prediction ${choices.length + 1}` }] })}
          />
        </div>
      )}
    </>
  );
}

function addStep(): void {
  const steps = editedSteps();
  const { model, controls, draws } = steps[stepNumber() - 1];
  editStep(steps.toSpliced(stepNumber(), 0, { model, controls, ...(draws && { draws }) }), stepNumber() + 1);
}

function removeStep(): void {
  const rest = editedSteps().toSpliced(stepNumber() - 1, 1);
  editStep(rest, Math.min(stepNumber(), rest.length));
}

function Form() {
  const scenario = useScenario();
  const number = useDocument(stepNumber);
  const steps = stepsOf(scenario);
  const step = steps[number - 1];
  const isHomework = scenario.exercise?.homework ?? false;
  const setHomework = (isOn: boolean) => edit({ exercise: patched(withSteps(steps), { homework: isOn || undefined }) });
  const update: Update = (changes) => edit({ exercise: withSteps(steps.with(number - 1, patched(step, changes))) });
  const words = (field: 'text' | 'question' | 'task' | 'explanation', label: string, hint?: string) => (
    <TextField
      label={label}
      hint={hint}
      rows={2}
      value={step[field] ?? ''}
      onCommit={(text) => update({ [field]: text || undefined })}
    />
  );
  return (
    <>
      <Toggle label="Homework: own numbers, and a code to hand in" isOn={isHomework} onChange={setHomework} />
      <div className="buttons">
        <Chips
          label="Steps"
          options={steps.map((_, index) => [index + 1, `Step ${index + 1}`] as const)}
          isOn={(other) => other === number}
          onPick={(other) => editStep(editedSteps(), other)}
        />
        {steps.length < MOST_STEPS && <AddButton label="step" onClick={addStep} />}
      </div>
      <p className="hint">Each step starts from the model and the view as you leave them.</p>
      <div key={number} className="exercise-step">
        {words('text', 'Introduction')}
        {words('question', 'Question')}
        {!step.number && !step.site?.locate && <Choices step={step} update={update} />}
        {!step.choices?.length && !step.site?.locate && <QuestionEditor step={step} update={update} />}
        <HidingEditor step={step} update={update} />
        {flawsOfQuestion(step, scenario).map((flaw) => (
          <Flaw key={flaw} text={flaw} />
        ))}
        <Flaw text={revealedEarlier(editedSteps(), number - 1)} />
        {isHomework && <DrawsEditor step={step} update={update} />}
        {words('task', 'What to try')}
        <ControlsEditor controls={step.controls} onChange={(controls) => update({ controls })} />
        <div className="buttons">
          <AddButton label="probe to read" onClick={addPiezometer} />
        </div>
        {words('explanation', 'Explanation', 'Hidden until they ask for it.')}
      </div>
      <Toggle
        label="Set $…$ as mathematics"
        isOn={scenario.exercise?.mathematics ?? false}
        onChange={(isOn) => edit({ exercise: patched(scenario.exercise!, { mathematics: isOn || undefined }) })}
      />
      <div className="buttons">
        <button type="button" className="primary" onClick={present}>
          Present it
        </button>
        {isHomework && (
          <button type="button" onClick={() => usePage.setState({ files: [], dialog: 'marking' })}>
            Mark the class…
          </button>
        )}
        {steps.length > 1 ? (
          <button type="button" onClick={oneClick(removeStep)}>
            Remove this step
          </button>
        ) : (
          <button type="button" onClick={oneClick(() => edit({ exercise: undefined }) ?? setView({ step: undefined }))}>
            Remove the exercise
          </button>
        )}
      </div>
      <p className="hint">Share gives students the exercise from its start, without this editor.</p>
    </>
  );
}

export function ExerciseEditor() {
  const top = useRef<HTMLDivElement>(null);
  // It appears above whatever was being edited.
  useEffect(() => {
    if (useDocument.getState().past.length > 0) top.current?.scrollIntoView({ block: 'start' });
  }, []);
  return (
    <div ref={top}>
      <Section title="Exercise" startsOpen>
        <Form />
      </Section>
    </div>
  );
}
