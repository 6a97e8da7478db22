// Rivers, leakage, slugs and isochrones against closed forms and invariants, and fits to each kind of measurement.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { median, travelTimes } from '../../src/core/particles/release';
import { solutionAt } from '../../src/core/results/moment';
import { solve as solveWhole } from '../../src/core/solve';
import { fitPaths } from '../../src/experiments/calibrate';
import { textbookCurve } from '../../src/experiments/textbook';
import { polygonArea } from '../../src/geometry/polygon';
import { toVec3 } from '../../src/geometry/vector';
import { lugeonsIn } from '../../src/io/lugeon';
import { validPolygons } from '../../src/io/site/validPolygons';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { fieldTestScenario } from '../../src/scenario/site/fieldTests';
import { Random } from '../families/family';
import { shareFromRiver } from '../families/site';
import { expectBetween } from '../support/cases';
import { LONG } from '../support/long';
import { SHARED } from '../support/published';

const square = (half: number, thickness = 10) => ({ shape: 'box', min: [-half, -half], max: [half, half], thickness });
const scenarioOf = (given: object) =>
  parseScenario({ version: 1, domain: square(100), boundaries: [], mesh: { unknowns: 3000 }, ...given });
const solve = (given: object) => solveWhole(scenarioOf(given), { withTransport: true });
const offBy = (value: number, exact: number) => Math.abs(value / exact - 1);
const northward = (x: number, half = 100) => [
  [x, -half],
  [x, half],
];

function expectWithin(values: number[], exact: number[], share: number) {
  for (const [k, value] of values.entries()) expect(offBy(value, exact[k]), `entry ${k}`).toBeLessThan(share);
}

/** Cooper, Bredehoeft and Papadopulos (1967), and Hantush and Jacob (1955). */
const SLUG = {
  times: [18.75, 62.5, 187.5, 625, 1875, 6250, 18_750],
  soft: [0.884945, 0.801684, 0.68604, 0.513687, 0.335206, 0.166277, 0.0708806],
  stiff: [0.993629, 0.985342, 0.967224, 0.918328, 0.812925, 0.572903, 0.26043],
};
const LEAKY = {
  times: [30, 100, 300, 1000, 3000, 1e4, 3e4, 1e5],
  drawdowns: [0.0510842, 0.277924, 0.615489, 1.03378, 1.38985, 1.66068, 1.74254, 1.74773],
};

const slugTest = (specificStorage: number) => ({
  domain: square(50, 1),
  matrix: { conductivity: 1e-7, specificStorage },
  boundaries: [{ on: 'all', head: 3 }],
  wells: [{ id: 'well', at: [0, 0], radius: 0.1, casingRadius: 0.025, slug: 1 }],
  time: { end: 18_750, outputs: [0, ...SLUG.times] },
  mesh: undefined,
});
const leakyTest = {
  domain: { shape: 'disc', center: [0, 0], radius: 4000, thickness: 10 },
  matrix: { conductivity: 1e-4, specificStorage: 1e-5, leakage: { head: 0, leakance: 1e-8 } },
  boundaries: [{ on: 'all', head: 0 }],
  wells: [{ at: [0, 0], rate: -0.005 }],
  probes: [{ id: 'probe', points: [[40, 0]] }],
  time: { end: 1e5, outputs: LEAKY.times },
  mesh: undefined,
};

