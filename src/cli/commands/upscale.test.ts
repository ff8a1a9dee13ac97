import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { upscaleScene } from '../../index.ts';
import { sceneWith } from '../../scene/testing/scenes.ts';
import { run } from '../testing/in-process.ts';

const folder = mkdtempSync(join(tmpdir(), 'darcylab-'));
afterAll(() => rmSync(folder, { recursive: true }));
const beds = sceneWith({ permeability: 'y < 0.5 ? 9 : 1' });
const [scene, coarse, table] = ['beds.json', 'coarse.json', 'k.csv'].map((name) =>
  join(folder, name),
);
writeFileSync(scene, JSON.stringify(beds));

test('without a grid it prints the bounds', async () => {
  const { status, out } = await run('upscale', scene);
  expect(status).toBe(0);
  expect(out).toMatch(/Kxx +5 +5\nKxy +0 +0\nKyy +1.8 +1.8\n/);
});

test('the coarse scene that it writes gives the flow that it reports, as the library does', async () => {
  const { out } = await run(
    'upscale',
    scene,
    '--grid',
    '2x1',
    '--json',
    '--out',
    coarse,
    '--out',
    table,
  );
  const { comparison, blocks } = JSON.parse(out);
  expect(comparison.coarse.outflow).toBeCloseTo(5, 7);
  expect(JSON.parse((await run('solve', coarse, '--json')).out).outflow).toBe(
    comparison.coarse.outflow,
  );
  expect(readFileSync(table, 'utf8').trim().split('\n')).toHaveLength(3);
  const found = await upscaleScene(beds, { grid: [2, 1] });
  expect(found.blocks).toEqual(blocks);
  expect(found.scene).toEqual(JSON.parse(readFileSync(coarse, 'utf8')));
});

test.each([
  ['--grid', 'many'],
  ['--grid', '2x2x2'],
  ['--out', 'k.vtu'],
  ['--refine', 'x'],
])('%s %s is bad input', async (...flags) =>
  expect((await run('upscale', scene, ...flags)).status).toBe(2),
);
