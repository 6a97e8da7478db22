// Stress, layers and variation, against closed forms. test/families/geology.ts draws more of each.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { upscale } from '../../src/experiments/upscale';
import { compileExpression } from '../../src/scenario/expression';
import { randomFactorOf } from '../../src/scenario/geology/variation';
import { parseScenario } from '../../src/scenario/parse';
import { unpackedSet } from '../../src/scenario/sets/generate';
import { drawOf, judge } from '../families';
import { Random } from '../families/family';
import { drawClosure, drawStress, exactAperture, GEOLOGY, meanOf } from '../families/geology';
import { transmissivityOf } from '../families/wellTest';
import { expectBetween, expectBounds, expectClose, run, trace, unitBox } from '../support/cases';
import { LONG } from '../support/long';

const RADIAN = Math.PI / 180;
const TIGHT = { conductivity: 1e-16 };
const ACROSS = [
  [0, 0.5],
  [1, 0.5],
];
const STRESS = { maxHorizontal: 12e6, minHorizontal: 3e6, vertical: 6e6, azimuth: 20 };
const CLOSURE = { stiffness: 2e10, residual: 2e-5, friction: 0.5, shearStiffness: 1e9, dilation: 4 };
const fixed = (value: number) => ({ distribution: 'fixed', value });

describe('stress', () => {
  test('the closure law holds to rounding, in a map, a section and a block', () => {
    const random = new Random(3);
    for (let draw = 0; draw < 24; draw++) {
      const [stress, aperture] = [drawStress(random), random.logBetween(5e-5, 1e-3)];
      const closure = drawClosure(random, aperture);
      const [dip, dipDirection] = [random.between(0, 90), random.between(0, 360)];
      const [east, north] = [Math.sin(dipDirection * RADIAN), Math.cos(dipDirection * RADIAN)];
      const [steep, flat] = [Math.sin(dip * RADIAN), Math.cos(dip * RADIAN)];
      const points = [-0.3, 0.3].map((far) => [0.5 + far * north, 0.5 - far * east]);
      const [plane, shape, normal] = [
        ['map', { points }, [east, north, 0]],
        ['section', { points }, [east, 0, north]],
        [undefined, { center: [0.5, 0.5, 0.5], radius: 0.3, dip, dipDirection }, [steep * east, steep * north, flat]],
      ][draw % 3] as [string | undefined, object, number[]];
      const box = unitBox(plane ? 2 : 3, { stress, mesh: { unknowns: 300 } });
      const fractures = [{ id: 'joint', ...shape, aperture, closure }];
      const result = run({ ...box, domain: { ...box.domain, plane }, matrix: { conductivity: 1e-7 }, fractures });
      expectClose(result.fractures.joint.aperture, exactAperture(stress, closure, aperture, normal), 1e-12);
    }
  });

  test('a bent joint under a constant stress keeps the guarantee', () => {
    const points = [
      [0, 0.2],
      [0.6, 0.2],
      [0.6, 0.8],
      [1, 0.8],
    ];
    const fractures = [{ id: 'joint', points, aperture: 3e-4, closure: CLOSURE }];
    const result = run(unitBox(2, { matrix: TIGHT, stress: STRESS, fractures }));
    const [along, across] = [
      [0, 1, 0],
      [1, 0, 0],
    ].map((normal) => exactAperture(STRESS, CLOSURE, 3e-4, normal));
    const flow = 1 / (1 / transmissivityOf(along) + 0.6 / transmissivityOf(across));
    expectBounds(result, flow);
    expectClose(result.fractures.joint.aperture, (along + 0.6 * across) / 1.6, 1e-9);
    expectClose(result.fractures.joint.flow, flow, 1e-5);
  });

  test('tension does not close a joint, a fill keeps its conductivity, and a fracture with no closure is rigid', () => {
    const joint = { id: 'joint', points: ACROSS, aperture: 3e-4 };
    const under = (stress, fields) => run(unitBox(2, { matrix: TIGHT, stress, fractures: [{ ...joint, ...fields }] }));
    const pulled = under({ maxHorizontal: -1e6, minHorizontal: -1e6 }, { closure: CLOSURE });
    expectClose(pulled.fractures.joint.aperture, 3e-4, 1e-12);
    const filled = under(STRESS, { closure: CLOSURE, conductivity: 1e-3 });
    expectClose(filled.flow, 1e-3 * exactAperture(STRESS, CLOSURE, 3e-4, [0, 1, 0]), 1e-6);
    const rigid = under(STRESS, {});
    expectClose(rigid.flow, transmissivityOf(3e-4), 1e-6);
    expect(rigid.warnings).toEqual([expect.stringContaining('No fracture has a closure')]);
  });

  test('a set responds as its fractures would, and upscaling a section keeps its stress upright', () => {
    const set = { id: 'level', placement: 'regular', intensity: 5, orientation: { kappa: 1e6 }, size: fixed(3) };
    const box = unitBox(2, {
      matrix: TIGHT,
      stress: STRESS,
      sets: [{ ...set, aperture: fixed(3e-4), closure: CLOSURE }],
    });
    const section = { ...box, domain: { ...box.domain, plane: 'section' } };
    const aperture = exactAperture(STRESS, CLOSURE, 3e-4, [0, 0, 1]);
    const { flow, fractures } = run(section);
    expectClose(flow, 5 * transmissivityOf(aperture), 1e-4);
    expectClose(fractures.level.aperture, aperture, 1e-4);
    expectClose(fractures.level.flow, flow, 1e-5);
    expectClose(upscale(parseScenario(section)).permeameter![0], flow, 1e-4);
  });
});

