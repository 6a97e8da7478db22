// The error estimates and the boundary layers of a run in time, each against a closed form or an invariant.
import { describe, expect, test } from 'vitest';
import { rockDomain } from '../../src/core/adaptive/domain';
import { sumOfProducts } from '../../src/core/arrays';
import { finish } from '../../src/core/job';
import { sum } from '../../src/core/lists';
import { holeImpedance } from '../../src/core/time/BoreholeLayers';
import { modelWith } from '../../src/core/time/conditions';
import { errorIndicators } from '../../src/core/time/errorIndicators';
import { forcingsOf } from '../../src/core/time/forcings';
import { MeshComparison } from '../../src/core/time/HistoryError';
import { integrate, type Semidiscretisation, semidiscretise } from '../../src/core/time/methodOfLines';
import { planRun } from '../../src/core/time/run';
import { scoped } from '../../src/core/workspace';
import { parseScenario } from '../../src/scenario/parse';
import { expectClose, unitBox } from '../support/cases';

const K = 3;
const SS = 5;
const matrix = { conductivity: K, specificStorage: SS };
/** The heads start at 0, so the conditions come as a sudden change, which is resolved from 1e-5 s on. */
const FROM_REST = { end: 1, initial: 0 };

/** Discretises a unit box on a uniform grid, with so many cells along each axis. */
function discretised(cells: number[], fields = {}) {
  const scenario = parseScenario(unitBox(cells.length, { time: { end: 1 }, matrix, ...fields }));
  const model = modelWith(scenario);
  const domain = rockDomain(model, 1);
  const run = planRun(scenario, scenario.time!, model, forcingsOf(scenario, scenario.time!.end));
  return semidiscretise(run, domain.assemble(domain.cut(domain.givenGrid(cells)).cut));
}

const integrated = (cells: number[], fields = {}) => finish(integrate(discretised(cells, fields), 'final'));

describe('the error indicators', () => {
  /** Gives the indicators of one snapshot, whose head depends on x alone. */
  function indicatorsOf(cells: number[], rate: number, headAt: (x: number) => number) {
    const solved = integrated(cells);
    const { points, count } = solved.system.space.discretisation.nodes;
    const change = Float64Array.from({ length: count }, (_, node) => headAt(points[3 * node]));
    solved.trajectory.snapshots = [{ rate, change }];
    return scoped(() => errorIndicators(solved));
  }

  test.each([2, 3])('vanish for a linear head in %iD, and are quadratic in a kink that is added to it', (dimension) => {
    const cells = [4, 2, 2].slice(0, dimension);
    const withKink = (size: number) => indicatorsOf(cells, 0, (x) => x + size * Math.abs(x - 0.5)).errors;
    expect(Math.max(...withKink(0))).toBeLessThan(1e-20);
    // The indicators are relative to the energy, which is K (1 + size^2).
    const [small, large] = [0.01, 0.5].map((size) => withKink(size).map((own) => (own * (1 + size ** 2)) / size ** 2));
    expect(Math.max(...large)).toBeGreaterThan(1e-3);
    for (const [element, error] of small.entries()) expect(error).toBeCloseTo(large[element], 11);
  });

  test('give the true error of lumping for a linear head that grows', () => {
    const rate = 7;
    // Lumping integrates x^2 by the trapezoidal rule, which is too large by h^2 / 6.
    const excess = (rate * SS * 0.25 ** 2) / 6;
    const { energyError } = indicatorsOf([4, 2], rate, (x) => x);
    expectClose(energyError, excess / (K + (rate * SS) / 3 + excess), 1e-12);
  });
});

