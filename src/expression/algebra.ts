import type { BinaryOperator, Expression } from './syntax.ts';

/** Builders of expressions that drop zeros and ones, and work out arithmetic on numbers. */

type Term = Expression | number;

export function literal(term: Term): Expression {
  return typeof term === 'number' ? { kind: 'number', value: term } : term;
}

/** NaN unless the term is a plain number. */
export function valueOf(term: Term): number {
  const node = literal(term);
  return node.kind === 'number' ? node.value : NaN;
}

export function binary(operator: BinaryOperator, a: Term, b: Term): Expression {
  return { kind: 'binary', operator, operands: [literal(a), literal(b)] };
}

export function call(name: string, ...operands: Term[]): Expression {
  return { kind: 'call', name, operands: operands.map(literal) };
}

export function choose(test: Expression, then: Term, otherwise: Term): Expression {
  if (valueOf(then) === valueOf(otherwise)) return literal(then);
  return { kind: 'conditional', operands: [test, literal(then), literal(otherwise)] };
}

/** What a negative term is the negative of. */
function opposite(term: Term): Expression | undefined {
  const node = literal(term);
  if (node.kind === 'number' && node.value < 0) return literal(-node.value);
  return node.kind === 'unary' && node.operator === '-' ? node.operands[0] : undefined;
}

export function negative(a: Term): Expression {
  if (!Number.isNaN(valueOf(a))) return literal(0 - valueOf(a));
  return opposite(a) ?? { kind: 'unary', operator: '-', operands: [literal(a)] };
}

export function sum(a: Term, b: Term): Expression {
  if (Number.isFinite(valueOf(a) + valueOf(b))) return literal(valueOf(a) + valueOf(b));
  if (valueOf(a) === 0) return literal(b);
  if (valueOf(b) === 0) return literal(a);
  const [minusA, minusB] = [opposite(a), opposite(b)];
  if (minusA && minusB) return negative(binary('+', minusA, minusB));
  return minusB ? binary('-', a, minusB) : binary('+', a, b);
}

export function difference(a: Term, b: Term): Expression {
  return sum(a, negative(b));
}

export function product(a: Term, b: Term): Expression {
  if (Number.isFinite(valueOf(a) * valueOf(b))) return literal(valueOf(a) * valueOf(b));
  if (valueOf(a) === 0 || valueOf(b) === 0) return literal(0);
  if (valueOf(a) === 1) return literal(b);
  if (valueOf(b) === 1) return literal(a);
  const [minusA, minusB] = [opposite(a), opposite(b)];
  if (minusA || minusB) return negative(minusA ? product(minusA, b) : product(a, minusB ?? b));
  const right = literal(b);
  // Chains lean left, so that they print without brackets.
  if (right.kind === 'binary' && right.operator === '*')
    return right.operands.reduce(product, literal(a));
  return binary('*', a, b);
}

export function quotient(a: Term, b: Term): Expression {
  return valueOf(a) === 0 || valueOf(b) === 1 ? literal(a) : binary('/', a, b);
}

export function power(a: Term, b: Term): Expression {
  if (valueOf(b) === 0) return literal(1);
  return valueOf(b) === 1 ? literal(a) : binary('^', a, b);
}