describe('layers', () => {
  test.each([90, 270])('a bed that dips toward %i lies where it should, with its true thickness', (dipDirection) => {
    // The domain is a strip along the dip, so the bed and the rock are in parallel.
    const [cosine, sine] = [Math.cos(30 * RADIAN), (dipDirection === 90 ? -1 : 1) * Math.sin(30 * RADIAN)];
    const at = ([along, across]: number[]) => [along * cosine - across * sine, along * sine + across * cosine];
    const points = [
      [0, 0],
      [10, 0],
      [10, 4],
      [0, 4],
    ].map(at);
    const result = run({
      version: 1,
      domain: { shape: 'polygon', points, plane: 'section' },
      matrix: { conductivity: 1e-9 },
      zones: [
        {
          region: { shape: 'layer', through: at([-50, 1]), thickness: 0.05, dip: 30, dipDirection },
          conductivity: 1e-5,
        },
      ],
      boundaries: [
        { id: 'in', on: 'edge3', head: 21 },
        { id: 'out', on: 'edge1', head: 20 },
      ],
      mesh: { unknowns: 1000 },
    });
    expectBounds(result, (1e-5 * 0.05 + 1e-9 * 3.95) / 10);
    expectClose(result.flow, (1e-5 * 0.05 + 1e-9 * 3.95) / 10, 1e-5);
  });

  test('in a map a layer is its outcrop, which is wider than it is thick', () => {
    const region = { shape: 'layer', through: [0.5, 0], thickness: 0.1, dip: 30, dipDirection: 90 };
    expectBounds(run(unitBox(2, { zones: [{ region, conductivity: 0.01 }] })), 1 / (0.8 + 0.2 / 0.01));
  });
});

