// All the fractures of a scenario: those that are listed, and those that its sets stand for.
import { isEqual } from '../../geometry/isEqual';
import { regionBounds } from '../defaults';
import { refuse } from '../errors';
import { LIMITS } from '../limits';
import type { Fracture, Scenario } from '../schema';
import type { FractureSet } from './schema';
import { SetDrawer } from './SetDrawer';

/** A drag edits the scenario at every frame, and should not draw the other sets again. */
const recent = new Map<string, Fracture[]>();
const MOST_RECENT = 16;

/** Gives all that a set's fractures depend on. */
function inputsOf({ sets, zones, seed, domain }: Scenario, index: number): unknown[] {
  const own = (sets[index].abuts ? sets.slice(0, index + 1) : [sets[index]]).map(({ hidden: _hidden, ...set }) => set);
  const regions = own.map(({ zone }) => zones.find(({ id }) => id === zone)?.region);
  return [own, regions, seed, regionBounds(domain), domain.plane];
}

export function fracturesOfSet(scenario: Scenario, index: number): Fracture[] {
  const key = JSON.stringify(inputsOf(scenario, index));
  const fractures = recent.get(key) ?? new SetDrawer(scenario, index).draw();
  recent.delete(key);
  recent.set(key, fractures);
  for (const [old] of recent) if (recent.size > MOST_RECENT) recent.delete(old);
  return fractures;
}

/** Gives the length or the area of a set's fractures, for each area or volume of the domain's box or of its zone. */
export const intensityOf = (scenario: Scenario, index: number): number =>
  new SetDrawer(scenario, index).intensityOf(fracturesOfSet(scenario, index));

export const countOf = (scenario: Scenario, index: number): number => new SetDrawer(scenario, index).count();

export interface Population {
  fractures: Fracture[];
  /** This is the index of the set that each fracture came from, or -1. */
  setOf: number[];
}

const populations = new WeakMap<Scenario, Population>();
/** An edit that leaves the fractures alone gets the same object again, so that the page need not redraw them. */
let lastPopulation: Population | undefined;

/** Gives the listed fractures and then the generated ones. A solution numbers fractures in this order. */
export function populationOf(scenario: Scenario): Population {
  let population = populations.get(scenario);
  if (population) return population;
  population = { fractures: scenario.fractures, setOf: scenario.fractures.map(() => -1) };
  for (const [index, { hidden }] of scenario.sets.entries()) {
    const drawn = hidden ? [] : fracturesOfSet(scenario, index);
    population = {
      fractures: population.fractures.concat(drawn),
      setOf: population.setOf.concat(drawn.map(() => index)),
    };
    if (population.fractures.length > LIMITS.fractures) refuse('sets', 'setsTooLarge', { limit: LIMITS.fractures });
  }
  const isSame = (last: Population, own: Population) =>
    isEqual(last.setOf, own.setOf) && last.fractures.every((fracture, index) => fracture === own.fractures[index]);
  lastPopulation = lastPopulation && isSame(lastPopulation, population) ? lastPopulation : population;
  populations.set(scenario, lastPopulation);
  return lastPopulation;
}

export const allFractures = (scenario: Scenario): Fracture[] => populationOf(scenario).fractures;

/** Gives a set's fracture as one that could be listed: it names its set's random field, and has no residual over its aperture. */
export function standingAlone(fracture: Fracture, set: FractureSet): Fracture {
  const { variation, closure, aperture } = fracture;
  return {
    ...fracture,
    ...(variation?.sigma && { variation: { id: set.id, ...variation } }),
    ...(closure?.residual && { closure: { ...closure, residual: Math.min(closure.residual, aperture) } }),
  };
}

/** Gives the changes that turn a set into the ordinary fractures that it stands for. */
export function unpackedSet(scenario: Scenario, index: number): Pick<Scenario, 'sets' | 'fractures'> {
  const taken = new Set(scenario.fractures.map(({ id }) => id));
  // A set that stops at this one could no longer do so, and is unpacked with it.
  const unpacked = new Set([scenario.sets[index].id]);
  for (const { id, abuts } of scenario.sets) if (abuts?.some((older) => unpacked.has(older))) unpacked.add(id);
  const fractures = scenario.sets.flatMap((set, place) =>
    (unpacked.has(set.id) ? fracturesOfSet(scenario, place) : []).map((fracture) => {
      let { id } = fracture;
      while (taken.has(id)) id += "'";
      return { ...standingAlone(fracture, set), id, ...(place !== index && set.hidden && { hidden: true }) };
    }),
  );
  return {
    sets: scenario.sets.filter(({ id }) => !unpacked.has(id)),
    fractures: [...scenario.fractures, ...fractures],
  };
}
