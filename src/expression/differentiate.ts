import { InputError } from '../core/errors.ts';
import {
  binary,
  call,
  choose,
  difference,
  literal,
  negative,
  power,
  product,
  quotient,
  sum,
  valueOf,
} from './algebra.ts';
import { COORDINATES } from './functions.ts';
import { parseExpression } from './parse.ts';
import type { Expression } from './syntax.ts';

/** The partial derivatives of each function by its arguments a, b and c. */
// prettier-ignore
const PARTIALS: Readonly<Record<string, readonly string[] | undefined>> = {
  sin: ['cos(a)'], cos: ['-sin(a)'], tan: ['1/cos(a)^2'],
  asin: ['1/sqrt(1-a^2)'], acos: ['-1/sqrt(1-a^2)'], atan: ['1/(1+a^2)'],
  sinh: ['cosh(a)'], cosh: ['sinh(a)'], tanh: ['1/cosh(a)^2'],
  asinh: ['1/sqrt(a^2+1)'], acosh: ['1/sqrt(a^2-1)'], atanh: ['1/(1-a^2)'],
  exp: ['exp(a)'], log: ['1/a'], ln: ['1/a'], log10: ['1/(a*ln(10))'], log2: ['1/(a*ln(2))'],
  sqrt: ['0.5/sqrt(a)'], cbrt: ['1/(3*cbrt(a)^2)'], abs: ['sign(a)'],
  erf: ['2*exp(-a^2)/sqrt(pi)'], erfc: ['-2*exp(-a^2)/sqrt(pi)'],
  sign: ['0'], floor: ['0'], ceil: ['0'], round: ['0'], step: ['0'],
  atan2: ['b/(a^2+b^2)', '-a/(a^2+b^2)'],
  hypot: ['a/hypot(a,b)', 'b/hypot(a,b)'],
  mod: ['1', '-floor(a/b)'],
};
const JUMPING = ['sign', 'floor', 'ceil', 'round', 'step', 'mod'];
const KINKED = ['abs', 'min', 'max', 'clamp'];

/** The derivative by `name`, wherever there is one: jumps and kinks are passed over. */
export function differentiate(node: Expression, name: string): Expression {
  if (node.kind === 'number') return literal(0);
  if (node.kind === 'name') return literal(node.name === name ? 1 : 0);
  const d = (operand: Expression): Expression => differentiate(operand, name);
  const [a, b, c] = node.operands;
  if (node.kind === 'unary') return node.operator === '-' ? negative(d(a)) : literal(0);
  if (node.kind === 'conditional') return choose(a, d(b), d(c));

  const operation = node.kind === 'call' ? node.name : node.operator;
  switch (operation) {
    case '+':
      return sum(d(a), d(b));
    case '-':
      return difference(d(a), d(b));
    case '*':
      return sum(product(d(a), b), product(a, d(b)));
    case '/':
      return difference(quotient(d(a), b), quotient(product(a, d(b)), power(b, 2)));
    case '^':
    case 'pow':
      // A constant exponent leaves no logarithm, so that the base may be negative.
      return sum(
        product(product(b, d(a)), power(a, difference(b, 1))),
        product(product(d(b), call('ln', a)), node),
      );
    case 'min':
    case 'max':
      return choose(binary(operation === 'min' ? '<' : '>', a, b), d(a), d(b));
    case 'clamp':
      return d(call('min', call('max', a, b), c));
    case 'smoothstep': {
      const share = call('clamp', quotient(difference(c, a), difference(b, a)), 0, 1);
      return product(product(6, d(share)), product(share, difference(1, share)));
    }
  }
  if (node.kind === 'binary') return literal(0);

  return node.operands.reduce((total, operand, k) => {
    const inner = d(operand);
    if (valueOf(inner) === 0) return total;
    const rule = PARTIALS[node.name]?.[k];
    if (!rule) throw new InputError(`the function ${node.name} cannot be differentiated.`);
    return sum(total, product(inner, substitute(parseExpression(rule), node.operands)));
  }, literal(0));
}

function substitute(rule: Expression, given: readonly Expression[]): Expression {
  if (rule.kind === 'number') return rule;
  if (rule.kind === 'name') return given[['a', 'b', 'c'].indexOf(rule.name)] ?? rule;
  return { ...rule, operands: rule.operands.map((operand) => substitute(operand, given)) };
}

export function dependsOnPosition(node: Expression): boolean {
  if (node.kind === 'name') return COORDINATES.includes(node.name);
  return node.kind !== 'number' && node.operands.some(dependsOnPosition);
}

/** The worst that the form of an expression allows along x, y and z. Its values may be smoother. */
export function roughness(node: Expression): 'smooth' | 'kink' | 'jump' {
  if (node.kind === 'number' || node.kind === 'name' || !dependsOnPosition(node)) return 'smooth';
  const inner = node.operands.map(roughness);
  const jumps =
    node.kind === 'conditional'
      ? dependsOnPosition(node.operands[0])
      : node.kind === 'call'
        ? JUMPING.includes(node.name)
        : !'+-*/^'.includes(node.operator);
  if (jumps || inner.includes('jump')) return 'jump';
  const kinks = node.kind === 'call' && KINKED.includes(node.name);
  return kinks || inner.includes('kink') ? 'kink' : 'smooth';
}