describe('the classical solutions', () => {
  test.each([
    ['soft', 0.0625],
    ['stiff', 6.25e-5],
  ] as const)('a slug in %s rock is within 2% at every time', LONG, (kind, storage) => {
    const { result } = solve(slugTest(storage));
    expectWithin(
      result.history!.boreholes.well.head.map((head) => head! - 3),
      [1, ...SLUG[kind]],
      0.02,
    );
    expect(result.boreholes.well.drawdown).toBeCloseTo(3 - result.boreholes.well.head!, 9);
    expect([result.answer.of, result.warnings]).toEqual(['well', []]);
  });

  test('a leaky aquifer is within 2% at every time, and its water balances', LONG, () => {
    const { history } = solve(leakyTest).result;
    expectWithin(
      history!.probes.probe.map(([head]) => -head!),
      LEAKY.drawdowns,
      0.02,
    );
    // In an endless aquifer, leakage takes over from storage at the rate leakance / storativity.
    expectWithin(
      history!.leakage!.matrix,
      LEAKY.times.map((time) => -0.005 * Math.expm1(-1e-4 * time)),
      0.01,
    );
  });

  test("a borehole's range holds De Glee's level, where the leakage factor is less than a cell", () => {
    for (const factor of [1, 3, 30]) {
      const { answer } = solve({
        domain: square(2000),
        matrix: { conductivity: 1e-7, leakage: { head: 0, leakance: 1e-6 / factor ** 2 } },
        boundaries: [{ on: 'all', head: 0 }],
        wells: [{ at: [0, 0], radius: 0.05, rate: -2e-6 * Math.PI }],
        mesh: { unknowns: 1000 },
      }).result;
      // This is K0 of the radius over the leakage factor, while that ratio is small.
      const level = -Math.log((1.123 * factor) / 0.05);
      expectBetween(level, answer.low, answer.high);
      expectBetween(answer.value / level, 0.95, 1.05);
    }
  });

  test("a well takes Hunt's share from a river, and the river's reaches sum to that at any moment", () => {
    const times = [1e5, 3e5, 1e6, 3e6, 1e7, 3e7];
    const shares = [0.0018393, 0.0309172, 0.146498, 0.325434, 0.543748, 0.710113];
    expectWithin(
      times.map((time) => shareFromRiver(time, 100, 0.01, 200)),
      shares,
      1e-4,
    );
    const solution = solve({
      domain: square(4000),
      matrix: { conductivity: 1e-4, specificStorage: 0.01 },
      boundaries: [{ on: 'all', head: 0 }],
      rivers: [{ id: 'river', points: northward(0, 4000), head: 0, conductance: 1e-5 }],
      wells: [{ at: [100, 0], rate: -1 }],
      time: { end: 3e7, outputs: times },
      mesh: undefined,
    });
    expectWithin(solution.result.history!.rivers!.river, shares, 0.02);
    const { reaches } = solutionAt(solution, solution.timeline!, 3e6);
    expect(
      offBy(
        reaches.reduce((sum, { inflow }) => sum + inflow, 0),
        shares[3],
      ),
    ).toBeLessThan(0.01);
  });

  test("the textbooks' own curves meet their tables", () => {
    for (const [storage, levels] of [
      [0.0625, SLUG.soft],
      [6.25e-5, SLUG.stiff],
    ] as const)
      expectWithin(SLUG.times.map(textbookCurve(scenarioOf(slugTest(storage)), 'well')!.riseAt), levels, 1e-3);
    const hantush = textbookCurve(scenarioOf(leakyTest), 'probe')!;
    expectWithin(
      LEAKY.times.map((time) => -hantush.riseAt(time)),
      LEAKY.drawdowns,
      1e-5,
    );
    const fractured = { ...leakyTest, fractures: [{ points: northward(9), aperture: 1e-3 }] };
    expect(textbookCurve(scenarioOf(fractured), 'probe')).toBeNull();
  });
});

