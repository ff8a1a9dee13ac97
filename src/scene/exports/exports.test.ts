import { execFileSync } from 'node:child_process';
import { chownSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeMarketVector } from '../../formats/matrix-market.ts';
import {
  canRun,
  hasModule,
  PYTHON,
  runPython,
  scratchFolder,
} from '../../formats/testing/python.ts';
import { SQUARE_MSH4 } from '../../formats/testing/samples.ts';
import { loadSolution } from '../imports/solution.ts';
import { LEFT_TO_RIGHT, read, sessionWith, solveFiles } from '../imports/testing/memory.ts';
import type { SceneResult } from '../session.ts';
import type { Scene } from '../types.ts';
import { exportResult } from './index.ts';
import { profileCsv, streamlinesCsv } from './traces.ts';

const folder = scratchFolder();
const CELLS = ['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'] as const;
const hasMeshio = hasModule('meshio');

function solve(changes: Partial<Scene>): Promise<SceneResult> {
  const scene: Scene = {
    version: 1,
    mesh: { grid: [12, 8] },
    permeability: 'exp(3*sin(9*x)*cos(7*y))',
    boundary: LEFT_TO_RIGHT,
  };
  return sessionWith({ tagged: SQUARE_MSH4.replace('sand', '=grès') }).solve({
    ...scene,
    ...changes,
  });
}

const SCENES: Record<string, Partial<Scene>> = {
  ...Object.fromEntries(
    CELLS.map((cell, k) => [cell, { mesh: { grid: k < 2 ? [4, 3] : [4, 3, 2], cell } }]),
  ),
  tagged: {
    mesh: { file: 'tagged' },
    permeability: [
      ['2 + x', 0.5],
      [0.5, 1],
    ],
  },
};

async function save(result: SceneResult, name: string): Promise<Uint8Array> {
  const files = await exportResult(result, join(folder, name));
  for (const file of files) writeFileSync(file.name, file.bytes);
  return files[0].bytes;
}

const load = (name: string) => readFileSync(join(folder, name));
const textOf = async (result: SceneResult, name: string) =>
  Buffer.from(await save(result, name)).toString();

describe.each(Object.keys(SCENES))('a scene of %s cells', (name) => {
  test.each(['vtu', 'msh'])('comes back from .%s with the same flow', async (ending) => {
    const result = await solve(SCENES[name]);
    const again = await solveFiles({ file: await save(result, `${name}.${ending}`) });
    expect(again.summary.flow.xmax).toBeCloseTo(result.summary.flow.xmax, 7);
    if (ending === 'msh')
      expect(Object.keys(again.summary.flow).sort()).toEqual(
        Object.keys(result.summary.flow).sort(),
      );
  });
});

test.skipIf(!hasMeshio)(
  'meshio reads our meshes and fields, and we read all its encodings',
  async () => {
    const results = new Map<string, SceneResult>();
    for (const [name, scene] of Object.entries(SCENES)) {
      results.set(name, await solve(scene));
      for (const ending of ['vtu', 'msh']) await save(results.get(name)!, `${name}.${ending}`);
    }
    const script = `
import json, meshio, numpy as np
moments = {}
for name in ${JSON.stringify(Object.keys(SCENES))}:
    for ending, kind in (("vtu", "vtu"), ("msh", "gmsh")):
        mesh = meshio.read(f"{name}.{ending}", kind)
        top = max(block.dim for block in mesh.cells)
        blocks = [(b, p) for b, p in zip(mesh.cells, mesh.cell_data["pressure"]) if b.dim == top]
        moments[f"{name}.{ending}"] = sum(float(mesh.points[b.data, 0].mean(1) @ p.ravel()) for b, p in blocks)
mesh = meshio.read("prism.vtu")
meshio.vtu.write("ascii.vtu", mesh, binary=False)
meshio.vtu.write("plain.vtu", mesh, compression=None)
meshio.vtu.write("zlib.vtu", mesh, compression="zlib", header_type="UInt64")
meshio.vtu.write("lzma.vtu", mesh, compression="lzma")
a = np.arange(1, 25).reshape(2, 3, 4)
for k, array in enumerate([a * 1.0, np.asfortranarray(a, ">f4"), a.astype("u1"), a.astype("<i8")]):
    np.save(f"{k}.npy", array)
print(json.dumps(moments))`;
    for (const [file, moment] of Object.entries(JSON.parse(runPython(script, folder)))) {
      const { built, solution } = results.get(file.split('.')[0])!;
      const ours = solution.pressure.reduce(
        (sum, p, cell) => sum + p * built.problem.mesh.cellCentroids[3 * cell],
        0,
      );
      expect(moment, file).toBeCloseTo(ours, 10);
    }
    for (const name of ['ascii', 'plain', 'zlib']) {
      const { summary } = await solveFiles({ file: load(`${name}.vtu`) });
      expect(summary.flow.xmax).toBeCloseTo(results.get('prism')!.summary.flow.xmax, 7);
    }
    await expect(read(load('lzma.vtu'))).rejects.toThrow(/LZMA.*not supported/);
    for (const k of [0, 1, 2, 3]) {
      const { raster, arrays } = await read(load(`${k}.npy`));
      expect(raster?.counts).toEqual([4, 3, 2]);
      expect([...arrays[0].values]).toEqual(Array.from({ length: 24 }, (_, at) => at + 1));
    }
  },
);

