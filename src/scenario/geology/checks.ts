// The rules for stress, layers, sets and variation that span several fields.
import { dimensionOf, isUpright } from '../defaults';
import { type Problem, problem } from '../errors';
import { mentions } from '../expression';
import { LIMITS } from '../limits';
import type { Domain, Layer, Scenario } from '../schema';
import type { Closure, Variation } from './schema';
import { compileValue } from './stress';

function checkStress({ stress, domain }: Scenario): Problem[] {
  if (!stress) return [];
  const { maxHorizontal, minHorizontal, vertical } = stress;
  if (vertical === undefined && isUpright(domain)) return [problem('stress.vertical', 'verticalStressNeeded')];
  const isSwapped =
    typeof maxHorizontal === 'number' && typeof minHorizontal === 'number' && minHorizontal > maxHorizontal;
  return isSwapped ? [problem('stress.minHorizontal', 'stressesSwapped')] : [];
}

export function checkLayer(path: string, { dip = 0, dipDirection = 90 }: Layer, domain: Domain): Problem[] {
  if (!isUpright(domain)) return dip > 0 ? [] : [problem(`${path}.dip`, 'levelLayerInMap')];
  const leavesSection = dimensionOf(domain) === 2 && dip > 0 && dipDirection !== 90 && dipDirection !== 270;
  return leavesSection ? [problem(`${path}.dipDirection`, 'dipOutOfSection')] : [];
}

function checkVariation(owner: string, variation: Variation | undefined, dimension: number): Problem[] {
  if (!variation) return [];
  const path = `${owner}.variation`;
  const { factor, sigma, length } = variation;
  if ((sigma === undefined) !== (length === undefined))
    return [problem(`${path}.${sigma === undefined ? 'sigma' : 'length'}`, 'incompleteField')];
  if (factor === undefined && sigma === undefined) return [problem(path, 'emptyVariation')];
  if (Array.isArray(length) && length.length !== dimension)
    return [problem(`${path}.length`, 'entryCount', { dimension })];
  const formula = compileValue(factor ?? 1, path);
  const isTooSmall = !formula.over && !(formula(0, 0, 0) >= LIMITS.smallest);
  return isTooSmall ? [problem(`${path}.factor`, 'notPositive', { least: LIMITS.smallest })] : [];
}

const checkClosure = (owner: string, closure: Closure | undefined, aperture: number): Problem[] =>
  (closure?.residual ?? 0) > aperture ? [problem(`${owner}.closure.residual`, 'residualTooWide', { aperture })] : [];

function checkSet({ sets, zones, domain }: Scenario, index: number): Problem[] {
  const { zone, abuts = [], aperture, closure, variation } = sets[index];
  const path = `sets[${index}]`;
  const earlier = sets.slice(0, index).map(({ id }) => id);
  return [
    ...(zone === undefined || zones.some(({ id }) => id === zone)
      ? []
      : [problem(`${path}.zone`, 'notAZone', { zone })]),
    ...abuts.flatMap((id, k) =>
      earlier.includes(id) ? [] : problem(`${path}.abuts[${k}]`, 'notAnEarlierSet', { id }),
    ),
    ...checkClosure(path, closure, aperture.distribution === 'fixed' ? aperture.value : Infinity),
    ...checkVariation(path, variation, dimensionOf(domain)),
  ];
}

/** Lists the stresses and the factors that use z. In 2D it is always 0, so they do not change with depth as was meant. */
export function pathsThatUseZ({ stress, matrix, zones, fractures, sets }: Scenario): string[] {
  const factors = Object.entries({ zones, fractures, sets }).flatMap(([list, items]) =>
    items.flatMap(({ variation }, index) =>
      variation ? [[`${list}[${index}].variation.factor`, variation.factor]] : [],
    ),
  );
  const stresses = Object.entries(stress ?? {}).map(([name, value]) => [`stress.${name}`, value]);
  return [...stresses, ['matrix.variation.factor', matrix.variation?.factor], ...factors].flatMap(([path, value]) =>
    typeof value === 'string' && mentions(value, 'z') ? String(path) : [],
  );
}

function checkDepths(scenario: Scenario): Problem[] {
  const isSection = dimensionOf(scenario.domain) === 2 && isUpright(scenario.domain);
  return isSection ? pathsThatUseZ(scenario).map((path) => problem(path, 'noZInSection')) : [];
}

export function checkGeology(scenario: Scenario): Problem[] {
  const { domain, matrix, zones, fractures, sets } = scenario;
  const dimension = dimensionOf(domain);
  return [
    ...checkStress(scenario),
    ...checkDepths(scenario),
    ...checkVariation('matrix', matrix.variation, dimension),
    ...zones.flatMap(({ variation }, index) => checkVariation(`zones[${index}]`, variation, dimension)),
    ...fractures.flatMap(({ closure, variation, aperture }, index) =>
      closure || variation
        ? [
            ...checkClosure(`fractures[${index}]`, closure, aperture),
            ...checkVariation(`fractures[${index}]`, variation, dimension),
          ]
        : [],
    ),
    ...sets.flatMap((_, index) => checkSet(scenario, index)),
  ];
}
