import { describe, expect, test } from 'vitest';
import { folderLoader } from '../../../cli/disk.ts';
import { SceneFiles } from '../../imports/files.ts';
import { sceneFromFiles } from '../../imports/from-files.ts';
import type { Scene } from '../../types.ts';
import {
  type BenchmarkName,
  BENCHMARKS,
  FOLDER,
  runBenchmark,
  solveOnData,
} from './testing/benchmarks.ts';

const { DARCYLAB_DATA, DARCYLAB_FULL } = process.env;
const MINUTES = 300_000;

async function worstOf(name: BenchmarkName, scene: Scene) {
  const { summary, differences } = await runBenchmark(name, scene);
  if (DARCYLAB_FULL) {
    const shares = differences.map((share) => `${(100 * share).toPrecision(3)}%`).join(', ');
    console.info(`${name}: ${summary.cells} cells, ${summary.iterations} iterations, ${shares}`);
  }
  expect(summary.status).toBe('converged');
  return Math.max(...differences);
}

describe.runIf(DARCYLAB_DATA)('the public benchmarks', () => {
  test.each<[BenchmarkName, number, number]>([
    ['regular, conductive', 96, 0.01],
    ['regular, blocking', 32, 0.02],
    ['hydrocoin', 80, 0.02],
    ['complex, top to bottom', 50, 0.03],
    ['complex, left to right', 50, 0.03],
    ['sotra', 70, 0.05],
  ])(
    '%s on %i cells a side',
    async (name, n, bound) => {
      expect(await worstOf(name, BENCHMARKS[name].scene(n))).toBeLessThan(bound);
    },
    MINUTES,
  );

  test.runIf(DARCYLAB_FULL).each<[BenchmarkName, number[]]>([
    ['single plane', [10, 20, 30]],
    ['cube, conductive', [8, 16, 32]],
    ['cube, blocking', [8, 16, 32]],
  ])(
    '%s falls below five percent on %j',
    async (name, sizes) => {
      const found: number[] = [];
      for (const n of sizes) found.push(await worstOf(name, BENCHMARKS[name].scene(n)));
      expect(found).toEqual(found.toSorted((a, b) => b - a));
      expect(found.at(-1)).toBeLessThan(0.05);
    },
    MINUTES,
  );

  test.runIf(DARCYLAB_FULL)(
    'the small features come closer when the cells at the outlet are thinner',
    async () => {
      const scene = BENCHMARKS['small features'].scene(12);
      const mesh = { ...scene.mesh, grading: [1, 0.1, 1] };
      const even = await worstOf('small features', scene);
      expect(await worstOf('small features', { ...scene, mesh })).toBeLessThan(even);
    },
    MINUTES,
  );

  test.each(['conforming', 'p0', 'p1'] as const)(
    'the single plane by %s, on a coarse mesh',
    async (coupling) => {
      const scene = BENCHMARKS['single plane'].scene(coupling === 'conforming' ? 10 : 20);
      expect(
        await worstOf('single plane', { ...scene, fractures: { ...scene.fractures!, coupling } }),
      ).toBeLessThan(0.05);
    },
    MINUTES,
  );

  test.each<[BenchmarkName, string, string, number]>([
    ['regular, blocking', '2d/regular.msh', '*', 0.02],
    ['sotra', '2d/sotra.msh', '*', 0.05],
    ['single plane', '3d/case1_single.msh', 'FRACTURE_0', 0.1],
  ])(
    '%s on the groups of %s',
    async (name, file, group, bound) => {
      const scene = BENCHMARKS[name].scene(7);
      const [{ aperture, permeability }] = scene.fractures!.sets;
      const fractures = { sets: [{ group, aperture, permeability }] };
      expect(
        await worstOf(name, { ...scene, mesh: { file: `fractures/${file}` }, fractures }),
      ).toBeLessThan(bound);
    },
    MINUTES,
  );
});

describe.runIf(DARCYLAB_DATA)('public files', () => {
  const open = async (name: string) =>
    (await sceneFromFiles([name], new SceneFiles(folderLoader(FOLDER)))).scene;

  test.each([
    ['fractures/2d/complex_network.csv', 10],
    ['fractures/3d/case2_regular_network.csv', 9],
    ['fractures/3d/case2_regular.msh', 9],
    ['meshes/flow123d_square_1x1_frac_fork.msh', 3],
    ['meshes/flow123d_rectangle_12.8x8_frac.msh', 1],
    ['meshes/flow123d_square_2x2_frac_nc.msh', 1],
    ['meshes/flow123d_cube_1x1x1_frac21.msh', 3],
    ...(DARCYLAB_FULL
      ? ([
          ['fractures/3d/case3_small_features_network.csv', 8],
          ['fractures/3d/case4_field_network.csv', 52],
        ] as const)
      : []),
  ] as [string, number][])(
    '%s opens with its %i fractures',
    async (name, count) => {
      const { summary } = await solveOnData(await open(name));
      expect(summary.status).toBe('converged');
      expect(summary.fractures!.filter(({ cells }) => cells > 0)).toHaveLength(count);
    },
    MINUTES,
  );

  test("Flow123d's own boundaries reach the ends of fractures and channels", async () => {
    const scene = await open('meshes/flow123d_cube_1x1x1_frac21.msh');
    const boundary = {
      '.1d_channel': { flux: -1e4 },
      '.2d_fracture_1': { pressure: 0 },
      '.3d_cube': { pressure: 0 },
    };
    const { flow } = (await solveOnData({ ...scene, boundary })).summary;
    expect(flow['.1d_channel']).toBeCloseTo(-2e4 * Number(scene.fractures!.sets[2].aperture), 10);
    expect((flow['.2d_fracture_1'] + flow['.3d_cube']) / flow['.1d_channel']).toBeCloseTo(-1, 6);
  });
});