describe.skipIf(!canRun('gmsh', '--version'))(
  'Gmsh reads what we write, and we what it saves',
  () => {
    test.each([
      ['tagged', '-save -format msh22'],
      ['tagged', '-save -format msh41 -bin'],
      ['prism', '-save -format msh22 -bin'],
      ['tetrahedron', '-save -format msh41 -part 3'],
      ['hexahedron', '-3 -order 2 -format msh41'],
    ])('%s %s', async (name, flags) => {
      const changes = { permeability: '1 + x*y' };
      const result = await solve({ ...SCENES[name], ...changes });
      await save(result, 'ours.msh');
      const log = execFileSync('gmsh', ['ours.msh', ...flags.split(' '), '-o', 'theirs.msh'], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(log).not.toMatch(/^(Error|Warning)/m);
      const { summary, built } = await solveFiles({ file: load('theirs.msh') }, changes);
      expect(summary.cells).toBe(result.summary.cells);
      for (const [boundary, flow] of Object.entries(result.summary.flow))
        expect(summary.flow[boundary]).toBeCloseTo(flow, 7);
      expect(built.problem.mesh.regions[0].name).toBe(name === 'tagged' ? '=grès' : 'domain');
    });
  },
);

test('the CSV of the cells opens again, and keeps a name that looks like a formula as text', async () => {
  const result = await solve({ mesh: { grid: [5, 4], cell: 'quadrilateral' } });
  const again = await solveFiles(
    { file: await save(result, 'cells.csv') },
    { mesh: { grid: [5, 4], cell: 'quadrilateral' } },
  );
  expect(again.built.permeability.values).toEqual(result.built.permeability.values);
  expect(await textOf(await solve(SCENES.tagged), 'cells.csv')).toMatch(
    /^\ufeffcell,x,y,z.*\r\n1,.*,'=grès\r\n/,
  );
});

test('the CSV of the faces balances in every cell', async () => {
  const result = await solve({ source: 1 });
  const balance = result.built.problem.sources.slice();
  for (const row of (await textOf(result, 'faces.csv')).trim().split('\r\n').slice(1)) {
    const [from, to, flow] = row.split(',').slice(5).map(Number);
    balance[from - 1] -= flow;
    if (to > 0) balance[to - 1] += flow;
  }
  expect(Math.max(...balance.map(Math.abs))).toBeLessThan(1e-12);
});

test('streamlines and profiles have a row for each point', () => {
  const [points, pair] = [Float64Array.of(0, 1, 2, 3, 4, 5), Float64Array.of(6, 7)];
  const line = { points, times: pair, ending: 'sink' as const, endCell: 0, endFace: -1, flow: 8 };
  expect(streamlinesCsv([line, line]).split('\r\n')[4]).toBe('2,3,4,5,7,8,sink');
  const profile = {
    distances: pair,
    points,
    cells: Int32Array.of(0, 8),
    pressure: pair,
    velocity: points,
    permeability: pair,
    flow: 0,
  };
  expect(profileCsv(profile).split('\r\n')[2]).toBe('7,3,4,5,9,7,3,4,5,7');
});

test('the time series of iterates closes in on the solution', async () => {
  const result = await solve({ mesh: { grid: [30, 20] } });
  const steps = [...(await textOf(result, 'run.pvd')).matchAll(/timestep="(\d+)" file="(.*?)"/g)];
  const errors: number[] = [];
  for (const [, , file] of steps) {
    const [{ values }] = (await read(load(file))).arrays;
    errors.push(Math.max(...values.map((p, cell) => Math.abs(p - result.solution.pressure[cell]))));
  }
  expect(steps.map(([, time]) => Number(time)).slice(0, 4)).toEqual([1, 2, 3, 4]);
  expect(errors[0]).toBeGreaterThan(1e-3);
  expect(errors.at(-1)).toBeLessThan(1e-7);
});

test('an unknown ending lists the known ones', async () => {
  await expect(exportResult(await solve({}), 'a.xlsx')).rejects.toThrow(/\.vtu, \.msh/);
});

describe('the linear system', () => {
  const RICH: Partial<Scene> = {
    mesh: { grid: [12, 10, 8], cell: 'prism' },
    gravity: [0, 0, -1],
    source: 'x - y',
    wells: [{ at: [0.4, 0.6], pressure: 5, radius: 0.001 }],
    boundary: {
      ...LEFT_TO_RIGHT,
      ymin: { flux: -1 },
      zmax: { robin: { conductance: 2, pressure: 3 } },
    },
  };

  async function expectOurAnswer(ours: SceneResult, name: string): Promise<void> {
    const { summary, solution } = await loadSolution(ours.built, { name, bytes: load(name) });
    expect(summary.converged, summary.notices.join()).toBe(true);
    expect(summary.flow.xmax / ours.summary.flow.xmax).toBeCloseTo(1, 6);
    const gaps = solution.pressure.map((p, cell) => Math.abs(p - ours.solution.pressure[cell]));
    expect(Math.max(...gaps)).toBeLessThan(1e-6);
  }

  test.skipIf(!hasModule('scipy'))(
    'in Matrix Market is solved by SciPy to our answer',
    async () => {
      const ours = await solve({ ...RICH, mesh: { grid: [6, 5, 4] } });
      await save(ours, 'a.mtx');
      const script = `from scipy.io import mmread, mmwrite; from scipy.sparse.linalg import spsolve
mmwrite("x.mtx", spsolve(mmread("a.mtx").tocsc(), mmread("a_b.mtx"))[:, None], precision=17)`;
      runPython(script, folder);
      await expectOurAnswer(ours, 'x.mtx');
    },
  );

  const hasPetsc =
    canRun('mpirun', '--version') &&
    (hasModule('petsc4py') || canRun('test', '-d', '/usr/lib/petscdir'));
  test.skipIf(!hasPetsc)('is solved by PETSc with hypre on two ranks to our answer', async () => {
    const ours = await solve(RICH);
    await save(ours, 'system.petsc');
    copyFileSync(
      join(import.meta.dirname, '../../../tools/solve_petsc.py'),
      join(folder, 'solve_petsc.py'),
    );
    // Open MPI is not to be run as root, so there the test runs it as nobody.
    const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
    if (user) chownSync(folder, user.uid, user.gid);
    const env = {
      ...process.env,
      HOME: folder,
      TMPDIR: folder,
      OMPI_MCA_rmaps_base_oversubscribe: '1',
    };
    const command = ['-n', '2', PYTHON, 'solve_petsc.py', 'system.petsc', 'x.petsc'];
    const log = execFileSync('mpirun', command, { cwd: folder, encoding: 'utf8', env, ...user });
    expect(log).toMatch(/^Converged.*2 ranks, hypre/);
    await expectOurAnswer(ours, 'x.petsc');

    const other = await solve({ ...RICH, permeability: 1 });
    const wrong = await loadSolution(other.built, { name: 'x', bytes: load('x.petsc') });
    expect(wrong.summary.converged).toBe(false);
    await expect(
      loadSolution(ours.built, { name: 'x', bytes: load('system.petsc') }),
    ).rejects.toThrow('not its solution');
  });

  test('a wrong solution is never called converged', async () => {
    const { built } = await solve({ mesh: { grid: [1, 1], cell: 'quadrilateral' } });
    const check = (...values: number[]) =>
      loadSolution(built, { name: 'x', bytes: writeMarketVector(Float64Array.from(values)) });
    expect((await check(0, 0)).summary).toMatchObject({
      converged: true,
      pressure: { mean: expect.closeTo(0.5, 12) },
    });
    expect((await check(0, 1e-5)).summary.converged).toBe(false);
    await expect(check(0, NaN)).rejects.toThrow('value 2 is NaN');
    await expect(check(0)).rejects.toThrow(/1 values.*2 unknowns/);
  });
});
