// Tests of a borehole in 3D, where a fracture or a sand lies between tight rocks.
// The formulas let water in the tight rock move only across the layers, so each draw keeps the contrast high.
import Complex from 'complex.js';
import type { Draw, Family, Random } from './family';
import { tanh } from './laplace';
import {
  blockOf,
  drawAperture,
  drawHalfWidth,
  drawHole,
  drawPlace,
  drawRock,
  drawUntil,
  levelBed,
  levelPlane,
} from './realRock';
import {
  betweenSlabs,
  decayIn,
  diffusivityOf,
  felt,
  type Hole,
  type Layer,
  levelCurve,
  logTimes,
  peakOf,
  probeCurve,
  responsesOf,
  SQUARE_AS_DISC,
  steadyLevel,
  transmissivityOf,
  underSteps,
} from './wellTest';

/** The default of an open crack, in 1/m. */
export const WATER_STORAGE = 5e-6;

/** How far along a layer a change has spread by a time. */
export const reachIn = ({ transmissivity, storage }: Omit<Layer, 'rim'>, time: number): number =>
  Math.sqrt(transmissivity / storage(new Complex(1 / time, 0)).re);

const drawTimes = (random: Random): number[] => logTimes(random.logBetween(600, 3e6), random.between(1.5, 3.5));

/** A pumping test or a slug test of a layer, with a probe at the height `z`. */
function tested(random: Random, ground: object, layer: Layer, screen: number[], z: number, times: number[]): Draw {
  const isSlug = random.chance(0.2);
  const end = times.at(-1)!;
  const drawn = drawHole(random);
  const hole: Hole = isSlug
    ? { ...drawn, casingRadius: Math.min(0.15, Math.sqrt((layer.transmissivity * end) / 20)) }
    : drawn;
  const pouring = times[0] / 100;
  const steps = isSlug
    ? [0, pouring].map((time) => [time, time ? 0 : (Math.PI * hole.casingRadius! ** 2) / pouring])
    : [[0, -layer.transmissivity]];
  const distance = Math.max(1, Math.min(reachIn(layer, end), 0.3 * layer.rim) * random.logBetween(0.03, 1));
  const { level, headAt } = responsesOf(layer, hole);
  const levels = underSteps(level, steps, times);
  // A slug that has drained away before the first reading leaves nothing to compare.
  if (isSlug && peakOf(levels) < 0.2) return tested(random, ground, layer, screen, z, times);
  return {
    scenario: {
      ...ground,
      wells: [{ id: 'well', at: [0, 0, screen[0]], to: [0, 0, screen[1]], ...hole, rate: { steps } }],
      probes: [{ id: 'probe', points: [[...drawPlace(random, distance), z]] }],
      time: { end, outputs: times },
    },
    curves: [
      levelCurve(levels),
      ...felt([probeCurve('probe', underSteps(headAt(distance), steps, times))], peakOf(levels)),
    ],
  };
}

/** A packer test of one fracture. By `network`, the rock stores nothing. */
export const fractureInTightRock: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, aperture, rock, times] = [
      drawHalfWidth(random),
      drawAperture(random),
      drawRock(random, 1e-14, 1e-8),
      drawTimes(random),
    ];
    const [depth, transmissivity] = [halfWidth * random.logBetween(0.03, 1), transmissivityOf(aperture)];
    const isNetwork = random.chance(0.2);
    const storage = betweenSlabs(aperture * WATER_STORAGE, rock, isNetwork ? 0 : depth);
    const layer = { transmissivity, storage, rim: SQUARE_AS_DISC * halfWidth };
    const soaked = Math.max(1, Math.min(depth, Math.sqrt(diffusivityOf(rock) * times.at(-1)!)));
    const z = depth * random.between(-0.5, 0.5);
    const ground = {
      ...blockOf(halfWidth, z - depth, z + depth),
      matrix: rock,
      fractures: [{ points: levelPlane(halfWidth, z), aperture }],
      ...(isNetwork && { method: { kind: 'network' } }),
    };
    const screen = [-0.5, 0.5].map((rise) => z + rise);
    return rock.conductivity * soaked < 5e-4 * transmissivity && tested(random, ground, layer, screen, z, times);
  });

