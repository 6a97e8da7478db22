import { useMemo } from 'react';
import { Units } from '../io/readable';
import { dimensionOf } from '../scenario/defaults';
import { exaggerationOf } from '../scenario/exaggeration';
import { type DomainFrame, domainFrame } from '../scenario/pose';
import { type FullView, withViewDefaults } from '../scenario/view';
import { useDocument } from './document';

const DEFAULTS = { 2: withViewDefaults({}, 2), 3: withViewDefaults({}, 3) };

export function viewOption<Key extends keyof FullView>(
  key: Key,
  { view, scenario } = useDocument.getState(),
): FullView[Key] {
  return ((view as Partial<FullView>)[key] ?? DEFAULTS[dimensionOf(scenario.domain)][key]) as FullView[Key];
}

export function useViewOption<Key extends keyof FullView>(key: Key): FullView[Key] {
  return useDocument((state) => viewOption(key, state));
}

/** A chart of time, of a tracer or of a stress goes when that is undone, and comes back when it is redone. */
export function useChart(): FullView['chart'] {
  return useDocument(({ view: { chart }, scenario }) => {
    if (chart === 'hydrograph' || chart === 'diagnostic' || chart === 'packer') return scenario.time && chart;
    if (chart === 'mohr') return scenario.stress && chart;
    return chart === 'breakthrough' ? scenario.tracer && chart : chart;
  });
}

export function useUnits(): Units {
  const choice = useViewOption('units');
  return useMemo(() => new Units(choice), [choice]);
}

/** The frame stays the same object until the domain changes. */
export function useFrame(): DomainFrame {
  const domain = useDocument((state) => state.scenario.domain);
  return useMemo(() => domainFrame(domain), [domain]);
}

export const useExaggeration = (): number => useDocument(({ scenario, view }) => exaggerationOf(scenario.domain, view));
