// Matrix blocks, walls, the time-domain walk and the control plane, each against a closed form.
import { describe, expect, test } from 'vitest';
import { sum } from '../../src/core/lists';
import type { Model } from '../../src/core/model/model';
import type { Flow } from '../../src/core/particles/particle';
import { evenShares } from '../../src/core/particles/release';
import type { TransportMesh } from '../../src/core/results/transportMesh';
import { modelWith } from '../../src/core/time/conditions';
import { BlockDepths } from '../../src/core/tracer/BlockDepths';
import type { Compartments } from '../../src/core/tracer/compartments';
import { ControlPlane } from '../../src/core/tracer/ControlPlane';
import { independentLegs } from '../../src/core/tracer/longitudinalDispersion';
import { SoluteState } from '../../src/core/tracer/SoluteState';
import { TimeDomainWalk } from '../../src/core/tracer/TimeDomainWalk';
import { TransportMedium } from '../../src/core/tracer/TransportMedium';
import { WallExchange } from '../../src/core/tracer/WallExchange';
import type { Wells } from '../../src/core/tracer/wells/Wells';
import { makePiece } from '../../src/geometry/piece';
import type { Vec3 } from '../../src/geometry/vector';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectClose, trace, unitBox } from '../support/cases';
import { expectMean, expectMoments, samplesOf } from '../support/sampling';

const modelOf = (dimension: number, fields = {}) => modelWith(parseScenario(unitBox(dimension, fields)));

/** Parallel fractures cross the unit box at these values of y. */
const LEVELS = [0.1, 0.3, 0.9];
const withFractures = (dimension: number) =>
  modelOf(dimension, { fractures: LEVELS.map((y) => conductor(trace(dimension, [0, y], [1, y]))) });

const ROCK = { porosity: 0.05, retardation: 3, diffusion: 1e-4, dispersivityAcross: 0 };
const PORE_VOLUME = 2e-3;
const FRACTURE_RETARDATION = 2;

/** A 2D network of those fractures, with one facet for each. Particles are followed up to `maxAge`. */
function network(diffusion: number, maxAge: number) {
  const plain = withFractures(2);
  const fractures = plain.fractures.map((fracture) => ({ ...fracture, retardation: FRACTURE_RETARDATION }));
  const model = { ...plain, matrix: { ...ROCK, diffusion }, fractures };
  const flow = {
    rock: { dimension: 2, points: Float64Array.from(LEVELS.flatMap((y) => [0, y, 0, 1, y, 0])), cells: [] },
    fractures: {
      fracture: Int32Array.of(0, 1, 2),
      isBarrier: new Uint8Array(3),
      corners: Int32Array.of(0, 1, -1, 2, 3, -1, 4, 5, -1),
      flow: Float32Array.from(LEVELS.flatMap(() => [1, 0, 0])),
    },
    transport: { facetPores: LEVELS.map(() => PORE_VOLUME), wallFaces: new Int32Array(6).fill(-1) },
  };
  const mesh = { cellRock: [], coefficients: { poreVolume: LEVELS.map(() => PORE_VOLUME) } };
  return new TransportMedium(model as Model, flow as unknown as Flow, mesh as unknown as TransportMesh, maxAge, 0);
}

describe("a block's depth", () => {
  test.each([2, 3])(
    'is half the spacing of parallel fractures in %iD, and all the way to a closed side',
    (dimension) => {
      const model = withFractures(dimension);
      const pieces = model.fractures.flatMap((fracture) => fracture.pieces);
      const blocks = new BlockDepths(model, pieces, 0.01);
      const depthAt = (y: number, toward: number, most = 10) =>
        blocks.depthAt([0.4, y, dimension === 3 ? 0.7 : 0], [0, toward, 0], most);
      expectClose(depthAt(0.3, -1), 0.2 / 2, 1e-12);
      expectClose(depthAt(0.3, 1), 0.6 / 2, 1e-12);
      expect(depthAt(0.3, 1, 0.25)).toBe(0.25);
      // A side is found by bisection, to a thousandth of the depth.
      expectClose(depthAt(0.9, 1), 0.1, 1e-3);
    },
  );

  test("near another fracture's tip is the radius of the circle through that tip", () => {
    const tip: Vec3 = [0.6, 0.3, 0];
    const blocks = new BlockDepths(modelOf(2), [makePiece([tip, [1, 0.3, 0]])], 0.1);
    // The tip is 0.1 along the wall from the foot, and 0.2 above it.
    expectClose(blocks.depthAt([0.5, 0.1, 0], [0, 1, 0], 10), (0.1 ** 2 + 0.2 ** 2) / (2 * 0.2), 2e-3);
  });
});

describe('a wall beside stagnant rock', () => {
  const { porosity, retardation, diffusion } = ROCK;
  /** The middle fracture has these two entries in the walls' arrays. */
  const MIDDLE = [2, 3];

  test('has the uptake porosity sqrt(R D) over the pore volume, and the diffusion time R depth^2 / D', () => {
    const walls = new WallExchange(network(diffusion, 1e6));
    expect(walls.hasFiniteSlab(1)).toBe(true);
    // The uptake is kept in single precision.
    for (const at of MIDDLE)
      expectClose(walls.uptake[at], (porosity * Math.sqrt(retardation * diffusion)) / PORE_VOLUME, 1e-7);
    const [below, above] = MIDDLE.map((at) => walls.diffusionTime[at]).sort((a, b) => a - b);
    expectClose(below, (retardation * 0.1 ** 2) / diffusion, 1e-12);
    expectClose(above, (retardation * 0.3 ** 2) / diffusion, 1e-12);
  });

  test('is infinitely deep in a run that is too short to cross the block', () => {
    const walls = new WallExchange(network(diffusion, 1));
    expect(walls.retains(1)).toBe(true);
    expect(MIDDLE.map((at) => walls.diffusionTime[at])).toEqual([Infinity, Infinity]);
  });
});

