// Any number of a scenario, as something to name, read and set. Sweeps, fits, controls and the panel's fields all use these.
import { aquiferOf, boreholeRadius, conductivityAlong, dimensionOf, isUpright, specificYieldOf } from './defaults';
import { DERIVED, type Derived, typicalAperture } from './derived';
import type { Scale, UnitKind } from './description';
import { type Field, fieldsOn, isIndex, keysOf } from './fieldTree';
import type { Scenario } from './schema';

export interface Parameter extends Omit<Field, 'children'> {
  /** As in `matrix.conductivity`, `wells[0].at[1]` or `fractures[2].size`. */
  path: string;
  /** This is the id of the item that it belongs to, if it belongs to one. */
  of?: string;
  /** This is its label with its owner, as in "rock conductivity" or "skin of pump". */
  name: string;
  unit: UnitKind;
  scale: Scale;
  changesMesh: boolean;
  /** Whether the scenario has what the number `needs`. */
  applies: boolean;
  /** The scenario holds this at the path. It may be missing, or be an expression, steps or a tensor. */
  given: unknown;
  /** This is the number that is given, or else its default. It is undefined where that is not one number. */
  value: number | undefined;
  /** Gives the changes that set it, in its own scenario or in one with the same items. Undefined empties its field. */
  set(value: unknown, scenario?: Scenario): Partial<Scenario>;
}

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null;
const childOf = (tree: unknown, key: string) => (isTree(tree) && Object.hasOwn(tree, key) ? tree[key] : undefined);
const asNumber = (value: unknown) => (typeof value === 'number' ? value : undefined);
const read = (scenario: Scenario, keys: string[]): unknown => keys.reduce(childOf, scenario);

/** Gives a copy of the tree with the value at the end of the keys. */
function written(tree: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const inner = written(childOf(tree, key), rest, value);
  if (Array.isArray(tree)) return tree.with(Number(key), inner);
  return Object.fromEntries(Object.entries({ ...(tree as Tree), [key]: inner }).filter(([, own]) => own !== undefined));
}

/** A link stores a path in this form, with the item's id beside it, so that it survives the removal of other items. */
export const withoutItem = (path: string): string => path.replace(/^(\w+)(\[\d+\]|\.\d+)/, '$1');

export const namesNumber = (path: string): boolean => DERIVED.has(path) || fieldsOn(path).some(({ unit }) => unit);

/** Gives the default of a field that follows from other fields, if it does. */
function impliedValue(scenario: Scenario, path: string): unknown {
  const [list, index, field] = keysOf(path);
  if (field === 'specificYield' && list === 'zones') return specificYieldOf(scenario.matrix, scenario.zones[+index]);
  if (path === 'matrix.specificYield') return specificYieldOf(scenario.matrix);
  const inherited =
    list === 'zones' &&
    field !== 'region' &&
    field !== 'variation' &&
    field !== 'leakage' &&
    parameterAt(scenario, `matrix.${field}`);
  if (inherited) return inherited.given ?? inherited.value;
  const [fracture, set, well] = [scenario.fractures[+index], scenario.sets[+index], scenario.wells[+index]];
  switch (withoutItem(path)) {
    case 'fractures.conductivity':
    case 'fractures.normalConductivity':
      return conductivityAlong(fracture);
    case 'sets.conductivity':
      return conductivityAlong({ aperture: typicalAperture(set) });
    case 'zones.region.dip':
    case 'zones.region.dipDirection':
      return scenario.zones[+index].region.shape !== 'layer' ? undefined : path.endsWith('dip') ? 0 : 90;
    case 'wells.radius':
      return boreholeRadius(well, scenario);
    default:
      return undefined;
  }
}

