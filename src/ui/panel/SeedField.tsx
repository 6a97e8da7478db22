import { DEFAULT_SEED } from '../../scenario/sets/portable';
import { edit, useDocument } from '../../state/document';
import { ParameterField } from '../inputs/ParameterField';

export function SeedField() {
  const seed = useDocument((state) => state.scenario.seed ?? DEFAULT_SEED);
  const hasSets = useDocument((state) => state.scenario.sets.length > 0);
  return (
    <>
      <ParameterField path="seed" value={seed} />
      <button type="button" onClick={() => edit({ seed: seed + 1 })}>
        {hasSets ? 'Draw another network' : 'Draw another field'}
      </button>
    </>
  );
}
