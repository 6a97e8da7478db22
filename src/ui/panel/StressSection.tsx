import { readable } from '../../io/readable';
import type { Stress } from '../../scenario/geology/schema';
import { setView } from '../../state/document';
import { addStress, growWithDepth, makeUniform, removeStress, useHasStress } from '../../state/stress';
import { useFrame } from '../../state/view';
import { isUpright } from '../../scenario/defaults';
import { Toggle } from '../inputs/buttons';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';
import { useLast } from '../inputs/useLast';
import { Section } from './Section';

export const StressSwitch = () => (
  <ModelSwitch label="Put the rock under stress" isOn={useHasStress()} add={addStress} remove={removeStress} />
);

export function StressSection({ stress }: { stress: Stress }) {
  const { domain } = useFrame();
  const { azimuth = 0, maxHorizontal, minHorizontal, vertical } = stress;
  const varies = [maxHorizontal, minHorizontal, vertical].some((value) => typeof value === 'string');
  const uniform = useLast(varies ? undefined : stress);
  return (
    <Section title="Stress" summary={`toward ${readable(azimuth)}°`} startsOpen>
      <ParameterField path="stress.azimuth" />
      <div className="buttons">
        <button type="button" onClick={() => setView({ chart: 'mohr' })}>
          Mohr diagram
        </button>
        <button type="button" onClick={() => setView({ sweep: { parameter: 'stress.azimuth' } })}>
          Sweep the direction
        </button>
      </div>
      <Section title="Size of the stresses" isMinor>
        <ParameterField path="stress.maxHorizontal" />
        <ParameterField path="stress.minHorizontal" />
        <ParameterField path="stress.vertical" />
        {isUpright(domain) && (
          <Toggle
            label="Growing with depth, from 0 at the top"
            isOn={varies}
            onChange={(isOn) => (isOn ? growWithDepth() : makeUniform(uniform))}
          />
        )}
        {varies && <p className="hint">An expression is in Pa. The arrows give the stress in the model’s middle.</p>}
      </Section>
      <p className="hint">
        These are effective stresses, and they are given: the flow does not change them, however hard a well is pumped.
        {domain.plane === 'section' && ' The section runs east, and its fractures strike north.'}
      </p>
    </Section>
  );
}
