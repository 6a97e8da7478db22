// How a particle moves, on two triangles and beside a well, against closed forms and invariants.
import { describe, expect, test } from 'vitest';
import { sumBy } from '../../src/core/lists';
import type { Model } from '../../src/core/model/model';
import { Advection } from '../../src/core/particles/advection';
import { type Flow, Particle } from '../../src/core/particles/particle';
import { evenShares } from '../../src/core/particles/release';
import type { TransportMesh } from '../../src/core/results/transportMesh';
import type { Compartments } from '../../src/core/tracer/compartments';
import { RandomWalk } from '../../src/core/tracer/RandomWalk';
import { SoluteState } from '../../src/core/tracer/SoluteState';
import { TransportMedium } from '../../src/core/tracer/TransportMedium';
import { AmbientFlow } from '../../src/core/tracer/wells/AmbientFlow';
import { ScreenFlow } from '../../src/core/tracer/wells/ScreenFlow';
import type { Site } from '../../src/core/tracer/wells/sites';
import { WellFlow } from '../../src/core/tracer/wells/WellFlow';
import { darcyFlux, type Tensor, UNIT_TENSOR } from '../../src/geometry/tensor';
import { cross, distance, dot, norm, scale, type Vec3 } from '../../src/geometry/vector';
import { expectMean, expectMoments, samplesOf } from '../support/sampling';

const POROSITY = [0.1, 0.4];

/** A square of two triangles. The first has the corners (0, 0), (side, 0) and (0, side), and these outflows opposite them. */
function square(side: number, outflows = [0, 0, 0], sink = 0): Flow {
  return {
    rock: {
      dimension: 2,
      points: Float64Array.of(0, 0, 0, side, 0, 0, 0, side, 0, side, side, 0),
      cells: Int32Array.of(0, 1, 2, -1, 3, 2, 1, -1),
      neighbours: Int32Array.of(4, -1, -1, -1, 0, -1, -1, -1),
    },
    fractures: { fracture: new Int32Array(0), isBarrier: new Uint8Array(0) },
    transport: {
      faceFlow: Float64Array.of(...outflows, 0, -outflows[0], 0, 0, 0),
      cellSink: Float64Array.of(sink, 0),
      cellPores: Float64Array.from(POROSITY, (porosity) => (porosity * side ** 2) / 2),
      facetOnFace: new Int32Array(8).fill(-1),
      plumbing: { nodes: [], taps: [], links: [] },
      banks: [],
    },
  } as unknown as Flow;
}

describe('a path through one element', () => {
  const PORES = POROSITY[0] / 2;

  /** Takes one step from (0.1, 0.2), with 0.5 for every uniform variate. */
  function step(flow: Flow, limit?: number) {
    const particle = new Particle(flow);
    let seconds = 0;
    const client = { uniform: () => 0.5, advected: (time: number) => (seconds += time), passes() {}, passesPipe() {} };
    const advection = new Advection(particle, client);
    advection.start({ inFracture: false, element: 0, weights: [0.7, 0.1, 0.2] });
    const outcome = advection.step(limit);
    return { outcome, seconds, wayOut: advection.wayOut, element: particle.element, point: particle.position() };
  }

  test('in a uniform flow takes the distance over the speed, and goes on in the next element', () => {
    const { outcome, seconds, element, point } = step(square(1, [2 * POROSITY[0], -2 * POROSITY[0], 0]));
    expect([outcome, element]).toEqual(['moving', 1]);
    expect(seconds).toBeCloseTo(0.7 / 2, 14);
    expect(distance(point, [0.8, 0.2, 0])).toBeLessThan(1e-14);
  });

  test('in the flow v = 3 x grows exponentially, up to a pause or to the face', () => {
    const flow = square(1, [2 * 3 * PORES, 0, 0]);
    const paused = step(flow, 0.25);
    expect(paused.outcome).toBe('paused');
    expect(distance(paused.point, scale([0.1, 0.2, 0], Math.exp(3 * 0.25)))).toBeLessThan(1e-14);
    const whole = step(flow);
    expect(whole.seconds).toBeCloseTo(Math.log(1 / 0.3) / 3, 14);
    expect(distance(whole.point, [1 / 3, 2 / 3, 0])).toBeLessThan(1e-14);
  });

  test("ends in a sink after the half-life of the element's water, if its variate is the median", () => {
    const { outcome, wayOut, seconds, point } = step(square(1, [-7, 0, 0], 7));
    expect([outcome, wayOut]).toEqual(['arrived', 'cell']);
    expect(seconds).toBeCloseTo((Math.LN2 * PORES) / 7, 14);
    expect(distance(point, scale([0.1, 0.2, 0], Math.SQRT1_2))).toBeLessThan(1e-14);
  });
});

