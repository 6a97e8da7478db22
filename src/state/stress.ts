// Switches a scenario's stress on and off.
import { dimensionOf } from '../scenario/defaults';
import { scaleOf } from '../scenario/derived';
import { defaultClosure, defaultStress, OVERBURDEN_GRADIENT } from '../scenario/geology/defaults';
import type { Stress } from '../scenario/geology/schema';
import { stressFieldOf } from '../scenario/geology/stress';
import { domainFrame } from '../scenario/pose';
import type { Fracture, Scenario } from '../scenario/schema';
import type { FractureSet } from '../scenario/sets/schema';
import { currentScenario, edit, patched, setView, useDocument, type ValidationError } from './document';
import { switchOff, withSetAside } from './setAside';

export const useHasStress = (): boolean => useDocument(({ scenario }) => scenario.stress !== undefined);

export const typicalAperture = ({ aperture }: Pick<Fracture | FractureSet, 'aperture'>): number =>
  typeof aperture === 'number' ? aperture : scaleOf(aperture);

/** Gives an open crack, or a set of them, a closure if it has none. A fill props its fracture open. */
export function responding<Item extends Pick<Fracture | FractureSet, 'aperture' | 'conductivity' | 'closure'>>(
  item: Item,
): Item {
  return item.closure || item.conductivity ? item : { ...item, closure: defaultClosure(typicalAperture(item)) };
}

function withStress({ domain, fractures, sets }: Scenario): Partial<Scenario> {
  return { stress: defaultStress(domain), fractures: fractures.map(responding), sets: sets.map(responding) };
}

export function addStress(): ValidationError {
  const kept = withSetAside('stress');
  const fresh = () => edit(withStress(currentScenario()));
  // If what was set aside is now refused, the scenario gets the defaults.
  const error = kept?.stress ? edit({ ...withStress(kept), stress: kept.stress }) && fresh() : fresh();
  if (!error) setView({ fractureColours: useDocument.getState().view.fractureColours ?? 'aperture' });
  return error;
}

export function removeStress(): ValidationError {
  const { scenario, view } = useDocument.getState();
  const rigid = <Item extends Fracture | FractureSet>(item: Item): Item =>
    item.closure ? patched(item, { closure: undefined } as Partial<Item>) : item;
  const { fractures, sets } = scenario;
  const error = switchOff('stress', { stress: undefined, fractures: fractures.map(rigid), sets: sets.map(rigid) });
  const isRough = [...fractures, ...sets].some(({ variation }) => variation);
  const showsStress = ['normalStress', 'slipTendency', ...(isRough ? [] : ['aperture'])].includes(
    view.fractureColours ?? '',
  );
  if (!error && showsStress) setView({ fractureColours: undefined });
  return error;
}

export const updateStress = (changes: Partial<Stress>): ValidationError =>
  edit({ stress: { ...currentScenario().stress!, ...changes } });

/**
 * A stress that grows with depth is 0 at the top of the model, and keeps the ratios of its three parts. One that stops
 * growing keeps its value half way down.
 */
export function setGrowthWithDepth(grows: boolean): ValidationError {
  const { stress, domain } = currentScenario();
  const { centre, max } = domainFrame(domain);
  const up = dimensionOf(domain) - 1;
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const principal = stressFieldOf(stress!, domain).principalAt(centre);
  const overburden = Math.abs(principal[2] || principal[0] || 1);
  const [maxHorizontal, minHorizontal, vertical] = principal.map((value) =>
    grows ? `${rounded((OVERBURDEN_GRADIENT * value) / overburden)} * (${max[up]} - ${'xyz'[up]})` : rounded(value),
  );
  return updateStress({ maxHorizontal, minHorizontal, vertical });
}
