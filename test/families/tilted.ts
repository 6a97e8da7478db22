// Fractures at any angle in tight rock, tested before the change reaches a side. No mesh of level layers fits them.
import { add, scale, tangentsOf, type Vec3 } from '../../src/geometry/vector';
import type { Family } from './family';
import type { Transform } from './laplace';
import { reachIn, WATER_STORAGE } from './layered';
import { blockOf, drawAperture, drawHalfWidth, drawHole, drawPlace, drawRock, drawUntil } from './realRock';
import {
  betweenSlabs,
  decayIn,
  diffusivityOf,
  felt,
  levelCurve,
  logTimes,
  peakOf,
  probeCurve,
  responsesOf,
  transmissivityOf,
  underSteps,
} from './wellTest';

/** A packer test in an upright hole, which cuts an ellipse from the fracture. That acts as a circle of its mean radius. */
export const dippingFracture: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, aperture, rock] = [drawHalfWidth(random), drawAperture(random), drawRock(random, 1e-14, 1e-8)];
    const [hole, dip] = [drawHole(random), random.between(0.1, 1.2)];
    const times = logTimes(random.logBetween(60, 3e6), random.between(1.5, 3));
    const transmissivity = transmissivityOf(aperture);
    const layer = { transmissivity, storage: betweenSlabs(aperture * WATER_STORAGE, rock, halfWidth), rim: Infinity };
    const [reach, soaked] = [reachIn(layer, times.at(-1)!), Math.sqrt(diffusivityOf(rock) * times.at(-1)!)];
    const isPlanar = rock.conductivity * Math.max(1, soaked) < 5e-4 * transmissivity && reach > 100 * soaked;
    if (!isPlanar || reach > halfWidth / 4 || reachIn(layer, times[0]) < 20 * hole.radius) return false;

    const normal = [...drawPlace(random, Math.sin(dip)), Math.cos(dip)] as Vec3;
    const [u, v] = tangentsOf(normal);
    const inPlane = ([a, b]: number[]) => add(scale(u, a), scale(v, b));
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map((corner) => scale(inPlane(corner), 2 * halfWidth));
    const distance = Math.max(2, reach * random.logBetween(0.05, 1.2));
    const radius = (hole.radius * (1 + 1 / Math.cos(dip))) / 2;
    const { level, headAt } = responsesOf(layer, { ...hole, radius });
    const steps = [[0, -transmissivity]];
    const levels = underSteps(level, steps, times);
    return {
      scenario: {
        ...blockOf(halfWidth, -halfWidth, halfWidth),
        matrix: rock,
        fractures: [{ points: corners, aperture }],
        wells: [{ id: 'well', at: [0, 0, -1], to: [0, 0, 1], ...hole, rate: -transmissivity }],
        probes: [{ id: 'probe', points: [inPlane(drawPlace(random, distance))] }],
        time: { end: times.at(-1), outputs: times },
      },
      curves: [
        levelCurve(levels),
        ...felt([probeCurve('probe', underSteps(headAt(distance), steps, times))], peakOf(levels)),
      ],
    };
  });

/** Bilinear flow (Cinco-Ley and Samaniego, 1981): in a map, a well drains a long fracture, which drains the rock beside it. */
export const wellOnFracture: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, aperture, rock] = [drawHalfWidth(random), drawAperture(random), drawRock(random, 1e-14, 1e-8)];
    const times = logTimes(random.logBetween(60, 3e6), random.between(1.5, 3.5));
    const [transmissivity, storage] = [
      transmissivityOf(aperture),
      betweenSlabs(aperture * WATER_STORAGE, rock, halfWidth),
    ];
    const reach = reachIn({ transmissivity, storage }, times.at(-1)!);
    const soaked = Math.sqrt(diffusivityOf(rock) * times.at(-1)!);
    const radius = random.logBetween(0.03, 0.15);
    const isLong = reachIn({ transmissivity, storage }, times[0]) > 300 * radius && reach > 200 * soaked;
    if (!isLong || reach > halfWidth / 5) return false;

    const [cosine, sine] = drawPlace(random, 1);
    const pointAt = (along: number, aside: number) => [along * cosine - aside * sine, along * sine + aside * cosine];
    const [distance, aside] = [reach * random.logBetween(0.1, 1.2), soaked * random.logBetween(0.2, 2)];
    const headAt =
      (along: number, off: number): Transform =>
      (s) => {
        const m = storage(s).div(transmissivity).sqrt();
        return m
          .mul(-along)
          .sub(decayIn(rock, s).mul(off))
          .exp()
          .div(m.mul(2 * transmissivity));
      };
    const steps = [[0, -transmissivity / reach]];
    const levels = underSteps(headAt(0, 0), steps, times);
    // A probe within a few touching distances of the fracture would be in it.
    const offsets = aside > Math.max(0.01, 1e-4 * halfWidth) ? [0, aside] : [0];
    const ids = ['along', 'in the rock'];
    return {
      scenario: {
        version: 1,
        domain: { shape: 'box', min: [-halfWidth, -halfWidth], max: [halfWidth, halfWidth] },
        boundaries: [{ id: 'rim', on: 'all', head: 0 }],
        matrix: rock,
        fractures: [{ points: [pointAt(-0.95 * halfWidth, 0), pointAt(0.95 * halfWidth, 0)], aperture }],
        wells: [{ id: 'well', at: [0, 0], radius, rate: steps[0][1] }],
        probes: offsets.map((off, k) => ({ id: ids[k], points: [pointAt(distance, off)] })),
        time: { end: times.at(-1), outputs: times },
      },
      curves: [
        levelCurve(levels),
        ...felt(
          offsets.map((off, k) => probeCurve(ids[k], underSteps(headAt(distance, off), steps, times))),
          peakOf(levels),
        ),
      ],
    };
  });