/** Describes one entry of a field that holds several numbers: a point, a list of points, a tensor or steps. */
function entryOf(field: Field, keys: string[]): Partial<Field> {
  const indices = keys.slice(keys.findLastIndex((key) => !isIndex(key)) + 1).map(Number);
  const [first, second] = indices;
  const { label, parts = ['x', 'y', 'z'] } = field;
  if (indices.length === 0) return {};
  if (indices.length === 1) return { label: `${label}, ${parts[first] ?? first + 1}` };
  if (keys.includes('steps')) {
    const step = { label: `${label}, step ${first + 1}`, scale: 'proportional', reach: 0 } as const;
    return second === 1 ? step : { ...step, label: `start of ${step.label}`, unit: 'duration', menu: 'unlisted' };
  }
  if (field.unit !== 'conductivity') return { label: `point ${first + 1}, ${parts[second]}` };
  const entry = { label: `${label}, ${parts[first]}${parts[second]}` };
  if (first === second) return entry;
  const menu = first < second ? undefined : 'unlisted';
  return { ...entry, scale: 'proportional', range: undefined, allowed: undefined, possible: undefined, menu };
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Words a field's label for this scenario, alone and with its owner. An error's label puts the item's id in `quotes`. */
export function wordsFor(scenario: Scenario, path: string, ownLabel: string, quotes = '') {
  const keys = keysOf(path);
  const label = ownLabel.replace('{size}', dimensionOf(scenario.domain) === 2 ? 'length' : 'diameter');
  const of = keys[0] === 'observations' ? undefined : (read(scenario, [keys[0], keys[1], 'id']) as string | undefined);
  const spill = keys[1] === 'releases' && keys.length > 2 && `spill ${Number(keys[2]) + 1}`;
  const owner = spill || (of && quotes + of + quotes);
  if (owner) return { label, of, name: keys.length > (spill ? 3 : 2) ? `${label} of ${owner}` : owner };
  if (keys[0] === 'stress' && keys.length > 1)
    return { label, name: keys[1] === 'azimuth' ? `${label} of the stress` : `${label} stress` };
  if (keys[0] === 'matrix' && keys.length > 1) return { label, name: `rock ${label}` };
  return { label, name: keys[0] === 'domain' && keys.length > 1 ? `${label} of the domain` : label };
}

function meets(scenario: Scenario, need: NonNullable<Field['needs']>): boolean {
  if (need === 'moving table') return Boolean(scenario.unconfined && scenario.time);
  if (need === 'unconfined map') return aquiferOf(scenario) === 'dupuit';
  if (need === 'upright') return isUpright(scenario.domain);
  return need === '2D' || need === '3D' ? need === `${dimensionOf(scenario.domain)}D` : Boolean(scenario[need]);
}

/** Null if the schema has no number at this path, or the scenario lacks the item. */
export function parameterAt(scenario: Scenario, path: string): Parameter | null {
  const keys = keysOf(path);
  const fields = fieldsOn(path);
  const derived = DERIVED.get(withoutItem(path)) as Derived<Tree> | undefined;
  // The outermost field that holds numbers describes them, so a signal describes its steps.
  const field = fields.find(({ allowed }) => allowed);
  const about = derived ?? (field && { ...field, ...entryOf(field, keys) });
  const parent = read(scenario, keys.slice(0, -1));
  const isInList = Array.isArray(read(scenario, [keys[0]]));
  if (!about || (isInList && !isTree(read(scenario, keys.slice(0, 2))))) return null;

  const { needs, unit = 'none', scale = 'logarithmic' } = about;
  const applies = !needs || meets(scenario, needs);
  const given = derived ? (applies ? derived.read(parent as Tree) : undefined) : read(scenario, keys);
  const hasDefault = (isTree(parent) && !Array.isArray(parent)) || path === 'mesh.unknowns';
  const fallback = hasDefault ? asNumber(impliedValue(scenario, path) ?? about.default ?? about.fallback) : undefined;
  const write = (own: Scenario, to: unknown): unknown => {
    if (derived) {
      const item = read(own, keys.slice(0, 2)) as Tree;
      return written(own, keys.slice(0, 2), { ...item, ...derived.write(item, to as number) });
    }
    const changed = written(own, keys, to);
    // A tensor must stay symmetric.
    const isInTensor = unit === 'conductivity' && keys.slice(-2).every(isIndex);
    return isInTensor ? written(changed, [...keys.slice(0, -2), ...keys.slice(-2).reverse()], to) : changed;
  };
  return {
    accepts: 'number',
    ...about,
    ...wordsFor(scenario, path, about.label),
    path,
    unit,
    scale,
    changesMesh: !fields.some(({ keepsMesh }) => keepsMesh),
    applies,
    given,
    fallback,
    value: asNumber(given ?? fallback),
    set: (to, own = scenario) => ({ [keys[0]]: childOf(write(own, to), keys[0]) }),
  };
}

/** A menu leaves out the entries of a longer list, such as the corners of a traced outline. Their paths still work. */
const MOST_ENTRIES = 8;

function pathsWithin(tree: unknown, path: string): string[] {
  if (Array.isArray(tree))
    return tree.length > MOST_ENTRIES ? [] : tree.flatMap((entry, index) => pathsWithin(entry, `${path}[${index}]`));
  if (!isTree(tree)) return [path];
  return [...fieldsOn(path).at(-1)!.children.keys()].flatMap((key) => pathsWithin(tree[key], `${path}.${key}`));
}

/** Lists the numbers of an owner, such as `matrix` or `wells[0]`, for a menu: the usual ones first. */
export function parametersOf(scenario: Scenario, owner: string): Parameter[] {
  const list = withoutItem(owner);
  const derived = [...DERIVED.keys()]
    .filter((key) => key.startsWith(`${list}.`))
    .map((key) => key.replace(list, owner));
  return [...new Set([...derived, ...pathsWithin(read(scenario, keysOf(owner)), owner)])]
    .flatMap((path) => parameterAt(scenario, path) ?? [])
    .filter(({ applies, value, menu }) => applies && value !== undefined && menu !== 'unlisted')
    .sort((a, b) => Number(b.menu === 'usual') - Number(a.menu === 'usual'));
}

/** An owner is an item of a list, or a part that a scenario has once. */
export interface Owner {
  key: (typeof OWNER_KEYS)[number];
  path: string;
  id?: string;
  name: string;
}

const OWNER_KEYS = [
  'fractures',
  'sets',
  'stress',
  'matrix',
  'zones',
  'boundaries',
  'wells',
  'pipes',
  'rivers',
  'probes',
  'time',
  'tracer',
  'domain',
] as const;

/** Lists the owners for a menu: the first `most` of each list, and any with the id `also`. */
export function ownersOf(scenario: Scenario, most: number, also?: string): Owner[] {
  return OWNER_KEYS.flatMap((key): Owner | Owner[] => {
    const part = scenario[key];
    if (!Array.isArray(part)) return part ? { key, path: key, name: capitalised(fieldsOn(key)[0].label) } : [];
    return part.flatMap(({ id, hidden }: { id: string; hidden?: boolean }, index) =>
      !hidden && (index < most || id === also) ? { key, path: `${key}[${index}]`, id, name: id } : [],
    );
  });
}
