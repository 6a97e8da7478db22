// Version 1 of the scenario. Links in the wild depend on it: add optional fields, rename nothing.
import * as z from 'zod';
import { DEFAULT_POROSITY, DEFAULT_SAMPLES, DEFAULT_STORAGE, DEFAULT_UNKNOWNS } from './defaults';
import {
  COEFFICIENT,
  CONDUCTANCE,
  CONDUCTIVITY,
  COORDINATE,
  DECADE,
  type Description,
  DIP,
  DIP_DIRECTION,
  HEAD,
  optional,
  required,
  SETTING,
  STORAGE,
  TIMES,
} from './description';
import { exercise } from './exercise';
import {
  because,
  between,
  choice,
  flag,
  fraction,
  fractionAbove,
  id,
  itemId,
  list,
  notNegative,
  outputs,
  point,
  polyline,
  positive,
  real,
  record,
  signal,
  text,
  times,
  toggle,
  value,
  whole,
} from './fields';
import { layerFields, lookFields, stress, variationField } from './geology/schema';
import { LIMITS } from './limits';
import { DEFAULT_SEED } from './sets/portable';
import { DIP_DIRECTION_TEXT, DIP_TEXT, FILL_TEXT, fillFields, fractureSet, type FractureSet } from './sets/schema';
import { georeference, isochrone, leakageField, river } from './site/schema';
import { carrying, concentration, tracer, TRANSPORT } from './tracer';
import { view } from './view';

const FLOW = { unit: 'rate', scale: 'proportional', keepsMesh: true, menu: 'usual' } as const;
const SOURCE = { scale: 'proportional', keepsMesh: true, placeholder: 'none', inSpace: true } as const;
const CENTRE = { ...COORDINATE, label: 'centre' };

const corners = (min: string, max: string) => ({
  min: required(point, 'The corner with the least coordinates, in m.', { ...COORDINATE, label: min }),
  max: required(point, 'The corner with the greatest coordinates, in m.', { ...COORDINATE, label: max }),
});

const shape = <const Name extends string>(name: Name) =>
  required(z.literal(name), 'A box, or in 2D a disc or a polygon. A zone may also be a layer.');
const box = { shape: shape('box'), ...corners('lowest corner', 'opposite corner') };
const disc = {
  shape: shape('disc'),
  center: required(point, 'The centre of the disc, in m.', CENTRE),
  radius: required(positive, 'The radius of the disc, in m.', { unit: 'length' }),
};
const polygon = {
  shape: shape('polygon'),
  points: required(polyline(3), 'The corners of the polygon, in m.', { ...COORDINATE, label: 'corners' }),
};
const slab = {
  plane: optional(choice(['map', 'section']), 'In 2D, a map, or a section in which y is elevation.', {
    default: 'map',
  }),
  thickness: optional(positive, 'Of a 2D model, in m. Flows and rates are for the whole of it.', {
    hint: 'Across the picture. Flows and rates are for all of it.',
    unit: 'length',
    default: 1,
    needs: '2D',
    menu: 'usual',
  }),
  base: optional(
    value,
    "In an unconfined map, the elevation of the aquifer's floor, in m: a number or an expression.",
    {
      hint: 'The elevation of the aquifer’s floor. Its top is a thickness higher.',
      unit: 'length',
      scale: 'level',
      default: 0,
      inSpace: true,
      needs: 'unconfined map',
    },
  ),
};

const region = z.discriminatedUnion('shape', [record(box), record(disc), record(polygon)], because('notShape'));
const layer = record({ shape: shape('layer'), ...layerFields });
const zoneRegion = z.discriminatedUnion('shape', [...region.options, layer], because('notZoneShape'));
const domain = z.discriminatedUnion(
  'shape',
  [record({ ...box, ...slab }), record({ ...disc, ...slab }), record({ ...polygon, ...slab })],
  because('notShape'),
);

const conductivity = z.union([positive, list(positive, 3), list(list(real, 3), 3)], because('notConductivity'));

/** The possible values reach a little beyond those of unfractured granite and clean gravel. */
const ROCK_CONDUCTIVITY: Description = { ...CONDUCTIVITY, menu: 'usual', possible: [1e-15, 2] };
/** The possible values run from that of solid quartz to the largest specific yield, which a map spreads over its thickness. */
const ROCK_STORAGE: Description = { ...STORAGE, menu: 'usual', possible: [3e-8, 0.5] };
const ROCK_SOURCE: Description = { ...SOURCE, hint: 'Water added per volume of rock.', unit: 'perSecond' };
const ROCK_POROSITY = {
  ...COEFFICIENT,
  hint: 'The share that is pore. It sets travel times, not flow.',
  range: { min: 1e-3, max: 1 },
};
const ROCK_YIELD: Description = {
  ...ROCK_POROSITY,
  hint: 'The share of the rock’s volume that drains as the water table falls.',
  range: { min: 1e-4, max: 0.5 },
  needs: 'moving table',
  menu: 'usual',
  possible: [1e-6, 0.6],
};

