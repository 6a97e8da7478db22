// Stress, bedding and roughness.
import type { ScenarioInput } from '../schema';
import { cosine } from '../sets/portable';
import { DAY, MPA } from '../unitSizes';
import { type Entry, LEFT_TO_RIGHT, SHEET } from './entry';

type SetInput = NonNullable<ScenarioInput['sets']>[number];

export const GRANITE = { conductivity: 1e-10, porosity: 0.01 };
export const JOINT_CLOSURE = { stiffness: 2e10, shearStiffness: 4e8, dilation: 5 };
export const STRIKE_SLIP = { maxHorizontal: 12 * MPA, minHorizontal: 3 * MPA, vertical: 6 * MPA };

export const fixed = (value: number) => ({ distribution: 'fixed' as const, value });

const stressed = (id: string, intensity: number, orientation: SetInput['orientation'], sizes: number[]): SetInput => ({
  id,
  placement: 'stationary',
  intensity,
  orientation,
  size: { distribution: 'power-law', min: sizes[0], max: sizes[1], exponent: 2 },
  aperture: fixed(3e-4),
  closure: JOINT_CLOSURE,
});

const DIP = 6;

/** The bed's middle lies this far above the shale's, measured square to both. */
function bed(id: string, above: number, thickness: number) {
  const through = [30, Number((12.5 + above / cosine(DIP)).toFixed(13))];
  return { id, region: { shape: 'layer' as const, through, thickness, dip: DIP, dipDirection: 90 } };
}

const LIMESTONE = { conductivity: 1e-7, porosity: 0.1, colour: '#c8961e', pattern: 'bricks' } as const;

/** The joints are square to the beds, and long enough to cross them. */
const bedJoints = (id: string, zone: string, spacing: number, aperture: number): SetInput => ({
  id,
  placement: 'regular',
  zone,
  intensity: 1 / spacing,
  orientation: { angle: 90 - DIP, kappa: 2000 },
  size: fixed(20),
  aperture: { distribution: 'lognormal', median: aperture, sigma: 0.3 },
});

/** A level joint right through a thin block of granite, seen from above. */
export const ROUGH_JOINT = {
  domain: { shape: 'box', min: [0, 0, 0], max: [20, 12, 2] },
  matrix: GRANITE,
  fractures: [
    {
      id: 'joint',
      points: [
        [0, 0, 1],
        [20, 0, 1],
        [20, 12, 1],
        [0, 12, 1],
      ],
      aperture: 2e-4,
      variation: { sigma: 0.5, length: 1.2 },
      dispersivity: [0.05, 0.005],
    },
  ],
  boundaries: [
    { id: 'inlet', on: 'xmin', head: 10.1 },
    { id: 'outlet', on: 'xmax', head: 10 },
  ],
  method: { kind: 'network' },
  view: { camera: { azimuth: -8, elevation: 62, zoom: 1.15, pan: [0, 0] }, exaggeration: 1 },
} satisfies Partial<Entry>;

/** Dye enters the rough joint for an hour. */
export const HOUR_OF_DYE = {
  boundaries: [
    {
      ...ROUGH_JOINT.boundaries[0],
      concentration: {
        steps: [
          [0, 1],
          [3600, 0],
        ],
      },
    },
    ROUGH_JOINT.boundaries[1],
  ],
  tracer: { end: 5 * DAY },
};

export const GEOLOGY = {
  'stressed-joints': {
    title: 'Turn the stress',
    notes:
      'Drag a red arrow. Joints across the stress are pressed shut, and those ready to slip open up and take the water.',
    ...SHEET,
    matrix: GRANITE,
    stress: { ...STRIKE_SLIP, azimuth: 90 },
    sets: [
      stressed('north-east', 0.15, { angle: 24, kappa: 60 }, [25, 90]),
      stressed('south-east', 0.15, { angle: 125, kappa: 60 }, [25, 90]),
    ],
    seed: 4,
    view: { fractureColours: 'aperture', chart: 'mohr', streamlines: false, particles: false, contours: false },
  },
  'stressed-block': {
    title: 'Stress that grows with depth',
    notes:
      'The weight of the rock shuts the deep joints, so most of the water keeps near the top. Turn the stress to favour a set.',
    domain: { shape: 'box', min: [0, 0, -400], max: [500, 400, 0] },
    matrix: GRANITE,
    stress: { azimuth: 70, maxHorizontal: '-36000 * z', minHorizontal: '-9000 * z', vertical: '-16000 * z' },
    sets: [
      stressed('north-east', 0.01, { dip: 85, dipDirection: 140, kappa: 60 }, [220, 420]),
      stressed('north-west', 0.008, { dip: 80, dipDirection: 55, kappa: 60 }, [220, 420]),
      stressed('sheeting', 0.004, { dip: 8, dipDirection: 90, kappa: 60 }, [220, 420]),
    ],
    boundaries: LEFT_TO_RIGHT,
    method: { kind: 'network' },
    view: { fractureColours: 'aperture', streamlines: false },
  },
  'bedded-limestone': {
    title: 'Bedded limestone',
    notes:
      'Joints keep to their beds, and are closer in the thin one. They drain each bed from top to bottom, and stop at the shale, which takes most of the fall in head.',
    domain: { shape: 'box', min: [0, 0], max: [60, 26], plane: 'section' },
    matrix: { conductivity: 3e-7, porosity: 0.15 },
    zones: [
      { ...bed('thick bed', 5.5, 8), ...LIMESTONE },
      { ...bed('shale', 0, 3), conductivity: 1e-8, porosity: 0.2, colour: '#6b7280', pattern: 'dashes' },
      { ...bed('thin bed', -3.5, 4), ...LIMESTONE },
    ],
    sets: [bedJoints('wide', 'thick bed', 6, 1.5e-4), bedJoints('close', 'thin bed', 3, 1e-4)],
    boundaries: [
      { id: 'lake', on: 'ymax', head: 32 },
      { id: 'aquifer', on: 'ymin', head: 27 },
    ],
    view: { tubes: 31 },
  },
  'rough-joint': {
    title: 'A rough joint channels a tracer',
    notes:
      'The water threads the wide places, so the dye comes in fingers: early, and with a long tail. Colour the joint by its aperture to see why.',
    ...ROUGH_JOINT,
    ...HOUR_OF_DYE,
    view: {
      ...ROUGH_JOINT.view,
      fractureColours: 'flow',
      streamlines: false,
      chart: 'breakthrough',
      timeAxis: 'linear',
      moment: 0.6 * DAY,
    },
  },
} satisfies Record<string, Entry>;
