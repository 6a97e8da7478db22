import { formatNumber } from '../../io/format';
import { meanConductivity } from '../../scenario/defaults';
import { edit, patched, useDocument } from '../../state/document';
import { WaterBudget } from '../Readout';
import { Boundaries } from './Boundaries';
import { Display } from './Display';
import { Fixtures } from './Fixtures';
import { Fractures } from './Fractures';
import { RockFields } from './RockFields';
import { Section } from './Section';
import { Setup } from './Setup';

function Rock() {
  const matrix = useDocument((state) => state.scenario.matrix);
  return (
    <Section title="Rock" summary={`${formatNumber(meanConductivity(matrix.conductivity), 2)} m/s`}>
      <RockFields rock={matrix} update={(changes) => edit({ matrix: patched(matrix, changes) })} />
    </Section>
  );
}

export function Panel() {
  // Half-typed text must not carry over into another scenario.
  const opening = useDocument((state) => state.opening);
  return (
    <aside className="panel" aria-label="Scenario">
      <div key={opening} className="sections">
        <Fractures />
        <Rock />
        <Boundaries />
        <Display />
        <Section
          title="More"
          summary="wells, zones, probes, domain, mesh"
          opensFor={useDocument(({ selection }) =>
            selection && ['wells', 'zones', 'probes'].includes(selection.kind) ? selection : null,
          )}
        >
          <Fixtures />
          <Setup />
        </Section>
      </div>
      <WaterBudget />
    </aside>
  );
}
