// Steady flows through thin zones, narrow gaps, discs and near-touches, drawn over the range of real rock.
import { trace } from '../support/cases';
import type { Family, Random } from './family';

export interface KnownFlow {
  scenario: object;
  flow: number;
}

const TOUCHING = 2e-6;
const ENDS = [
  { id: 'left', on: 'xmin', head: 1 },
  { id: 'right', on: 'xmax', head: 0 },
];

const siteSize = (random: Random) => random.logBetween(50, 1e4);
const transmissivityOf = (aperture: number) => (9.81 * aperture ** 3) / 12e-6;
const box = (dimension: number, min: number[], max: number[]) => ({
  shape: 'box',
  min: min.slice(0, dimension),
  max: max.slice(0, dimension),
});

function arithmeticGeometricMean(a: number, b: number): number {
  return Math.abs(a - b) <= 1e-15 * a ? a : arithmeticGeometricMean((a + b) / 2, Math.sqrt(a * b));
}

/** K(k) / K(k'), of the complete elliptic integrals, from the modulus and its complement. */
const ellipticRatio = (k: number, complement: number) =>
  arithmeticGeometricMean(1, k) / arithmeticGeometricMean(1, complement);

/** A thin layer across the flow or along it. It is a zone, a gap between two zones, or one between a zone and a side. */
export function thinLayer(random: Random, dimension: number): KnownFlow {
  const size = siteSize(random);
  const thickness = size * random.logBetween(1e-7, 1e-4);
  const axis = random.oneOf(0, 1);
  const [tight, open] = [random.logBetween(1e-14, 1e-9), random.logBetween(1e-7, 1e-3)];
  const [layer, rock] = axis === 0 ? [tight, open] : [open, tight];
  const kind = random.oneOf('zone', 'gap', 'at a side');
  const start = kind === 'at a side' ? size - thickness : size * random.between(0.1, 0.9);
  const slab = (from: number, to: number, conductivity: number) => ({
    region: box(dimension, [0, 0, 0].with(axis, from), [size, size, size].with(axis, to)),
    conductivity,
  });
  const zones =
    kind === 'zone'
      ? [slab(start, start + thickness, layer)]
      : [slab(0, start, rock), ...(kind === 'gap' ? [slab(start + thickness, size, rock)] : [])];
  const share = thickness / size;
  const mean = axis === 0 ? 1 / (share / layer + (1 - share) / rock) : share * layer + (1 - share) * rock;
  return {
    scenario: {
      domain: box(dimension, [0, 0, 0], [size, size, size]),
      matrix: { conductivity: kind === 'zone' ? rock : layer },
      zones,
      boundaries: ENDS,
    },
    flow: mean * size ** (dimension - 2),
  };
}

/** A thin, slanting liner takes nearly all the head, so it passes its conductance times its area. */
export function slantingLiner(random: Random): KnownFlow {
  const size = siteSize(random);
  const [foot, top] = [random.between(0.2, 0.8) * size, random.between(0.2, 0.8) * size];
  const width = size * random.logBetween(1e-7, 1e-5);
  const length = Math.hypot(top - foot, size);
  const points = [
    [foot, 0],
    [foot + width, 0],
    [top + width, size],
    [top, size],
  ];
  return {
    scenario: {
      domain: box(2, [0, 0], [size, size]),
      matrix: { conductivity: 1e-3 },
      zones: [{ region: { shape: 'polygon', points }, conductivity: 1e-17 }],
      boundaries: ENDS,
    },
    flow: (1e-17 * length ** 2) / (width * size),
  };
}

/** A narrow patch in the middle of one side of a long strip, whose other side is held. */
export function thinPatch(random: Random): KnownFlow {
  const size = siteSize(random);
  const width = size * random.logBetween(1e-7, 1e-4);
  const conductivity = random.logBetween(1e-14, 1e-3);
  const within = { min: [0, -width / 2], max: [0, width / 2] };
  return {
    scenario: {
      domain: box(2, [0, -4 * size], [size, 4 * size]),
      matrix: { conductivity },
      boundaries: [{ ...ENDS[0], within }, ENDS[1]],
    },
    flow: (Math.PI * conductivity) / Math.log((16 * size) / (Math.PI * width)),
  };
}