describe('rivers', () => {
  test('the bounds of bent, falling rivers across cracks and barriers are guaranteed, and those of two meshes overlap', () => {
    const random = new Random(7);
    for (let draw = 0; draw < 8; draw++) {
      const place = () => [0, 1].map(() => random.between(-90, 90));
      const conductivity = random.logBetween(1e-10, 1e-4);
      const model = {
        matrix: {
          conductivity: draw % 2 ? conductivity : [conductivity, conductivity / 8],
          ...(draw % 3 === 0 && { leakage: { head: 1, leakance: conductivity * random.logBetween(1e-4, 0.1) } }),
        },
        boundaries: [{ on: 'ymin', head: 0 }],
        fractures: [
          { points: [place(), place()], aperture: random.logBetween(1e-4, 1e-3) },
          { points: [place(), place()], aperture: 0.1, conductivity: conductivity / 1e4 },
        ],
        rivers: [
          {
            id: 'river',
            points: [-80, 0, 80].map((x) => [x, random.between(-60, 90)]),
            head: 5,
            fall: draw % 4,
            conductance: draw > 4 ? undefined : conductivity * random.logBetween(0.01, 100),
          },
        ],
      };
      const [coarse, fine] = [700, 5000].map((unknowns) => solve({ ...model, mesh: { unknowns } }).result);
      expect([coarse.answer.guaranteed, fine.answer.guaranteed, fine.answer.of]).toEqual([true, true, 'river']);
      expect(Math.max(coarse.answer.low, fine.answer.low)).toBeLessThanOrEqual(
        Math.min(coarse.answer.high, fine.answer.high),
      );
      expect(Math.abs(fine.imbalance)).toBeLessThan(1e-6);
    }
  });

  test('a level that falls is the same as its expression', () => {
    const river = { id: 'river', points: northward(20), conductance: 1e-6 };
    const inflowWith = (level: object) =>
      solve({ matrix: { conductivity: 1e-6 }, boundaries: [{ on: 'xmin', head: 0 }], rivers: [{ ...river, ...level }] })
        .result.rivers!.river.inflow;
    // With a mean level of 4 m, the bed and the rock are in series.
    expectWithin(
      [{ head: 5, fall: 2 }, { head: '4 - y / 100' }].map(inflowWith),
      [0, 1].map(() => 800 / (1e6 + 1.2e7)),
      1e-4,
    );
  });

  test.each([
    ['nothing', []],
    ['a crack', [{ points: northward(0), aperture: 5e-4 }]],
    ['a barrier', [{ points: northward(0), aperture: 0.1, conductivity: 1e-12 }]],
  ])('a river along %s feeds both banks, and its water takes the time of piston flow', (_, fractures) => {
    const solution = solve({
      matrix: { conductivity: 1e-6 },
      boundaries: [{ on: ['xmin', 'xmax'], head: 0 }],
      fractures,
      rivers: [{ points: northward(0), head: 1, conductance: 2e-7 }],
    });
    expect(offBy(solution.result.answer.value, 2e-5)).toBeLessThan(1e-4);
    expect(offBy(median(travelTimes({ ...solution, transport: solution.transport! }, 51))!, 2e9)).toBeLessThan(0.02);
  });

  test("a drain in an unconfined map holds Dupuit's mound, and one above the water takes nothing", () => {
    const { result } = solve({
      domain: square(100, 30),
      unconfined: true,
      matrix: { conductivity: 1e-5, source: 1e-8 / 30 },
      rivers: [0, 60].map((x) => ({ points: northward(x), head: 5 + x, drain: true })),
      probes: [{ id: 'edge', points: [[100, 0]] }],
    });
    expect(result.probes.edge[0]).toBeCloseTo(Math.sqrt(35), 2);
    expect(result.rivers!.river1.inflow / -4e-4).toBeCloseTo(1, 4);
    expect(result.rivers!.river2.inflow).toBeCloseTo(0, 12);
  });

  test('a flood enters tight banks as the root of time', () => {
    const { history } = solve({
      matrix: { conductivity: 1e-10, specificStorage: 1e-5 },
      rivers: [
        {
          id: 'river',
          points: northward(0),
          head: {
            steps: [
              [0, 0],
              [100, 1],
            ],
          },
        },
      ],
      time: { end: 10_100, outputs: [200, 1100, 10_100] },
    }).result;
    expectWithin(
      history!.rivers!.river,
      [100, 1000, 1e4].map((age) => 4000 * Math.sqrt(1e-15 / Math.PI / age)),
      0.03,
    );
  });

  test("a river's tracer reaches another river after the time of piston flow", () => {
    const { tracer } = solve({
      matrix: { conductivity: 1e-5, porosity: 0.1 },
      rivers: [
        { points: northward(0), head: 1, concentration: 2 },
        { id: 'below', points: northward(-50), head: 0 },
      ],
      tracer: { end: 5e7, particles: 500 },
    }).result;
    const { halfTime, peak } = tracer!.outlets.boundaries.below;
    expectWithin([halfTime!, peak], [2.5e7, 2], 0.01);
  });

  test('a river that touches another head, and one outside the map, are warned of', () => {
    const { warnings, answer } = solve({
      matrix: { conductivity: 1e-6 },
      boundaries: [{ on: 'ymin', head: 0 }],
      rivers: [0, 300].map((x) => ({ points: northward(x), head: 1 })),
    }).result;
    expect([answer.guaranteed, ...warnings]).toEqual([
      false,
      expect.stringMatching(/touch at different heads/),
      expect.stringMatching(/"river2" lies outside/),
    ]);
  });

  test('a zone may seal the aquitard, or have a leakage of its own', () => {
    const half = (id: string, from: number, leakage: object) => ({
      id,
      region: { shape: 'box', min: [from, -100], max: [from + 100, 100] },
      leakage,
    });
    const inflows = (zones: object[]) =>
      solve({
        matrix: { conductivity: 1e-5, leakage: { head: 1, leakance: 1e-7 } },
        boundaries: [{ on: 'xmin', head: 0 }],
        zones,
      }).result.leakage!;
    const factor = Math.sqrt(1000);
    const exact = ((200 * 1e-4) / factor) * Math.tanh(100 / factor);
    expect(offBy(inflows([half('sealed', 0, { head: 9, leakance: 0 })]).matrix.inflow, exact)).toBeLessThan(1e-3);
    expect(Object.keys(inflows([half('window', 0, { head: 9, leakance: 1e-8 })]))).toEqual(['matrix', 'window']);
  });
});

