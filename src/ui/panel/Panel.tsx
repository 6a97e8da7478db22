import { formatNumber } from '../../io/format';
import { meanConductivity } from '../../scenario/defaults';
import { edit, patched, useDocument } from '../../state/document';
import { useShortcuts } from '../shortcuts';
import { Boundaries } from './Boundaries';
import { Display } from './Display';
import { Exercise } from './Exercise';
import { Fixtures } from './Fixtures';
import { Fractures } from './Fractures';
import { Pipes } from './Pipes';
import { RockFields } from './RockFields';
import { Section } from './Section';
import { Sets } from './Sets';
import { Setup } from './Setup';
import { WaterBudget } from './WaterBudget';
import { Wells } from './Wells';

function Rock() {
  const matrix = useDocument((state) => state.scenario.matrix);
  return (
    <Section title="Rock" summary={`${formatNumber(meanConductivity(matrix.conductivity), 2)} m/s`}>
      <RockFields rock={matrix} update={(changes) => edit({ matrix: patched(matrix, changes) })} />
    </Section>
  );
}

export function Panel() {
  useShortcuts();
  const hasSets = useDocument((state) => state.scenario.sets.length > 0);
  // Half-typed text must not carry over into another scenario.
  const opening = useDocument((state) => state.opening);
  return (
    <aside className="panel" aria-label="Scenario">
      <div key={opening} className="sections">
        <Fractures />
        {hasSets && <Sets />}
        <Rock />
        <Boundaries />
        <Display />
        <Section
          title="More"
          summary={hasSets ? 'wells, zones, method' : 'random sets, wells, zones, method'}
          opensFor={useDocument(({ selection }) =>
            selection && ['wells', 'pipes', 'zones', 'probes'].includes(selection.kind) ? selection : null,
          )}
        >
          {!hasSets && <Sets />}
          <Wells />
          <Pipes />
          <Fixtures />
          <Setup />
          <Exercise />
        </Section>
      </div>
      <WaterBudget />
    </aside>
  );
}