/** Two equal arcs at opposite ends of a disc, by conformal mapping. */
export function discPatches(random: Random): KnownFlow {
  const radius = siteSize(random) / 2;
  const angle = random.logBetween(1e-3, 1.4);
  const conductivity = random.logBetween(1e-14, 1e-3);
  const [near, far] = [radius * Math.cos(angle), 2 * radius];
  return {
    scenario: {
      domain: { shape: 'disc', center: [0, 0], radius },
      matrix: { conductivity },
      boundaries: [
        { id: 'left', on: 'rim', within: { min: [-far, -far], max: [-near, far] }, head: 1 },
        { id: 'right', on: 'rim', within: { min: [near, -far], max: [far, far] }, head: 0 },
      ],
    },
    flow: conductivity * ellipticRatio(Math.sin(angle), Math.cos(angle)),
  };
}

/** A far more conductive disc close to both held sides of a square: Keller's (1963) gap, with Perrins's (1979) constant. */
export function discNearSides(random: Random): KnownFlow {
  const size = siteSize(random);
  const gap = size * random.logBetween(1e-6, 3e-4);
  const radius = size / 2 - gap;
  return {
    scenario: {
      domain: box(2, [0, 0], [size, size]),
      matrix: { conductivity: 1e-14 },
      zones: [{ region: { shape: 'disc', center: [size / 2, size / 2], radius }, conductivity: 1e-3 }],
      boundaries: ENDS,
    },
    flow: 1e-14 * (Math.PI * Math.sqrt(radius / (2 * gap)) - 1.95),
  };
}

/** A sheet pile in a long, anisotropic layer, by conformal mapping. */
export function sheetPile(random: Random, dimension: number): KnownFlow {
  const depth = random.logBetween(5, 100);
  const share = random.between(0.2, 0.8);
  const [vertical, anisotropy] = [random.logBetween(1e-9, 1e-5), random.logBetween(2, 100)];
  const reach = 4 * depth * Math.sqrt(anisotropy);
  const half = (from: number, to: number) => {
    const { min, max } = box(dimension, [from, 0, 0], [to, depth, depth]);
    return { min, max };
  };
  const points = trace(dimension, [0, 1], [0, 1 - share]).map((point) => point.map((x) => x * depth));
  const angle = (Math.PI * share) / 2;
  return {
    scenario: {
      domain: { shape: 'box', ...half(-reach, reach) },
      matrix: { conductivity: [anisotropy * vertical, vertical, vertical].slice(0, dimension) },
      fractures: [{ points, aperture: 0.01, conductivity: vertical * random.logBetween(1e-16, 1e-11) }],
      boundaries: [
        { id: 'left', on: 'ymax', within: half(-reach, 0), head: 1 },
        { id: 'right', on: 'ymax', within: half(0, reach), head: 0 },
      ],
    },
    flow:
      (vertical * Math.sqrt(anisotropy) * depth ** (dimension - 2) * ellipticRatio(Math.cos(angle), Math.sin(angle))) /
      2,
  };
}

/**
 * Pairs of joints, one from each held side, end on a cross joint of their own or stop near it. A pair carries water
 * only if both come within the touching distance.
 */
