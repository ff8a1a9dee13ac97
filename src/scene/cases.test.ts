import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readScene } from './parse.ts';
import { SceneSession } from './session.ts';

const { DARCYLAB_DATA, DARCYLAB_FULL } = process.env;
const folder = join(DARCYLAB_DATA ?? '', 'cases');
const names = DARCYLAB_DATA ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];

function reference(name: string) {
  const lines = readFileSync(join(folder, 'README.md'), 'utf8').split('\n');
  const row = lines.find((line) => line.startsWith(`| \`${name}\``))!;
  const [cells, flow, mean] = row.split('|').slice(2, 5).map(Number);
  return { cells, flow, mean };
}

describe.skipIf(!DARCYLAB_DATA)('reference cases', () => {
  test('there are some', () => expect(names.length).toBeGreaterThan(10));

  for (const name of names) {
    const whole = name === 'spe10-whole.json';
    test.skipIf(whole && !DARCYLAB_FULL)(name, async () => {
      const session = new SceneSession((file) => readFile(join(folder, file)));
      const { summary } = await session.solve(await readScene(await readFile(join(folder, name))));
      const { cells, flow, mean } = reference(name);
      const tolerance = whole ? 1e-5 : 1e-6;
      expect(summary).toMatchObject({ converged: true, cells });
      expect(Math.abs(summary.flow.xmax / flow - 1)).toBeLessThan(tolerance);
      expect(Math.abs(summary.pressure.mean - mean)).toBeLessThan(tolerance);
      expect(summary.massImbalance).toBeLessThan(1e-10);
    });
  }
});