const matrix = record({
  conductivity: required(
    conductivity,
    'In m/s: one number, a list for the diagonal, or a symmetric positive definite matrix.',
    ROCK_CONDUCTIVITY,
  ),
  porosity: optional(fraction, 'For travel times.', { ...ROCK_POROSITY, default: DEFAULT_POROSITY }),
  source: optional(signal, 'Water added to each volume of rock, in 1/s: a number, or an expression in x, y and z.', {
    ...ROCK_SOURCE,
    default: 0,
  }),
  specificStorage: optional(positive, 'In 1/m, for a model with time.', {
    ...ROCK_STORAGE,
    default: DEFAULT_STORAGE.rock,
  }),
  specificYield: optional(fraction, 'For a water table with time. Default: the porosity.', ROCK_YIELD),
  variation: variationField('conductivity'),
  leakage: leakageField('none'),
  ...carrying,
});

const zone = record({
  id: itemId,
  region: required(zoneRegion, 'Shaped as a domain is, or a layer.'),
  conductivity: optional(conductivity, "In m/s, written as the matrix's is. Default: the matrix's.", ROCK_CONDUCTIVITY),
  porosity: optional(fraction, "For travel times. Default: the matrix's.", ROCK_POROSITY),
  source: optional(signal, "In 1/s. Default: the matrix's.", ROCK_SOURCE),
  specificStorage: optional(positive, "In 1/m. Default: the matrix's.", ROCK_STORAGE),
  specificYield: optional(
    fraction,
    "Default: the zone's own porosity, or else the matrix's specific yield.",
    ROCK_YIELD,
  ),
  variation: variationField('conductivity'),
  leakage: leakageField("the matrix's"),
  ...carrying,
  ...lookFields,
});

export const APERTURES = { min: 1e-6, max: 10 };

const fracture = record({
  id: itemId,
  points: optional(list(point, LIMITS.vertices), 'A polyline in 2D, or a plane polygon in 3D, in m.', COORDINATE),
  center: optional(point, 'The centre of the disc, in m.', { ...CENTRE, menu: 'unlisted' }),
  radius: optional(positive, 'The radius of the disc, in m.', { unit: 'length', menu: 'unlisted' }),
  dip: optional(between(-360, 360), DIP_TEXT, DIP),
  dipDirection: optional(between(-360, 720), DIP_DIRECTION_TEXT, DIP_DIRECTION),
  aperture: required(positive, 'Its width, in m.', {
    ...COEFFICIENT,
    unit: 'length',
    range: APERTURES,
    menu: 'usual',
    possible: [1e-8, Infinity],
  }),
  conductivity: optional(positive, FILL_TEXT, { ...CONDUCTIVITY, menu: 'usual' }),
  normalConductivity: optional(positive, 'Across the fracture, in m/s. Default: the same as along it.', {
    ...CONDUCTIVITY,
    label: 'conductivity across',
    hint: 'From wall to wall, where it differs from along.',
  }),
  xi: optional(fractionAbove(0.5), 'The closure parameter of the coupling to its walls.', {
    ...COEFFICIENT,
    label: 'closure ξ',
    hint: 'The assumed profile of head across it, above 0.5 and up to 1.',
    range: { min: 0.52, max: 1, step: 0.02 },
    default: 1,
  }),
  exchange: optional(positive, 'Makes it a conduit, which trades water with the rock at this rate, in 1/s.', {
    ...CONDUCTANCE,
    hint: 'Makes it a conduit that trades this much per metre of head.',
    unit: 'perSecond',
    range: { min: 1e-12, max: 1 },
    placeholder: 'none',
  }),
  forchheimer: optional(notNegative, 'The coefficient of inertia in flow along it.', {
    ...COEFFICIENT,
    label: 'Forchheimer β',
    hint: 'Extra loss at high speed, in s²/m⁴; the gradient gains β q².',
    range: { min: 1, max: 1e12 },
    default: 0,
  }),
  bodyForce: optional(
    list(value, 3),
    'A gradient that drives water along it: a number or an expression for each axis.',
    { hint: 'As a gradient of head.', unit: 'none', scale: 'proportional', reach: DECADE, inSpace: true },
  ),
  source: optional(signal, 'Water added to each area of it, in m/s: a number or an expression.', {
    ...SOURCE,
    hint: 'Water added per area of fracture.',
    unit: 'speed',
    default: 0,
  }),
  ...fillFields,
});

