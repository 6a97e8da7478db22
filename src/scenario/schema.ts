// Version 1 of the scenario. Links in the wild depend on it: add optional fields, rename nothing.
import * as z from 'zod';
import { exercise } from './exercise';
import {
  between,
  choice,
  flag,
  fraction,
  id,
  inOrder,
  list,
  notNegative,
  point,
  positive,
  real,
  record,
  signal,
  text,
  value,
  whole,
} from './fields';
import { LIMITS } from './limits';
import { type FractureSet, fractureSet } from './sets/schema';
import { carrying, tracer } from './tracer';
import { view } from './view';

const box = { shape: z.literal('box'), min: point, max: point };
const disc = { shape: z.literal('disc'), center: point, radius: positive };
const polygon = {
  shape: z.literal('polygon'),
  points: list(point, LIMITS.polygonVertices).min(3, 'must have at least 3 points'),
};
const SHAPES = 'must be a shape: box, disc or polygon';
const slab = { plane: choice(['map', 'section']).optional(), thickness: positive.optional() };

const region = z.discriminatedUnion('shape', [record(box), record(disc), record(polygon)], SHAPES);
const domain = z.discriminatedUnion(
  'shape',
  [record({ ...box, ...slab }), record({ ...disc, ...slab }), record({ ...polygon, ...slab })],
  SHAPES,
);

const conductivity = z.union(
  [positive, list(positive, 3), list(list(real, 3), 3)],
  'must be a number greater than 0, a diagonal [kx, ky(, kz)] or a symmetric positive definite matrix',
);

const matrix = record({
  conductivity,
  porosity: fraction.optional(),
  source: signal.optional(),
  specificStorage: positive.optional(),
  ...carrying,
});

const zone = record({
  id: id.optional(),
  region,
  conductivity: conductivity.optional(),
  porosity: fraction.optional(),
  source: signal.optional(),
  specificStorage: positive.optional(),
  ...carrying,
});

const XI = 'must be greater than 0.5 and at most 1';

const fracture = record({
  id: id.optional(),
  points: list(point, LIMITS.vertices).optional(),
  center: point.optional(),
  radius: positive.optional(),
  dip: between(-360, 360).optional(),
  dipDirection: between(-360, 720).optional(),
  aperture: positive,
  conductivity: positive.optional(),
  normalConductivity: positive.optional(),
  xi: z.number(XI).gt(0.5, XI).max(1, XI).optional(),
  exchange: positive.optional(),
  forchheimer: notNegative.optional(),
  bodyForce: list(value, 3).optional(),
  source: signal.optional(),
  specificStorage: notNegative.optional(),
  porosity: fraction.optional(),
  ...carrying,
  hidden: flag.optional(),
});

const boundary = record({
  id: id.optional(),
  on: z.union([id, list(id, LIMITS.polygonVertices).min(1, 'must name a side')], 'must be a side or a list of sides'),
  within: record({ min: point, max: point }).optional(),
  head: signal.optional(),
  inflow: signal.optional(),
  leakance: positive.optional(),
  drain: flag.optional(),
  rate: signal.optional(),
  concentration: signal.optional(),
});

const PERIOD = 'must be a start and a stop, in s: [start, stop]';

const well = record({
  id: id.optional(),
  at: point,
  to: point.optional(),
  rate: signal.optional(),
  head: signal.optional(),
  radius: positive.optional(),
  skin: real.optional(),
  casingRadius: positive.optional(),
  active: z.array(notNegative, PERIOD).length(2, PERIOD).optional(),
  concentration: signal.optional(),
});

const pipe = record({
  id: id.optional(),
  points: list(point, LIMITS.polygonVertices).min(2, 'must have at least 2 points'),
  diameter: positive,
  roughness: notNegative.optional(),
  exchange: notNegative.optional(),
  inflow: real.optional(),
  dispersivity: notNegative.optional(),
});

const probe = record({
  id: id.optional(),
  points: list(point, LIMITS.samples).optional(),
  from: point.optional(),
  to: point.optional(),
  samples: whole(2, LIMITS.samples).optional(),
});

const times = inOrder(notNegative, (time) => time);

const time = record({ end: positive, initial: value.optional(), outputs: times.optional() });

const observation = record({
  id: id.optional(),
  /** A probe or a borehole; for concentrations, a well or a boundary. */
  of: id,
  times,
  heads: list(real, LIMITS.times).optional(),
  drawdowns: list(real, LIMITS.times).optional(),
  concentrations: list(real, LIMITS.times).optional(),
});

const integration = choice(['lumped', 'exact']).optional();
const cellCounts = list(whole(1, LIMITS.unknowns), 3);

export const ELEMENTS = ['q1', 'wilson', 'anisotropic', 'quasi-wilson', 'quasi-anisotropic'] as const;

const method = z.discriminatedUnion(
  'kind',
  [
    record({ kind: z.literal('fitted'), order: z.literal([1, 2], 'must be 1 or 2').optional(), integration }),
    record({ kind: z.literal('superposed'), refine: flag.optional() }),
    record({ kind: z.literal('two-grid'), sequential: flag.optional(), coarse: cellCounts.optional(), integration }),
    record({ kind: z.literal('hexahedral'), element: choice(ELEMENTS).optional(), grading: between(1, 4).optional() }),
    record({ kind: z.literal('network') }),
  ],
  'must have a kind: fitted, superposed, two-grid, hexahedral or network',
);

const mesh = record({
  unknowns: whole(1, LIMITS.unknowns).optional(),
  cells: cellCounts.optional(),
  tolerance: fraction.optional(),
});

export const scenarioSchema = record({
  $schema: text.optional(),
  version: z.literal(1, 'must be 1, the only format that this release of Fissure reads'),
  title: text.optional(),
  notes: text.optional(),
  domain,
  matrix,
  zones: list(zone).optional(),
  fractures: list(fracture, LIMITS.fractures).optional(),
  sets: list(fractureSet, 100).optional(),
  seed: whole(0, 2 ** 32 - 1).optional(),
  boundaries: list(boundary),
  wells: list(well).optional(),
  pipes: list(pipe).optional(),
  probes: list(probe).optional(),
  time: time.optional(),
  tracer: tracer.optional(),
  observations: list(observation, 100).optional(),
  method: method.optional(),
  mesh: mesh.optional(),
  exercise: exercise.optional(),
  view: view.optional(),
});

type Named<Schema extends z.ZodType> = z.infer<Schema> & { id: string };

export type Point = number[];
export type Value = z.infer<typeof value>;
export type Signal = z.infer<typeof signal>;
export type Time = z.infer<typeof time>;
export type Observation = z.infer<typeof observation>;
export type Region = z.infer<typeof region>;
export type Domain = z.infer<typeof domain>;
export type Conductivity = z.infer<typeof conductivity>;
export type Method = z.infer<typeof method>;
export type MethodOf<Kind extends Method['kind']> = Extract<Method, { kind: Kind }>;
export type Zone = Named<typeof zone>;
export type Fracture = Named<typeof fracture>;
export type Boundary = Named<typeof boundary>;
export type Well = Named<typeof well>;
export type Pipe = Named<typeof pipe>;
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
  probes: Probe[];
}

/** A checked scenario: every list is present and every entry has an id. */
export type Scenario = Omit<ScenarioInput, keyof Collections> & Collections;
