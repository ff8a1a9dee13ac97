import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sessionOn } from '../testing/scenes.ts';
import { readScene } from '../parse.ts';
import { sceneJsonSchema } from './json-schema.ts';

const page = (name: string) =>
  readFileSync(new URL(`../../../docs/${name}`, import.meta.url), 'utf8');

test('docs/scene.schema.json is current (npx tsx scripts/write-schema.ts)', () => {
  expect(JSON.parse(page('scene.schema.json'))).toEqual(sceneJsonSchema());
});

test.each(['scene.md', 'ensembles.md'])('the scenes in %s solve', async (name) => {
  const examples = [...page(name).matchAll(/```json\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, text] of examples) {
    const { summary } = await sessionOn().solve(await readScene(text));
    expect(summary).toMatchObject({ converged: true, notices: [] });
  }
});
