import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differentiate, roughness } from './differentiate.ts';
import { compileExpression } from './evaluate.ts';
import { FUNCTIONS } from './functions.ts';
import { parseExpression } from './parse.ts';
import { printExpression } from './print.ts';

const valueOf = (text: string, x: number, y: number) =>
  compileExpression(parseExpression(text), new Map([['a', 1.7]])).at(Float64Array.of(x, y, 0))[0];
const derived = (text: string, name: string) =>
  printExpression(differentiate(parseExpression(text), name));

const ARGUMENTS = [['0.3*x*y + 0.1'], ['x*y + 0.2', 'x - y/3'], ['x*y', '0.1*x', '2 + y']];
const calls = [...FUNCTIONS].map(([name, { arity }]) => {
  if (name === 'acosh') return 'acosh(2 + x*y)';
  return name === 'smoothstep'
    ? 'smoothstep(0.1*y, 2 + x, x*y + 0.3)'
    : `${name}(${ARGUMENTS[arity - 1]})`;
});

test.each([
  ...calls,
  'x^y',
  '(-x)^3*y',
  '2^(x*y)',
  'x^a',
  '-x^2/(a + y*x)',
  'x - (y - x*x)',
  'x > y ? x*x*y : sin(x*y)',
  '(x < 0.5)*y^2 + !x',
  'hypot(x, y, x*y)',
])('first and second derivatives of %s match central differences', (text) => {
  const h = 1e-5;
  for (const formula of [text, derived(text, 'x')]) {
    for (const [x, y] of [
      [0.41, 0.83],
      [0.93, 0.27],
    ]) {
      const slopes = {
        x: (valueOf(formula, x + h, y) - valueOf(formula, x - h, y)) / (2 * h),
        y: (valueOf(formula, x, y + h) - valueOf(formula, x, y - h)) / (2 * h),
      };
      for (const [name, slope] of Object.entries(slopes)) {
        const gap = Math.abs(valueOf(derived(formula, name), x, y) - slope);
        expect(gap).toBeLessThan(1e-7 * (1 + Math.abs(slope)));
      }
    }
  }
});

test('derivatives read as one would write them', () => {
  expect(derived('sin(pi*x)*y', 'x')).toBe('pi*cos(pi*x)*y');
  expect(derived('x^3 - y', 'x')).toBe('3*x^2');
  expect(derived('cos(y)', 'x')).toBe('0');
});

test('a power of zero has a finite derivative', () => {
  expect(valueOf(derived(derived('x^2 + x^1', 'x'), 'x'), 0, 0)).toBe(2);
});

test('printing keeps the value of any expression', () => {
  const { node } = fc.letrec<{ node: string }>((tie) => ({
    node: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('x', 'y', '2', '0.5'),
      fc
        .tuple(tie('node'), fc.constantFrom(...'+ - * / ^ < == && ||'.split(' ')), tie('node'))
        .map((parts) => `(${parts.join('')})`),
      fc.tuple(fc.constantFrom('-', '!'), tie('node')).map((parts) => `(${parts.join('')})`),
      fc.tuple(tie('node'), tie('node'), tie('node')).map(([a, b, c]) => `(${a}?${b}:${c})`),
    ),
  }));
  const keeps = (text: string) => {
    expect(valueOf(printExpression(parseExpression(text)), 0.7, 1.3)).toBe(valueOf(text, 0.7, 1.3));
  };
  fc.assert(fc.property(node, keeps), { seed: 1, numRuns: 500 });
});

test.each([
  ['exp(x)*(a > 1 ? 2 : y)', 'smooth'],
  ['1 + abs(x)', 'kink'],
  ['2*(x < 0.5 ? 1 : 9)', 'jump'],
  ['1 + step(y)', 'jump'],
  ['1 + (x > y)', 'jump'],
])('%s is %s', (text, kind) => expect(roughness(parseExpression(text))).toBe(kind));
