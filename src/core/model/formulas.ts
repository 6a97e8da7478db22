// Compiles the scenario's values into functions of the model's coordinates.
import { add, toVec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { compileExpression, type Formula } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import { clause } from '../../scenario/messages';
import type { Value } from '../../scenario/schema';
import type { ModelDomain } from './model';

/** The far tail of a narrow peak counts as 0 below this, as the solver could not square it. */
const UNDERFLOW = 1e-100;

/** Compiles a value into a function of the model's coordinates, which refuses a result that is not finite. */
export function toFormula(value: Value, path: string, { origin, dimension }: ModelDomain): Formula {
  if (typeof value === 'number') return () => value;
  const formula = compileExpression(value);
  const checked: Formula = (x, y, z) => {
    const result = formula(x + origin[0], y + origin[1], z + origin[2]);
    if (Math.abs(result) < UNDERFLOW) return 0;
    if (Math.abs(result) <= LIMITS.largest) return result;
    const place = [x, y, z].slice(0, dimension).map((local, axis) => Number((local + origin[axis]).toPrecision(8)));
    return refuse(path, 'notFinite', {
      expression: `"${value}"`,
      value: result,
      where: clause('atPlace', { place: place.join(', ') }),
    });
  };
  const { over } = formula;
  if (over) checked.over = (min, max) => over(add(toVec3(min), origin), add(toVec3(max), origin));
  return checked;
}
