// Says in words what a fitted model takes for granted.
import { domainFrame } from '../../scenario/pose';
import { ownersOf, parametersOf } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';
import { counted } from '../format';
import { readable, type Units } from '../readable';

/** Only this many items of each list have their numbers set out. */
const MOST_LISTED = 6;

function shapeOf({ domain }: Scenario): string {
  const { dimension, size } = domainFrame(domain);
  const sides = size.slice(0, dimension).map((side) => readable(side, 3));
  const extent = domain.shape === 'disc' ? `a disc ${sides[0]} m across` : `${sides.join(' by ')} m`;
  if (dimension === 3) return `The model is a block of ${extent}.`;
  if (domain.plane === 'section') return `The model is a vertical section, ${extent}, with no flow across it.`;
  return `The model is one level layer, ${extent}. Its flow is horizontal, and each well is open through all of it.`;
}

export function assumptionsOf(scenario: Scenario): string[] {
  const { matrix, zones, fractures, sets, rivers, boundaries, unconfined, time, tracer } = scenario;
  const parts = Object.entries({ zone: zones, fracture: fractures, 'set of random fractures': sets, river: rivers })
    .filter(([, { length }]) => length > 0)
    .map(([name, { length }]) =>
      name.startsWith('set') ? `${counted(length, 'set')} of random fractures` : counted(length, name),
    );
  const isUniform = typeof matrix.conductivity === 'number' && !matrix.variation;
  const held = boundaries.filter(({ head }) => head !== undefined).map(({ id }) => `“${id}”`);
  const isLeaky = [matrix, ...zones].some(({ leakage }) => leakage?.leakance);
  return [
    shapeOf(scenario),
    unconfined
      ? 'It has a water table, which gives up its water at once as it falls.'
      : 'It is confined, and stays full of water.',
    `The rock follows Darcy’s law${isUniform ? ', and is the same everywhere and in every direction' : ''}${parts.length > 0 ? `, apart from ${parts.join(', ')}` : ''}.`,
    ...(isLeaky ? ['Water leaks through an aquitard that stores none, from a head that does not change.'] : []),
    held.length > 0
      ? `The head is held on ${held.join(', ')}. Any side with no boundary is closed.`
      : 'No head is held on its sides.',
    time
      ? `It starts ${time.initial === undefined ? 'in steady flow, with its wells off' : 'from the given heads'}.`
      : 'The flow is steady.',
    ...(tracer ? ['The tracer does not change the water’s density, and any sorption is linear and instant.'] : []),
  ];
}

/** Lists the name and the value of each number that matters and was not fitted. */
export function givenNumbers(scenario: Scenario, fitted: string[], units: Units): string[][] {
  const isShown = /\.(radius|casingRadius|skin|slug|rate|mass|at\[\d\]|points\[0\]\[\d\])$/;
  return ownersOf(scenario, MOST_LISTED)
    .flatMap(({ path }) => parametersOf(scenario, path))
    .filter(
      ({ path, menu, given }) =>
        !fitted.includes(path) && (menu === 'usual' || (given !== undefined && isShown.test(path))),
    )
    .filter(({ path, scale, value }) => !path.startsWith('domain.center') && (scale !== 'coordinate' || value !== 0))
    .map(({ name, value, unit }) => [name, units.amount(value!, unit, 6)]);
}
