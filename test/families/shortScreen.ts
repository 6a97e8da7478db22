// A well that is screened in part of a confined layer (Hantush, 1961; Dougherty and Babu, 1984).
import Complex from 'complex.js';
import { Matrix, solve } from 'ml-matrix';
import type { Family } from './family';
import { scaledBesselK } from './laplace';
import { blockOf, drawHalfWidth, drawRock, drawUntil, isUsualLength } from './realRock';
import { diffusivityOf, levelCurve, logTimes, responsesOf, SQUARE_AS_DISC, steadyLevel, underSteps } from './wellTest';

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

/** Steady, or at times when the change has crossed the layer, as only then is the skin constant. */
export const shortScreen: Family = (random) =>
  drawUntil(() => {
    const [halfWidth, thickness, rock] = [drawHalfWidth(random), random.logBetween(5, 100), drawRock(random, 1e-10)];
    const [radius, length] = [random.logBetween(0.03, 0.3), thickness * random.logBetween(0.03, 0.9)];
    const bottom = (thickness - length) * random.oneOf(1, random.between(0, 1));
    const reach = halfWidth * random.logBetween(0.1, 1);
    const end = reach ** 2 / diffusivityOf(rock);
    // The formula has a casing above and below the screen, which matters little to a slender one.
    if (length < 30 * radius || reach < 4 * thickness || !isUsualLength(end)) return false;
    const skin = pseudoSkin(bottom / thickness, (bottom + length) / thickness, radius / thickness);
    const [transmissivity, rim] = [rock.conductivity * thickness, SQUARE_AS_DISC * halfWidth];
    const scenario = {
      ...blockOf(halfWidth, 0, thickness),
      matrix: rock,
      wells: [{ id: 'well', at: [0, 0, bottom], to: [0, 0, bottom + length], radius, rate: -transmissivity }],
    };
    if (random.chance(0.5))
      return { scenario, curves: [steadyLevel(-(Math.log(rim / radius) + skin) / (2 * Math.PI))] };
    const times = logTimes(end, 2 * Math.log10(reach / thickness), 4);
    const storage = (s: Complex) => s.mul(rock.specificStorage * thickness);
    const { level } = responsesOf({ transmissivity, storage, rim }, { radius, skin });
    return {
      scenario: { ...scenario, time: { end, outputs: times } },
      curves: [levelCurve(underSteps(level, [[0, -transmissivity]], times))],
    };
  });
