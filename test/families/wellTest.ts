// Radial flow to a borehole with a skin and a casing, in the Laplace domain (Agarwal, Al-Hussainy and Ramey, 1970).
// What lies above and below the layer enters through `storage`: the water that a unit of area takes for a unit of head.
import Complex from 'complex.js';
import type { Curve } from './family';
import { invert, scaledBesselI, scaledBesselK, tanh, type Transform } from './laplace';

export interface Rock {
  conductivity: number;
  specificStorage: number;
}

export interface Layer {
  transmissivity: number;
  storage: Transform;
  /** The radius at which the head is held. */
  rim: number;
}

export interface Hole {
  radius: number;
  skin?: number;
  casingRadius?: number;
}

/** A square of half-width 1, held all round, acts as a disc of this radius. */
export const SQUARE_AS_DISC = 1.0787;

export const diffusivityOf = (rock: Rock): number => rock.conductivity / rock.specificStorage;
export const transmissivityOf = (aperture: number): number => (9.81 * aperture ** 3) / 12e-6;

/** One over the depth that a head reaches in the rock. */
export const decayIn = (rock: Rock, s: Complex): Complex => s.div(diffusivityOf(rock)).sqrt();

/** A layer of this storativity between two slabs of rock, each closed at this depth. */
export const betweenSlabs =
  (storativity: number, rock: Rock, depth: number): Transform =>
  (s) => {
    const decay = decayIn(rock, s);
    return s.mul(storativity).add(decay.mul(tanh(decay.mul(depth))).mul(2 * rock.conductivity));
  };

/** The head at a distance, and the flow through the wall, for the same arbitrary strength. */
function cone({ transmissivity, storage, rim }: Layer, radius: number, s: Complex) {
  const m = storage(s).div(transmissivity).sqrt();
  const feelsRim = m.re * (rim - radius) < 30;
  const reflection = feelsRim ? scaledBesselK(m.mul(rim))[0].div(scaledBesselI(m.mul(rim))[0]) : Complex.ZERO;
  const at = (distance: number, order: number): Complex => {
    const outward = scaledBesselK(m.mul(distance))[order].mul(m.mul(radius - distance).exp());
    if (!feelsRim) return outward;
    const inward = scaledBesselI(m.mul(distance))[order].mul(m.mul(radius + distance - 2 * rim).exp());
    return outward.add(inward.mul(reflection).mul(order === 0 ? -1 : 1));
  };
  return {
    head: (distance: number) => at(distance, 0),
    flow: at(radius, 1)
      .mul(m)
      .mul(2 * Math.PI * transmissivity * radius),
  };
}

/** The level in the hole and the head at a distance, each for a unit pulse of water put into the hole. */
export function responsesOf(layer: Layer, { radius, skin = 0, casingRadius = 0 }: Hole) {
  const solved = (s: Complex) => {
    const { head, flow } = cone(layer, radius, s);
    const level = head(radius).add(flow.mul(skin / (2 * Math.PI * layer.transmissivity)));
    return { head, level, water: flow.add(level.mul(s).mul(Math.PI * casingRadius ** 2)) };
  };
  return {
    level: (s: Complex) => {
      const { level, water } = solved(s);
      return level.div(water);
    },
    headAt: (distance: number) => (s: Complex) => {
      const { head, water } = solved(s);
      return head(distance).div(water);
    },
  };
}

/** At each time, the response to a signal of steps `[time, value]`. */
export const underSteps = (response: Transform, steps: number[][], times: number[]): number[] =>
  times.map((time) =>
    steps.reduce(
      (sum, [from, value], k) =>
        sum + (value - (steps[k - 1]?.[1] ?? 0)) * invert((s) => response(s).div(s), time - from),
      0,
    ),
  );

/** Evenly spread on a logarithmic axis, up to the end. */
export const logTimes = (end: number, decades: number, count = 7): number[] =>
  Array.from({ length: count }, (_, k) => end * 10 ** (decades * (k / (count - 1) - 1)));

const statedHead: Curve['stated'] = ({ history }) => history!.error.head;
const statedFlow: Curve['stated'] = ({ history }) => history!.error.flow;

export const levelCurve = (exact: number[]): Curve => ({
  name: 'level',
  exact,
  read: ({ history }) => history!.boreholes.well.head as number[],
  stated: statedHead,
});

export const steadyLevel = (exact: number): Curve => ({
  name: 'level',
  exact: [exact],
  read: ({ answer }) => [answer.value],
  stated: ({ answer: { low, value, high } }) => (exact < value ? value - low : high - value) / Math.abs(exact),
});

export const rateCurve = (exact: number[]): Curve => ({
  name: 'rate',
  exact,
  read: ({ history }) => history!.boreholes.well.rate,
  stated: statedFlow,
});

export const probeCurve = (id: string, exact: number[]): Curve => ({
  name: id,
  exact,
  read: ({ history }) => history!.probes[id].map(([head]) => head!),
  stated: statedHead,
});

export const inflowCurve = (id: string, exact: number[]): Curve => ({
  name: `inflow at ${id}`,
  exact,
  read: ({ history }) => history!.boundaries[id],
  stated: statedFlow,
});

export const peakOf = (values: number[]): number => Math.max(...values.map(Math.abs));

/** The probes' curves that have felt the change: those that reach a hundredth of the largest head. */
export const felt = (curves: Curve[], largest: number): Curve[] =>
  curves.filter(({ exact }) => peakOf(exact) > 0.01 * largest);
