import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { solveScene } from '../index.ts';
import { CLI, ROOT, SCENE, scratchFolder } from './testing/built.ts';

const path = join(scratchFolder(), 'scene.json');
const scene = {
  ...SCENE,
  permeability: '1 + 9*x*y',
  solver: { method: 'pgmhm', options: { boxes: 4, pressure: 'enriched', workers: 2 } },
};
writeFileSync(path, JSON.stringify(scene));

const PROGRAM = `
import { solveScene } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/library/index.js')))};
const { diagnostics, pressure } = await solveScene(${JSON.stringify(scene)});
console.log(JSON.stringify({ diagnostics, pressure }));
`;

test.each([
  ['command line', [CLI, 'solve', path, '--json']],
  ['library', ['--input-type=module', '--eval', PROGRAM]],
])('the built %s solves local problems on threads, and then ends', async (_, args) => {
  const printed = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  const alone = await solveScene(scene);
  expect([printed.diagnostics.workers, alone.diagnostics?.workers]).toEqual([2, 0]);
  expect(printed.pressure).toEqual(alone.pressure);
});