describe.each([
  [2, 1],
  [3, 1.6],
])("a history's error in %iD", (dimension, factor) => {
  const FOR_MODES = 3e-4;
  /** A closed block fills evenly on any mesh, so two meshes' curves differ only as their sources do. */
  const filled = (cells: number, source: number) =>
    integrated(Array(dimension).fill(cells), { time: FROM_REST, matrix: { ...matrix, source }, boundaries: [] });

  test('is the greater of the scaled change from the last mesh and the error in energy, plus the allowance', () => {
    const comparison = new MeshComparison();
    comparison.add(filled(1, 0.96), 0);
    const finer = filled(2, 1);
    // The finer mesh is added twice, and must be compared with the coarser one both times.
    for (const energyError of [0.1, 0.01]) {
      const { error } = comparison.add(finer, energyError)().summary();
      const exact = Math.max(factor * 0.04, energyError) + FOR_MODES;
      expectClose(error.head, exact, 1e-12);
      expectClose(error.flow, exact, 1e-12);
    }
  });
});

/** Solves in the Laplace domain, (A + s M) h = f, for the conditions that hold at the end. */
function transformedHead({ problem }: Semidiscretisation, s: number) {
  const diagonal = { conductance: problem.storage.map((storage) => s * storage), head: problem.zero };
  return problem.solve(problem.conditionsAt(1), { diagonal }, undefined, 1e-13).head;
}

describe('the layers at walls', () => {
  /** Gives the water that enters at the Dirichlet nodes, weighted by their heads. That is the energy h (A + s M) h. */
  function uptakeOf(discrete: Semidiscretisation, s: number) {
    const { stores, storage } = discrete.problem;
    const head = transformedHead(discrete, s);
    const inflows = stores.outflows(head).map((sent, k) => sent + s * storage[k] * head[k]);
    return sumOfProducts(head, inflows);
  }
  /** The stores fit to 0.2% at these rates. Nearer the fastest that the run resolves, what stays lumped begins to show. */
  const RATES = [1, 10, 100, 1e3, 1e4];

  test.each([1, -1])('give a slab of one cell its exact uptake, when its faces move by 1 and %i', (far) => {
    const boundaries = [
      { id: 'left', on: 'xmin', head: 1 },
      { id: 'right', on: 'xmax', head: far },
    ];
    const slab = discretised([1, 16], { time: FROM_REST, boundaries });
    // Each face takes sqrt(K Ss s) times tanh(q / 2) if they rise together, and times coth(q / 2) if they are opposed.
    for (const s of RATES)
      expectClose(uptakeOf(slab, s), 2 * Math.sqrt(K * SS * s) * Math.tanh(Math.sqrt((SS * s) / K) / 2) ** far, 2e-3);
  });

  test('make deep rock take sqrt(K Ss s), whether the layer is two cells thick or a sixteenth of one', () => {
    const rock = discretised([8, 16], { time: FROM_REST, boundaries: [{ id: 'left', on: 'xmin', head: 1 }] });
    for (const s of RATES.slice(1)) expectClose(uptakeOf(rock, s), Math.sqrt(K * SS * s), 2e-3);
  });
});

describe("the layer at a borehole's wall", () => {
  const RADIUS = 0.005;
  const RATES = [100, 1e3, 1e4, 1e5];
  const pumped = () =>
    discretised([12, 12], {
      boundaries: [],
      wells: [{ id: 'well', at: [0.5, 0.5], radius: RADIUS, rate: 1 }],
    });

  test('gives the level of van Everdingen and Hurst, in a cell that is far wider than the layer', () => {
    const discrete = pumped();
    const { firstNode } = discrete.system.plumbing;
    for (const s of RATES) {
      const exact = holeImpedance(RADIUS * Math.sqrt((SS * s) / K)) / (2 * Math.PI * K);
      expectClose(transformedHead(discrete, s)[firstNode], exact, 0.01);
    }
  });

  test('passes all that is pumped to the rock, through the couplings and their stores together', () => {
    const discrete = pumped();
    const { firstNode } = discrete.system.plumbing;
    for (const s of RATES) {
      const head = transformedHead(discrete, s);
      const inHole = s * discrete.problem.storage[firstNode] * head[firstNode];
      expectClose(Math.abs(sum([...discrete.boreholeLayers.plumbingFlows(head)])), 1 - inHole, 1e-11);
    }
  });
});