describe('the random walk in still water', () => {
  function walkOn(side: number, diffusions: number[]) {
    const [matrix, zone] = diffusions.map((diffusion, k) => {
      return { diffusion, porosity: POROSITY[k], retardation: 1, dispersivityAlong: 0, dispersivityAcross: 0 };
    });
    const model = { dimension: 2, size: [side, side, 0], thickness: 1, matrix, zones: [zone], fractures: [] };
    const coefficients = { porosity: POROSITY, carrierIn: (cell: number) => [matrix, zone][cell] };
    const mesh = { cellRock: Uint16Array.of(0, 1), coefficients };
    const medium = new TransportMedium(model as unknown as Model, square(side), mesh as unknown as TransportMesh, 1, 0);
    const state = new SoluteState(medium, {} as Compartments);
    const walk = new RandomWalk(state);
    /** Walks from a place for so long, and returns where it ends. */
    const run = (element: number, weights: number[], seconds: number) => {
      state.particle.moveTo({ inFracture: false, element, weights });
      walk.restartClock();
      for (let time = walk.secondsToNext(); time < seconds; time += walk.secondsToNext()) walk.displace();
      return { element: state.particle.element, x: state.position()[0] };
    };
    return { random: state.random, run };
  }

  test('spreads with the variance 2 D t', () => {
    const { random, run } = walkOn(300, [0.7, 0.7]);
    const ends = samplesOf(() => run(0, [1 / 3, 1 / 3, 1 / 3], 0.2).x, 20_000, random);
    expectMoments(ends, 100, 2 * 0.7 * 0.2);
  });

  test.each([
    [1, 0.02],
    [0.02, 1],
  ])('keeps a uniform concentration uniform, between porosities that differ and diffusions of %f and %f', (...both) => {
    const { random, run } = walkOn(1, both);
    const inSecond = POROSITY[1] / (POROSITY[0] + POROSITY[1]);
    const fromAnywhere = () => {
      const [low, high] = [random.uniform(), random.uniform()].sort((a, b) => a - b);
      return run(Number(random.uniform() < inSecond), [low, high - low, 1 - high], 0.3);
    };
    const ends = samplesOf(fromAnywhere, 20_000, random);
    expectMean(
      ends.map(({ element }) => element),
      inSecond,
    );
    for (const element of [0, 1]) {
      const within = ends.filter((end) => end.element === element).map(({ x }) => x);
      expectMoments(within, (1 + element) / 3, 1 / 18);
    }
  });
});

describe("a well's analytic flow", () => {
  const ANISOTROPIC: Tensor = [4, 1, 0.5, 0.8, 0, 0];
  const siteOf = (changes: Partial<Site>): Site => ({
    path: 'wells[0]',
    node: 0,
    inFracture: false,
    centre: [0, 0, 0],
    axis: [0, 0, 1],
    length: 0,
    radius: 0.1,
    skin: 0,
    rate: -3,
    taps: [],
    hole: null,
    ...changes,
  });
  const velocityOf = (flow: WellFlow, point: Vec3) => flow.addVelocityAt(point, [...flow.ambient]);
  const circle = (count: number) =>
    evenShares(count).map((share): Vec3 => [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share), 0]);

  test('carries its rate through a circle, in anisotropic rock and an ambient flow', () => {
    const flow = Object.assign(new WellFlow(siteOf({}), ANISOTROPIC, 0.25), { ambient: [2, -1, 0] });
    const mean = sumBy(circle(100), (normal) => dot(velocityOf(flow, scale(normal, 5)), normal)) / 100;
    expect(0.25 * 2 * Math.PI * 5 * mean).toBeCloseTo(-3, 11);
  });

  test('of a point sink in anisotropic rock has its closed form', () => {
    const flow = new WellFlow(siteOf({ axis: null }), ANISOTROPIC, 0.25);
    // The Darcy flux of a point sink is Q x / (4 pi sqrt(det K) (x . K^-1 x)^(3/2)). Here x = K y, so x . K^-1 x = x . y.
    const y: Vec3 = [1, -2, 3];
    const x = scale(darcyFlux(ANISOTROPIC, y), -1);
    const determinant = (4 * 1 - 0.8 ** 2) * 0.5;
    const exact = scale(x, -3 / (0.25 * 4 * Math.PI * Math.sqrt(determinant) * dot(x, y) ** 1.5));
    expect(distance(velocityOf(flow, x), exact)).toBeLessThan(1e-13 * norm(exact));
  });

  test('of an idle open hole has one head all round the wall, and draws in twice its width', () => {
    const flow = Object.assign(new WellFlow(siteOf({ rate: 0 }), UNIT_TENSOR, 0.25), { ambient: [2, 0, 0] });
    for (const normal of circle(7))
      expect(norm(cross(velocityOf(flow, scale(normal, 0.1)), normal))).toBeLessThan(1e-14);
    expect(flow.throughflow() / (0.25 * 2 * 0.2)).toBeCloseTo(2, 1);
  });

  test('of a screen in open rock carries its rate through a sphere', () => {
    const flow = new ScreenFlow(siteOf({ length: 4 }), UNIT_TENSOR, 0.25, 0);
    const normals = evenShares(2000).map((share): Vec3 => [2 * Math.sqrt(share * (1 - share)), 0, 2 * share - 1]);
    const mean = sumBy(normals, (normal) => dot(velocityOf(flow, scale(normal, 3)), normal)) / 2000;
    expect(0.25 * 4 * Math.PI * 3 ** 2 * mean).toBeCloseTo(-3, 5);
  });

  test('has an ambient flow that is exact for a cubic complex velocity', () => {
    const exact = ([x, y]: Vec3): Vec3 => [
      1 + 2 * x + x ** 3 - 3 * x * y ** 2,
      0.5 - 2 * y - 3 * x ** 2 * y + y ** 3,
      0,
    ];
    const samples = circle(48).map((point) => ({ point, velocity: exact(point), weight: 1 }));
    const ambient = new AmbientFlow(new WellFlow(siteOf({}), UNIT_TENSOR, 0.25), 1).fit(samples, null);
    expect(distance(ambient.velocityAt([0.3, -0.4, 0], [0, 0, 0]), exact([0.3, -0.4, 0]))).toBeLessThan(1e-13);
  });
});
