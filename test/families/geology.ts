// Steady flow under stress, through dipping beds, and where an aperture or a conductivity varies.
import { randomFactorOf } from '../../src/scenario/geology/variation';
import type { Draw, Family, Random } from './family';
import { drawAperture } from './realRock';
import { transmissivityOf } from './wellTest';

const RADIAN = Math.PI / 180;

const between = (from: string, to: string) => [
  { id: 'in', on: from, head: 1 },
  { id: 'out', on: to, head: 0 },
];

const flowing = (scenario: object, flow: number): Draw => ({
  scenario: { version: 1, ...scenario },
  curves: [
    {
      name: 'flow',
      exact: [flow],
      read: ({ answer }) => [answer.value],
      stated: ({ answer: { low, value, high } }) => Math.max(high - value, value - low) / flow,
    },
  ],
});

/** By Simpson's rule, from 0 to 1. */
export function meanOf(valueAt: (share: number) => number, panels = 4000): number {
  let sum = 0;
  for (let k = 0; k < panels; k++)
    sum += valueAt(k / panels) + 4 * valueAt((k + 0.5) / panels) + valueAt((k + 1) / panels);
  return sum / (6 * panels);
}

export const drawStress = (random: Random) => {
  const vertical = random.logBetween(1e5, 5e7);
  const minHorizontal = vertical * random.between(0.3, 1.5);
  const maxHorizontal = minHorizontal * random.logBetween(1, 5);
  return { maxHorizontal, minHorizontal, vertical, azimuth: random.between(0, 360) };
};

export const drawClosure = (random: Random, aperture: number) => ({
  stiffness: random.logBetween(1e9, 1e11),
  residual: aperture * random.between(0.05, 0.5),
  friction: random.between(0.2, 0.8),
  shearStiffness: random.logBetween(3e9, 1e11),
  ...(random.chance(0.6) && { dilation: random.between(1, 10) }),
});

/** The closure law, by way of the whole tensor. The normal is east, north and up. */
export function exactAperture(stress, closure, aperture: number, normal: number[]): number {
  const [east, north] = [Math.sin(stress.azimuth * RADIAN), Math.cos(stress.azimuth * RADIAN)];
  const axes = [
    [stress.maxHorizontal, [east, north, 0]],
    [stress.minHorizontal, [north, -east, 0]],
    [stress.vertical, [0, 0, 1]],
  ];
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const traction = [0, 1, 2].map((k) => axes.reduce((sum, [size, way]) => sum + size * way[k] * dot(way, normal), 0));
  const shear = Math.hypot(...traction.map((part, k) => part - dot(traction, normal) * normal[k]));
  const pressing = Math.max(0, dot(traction, normal));
  const { stiffness, residual, friction, shearStiffness, dilation = 0 } = closure;
  const m = aperture - residual;
  const opening = (Math.max(0, shear - friction * pressing) * Math.tan(dilation * RADIAN)) / shearStiffness;
  return residual + m / (1 + pressing / (stiffness * m)) + opening;
}

/** Rock that carries next to nothing beside a fracture. */
const tightBeside = (random: Random, transmissivity: number, size: number) => ({
  matrix: { conductivity: (1e-8 * transmissivity) / size },
  ...(random.chance(0.4) && { method: { kind: 'network' } }),
});

/** A joint of several straight stretches runs from side to side of a map, a section or a block. They resist in series. */
export const stressedJoint: Family = (random) => {
  const [size, aperture, stress] = [random.logBetween(50, 5000), drawAperture(random), drawStress(random)];
  const closure = drawClosure(random, aperture);
  const plane = random.oneOf('map', 'section', 'block');
  const points = [0, 0.3, 0.55, 1].map((x) => [x * size, random.between(0.1, 0.9) * size]);
  const stretches = points.slice(1).map((to, k) => [points[k], to]);
  const resistance = stretches.reduce((sum, [[x0, y0], [x1, y1]]) => {
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [across, along] = [(y0 - y1) / length, (x1 - x0) / length];
    const normal = plane === 'map' ? [across, along, 0] : [across, 0, along];
    return sum + length / transmissivityOf(exactAperture(stress, closure, aperture, normal));
  }, 0);
  const sheets = stretches.map(([a, b]) => [a, b, b, a].map(([x, z], k) => [x, k < 2 ? 0 : size, z]));
  return flowing(
    {
      domain:
        plane === 'block'
          ? { shape: 'box', min: [0, 0, 0], max: [size, size, size] }
          : { shape: 'box', min: [0, 0], max: [size, size], plane },
      ...tightBeside(random, size / resistance, size),
      stress,
      fractures: (plane === 'block' ? sheets : [points]).map((own) => ({ points: own, aperture, closure })),
      // These heads leave no suction in a section or a block.
      boundaries: between('xmin', 'xmax').map((own) => ({ ...own, head: own.head + size })),
    },
    (plane === 'block' ? size : 1) / resistance,
  );
};

const upright = (size: number) =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([x, z]) => [x * size, size / 2, (z - 1) * size]);

/** A cube whose top is at 0. */
const cube = (size: number) => ({ shape: 'box', min: [0, 0, -size], max: [size, size, 0] });

