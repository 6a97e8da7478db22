import { gaussRule, type QuadraturePoint } from '../core/fem/quadrature';
import type { Outcome } from '../core/fem/steady';
import { centroidOf } from '../core/mesh/simplexMesh';
import { CELL_SLOTS, FACET_SLOTS } from '../core/mesh/slots';
import { headReader } from '../core/results/findings';
import { EDGE_FROM, EDGE_TO, Simplex } from '../geometry/simplex';
import { add, addScaled, subtract, type Vec3, vectorAt } from '../geometry/vector';
import type { Exact, ExactSolution, Trial } from './study';

/** Integrals of squares: of the error and of the exact field, in value and in gradient. */
export class Squares {
  error = 0;
  slopeError = 0;
  exact = 0;
  exactSlope = 0;

  add(weight: number, exact: ArrayLike<number>, value: number, [x, y, z]: Vec3): void {
    this.error += weight * (exact[0] - value) ** 2;
    this.slopeError += weight * ((exact[1] - x) ** 2 + (exact[2] - y) ** 2 + (exact[3] - z) ** 2);
    this.exact += weight * exact[0] ** 2;
    this.exactSlope += weight * (exact[1] ** 2 + exact[2] ** 2 + exact[3] ** 2);
  }
}

export interface Norms {
  matrix: Squares;
  fracture: Squares;
}

/** A fracture's exact gradient must be tangential. */
function squaresOver(
  { discretisation, solved: { head }, system: { space } }: Outcome,
  elements: Int32Array,
  stride: number,
  rule: QuadraturePoint[],
  exact: Exact,
): Squares {
  const { origin } = discretisation.model;
  const { points } = discretisation.nodes;
  const shape = new Simplex(rule[0].at.length);
  const squares = new Squares();
  const heads = new Float64Array(4);
  for (let start = 0; start < elements.length; start += stride) {
    shape.moveTo(points, elements, start);
    for (let k = 0; k < shape.count; k++) heads[k] = head[elements[start + k]];
    const inside = add(origin, centroidOf(points, elements, start, shape.count));
    const linear = shape.gradientOf(heads);
    // A quadratic function is the linear one plus a bubble on each edge, as tall as its middle node stands above that.
    const middles =
      space.size > discretisation.nodes.count
        ? space.nodesOn([...elements.subarray(start, start + shape.count)]).slice(shape.count)
        : [];
    for (const { at, weight } of rule) {
      let value = 0;
      let gradient: Vec3 = linear;
      for (let k = 0; k < shape.count; k++) value += at[k] * heads[k];
      for (let edge = 0; edge < middles.length; edge++) {
        const [i, j] = [EDGE_FROM[edge], EDGE_TO[edge]];
        const height = 4 * head[middles[edge]] - 2 * (heads[i] + heads[j]);
        value += height * at[i] * at[j];
        gradient = addScaled(
          addScaled(gradient, vectorAt(shape.gradients, i), height * at[j]),
          vectorAt(shape.gradients, j),
          height * at[i],
        );
      }
      const [x, y, z] = shape.pointAt(at);
      squares.add(weight * shape.measure, exact(x + origin[0], y + origin[1], z + origin[2], inside), value, gradient);
    }
  }
  return squares;
}

export function simplexNorms(
  outcome: Outcome,
  exact: ExactSolution,
  ruleOf?: (corners: number) => QuadraturePoint[],
): Norms {
  const { nodes, model, fitted } = outcome.discretisation;
  const rule =
    ruleOf ??
    ((corners: number) =>
      gaussRule(corners, fitted.mesh.cellCount > 50_000 && outcome.unknowns <= nodes.count ? 3 : 5));
  return {
    matrix: squaresOver(outcome, nodes.cells, CELL_SLOTS, rule(model.dimension + 1), exact.rock),
    fracture: squaresOver(outcome, nodes.facets, FACET_SLOTS, rule(model.dimension), exact.fracture),
  };
}

export function errorsOf({ matrix, fracture }: Norms, isRelative = false): Record<string, number> {
  const root = (error: number, exact: number) => Math.sqrt(isRelative ? error / exact : error);
  return {
    matrixL2: root(matrix.error, matrix.exact),
    matrixH1: root(matrix.slopeError, matrix.exactSlope),
    fractureL2: root(fracture.error, fracture.exact),
    fractureH1: root(fracture.slopeError, fracture.exactSlope),
  };
}

export function trialOf(outcome: Outcome, norms: Norms): Trial {
  const read = headReader(outcome);
  return {
    errors: errorsOf(norms),
    unknowns: outcome.unknowns,
    converged: outcome.solved.converged,
    headAt: (point) => read(subtract(point, outcome.discretisation.model.origin)),
  };
}

/** The slope of the least-squares line through log error against log h. */
export function fittedRate(meshes: number[], errors: number[]): number {
  const centred = (values: number[]) =>
    values.map((value) => Math.log(value) - values.reduce((sum, other) => sum + Math.log(other), 0) / values.length);
  const [x, y] = [centred(meshes), centred(errors)];
  return -x.reduce((sum, value, k) => sum + value * y[k], 0) / x.reduce((sum, value) => sum + value * value, 0);
}
