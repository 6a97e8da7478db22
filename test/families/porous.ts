// Tests of a borehole in one confined layer of porous rock.
import type Complex from 'complex.js';
import type { Family, Random } from './family';
import { invert } from './laplace';
import { drawHalfWidth, drawHole, drawLayer, drawPlace, drawRock, drawUntil, isUsualLength } from './realRock';
import {
  diffusivityOf,
  felt,
  type Hole,
  levelCurve,
  logTimes,
  peakOf,
  probeCurve,
  rateCurve,
  responsesOf,
  type Rock,
  underSteps,
} from './wellTest';

const layerOf = (rock: Rock, thickness: number, rim: number) => ({
  transmissivity: rock.conductivity * thickness,
  storage: (s: Complex) => s.mul(rock.specificStorage * thickness),
  rim,
});

/** A site, and a test on it that spreads by between these shares of its half-width. */
function drawTest(random: Random, least: number, most: number) {
  const [halfWidth, thickness] = [drawHalfWidth(random), random.logBetween(1, 50)];
  const test = drawUntil(() => {
    const [rock, reach] = [drawRock(random, 1e-12), halfWidth * random.logBetween(least, most)];
    const end = reach ** 2 / diffusivityOf(rock);
    return isUsualLength(end) && { rock, reach, end };
  });
  return {
    ...test,
    halfWidth,
    thickness,
    rate: -test.rock.conductivity * thickness,
    ...drawLayer(random, halfWidth, thickness),
  };
}

/** Pumped, pumped and then left to recover, or held at a level. */
export const casingAndSkin: Family = (random) => {
  const { rock, reach, end, halfWidth, thickness, rate, ground, rim, screenAt, pointAt } = drawTest(random, 1e-3, 1);
  const isHeld = random.chance(0.25);
  const hole: Hole = { ...drawHole(random), ...(isHeld && { casingRadius: undefined }) };
  const distance = Math.min(0.4 * halfWidth, Math.max(1, reach * random.logBetween(0.05, 1.5)));
  const times = logTimes(end, random.between(2, 5));
  const steps = random.chance(0.3) ? [0, 0.6 * end].map((time) => [time, time ? 0 : rate]) : [[0, rate]];
  const { level, headAt } = responsesOf(layerOf(rock, thickness, rim), hole);
  const levels = isHeld ? [1] : underSteps(level, steps, times);
  const heads = isHeld
    ? underSteps((s) => headAt(distance)(s).div(level(s)), [[0, -1]], times)
    : underSteps(headAt(distance), steps, times);
  return {
    scenario: {
      ...ground,
      matrix: rock,
      wells: [{ id: 'well', ...screenAt(0, 0), ...hole, ...(isHeld ? { head: -1 } : { rate: { steps } }) }],
      probes: [{ id: 'probe', points: [pointAt(...drawPlace(random, distance))] }],
      time: { end, outputs: times },
    },
    curves: [
      isHeld ? rateCurve(underSteps((s) => level(s).inverse(), [[0, -1]], times)) : levelCurve(levels),
      ...felt([probeCurve('probe', heads)], peakOf(levels)),
    ],
  };
};

/** Cooper, Bredehoeft and Papadopulos (1967). The slug lifts the level by a metre. */
export const slug: Family = (random) => {
  const [halfWidth, thickness] = [drawHalfWidth(random), random.logBetween(0.5, 20)];
  const hole = { ...drawHole(random), casingRadius: random.logBetween(0.005, 0.1) };
  const { rock, end } = drawUntil(() => {
    const drawn = drawRock(random, 1e-12);
    const lasts = (random.logBetween(1, 30) * hole.casingRadius ** 2) / (drawn.conductivity * thickness);
    return isUsualLength(lasts) && { rock: drawn, end: lasts };
  });
  const { ground, rim, screenAt } = drawLayer(random, halfWidth, thickness);
  const times = logTimes(end, 3.5, 8);
  const { level } = responsesOf(layerOf(rock, thickness, rim), hole);
  return {
    scenario: {
      ...ground,
      matrix: rock,
      wells: [{ id: 'well', ...screenAt(0, 0), ...hole, slug: 1 }],
      time: { end, outputs: times },
    },
    curves: [levelCurve(times.map((time) => Math.PI * hole.casingRadius ** 2 * invert(level, time)))],
  };
};

