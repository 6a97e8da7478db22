// The scenario's JSON Schema, with words and defaults for editors. Only the build loads this.
import * as z from 'zod';
import { DEFAULT_POROSITY, DEFAULT_SAMPLES, DEFAULT_UNKNOWNS } from './defaults';
import { scenarioSchema } from './schema';
import { DEFAULT_SEED } from './sets/generate';
import { withViewDefaults } from './view';

const VIEW = withViewDefaults({}, 2);

/** A field takes the entry whose key is the longest ending of its path. A default follows the words, if it is a constant. */
const FIELDS: Record<string, string | [string, unknown]> = {
  $schema: 'Where an editor finds this schema.',
  version: 'The format of the scenario.',
  title: 'Plain text, shown above the model.',
  notes: 'Plain text, shown under the title.',
  id: 'A name, unique in its list. One is made up if it is missing.',
  domain: 'The rock that is modelled. Its points have two coordinates or three, which sets the dimension.',
  shape: 'A box, or in 2D a disc or a polygon.',
  min: 'The corner with the least coordinates, in m.',
  max: 'The corner with the greatest coordinates, in m.',
  center: 'The centre of the disc, in m.',
  radius: 'The radius of the disc, in m.',
  points: 'The corners of the polygon, in m.',
  plane: ['In 2D, a map, or a section in which y is elevation.', 'map'],
  thickness: ['Of a 2D model, in m. Flows and rates are for the whole of it.', 1],
  matrix: 'The rock between the fractures.',
  'matrix.conductivity': 'In m/s: one number, a list for the diagonal, or a symmetric positive definite matrix.',
  'matrix.porosity': ['For travel times.', DEFAULT_POROSITY],
  'matrix.source': ['Water added to each volume of rock, in 1/s: a number, or an expression in x, y and z.', 0],
  zones: 'Regions of other rock. Where they overlap, the last one listed wins.',
  region: 'Shaped as a domain is.',
  'zones.conductivity': "In m/s, written as the matrix's is. Default: the matrix's.",
  'zones.porosity': "For travel times. Default: the matrix's.",
  'zones.source': "In 1/s. Default: the matrix's.",
  fractures: 'Cracks, faults and conduits. They are clipped to the domain.',
  'fractures.points': 'A polyline in 2D, or a plane polygon in 3D, in m.',
  dip: 'In degrees below the horizontal.',
  dipDirection: 'In degrees clockwise from north, which is +y.',
  'fractures.aperture': 'Its width, in m.',
  conductivity: "Along the fracture, in m/s. Default: an open crack's, by the cubic law.",
  normalConductivity: 'Across the fracture, in m/s. Default: the same as along it.',
  xi: ['The closure parameter of the coupling to its walls.', 1],
  exchange: 'Makes it a conduit, which trades water with the rock at this rate, in 1/s.',
  forchheimer: ['The coefficient of inertia in flow along it.', 0],
  bodyForce: 'A gradient that drives water along it: a number or an expression for each axis.',
  'fractures.source': ['Water added to each area of it, in m/s: a number or an expression.', 0],
  porosity: ['The open share of its aperture, for travel times.', 1],
  hidden: ['Keeps it in the list, but out of the model.', false],
  sets: 'Random fractures: segments in 2D and discs in 3D, with centres uniform in the domain.',
  count: 'How many fractures. Give this or intensity.',
  intensity: 'Length per area (P21), or area per volume (P32), in 1/m. Give this or count.',
  orientation: 'The mean orientation and its spread. Default: uniform.',
  angle: ['In 2D, in degrees anticlockwise from +x.', 0],
  kappa: "The concentration about the mean: von Mises's in 2D, Fisher's in 3D. 0 is uniform.",
  size: 'The length or the diameter, in m.',
  'sets.aperture': 'The width, in m.',
  distribution: 'How the values are drawn.',
  value: 'The one value, in m.',
  median: 'In m.',
  sigma: 'The standard deviation of the natural logarithm.',
  'size.min': 'The least size, in m.',
  'size.max': 'The greatest size, in m.',
  'size.exponent': 'The density falls as the size to this power.',
  factor: 'The aperture is this times the size to the exponent.',
  'aperture.exponent': 'The power of the size.',
  seed: ["With a set's id, it fixes the draw.", DEFAULT_SEED],
  boundaries: 'Where they overlap, the later one counts. What none covers is closed.',
  on: 'A side or a list: xmin to zmax of a box, rim of a disc, edge0 onward of a polygon, or all.',
  within: 'A box that narrows the boundary to a patch.',
  head: 'A fixed head, in m: a number, or an expression in x, y and z.',
  inflow: 'In m/s, inward: a number, or an expression in x, y and z.',
  leakance:
    "With a head, a river's or a lake's bed: the inflow per area is this times the head less the rock's. In 1/s.",
  drain: ['With a head: whether water may only leave, as at a spring or on a seepage face.', false],
  'boundaries.rate': 'A total inflow in m^3/s, at one head that the solve finds.',
  wells: 'Boreholes, and point sources.',
  'wells.head': 'Instead of a rate, a fixed water level, in m.',
  'wells.radius':
    "Makes it a borehole, with one water level, in m. A screen's default is 0.1 m, or a thousandth of the domain's width.",
  skin: 'The skin factor: the effective radius is radius x exp(-skin). Default: none.',
  casingRadius: 'The radius in which the level rises and falls, in m. It has no effect on steady flow.',
  pipes: 'Conduits of a given diameter. Those that touch are joined, and an end on a boundary with a head takes it.',
  'pipes.points': 'A polyline, in m.',
  diameter: 'In m.',
  roughness: ['The height of the bumps on its wall, in m.', 0],
  'pipes.exchange':
    "Each metre gives the rock this times its head less the rock's on its wall, in m/s. 0 seals it. Default: an open wall.",
  'pipes.inflow': ['What enters at its first point, as at a sinkhole, in m^3/s.', 0],
  'wells.at': 'Its place, in m.',
  'wells.to': 'In 3D, the other end of its screen, in m.',
  rate: 'In m^3/s, negative for pumping.',
  probes: 'Where heads are read: at points, or along a line.',
  'probes.points': 'The places to read, in m.',
  from: 'The start of the line, in m.',
  to: 'The end of the line, in m.',
  samples: ['How many points along the line.', DEFAULT_SAMPLES],
  method: ['How the model is solved.', { kind: 'fitted' }],
  'method.kind': 'The method.',
  order: ['Linear elements, or quadratic.', 1],
  integration: ["How the walls' terms are integrated.", 'lumped'],
  refine: 'Whether the mesh is refined along the fractures. Default: unless mesh.cells is given.',
  sequential: ['Whether the subdomains are solved in turn, each with the latest heads.', false],
  coarse: "The coarse grid's cells along each axis.",
  element: ['The hexahedral element.', 'anisotropic'],
  grading: ['How strongly the layers crowd toward the conduit.', 1],
  mesh: 'How fine the mesh is.',
  unknowns: ['The budget for adaptive refinement.', DEFAULT_UNKNOWNS],
  cells: 'Instead of a budget, a fixed grid with so many cells along each axis.',
  tolerance: 'Refinement stops once half the gap between the bounds is within this share.',
  exercise: 'A question for students, with the controls that they get.',
  question: 'Plain text, shown first.',
  explanation: 'Plain text, shown on request.',
  controls: 'What students may change.',
  parameter: 'What is varied.',
  of: 'The id of the fracture, set, boundary or well that it belongs to.',
  view: 'How the scenario is shown. It never changes the answer.',
  field: ['What is coloured.', VIEW.field],
  colours: ['The colour map.', VIEW.colours],
  range: 'A locked range for the colours: low and high.',
  contours: ['Whether contours are drawn.', VIEW.contours],
  'view.mesh': ['Whether the mesh is drawn.', VIEW.mesh],
  axes: ['Whether axes are drawn.', VIEW.axes],
  streamlines: 'Whether streamlines are drawn. Default: in 2D.',
  particles: 'Whether moving particles are drawn. Default: in 2D.',
  seeds: 'Points where dye is released, in m.',
  capture: 'The id of the well whose capture zone is drawn.',
  slices: ['In 3D, the slices through the rock.', VIEW.slices],
  ...Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, `A slice across ${axis}, at this share of the box.`])),
  tilted: 'A slice with a dip.',
  'tilted.at': 'Its place, as a share of the way through the box.',
  camera: ['The point of view.', VIEW.camera],
  azimuth: 'In degrees about the vertical.',
  elevation: 'In degrees above the horizontal.',
  zoom: '1 fits the model to the stage.',
  pan: "Along the screen's right and up, as shares of the domain's diagonal.",
  chart: 'The chart that is open.',
  sweep: 'The sweep that is open.',
  quantity: 'What the sweep watches.',
  'quantity.kind': 'The kind of quantity.',
  'quantity.id': 'The boundary, probe or well that is watched.',
  withoutFractures: ['Compares with the same rock without its fractures.', false],
  difference: ['Shows the change from what it is compared with.', false],
  lesson: 'The lesson that is open.',
  'lesson.id': "The lesson's name.",
  step: 'Its step, from 1.',
  present: ['Presentation mode.', false],
};

type Node = z.core.JSONSchema.JSONSchema;

function annotate(node: Node, path: string[]): void {
  for (const [name, field] of Object.entries(node.properties ?? {}) as [string, Node][]) {
    const own = [...path, name];
    const entry = own.map((_, start) => FIELDS[own.slice(start).join('.')]).find(Boolean);
    if (!entry) throw new Error(`${own.join('.')} needs a description in scenario/jsonSchema.ts.`);
    Object.assign(
      field,
      typeof entry === 'string' ? { description: entry } : { description: entry[0], default: entry[1] },
    );
    annotate(field, own);
  }
  for (const inner of [node.items ?? [], node.oneOf ?? [], node.anyOf ?? []].flat()) annotate(inner as Node, path);
}

export function scenarioJsonSchema(): Node {
  // Through JSON, as fields of one kind share an object.
  const schema: Node = JSON.parse(JSON.stringify(z.toJSONSchema(scenarioSchema, { io: 'input' })));
  annotate(schema, []);
  return {
    title: 'Fissure scenario, version 1',
    description: 'Groundwater flow in fractured rock. Units are metres, seconds and degrees.',
    ...schema,
  };
}
