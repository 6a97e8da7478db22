// The standard errors of a least-squares fit, from its linearised covariance
//
//     covariance = s^2 (J'J)^-1,   s^2 = (sum of squared residuals) / (readings - parameters)
//
// where J is the Jacobian at the fit. A small eigenvalue of J'J, with J's columns normalised, marks correlated parameters.
import type { Adjustable } from '../../scenario/adjustable';
import { type Message, message } from '../../scenario/messages';
import { type Comparison, sumOfSquares } from './comparison';
import { type Jacobian, normalEigenpairs } from './levenbergMarquardt';

/** A change that moves the curves by less than this share of their size is lost in the mesh's error. */
const UNSEEN = 3e-3;
/** Two parameters cannot be told apart if the cosine between their columns of the Jacobian is above this. */
const ALIKE = 0.998;

/** Approximates Student's t for 68%, because a variance from a few residuals is itself unsure. */
const studentFactor = (freedom: number): number => 1 + 0.5 / freedom + 0.33 / freedom ** 2;

/** A reading at t = 0 says nothing of a change. */
export const readingCount = ({ pairings }: Comparison): number =>
  pairings.reduce((sum, { times }) => sum + times.filter(Boolean).length, 0);

/**
 * Gives each parameter's standard error, or null where the observations do not fix it, and why not. The scatter's part averages
 * out over many readings. The mesh's does not, and is taken as uniform up to the most that it could move the parameter.
 */
export function standardErrors(
  parameters: Adjustable[],
  jacobian: Jacobian,
  comparison: Comparison,
): { errors: (number | null)[]; warnings: Message[] } {
  const { pairings, residuals } = comparison;
  const names = parameters.map(({ name }) => name);
  const size = Math.sqrt(sumOfSquares(pairings.flatMap(({ measured }) => measured)));
  const lengths = jacobian.map((column) => Math.sqrt(sumOfSquares(column)));
  const seen = [...names.keys()].filter((k) => lengths[k] > UNSEEN * size);
  const directions = seen.map((k) => jacobian[k].map((entry) => entry / lengths[k]));
  const eigenpairs = normalEigenpairs(directions);
  const groups = eigenpairs
    .filter(({ value }) => value < 1 - ALIKE)
    .map(({ direction }) => {
      // A parameter with a small effect takes part if it must change much to keep the curves as they are.
      const changes = seen.map((k, place) => Math.abs(direction[place]) / lengths[k]);
      return seen.filter((_, place) => Math.abs(direction[place]) > 0.2 || changes[place] > Math.max(...changes) / 2);
    });
  const freedom = readingCount(comparison) - names.length;
  const scatter = studentFactor(freedom) * Math.sqrt(sumOfSquares(residuals) / freedom);
  const bounds = pairings.flatMap(({ times, meshError }) => times.map(() => meshError));
  const errorOf = (k: number): number => {
    const inverseRow = seen.map((_, other) =>
      eigenpairs.reduce(
        (sum, { value, direction }) =>
          sum + (direction[seen.indexOf(k)] * direction[other]) / Math.max(value, 1 - ALIKE),
        0,
      ),
    );
    // This is the parameter's row of the pseudoinverse: how far each reading moves it.
    const influences = residuals.map((_, row) =>
      inverseRow.reduce((sum, part, other) => sum + part * directions[other][row], 0),
    );
    const ofMesh =
      influences.reduce((sum, influence, row) => sum + Math.abs(influence) * bounds[row], 0) / Math.sqrt(3);
    return Math.hypot(scatter * Math.sqrt(inverseRow[seen.indexOf(k)]), ofMesh) / lengths[k];
  };
  const isCorrelated = (k: number) => groups.some((group) => group.includes(k));
  const errors = names.map((_, k) => (seen.includes(k) && !isCorrelated(k) && freedom > 0 ? errorOf(k) : null));
  const isInsensitive = (k: number) => !seen.includes(k) || (errors[k] ?? 0) > (parameters[k].reach || Infinity);
  return {
    errors: errors.map((error, k) => (isInsensitive(k) ? null : error)),
    warnings: [
      ...names.flatMap((name, k) => (isInsensitive(k) ? message('observations', 'insensitive', { name }) : [])),
      ...groups.map((group) =>
        message('observations', 'correlated', { names: group.map((k) => names[k]).join(' from ') }),
      ),
      ...(freedom > 0 ? [] : [message('observations', 'noDegreeOfFreedom')]),
    ],
  };
}
