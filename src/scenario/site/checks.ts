// The rules for rivers, leakage and isochrones that span several fields.
import { aquiferOf, dimensionOf, isUpright } from '../defaults';
import { type Problem, problem } from '../errors';
import { traitsOf } from '../methods';
import type { Scenario } from '../schema';

function checkRiversAndLeakage(scenario: Scenario): Problem[] {
  const { domain, matrix, zones, rivers, boundaries } = scenario;
  const paths = [
    ...(rivers.length > 0 ? ['rivers'] : []),
    ...(matrix.leakage ? ['matrix.leakage'] : []),
    ...zones.flatMap(({ leakage }, index) => (leakage ? `zones[${index}].leakage` : [])),
  ];
  const { name, takes } = traitsOf(scenario);
  if (isUpright(domain)) return paths.map((path) => problem(path, 'onlyInMap'));
  if (!takes.includes('rock') || !takes.includes('plumbing'))
    return paths.map((path) => problem(path, 'methodTakesNoLeakage', { name }));
  return rivers.flatMap(({ id, points }, index) => {
    const path = `rivers[${index}]`;
    const wrong = points.findIndex(({ length }) => length !== 2);
    if (wrong >= 0) return problem(`${path}.points[${wrong}]`, 'coordinateCount', { dimension: 2 });
    if (points.every(([x, y]) => x === points[0][0] && y === points[0][1]))
      return problem(`${path}.points`, 'riverOfNoLength');
    // Measurements and a tracer's results name rivers and boundaries alike.
    return boundaries.some((boundary) => boundary.id === id) ? problem(`${path}.id`, 'idOfBoundary', { id }) : [];
  });
}

/** Says why a scenario can have no isochrones, or gives null if it can. */
export function whyNoIsochrones(scenario: Scenario): Problem | null {
  const { domain, time, pipes } = scenario;
  const isPlan = dimensionOf(domain) === 2 && aquiferOf(scenario) !== 'freeSurface';
  if (!isPlan) return problem('isochrones', 'isochronesInPlan');
  if (time) return problem('isochrones', 'isochronesWithTime');
  if (pipes.length > 0) return problem('isochrones', 'isochronesWithPipes');
  const { name, takes } = traitsOf(scenario);
  return takes.includes('rock') && takes.includes('tracer')
    ? null
    : problem('isochrones', 'methodTakesNoIsochrones', { name });
}

function checkIsochrones(scenario: Scenario): Problem[] {
  const { isochrones = [], wells } = scenario;
  const refusal = isochrones.length > 0 && whyNoIsochrones(scenario);
  if (refusal) return [refusal];
  return isochrones.flatMap(({ of }, index) =>
    wells.some(({ id }) => id === of) ? [] : problem(`isochrones[${index}].of`, 'notAWell', { of }),
  );
}

export const checkSite = (scenario: Scenario): Problem[] => [
  ...checkRiversAndLeakage(scenario),
  ...checkIsochrones(scenario),
];