describe('variation', () => {
  test.each(['map', 'sheet', 'block'])('a damaged or a developed zone round a hole in a %s acts in series', (kind) => {
    for (const seed of [1, 2, 3]) {
      const random = new Random(seed + 10 * kind.length);
      const [atHole, width, skin] = [random.logBetween(0.01, 100), random.logBetween(0.15, 3), [0, 4, -1][seed - 1]];
      const factorAt = (radius: number) => 1 + (atHole - 1) * Math.exp(-((radius / width) ** 2));
      const variation = { factor: `1 + (${atHole - 1}) * exp(-(x^2 + y^2) / ${width ** 2})` };
      const hole = 0.05 * Math.exp(-Math.min(skin, 0));
      const step = Math.log(100 / hole) / 4000;
      const rings = Array.from({ length: 4000 }, (_, k) => step / factorAt(hole * Math.exp((k + 0.5) * step)));
      const resistance = rings.reduce((sum, own) => sum + own, Math.max(skin, 0) / factorAt(hole));
      // The sides are held at the heads of radial flow, which are 0 at 100 m. Each kind has a transmissivity of 1e-7.
      const unit = 1e-6 / (2 * Math.PI * 1e-7);
      const corners = [0, 1, 2, 3].map((k) => [k % 3 ? 100 : -100, k < 2 ? -100 : 100, 5]);
      const ground = {
        map: { matrix: { conductivity: 1e-8, variation } },
        block: { matrix: { conductivity: 1e-8, variation } },
        sheet: {
          matrix: { conductivity: 1e-12 },
          method: { kind: 'network' },
          fractures: [{ points: corners, aperture: 0.01, conductivity: 1e-5, variation }],
        },
      }[kind];
      const { answer } = solve(
        parseScenario({
          version: 1,
          ...ground,
          domain:
            kind === 'map'
              ? { shape: 'box', min: [-100, -100], max: [100, 100], thickness: 10 }
              : { shape: 'box', min: [-100, -100, 0], max: [100, 100, 10] },
          boundaries: [{ on: ['xmin', 'xmax', 'ymin', 'ymax'], head: `${unit / 2} * log((x^2 + y^2) / 1e4)` }],
          wells: [
            {
              ...(kind === 'map' ? { at: [0, 0] } : { at: [0, 0, 0], to: [0, 0, 10] }),
              radius: 0.05,
              skin,
              rate: -1e-6,
            },
          ],
          mesh: { unknowns: 3000 },
        }),
      ).result;
      expectBetween(-unit * resistance, answer.low, answer.high);
      expectClose(answer.value, -unit * resistance, 0.02);
    }
  });

  /** Pumps a hole of 5 cm in a map, so that each unit of resistance is a metre of drawdown. */
  const pumpedThrough = (factor: string, distances = [1]) =>
    solve(
      parseScenario({
        version: 1,
        domain: { shape: 'disc', center: [0, 0], radius: 500 },
        matrix: { conductivity: 1e-7, variation: { factor } },
        boundaries: [{ on: 'rim', head: 0 }],
        wells: [{ at: [0, 0], radius: 0.05, rate: -2e-7 * Math.PI }],
        probes: [{ id: 'near', points: distances.map((distance) => [distance, 0]) }],
        mesh: { unknowns: 3000 },
      }),
    ).result;

  test('a mud cake resists however thin it is, and shut rock within the hole does not', () => {
    for (const edge of [0.049, 0.05, 0.052, 0.055, 0.08]) {
      const { answer } = pumpedThrough(`0.5005 + 0.4995 * sign(hypot(x, y) - ${edge})`);
      expectClose(answer.value, -Math.log(500 / 0.05) - 999 * Math.max(0, Math.log(edge / 0.05)), 0.02);
    }
  });

  test.each([
    ['an even crack and a dug well', 1, 0],
    ['a crack that is pinched at the hole', 0.1, 20],
  ])("the range holds the level at the hole's wall, for %s", (_, radius, pinch) => {
    // The resistance of each metre goes as 1 + pinch exp(-|x| / 0.2), and two arms share the water.
    const variation = { factor: `(1 + ${pinch} * exp(-abs(x) / 0.2))^(-1 / 3)` };
    const { answer } = solve(
      parseScenario({
        version: 1,
        domain: { shape: 'box', min: [-10, -10], max: [10, 10] },
        matrix: { conductivity: 1e-14 },
        fractures: [{ points: [-10, 10].map((x) => [x, 0]), aperture: 2e-4, variation }],
        boundaries: [{ on: ['xmin', 'xmax'], head: 0 }],
        wells: [{ at: [0, 0], radius, rate: -1e-6 }],
        mesh: { unknowns: 2000 },
      }),
    ).result;
    const length = 10 - radius + 0.2 * pinch * Math.exp(-radius / 0.2);
    expectBetween((-1e-6 * length) / 2 / ((9.81 * 2e-4 ** 3) / 12e-6), answer.low, answer.high);
  });

  test('with time, a warning gives the head that a crack loses within a wide hole', () => {
    const warningsFor = (radius: number) =>
      solve(
        parseScenario({
          version: 1,
          domain: { shape: 'box', min: [-10, -10], max: [10, 10] },
          matrix: { conductivity: 1e-14 },
          fractures: [{ points: [-10, 10].map((x) => [x, 0]), aperture: 2e-4 }],
          boundaries: [{ on: ['xmin', 'xmax'], head: 0 }],
          wells: [{ id: 'dug', at: [0, 0], radius, rate: -1e-6 }],
          time: { end: 1000 },
          mesh: { unknowns: 1000 },
        }),
      ).result.warnings;
    // Half of the water crosses a metre of a crack whose transmissivity is 6.54e-6 m²/s.
    expect(warningsFor(1)).toEqual([expect.stringMatching(/"dug" may change up to 0\.076 m too much/)]);
    expect(warningsFor(0.1)).toEqual([]);
  });

  test('the range holds the level in a hole where wedges of rock conduct in parallel', () => {
    for (const strength of [0.5, 1.5, 3, 5]) {
      const { answer } = pumpedThrough(`exp(${strength} * (x^2 - y^2) / (x^2 + y^2 + 1e-12))`);
      const round = Array.from({ length: 360 }, (_, k) => Math.exp(strength * Math.cos((k * Math.PI) / 180)));
      expectBetween((-Math.log(500 / 0.05) * 360) / round.reduce((sum, own) => sum + own), answer.low, answer.high);
    }
  });

  test('a probe in a damaged zone reads the resistance of the rock beyond it', () => {
    const distances = [0.06, 0.2, 0.5];
    const { probes } = pumpedThrough('1 / (1 + 20 * exp(-hypot(x, y) / 0.1) * hypot(x, y) / 0.1)', distances);
    for (const [k, distance] of distances.entries())
      expectClose(probes.near[k]!, -Math.log(500 / distance) - 20 * Math.exp(-distance / 0.1), 0.02);
  });

  test('in anisotropic rock, a damaged band along the contours of head acts in series', () => {
    // Stretched until it is isotropic, the rock has this radius, and the hole has a mean radius of 0.0625 m.
    const radius = 'hypot(x / 2, 2 * y)';
    const factor = `1 / (1 + 5 * exp(-(ln((${radius} + 1e-9) / 0.6)^2) / 0.25))`;
    const { answer } = solve(
      parseScenario({
        version: 1,
        domain: { shape: 'box', min: [-400, -400], max: [400, 400] },
        matrix: { conductivity: [4e-7, 0.25e-7], variation: { factor } },
        boundaries: [{ on: 'all', head: `ln(${radius} / 100)` }],
        wells: [{ at: [0, 0], radius: 0.05, rate: -2e-7 * Math.PI }],
        mesh: { unknowns: 2000 },
      }),
    ).result;
    expectClose(answer.value, -Math.log(100 / 0.0625) - 2.5 * Math.sqrt(Math.PI), 0.02);
  });

  test("in a random field, a coarse mesh's range holds a fine one's level in a borehole", () => {
    for (const seed of [2, 5]) {
      const [coarse, fine] = [2000, 20_000].map(
        (unknowns) =>
          solve(
            parseScenario({
              version: 1,
              seed,
              domain: { shape: 'box', min: [0, 0], max: [200, 200], thickness: 10 },
              matrix: { conductivity: 1e-8, variation: { sigma: 2, length: 5 } },
              boundaries: [{ on: 'all', head: 0 }],
              wells: [{ at: [90, 110], radius: 0.05, rate: -1e-6 }],
              mesh: { unknowns },
            }),
          ).result.answer,
      );
      expectBetween(fine.value, coarse.low, coarse.high);
    }
  });

  test('a constant factor is plain rock, and a zone shares the variation only if it shares the conductivity', () => {
    expectBounds(run(unitBox(2, { matrix: { conductivity: 1, variation: { factor: '1 + 2' } } })), 3);
    const matrix = { conductivity: 1, variation: { factor: '1 + y' } };
    const region = { shape: 'box', min: [0, 0.5], max: [1, 1] };
    expectClose(run(unitBox(2, { matrix, zones: [{ region, porosity: 0.3 }] })).flow, 1.5, 1e-4);
    expectClose(run(unitBox(2, { matrix, zones: [{ region, conductivity: 1 }] })).flow, 0.625 + 0.5, 1e-4);
  });

  test.each([2, 3])('a wedge in %iD has its mean and its hydraulic aperture', (dimension) => {
    const fractures = [
      { id: 'wedge', points: trace(dimension, ...ACROSS), aperture: 1e-4, variation: { factor: '1 + 3 * x' } },
    ];
    const result = run(unitBox(dimension, { matrix: TIGHT, fractures }));
    const hydraulic = 1e-4 * Math.cbrt((2 * 16) / 5);
    expectClose(result.flow, transmissivityOf(hydraulic), 0.005);
    expectClose(result.fractures.wedge.aperture, 2.5e-4, 1e-9);
    expectClose(result.fractures.wedge.hydraulicAperture!, hydraulic, 0.002);
    expect(result.answer.guaranteed).toBe(false);
  });

  test('a pinch or a wall far narrower than the first cells is found, and a shut half of a sheet passes nothing', () => {
    const bump = (width: number) => `(1 + 1000 * exp(-((x - 0.373) / ${width})^2))`;
    const resistance = (width: number) => 1 + 1000 * width * Math.sqrt(Math.PI);
    const joint = { points: ACROSS, aperture: 2e-4, variation: { factor: `${bump(1e-4)}^(-1/3)` } };
    expectClose(
      run(unitBox(2, { matrix: TIGHT, fractures: [joint] })).flow,
      transmissivityOf(2e-4) / resistance(1e-4),
      0.002,
    );
    const wall = run(unitBox(2, { matrix: { conductivity: 1, variation: { factor: `1 / ${bump(1e-3)}` } }, mesh: {} }));
    expectBounds(wall, 1 / resistance(1e-3), false);
    expectClose(wall.flow, 1 / resistance(1e-3), 0.03);
    const half = { ...joint, points: trace(3, ...ACROSS), variation: { factor: 'max(0, sign(z - 0.3))' } };
    const shut = run(unitBox(3, { matrix: TIGHT, fractures: [half] }));
    expectBounds(shut, 0.7 * transmissivityOf(2e-4), false);
    expect(shut.warnings).toEqual([]);
  });

  test.each(['1 - 0.999 * exp(-((x - 0.373) / 0.002)^2)', '0.001 + abs(x - 0.373) / 0.3'])(
    'the floor of the trough %s counts in the range, though the samples fall on its flanks',
    (factor) => {
      const formula = compileExpression(factor);
      let resistance = 0;
      for (let k = 0.5; k < 1e5; k++) resistance += 1e-5 / formula(k / 1e5, 0, 0);
      const result = run(unitBox(2, { matrix: { conductivity: 1, variation: { factor } }, mesh: { unknowns: 4000 } }));
      expectBounds(result, 1 / resistance, false);
    },
  );

  test('an isotropic lognormal field in 2D has its median as its conductivity (Matheron)', () => {
    const matrix = { conductivity: 1, variation: { sigma: 1.5, length: 0.05 } };
    const logarithms = Array.from({ length: 24 }, (_, seed) =>
      Math.log(run(unitBox(2, { matrix, seed, mesh: { unknowns: 5000 } })).flow),
    );
    const mean = logarithms.reduce((sum, own) => sum + own) / 24;
    const deviation = Math.sqrt(logarithms.reduce((sum, own) => sum + (own - mean) ** 2, 0) / 23);
    // The mean of the field over the square has the deviation sigma x length x sqrt(pi).
    expectBetween(deviation, 0.08, 0.22);
    expect(Math.abs(mean)).toBeLessThan((3 * deviation) / Math.sqrt(24));
  });

  test('a field is the same on every mesh, and one too fine for the budget is warned of', () => {
    const on = (length: number, mesh) =>
      run(unitBox(2, { matrix: { conductivity: 1, variation: { sigma: 1, length } }, mesh }));
    const [coarse, fine] = [on(0.1, { cells: [40, 40] }), on(0.1, { unknowns: 20_000 })];
    expectBounds(coarse, fine.flow, false);
    expectClose(coarse.flow, fine.flow, 0.003);
    expect([...coarse.warnings, ...fine.warnings]).toEqual([]);
    expect(on(0.002, { unknowns: 5000 }).warnings).toEqual([expect.stringContaining('variation of the rock is finer')]);
  });

  test("a set's fractures keep their roughness when they are unpacked", () => {
    const set = { count: 12, size: fixed(0.8), aperture: fixed(1e-2), variation: { sigma: 0.5, length: 0.1 } };
    const scenario = parseScenario(unitBox(2, { sets: [set] }));
    expectClose(run({ ...scenario, ...unpackedSet(scenario, 0) }).flow, run(scenario).flow, 1e-9);
  });

  test('with time, a conductivity that grows as x^2 makes the head spread in the logarithm of x', () => {
    // In ln x this is diffusion with a drift, which Ogata and Banks (1961) solved.
    const erfc = (x: number) => 1 - (2 / Math.sqrt(Math.PI)) * x * meanOf((share) => Math.exp(-((share * x) ** 2)));
    const exact = (far: number, time: number) =>
      (erfc((far + time) / (2 * Math.sqrt(time))) + Math.exp(-far) * erfc((far - time) / (2 * Math.sqrt(time)))) / 2;
    const outputs = [0.03, 0.1, 0.3];
    const { history } = run({
      version: 1,
      domain: { shape: 'box', min: [1, 0], max: [21, 2] },
      matrix: { conductivity: 1e-4, specificStorage: 1e-4, variation: { factor: 'x^2' } },
      boundaries: [{ id: 'step', on: 'xmin', head: 1 }],
      probes: [{ id: 'probe', points: [[1.5, 1]] }],
      time: { end: 0.3, initial: 0, outputs },
      mesh: { unknowns: 4000 },
    });
    for (const [k, time] of outputs.entries()) {
      const error = Math.abs(history!.probes.probe[k][0]! - exact(Math.log(1.5), time));
      expect(error).toBeLessThan(Math.min(0.005, history!.error.head));
    }
  });

  test('a tracer takes the pore volume over the flow to pass along a rough joint', () => {
    const variation = { sigma: 0.5, length: 0.05 };
    const scenario = unitBox(2, {
      matrix: TIGHT,
      fractures: [{ id: 'joint', points: ACROSS, aperture: 1e-4, variation }],
    });
    const factorAt = randomFactorOf(variation, 'joint', scenario)!;
    const apertureAt = (x: number) => 1e-4 * factorAt(x, 0.5, 0);
    const time = meanOf(apertureAt) * meanOf((x) => 1 / transmissivityOf(apertureAt(x)));
    const tracer = { end: 2 * time, outputs: [0.99 * time, 1.01 * time], releases: [{ at: [1e-6, 0.5], mass: 1 }] };
    const { mass } = solve(parseScenario({ ...scenario, tracer })).result.tracer!;
    expect(mass.left.map((share) => Math.round(100 * share))).toEqual([0, 100]);
  });

  test("under a water table, a dam whose conductivity varies along the flow passes Charny's flow", () => {
    const result = run({
      version: 1,
      domain: { shape: 'box', min: [0, 0], max: [30, 12], plane: 'section' },
      unconfined: true,
      matrix: { conductivity: 1e-5, variation: { factor: 'exp(x / 15)' } },
      boundaries: [
        { id: 'in', on: 'xmin', head: 10 },
        { id: 'out', on: 'xmax', head: 2 },
      ],
      mesh: { unknowns: 4000 },
    });
    expectClose(result.flow, (1e-5 * (100 - 4)) / 2 / (15 * (1 - Math.exp(-2))), 0.005);
  });
});

