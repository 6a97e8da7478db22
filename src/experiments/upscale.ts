// Upscaling with linear boundary conditions. The head -x_j is imposed on the whole boundary, for each axis j in turn, and
//
//     K_ij = (1 / V) * integral of q_i over the rock and the fractures
//
// is the block's equivalent conductivity. Oda's (1985) estimate and a permeameter test are given beside it.
import { CELL_SLOTS, FACET_SLOTS } from '../core/mesh/slots';
import { buildModel } from '../core/model/build';
import type { Model } from '../core/model/model';
import type { Solution } from '../core/results/solution';
import { solve } from '../core/solve';
import { pieceMeasure } from '../geometry/piece';
import { polygonArea } from '../geometry/polygon';
import { Simplex } from '../geometry/simplex';
import type { Tensor } from '../geometry/tensor';
import { addScaled, type Vec3, vectorAt } from '../geometry/vector';
import { type Code, type Message, message } from '../scenario/messages';
import { takes } from '../scenario/methods';
import type { Scenario } from '../scenario/schema';
import { withoutTime } from '../scenario/signals';
import { withoutTracer } from '../scenario/vary';
import { type Eigenpair, symmetricEigenpairs } from '../geometry/symmetricEigenpairs';

export interface Upscaled {
  conductivity: number[][];
  principal: Eigenpair[];
  /** This is measured along each axis, between two fixed heads with the other sides closed. It is null unless the block is a box. */
  permeameter: number[] | null;
  /** This is the matrix's own conductivity. */
  rock: number[][];
  /** Oda's estimate is the rock's conductivity, plus each fracture's as if it crossed the whole block. It ignores tips and barriers. */
  oda: number[][];
  converged: boolean;
  warnings: Message[];
}

function volumeOf({ isBox, size, dimension, sides }: Model): number {
  return isBox
    ? size.slice(0, dimension).reduce((product, extent) => product * extent)
    : polygonArea(sides.map(({ piece }) => piece.corners[0]));
}

function totalFlux({ rock, fractures }: Solution): Vec3 {
  let total: Vec3 = [0, 0, 0];
  const include = (elements: Int32Array, stride: number, corners: number, flux: Float32Array): void => {
    const shape = new Simplex(corners);
    for (let element = 0; stride * element < elements.length; element++) {
      shape.moveTo(rock.points, elements, stride * element);
      total = addScaled(total, vectorAt(flux, element), shape.measure);
    }
  };
  include(rock.cells, CELL_SLOTS, rock.dimension + 1, rock.flux);
  include(fractures.corners, FACET_SLOTS, rock.dimension, fractures.flow);
  return total;
}

/** Gives the mean, over the box, of the factor by which the matrix's conductivity varies. */
function meanVariation({ matrix: { variation }, size, dimension }: Model): number {
  const perAxis = dimension === 2 ? 64 : 16;
  const count = perAxis ** dimension;
  let sum = 0;
  for (let k = 0; k < count && variation; k++) {
    const [x, y, z] = size.map((side, axis) => (side * ((Math.floor(k / perAxis ** axis) % perAxis) + 0.5)) / perAxis);
    sum += variation.at(x, y, z);
  }
  return variation ? sum / count : 1;
}

/** Keeps only what a conductivity can describe: no wells, pipes, rivers, leakage, sources, inertia or body force. */
export function withOnlyRock(whole: Scenario): Scenario {
  const scenario = withoutTime(withoutTracer(whole));
  const dry = <Item extends { source?: unknown }>(item: Item): Item => ({ ...item, source: undefined });
  const { method } = scenario;
  return {
    ...scenario,
    domain: { ...scenario.domain, thickness: undefined },
    unconfined: false,
    matrix: { ...dry(scenario.matrix), leakage: undefined },
    zones: scenario.zones.map((zone) => ({ ...dry(zone), leakage: undefined })),
    fractures: scenario.fractures.map((fracture) => ({
      ...dry(fracture),
      forchheimer: undefined,
      bodyForce: undefined,
    })),
    boundaries: [{ id: 'all', on: 'all', head: 0 }],
    wells: [],
    pipes: [],
    rivers: [],
    probes: [],
    // The mean flux is exact only for the lowest-order methods.
    method: method?.kind === 'superposed' || !takes({ method }, 'rock') ? method : undefined,
  };
}

