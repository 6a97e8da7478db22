// Adds, changes and removes the entries of the scenario's lists, with whatever must follow them.
import { populationOf } from '../scenario/sets/generate';
import { addScaled, clamp, distance, lerp, shareAlong, toVec3, type Vec3 } from '../geometry/vector';
import { DEFAULT_RADIUS, GRAVITY, isUpright, KINEMATIC_VISCOSITY, meanConductivity } from '../scenario/defaults';
import { keepingEnds } from '../scenario/ends';
import { slabOf, zoneLoops } from '../scenario/geology/layers';
import { ZONE_COLOURS } from '../scenario/materials';
import { freshId, ID_STEMS } from '../scenario/parse';
import { domainFrame, pointIn, roughly, shifted, translated, translatedRegion, turned } from '../scenario/pose';
import type { Collections, Fracture, Layer, Observation, Point, Scenario } from '../scenario/schema';
import { belongsTo, headDropOf } from '../scenario/vary';
import {
  currentScenario,
  edit,
  type Kind,
  patched,
  select,
  setView,
  useDocument,
  type ValidationError,
} from './document';
import { exerciseAfter } from './exercise';
import { notify } from './page';
import { renameSetAside } from './setAside';
import { responding } from './stress';
import { timeForFirstWell } from './timeDefaults';
import { withinOutline } from './withinOutline';
import { isLevel } from '../scenario/observations';

export type Item<K extends Kind> = Collections[K][number];

const itemsOf = <K extends Kind>(kind: K): Item<K>[] => currentScenario()[kind];

export const findItem = <K extends Kind>(kind: K, id: string): Item<K> | undefined =>
  itemsOf(kind).find((item) => item.id === id);

/** Gives a list of what is `of` some station, after the stations with these ids are renamed or removed. */
function following<Entry extends { of: string }>(entries: Entry[] | undefined, ids: string[], newId: string | null) {
  const kept = entries?.flatMap((own) => (!ids.includes(own.of) ? own : newId === null ? [] : { ...own, of: newId }));
  return kept?.length ? kept : undefined;
}

/** Measurements and isochrones follow the station that they belong to, when it is renamed or removed. */
function observationsAfter(kind: Kind, ids: string[], newId: string | null): Partial<Scenario> {
  const { observations, isochrones } = currentScenario();
  if (ids.every((id) => id === newId) || !STATIONS.includes(kind)) return {};
  // A file may give a probe and a boundary one name, and each kind of reading is then of only one of them.
  const isOfKind = (own: Observation) => kind === 'wells' || isLevel(own) === (kind === 'probes');
  const kept = observations?.flatMap((own) => (isOfKind(own) ? (following([own], ids, newId) ?? []) : own));
  return {
    observations: kept?.length ? kept : undefined,
    ...(kind === 'wells' && { isochrones: following(isochrones, ids, newId) }),
  };
}

/** The sets that keep to a zone, or stop at another set, follow its name. They are freed when it is removed. */
function withSetsFollowing(
  changes: Partial<Scenario>,
  kind: Kind,
  ids: string[],
  newId: string | null,
): Partial<Scenario> {
  const sets = changes.sets ?? currentScenario().sets;
  const renamed = (id: string) => (ids.includes(id) ? (newId ?? []) : id);
  const updated = (set: Item<'sets'>): Item<'sets'> => {
    if (kind === 'zones') return ids.includes(set.zone!) ? patched(set, { zone: newId ?? undefined }) : set;
    const abuts = set.abuts?.flatMap(renamed);
    return set.abuts?.some((id) => ids.includes(id)) ? patched(set, { abuts: abuts?.length ? abuts : undefined }) : set;
  };
  const isNamedBySets = (kind === 'zones' || kind === 'sets') && ids.some((id) => id !== newId);
  return isNamedBySets ? { ...changes, sets: sets.map(updated) } : changes;
}

/** Curves and measurements are known by these ids, so no two of these may share one. */
const STATIONS: Kind[] = ['wells', 'probes', 'boundaries', 'rivers'];
const STATION_NAMES: Partial<Record<Kind, string>> = {
  wells: 'a well',
  probes: 'a probe',
  boundaries: 'a boundary',
  rivers: 'a river',
};
export const namesakesOf = (kind: Kind): Kind[] => (STATIONS.includes(kind) ? STATIONS : [kind]);

