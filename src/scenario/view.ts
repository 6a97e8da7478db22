// How a scenario is shown. It travels in the link, and never changes the answer.
import * as z from 'zod';
import { optional, required } from './description';
import {
  because,
  between,
  choice,
  flag,
  id,
  innerModel,
  list,
  notNegative,
  ownerId,
  PARAMETER_TEXT,
  parameterName,
  point,
  positive,
  real,
  record,
  toggle,
  whole,
} from './fields';
import { DIP_DIRECTION_TEXT, DIP_TEXT } from './sets/schema';
import { backdrop } from './site/backdrop';

export const MOST_TUBES = 200;
export const MOST_EXAGGERATION = 1000;

/** What can be watched of a tracer at an outlet. */
export const ARRIVALS = ['firstArrival', 'halfTime', 'peakTime', 'peak', 'recovery'] as const;

export type Arrival = (typeof ARRIVALS)[number];
export const isArrival = (kind: string): kind is Arrival => ARRIVALS.some((own) => own === kind);

/** A sweep of a fracture or a set has these short names for what it varies. */
export const SWEEP_NAMES = ['orientation', 'aperture', 'size', 'conductivity', 'count', 'x', 'y', 'z'];

const CHARTS = [
  'probe',
  'fracture',
  'times',
  'orientations',
  'seeds',
  'tensor',
  'blocks',
  'mohr',
  'flowmeter',
  'hydrograph',
  'diagnostic',
  'breakthrough',
  'packer',
  'residuals',
] as const;

const DEFAULTS = {
  field: 'head' as const,
  colours: 'water' as const,
  contours: true,
  mesh: false,
  axes: true,
  streamlines: true,
  slices: { y: 0.7, z: 0.2 },
  camera: { azimuth: -32, elevation: 26, zoom: 1, pan: [0, 0] },
};

const axisScale = choice(['linear', 'logarithmic']);
const slice = (axis: string) => optional(between(0, 1), `A slice across ${axis}, at this share of the box.`);

const tilted = record({
  dip: required(between(0, 90), DIP_TEXT),
  dipDirection: required(between(0, 360), DIP_DIRECTION_TEXT),
  at: required(between(0, 1), 'Its place, as a share of the way through the box.'),
});

const slices = record({ x: slice('x'), y: slice('y'), z: slice('z'), tilted: optional(tilted, 'A slice with a dip.') });

const camera = record({
  azimuth: required(real, 'In degrees about the vertical.'),
  elevation: required(between(-90, 90), 'In degrees above the horizontal.'),
  zoom: required(between(0.1, 1e4), '1 fits the model to the stage.'),
  pan: required(
    list(real, 2).length(2, because('listLength', { dimension: 2 })),
    "Along the screen's right and up, as shares of the domain's diagonal.",
  ),
});

export const quantity = record({
  kind: required(
    choice(['flow', 'boundary', 'probe', 'well', 'time', 'answer', ...ARRIVALS]),
    "The kind of quantity. The last five are a tracer's, at a well or a boundary.",
  ),
  id: optional(id, 'The boundary, probe or well that is watched.'),
  at: optional(notNegative, 'In a model with time, when it is watched, in s. Default: at the end.'),
});

const sweep = record({
  of: ownerId,
  parameter: optional(parameterName(SWEEP_NAMES), PARAMETER_TEXT),
  quantity: optional(quantity, 'What the sweep watches.'),
});

const units = record({
  flow: optional(choice(['m3/s', 'L/s', 'L/min', 'm3/h', 'm3/d']), 'Of flows and rates.', { default: 'm3/s' }),
  conductivity: optional(choice(['m/s', 'cm/s', 'm/d', 'm/yr']), 'Of conductivities and fluxes.', { default: 'm/s' }),
  inflow: optional(choice(['m/s', 'mm/d', 'mm/yr']), 'Of inflows, such as recharge. Default: as for conductivities.'),
  time: optional(choice(['seconds', 'minutes', 'hours', 'days', 'years']), 'Of times. Default: whichever suits.'),
});

const range = list(real, 2).refine(([low, high]) => low < high, because('notRange'));
const lesson = record({ id: required(id, "The lesson's name."), step: required(whole(1, 100), 'Its step, from 1.') });