describe('isochrones', () => {
  const stream = {
    domain: square(3000),
    boundaries: [
      { on: 'xmin', head: 60 },
      { on: 'xmax', head: 0 },
    ],
    mesh: undefined,
  };
  const extents = (outline: number[][][], axis: number) =>
    [Math.min, Math.max].map((pick) => pick(...outline[0].map((point) => point[axis])));

  test("a well in an even stream has Bear and Jacobs's outline", () => {
    const { isochrones, warnings } = solve({
      ...stream,
      matrix: { conductivity: 1e-4, porosity: 0.2 },
      wells: [{ id: 'well', at: [0, 0], rate: -0.005 }],
      isochrones: [31_536_000, 600].map((time) => ({ of: 'well', time })),
    }).result;
    expectWithin(
      [isochrones![0].area, ...extents(isochrones![0].outline, 0), isochrones![1].area],
      [78_840, -277.041, 75.3196, 1.5],
      0.03,
    );
    expect([warnings, isochrones![0].outline[0][0]]).toEqual([[], isochrones![0].outline[0].at(-1)]);
  });

  test.each([
    [10, 0],
    [100, 0.5],
  ])('round a borehole in rock of %i:1, turned by %f, they are ellipses that hold the pumped water', (ratio, angle) => {
    const [cos, sin, most, least] = [Math.cos(angle), Math.sin(angle), 1e-5 * ratio, 1e-5];
    const mixed = (most - least) * cos * sin;
    const conductivity = [
      [most * cos ** 2 + least * sin ** 2, mixed],
      [mixed, most * sin ** 2 + least * cos ** 2],
    ];
    const { isochrones, warnings } = solve({
      ...stream,
      matrix: { conductivity, porosity: 0.1 },
      boundaries: [{ on: 'all', head: 100 }],
      wells: [{ id: 'well', at: [13, 7], radius: 0.1, rate: -1e-3 }],
      isochrones: [864_000, 31_536_000].map((time) => ({ of: 'well', time })),
    }).result;
    expect(warnings).toEqual([]);
    for (const { time, area, reach } of isochrones!) {
      const exact = (1e-3 * time) / (0.1 * stream.domain.thickness);
      expectWithin([area, reach], [exact, Math.sqrt(exact / Math.PI) * ratio ** 0.25], 0.02);
    }
  });

  test('among cracks and barriers, the pores within it hold the water that was pumped, and it runs out along the cracks', () => {
    const random = new Random(3);
    for (let draw = 0; draw < 6; draw++) {
      const conductivity = random.logBetween(1e-8, 1e-5);
      const aperture = Math.cbrt((conductivity * random.logBetween(300, 3000) * 12e-6) / 9.81);
      const across = (x: number) => [
        [x + random.between(-40, 40), -90],
        [x + random.between(-40, 40), 90],
      ];
      const [rate, area] = [20 * conductivity, 3000];
      const [{ area: found, outline }] = solve({
        domain: square(500),
        matrix: { conductivity, porosity: 0.1 },
        boundaries: [{ on: 'all', head: 0 }],
        fractures: [
          {
            points: [
              [-200, 0],
              [200, 0],
            ],
            aperture,
          },
          { points: across(-80), aperture },
          { points: across(120), aperture: 0.1, conductivity: conductivity / 1e5 },
        ],
        wells: [{ id: 'well', at: [0, 0], rate: -rate, ...(draw % 2 && { radius: 0.1 }) }],
        isochrones: [{ of: 'well', time: area / rate }],
        mesh: { unknowns: 6000 },
      }).result.isochrones!;
      expect(offBy(found, area), `draw ${draw}`).toBeLessThan(0.03);
      expect(extents(outline, 0)[0]).toBeLessThan(-195);
    }
  });

  test('in permeable rock its outline has no seam that runs back to the well', () => {
    for (const unknowns of [3000, 8000]) {
      const scenario = galleryScenario('protection-zone');
      const { outline } = solveWhole({ ...scenario, mesh: { unknowns } }).result.isochrones!.at(-1)!;
      const [x, y] = scenario.wells[0].at;
      // The river is the nearest thing that could stop it, and is over 100 m away.
      expect(Math.min(...outline[0].map((corner) => Math.hypot(corner[0] - x, corner[1] - y)))).toBeGreaterThan(100);
    }
  });

  const tight = {
    domain: square(500),
    matrix: { conductivity: 1e-11, porosity: 0.01 },
    boundaries: [{ on: 'all', head: 0 }],
    wells: [{ id: 'well', at: [0, 0], radius: 0.1, rate: -1e-4 }],
  };

  test('in tight rock it leaves out the blocks that the water flows round', () => {
    const [size, aperture] = [300, 2e-4].map((value) => ({ distribution: 'fixed', value }));
    const [{ area, reach }] = solve({
      ...tight,
      fractures: [{ points: northward(0), aperture: 3e-4 }],
      sets: [{ count: 80, size, aperture }],
      isochrones: [{ of: 'well', time: 4e6 }],
    }).result.isochrones!;
    // All the water that is pumped would fill the pores of 4,000 square metres.
    expect(area).toBeLessThan(4000);
    expect(reach).toBeGreaterThan(499);
  });

  test('a GIS gets a hole for a block within a loop of cracks', () => {
    const lines = [
      [
        [50, 100],
        [100, 100],
      ],
      [
        [100, 100],
        [150, 150],
        [200, 100],
        [150, 50],
        [100, 100],
      ],
      [
        [200, 100],
        [400, 100],
      ],
    ];
    const [{ outline }] = solve({
      ...tight,
      domain: { shape: 'box', min: [0, 0], max: [400, 200], thickness: 10 },
      boundaries: [{ on: 'xmax', head: 0 }],
      fractures: lines.map((points) => ({ points, aperture: 3e-4 })),
      wells: [{ id: 'well', at: [60, 100], radius: 0.1, rate: -1e-5 }],
      isochrones: [{ of: 'well', time: 4.32e6 }],
      mesh: undefined,
    }).result.isochrones!;
    const [[shell, ...holes]] = validPolygons(outline[0]).map((rings) =>
      rings.map((ring) => polygonArea(ring.map(toVec3))),
    );
    expect(holes.reduce((left, hole) => left - hole, shell)).toBeLessThan(20);
  });

  test.each([0.5, 3, 20])('it runs along a crack %d m away only once its water has crossed the rock', (gap) => {
    const crossing = (2 * Math.PI * 0.01 * gap ** 2) / (3 * 1e-5);
    for (const unknowns of [300, 3000]) {
      const [before, after] = solve({
        ...tight,
        matrix: { conductivity: 1e-9, porosity: 0.01 },
        fractures: [{ points: northward(gap, 500), aperture: 1e-4 }],
        isochrones: [0.4, 2.5].map((share) => ({ of: 'well', time: share * crossing })),
        mesh: { unknowns },
      }).result.isochrones!;
      expectBetween(before.reach / gap, 0.4, 0.75);
      expect(after.reach).toBeGreaterThan(5 * gap);
    }
  });

  test('its reach along a crack counts the time from the very well', () => {
    const times = [60, 600, 6000];
    const { isochrones } = solve({
      ...tight,
      fractures: [{ points: northward(0, 500), aperture: 5e-4 }],
      isochrones: times.map((time) => ({ of: 'well', time })),
    }).result;
    expectWithin(
      isochrones!.map(({ reach }) => reach),
      times.map((time) => 0.01 * time),
      0.01,
    );
  });

  test("under recharge it grows toward the well's whole catchment", () => {
    const [recharge, rate, time] = [1e-8, 1e-3, 1e8];
    const [{ area }] = solve({
      domain: { shape: 'disc', center: [0, 0], radius: 1000, thickness: 10 },
      matrix: { conductivity: 1e-5, porosity: 0.1, source: recharge / 10 },
      boundaries: [{ on: 'all', head: 0 }],
      wells: [{ id: 'well', at: [0, 0], radius: 0.1, rate: -rate }],
      isochrones: [{ of: 'well', time }],
      mesh: undefined,
    }).result.isochrones!;
    expect(offBy(area, (-rate / recharge) * Math.expm1(-recharge * time))).toBeLessThan(0.01);
  });

  test('a well that injects has none, and one too weak for the mesh is warned of', () => {
    const { isochrones, warnings } = solve({
      ...stream,
      matrix: { conductivity: 1e-4 },
      wells: [
        { id: 'in', at: [0, 900], rate: 0.005 },
        { id: 'weak', at: [0, 0], rate: -1e-7 },
      ],
      isochrones: ['in', 'weak'].map((of) => ({ of, time: 1e7 })),
      mesh: { unknowns: 1000 },
    }).result;
    expect(isochrones![0]).toMatchObject({ area: 0, outline: [] });
    expect(warnings).toEqual([
      expect.stringMatching(/"in" takes no water/),
      expect.stringMatching(/"weak" draws from a strip/),
    ]);
  });
});

