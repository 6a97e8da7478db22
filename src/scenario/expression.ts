// A parser of our own, because the stock JavaScript ones read -x^2 as (-x)^2.
import { LIMITS } from './limits';

export type Formula = (x: number, y: number, z: number) => number;

const UNARY_NAMES = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'exp',
  'log',
  'log10',
  'sqrt',
  'abs',
  'sign',
  'floor',
  'ceil',
] as const;
const UNARY = new Map<string, (a: number) => number>([
  ...UNARY_NAMES.map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
]);
const BINARY = new Map<string, (a: number, b: number) => number>(
  (['min', 'max', 'pow', 'atan2', 'hypot'] as const).map((name) => [name, Math[name]]),
);

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\*\*|\S/g;

class ExpressionError extends Error {}

/** The formulas that do not depend on x, y or z. Those are worked out once, rather than at every point. */
const constants = new WeakSet<Formula>();

function constant(value: number): Formula {
  const formula = () => value;
  constants.add(formula);
  return formula;
}

const folded = (formula: Formula, ...operands: Formula[]): Formula =>
  operands.every((operand) => constants.has(operand)) ? constant(formula(0, 0, 0)) : formula;

const NAMES = new Map<string, Formula>([
  ['x', (x) => x],
  ['y', (_x, y) => y],
  ['z', (_x, _y, z) => z],
  ['pi', constant(Math.PI)],
  ['e', constant(Math.E)],
]);

const combine = (operator: string, a: Formula, b: Formula): Formula => folded(operation(operator, a, b), a, b);

function operation(operator: string, a: Formula, b: Formula): Formula {
  if (operator === '+') return (x, y, z) => a(x, y, z) + b(x, y, z);
  if (operator === '-') return (x, y, z) => a(x, y, z) - b(x, y, z);
  if (operator === '*') return (x, y, z) => a(x, y, z) * b(x, y, z);
  if (operator === '/') return (x, y, z) => a(x, y, z) / b(x, y, z);
  return (x, y, z) => a(x, y, z) ** b(x, y, z);
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: string[]) {}

  whole(): Formula {
    const formula = this.sum();
    const rest = this.tokens.at(this.position);
    if (rest !== undefined) throw new ExpressionError(`expected an operator (+ - * / ^) before "${rest}"`);
    return formula;
  }

  private take(...choices: string[]): string | undefined {
    return choices.includes(this.tokens[this.position]) ? this.tokens[this.position++] : undefined;
  }

  private expect(token: string, purpose: string): void {
    if (!this.take(token)) throw new ExpressionError(`expected "${token}" ${purpose}`);
  }

  private chain(operators: string[], operand: () => Formula): Formula {
    let formula = operand();
    for (let operator = this.take(...operators); operator; operator = this.take(...operators)) {
      formula = combine(operator, formula, operand());
    }
    return formula;
  }

  private sum(): Formula {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Formula {
    if (++this.depth > LIMITS.expressionDepth) {
      throw new ExpressionError(`nested deeper than the limit of ${LIMITS.expressionDepth}`);
    }
    const sign = this.take('+', '-');
    const formula = sign ? this.signed() : this.power();
    this.depth--;
    return sign === '-' ? folded((x, y, z) => -formula(x, y, z), formula) : formula;
  }

  private power(): Formula {
    const base = this.atom();
    return this.take('^', '**') ? combine('^', base, this.signed()) : base;
  }

  private atom(): Formula {
    const token = this.tokens.at(this.position++);
    if (token === undefined) throw new ExpressionError('ends where a number or a name should follow');
    if (token === '(') {
      const inner = this.sum();
      this.expect(')', 'to close a bracket');
      return inner;
    }
    if (/^\.?\d/.test(token)) {
      return constant(Number(token));
    }
    return NAMES.get(token) ?? this.call(token);
  }

  private call(name: string): Formula {
    const unary = UNARY.get(name);
    const binary = BINARY.get(name);
    if (!unary && !binary) {
      const known = [...NAMES.keys(), ...UNARY.keys(), ...BINARY.keys()].join(', ');
      throw new ExpressionError(`"${name}" is not known; allowed names are ${known}`);
    }
    this.expect('(', `after ${name}`);
    const a = this.sum();
    if (binary) this.expect(',', `and a second argument to ${name}`);
    const b = binary ? this.sum() : a;
    this.expect(')', `to close ${name}(`);
    if (binary) return (x, y, z) => binary(a(x, y, z), b(x, y, z));
    return (x, y, z) => unary!(a(x, y, z));
  }
}

/** Turns text into a tree of closures; the text itself is never run. */
export function compileExpression(text: string): Formula {
  if (text.length > LIMITS.expressionLength) {
    throw new ExpressionError(`longer than the limit of ${LIMITS.expressionLength} characters`);
  }
  return new Parser(text.match(TOKEN) ?? []).whole();
}
