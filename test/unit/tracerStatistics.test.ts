// The tracer's random variates and estimators, against their closed forms.
import { describe, expect, test } from 'vitest';
import { sum } from '../../src/core/lists';
import { type Dosing, spillDosing, steppedDosing } from '../../src/core/results/dosing';
import { Breakthrough } from '../../src/core/tracer/Breakthrough';
import { LocalTime, UpstreamLocalTime } from '../../src/core/tracer/longitudinalDispersion';
import { DECAYED, EXITED, Occupancy } from '../../src/core/tracer/Occupancy';
import { Random } from '../../src/core/tracer/Random';
import { slabDelay } from '../../src/core/tracer/slab';
import { expectMean, expectMoments, samplesOf } from '../support/sampling';

describe('random variates', () => {
  test.each<[string, (random: Random) => number, number, number]>([
    ['uniform', (random) => random.uniform(), 1 / 2, 1 / 12],
    ['exponential', (random) => random.exponential(), 1, 1],
    ['normal', (random) => random.normal(), 0, 1],
    ['the product of a pair of normal', (random) => random.normal() * random.normal(), 0, 1],
    ['narrow inverse Gaussian', (random) => random.inverseGaussian(0.01), 1, 0.01],
    ['wide inverse Gaussian', (random) => random.inverseGaussian(2), 1, 2],
    ['gamma of shape 1', (random) => random.gamma(1), 1, 1],
    ['gamma of shape 7.5', (random) => random.gamma(7.5), 7.5, 7.5],
    ['small Poisson', (random) => random.poisson(0.7), 0.7, 0.7],
    ['large Poisson', (random) => random.poisson(100), 100, 100],
  ])('%s variates have their mean and variance', (_, draw, mean, variance) => {
    expectMoments(samplesOf(draw), mean, variance);
  });

  test("a particle's numbers do not depend on what was drawn before", () => {
    const random = new Random();
    const firstOf = (stream: number, particle: number) => {
      random.restart(stream, particle);
      return random.normal();
    };
    const first = firstOf(1, 2);
    expect(firstOf(2, 1)).not.toBe(first);
    expect(firstOf(1, 2)).toBe(first);
  });
});

describe("a slab's delay has its Laplace transform", () => {
  const expectTransform = (delays: number[], exponent: (p: number) => number) => {
    for (const p of [0.1, 1, 10])
      expectMean(
        delays.map((delay) => Math.exp(-p * delay)),
        Math.exp(-exponent(p)),
      );
  };

  test.each([0.01, 1, 100, Infinity])('closed, with a diffusion time of %f (Sudicky and Frind)', (time) => {
    const delays = samplesOf((random) => slabDelay(random, 0.6, time));
    expectTransform(delays, (p) => 0.6 * Math.sqrt(p) * Math.tanh(Math.sqrt(p * time)));
  });

  test.each([0.01, 1, 100])('open, with a diffusion time of %f', (time) => {
    const delays = samplesOf((random) => slabDelay(random, 0.6, time, true));
    expectTransform(delays, (p) => 0.6 * (Math.sqrt(p) / Math.tanh(Math.sqrt(p * time)) - 1 / Math.sqrt(time)));
  });
});

describe('the local time', () => {
  test.each([
    [0.01, 1],
    [1, 1],
    [20, 1],
    [5, 4],
  ])("over %f dispersivities, in %i legs, gives Danckwerts' mean and variance", (length, legs) => {
    const factors = samplesOf((random) => {
      const localTime = new LocalTime(random);
      localTime.startTube();
      return sum(Array.from({ length: legs }, () => localTime.advance(length / legs))) / legs;
    });
    expectMoments(factors, 1, 2 / length + (2 * Math.expm1(-length)) / length ** 2);
  });

  test.each([0.1, 1.1])("at %f dispersivities upstream has the moments of Feller's diffusion", (length) => {
    const values = samplesOf((random) => {
      const upstream = Object.assign(new UpstreamLocalTime(random), { value: 1.5 });
      upstream.advance(length);
      return upstream.value;
    });
    const mean = 1.5 * Math.exp(-length);
    expectMoments(values, mean, -2 * mean * Math.expm1(-length));
  });

  test('upstream adds the time of one dispersivity on average', () => {
    const times = samplesOf(
      (random) => 50 * Object.assign(new UpstreamLocalTime(random), { value: random.exponential() }).advance(50),
    );
    expectMean(times, 1);
  });
});