const sides = z.union([id, list(id, LIMITS.polygonVertices).min(1, because('noSide'))], because('notSides'));

const boundary = record({
  id: itemId,
  on: required(
    sides,
    'A side or a list: xmin to zmax of a box, rim of a disc, edge0 onward of a polygon, top for all that face up, or all.',
    {
      label: 'sides',
    },
  ),
  within: optional(record(corners('patch from', 'patch to')), 'A box that narrows the boundary to a patch.'),
  head: optional(signal, 'A fixed head, in m: a number, an expression in x, y, z and t, or steps.', {
    ...HEAD,
    hint: 'The water level held there.',
    inSpace: true,
  }),
  inflow: optional(signal, 'In m/s, inward: a number, an expression in x, y, z and t, or steps.', {
    ...FLOW,
    hint: 'Water in per area, negative for out.',
    unit: 'inflow',
    inSpace: true,
  }),
  leakance: optional(
    positive,
    "With a head, a river's or a lake's bed: the inflow per area is this times the head less the rock's. In 1/s.",
    {
      ...CONDUCTANCE,
      hint: "The bed's conductivity over its thickness.",
      unit: 'perSecond',
      range: { min: 1e-12, max: 1e-2 },
      placeholder: 'no bed',
    },
  ),
  drain: toggle('With a head: whether water may only leave, as at a spring or on a seepage face.'),
  rate: optional(signal, 'A total inflow in m^3/s, at one head that the solve finds.', {
    ...FLOW,
    label: 'total rate',
    hint: 'All the water in, negative for out, at one head.',
  }),
  concentration,
});

const period = z.array(notNegative, because('notPeriod')).length(2, because('notPeriod'));

const well = record({
  id: itemId,
  at: required(point, 'Its place, in m.', { ...COORDINATE, label: 'position' }),
  to: optional(point, 'In 3D, the other end of its screen, in m.', { ...COORDINATE, label: 'screen end' }),
  rate: optional(signal, 'In m^3/s, negative for pumping.', { ...FLOW, hint: 'Negative for pumping.' }),
  head: optional(signal, 'Instead of a rate, a fixed water level, in m.', {
    ...HEAD,
    label: 'water level',
    hint: 'It is pumped as hard as this takes.',
  }),
  radius: optional(
    positive,
    "Makes it a borehole, with one water level, in m. A screen's default is 0.1 m, or a thousandth of the domain's width.",
    { unit: 'length', placeholder: 'a point' },
  ),
  skin: optional(real, 'The skin factor: the effective radius is radius x exp(-skin). Default: none.', {
    ...HEAD,
    hint: 'Above 0 for a clogged wall, below for a developed one.',
    unit: 'none',
    range: { min: -4, max: 20, step: 0.5 },
    fallback: 0,
    reach: 4,
    // Only a hydraulic fracture comes near the least.
    possible: [-8, Infinity],
  }),
  casingRadius: optional(
    positive,
    'The radius in which the level rises and falls, in m, for a model with time. Default: no storage.',
    {
      hint: 'Where its water level moves. The first water pumped comes from there.',
      unit: 'length',
      placeholder: 'no storage',
      needs: 'time',
    },
  ),
  slug: optional(
    real,
    'For a slug test, the height by which its level is raised at t = 0, in m. It needs a casingRadius.',
    {
      hint: 'How far its level is raised at the start. Negative for a bail test.',
      unit: 'length',
      scale: 'proportional',
      keepsMesh: true,
      needs: 'time',
    },
  ),
  active: optional(
    period,
    'With time, its start and its stop, in s. Outside those the hole is idle: neither pumped nor held. Default: always.',
    { label: 'active period', unit: 'duration', scale: 'proportional', reach: DECADE, parts: ['start', 'stop'] },
  ),
  concentration,
});

