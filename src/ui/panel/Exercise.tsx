import { dimensionOf } from '../../scenario/defaults';
import type { Control, Scenario } from '../../scenario/schema';
import { edit, patched, setView, useScenario } from '../../state/document';
import { availableControls } from '../guide/controls';
import { Toggle } from '../inputs/buttons';
import { TextField } from '../inputs/TextInput';
import { Section } from './Section';

const NAMES: Partial<Record<Control['parameter'], string>> = {
  drag: 'dragging in the picture',
  forchheimer: 'inertia (Forchheimer)',
  rock: 'the rock’s conductivity',
  boundary: 'head or inflow',
  unknowns: 'the mesh budget',
};

const FLAT_NAMES: typeof NAMES = { ...NAMES, orientation: 'angle', size: 'length' };

function Form() {
  const scenario = useScenario();
  const names = dimensionOf(scenario.domain) === 2 ? FLAT_NAMES : NAMES;
  const { exercise = { controls: [] } } = scenario;
  const set = (changes: Partial<NonNullable<Scenario['exercise']>>) => edit({ exercise: patched(exercise, changes) });
  const isSame = (a: Control) => (b: Control) => a.parameter === b.parameter && a.of === b.of;
  return (
    <>
      <TextField
        label="Question"
        hint="What students should predict or find out."
        rows={3}
        value={exercise.question ?? ''}
        onCommit={(text) => set({ question: text || undefined })}
      />
      <TextField
        label="Explanation"
        hint="Hidden until they ask for it."
        rows={3}
        value={exercise.explanation ?? ''}
        onCommit={(text) => set({ explanation: text || undefined })}
      />
      <div role="group" aria-label="Controls for students">
        <b>Students may change</b>
        {availableControls(scenario).map((control) => (
          <Toggle
            key={`${control.parameter} ${control.of}`}
            label={[control.of, names[control.parameter] ?? control.parameter].filter(Boolean).join(': ')}
            isOn={exercise.controls.some(isSame(control))}
            onChange={(isOn) =>
              set({
                controls: isOn
                  ? [...exercise.controls, control]
                  : exercise.controls.filter((other) => !isSame(control)(other)),
              })
            }
          />
        ))}
      </div>
      <div className="buttons">
        <button type="button" className="primary" onClick={() => setView({ present: true })}>
          Present it
        </button>
        {scenario.exercise && (
          <button type="button" onClick={() => edit({ exercise: undefined })}>
            Remove the exercise
          </button>
        )}
      </div>
      <p className="hint">Share from the presentation, and students get just that view.</p>
    </>
  );
}

export const Exercise = () => (
  <Section title="Make an exercise">
    <Form />
  </Section>
);
