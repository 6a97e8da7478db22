// Flow along a fracture or a sand that runs the length of tight rock, from a change at one end.
import Complex from 'complex.js';
import type { Family, Random } from './family';
import { tanh, type Transform } from './laplace';
import { reachIn, WATER_STORAGE } from './layered';
import { drawAperture, drawHalfWidth, drawRock, drawUntil } from './realRock';
import {
  betweenSlabs,
  decayIn,
  diffusivityOf,
  felt,
  inflowCurve,
  logTimes,
  probeCurve,
  transmissivityOf,
  underSteps,
} from './wellTest';

/** cosh(m (length - x)) / cosh(m length): the head at x, for a unit at 0 and no flow at the far end. */
const closedEnd = (m: Complex, x: number, length: number): Complex =>
  m
    .mul(-x)
    .exp()
    .add(m.mul(x - 2 * length).exp())
    .div(
      m
        .mul(-2 * length)
        .exp()
        .add(1),
    );

const STEP = [[0, 1]];

/** A 2D model, or the same drawn out into a block, so that both have the same answer. */
function drawSpace(random: Random, length: number, bottom: number, top: number) {
  const breadth = random.chance(0.35) ? length * random.logBetween(0.05, 1) : undefined;
  const box = (low: number, high: number) => ({
    shape: 'box',
    min: breadth ? [0, 0, low] : [0, low],
    max: breadth ? [length, breadth, high] : [length, high],
  });
  const corners = breadth
    ? [
        [0, 0],
        [length, 0],
        [length, breadth],
        [0, breadth],
      ]
    : [[0], [length]];
  return {
    box,
    domain: box(bottom, top),
    breadth: breadth ?? 1,
    planeAt: (level: number) => corners.map((corner) => [...corner, level]),
    pointAt: (x: number, level: number) => (breadth ? [x, 0.45 * breadth, level] : [x, level]),
  };
}

/** A step of head on the whole side, read along the fracture or the sand, in the rock beside it, and as the inflow. */
export const stepAtMouth: Family = (random) =>
  drawUntil(() => {
    const [length, aperture, rock] = [2 * drawHalfWidth(random), drawAperture(random), drawRock(random, 1e-14, 1e-8)];
    const kind = random.oneOf('fracture', 'fracture', 'sand', 'network');
    const [sand, thickness] = [drawRock(random, 1e-6), kind === 'sand' ? random.logBetween(0.05, 3) : 0];
    const transmissivity = kind === 'sand' ? sand.conductivity * thickness : transmissivityOf(aperture);
    const storativity = kind === 'sand' ? sand.specificStorage * thickness : aperture * WATER_STORAGE;
    const depth = length * random.logBetween(0.005, 0.3);
    const storage = betweenSlabs(storativity, rock, kind === 'network' ? 0 : depth);
    const times = logTimes(random.logBetween(60, 3e6), random.between(1.5, 3.5));
    const reach = reachIn({ transmissivity, storage }, times.at(-1)!);
    const soaked = Math.min(depth, Math.sqrt(diffusivityOf(rock) * times.at(-1)!));
    const isLayered = rock.conductivity * Math.max(soaked, thickness) < 5e-4 * transmissivity;
    if (!isLayered || reach > 3 * length || reach < Math.max(length / 100, 100 * soaked, 100 * thickness)) return false;

    const { box, domain, breadth, planeAt, pointAt } = drawSpace(random, length, -depth, thickness + depth);
    const m: Transform = (s) => storage(s).div(transmissivity).sqrt();
    const [x, aside] = [Math.min(reach, length) * random.logBetween(0.1, 0.9), soaked * random.logBetween(0.1, 1)];
    const along: Transform = (s) => closedEnd(m(s), x, length);
    const inRock: Transform = (s) => along(s).mul(closedEnd(decayIn(rock, s), aside, depth));
    const inflow: Transform = (s) =>
      m(s)
        .mul(tanh(m(s).mul(length)))
        .mul(transmissivity)
        .add(decayIn(rock, s).mul(kind === 'network' ? 0 : 2 * depth * rock.conductivity))
        .mul(breadth);
    // A probe within the touching distance of the fracture would be in it.
    const readsRock = kind !== 'network' && aside > Math.max(0.01, 1e-4 * depth);
    const probes = [
      { id: 'along', point: pointAt(x, thickness / 2), response: along },
      ...(readsRock ? [{ id: 'in the rock', point: pointAt(x, -aside), response: inRock }] : []),
    ];
    return {
      scenario: {
        version: 1,
        domain,
        matrix: rock,
        ...(kind === 'sand'
          ? { zones: [{ region: box(0, thickness), ...sand }] }
          : { fractures: [{ points: planeAt(0), aperture }] }),
        ...(kind === 'network' && { method: { kind } }),
        boundaries: [{ id: 'mouth', on: 'xmin', head: 1 }],
        probes: probes.map(({ id, point }) => ({ id, points: [point] })),
        time: { end: times.at(-1), initial: 0, outputs: times },
      },
      curves: [
        ...felt(
          probes.map(({ id, response }) => probeCurve(id, underSteps(response, STEP, times))),
          1,
        ),
        inflowCurve('mouth', underSteps(inflow, STEP, times)),
      ],
    };
  });

