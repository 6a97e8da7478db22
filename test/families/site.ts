// A leaky aquifer, a well beside a river, a river over a leaky aquifer, and the isochrone of a well in an even stream.
import type Complex from 'complex.js';
import type { Curve, Family, Random } from './family';
import { invert } from './laplace';
import { drawAperture, drawHalfWidth, drawHole, drawPlace, drawRock, drawUntil, isUsualLength } from './realRock';
import {
  diffusivityOf,
  felt,
  levelCurve,
  logTimes,
  peakOf,
  probeCurve,
  responsesOf,
  SQUARE_AS_DISC,
  transmissivityOf,
  underSteps,
} from './wellTest';

const square = (halfWidth: number, thickness: number) => ({
  shape: 'box',
  min: [-halfWidth, -halfWidth],
  max: [halfWidth, halfWidth],
  thickness,
});

/** A site, and a time in which a change spreads by between these shares of its half-width. */
function drawSite(random: Random, least: number, most: number) {
  const [halfWidth, thickness] = [drawHalfWidth(random), random.logBetween(1, 50)];
  return drawUntil(() => {
    const [rock, reach] = [drawRock(random, 1e-12), halfWidth * random.logBetween(least, most)];
    const end = reach ** 2 / diffusivityOf(rock);
    const transmissivity = rock.conductivity * thickness;
    return isUsualLength(end) && { rock, reach, end, halfWidth, thickness, transmissivity };
  });
}

/** Hantush and Jacob (1955), with a casing and a skin. */
export const leakyAquifer: Family = (random) => {
  const { rock, reach, end, halfWidth, thickness, transmissivity } = drawSite(random, 0.01, 1);
  const leakageFactor = Math.max(3, reach * random.logBetween(0.05, 3));
  const leakance = transmissivity / leakageFactor ** 2;
  const distance = Math.min(
    0.4 * halfWidth,
    Math.max(1, Math.min(reach, leakageFactor) * random.logBetween(0.05, 1.5)),
  );
  const [hole, times] = [drawHole(random), logTimes(end, random.between(2, 4))];
  const storage = (s: Complex) => s.mul(rock.specificStorage * thickness).add(leakance);
  const { level, headAt } = responsesOf({ transmissivity, storage, rim: SQUARE_AS_DISC * halfWidth }, hole);
  const [levels, heads] = [level, headAt(distance)].map((own) => underSteps(own, [[0, -transmissivity]], times));
  return {
    scenario: {
      version: 1,
      domain: square(halfWidth, thickness),
      matrix: { ...rock, leakage: { head: 0, leakance } },
      boundaries: [{ on: 'all', head: 0 }],
      wells: [{ id: 'well', at: [0, 0], ...hole, rate: -transmissivity }],
      probes: [{ id: 'probe', points: [drawPlace(random, distance)] }],
      time: { end, outputs: times },
    },
    curves: [levelCurve(levels), ...felt([probeCurve('probe', heads)], peakOf(levels))],
  };
};

/** Gives the share of a well's water that a straight river gives (Hunt, 1999). With no bed, it is Glover and Balmer's (1954). */
export function shareFromRiver(time: number, distance: number, diffusivity: number, bedLength: number): number {
  return invert((s) => {
    const decay = s.div(diffusivity).sqrt();
    return decay
      .mul(-distance)
      .exp()
      .div(s.mul(decay.mul(bedLength).add(1)));
  }, time);
}

export const wellBesideRiver: Family = (random) => {
  const { rock, reach, end, halfWidth, thickness, transmissivity } = drawSite(random, 0.05, 0.2);
  const distance = reach * random.logBetween(0.1, 0.7);
  // A bed resists as much as this length of aquifer on both banks does.
  const bedLength = random.chance(0.3) ? 0 : reach * random.logBetween(0.01, 3);
  const [across, times] = [drawPlace(random, 1), logTimes(end, 2)];
  const points = [-2, 2].map((far) => [-far * halfWidth * across[1], far * halfWidth * across[0]]);
  const exact = times.map((time) => transmissivity * shareFromRiver(time, distance, diffusivityOf(rock), bedLength));
  return {
    scenario: {
      version: 1,
      domain: square(halfWidth, thickness),
      matrix: rock,
      boundaries: [],
      rivers: [
        { id: 'river', points, head: 0, ...(bedLength > 0 && { conductance: (2 * transmissivity) / bedLength }) },
      ],
      wells: [{ at: across.map((part) => distance * part), rate: -transmissivity }],
      time: { end, outputs: times },
    },
    curves: [
      {
        name: 'river',
        exact,
        read: ({ history }) => history!.rivers!.river,
        stated: ({ history }) => (history!.error.flow * transmissivity) / peakOf(exact),
      },
    ],
  };
};

const steadyInflow = (exact: number): Curve => ({
  name: 'river',
  exact: [exact],
  read: ({ rivers }) => [rivers!.river.inflow],
  stated: ({ answer: { low, value, high } }) => Math.max(high - value, value - low) / exact,
});

