// A tracer against closed forms and published results.
import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/cases';
import { LONG } from '../support/long';
import { benchmarkScenario, hasShared, readShared } from '../support/published';
import { carried, column, inverted, KNOWN_CURVES, slot, TANG, worstError } from '../support/tracers';

const withParticles = (scenario, particles: number) => ({ ...scenario, tracer: { ...scenario.tracer, particles } });

test.each(Object.entries(KNOWN_CURVES))('%s is met, about as nearly as is stated', (_, { scenario, exact }) => {
  const { boundaries, error } = carried(withParticles(scenario, 8000));
  expect(worstError(boundaries.out, exact)).toBeLessThan(Math.min(0.03, 2 * error));
});

test.each(Object.entries(KNOWN_CURVES))('%s is met to 2%% as the tracer comes', LONG, (_, { scenario, exact }) => {
  expect(worstError(carried(scenario).boundaries.out, exact)).toBeLessThan(0.02);
});

test('a spill in sand arrives as an inverse Gaussian, whose peak is found', () => {
  const [mass, mean, shape, flow] = [2, 4.9e6, 49 / (2 * 0.5), 1e-5];
  const tracer = { releases: [{ at: [1, 5], mass, time: 1e6 }], particles: 60_000 };
  const { times, boundaries, outlets } = carried(column(2, { dispersivity: 0.5 }, tracer, 0));
  const density = (age: number) =>
    age > 0
      ? Math.sqrt((shape * mean) / (2 * Math.PI * age ** 3)) * Math.exp((-shape * (age - mean) ** 2) / (2 * mean * age))
      : 0;
  const exact = times.map((time) => (mass * density(time - 1e6)) / flow);
  expect(worstError(boundaries.out, exact)).toBeLessThan(0.03);
  const { uncertainty, peak } = outlets.boundaries.out;
  const strays = exact.filter((value, k) => Math.abs(boundaries.out[k] - value) > uncertainty[k] + 0.002 * peak);
  expect(strays.length).toBeLessThan(0.15 * exact.filter((value) => value > 0.01 * peak).length);
  expectClose(outlets.boundaries.out.peakTime, 1e6 + mean * (Math.hypot(1, 1.5 / shape) - 1.5 / shape), 0.03);
  expectClose(outlets.boundaries.out.recovery, 1, 1e-6);
  expectClose(outlets.boundaries.out.flow, flow, 1e-6);
});

test('nothing shows long before the first particle arrives', () => {
  const tracer = { end: 1.7e6, particles: 300, releases: [{ at: [1, 5], mass: 1 }] };
  expect(carried(column(2, { dispersivity: 0.5 }, tracer, 0)).outlets.boundaries.out.firstArrival).toBeNull();
});

test('diffusion into the rock gives a tail that falls as t^-3/2', () => {
  const { aperture, velocity, length, rock } = TANG;
  const outputs = [1e8, 3e8, 1e9, 3e9];
  const tracer = { end: 3e9, outputs, halfLife: undefined, releases: [{ at: [0, 0], mass: 1 }], particles: 40_000 };
  const scenario = slot({ half: 10, fracture: { dispersivity: 0, diffusion: 0 }, tracer });
  scenario.boundaries[0].concentration = 0;
  const transit = length / velocity;
  const uptake = (2 * transit * rock.porosity * Math.sqrt(rock.diffusion)) / aperture;
  const { boundaries } = carried(scenario);
  for (const [k, held] of outputs.map((time) => time - transit).entries()) {
    const density = (uptake / (2 * Math.sqrt(Math.PI * held ** 3))) * Math.exp(-(uptake ** 2) / (4 * held));
    expectClose(boundaries.out[k], density / (velocity * aperture), 0.06);
  }
});