const pipe = record({
  id: itemId,
  points: required(polyline(2), 'A polyline, in m.', COORDINATE),
  diameter: required(positive, 'In m.', { unit: 'length', range: { min: 1e-3, max: 10 }, menu: 'usual' }),
  roughness: optional(notNegative, 'The height of the bumps on its wall, in m.', {
    ...COEFFICIENT,
    hint: "The height of the wall's bumps. It slows turbulent flow.",
    unit: 'length',
    default: 0,
  }),
  exchange: optional(
    notNegative,
    "Each metre gives the rock this times its head less the rock's on its wall, in m/s. 0 seals it. Default: an open wall.",
    {
      ...CONDUCTANCE,
      label: 'wall exchange',
      hint: 'Flow through a metre of wall, for a metre of head. 0 seals it.',
      unit: 'speed',
      placeholder: 'open',
    },
  ),
  inflow: optional(real, 'What enters at its first point, as at a sinkhole, in m^3/s.', {
    ...FLOW,
    label: 'sinkhole inflow',
    hint: 'A stream that sinks into its first point.',
    default: 0,
  }),
  dispersivity: optional(notNegative, 'For a tracer, in m.', {
    ...TRANSPORT,
    hint: 'How eddies and pools spread a tracer along it.',
    unit: 'length',
    default: 0,
  }),
});

const probe = record({
  id: itemId,
  points: optional(list(point, LIMITS.samples), 'The places to read, in m.', COORDINATE),
  from: optional(point, 'The start of the line, in m.', COORDINATE),
  to: optional(point, 'The end of the line, in m.', COORDINATE),
  samples: optional(whole(2, LIMITS.samples), 'How many points along the line.', {
    ...SETTING,
    hint: 'How many heads are read along it.',
    default: DEFAULT_SAMPLES,
  }),
});

const time = record({
  end: required(positive, 'In s.', { label: 'duration', hint: 'Such as 90 min, 12 h or 3 days.', unit: 'duration' }),
  initial: optional(
    value,
    'The head at t = 0, in m: a number or an expression. Default: the steady state at t = 0, with the wells off.',
    {
      label: 'starting head',
      hint: 'Empty: the steady head before the wells start.',
      unit: 'length',
      scale: 'level',
      placeholder: 'steady',
    },
  ),
  outputs,
});

const readings = list(real, LIMITS.times);

const observation = record({
  id: itemId,
  of: required(id, 'The id of the probe, the well, the boundary or the river at which it was taken.'),
  times: optional(times, 'In s, in rising order. A steady head or rate has none, and one value.', TIMES),
  heads: optional(readings, 'In m, one for each time. Give one kind of reading.', { unit: 'length' }),
  drawdowns: optional(readings, 'Below the level at rest, in m, one for each time.', { unit: 'length' }),
  rates: optional(readings, 'Into the rock, in m^3/s, one for each time.', { unit: 'rate' }),
  concentrations: optional(readings, 'Of the tracer, in kg/m^3, one for each time.', { unit: 'concentration' }),
});

export const ELEMENTS = ['q1', 'wilson', 'anisotropic', 'quasi-wilson', 'quasi-anisotropic'] as const;

const kind = <const Name extends string>(name: Name) => required(z.literal(name), 'The method.', { label: 'method' });
const cellCounts = list(whole(1, LIMITS.unknowns), 3);
const integration = optional(choice(['lumped', 'exact']), "How the walls' terms are integrated.", {
  default: 'lumped',
});
const order = optional(z.literal([1, 2], because('notOrder')), 'Linear elements, or quadratic.', { default: 1 });
const refine = optional(flag, 'Whether the mesh is refined along the fractures. Default: unless mesh.cells is given.');
const sequential = toggle('Whether the subdomains are solved in turn, each with the latest heads.');
const coarse = optional(cellCounts, "The coarse grid's cells along each axis.", { ...SETTING, label: 'coarse grid' });
const element = optional(choice(ELEMENTS), 'The hexahedral element.', { default: 'anisotropic' });
const grading = optional(between(1, 4), 'How strongly the layers crowd toward the conduit.', {
  hint: 'Above 1, layers thin toward the fracture.',
  unit: 'none',
  range: { min: 1, max: 4, step: 0.1 },
  default: 1,
});

const method = z.discriminatedUnion(
  'kind',
  [
    record({ kind: kind('fitted'), order, integration }),
    record({ kind: kind('superposed'), refine }),
    record({ kind: kind('two-grid'), sequential, coarse, integration }),
    record({ kind: kind('hexahedral'), element, grading }),
    record({ kind: kind('network') }),
  ],
  because('notMethod'),
);

