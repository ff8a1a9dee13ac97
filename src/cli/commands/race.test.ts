import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SCENE, scratchFolder } from '../testing/built.ts';
import { run } from '../testing/in-process.ts';

const folder = scratchFolder();
function saved(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const market = (text: string) => `%%MatrixMarket matrix ${text}`;
const scene = saved('scene.json', JSON.stringify({ ...SCENE, permeability: '1 + x*y' }));
const chain = market('coordinate real symmetric\n3 3 5\n1 1 2\n2 1 -1\n2 2 2\n3 2 -1\n3 3 2\n');

test('a scene and its exported system give the same race', async () => {
  await run('export', scene, join(folder, 'a.mtx'));
  const flags = ['--solver', 'jacobi', '--solver', 'cg+sgs,ordering=natural', '--json'];
  const counts = async (...files: string[]) => {
    const { status, out } = await run('race', ...files, ...flags);
    expect(status).toBe(0);
    return JSON.parse(out).lanes.map((lane: { iterations: number }) => lane.iterations);
  };
  const direct = await counts(scene);
  expect(direct[0]).toBeGreaterThan(direct[1]);
  expect(await counts(join(folder, 'a.mtx'), join(folder, 'a_b.mtx'))).toEqual(direct);
  expect(await counts(join(folder, 'a_b.mtx'), join(folder, 'a.mtx'))).toEqual(direct);
});

test('a packed matrix needs no right-hand side, and a misfit is explained', async () => {
  const packed = saved(
    'chain.mtx.gz',
    gzipSync(Buffer.from(chain.replace('\n', '\n% \xb1\xb8\n'), 'latin1')),
  );
  const { status, out } = await run('race', packed, '--solver', 'ic', '--solver', 'fep');
  expect(status).toBe(0);
  expect(out).toMatch(/3 unknowns, 7 entries/);
  expect(out).toMatch(/cg\+ic +converged +1 /);
  expect(out).toMatch(/cg\+fep: .*needs element matrices/);
  expect((await run('race', packed, '--solver', 'fep')).status).toBe(1);
});

test.each([
  [
    [saved('wide.mtx', market('coordinate real general\n1 2 1\n1 1 1\n'))],
    /wide.mtx: .*1 × 2, not square/,
  ],
  [[saved('gap.mtx', market('coordinate real general\n2 2 1\n1 1 1\n'))], /row 2 has no entries/],
  [
    [saved('c.mtx', chain), saved('b.mtx', market('array real general\n2 1\n1\n1\n'))],
    /b.mtx: .*not 3 × 1/,
  ],
  [[scene, '--system', 'dense'], /unknown system "dense"/],
  [[scene, '--tolerance', 'tight'], /tolerance must lie between 0 and 1/],
])('bad input %# is named', async (args, message) => {
  expect(await run('race', ...args)).toMatchObject({
    status: 2,
    errors: expect.stringMatching(message),
  });
});