/** Hantush (1960). The clays' far faces are closed, or held. */
export const sandBetweenClays: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, sand, clay, times] = [
      drawHalfWidth(random),
      drawRock(random, 1e-6),
      drawRock(random, 1e-13, 1e-8),
      drawTimes(random),
    ];
    const [thickness, depth] = [random.logBetween(0.05, 10), random.logBetween(1, 50)];
    const transmissivity = sand.conductivity * thickness;
    const isLeaky = random.chance(0.3);
    const storage = (s: Complex) => {
      const decay = decayIn(clay, s);
      const perWall = decay.mul(clay.conductivity).mul(tanh(decay.mul(depth)).pow(isLeaky ? -1 : 1));
      return s.mul(sand.specificStorage * thickness).add(perWall.mul(2));
    };
    const layer = { transmissivity, storage, rim: SQUARE_AS_DISC * halfWidth };
    const block = blockOf(halfWidth, -depth, thickness + depth);
    const ground = {
      ...block,
      boundaries: [...block.boundaries, ...(isLeaky ? [{ id: 'beyond', on: ['zmin', 'zmax'], head: 0 }] : [])],
      matrix: clay,
      zones: [{ region: levelBed(halfWidth, 0, thickness), ...sand }],
    };
    const isEvenAcross =
      clay.conductivity * clay.specificStorage * thickness ** 2 < 1e-5 * sand.conductivity ** 2 * times[0];
    return (
      clay.conductivity * Math.max(depth, thickness) < 5e-4 * transmissivity &&
      isEvenAcross &&
      tested(random, ground, layer, [0, thickness], thickness / 2, times)
    );
  });

/** Kazemi (1969): evenly spaced fractures, each fed by the slabs beside it. */
export const doublePorosity: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, aperture, rock, times] = [
      drawHalfWidth(random),
      drawAperture(random),
      drawRock(random, 1e-14, 1e-8),
      drawTimes(random),
    ];
    const [count, spacing] = [random.oneOf(2, 3, 5, 8), random.logBetween(0.2, 10)];
    const perFracture = betweenSlabs(aperture * WATER_STORAGE, rock, spacing / 2);
    const layer = {
      transmissivity: count * transmissivityOf(aperture),
      storage: (s: Complex) => perFracture(s).mul(count),
      rim: SQUARE_AS_DISC * halfWidth,
    };
    const fractures = Array.from({ length: count }, (_, k) => ({
      points: levelPlane(halfWidth, (k + 0.5) * spacing),
      aperture,
    }));
    const ground = { ...blockOf(halfWidth, 0, count * spacing), matrix: rock, fractures };
    const filled = (diffusivityOf(rock) * times.at(-1)!) / spacing ** 2;
    return (
      rock.conductivity * spacing < 5e-4 * transmissivityOf(aperture) &&
      filled > 0.01 &&
      tested(random, ground, layer, [0, count * spacing], spacing / 2, times)
    );
  });

/** Level beds add their transmissivities: in Thiem's formula, and in time if they share one diffusivity. */
export const levelBeds: Family = (random) => {
  const [halfWidth, height, radius] = [drawHalfWidth(random), random.logBetween(5, 100), random.logBetween(0.03, 0.3)];
  const diffusivity = random.logBetween(1e-2, 10);
  const rockOf = (conductivity: number) => ({ conductivity, specificStorage: conductivity / diffusivity });
  const [count, background] = [random.oneOf(1, 2, 3, 5), random.logBetween(1e-12, 1e-6)];
  const beds = Array.from({ length: count }, (_, k) => {
    const thickness = random.logBetween(0.05, (0.8 * height) / count);
    const bottom = (k * height) / count + random.between(0.05, 0.95) * (height / count - thickness);
    return { bottom, thickness, conductivity: random.logBetween(1e-9, 1e-3) };
  });
  const transmissivity = beds.reduce(
    (sum, { thickness, conductivity }) => sum + thickness * (conductivity - background),
    background * height,
  );
  const [rate, rim] = [-transmissivity, SQUARE_AS_DISC * halfWidth];
  const scenario = {
    ...blockOf(halfWidth, 0, height),
    matrix: rockOf(background),
    zones: beds.map(({ bottom, thickness, conductivity }) => ({
      region: levelBed(halfWidth, bottom, bottom + thickness),
      ...rockOf(conductivity),
    })),
    wells: [{ id: 'well', at: [0, 0, 0], to: [0, 0, height], radius, rate }],
  };
  if (random.chance(0.6)) return { scenario, curves: [steadyLevel(-Math.log(rim / radius) / (2 * Math.PI))] };
  const times = logTimes((halfWidth * random.logBetween(0.05, 1)) ** 2 / diffusivity, 2.5);
  const { level } = responsesOf(
    { transmissivity, storage: (s) => s.mul(transmissivity / diffusivity), rim },
    { radius },
  );
  return {
    scenario: { ...scenario, time: { end: times.at(-1), outputs: times } },
    curves: [levelCurve(underSteps(level, [[0, rate]], times))],
  };
};