/** A wedge passes as much as a slot whose aperture has the cube 2 a1^2 a2^2 / (a1 + a2). */
export const wedge: Family = (random) => {
  const [size, first, ratio] = [random.logBetween(50, 5000), drawAperture(random), random.logBetween(0.05, 5)];
  const second = ratio * first;
  const transmissivity = transmissivityOf(Math.cbrt((2 * first ** 2 * second ** 2) / (first + second)));
  const isBlock = random.chance(0.5);
  const line = [0, size].map((x) => [x, size / 2]);
  return flowing(
    {
      domain: isBlock ? cube(size) : { shape: 'box', min: [0, 0], max: [size, size] },
      ...tightBeside(random, transmissivity, size),
      fractures: [
        {
          points: isBlock ? upright(size) : line,
          aperture: first,
          variation: { factor: `1 + (${ratio - 1}) * x / ${size}` },
        },
      ],
      boundaries: between('xmin', 'xmax'),
    },
    isBlock ? transmissivity : transmissivity / size,
  );
};

/** A conductivity that decays with depth, with the flow along the ground or down into it. */
export const decayWithDepth: Family = (random) => {
  const [size, conductivity, folds] = [
    random.logBetween(50, 5000),
    random.logBetween(1e-12, 1e-3),
    random.between(0.5, 9),
  ];
  const [isBlock, isDownward] = [random.chance(0.5), random.chance(0.5)];
  const up = isBlock ? 'z' : 'y';
  const factor = isDownward ? folds / Math.expm1(folds) : -Math.expm1(-folds) / folds;
  return flowing(
    {
      domain: isBlock ? cube(size) : { shape: 'box', min: [0, -size], max: [size, 0] },
      matrix: { conductivity, variation: { factor: `exp(${up} * ${folds / size})` } },
      boundaries: isDownward ? between(`${up}max`, `${up}min`) : between('xmin', 'xmax'),
    },
    conductivity * factor * (isBlock ? size : 1),
  );
};

/** An upright joint under a stress that grows with depth, with the flow along the ground or down it. */
export const stressWithDepth: Family = (random) => {
  const [size, aperture, atBase] = [random.logBetween(50, 2000), drawAperture(random), drawStress(random)];
  const closure = drawClosure(random, aperture);
  const stressAt = (scaled: (stress: number) => number | string) => ({
    ...Object.fromEntries(Object.entries(atBase).map(([name, stress]) => [name, scaled(stress)])),
    azimuth: atBase.azimuth,
  });
  const transmissivityAt = (depth: number) =>
    transmissivityOf(
      exactAperture(
        stressAt((stress) => stress * depth),
        closure,
        aperture,
        [0, 1, 0],
      ),
    );
  const isDownward = random.chance(0.5);
  const flow = isDownward ? 1 / meanOf((depth) => 1 / transmissivityAt(depth)) : meanOf(transmissivityAt);
  return flowing(
    {
      domain: cube(size),
      ...tightBeside(random, flow, size),
      stress: stressAt((stress) => `-z * ${stress / size}`),
      fractures: [{ points: upright(size), aperture, closure }],
      boundaries: isDownward ? between('zmax', 'zmin') : between('xmin', 'xmax'),
    },
    flow,
  );
};

/** Dipping beds in a block, with the flow along their strike, conduct in parallel. */
export const dippingBeds: Family = (random) => {
  const [size, dip, rock] = [random.logBetween(50, 5000), random.between(0, 20), random.logBetween(1e-12, 1e-5)];
  const beds = [0.3, 0.5, 0.7].map((depth) => ({
    region: {
      shape: 'layer',
      through: [0, size / 2, -depth * size],
      thickness: size * random.logBetween(1e-4, 0.15),
      dip,
      dipDirection: 180,
    },
    conductivity: random.logBetween(1e-12, 1e-3),
  }));
  const inBeds = beds.reduce((sum, bed) => sum + (bed.conductivity - rock) * bed.region.thickness, 0);
  return flowing(
    { domain: cube(size), matrix: { conductivity: rock }, zones: beds, boundaries: between('xmin', 'xmax') },
    rock * size + inBeds / Math.cos(dip * RADIAN),
  );
};

/** A random field that is endless along one axis makes strata, whose mean is arithmetic along them and harmonic across. */
export const randomStrata: Family = (random) => {
  const [size, conductivity] = [random.logBetween(50, 5000), random.logBetween(1e-12, 1e-3)];
  const variation = { sigma: random.between(0.3, 2), length: [1e12, size * random.logBetween(0.04, 0.3)] };
  const scenario = {
    seed: Math.floor(random.between(0, 1e6)),
    domain: { shape: 'box' as const, min: [0, 0], max: [size, size] },
    matrix: { conductivity, variation },
  };
  const factorAt = randomFactorOf(variation, 'matrix', scenario)!;
  return random.chance(0.5)
    ? flowing(
        { ...scenario, boundaries: between('xmin', 'xmax') },
        conductivity * meanOf((y) => factorAt(0, y * size, 0)),
      )
    : flowing(
        { ...scenario, boundaries: between('ymin', 'ymax') },
        conductivity / meanOf((y) => 1 / factorAt(0, y * size, 0)),
      );
};

export const GEOLOGY = { stressedJoint, wedge, decayWithDepth, stressWithDepth, dippingBeds, randomStrata };