const mesh = record({
  unknowns: optional(whole(1, LIMITS.unknowns), 'The budget for adaptive refinement.', {
    ...SETTING,
    hint: 'The budget: more is slower and more accurate.',
    range: { min: 100, max: 1e6 },
    default: DEFAULT_UNKNOWNS,
  }),
  cells: optional(cellCounts, 'Instead of a budget, a fixed grid with so many cells along each axis.', SETTING),
  tolerance: optional(fraction, 'Refinement stops once half the gap between the bounds is within this share.', {
    unit: 'none',
  }),
});

export const scenarioSchema = record({
  $schema: optional(text, 'Where an editor finds this schema.'),
  version: required(z.literal(1, because('notVersion')), 'The format of the scenario.'),
  title: optional(text, 'Plain text, shown above the model.'),
  notes: optional(text, 'Plain text, shown under the title.'),
  domain: required(
    domain,
    'The rock that is modelled. Its points have two coordinates or three, which sets the dimension.',
  ),
  georeference: optional(
    georeference,
    'How the coordinates of a map relate to those of the GIS data that it came from.',
  ),
  unconfined: optional(flag, 'Whether there is a water table, above which the rock is dry.', {
    label: 'water table',
    default: false,
  }),
  matrix: required(matrix, 'The rock between the fractures.', { label: 'rock' }),
  zones: optional(list(zone), 'Regions of other rock. Where they overlap, the last one listed wins.'),
  fractures: optional(list(fracture, LIMITS.fractures), 'Cracks, faults and conduits. They are clipped to the domain.'),
  sets: optional(list(fractureSet, 100), 'Random fractures: segments in 2D and discs in 3D.'),
  stress: optional(stress, 'The stress in the rock. It opens and shuts the fractures that have a closure.', {
    keepsMesh: true,
  }),
  seed: optional(whole(0, 2 ** 32 - 1), 'With an id, it fixes the draw of a set or of a random field.', {
    ...SETTING,
    hint: 'The same seed always gives the same draw.',
    default: DEFAULT_SEED,
  }),
  boundaries: required(list(boundary), 'Where they overlap, the later one counts. What none covers is closed.'),
  wells: optional(list(well), 'Boreholes, and point sources.'),
  pipes: optional(
    list(pipe),
    'Conduits of a given diameter. Those that touch are joined, and an end on a boundary with a head takes it.',
  ),
  rivers: optional(list(river), 'Rivers and drains within a map. They are clipped to the domain.'),
  probes: optional(list(probe), 'Where heads are read: at points, or along a line.'),
  time: optional(time, 'Makes the model transient, from t = 0.'),
  tracer: optional(tracer, 'A dissolved tracer, carried by the steady flow from t = 0.', { keepsMesh: true }),
  isochrones: optional(list(isochrone, 20), 'Each asks for the ground whose water reaches a well within a time.', {
    keepsMesh: true,
  }),
  observations: optional(list(observation, 100), 'Measurements, to draw over the curves and to fit to.'),
  method: optional(method, 'How the model is solved.', { default: { kind: 'fitted' } }),
  mesh: optional(mesh, 'How fine the mesh is.'),
  exercise: optional(exercise, 'A question for students, with the controls that they get.'),
  view: optional(view, 'How the scenario is shown. It never changes the answer.'),
});

type Named<Schema extends z.ZodType> = z.infer<Schema> & { id: string };

export type Point = number[];
export type Value = z.infer<typeof value>;
export type Signal = z.infer<typeof signal>;
export type Time = z.infer<typeof time>;
export type Observation = z.infer<typeof observation>;
export type Region = z.infer<typeof region>;
export type Layer = z.infer<typeof layer>;
export type ZoneRegion = z.infer<typeof zoneRegion>;
export type Domain = z.infer<typeof domain>;
export type Conductivity = z.infer<typeof conductivity>;
export type Method = z.infer<typeof method>;
export type MethodOf<Kind extends Method['kind']> = Extract<Method, { kind: Kind }>;
export type Zone = Named<typeof zone>;
export type Fracture = Named<typeof fracture>;
export type Boundary = Named<typeof boundary>;
export type Well = Named<typeof well>;
export type Pipe = Named<typeof pipe>;
export type River = Named<typeof river>;
export type Probe = Named<typeof probe>;

/** A scenario as people write it: ids and empty lists may be left out. */
export type ScenarioInput = z.infer<typeof scenarioSchema>;

export interface Collections {
  zones: Zone[];
  fractures: Fracture[];
  sets: FractureSet[];
  boundaries: Boundary[];
  wells: Well[];
  pipes: Pipe[];
  rivers: River[];
  probes: Probe[];
}

/** A checked scenario: every list is present and every entry has an id. */
export type Scenario = Omit<ScenarioInput, keyof Collections> & Collections;