/** A river feeds a strip of leaky aquifer, whose head falls off as cosh on each bank. */
export const riverOverLeakage: Family = (random) => {
  const [halfWidth, thickness] = [drawHalfWidth(random), random.logBetween(1, 50)];
  const { conductivity } = drawRock(random);
  const transmissivity = conductivity * thickness;
  const leakageFactor = halfWidth * random.logBetween(0.01, 3);
  const x = halfWidth * random.between(-0.8, 0.8);
  const banks = [halfWidth - x, halfWidth + x].map((width) => Math.tanh(width / leakageFactor));
  const ofAquifer = (transmissivity * (banks[0] + banks[1])) / leakageFactor;
  const conductance = random.chance(0.3) ? undefined : ofAquifer * random.logBetween(0.01, 1e4);
  return {
    scenario: {
      version: 1,
      domain: square(halfWidth, thickness),
      matrix: { conductivity, leakage: { head: 0, leakance: transmissivity / leakageFactor ** 2 } },
      boundaries: [],
      rivers: [{ id: 'river', points: [-1, 1].map((way) => [x, way * halfWidth]), head: 1, conductance }],
    },
    curves: [steadyInflow((2 * halfWidth) / (1 / ofAquifer + 1 / (conductance ?? Infinity)))],
  };
};

/** A joint runs square to a river with no bed, and across tight rock to a fixed head. */
export const jointUnderRiver: Family = (random) => {
  const [halfWidth, thickness, aperture] = [drawHalfWidth(random), random.logBetween(1, 50), drawAperture(random)];
  const { conductivity } = drawRock(random, 1e-14, 1e-7);
  const [x, y] = [0, 1].map(() => halfWidth * random.between(-0.8, 0.8));
  const conductor = transmissivityOf(aperture) + 2 * halfWidth * conductivity;
  return {
    scenario: {
      version: 1,
      domain: square(halfWidth, thickness),
      matrix: { conductivity },
      fractures: [{ points: [-1, 1].map((way) => [way * halfWidth, y]), aperture }],
      boundaries: [{ on: 'xmax', head: 0 }],
      rivers: [{ id: 'river', points: [-1, 1].map((way) => [x, way * halfWidth]), head: 1 }],
    },
    curves: [steadyInflow((thickness * conductor) / (halfWidth - x))],
  };
};

/** Finds where a rising function passes 0, by bisection. */
function rootOf(valueAt: (x: number) => number, low: number, high: number): number {
  for (let k = 0; k < 80; k++)
    if (valueAt((low + high) / 2) > 0) high = (low + high) / 2;
    else low = (low + high) / 2;
  return low;
}

/** Bear and Jacobs (1965). The sides are held at the exact heads of a well in an endless stream. */
export const isochroneInStream: Family = (random) => {
  const [halfWidth, thickness] = [drawHalfWidth(random), random.logBetween(1, 50)];
  const [{ conductivity }, porosity] = [drawRock(random, 1e-9), random.logBetween(0.005, 0.3)];
  const [gradient, [east, north]] = [random.logBetween(1e-4, 0.03), drawPlace(random, 1)];
  // Lengths are in units of the distance to the stagnation point, and times in units of the time that the stream takes over that.
  const upstream = halfWidth * random.logBetween(0.05, 0.8);
  const scaledUpstream = random.logBetween(0.2, 20);
  const stagnation = upstream / scaledUpstream;
  const scaledTime = scaledUpstream - Math.log1p(scaledUpstream);
  const downstream = stagnation * rootOf((far) => -far - Math.log1p(-far) - scaledTime, 0, 1);
  const rate = 2 * Math.PI * stagnation * conductivity * gradient * thickness;
  const time = (scaledTime * stagnation * porosity) / (conductivity * gradient);
  const head = `${-gradient} * (${east} * x + ${north} * y) + ${(gradient * stagnation) / 2} * log(x^2 + y^2)`;
  const reachOf = (way: number) => (result) => [
    Math.max(...result.isochrones[0].outline[0].map(([x, y]) => way * (east * x + north * y))),
  ];
  const stated = () => 0.03;
  return {
    scenario: {
      version: 1,
      domain: square(halfWidth, thickness),
      matrix: { conductivity, porosity },
      boundaries: [{ on: 'all', head }],
      wells: [{ id: 'well', at: [0, 0], rate: -rate, ...(random.chance(0.7) && { radius: 0.05 }) }],
      isochrones: [{ of: 'well', time }],
    },
    curves: [
      {
        name: 'area',
        exact: [(rate * time) / (porosity * thickness)],
        read: (own) => [own.isochrones![0].area],
        stated,
      },
      {
        name: 'reach',
        exact: [upstream, downstream],
        read: (own) => [-1, 1].flatMap((way) => reachOf(way)(own)),
        stated,
      },
    ],
  };
};

export const SITE = { leakyAquifer, wellBesideRiver, riverOverLeakage, jointUnderRiver, isochroneInStream };