export function jointsNearTouching(random: Random, dimension: number): KnownFlow {
  const size = siteSize(random);
  const aperture = random.logBetween(5e-5, 1e-3);
  const pairs = 5;
  const fractures: object[] = [];
  const join = (from: number[], to: number[]) =>
    fractures.push({ points: trace(dimension, from, to).map((point) => point.map((x) => x * size)), aperture });
  let conductance = 0;
  for (let pair = 0; pair < pairs; pair++) {
    const [x, y] = [random.between(0.3, 0.7), (pair + 0.5) / pairs];
    const turn = random.between(-0.5, 0.5);
    const at = (along: number, across: number) => [
      x + along * Math.sin(turn) + across * Math.cos(turn),
      y + along * Math.cos(turn) - across * Math.sin(turn),
    ];
    // The first pair always carries water, and no cross joint is left isolated.
    const gaps = [1, pair === 0 ? 1 : 2].map((widest) => TOUCHING * random.between(widest - 3, widest));
    const [first, second] = [at(-0.03, -gaps[0]), at(0.03, gaps[1])];
    join(at(-0.07, 0), at(0.07, 0));
    join([0, first[1]], first);
    join(second, [1, second[1]]);
    if (gaps.every((gap) => gap < TOUCHING)) conductance += 1 / (first[0] + 0.06 + 1 - second[0]);
  }
  return {
    scenario: {
      domain: box(dimension, [0, 0, 0], [size, size, size]),
      // The rock is made too tight to count, even across the open gaps.
      matrix: { conductivity: (1e-9 * transmissivityOf(aperture)) / size },
      fractures,
      boundaries: ENDS,
    },
    flow: conductance * transmissivityOf(aperture) * size ** (dimension - 3),
  };
}

/** A chain of three discs from side to side whose contacts are often slight, and the same with polygons of many sides. */
export function discChain(random: Random): { discs: object; polygons: object } {
  const size = siteSize(random);
  const overlap = () => random.logBetween(1e-3, 0.3);
  const radius = 0.2 * size;
  const [first, last] = [radius * (1 - overlap()), size - radius * (1 - overlap())];
  const middle = ((last - first) / 2 - radius) * (1 + overlap()) + radius * overlap();
  const discs = [
    { x: first, radius, dip: 0 },
    { x: (first + last) / 2, radius: middle, dip: random.between(30, 90) },
    { x: last, radius, dip: 0 },
  ].map(({ x, ...disc }) => ({
    ...disc,
    center: [x, size / 2, size / 2],
    dipDirection: disc.dip === 0 ? random.between(0, 360) : 0,
  }));
  const aperture = random.logBetween(5e-5, 1e-3);
  const scenarioOf = (fractures: object[]) => ({
    domain: box(3, [0, 0, 0], [size, size, size]),
    matrix: { conductivity: 1e-14 },
    method: { kind: 'network' },
    fractures: fractures.map((fracture) => ({ ...fracture, aperture })),
    boundaries: ENDS,
  });
  const polygonOf = ({ center: [x, y, z], radius: arm, dip }: (typeof discs)[number]) => ({
    points: Array.from({ length: 400 }, (_, k) => {
      const [along, across, tilt] = [
        Math.cos(k * (Math.PI / 200)),
        Math.sin(k * (Math.PI / 200)),
        (dip * Math.PI) / 180,
      ];
      return [x + arm * along, y + arm * across * Math.cos(tilt), z - arm * across * Math.sin(tilt)];
    }),
  });
  return { discs: scenarioOf(discs), polygons: scenarioOf(discs.map(polygonOf)) };
}

const familyOf =
  (draw: (random: Random) => KnownFlow): Family =>
  (random) => {
    const { scenario, flow } = draw(random);
    return {
      scenario: { version: 1, ...scenario },
      curves: [
        {
          name: 'flow',
          exact: [flow],
          read: ({ answer }) => [answer.value],
          stated: ({ answer: { value, low, high } }) => Math.max(value - low, high - value) / flow,
        },
      ],
    };
  };

export const NARROW_GEOMETRY: Record<string, Family> = {
  thinLayer: familyOf((random) => thinLayer(random, random.oneOf(2, 3))),
  slantingLiner: familyOf(slantingLiner),
  thinPatch: familyOf(thinPatch),
  discPatches: familyOf(discPatches),
  discNearSides: familyOf(discNearSides),
  sheetPile: familyOf((random) => sheetPile(random, random.oneOf(2, 3))),
  jointsNearTouching: familyOf((random) => {
    const dimension = random.oneOf(2, 3);
    const { scenario, flow } = jointsNearTouching(random, dimension);
    const kind = dimension === 3 ? 'network' : random.oneOf('fitted', 'network');
    return { scenario: { ...scenario, method: { kind } }, flow };
  }),
};