/** The unit gradient is only a device, so it does not matter how fast it drives the water, or how high its heads are. */
const OF_THE_DEVICE: Code[] = ['notLaminar', 'suction', 'aboveGround'];

/** The tensor and the permeameter agree if the block is large beside what is in it. */
const WIDELY = 2;

/** A permeameter holds a drop in head of 1 m along one axis of a box, and closes its other sides. */
export const permeameterEnds = (axis: number): Scenario['boundaries'] =>
  ['min', 'max'].map((end, k) => ({ id: end, on: `${'xyz'[axis]}${end}`, head: 1 - k }));

function permeate(linear: Scenario, model: Model, axis: number): { conductivity: number; converged: boolean } {
  const { flow, converged } = solve({ ...linear, boundaries: permeameterEnds(axis) }).result;
  return { conductivity: (flow * model.size[axis] ** 2) / volumeOf(model), converged };
}

function disagreements(conductivity: number[][], permeameter: number[], { fractures, zones }: Model): Message[] {
  const greatest = Math.max(...conductivity.map((row, axis) => row[axis]));
  const axes = [...permeameter.keys()].filter(
    (axis) => conductivity[axis][axis] > WIDELY * permeameter[axis] + 1e-12 * greatest,
  );
  // Uniform rock has a tensor, even if a permeameter set askew to it reads less.
  if (axes.length === 0 || fractures.length + zones.length === 0) return [];
  const figure = (value: number) => (value === 0 ? '0' : value.toExponential(1));
  const worst = axes.reduce((a, b) =>
    permeameter[b] / conductivity[b][b] < permeameter[a] / conductivity[a][a] ? b : a,
  );
  return [
    message('', 'noSingleConductivity', {
      axis: 'xyz'[worst],
      tensor: figure(conductivity[worst][worst]),
      permeameter: figure(permeameter[worst]),
    }),
  ];
}

export function upscale(scenario: Scenario, onProgress?: (axis: number) => void): Upscaled {
  const linear = withOnlyRock(scenario);
  const model = buildModel(linear);
  const volume = volumeOf(model);
  const axes = [0, 1, 2].slice(0, model.dimension);
  const runs = axes.map((axis) => {
    onProgress?.(axis);
    const solution = solve({
      ...linear,
      boundaries: [{ id: 'all', on: 'all', head: `(${model.origin[axis]}) - ${'xyz'[axis]}` }],
    });
    return {
      flux: totalFlux(solution),
      result: solution.result,
      warnings: solution.warnings,
      test: model.isBox ? permeate(linear, model, axis) : null,
    };
  });
  const matrixOf = (entry: (i: number, j: number) => number) => axes.map((i) => axes.map((j) => entry(i, j)));
  const factor = meanVariation(model);
  const K: Tensor = model.matrix.conductivity.map((entry) => factor * entry);
  const rock = matrixOf((i, j) => K[i === j ? i : i + j + 2]);
  const sheets = model.fractures.flatMap(({ pieces, along, aperture }) =>
    pieces.map((piece) => ({ weight: (along * aperture * pieceMeasure(piece)) / volume, n: piece.normal })),
  );
  const conductivity = matrixOf((i, j) => (runs[i].flux[j] + runs[j].flux[i]) / 2 / volume);
  const permeameter = model.isBox ? runs.map(({ test }) => test!.conductivity) : null;
  return {
    conductivity,
    permeameter,
    principal: symmetricEigenpairs(conductivity),
    rock,
    oda: matrixOf((i, j) =>
      sheets.reduce(
        (sum, { weight, n }) => sum + weight * (Number(i === j) - n[i] * n[j]),
        !takes(linear, 'rock') ? 0 : rock[i][j],
      ),
    ),
    converged: runs.every(({ result, test }) => result.converged && test?.converged !== false),
    warnings: [
      ...disagreements(conductivity, permeameter ?? [], model),
      ...runs[0].warnings.filter(({ code }) => !OF_THE_DEVICE.includes(code)),
    ],
  };
}