describe('the masses of a particle that stays 10 s in one compartment and 20 s in another', () => {
  const TIMES = [5, 20, 50];
  function massesFor(dosing: Dosing, decay = 0) {
    const occupancy = new Occupancy(100, 4000);
    occupancy.move(EXITED, 1, 0);
    occupancy.move(1, 2, 10);
    occupancy.move(2, EXITED, 30);
    const masses = Array.from({ length: 4 }, () => new Float64Array(TIMES.length));
    occupancy.addMasses(masses, dosing, TIMES, 1, decay);
    return { first: masses[1], second: masses[2], left: masses[EXITED], decayed: masses.at(DECAYED)! };
  }
  const expectAll = (found: Float64Array, exact: number[], digits = 11) => {
    for (const [k, value] of exact.entries()) expect(found[k]).toBeCloseTo(value, digits);
  };

  test('are exact for a spill', () => {
    const { first, second, left, decayed } = massesFor(spillDosing(1, 3));
    expectAll(first, [3, 0, 0]);
    expectAll(second, [0, 3, 0]);
    expectAll(left, [0, 0, 3]);
    expectAll(decayed, [0, 0, 0]);
  });

  test('are exact for a dose of 2 kg/s that lasts 15 s', () => {
    const { first, second, left } = massesFor(
      steppedDosing([
        [0, 2],
        [15, 0],
      ]),
    );
    expectAll(first, [10, 10, 0]);
    expectAll(second, [0, 20, 0]);
    expectAll(left, [0, 0, 30]);
  });

  test('decay only while it is in the model, and still add up exactly', () => {
    const { first, second, left, decayed } = massesFor(spillDosing(0, 1), 0.05);
    expectAll(first, [Math.exp(-0.25), 0, 0], 5);
    expectAll(second, [0, Math.exp(-1), 0], 5);
    // What leaves stops decaying within one bin of its age, and a bin is 0.7% of that.
    expect(Math.abs(-Math.log(left[2]) / 0.05 - 30)).toBeLessThan(0.007 * 30);
    for (const k of TIMES.keys()) expect(first[k] + second[k] + left[k] + decayed[k]).toBeCloseTo(1, 12);
  });
});

describe('a breakthrough curve', () => {
  const FLOW = 4;
  const curveOf = (dosing: Dosing, ages: number[], particles: number, decay = 0) =>
    new Breakthrough({ dosing, arrivals: { ages }, particles, flow: FLOW }, decay, 1000);
  const atOnce = Array<number>(50).fill(100);

  test("of a spill that arrives all at once is Epanechnikov's kernel, 0.1% of the age wide", () => {
    const curve = curveOf(spillDosing(7, 3), atOnce, 50);
    for (const offset of [-1.5, -0.5, 0, 0.9])
      expect(curve.at(107 + 0.1 * offset).concentration).toBeCloseTo(
        (3 * 0.75 * Math.max(0, 1 - offset ** 2)) / (0.1 * FLOW),
        10,
      );
  });

  test('of a pulse that arrives all at once is that pulse, delayed, decayed and diluted', () => {
    const pulse = steppedDosing([
      [0, 2],
      [30, 0],
    ]);
    const curve = curveOf(pulse, atOnce, 200, 0.01);
    const plateau = ((50 / 200) * 2 * Math.exp(-1)) / FLOW;
    const shares = { 99.9: 0, 100: 0.5, 100.1: 1, 129.9: 1, 130.1: 0 };
    for (const [time, share] of Object.entries(shares))
      expect(curve.at(Number(time)).concentration).toBeCloseTo(share * plateau, 10);
  });

  test('of scattered arrivals holds all the mass that arrived, at its mean age', () => {
    const ages = samplesOf((random) => 100 * random.inverseGaussian(0.1), 300);
    const curve = curveOf(spillDosing(0, 3), ages, 400);
    // Between the kernels' ends the curve is a parabola, so Simpson's rule gives both moments exactly.
    const ends = curve.bins.flatMap(({ age, halfWidth }) => [age - halfWidth, age + halfWidth]).sort((a, b) => a - b);
    const moment = (power: number) => {
      const f = (time: number) => FLOW * curve.at(time).concentration * time ** power;
      return sum(ends.slice(1).map((to, k) => ((to - ends[k]) * (f(ends[k]) + 4 * f((ends[k] + to) / 2) + f(to))) / 6));
    };
    expect(moment(0)).toBeCloseTo((3 * 300) / 400, 11);
    expect(moment(1) / moment(0)).toBeCloseTo(sum(ages) / 300, 9);
  });
});
