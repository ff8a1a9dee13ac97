import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../core/errors.ts';
import { applyChanges, parseChanges } from './changes.ts';
import { evaluate, parseAnswer, parseFormula, roundsTo } from './formulas.ts';
import { controlsOf, parseLesson } from './parse.ts';
import { faultsOf } from './testing/verify.ts';

const [, EXAMPLE] = readFileSync('docs/writing-lessons.md', 'utf8').split(/^````.*\n/m);
const edited = (from: string, to: string) => EXAMPLE.replace(from, () => to);
const lineOf = (text: string) => EXAMPLE.slice(0, EXAMPLE.indexOf(text)).split('\n').length;

test('a step opens on the scene that the one before left', () => {
  const [first, second] = parseLesson(`\uFEFF${EXAMPLE.replaceAll('\n', '\r\n')}`).steps;
  expect(first.opening.scene.parameters).toEqual({ k: 1 });
  expect(first.reveal.scene.parameters).toEqual({ k: 0.01 });
  expect(second.opening.scene).toBe(first.reveal.scene);
  expect(second.reveal.scene).toBe(second.opening.scene);
  expect(controlsOf(second.opening)).toMatchObject([{ label: 'Clay', min: 0.001, log: true }]);
});

test.each([
  ['version: 1', 'version: 2', /newer Darcylab/],
  ['summary:', 'sumary:', /Did you mean "summary"/],
  ['## Sand', 'Sand', /start with a "## Heading"/],
  ['"permeability":', '"permeability"', /expected ":"/],
  ['```scene\n{ "version": 1,', '```scene\n{ "version": 1, "colour": 1,', /colour/],
  ['$u = -K \\nabla p$', '$\\nabbla p$', /in mathematics: Undefined control sequence/],
  ['{{1.00 = outflow}}', '{{1.00 = outflow +}}', /found the end/],
  ['{{outflow}}', '{{outflow; many}}', /number of digits/],
  ['Resistances', '[a](javascript:alert(1))', /a link must start/],
  ['Resistances', '<javascript:alert(1)>', /a link must start/],
  ['Resistances', '![a](data:image/png;base64,AA)', /a link must start/],
  ['```predict\n', '```predict\n- [x] Both.\n', /one choice marked/],
  ['parameters.k = 0.01', 'parameters.k = clay', /not JSON/],
  ['parameters.k = 0.01', '__proto__.k = 1', /not a path/],
  ['```set\n', '```set\nmesh.grid.7 = 1\n', /a list of 2 has no entry "7"/],
  ['slider parameters.k', 'slider parameters.c', /no number at parameters.c/],
  ['slider', 'slidder', /Did you mean "slider"/],
  ['0.001 1 log', '0 1 log', /must start above 0/],
  ['```exercise\n', '```exercise\n```\n```text\n', /either "goal:" or "answer:"/],
  ['That is', '```check\nThat is', /never closed/],
])('%j as %j is refused with its line', (from, to, message) => {
  expect(() => parseLesson(edited(from, to))).toThrow(message);
  expect(() => parseLesson(edited(from, to))).toThrow(new RegExp(`^line ${lineOf(from)}\\b`));
});

test('HTML is never a token, and KaTeX makes no links', () => {
  const text = '<div onclick="x()">\n\n<script>a</script> $\\href{https://a.b}{c}$\n\n</div>';
  const json = JSON.stringify(parseLesson(edited('With', text)));
  expect(json).not.toMatch(/"type":"html"|<a /);
});

test('any damage to a lesson leaves a lesson or an input error', () => {
  const marks = fc.constantFrom('', '\n', '```', '$', '{{', '|', '=', '"', '## ', '- [x] ', ';');
  const damage = fc.property(fc.nat(EXAMPLE.length), fc.nat(30), marks, (at, cut, mark) => {
    try {
      return parseLesson(EXAMPLE.slice(0, at) + mark + EXAMPLE.slice(at + cut)).steps.length > 0;
    } catch (error) {
      return error instanceof InputError && /^line \d+/.test(error.message);
    }
  });
  fc.assert(damage, { seed: 1, numRuns: 200 });
});

test.each([
  ['{{0.0917 = outflow}}', '{{0.0918 = outflow}}', /is 0.0917\d+, not 0.0918/],
  ['{{outflow}}', '{{outfloww}}', /Did you mean "outflow"/],
  ['That is', '```check\noutflow > 2\n```\n', /outflow > 2 is false/],
  ['parameters.k = 0.091', 'parameters.k = 0.5', /the solution misses/],
  ['< 0.02', '< 2', /met before/],
  ['0.001 1 log', '-1 1', /permeability/i],
])('the course’s test notices %j as %j', async (from, to, message) => {
  expect((await faultsOf(parseLesson(edited(from, to)))).join()).toMatch(message);
});

test('changes copy, add and remove', () => {
  const before = { a: { b: [1, 2] }, c: 1, kept: {} };
  const after = applyChanges(before, parseChanges('a.b.0, a.b.2 = 5; c = null; d.e = "x; y = z"'));
  expect(after).toEqual({ a: { b: [5, 2, 5] }, d: { e: 'x; y = z' }, kept: {} });
  expect(after.kept).toBe(before.kept);
  expect(before.a.b).toEqual([1, 2]);
});

test('formulas read paths, and claims hold to their last digit', () => {
  const readings = { flow: { xmax: 2 }, wells: [{ rate: 3 }], k: { value: 4 }, converged: true };
  const formula = parseFormula('1e-1 * flow.xmax + max (wells.0.rate, k) + converged + cos(pi)');
  expect(evaluate(formula, readings)).toBeCloseTo(4.2, 14);
  expect(['0.25', '0.3', '2.5e-1', '0'].map((text) => roundsTo(0.254, text))).not.toContain(false);
  expect(['0.250', '0.2', '2.6e-1'].map((text) => roundsTo(0.254, text))).not.toContain(true);
  expect(roundsTo(1240, '1,240')).toBe(true);
  expect(parseAnswer('−1/8')).toBe(-0.125);
  expect(() => parseAnswer('x')).toThrow(InputError);
});
