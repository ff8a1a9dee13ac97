import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../core/errors.ts';
import { parseJson } from './json.ts';
import { parseScene, readScene } from './parse.ts';
import { sceneWith } from './testing/scenes.ts';

test.each<[object, RegExp]>([
  [
    { permeability: undefined, permeabilty: 1 },
    /^permeabilty: unknown key. Did you mean "permeability"/,
  ],
  [{ permeability: undefined }, /^permeability: is missing/],
  [{ toString: 1 }, /^toString: unknown key/],
  [{ mesh: { grid: [4, 4], sise: [1, 1] } }, /^mesh.sise: unknown key. Did you mean "size"/],
  [{ mesh: { grd: [4, 4] } }, /^mesh: unknown key "grd". Did you mean "grid"/],
  [{ mesh: { grid: [4, 4], file: 'a' } }, /^mesh: has both "grid" and "file"/],
  [{ mesh: { grid: [4, 0.5] } }, /^mesh.grid\[1\]: must be a whole number, 1 or more, not 0.5/],
  [{ mesh: { grid: [4, 4], cell: 'quad' } }, /^mesh.cell: must be one of triangle, quadrilateral/],
  [{ permeability: Infinity }, /^permeability: must be a finite number/],
  [{ permeability: { random: { seed: 1 } } }, /^permeability.random.length: is missing/],
  [{ permeability: { regions: { a: true } } }, /^permeability.regions.a: must be a number/],
  [{ source: [1, 2] }, /^source: must be a number, an expression or an object, not a list/],
  [{ boundary: [] }, /^boundary: must be an object/],
  [{ boundary: { xmin: 1 } }, /^boundary.xmin: must be an object with one of "pressure"/],
  [{ boundary: { xmin: { pressure: 1, flux: 0 } } }, /has both "pressure" and "flux"/],
  [{ boundary: { constructor: { flux: 0 } } }, /"constructor" cannot be used/],
  [
    { strokes: [{ points: [[0, 0]], radius: 1, value: -1 }] },
    /^strokes\[0\].value: must be a number from/,
  ],
  [{ parameters: { x: 1 } }, /^parameters.x: expressions already use/],
  [{ solver: [] }, /^solver: must be an object/],
  [{ version: 2, novelty: 1 }, /version 2, from a newer Darcylab/],
  [{ version: '1' }, /^version: must be 1, not "1"/],
  [{ version: undefined }, /^version: is missing/],
])('%j is refused', (changes, message) => {
  expect(() => parseScene({ ...sceneWith(), ...changes })).toThrow(message);
});

test('a scene nested 100,000 deep names the limit', async () => {
  let permeability: unknown = 1;
  for (let k = 0; k < 100_000; k++) permeability = { regions: { a: permeability } };
  expect(() => parseScene({ ...sceneWith(), permeability })).toThrow(/limit is 64 levels/);
  await expect(readScene('['.repeat(100_000))).rejects.toThrow(/limit is 200 levels/);
});

test('byte-order marks, UTF-16 and CRLF change nothing', async () => {
  const scene = sceneWith({ title: 'Tóth' });
  const text = `\uFEFF${JSON.stringify(scene, null, 2).replaceAll('\n', '\r\n')}`;
  const wide = () => Buffer.from(text, 'utf16le');
  for (const content of [text, Buffer.from(text), wide(), wide().swap16()]) {
    expect(await readScene(content)).toEqual(scene);
  }
});

test.each([
  ['{\n  "a": 1\n  "b": 2 }', /^line 3, column 3: expected "," or "}"/],
  ['{\r\n"a": [1,],\r\n}', /^line 2, column 8: JSON allows no comma before "]"/],
  ['{ // note', /^line 1, column 3: .*no comments/],
  ['{"a": .5}', /^line 1, column 7: expected a value but found ".5"/],
  ['{"a": "C:\\data"}', /backslash/],
  ['{"a": 1, "a": 2}', /^line 1, column 10: the key "a" appears twice/],
  ['{"a": [1', /cut off/],
  [' ', /empty/],
])('bad JSON %j is placed', (text, message) => expect(readScene(text)).rejects.toThrow(message));

test('the JSON check agrees with JSON.parse', () => {
  const mark = fc.constantFrom(...'{}[]",:\\0-.e \n', '');
  const property = fc.property(fc.json({ maxDepth: 2 }), fc.nat(40), mark, (json, at, added) => {
    const text = json.slice(0, at) + added + json.slice(at + 1);
    try {
      expect(parseJson(text)).toEqual(JSON.parse(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!error.message.includes('twice')) expect(() => JSON.parse(text)).toThrow();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
