// What the page offers to fit.
import { boreholeRadius } from '../../scenario/defaults';
import { takes } from '../../scenario/methods';
import { type Owner, ownersOf, type Parameter, parametersOf } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';

/** So many items of each list have tick boxes, and so many are in the menu. Any other is offered once it is selected. */
const MOST_TICKABLE = 3;
const MOST_LISTED = 12;

const BY_FACTORS = new Set(['logarithmic', 'proportional']);

/** Gives the fields of an owner that a well test is usually fitted for. */
function usualFields(scenario: Scenario, { key, id }: Owner): string[] {
  if (key === 'matrix')
    return takes(scenario, 'rock')
      ? [
          'conductivity',
          'specificStorage',
          'specificYield',
          'leakage.leakance',
          ...(scenario.tracer ? ['porosity', 'dispersivity'] : []),
        ]
      : [];
  if (key === 'zones') return ['conductivity'];
  if (key === 'rivers') return ['conductance'];
  const fracture = key === 'fractures' && scenario.fractures.find((own) => own.id === id);
  if (fracture)
    return ['orientation', 'dip', 'dipDirection', 'size', fracture.conductivity ? 'conductivity' : 'aperture'];
  const well = key === 'wells' && scenario.wells.find((own) => own.id === id);
  return well && well.rate !== 0 && boreholeRadius(well, scenario) ? ['skin'] : [];
}

/** These have tick boxes from the start, with the rock's first. */
export const usualToFit = (scenario: Scenario, selected?: string): Parameter[] =>
  ownersOf(scenario, MOST_TICKABLE, selected)
    .sort((a, b) => Number(b.key === 'matrix') - Number(a.key === 'matrix'))
    .flatMap((owner) => {
      const paths = usualFields(scenario, owner).map((field) => `${owner.path}.${field}`);
      return parametersOf(scenario, owner.path).filter(({ path }) => paths.includes(path));
    });

/** Gives the paths that the measurements can be expected to fix, which are ticked at first. */
export function firstToFit({ time, observations = [], matrix }: Scenario): string[] {
  const ofFlow = observations.some(({ concentrations }) => !concentrations);
  // Flows that die away slowly, as in a packer test, say little of storage.
  const ofStorage = time && observations.some(({ rates }) => !rates);
  return [
    ...(ofFlow ? ['matrix.conductivity'] : []),
    ...(ofStorage ? ['matrix.specificStorage'] : []),
    ...(ofFlow && matrix.leakage?.leakance ? ['matrix.leakage.leakance'] : []),
    ...(observations.some(({ concentrations }) => concentrations) ? ['matrix.porosity', 'matrix.dispersivity'] : []),
  ];
}

/** Lists all that can be fitted, each with its owner's name. A fit cannot step a whole number, or multiply a 0. */
export const allToFit = (scenario: Scenario, selected?: string): [Parameter, string][] =>
  ownersOf(scenario, MOST_LISTED, selected).flatMap((owner) =>
    parametersOf(scenario, owner.path)
      .filter(
        ({ scale, value, path }) => scale !== 'whole' && path !== 'time.end' && (value !== 0 || !BY_FACTORS.has(scale)),
      )
      .map((parameter): [Parameter, string] => [parameter, owner.name]),
  );
