// A dose or a spill through parallel joints, whose breakthrough curve has a peak for each joint, and a closed form.
import { sum, sumBy } from '../../src/core/lists';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { Random } from '../families/family';
import { drawAperture } from '../families/realRock';
import { transmissivityOf } from '../families/wellTest';
import { worstError } from './tracers';

/** No tracer diffuses from one joint to the next. */
const SPACING = 20;

/** The density of travel times with dispersion alone (Kreft and Zuber, 1978). */
export const inverseGaussian = (mean: number, peclet: number) => (age: number) =>
  age > 0
    ? Math.sqrt((peclet * mean) / (4 * Math.PI * age ** 3)) * Math.exp((-peclet * (age - mean) ** 2) / (4 * mean * age))
    : 0;

/** The density of travel times with diffusion into deep rock alone (Neretnieks, 1980). */
export const levy = (least: number, uptake: number) => (age: number) => {
  const [delay, scale] = [age - least, uptake * least];
  return delay > 0 ? (scale * Math.exp(-(scale ** 2) / (4 * delay))) / (2 * Math.sqrt(Math.PI * delay ** 3)) : 0;
};

/** Draws up to 30 parallel joints of different apertures, which either disperse a tracer or lose it to the rock. */
function drawJoints(random: Random) {
  const [length, gradient, median] = [random.logBetween(10, 500), random.logBetween(1e-3, 0.05), drawAperture(random)];
  const apertures = Array.from(
    { length: Math.round(random.logBetween(2, 30)) },
    () => median * random.logBetween(0.7, 1.4),
  );
  const timeIn = (aperture: number) => (length * aperture) / (transmissivityOf(aperture) * gradient);
  const [typical, peclet, isDispersed] = [timeIn(median), random.logBetween(200, 20_000), random.chance(0.5)];
  // The rock delays a peak by 0.5% to 30% of the water's time.
  const uptakeByAperture = median * Math.sqrt((6 * random.logBetween(0.005, 0.3)) / typical);
  const diffusion = random.logBetween(1e-12, 1e-10);
  const porosity = Math.min(0.3, uptakeByAperture / (2 * Math.sqrt(diffusion)));
  const densities = apertures.map((aperture) =>
    isDispersed
      ? inverseGaussian(timeIn(aperture), peclet)
      : levy(timeIn(aperture), (2 * porosity * Math.sqrt(diffusion)) / aperture),
  );
  const flows = apertures.map(transmissivityOf);
  return {
    typical,
    head: gradient * length,
    flow: gradient * sum(flows),
    density: (age: number) => sumBy(densities, (own, k) => flows[k] * own(age)) / sum(flows),
    scenario: {
      version: 1,
      domain: { shape: 'box', min: [0, 0], max: [length, SPACING * apertures.length] },
      matrix: { conductivity: 1e-14, ...(!isDispersed && { porosity, diffusion }) },
      fractures: apertures.map((aperture, k) => ({
        points: [0, length].map((x) => [x, SPACING * (k + 0.5)]),
        aperture,
        dispersivity: isDispersed ? length / peclet : 0,
      })),
      boundaries: [{ id: 'out', on: 'xmax', head: 0 }],
      method: { kind: 'network' },
      tracer: { end: 3 * typical },
    },
  };
}

/** A short dose enters the joints with the water. */
export function drawDose(random: Random) {
  const { typical, head, density, scenario } = drawJoints(random);
  const stop = typical * random.logBetween(0.001, 0.1);
  const dosedAt = Array.from({ length: 100 }, (_, k) => ((k + 0.5) * stop) / 100);
  const steps = [
    [0, 1],
    [stop, 0],
  ];
  return {
    exactAt: (time: number) => (sumBy(dosedAt, (dosed) => density(time - dosed)) * stop) / dosedAt.length,
    scenario: { ...scenario, boundaries: [{ on: 'xmin', head, concentration: { steps } }, ...scenario.boundaries] },
  };
}

/**
 * A spill must reach every joint, so here they radiate from the well that it goes into. Its particles are as few as a
 * network gets by default.
 */
export function drawSpill(random: Random) {
  const { flow, density, scenario } = drawJoints(random);
  const [radius] = scenario.domain.max;
  const corners = 2 * scenario.fractures.length;
  const points = Array.from({ length: corners }, (_, k) => (2 * Math.PI * k) / corners).map((angle) => [
    radius * Math.cos(angle),
    radius * Math.sin(angle),
  ]);
  const fractures = scenario.fractures.map((joint, k) => ({ ...joint, points: [[0, 0], points[2 * k]] }));
  const particles = Math.round(random.logBetween(4000, 25_000));
  return {
    exactAt: (time: number) => density(time) / flow,
    scenario: {
      ...scenario,
      domain: { shape: 'polygon', points },
      fractures,
      mesh: { unknowns: 500 },
      wells: [{ at: [0, 0], rate: flow, radius: 1e-3 }],
      boundaries: [{ id: 'out', on: 'all', head: 0 }],
      tracer: { ...scenario.tracer, particles, releases: [{ at: [0, 0], mass: 1 }] },
    },
  };
}

/** Solves seeded draws. The true and the stated error are both shares of the computed peak. */
export function judgeJoints(draw, seed: number, draws: number) {
  const random = new Random(seed);
  return Array.from({ length: draws }, () => {
    const { scenario, exactAt } = draw(random);
    const { tracer, warnings } = solve(parseScenario(scenario)).result;
    const { error: stated, peak } = tracer!.outlets.boundaries.out;
    const exact = tracer!.times.map(exactAt);
    const atOwnTimes = worstError(tracer!.boundaries.out, exact) * Math.max(...exact);
    // A peak could also fall between the curve's own times.
    const between = Array.from({ length: 1000 }, (_, k) => exactAt((k * scenario.tracer.end) / 1000));
    return { error: Math.max(atOwnTimes, Math.max(...between) - peak) / peak, stated, warnings };
  });
}
