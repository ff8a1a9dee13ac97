import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { buildMesh } from '../../mesh/build.ts';
import { SceneSession } from '../session.ts';
import { describeFile } from './describe.ts';
import { type ImportChoices, sceneFromFiles } from './from-files.ts';

const DATA = process.env.DARCYLAB_DATA && join(process.env.DARCYLAB_DATA, 'data');
const FOLDERS = ['meshes', 'rasters', 'spe10'];
const SHAPE_NAMES: Record<string, string> = {
  point: 'point',
  line: 'segment',
  tri: 'triangle',
  triangle: 'triangle',
  quad: 'quadrilateral',
  tet: 'tetrahedron',
  tetra: 'tetrahedron',
};

const paths = DATA
  ? FOLDERS.flatMap((folder) => readdirSync(join(DATA, folder)).map((name) => `${folder}/${name}`))
  : [];
const session = new SceneSession((path) =>
  readFile(join(DATA!, path)).catch(() => Promise.reject(new InputError(`no file ${path}`))),
);

/** The last column of the file's row in the catalogue that comes with the data. */
function catalogued(path: string): string {
  const rows = readFileSync(join(DATA!, 'README.md'), 'utf8').split('\n');
  return rows.find((row) => row.startsWith(`| \`${path.split('/')[1]}\``))!.split('|')[5];
}

function expectRange(values: ArrayLike<number>, low: string, high: string): void {
  const sorted = Float64Array.from(values).sort();
  expect(sorted[0] / Number(low)).toBeCloseTo(1, 4);
  expect(sorted.at(-1)! / Number(high)).toBeCloseTo(1, 4);
}

async function solve(names: string[], choices?: ImportChoices) {
  const { scene } = await sceneFromFiles(names, session.files, choices);
  return session.solve(scene);
}

