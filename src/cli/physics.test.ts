import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { type PhysicsScene, solvePhysics, solveScene } from '../index.ts';
import { run } from './testing/in-process.ts';

vi.mock('../methods/physics/catalogue.ts', async () => ({
  PHYSICS: [(await import('../methods/physics/testing/echo.ts')).echo],
}));

const scene: PhysicsScene = {
  version: 1,
  physics: 'echo',
  parameters: { a: 0.2 },
  mesh: { grid: [2, 1], cell: 'quadrilateral' },
  coefficients: { ratio: 'a', push: ['x*x', 0], tone: [3, 4] },
  conditions: { xmax: { pull: [5, 6] } },
};
const folder = mkdtempSync(join(tmpdir(), 'physics-'));
const inFolder = (name: string) => join(folder, name);
const path = inFolder('scene.json');
writeFileSync(path, JSON.stringify(scene));
afterAll(() => rmSync(folder, { recursive: true }));

function table(name: string): Record<string, string>[] {
  const lines = readFileSync(inFolder(name), 'utf8').trim().split('\r\n');
  const [names, ...rows] = lines.map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((key, k) => [key, row[k]])));
}

test('solve prints totals, boundaries and fields', async () => {
  expect(JSON.parse((await run('solve', path, '--json')).out)).toMatchObject({
    physics: 'echo',
    converged: true,
    totals: { amount: 0.4 },
    boundaries: { xmax: [5, 6] },
    fields: { wave: { max: 3, amplitude: { max: 5 } } },
  });
  expect((await run('solve', path)).out).toMatch(/Pull, xmax +\(5, 6\)/);
});

test('methods lists each physics with its keys', async () => {
  expect((await run('methods')).out).toMatch(/"physics": "echo"[^]*ratio[^]*spring[^]*copy: Copy/);
});

test('export writes the fields and the coefficients, and says what it cannot write', async () => {
  const outputs = ['a.csv', 'a.vtu', 'a.msh'].map(inFolder);
  expect((await run('export', path, ...outputs)).status).toBe(0);
  expect(table('a.csv')[1]).toMatchObject({ shift_x: '0.5625', wave_imaginary: '4', ratio: '0.2' });
  expect(readFileSync(outputs[1], 'utf8')).toMatch(/<PointData>\s*<DataArray[^>]*"shift"/);
  for (const name of ['a.mtx', 'a.pvd', 'faces.csv']) {
    const { status, errors } = await run('export', path, inFolder(name));
    expect([status, errors]).toEqual([2, expect.stringMatching(/Darcy flow only|has none/)]);
  }
});

test('a sweep has a column for each total, and a row for a value out of range', async () => {
  const { status } = await run('sweep', path, '--vary', 'a=0.1,0.5', '--out', inFolder('s.csv'));
  expect(status).toBe(1);
  expect(table('s.csv')).toMatchObject([
    { status: 'converged', 'totals.amount': '0.2', 'boundaries.xmax.y': '6' },
    { status: 'error' },
  ]);
});

test('the library samples a field inside the cells', async () => {
  const solution = await solvePhysics(scene);
  expect(solution.values.shift[3]).toBe(0.5625);
  expect(solution.sample('shift', [0.9, 0.5])![0]).toBeCloseTo(0.81, 12);
  expect(solution.sample('shift', [2, 0.5])).toBeUndefined();
  await expect(solveScene({ ...scene, permeability: 1 })).rejects.toThrow(/solvePhysics/);
});