/** A spill in a well goes with it. */
function spillsAfter(well: Item<'wells'>, { at = well.at, to = well.to }: Partial<Item<'wells'>>): Partial<Scenario> {
  const { tracer, domain } = currentScenario();
  if (!tracer?.releases) return {};
  const frame = domainFrame(domain);
  const [top, bottom, newTop, newBottom] = [well.at, well.to ?? well.at, at, to ?? at].map(toVec3);
  if (distance(top, newTop) + distance(bottom, newBottom) === 0) return {};
  const releases = tracer.releases.map((spill) => {
    const share = shareAlong(top, bottom, toVec3(spill.at));
    const isInHole =
      distance(toVec3(spill.at), lerp(top, bottom, share)) <= Math.max(well.radius ?? 0, 1e-6 * frame.width);
    return isInHole ? { ...spill, at: pointIn(frame, lerp(newTop, newBottom, share), 1e-11) } : spill;
  });
  return { tracer: { ...tracer, releases } };
}

export function updateItem<K extends Kind>(kind: K, id: string, changes: Partial<Item<K>>): ValidationError {
  const newId = changes.id ?? id;
  const taken = newId !== id && namesakesOf(kind).find((other) => other !== kind && findItem(other, newId));
  if (taken) return `Name: "${newId}" is the name of ${STATION_NAMES[taken]} already.`;
  const well = kind === 'wells' && findItem('wells', id);
  const items = itemsOf(kind).map((item) => (item.id === id ? patched(item, changes) : item));
  const error = edit({
    ...withSetsFollowing({ [kind]: items }, kind, [id], newId),
    ...observationsAfter(kind, [id], newId),
    ...exerciseAfter(kind, [id], newId),
    ...(well && spillsAfter(well, changes as Partial<Item<'wells'>>)),
  });
  if (error || !changes.id) return error;
  select({ kind, id: newId });
  renameSetAside(kind, id, newId);
  const { sweep, capture } = useDocument.getState().view;
  if (kind === 'wells' && capture === id) setView({ capture: newId });
  if (sweep?.of === id && belongsTo(sweep.parameter ?? 'orientation', kind))
    setView({ sweep: { ...sweep, of: newId } });
  if (sweep?.quantity?.id === id && STATIONS.includes(kind))
    setView({ sweep: { ...sweep, quantity: { ...sweep.quantity, id: newId } } });
  return null;
}

/** Adds and selects it, and returns its id. `others` are changed in the same edit. */
export function addItem<K extends Kind>(
  kind: K,
  fields: Omit<Item<K>, 'id'>,
  stem: string = ID_STEMS[kind],
  place = Infinity,
  others: Partial<Scenario> = {},
): string {
  const id = freshId(stem, new Set(namesakesOf(kind).flatMap((own) => itemsOf(own).map((item) => item.id))));
  const error = edit({ ...others, [kind]: (itemsOf(kind) as object[]).toSpliced(place, 0, { ...fields, id }) });
  if (error) notify(error, true);
  else select({ kind, id });
  return id;
}

/** Adds a probe of one point, in the middle. */
export function addPiezometer(): void {
  const frame = domainFrame(currentScenario().domain);
  addItem('probes', { points: [pointIn(frame, frame.centre)] });
}

export function removeItems(kind: Kind, ids: string[]): void {
  const gone = new Set(ids);
  const error = edit({
    ...withSetsFollowing({ [kind]: itemsOf(kind).filter(({ id }) => !gone.has(id)) }, kind, ids, null),
    ...observationsAfter(kind, ids, null),
    ...exerciseAfter(kind, ids, null),
  });
  if (error) notify(error, true);
  else select(null);
}

export const removeItem = (kind: Kind, id: string): void => removeItems(kind, [id]);

export const turnedTo = (fracture: Fracture, angle: number): Partial<Fracture> =>
  keepingEnds(fracture, turned(fracture, angle), [currentScenario().domain]);

/**
 * Gives the changes that move an item, or none if it has no place. Unless the move `isFree`, a fracture that runs from
 * side to side still does.
 */
