import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../formats/testing/python.ts';
import { ESRI_GRID, SQUARE_MSH } from '../../formats/testing/samples.ts';
import { run } from '../testing/in-process.ts';

const folder = scratchFolder();

function file(name: string, content?: string): string {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('solve takes a mesh with its values, and writes each --out', async () => {
  const inputs = [file('square.msh', SQUARE_MSH), file('k.txt', '7\n7\n7\n7\n')];
  const { out } = await run(
    'solve',
    ...inputs,
    '--json',
    '--out',
    file('a.vtu'),
    '--out',
    file('a.msh'),
  );
  expect(JSON.parse(out).flow.outlet).toBeCloseTo(7, 7);
  for (const name of ['a.vtu', 'a.msh']) {
    expect(JSON.parse((await run('solve', file(name), '--json')).out).flow.xmax).toBeCloseTo(7, 7);
  }
});

test('inspect describes a file, and prints a scene that solves like the file', async () => {
  const raster = file('k.asc', ESRI_GRID);
  expect((await run('inspect', raster)).out).toMatch(
    /Grid +3 × 2\nValues +6 values from 1.5 to 5.5 \(1 missing\)/,
  );
  const scene = file('scene.json', (await run('inspect', '--scene', raster)).out);
  const flowOf = async (path: string) =>
    JSON.parse((await run('solve', path, '--json')).out).flow.xmax;
  expect(await flowOf(scene)).toBe(await flowOf(raster));
});

test('export writes the system, and solve --solution judges an answer by its exit status', async () => {
  const boundary = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };
  const mesh = { grid: [1, 1], cell: 'quadrilateral' };
  const scene = file('one.json', JSON.stringify({ version: 1, mesh, permeability: 1, boundary }));
  expect((await run('export', scene, file('a.mtx'))).out).toMatch(/a\.mtx and .*a_b\.mtx/);
  expect(existsSync(file('a_b.mtx'))).toBe(true);
  const statusOf = async (values: string) => {
    const vector = file('x.mtx', `%%MatrixMarket matrix array real general\n2 1\n${values}`);
    return (await run('solve', scene, '--solution', vector)).status;
  };
  expect([await statusOf('0 0'), await statusOf('0 1'), await statusOf('0')]).toEqual([0, 1, 2]);
});

test('a bad name for the output is refused before the scene is read', async () => {
  const result = await run('solve', file('absent.json'), '--out', 'a.docx');
  expect(result).toMatchObject({ status: 2, errors: expect.stringContaining('"a.docx"') });
});