describe.each([2, 3])('in %iD', (dimension) => {
  test('a plume spreads across the flow by its dispersivity and by diffusion', () => {
    const at = [1, 5, 5].slice(0, dimension);
    const scenario = column(
      dimension,
      { dispersivity: [0.05, 0.004], diffusion: 6e-8 },
      { releases: [{ at, mass: 1 }], particles: 8000 },
      0,
    );
    // One standard deviation, sqrt(2 D t), to one side of the spill.
    const edge = 5 + Math.sqrt(2 * (0.004 * 1e-5 + 6e-8) * 4.9e6);
    const within = { min: [49, edge, -1].slice(0, dimension), max: [51, 11, 11].slice(0, dimension) };
    const { outlets } = carried({
      ...scenario,
      boundaries: [...scenario.boundaries, { id: 'aside', on: 'xmax', head: 0, within }],
    });
    expect(Math.abs(outlets.boundaries.aside.recovery - 0.1587)).toBeLessThan(0.012);
  });

  test('a fracture in rock that flows too trades with it, and diffusion is counted once', () => {
    // The rock beside the fracture is as good as still, but for a strip that flows at the far side.
    const outputs = KNOWN_CURVES.Tang.scenario.tracer.outputs.slice(0, 11);
    const scenario = slot({
      dimension,
      fracture: { dispersivity: 0 },
      tracer: { end: 1.8e8, outputs, particles: 6000 },
    });
    const swift = {
      points: scenario.fractures[0].points.map((point) => point.with(1, 2.5)),
      aperture: 1e-4,
      conductivity: 0.01,
    };
    const region = { shape: 'box', min: [0, 2, 0].slice(0, dimension), max: [5, 3, 1].slice(0, dimension) };
    const within = { min: [-1, -1, -1].slice(0, dimension), max: [6, 1, 2].slice(0, dimension) };
    const [inlet, outlet] = scenario.boundaries;
    const { boundaries } = carried({
      ...scenario,
      fractures: [...scenario.fractures, swift],
      zones: [{ id: 'strip', region, conductivity: 1e-5 }],
      boundaries: [
        { ...inlet, id: 'clean', concentration: 0 },
        { ...outlet, id: 'rest' },
        { ...inlet, within },
        { ...outlet, within },
      ],
    });
    const { aperture, velocity, length, rock, halfLife } = TANG;
    const transform = (p: number) => {
      const lost = p + Math.LN2 / halfLife;
      return (
        Math.exp((-length / velocity) * (lost + (2 * rock.porosity * Math.sqrt(rock.diffusion * lost)) / aperture)) / p
      );
    };
    expect(
      worstError(
        boundaries.out,
        outputs.map((time) => inverted(transform, time)),
      ),
    ).toBeLessThan(0.04);
  });
});

test('water from an injecting well reaches a ring when it has filled the pores within', () => {
  const [radius, porosity, thickness, rate] = [30, 0.2, 4, 1e-3];
  const filling = (Math.PI * radius ** 2 * porosity * thickness) / rate;
  for (const well of [{}, { radius: 0.1 }]) {
    const { outlets } = carried({
      version: 1,
      domain: { shape: 'disc', center: [0, 0], radius, thickness },
      matrix: { conductivity: 1e-4, porosity },
      boundaries: [{ id: 'rim', on: 'rim', head: 0 }],
      wells: [{ id: 'well', at: [0, 0], rate, concentration: 3, ...well }],
      mesh: { unknowns: 3000 },
      tracer: { end: 2 * filling, particles: 1000 },
    });
    expectClose(outlets.boundaries.rim.halfTime, filling, 0.02);
    expectClose(outlets.boundaries.rim.peak, 3, 1e-3);
  }
});

test.each([2, 3])(
  'a pulse from a borehole is not smeared over the elements that take its water, in %iD',
  (dimension) => {
    // So little water leaves the stream as it is, and the front is a point that moves with it.
    const well = { id: 'hole', at: [20, 5, 0].slice(0, dimension), rate: 1e-9, radius: 0.02, concentration: 1 };
    const { outlets } = carried({
      ...column(dimension, {}, { end: 4e6, particles: 1000 }, 0),
      wells: [dimension === 2 ? well : { ...well, at: [20, 5, 3], to: [20, 5, 7] }],
      mesh: { cells: dimension === 2 ? [60, 12] : [30, 6, 6] },
    });
    // That is half of one of the finer cells. A footprint is six or more across.
    for (const landmark of ['firstArrival', 'halfTime']) expectClose(outlets.boundaries.out[landmark], 3e6, 0.014);
  },
);

test.skipIf(!hasShared)("the single fracture of Berre and others lies in the participants' band", () => {
  const { times, massInBase, massInFracture, outletFlux } = readShared('benchmarks/3d-single.tracer.json');
  const { matrix, zones, fractures, boundaries, ...rest } = benchmarkScenario('3d-single');
  const { mass, outlets, ...curves } = carried({
    ...rest,
    matrix: { ...matrix, porosity: 0.2 },
    zones: [{ ...zones[0], porosity: 0.25 }],
    fractures: [{ ...fractures[0], porosity: 0.4 }],
    boundaries: [{ ...boundaries[0], concentration: 0.01 }, boundaries[1]],
    tracer: { end: 1e9, outputs: times, particles: 10_000 },
  });
  const leaving = curves.boundaries.outlet.map((value) => value * outlets.boundaries.outlet.flow);
  for (const [values, { p10, p90 }] of [
    [mass.zones.base, massInBase],
    [mass.fractures.f1, massInFracture],
    [leaving, outletFlux],
  ])
    for (let k = times.indexOf(2e8); k < times.length; k++) {
      expect(values[k]).toBeGreaterThan(0.94 * p10[k]);
      expect(values[k]).toBeLessThan(1.06 * p90[k]);
    }
});