export function movedBy(kind: Kind, item: Item<Kind>, by: Point, isFree = false): Partial<Item<Kind>> {
  const { width } = domainFrame(currentScenario().domain);
  const shift = (point?: Point) => point && shifted(point, by, width);
  if (kind === 'fractures') {
    const moved = translated(item as Fracture, by);
    return isFree ? moved : keepingEnds(item as Fracture, moved, [currentScenario().domain], true);
  }
  if (kind === 'zones') return { region: translatedRegion((item as Item<'zones'>).region, by, width) };
  if (kind === 'wells') return { at: shift((item as Item<'wells'>).at), to: shift((item as Item<'wells'>).to) };
  if (kind === 'pipes' || kind === 'rivers')
    return { points: (item as Item<'pipes'>).points.map((point) => shifted(point, by, width)) };
  if (kind !== 'probes') return {};
  const { points, from, to } = item as Item<'probes'>;
  return { points: points?.map((point) => shifted(point, by, width)), from: shift(from), to: shift(to) };
}

/** A copy lies a little to one side, so that it can be seen. */
export function duplicateOffset(): Point {
  const frame = domainFrame(currentScenario().domain);
  return pointIn(frame, addScaled([0, 0, 0], [1, -1, -1], frame.width / 20));
}

export const stemOf = (kind: Kind, id: string): string => id.slice(0, 190).replace(/\d+$/, '') || ID_STEMS[kind];

export function duplicateItem(kind: Kind, id: string): void {
  const item = findItem(kind, id);
  if (item) addItem(kind, patched(item, movedBy(kind, item, duplicateOffset())), stemOf(kind, id));
}

export function toggleHidden(id: string): void {
  updateItem('fractures', id, { hidden: findItem('fractures', id)?.hidden ? undefined : true });
}

/** A new fracture is sized to matter in this rock, whatever the scale of the scenario. */
export function newFill(kind: 'crack' | 'barrier'): Pick<Fracture, 'aperture' | 'conductivity'> {
  const { width } = domainFrame(currentScenario().domain);
  const K = meanConductivity(currentScenario().matrix.conductivity);
  const aperture = roughly(width / 600);
  if (kind === 'barrier') return { aperture, conductivity: roughly(1e-5 * K) };
  // By the cubic law, an open crack of this aperture transmits twice what the model's width of rock does.
  const open = roughly(Math.cbrt((2 * K * width * 12 * KINEMATIC_VISCOSITY) / GRAVITY));
  return open <= aperture ? { aperture: open } : { aperture, conductivity: roughly((2 * K * width) / aperture) };
}

/** A new crack or set responds to the stress, if there is one. */
export const underStress: typeof responding = (item) => (currentScenario().stress ? responding(item) : item);

export const headDrop = (): number => headDropOf(currentScenario());

export type Addable = 'crack' | 'barrier' | 'well' | 'pipe' | 'zone' | 'probe' | 'piezometer';

/** Adds an item of ordinary size around a point, by default near the middle. Returns its kind and id. */
export function addDefault(what: Addable, around?: Vec3): { kind: Kind; id: string } {
  const scenario = currentScenario();
  const frame = domainFrame(scenario.domain);
  const { width, dimension } = frame;
  // Successive additions fan out, so that none hides the one before.
  const count = scenario.fractures.length + scenario.wells.length + scenario.pipes.length + scenario.zones.length;
  const wanted = addScaled(frame.centre, [Math.cos(2.4 * count), Math.sin(2.4 * count), 0], width / 6);
  const inside = (point: Vec3) =>
    point.map((x, axis) =>
      clamp(x, frame.min[axis] + frame.size[axis] / 100, frame.max[axis] - frame.size[axis] / 100),
    ) as Vec3;
  const centre = around ? inside(around) : withinOutline(scenario.domain, inside(wanted));
  const at = (...offset: Vec3) => pointIn(frame, addScaled(centre, offset, width));
  // A point that was caught on a fracture must stay on it.
  const spot = around && distance(around, centre) === 0 ? pointIn(frame, around, 1e-9) : at(0, 0, 0);
  const K = meanConductivity(scenario.matrix.conductivity);
  const thickness = scenario.domain.thickness ?? 1;
  if (what === 'well') {
    const end = (up: number) => pointIn(frame, inside(addScaled(centre, [0, 0, up], width / 4)));
    const place = dimension === 3 ? { at: end(1), to: end(-1) } : { at: spot };
    const rate = -roughly((K * headDrop() * (dimension === 3 ? width / 2 : thickness)) / 2);
    const radius = Math.min(DEFAULT_RADIUS, roughly(Math.min(frame.size[0], frame.size[1]) / 500));
    const id = addItem('wells', { ...place, rate, radius }, undefined, undefined, timeForFirstWell(scenario));
    return { kind: 'wells', id };
  }
  if (what === 'pipe') {
    // By Hagen-Poiseuille, it carries about a hundred times what the rock beside it does.
    const carried = 100 * K * width * (dimension === 3 ? width : thickness);
    const wide = ((128 * KINEMATIC_VISCOSITY * carried) / (Math.PI * GRAVITY)) ** 0.25;
    const points = [at(-0.25, -0.08, 0), at(0.25, 0.08, 0)];
    return { kind: 'pipes', id: addItem('pipes', { points, diameter: roughly(Math.min(wide, width / 100)) }) };
  }
  if (what === 'zone') {
    const region = { shape: 'box' as const, min: at(-0.2, -0.15, -0.15), max: at(0.2, 0.15, 0.15) };
    return { kind: 'zones', id: addItem('zones', { region, conductivity: roughly(K / 100) }) };
  }
  if (what === 'piezometer') return { kind: 'probes', id: addItem('probes', { points: [spot] }) };
  if (what === 'probe') return { kind: 'probes', id: addItem('probes', { from: at(-0.3, 0, 0), to: at(0.3, 0, 0) }) };
  const [dx, dy] = what === 'crack' ? [0.25, 0.1] : [-0.05, 0.25];
  const attitude = what === 'crack' ? { dip: 30, dipDirection: 160 } : { dip: 80, dipDirection: 270 };
  const shape =
    dimension === 2
      ? { points: [at(-dx, -dy, 0), at(dx, dy, 0)] }
      : { center: at(0, 0, 0), radius: roughly(0.3 * width), ...attitude };
  return { kind: 'fractures', id: addItem('fractures', underStress({ ...shape, ...newFill(what) }), what) };
}