/** Papadopulos (1965): stretched until it is isotropic, the rock has a hole that is an ellipse. */
export const anisotropy: Family = (random) => {
  const ratio = random.logBetween(3, 100);
  const stretch = ratio ** 0.25;
  const { rock, reach, end, thickness, rate, ground, screenAt, pointAt, hole } = drawUntil(() => {
    const [test, { radius, casingRadius }] = [drawTest(random, 0.003, 0.2 / stretch), drawHole(random)];
    // An ellipse acts as a circle only once the change has spread well beyond it.
    return test.reach > 100 * radius * stretch && { ...test, hole: { radius, casingRadius } };
  });
  const [cosine, sine] = random.chance(0.3) ? [1, 0] : drawPlace(random, 1);
  const [along, across] = [rock.conductivity * stretch ** 2, rock.conductivity / stretch ** 2];
  const inPlan = [
    [along * cosine ** 2 + across * sine ** 2, (along - across) * cosine * sine],
    [(along - across) * cosine * sine, along * sine ** 2 + across * cosine ** 2],
  ];
  const isSolid = pointAt(0, 0).length === 3;
  const conductivity = isSolid
    ? [...inPlan.map((row) => [...row, 0]), [0, 0, random.logBetween(across, along)]]
    : inPlan;
  const times = logTimes(end, 2);
  const radius = (hole.radius * (stretch + 1 / stretch)) / 2;
  const { level, headAt } = responsesOf(layerOf(rock, thickness, Infinity), { ...hole, radius });
  const probes = ['first', 'second'].map((id) => {
    const distance = reach * random.logBetween(0.1, 1.2);
    const [u, v] = drawPlace(random, distance).map((part, axis) => part * (axis === 0 ? stretch : 1 / stretch));
    return { id, distance, point: pointAt(u * cosine - v * sine, u * sine + v * cosine) };
  });
  const levels = underSteps(level, [[0, rate]], times);
  return {
    scenario: {
      ...ground,
      matrix: { ...rock, conductivity },
      wells: [{ id: 'well', ...screenAt(0, 0), ...hole, rate }],
      probes: probes.map(({ id, point }) => ({ id, points: [point] })),
      time: { end, outputs: times },
    },
    curves: [
      levelCurve(levels),
      ...felt(
        probes.map(({ id, distance }) => probeCurve(id, underSteps(headAt(distance), [[0, rate]], times))),
        peakOf(levels),
      ),
    ],
  };
};

/** By the method of images, beside a side that is held or closed. */
export const nearSide: Family = (random) => {
  const { rock, reach, end, halfWidth, thickness, rate, ground, screenAt, pointAt, radius } = drawUntil(() => {
    const [test, hole] = [drawTest(random, 0.003, 0.25), drawHole(random)];
    return test.ground.domain.shape === 'box' && test.reach > 30 * hole.radius && { ...test, radius: hole.radius };
  });
  const gap = random.logBetween(Math.max(10 * radius, reach / 100), reach);
  const image = random.oneOf(-1, 1);
  const [x, y] = [gap * random.between(0.5, 3), gap * random.between(0.5, 2)];
  const times = logTimes(end, random.between(2, 4));
  const { level, headAt } = responsesOf(layerOf(rock, thickness, Infinity), { radius });
  const mirrored = (own: typeof level, distance: number) =>
    underSteps((s) => own(s).add(headAt(distance)(s).mul(image)), [[0, rate]], times);
  const levels = mirrored(level, 2 * gap);
  const heads = mirrored(headAt(Math.hypot(x - gap, y)), Math.hypot(x + gap, y));
  return {
    scenario: {
      ...ground,
      boundaries: [{ id: 'side', on: image < 0 ? 'xmin' : 'xmax', head: 0 }],
      matrix: rock,
      wells: [{ id: 'well', ...screenAt(gap - halfWidth, 0), radius, rate }],
      probes: [{ id: 'probe', points: [pointAt(x - halfWidth, y)] }],
      time: { end, outputs: times },
    },
    curves: [levelCurve(levels), ...felt([probeCurve('probe', heads)], peakOf(levels))],
  };
};

/** A short spell of pumping, late in a long run. */
export const latePulse: Family = (random) => {
  const {
    rock,
    reach,
    end: lasts,
    halfWidth,
    thickness,
    rate,
    ground,
    rim,
    screenAt,
    pointAt,
  } = drawTest(random, 1e-3, 0.2);
  const hole = drawHole(random);
  const start = lasts * random.logBetween(30, 1e6);
  const steps = [start, start + lasts].map((time) => [time, time > start ? 0 : rate]);
  const times = [0.1, 0.3, 1, 1.1, 1.5, 3, 10].map((share) => start + share * lasts);
  const distance = Math.min(0.4 * halfWidth, Math.max(1, reach * random.logBetween(0.1, 1.5)));
  const { level, headAt } = responsesOf(layerOf(rock, thickness, rim), hole);
  const levels = underSteps(level, steps, times);
  return {
    scenario: {
      ...ground,
      matrix: rock,
      wells: [{ id: 'well', ...screenAt(0, 0), ...hole, rate: { steps } }],
      probes: [{ id: 'probe', points: [pointAt(...drawPlace(random, distance))] }],
      time: { end: 1.5 * start, outputs: times },
    },
    curves: [
      levelCurve(levels),
      ...felt([probeCurve('probe', underSteps(headAt(distance), steps, times))], peakOf(levels)),
    ],
  };
};