describe('fits', () => {
  test('a steady head and a flow together fix the rock and the bed of a river', () => {
    // The river gives 200 / (1 / 4e-7 + 100 / 1e-5) for each metre of head, and the bed takes a fifth of that head.
    const { values, derived, misfits } = fitPaths(
      scenarioOf({
        matrix: { conductivity: 1e-5 },
        boundaries: [{ id: 'lake', on: 'xmax', head: 0 }],
        rivers: [{ points: northward(0), head: 5, conductance: 1e-5 }],
        probes: [{ id: 'probe', points: [[50, 0]] }],
        observations: [
          { of: 'probe', heads: [2] },
          { of: 'lake', rates: [-8e-5] },
        ],
      }),
      ['matrix.conductivity', 'rivers[0].conductance'],
    );
    expectWithin([...Object.values(values), derived[0].value], [1e-6, 4e-7, 1e-5], 0.01);
    expect(misfits.map(({ kind }) => kind)).toEqual(['heads', 'rates']);
  });

  test("a steady drawdown gives Thiem's conductivity, and a held well its Lugeons", () => {
    const ground = {
      domain: { shape: 'disc', center: [0, 0], radius: 100, thickness: 5 },
      boundaries: [{ on: 'all', head: 7 }],
    };
    const rate = (2 * Math.PI * 5e-7 * 50) / Math.log(1000);
    const hole = { id: 'hole', at: [0, 0], radius: 0.1 };
    const pumped = {
      matrix: { conductivity: 3e-6 },
      wells: [{ ...hole, rate: -rate }],
      observations: [{ of: 'hole', drawdowns: [50] }],
    };
    expect(
      offBy(
        fitPaths(scenarioOf({ ...ground, ...pumped }), ['matrix.conductivity']).values['matrix.conductivity'],
        1e-7,
      ),
    ).toBeLessThan(0.01);
    const held = scenarioOf({ ...ground, matrix: { conductivity: 1e-7 }, wells: [{ ...hole, head: 57 }] });
    expect(offBy(lugeonsIn(held, solveWhole(held).result, 'hole')!, (rate * 6e4) / 5 / 0.4905)).toBeLessThan(0.01);
  });

  test("a breakthrough curve gives the porosity and the dispersivity of Ogata and Banks's column", LONG, () => {
    const [speed, dispersivity] = [1e-6, 4];
    const erfc = (x: number) => {
      let sum = 0;
      for (let u = x + 5e-4; u < 8; u += 1e-3) sum += Math.exp(-u * u) * 1e-3;
      return (2 / Math.sqrt(Math.PI)) * sum;
    };
    const times = Array.from({ length: 14 }, (_, k) => 1e8 + 1.5e7 * k);
    const concentrations = times.map((time) => {
      const spread = 2 * Math.sqrt(dispersivity * speed * time);
      const far = (200 + speed * time) / spread;
      // The second term's two factors would overflow and underflow, so it takes its asymptote.
      return (
        (erfc((200 - speed * time) / spread) + Math.exp(200 / dispersivity - far ** 2) / (far * Math.sqrt(Math.PI))) / 2
      );
    });
    const { values } = fitPaths(
      scenarioOf({
        matrix: { conductivity: 1e-5, porosity: 0.12, dispersivity: 1 },
        boundaries: [
          { on: 'xmin', head: 1, concentration: 1 },
          { id: 'out', on: 'xmax', head: 0 },
        ],
        tracer: { end: 3e8 },
        observations: [{ of: 'out', times, concentrations }],
      }),
      ['matrix.porosity', 'matrix.dispersivity'],
    );
    expect(offBy(values['matrix.porosity'], 0.05)).toBeLessThan(0.03);
    expect(offBy(values['matrix.dispersivity'], dispersivity)).toBeLessThan(0.12);
  });

  const DALEM = `${SHARED}references/field/dalem.csv`;
  test.skipIf(!existsSync(DALEM))("Dalem's test gives the published conductivity and leakance", LONG, () => {
    const rows = readFileSync(DALEM, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
    const distances = [...new Set(rows.map(([distance]) => distance))];
    const column = (distance: number, k: number) => rows.filter((row) => row[0] === distance).map((row) => row[k]);
    const sheet = fieldTestScenario('pumping', { rate: 0.008808, thickness: 37, end: 29_000 });
    const { values } = fitPaths(
      parseScenario({
        ...sheet,
        matrix: { ...sheet.matrix, leakage: { head: 0, leakance: 1e-8 } },
        probes: distances.map((distance) => ({ id: `${distance}`, points: [[distance, 0]] })),
        observations: distances.map((distance) => ({
          of: `${distance}`,
          times: column(distance, 1),
          drawdowns: column(distance, 2),
        })),
      }),
      ['matrix.conductivity', 'matrix.specificStorage', 'matrix.leakage.leakance'],
    );
    expect(offBy(values['matrix.conductivity'], 5.247e-4)).toBeLessThan(0.02);
    expect(offBy(values['matrix.leakage.leakance'], 3.49e-8)).toBeLessThan(0.1);
  });
});