/** A generated fracture is selected by way of its set. */
export function selectFracture(fracture: Fracture): void {
  const { fractures, setOf } = populationOf(currentScenario());
  const set = currentScenario().sets[setOf[fractures.indexOf(fracture)]];
  select(set ? { kind: 'sets', id: set.id } : { kind: 'fractures', id: fracture.id });
}

/** A new set is a window on an endless network, with about as many fractures in view as a model can show clearly. */
export function addSet(): void {
  const { dimension, width, size } = domainFrame(currentScenario().domain);
  const turn = (30 + 75 * currentScenario().sets.length) % 180;
  const { aperture, conductivity } = newFill('crack');
  const shortest = roughly(width / (dimension === 2 ? 6 : 3));
  const measure = dimension === 2 ? 20 * (width / 3) : 6 * (width / 2) ** 2;
  const set = {
    placement: 'stationary',
    intensity: roughly(size.slice(0, dimension).reduce((amount, side) => amount / side, measure)),
    orientation: dimension === 2 ? { angle: turn, kappa: 25 } : { dip: 70, dipDirection: turn, kappa: 25 },
    size: { distribution: 'power-law', min: shortest, max: roughly(width), exponent: 2.5 },
    aperture: { distribution: 'fixed', value: roughly(aperture / 2) },
    ...(conductivity && { conductivity }),
  } satisfies Omit<Item<'sets'>, 'id'>;
  addItem('sets', underStress(set));
}

/** Each new layer is parallel to the last, and lies against it. */
export function addLayer(): void {
  const { domain, zones, matrix } = currentScenario();
  const frame = domainFrame(domain);
  const layers = zones.flatMap(({ region }) => (region.shape === 'layer' ? region : []));
  const last = layers.at(-1);
  const beneath = (layer: Layer): Layer => {
    const { normal, width } = slabOf(layer, domain);
    return { ...layer, through: pointIn(frame, addScaled(toVec3(layer.through), normal, -width), 1e-9) };
  };
  const first: Layer = {
    shape: 'layer',
    through: pointIn(frame, frame.centre),
    thickness: roughly(frame.width / 6),
    // In a long, thin section a steep layer would hardly show.
    dip: isUpright(domain) ? Math.min(10, roughly((20 * frame.size[frame.dimension - 1]) / frame.size[0])) : 60,
    dipDirection: isUpright(domain) ? 90 : 120,
  };
  const region = last && zoneLoops(beneath(last), domain).length > 0 ? beneath(last) : first;
  const isTight = layers.length % 2 === 0;
  const conductivity = roughly(meanConductivity(matrix.conductivity) * (isTight ? 0.01 : 10));
  addItem('zones', { region, conductivity, colour: ZONE_COLOURS[layers.length % ZONE_COLOURS.length][0] }, 'layer');
}
