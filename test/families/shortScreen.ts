// A well that is screened in part of a confined layer (Hantush, 1961; Dougherty and Babu, 1984).
import Complex from 'complex.js';
import { Matrix, solve } from 'ml-matrix';
import type { Family, Random } from './family';
import { scaledBesselK } from './laplace';
import { blockOf, drawHalfWidth, drawRock, drawUntil, isUsualLength } from './realRock';
import {
  diffusivityOf,
  levelCurve,
  logTimes,
  rateCurve,
  responsesOf,
  SQUARE_AS_DISC,
  steadyLevel,
  underSteps,
} from './wellTest';

const PARTS = 24;

/** K0(x) / (x K1(x)), by its asymptotic series where that is enough. */
function wallResistance(x: number): number {
  if (x > 12) return (1 - 0.5 / x + 0.375 / x ** 2) / x;
  const [k0, k1] = scaledBesselK(new Complex(x, 0));
  return k0.re / (x * k1.re);
}

/**
 * The skin that stands for the bending of the flow toward a screen at one head. The screen is cut into parts, which are shorter
 * toward its ends, and their inflows are solved for. All lengths are shares of the layer's thickness.
 */
function pseudoSkin(bottom: number, top: number, radius: number): number {
  const ends = Array.from(
    { length: PARTS + 1 },
    (_, k) => bottom + (top - bottom) * Math.sin((k * Math.PI) / (2 * PARTS)) ** 2,
  );
  const resistances = Array.from({ length: PARTS }, () => Array.from({ length: PARTS }, () => 1));
  for (let mode = 1; mode < 20 / radius; mode++) {
    const wave = mode * Math.PI;
    const means = ends
      .slice(1)
      .map((end, k) => (Math.sin(wave * end) - Math.sin(wave * ends[k])) / (wave * (end - ends[k])));
    const weight = 2 * wallResistance(wave * radius);
    for (let i = 0; i < PARTS; i++) for (let j = 0; j < PARTS; j++) resistances[i][j] += weight * means[i] * means[j];
  }
  return 1 / solve(new Matrix(resistances), Matrix.ones(PARTS, 1)).sum() - 1;
}

/** Level bedding: half of all rock is up to a hundred times less conductive across it. */
function drawScreen(random: Random) {
  const [halfWidth, thickness, rock] = [drawHalfWidth(random), random.logBetween(5, 100), drawRock(random, 1e-12)];
  const [radius, length] = [random.logBetween(0.03, 0.3), thickness * random.logBetween(0.02, 0.9)];
  const bottom = (thickness - length) * random.oneOf(1, random.between(0, 1));
  const stretch = Math.sqrt(random.oneOf(1, random.logBetween(2, 100)));
  const conductivity = [1, 1, 1 / stretch ** 2].map((share) => share * rock.conductivity);
  const scenarioWith = (well: object) => ({
    ...blockOf(halfWidth, 0, thickness),
    matrix: { ...rock, conductivity },
    wells: [{ id: 'well', at: [0, 0, bottom], to: [0, 0, bottom + length], radius, ...well }],
  });
  // The formulas have a casing above and below the screen, which matters little to a slender one.
  const isSlender = length * stretch > 30 * radius;
  return { halfWidth, thickness, rock, radius, length, bottom, stretch, isSlender, scenarioWith };
}

/** Steady, or at times when the change has crossed the layer, as only then is the skin constant. */
export const shortScreen: Family = (random) =>
  drawUntil(() => {
    const { halfWidth, thickness, rock, radius, length, bottom, stretch, isSlender, scenarioWith } = drawScreen(random);
    const reach = halfWidth * random.logBetween(0.1, 1);
    const end = reach ** 2 / diffusivityOf(rock);
    // Stretched upward until it is isotropic, the layer is this thick.
    const stretched = stretch * thickness;
    if (!isSlender || reach < 4 * stretched || !isUsualLength(end)) return false;
    const skin = pseudoSkin(bottom / thickness, (bottom + length) / thickness, radius / stretched);
    const [transmissivity, rim] = [rock.conductivity * thickness, SQUARE_AS_DISC * halfWidth];
    const scenario = scenarioWith({ rate: -transmissivity });
    if (random.chance(0.5))
      return { scenario, curves: [steadyLevel(-(Math.log(rim / radius) + skin) / (2 * Math.PI))] };
    const times = logTimes(end, 2 * Math.log10(reach / stretched), 4);
    const storage = (s: Complex) => s.mul(rock.specificStorage * thickness);
    const { level } = responsesOf({ transmissivity, storage, rim }, { radius, skin });
    return {
      scenario: { ...scenario, time: { end, outputs: times } },
      curves: [levelCurve(underSteps(level, [[0, -transmissivity]], times))],
    };
  });

/** A packer test of intact rock, pumped or held. The flow is radial until the change has spread some way past the screen's ends. */
export const intactPacker: Family = (random) =>
  drawUntil(() => {
    const { halfWidth, rock, radius, length, stretch, isSlender, scenarioWith } = drawScreen(random);
    const reach = length * stretch * random.logBetween(1e-3, 4e-3);
    const end = reach ** 2 / diffusivityOf(rock);
    if (!isSlender || !isUsualLength(end)) return false;
    const time = { end, outputs: logTimes(end, 2) };
    const layer = {
      transmissivity: rock.conductivity * length,
      storage: (s: Complex) => s.mul(rock.specificStorage * length),
      rim: halfWidth,
    };
    const { level } = responsesOf(layer, { radius });
    const [well, curve] = random.chance(0.5)
      ? [{ rate: layer.transmissivity }, levelCurve(underSteps(level, [[0, layer.transmissivity]], time.outputs))]
      : [{ head: 1 }, rateCurve(underSteps((s) => level(s).inverse(), [[0, 1]], time.outputs))];
    return { scenario: { ...scenarioWith(well), time }, curves: [curve] };
  });