describe('the time-domain walk', () => {
  const DISPERSIVITY = 0.02;
  /** Each step is a speed, and the water's time at that speed. The first two are short enough to share a leg. */
  const STEPS = [
    [0.1, 0.05],
    [0.02, 0.4],
    [0.5, 0.6],
  ];
  const SECONDS = sum(STEPS.map(([, seconds]) => seconds));
  const VARIANCE = sum(STEPS.map(([speed, seconds]) => (2 * DISPERSIVITY * seconds) / speed));

  /** Gives the ages of particles after those steps along the middle fracture. */
  function agesWith(diffusion: number) {
    const state = new SoluteState(network(diffusion, 1e6), { of: () => 2, ofRock: [1] } as unknown as Compartments);
    state.particle.moveTo({ inFracture: true, element: 1, weights: [0.5, 0.5] });
    const walk = new TimeDomainWalk(state);
    walk.dispersivity = DISPERSIVITY;
    const travel = () => {
      state.age = 0;
      walk.restart(independentLegs(state.random));
      for (const [speed, seconds] of STEPS) {
        walk.beginStep();
        walk.speed = speed;
        walk.extendLeg(seconds);
      }
      walk.endLeg();
      return state.age;
    };
    return samplesOf(travel, 10_000, state.random);
  }

  test('has the mean R t and the variance 2 R^2 dispersivity t / v of the advection-dispersion equation', () => {
    expectMoments(agesWith(0), FRACTURE_RETARDATION * SECONDS, FRACTURE_RETARDATION ** 2 * VARIANCE);
  });

  test('has the Laplace transform of Sudicky and Frind, beside blocks of two depths', () => {
    const { porosity, retardation, diffusion } = ROCK;
    const ages = agesWith(diffusion);
    for (const p of [0.002, 0.1, 1]) {
      const q = Math.sqrt((retardation * p) / diffusion);
      const inWalls = ((porosity * diffusion * q) / PORE_VOLUME) * (Math.tanh(0.1 * q) + Math.tanh(0.3 * q));
      const decay = FRACTURE_RETARDATION * p + inWalls;
      const exact = Math.exp((SECONDS ** 2 / VARIANCE) * (1 - Math.sqrt(1 + (2 * decay * VARIANCE) / SECONDS)));
      expectMean(
        ages.map((age) => Math.exp(-p * age)),
        exact,
      );
    }
  });
});

describe('a control plane', () => {
  const SPEED = 4;
  const POROSITY = 0.2;
  const SPREAD = 0.01;
  const gaussian = (x: number, deviation: number) =>
    Math.exp(-((x / deviation) ** 2) / 2) / (Math.sqrt(2 * Math.PI) * deviation);

  /** These pairs are standard normal, with no sampling noise: they are the Box-Muller transform of a golden spiral. */
  const NORMAL_PAIRS = evenShares(2000).map((share, k) => {
    const radius = Math.sqrt(-2 * Math.log(share));
    const angle = k * Math.PI * (3 - Math.sqrt(5));
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });

  /** Gives the density of these crossings at a spill in a uniform flow along x: the concentration times the Darcy flux. */
  function densityAt(centre: Vec3, offsets: number[][], lag = 1) {
    const medium = {
      model: modelOf(offsets[0].length + 1),
      ownerOf: () => 0,
      capacityOf: () => POROSITY,
      carrierOf: () => ROCK,
    };
    const plane = new ControlPlane({ medium, velocityAt: () => [SPEED, 0, 0] } as unknown as Wells, false, 0, centre);
    const { weights } = plane.arrivals(offsets.map((offset) => ({ age: 1, offset, lag })));
    return (SPEED * POROSITY * sum(weights)) / offsets.length;
  }

  test.each([1, 1.5])('gives a tilted Gaussian plume its density off the axis, with the lag %f', (lag) => {
    const offsets = NORMAL_PAIRS.map(([u, v]) => {
      const along = 3 * SPREAD * (u + 1);
      const across = SPREAD * (v - 0.5);
      return [0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across];
    });
    // The plume's variances grow in proportion to the lag, and a resident concentration has the lag as a factor too.
    const wider = SPREAD * Math.sqrt(lag);
    const exact = lag * gaussian(3 * SPREAD, 3 * wider) * gaussian(0.5 * SPREAD, wider);
    expectClose(densityAt([0.5, 0.5, 0.5], offsets, lag), exact, 5e-3);
  });

  test('gives twice the density on a closed side, which reflects the plume', () => {
    const offsets = NORMAL_PAIRS.map(([u]) => [SPREAD * Math.abs(u)]);
    expectClose(densityAt([0.5, 0, 0], offsets), 2 * gaussian(0, SPREAD), 5e-3);
  });
});
