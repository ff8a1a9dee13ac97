import { expect, test } from 'vitest';
import { bundle, sceneText } from './bundle.ts';
import { readScene } from './parse.ts';
import { sceneWith, sessionOn } from './testing/scenes.ts';

const filesOf = (texts: Record<string, string>) =>
  new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)]));
const mesh = { grid: [2, 1] };

async function inflowAlone(text: string) {
  return (await sessionOn().solve(await readScene(text))).summary.inflow;
}

test('a bundle needs no other file, and holds none that it does not need', async () => {
  const scene = sceneWith({
    mesh,
    permeability: { file: 'data/k.csv' },
    files: { 'older.csv': 'MQ==' },
  });
  const bundled = bundle(scene, filesOf({ 'k.csv': '1\n3\n', 'old.csv': '5\n5\n' }));
  expect(Object.keys(bundled.files!)).toEqual(['data/k.csv']);
  expect(await inflowAlone(sceneText(bundled))).toBeCloseTo(1.5, 7);
  expect(bundle(bundled, new Map())).toEqual(bundled);
});

test('files that another includes go too', async () => {
  const files = filesOf({ 'deck.grdecl': "INCLUDE\n'k.inc' /\n", 'k.inc': 'PERMX\n1 3 /\n' });
  const bundled = bundle(sceneWith({ mesh, permeability: { file: 'deck.grdecl' } }), files);
  expect(await inflowAlone(sceneText(bundled))).toBeCloseTo(1.5, 7);
});

test('the text has short lists on one line, and leaves strings alone', () => {
  const scene = sceneWith({ title: '[\n  1,   2\n] and [ 3,   4 ]', gravity: [-1e-30, 2.5] });
  expect(sceneText(scene)).toContain('"gravity": [-1e-30, 2.5]');
  expect(JSON.parse(sceneText(scene))).toEqual(scene);
});