/** Neuman and Witherspoon (1969): a step in one of two sands reaches the other only through the clay between them. */
export const twoAquifers: Family = (random) =>
  drawUntil(() => {
    const [length, sand, clay] = [2 * drawHalfWidth(random), drawRock(random, 1e-6), drawRock(random, 1e-12, 1e-8)];
    const [thickness, between] = [random.logBetween(0.2, 5), random.logBetween(0.2, 10)];
    const transmissivity = sand.conductivity * thickness;
    const times = logTimes((random.logBetween(0.1, 10) * between ** 2) / diffusivityOf(clay), 2);
    // The sum of the two heads meets a slab that is closed at its middle, and their difference one that is held there.
    const [even, odd] = [1, -1].map(
      (power): Transform =>
        (s) => {
          const decay = decayIn(clay, s);
          const ofClay = decay.mul(clay.conductivity).mul(tanh(decay.mul(between / 2)).pow(power));
          return s.mul(sand.specificStorage * thickness).add(ofClay);
        },
    );
    const reach = reachIn({ transmissivity, storage: odd }, times.at(-1)!);
    if (
      times[0] < 1 ||
      times.at(-1)! > 3e8 ||
      reach > length ||
      reach < Math.max(length / 100, 100 * (between + thickness))
    )
      return false;

    const top = 2 * thickness + between;
    const { box, domain, pointAt } = drawSpace(random, length, 0, top);
    const x = reach * random.logBetween(0.2, 0.9);
    const headIn =
      (sign: number): Transform =>
      (s) => {
        const [sum, difference] = [even, odd].map((storage) =>
          closedEnd(storage(s).div(transmissivity).sqrt(), x, length),
        );
        return sum.add(difference.mul(sign)).div(2);
      };
    const sands = [box(0, thickness), box(top - thickness, top)];
    return {
      scenario: {
        version: 1,
        domain,
        matrix: clay,
        zones: sands.map((region) => ({ region, ...sand })),
        boundaries: sands.map(({ min, max }, k) => ({ on: 'xmin', within: { min, max }, head: 1 - k })),
        probes: [
          { id: 'raised', points: [pointAt(x, thickness / 2)] },
          { id: 'other', points: [pointAt(x, top - thickness / 2)] },
        ],
        time: { end: times.at(-1), initial: 0, outputs: times },
      },
      curves: felt(
        [
          probeCurve('raised', underSteps(headIn(1), STEP, times)),
          probeCurve('other', underSteps(headIn(-1), STEP, times)),
        ],
        1,
      ),
    };
  });
