import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../core/errors.ts';
import { compileExpression } from './evaluate.ts';
import { parseExpression } from './parse.ts';

const compile = (text: string) => compileExpression(parseExpression(text), new Map([['k', 7]]));
const evaluate = (text: string) => compile(text).at(Float64Array.of(3, 2, -1))[0];

test.each([
  ['-x^2', -9],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['2^-y*4', 1],
  ['-y^-2', -0.25],
  ['10 - x - y', 5],
  ['12 / x / y', 2],
  ['1 + y * x^2', 19],
  ['1e-3 + .5E1 + 2.', 7.001],
  ['x > y && z > 0 || k == 7', 1],
  ['x < y ? 1 : z < 0 ? 2 : 3', 2],
  ['!(x != 3) + (x >= 3) + (x <= 2)', 2],
  ['max(x, y, k) + min(x, z) + hypot(x, 4, 12)', 19],
  ['mod(z, x) + clamp(x, 0, 1) + step(z) + smoothstep(0, 4, y)', 3.5],
  ['log(exp(y)) + log10(100) + cos(pi) + t', 3],
  ['z > 0 ? sqrt(z) : 4', 4],
  ['z > 0 && sqrt(z) > 1', 0],
])('%s is %s', (text, value) => expect(evaluate(text)).toBeCloseTo(value, 13));

test('a comparison does not hide an undefined value', () => {
  expect(evaluate('sqrt(z) > 1 ? 1 : 2')).toBeNaN();
});

test('constants are recognised, and every point of a long list gets its own value', () => {
  expect(compile('2 * k').constant).toBe(14);
  const points = Float64Array.from({ length: 3000 }, (_, k) => k);
  const expected = Float64Array.from({ length: 1000 }, (_, k) => 3 * k * (3 * k + 1) - (3 * k + 2));
  expect(compile('x * y - z').at(points)).toEqual(expected);
});

test.each([
  ['', /empty/],
  ['1 +', /found the end at character 4/],
  ['(x', /expected "\)"/],
  ['2x', /found "x" at character 2. Write products with \*/],
  ['x ** 2', /Write powers with \^/],
  ['0,5', /decimal mark/],
  ['0 < x < 1', /do not chain/],
  ['1 + foo', /unknown name "foo" at character 5. Known names: x, y, z, t, pi, k/],
  ['sinn(x)', /unknown function "sinn" at character 1. Known functions: .*sin, /],
  ['atan2(x)', /takes 2 arguments, not 1/],
  ['constructor', /unknown name/],
  ['toString(1)', /unknown function/],
  ['x.y', /found "\."/],
])('"%s" is refused', (text, message) => expect(() => compile(text)).toThrow(message));

test.each(['(', '-', 'sin(', 'x^', 'x+', '1?1:', '+'])('100,000 of %s name the limit', (piece) => {
  expect(() => compile(`${piece.repeat(100_000)}1`)).toThrow(/limit is 1,000 levels/);
});

test('any jumble of tokens gives a value or an input error', () => {
  const tokens = [...'xk12.e+-*/^()?:,<=!& é', 'sin(', 'max(', '&&', '😀'];
  const jumble = fc.array(fc.constantFrom(...tokens), { maxLength: 12 });
  const property = fc.property(jumble, (parts) => {
    try {
      return typeof evaluate(parts.join('')) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