export const view = record({
  field: optional(
    choice(['head', 'pressure', 'flux', 'cluster', 'systems', 'conductivity']),
    'What is coloured. In 2D, systems colours the water by where it leaves.',
    { default: DEFAULTS.field },
  ),
  colours: optional(choice(['water', 'viridis', 'cividis', 'magma', 'blues']), 'The colour map.', {
    default: DEFAULTS.colours,
  }),
  range: optional(range, 'A locked range for the colours: low and high.'),
  contours: toggle('Whether contours are drawn.', DEFAULTS.contours),
  interval: optional(positive, 'Between contours of head, in m. Default: a round number that gives about ten.'),
  squares: toggle('In 2D, spaces the streamlines so that they make curvilinear squares with the contours.'),
  tubes: optional(whole(2, MOST_TUBES), 'How many stream tubes are drawn. Default: 25 in 2D, and 12 in 3D.'),
  fractureColours: optional(
    choice(['flow', 'field', 'aperture', 'normalStress', 'slipTendency', 'set']),
    'What the fractures are coloured by. Default: in 3D rock their flow, and otherwise the same field as the rock.',
  ),
  mesh: toggle('Whether the mesh is drawn.', DEFAULTS.mesh),
  axes: toggle('Whether axes are drawn.', DEFAULTS.axes),
  streamlines: toggle('Whether streamlines are drawn.', DEFAULTS.streamlines),
  particles: optional(flag, 'Whether moving particles are drawn. Default: in 2D.'),
  seeds: optional(list(point, 200), 'Points from which the path of the water is drawn, in m.'),
  capture: optional(id, 'The id of the well whose capture zone is drawn.'),
  slices: optional(slices, 'In 3D, the slices through the rock.', { default: DEFAULTS.slices }),
  camera: optional(camera, 'The point of view.', { default: DEFAULTS.camera }),
  exaggeration: optional(
    between(1, MOST_EXAGGERATION),
    'The vertical exaggeration of a section or a block. Default: 1, or a round number if the model is a thin strip.',
  ),
  moment: optional(notNegative, 'The time that is shown, in s. Default: the end.'),
  timeAxis: optional(
    axisScale,
    'How time is laid along the slider and the curves. Default: logarithmic after one sudden start.',
  ),
  concentrationAxis: optional(axisScale, 'How concentration is laid along the breakthrough curves.', {
    default: 'linear',
  }),
  // A recession is the flows on a logarithmic axis.
  curves: optional(
    choice(['heads', 'flows', 'recession']),
    'Whether the hydrograph draws heads or flows. Default: heads.',
  ),
  chart: optional(choice(CHARTS), 'The chart that is open.'),
  textbook: toggle('Lays the curve of Theis, Hantush or Cooper over the heads, where one applies.'),
  backdrop: optional(backdrop, 'A map or a photograph behind a 2D model. A link leaves it out.'),
  sweep: optional(sweep, 'The sweep that is open.'),
  withoutFractures: toggle('Compares with the same rock without its fractures.'),
  pinned: optional(
    innerModel,
    'A model to compare with: a scenario without its version, title, notes, exercise and view.',
  ),
  difference: toggle('Shows the change from what it is compared with.'),
  lesson: optional(lesson, 'The lesson that is open.'),
  step: optional(whole(1, 100), "The step of the scenario's exercise, from 1.", { default: 1 }),
  present: toggle('Presentation mode.'),
  units: optional(
    units,
    'The units that the page shows, and assumes in what is typed. The scenario itself is always in SI.',
  ),
});

export type View = z.infer<typeof view>;
export type Camera = z.infer<typeof camera>;

export function withViewDefaults(given: View, dimension: number) {
  return {
    ...DEFAULTS,
    // An odd number, so that no line runs into the tip of a crack that lies along the middle.
    tubes: dimension === 2 ? 25 : 12,
    particles: dimension === 2,
    seeds: [] as number[][],
    slices: DEFAULTS.slices as NonNullable<View['slices']>,
    ...given,
  };
}

export type FullView = ReturnType<typeof withViewDefaults>;
