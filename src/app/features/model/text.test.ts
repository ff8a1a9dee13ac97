import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sceneWith } from '../../../scene/testing/scenes.ts';
import { parametersFor } from './parameters.ts';
import { faultLine, formatSource } from './source-text.ts';

test('formatted JSON reads back as it was', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(JSON.stringify(JSON.parse(formatSource(value)))).toBe(JSON.stringify(value));
    }),
    { seed: 1 },
  );
});

const TEXT = `{
  "title": "wells: [\\"",
  "wells": [
    { "at": [0, 0] },
    {
      "at": [9, 9]
    }
  ],
  "boundary": {
    "left": {}
  }
}`;

test.each([
  ['wells[1].at: outside.', 6],
  ['wells[0].rate: is missing.', 4],
  ['boundary: unknown boundary "left".', 10],
  ['line 7, column 2: expected ","', 7],
  ['the rates do not balance.', undefined],
])('"%s" points at line %s', (message, line) => {
  expect(faultLine(TEXT, message)).toBe(line);
});

test('a formula adds the names it needs, and drops those that nothing else uses', () => {
  const after = 'c * sin(pi * x) + 1e3';
  const scene = sceneWith({
    parameters: { a: 2, b: 3, spare: 4 },
    permeability: after,
    source: 'b',
  });
  expect(Object.keys(parametersFor(scene, 'a + b', after)!)).toEqual(['b', 'spare', 'c']);
});
