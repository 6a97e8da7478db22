// Switches a scenario's stress on and off.
import type { Vec3 } from '../geometry/vector';
import { type HasAperture, typicalAperture } from '../scenario/derived';
import { defaultClosure, defaultStress, OVERBURDEN_GRADIENT } from '../scenario/geology/defaults';
import type { Stress } from '../scenario/geology/schema';
import { PRINCIPAL_STRESSES, stressFieldOf } from '../scenario/geology/stress';
import { domainFrame } from '../scenario/pose';
import type { Fracture, Scenario } from '../scenario/schema';
import type { FractureSet } from '../scenario/sets/schema';
import { currentScenario, edit, patched, setView, useDocument, type ValidationError } from './document';
import { switchOff, withSetAside } from './setAside';

export const useHasStress = (): boolean => useDocument(({ scenario }) => scenario.stress !== undefined);

/** Gives an open crack, or a set of them, a closure if it has none. A fill props its fracture open. */
export function responding<Item extends HasAperture & Pick<Fracture, 'conductivity' | 'closure'>>(item: Item): Item {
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

/** Gives the principal stresses half way down the model. */
function stressInMiddle(): Vec3 {
  const { stress, domain } = currentScenario();
  return stressFieldOf(stress!, domain).principalAt(domainFrame(domain).centre);
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** The stress becomes 0 at the top of the model. The vertical one grows as rock weighs, and the others keep their ratios to it. */
export function growWithDepth(): ValidationError {
  const { max, dimension } = domainFrame(currentScenario().domain);
  const depth = `(${max[dimension - 1]} - ${'xyz'[dimension - 1]})`;
  const principal = stressInMiddle();
  // With no vertical stress there are no ratios, so all three grow alike.
  const ratios = principal.map((value) => (principal[2] > 0 ? value / principal[2] : 1));
  const [maxHorizontal, minHorizontal, vertical] = ratios.map(
    (ratio) => `${rounded(ratio * OVERBURDEN_GRADIENT)} * ${depth}`,
  );
  return updateStress({ maxHorizontal, minHorizontal, vertical });
}

/** The stress goes back to a uniform one that it had before, or else keeps its value half way down. */
export function makeUniform(before?: Stress): ValidationError {
  const [maxHorizontal, minHorizontal, vertical] = before
    ? PRINCIPAL_STRESSES.map((name) => before[name])
    : stressInMiddle().map(rounded);
  return updateStress({ maxHorizontal, minHorizontal, vertical });
}
