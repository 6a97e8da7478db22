// How a scenario is shown. It travels in the link, and never changes the answer.
import * as z from 'zod';
import { between, choice, flag, id, list, notNegative, point, positive, real, record, whole } from './fields';

export const MOST_TUBES = 200;

/** What can be watched of a tracer at an outlet. */
export const ARRIVALS = ['firstArrival', 'halfTime', 'peakTime', 'peak', 'recovery'] as const;

export type Arrival = (typeof ARRIVALS)[number];
export const isArrival = (kind: string): kind is Arrival => ARRIVALS.some((own) => own === kind);

const share = between(0, 1);

const camera = record({
  azimuth: real,
  elevation: between(-90, 90),
  zoom: between(0.1, 1e4),
  /** Along the screen's right and up, as shares of the domain's diagonal. */
  pan: list(real, 2).length(2, 'must have 2 entries'),
});

export const view = record({
  field: choice(['head', 'pressure', 'flux', 'cluster']).optional(),
  colours: choice(['water', 'viridis', 'cividis', 'magma', 'blues']).optional(),
  range: list(real, 2)
    .refine(([low, high]) => low < high, 'must be [low, high] with low < high')
    .optional(),
  contours: flag.optional(),
  /** Between contours of head. */
  interval: positive.optional(),
  /** Spaces the streamlines so that they make squares with the contours. */
  squares: flag.optional(),
  tubes: whole(2, MOST_TUBES).optional(),
  fractureColours: choice(['flow', 'field']).optional(),
  mesh: flag.optional(),
  axes: flag.optional(),
  streamlines: flag.optional(),
  particles: flag.optional(),
  /** Where particles have been released by hand. */
  seeds: list(point, 200).optional(),
  /** The id of the well whose capture zone is drawn. */
  capture: id.optional(),
  slices: record({
    x: share.optional(),
    y: share.optional(),
    z: share.optional(),
    tilted: record({ dip: between(0, 90), dipDirection: between(0, 360), at: share }).optional(),
  }).optional(),
  camera: camera.optional(),
  /** The moment that is shown; by default the end. */
  moment: notNegative.optional(),
  timeAxis: choice(['linear', 'logarithmic']).optional(),
  concentrationAxis: choice(['linear', 'logarithmic']).optional(),
  /** What the hydrograph draws. A recession is the flows on a logarithmic axis. */
  curves: choice(['heads', 'flows', 'recession']).optional(),
  chart: choice([
    'probe',
    'fracture',
    'times',
    'orientations',
    'seeds',
    'tensor',
    'flowmeter',
    'hydrograph',
    'diagnostic',
    'breakthrough',
  ]).optional(),
  sweep: record({
    /** The id of a fracture or, failing that, of a set. */
    of: id.optional(),
    parameter: choice(['orientation', 'aperture', 'size', 'conductivity', 'count', 'x', 'y', 'z']).optional(),
    quantity: record({
      kind: choice(['flow', 'boundary', 'probe', 'well', 'time', 'answer', ...ARRIVALS]),
      id: id.optional(),
      /** In a model with time; by default its end. */
      at: notNegative.optional(),
    }).optional(),
  }).optional(),
  /** Compare with the same rock without its fractures. */
  withoutFractures: flag.optional(),
  /** Compare with this model: a scenario, less its version, words, exercise and view. `parseScenario` checks it as one. */
  pinned: z.record(z.string(), z.unknown(), 'must be an object with the fields of a scenario').optional(),
  difference: flag.optional(),
  lesson: record({ id, step: whole(1, 100) }).optional(),
  /** Of the scenario's own exercise. */
  step: whole(1, 100).optional(),
  present: flag.optional(),
  units: record({
    flow: choice(['m3/s', 'L/s', 'L/min', 'm3/h', 'm3/d']).optional(),
    conductivity: choice(['m/s', 'cm/s', 'm/d', 'm/yr']).optional(),
    inflow: choice(['m/s', 'mm/d', 'mm/yr']).optional(),
    time: choice(['seconds', 'minutes', 'hours', 'days', 'years']).optional(),
  }).optional(),
});

export type View = z.infer<typeof view>;
export type Camera = z.infer<typeof camera>;

export function withViewDefaults(given: View, dimension: number) {
  return {
    field: 'head' as const,
    colours: 'water' as const,
    contours: true,
    mesh: false,
    axes: true,
    streamlines: true,
    // An odd number, so that no line runs into the tip of a crack that lies along the middle.
    tubes: dimension === 2 ? 25 : 12,
    particles: dimension === 2,
    seeds: [] as number[][],
    slices: { y: 0.7, z: 0.2 } as NonNullable<View['slices']>,
    camera: { azimuth: -32, elevation: 26, zoom: 1, pan: [0, 0] },
    ...given,
  };
}

export type FullView = ReturnType<typeof withViewDefaults>;