test('a crack that is pressed shut carries no more than its cube, however much water crosses it', () => {
  const points = [
    [0.2, 0.2],
    [0.8, 0.8],
  ];
  for (const stiffness of [1e9, 1e11, 1e13]) {
    const fractures = [{ id: 'shut', points, aperture: 2e-5, closure: { stiffness } }];
    const fields = { matrix: { conductivity: 1e-3 }, stress: STRESS, fractures };
    const { aperture, flow } = run(unitBox(2, fields)).fractures.shut;
    expect(flow).toBeLessThan(1.01 * transmissivityOf(aperture!) * Math.SQRT1_2);
  }
});

test('a barrier reports what leaks through it, and a crack in rock what it gathers', () => {
  const wall = {
    id: 'wall',
    points: [
      [0.5, 0],
      [0.5, 1],
    ],
    aperture: 0.01,
    conductivity: 1e-3,
  };
  const sealed = run(
    unitBox(2, { fractures: [wall], domain: { shape: 'box', min: [0, 0], max: [1, 1], thickness: 3 } }),
  );
  expectClose(sealed.fractures.wall.flow, sealed.flow, 1e-4);
  // A perfect conductor of length L along a uniform flux q gathers q L.
  const crack = {
    id: 'crack',
    points: [
      [0.475, 0.5],
      [0.525, 0.5],
    ],
    aperture: 1e-4,
    conductivity: 1e7,
  };
  expectClose(run(unitBox(2, { fractures: [crack] })).fractures.crack.flow, 0.05, 0.02);
});

test.each(Object.keys(GEOLOGY))('ten draws of %s are within 0.5%%, and within their stated error', LONG, (name) => {
  for (let seed = 1; seed <= 10; seed++) {
    const { errors, warnings } = judge(drawOf(name, seed));
    expect(errors[0].error, `seed ${seed}`).toBeLessThan(Math.min(0.005, errors[0].stated + 1e-5));
    expect(warnings).toEqual([]);
  }
});