describe.skipIf(!DATA)('the public data', () => {
  test.each(paths.filter((path) => /\.(msh|vtu)$/.test(path)))(
    '%s has its elements and names',
    async (path) => {
      const file = await session.files.read(path);
      const { nodes, cells, marks, groups = [], fields } = describeFile(file);
      const text = catalogued(path);
      const [nodeText, elementText] = text.split(';');
      const elements = [...elementText.matchAll(/(\d+) ([a-z]+)/g)].map(([, count, name]) => [
        SHAPE_NAMES[name],
        Number(count),
      ]);
      expect(nodes).toBe(parseInt(nodeText));
      expect({ ...cells, ...marks }).toEqual(Object.fromEntries(elements));
      const named = groups
        .filter(({ name }) => !/^\d+$/.test(name))
        .map(({ name, dimension }) => `"${name}" (${dimension}D)`);
      expect(named.sort()).toEqual((text.match(/"[^"]+" \(\dD\)/g) ?? []).sort());
      expect(file.notices.length).toBe(/(line3|tri6)/.test(text) ? 1 : 0);
      const data = /cell data: (.*\S)/.exec(text)?.[1];
      if (data) expect(fields.map(({ name }) => name).join(', ') || 'none').toBe(data);

      const inner = /(\d+) \w+ on interior/.exec(text)?.[1];
      if (!inner) return;
      const { faceGroups, faceStart } = buildMesh(file.mesh!);
      const faces = new Set(faceGroups.flatMap(({ members }) => [...members]));
      expect([...faces].filter((face) => faceStart[face + 1] - faceStart[face] > 1)).toHaveLength(
        Number(inner),
      );
    },
  );

  test("Triangle's files have their counts", async () => {
    const described = async (name: string) =>
      describeFile(await session.files.read(`meshes/triangle_${name}`));
    for (const part of ['node', 'ele', 'poly']) {
      expect(await described(`la.1.${part}`)).toMatchObject({
        nodes: 860,
        cells: { triangle: 1566 },
        marks: { segment: 499 },
      });
    }
    expect((await described('la.poly')).outline).toEqual({
      points: 141,
      segments: 148,
      holes: 0,
      regions: 6,
    });
    expect((await described('A.poly')).outline).toEqual({
      points: 29,
      segments: 29,
      holes: 1,
      regions: 0,
    });
  });

  test.each(paths.filter((path) => path.startsWith('rasters')))(
    '%s has its size and range',
    async (path) => {
      const text = catalogued(path);
      const [{ values }] = (await session.files.read(path)).arrays;
      const [, rows, columns] = /(\d+) rows x (\d+)/.exec(text) ?? [];
      const { scene } = await sceneFromFiles([path], session.files);
      expect(scene.mesh).toMatchObject({
        grid: rows ? [Number(columns), Number(rows)] : [40, 50, 5],
      });
      const [, low, high] = /(\S+) to (\S+);/.exec(text)!;
      const present = values.filter((value) => value !== 0);
      expectRange(present, low, high);
      expect(values.length - present.length).toBe(Number(/(\d+) zeros/.exec(text)?.[1] ?? 0));
      expect(new Set(values).size).toBe(Number(/(\d+) distinct/.exec(text)![1]));
    },
  );

  test.each(paths.filter((path) => /(PERM|Cart2D)/.test(path)))(
    '%s has its arrays',
    async (path) => {
      const { arrays } = await session.files.read(path);
      const listed = [...catalogued(path).matchAll(/(PERM.) (\d+) values, (\S+) to (\S+);/g)];
      expect(listed.length).toBeGreaterThan(0);
      for (const [, name, count, low, high] of listed) {
        const { values } = arrays.find((array) => array.name === name)!;
        expect(values).toHaveLength(Number(count));
        expectRange(values, low, high);
      }
      if (path.includes('spe9'))
        expect(arrays[2].values).toEqual(arrays[0].values.map((k) => 0.01 * k));
    },
  );

  test('all of SPE10 has its range and grid, and holds the layer files', async () => {
    const path = 'spe10/model2_perm.dat.gz';
    const [{ values }] = (await session.files.read(path)).arrays;
    expect(values).toHaveLength(3_366_000);
    expectRange(values.subarray(0, 1_122_000), '0.000665', '20000');
    expectRange(values.subarray(2_244_000), '6.65e-08', '6000');
    expect((await sceneFromFiles([path], session.files)).scene.mesh).toEqual({
      grid: [60, 220, 85],
      size: [1200, 2200, 170],
    });
    for (const layer of ['01', '36', '85']) {
      const name = `spe10/model2_layer${layer}.csv.gz`;
      const kx = (await session.files.read(name)).arrays[0].values.filter((_, k) => k % 3 === 0);
      const [, low, high] = /kx (\S+) to (\S+)/.exec(catalogued(name))!;
      expectRange(kx, low, high);
      expect(values.subarray(13_200 * (Number(layer) - 1)).findIndex((k, at) => k !== kx[at])).toBe(
        13_200,
      );
    }
    expect((await solve([path], { layer: 36 })).summary.flow.xmax).toBeCloseTo(0.8071247057, 6);
  });

  test.each(paths.filter((path) => !path.includes('model2_perm')))(
    '%s alone is a solvable scene',
    async (path) => {
      const { summary } = await solve([path]);
      expect(summary.converged).toBe(true);
      expect(summary.inflow).toBeGreaterThan(0);
    },
  );

  test('files that belong together are combined', async () => {
    const egg = await solve(['spe10/egg_ACTIVE.INC', 'spe10/egg_PERM_r1.INC']);
    expect(egg.summary).toMatchObject({ converged: true, cells: 18_553 });
    const { summary, built } = await solve(['spe10/model1_PERM.INC', 'spe10/model1.GRDECL']);
    expect(summary).toMatchObject({ converged: true, cells: 2000 });
    expect(built.problem.mesh.bounds).toEqual({ min: [0, 0, -50], max: [2500, 25, 0] });
    expect(built.problem.mesh.cellCentroids[2]).toBeCloseTo(-1.25, 10);
    expect(built.permeability.values[0]).toBe(
      (await session.files.read('spe10/model1_PERM.INC')).arrays[0].values[0],
    );
  });
});
