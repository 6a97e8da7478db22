import { meanConductivity } from '../../scenario/defaults';
import { domainFrame, roughly } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import type { Leakage } from '../../scenario/site/schema';
import { currentScenario, useDocument, type ValidationError } from '../../state/document';
import { useIsMap } from '../../state/site';
import { ModelSwitch } from '../inputs/ModelSwitch';
import { ParameterField } from '../inputs/ParameterField';
import { useLast } from '../inputs/useLast';

/** The head beyond is the mean of those that are held. A change spreads about ten times as far as the first probe is from a well. */
function firstLeakage({ domain, matrix, boundaries, wells, probes }: Scenario): Leakage {
  const held = boundaries.map(({ head }) => head).filter((head) => typeof head === 'number');
  const [well, probe] = [wells[0]?.at, probes[0]?.points?.[0]];
  const tested = well && probe ? 10 * Math.hypot(well[0] - probe[0], well[1] - probe[1]) : 0;
  const reach = Math.min(tested || Infinity, domainFrame(domain).width / 4);
  return {
    head: held.reduce((sum, head) => sum + head / held.length, 0),
    leakance: roughly((meanConductivity(matrix.conductivity) * (domain.thickness ?? 1)) / reach ** 2),
  };
}

interface Props {
  path: string;
  leakage?: Leakage;
  update: (changes: { leakage?: Leakage }) => ValidationError;
}

export function LeakageFields({ path, leakage, update }: Props) {
  const last = useLast(leakage);
  const inherited = useDocument(({ scenario }) => (path === 'matrix' ? undefined : scenario.matrix.leakage));
  if (!useIsMap()) return null;
  return (
    <>
      <ModelSwitch
        label={inherited ? 'Leakage of its own' : 'Leaks through an aquitard'}
        isOn={Boolean(leakage)}
        add={() => update({ leakage: last ?? inherited ?? firstLeakage(currentScenario()) })}
        remove={() => update({ leakage: undefined })}
      />
      {leakage && <ParameterField path={`${path}.leakage.leakance`} />}
      {leakage && <ParameterField path={`${path}.leakage.head`} hint="The level of the water above or below it." />}
    </>
  );
}
