import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { probe } from '../../../../analysis/probe.ts';
import { folderLoader } from '../../../../cli/disk.ts';
import { SceneSession } from '../../../session.ts';
import type { Scene } from '../../../types.ts';

export const FOLDER = join(process.env.DARCYLAB_DATA ?? '', 'data');

type Sample = { at: number[]; value: number };

const rowsOf = (file: string) =>
  readFileSync(join(FOLDER, 'fractures', file), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(',').map(Number))
    .filter((row) => Number.isFinite(row[0]) && Number.isFinite(row[1]));

/** The value comes first, and x, y, z last. */
const plane = (file: string) => (): Sample[] =>
  rowsOf(`2d/${file}.csv`).map((row) => ({ at: row.slice(-3), value: row[0] }));

/** Arc length, then the value. */
const solid = (file: string, from: number[], to: number[]) => (): Sample[] => {
  const rows = rowsOf(`3d/${file}.csv`);
  const length = rows[rows.length - 1][0];
  return rows.map(([arc, value]) => ({
    at: from.map((x, i) => x + (arc / length) * (to[i] - x)),
    value,
  }));
};

const regular =
  (permeability: number) =>
  (n: number): Scene => ({
    version: 1,
    mesh: { grid: [n, n] },
    permeability: 1,
    fractures: {
      sets: [{ file: 'fractures/2d/regular_network.csv', aperture: 1e-4, permeability }],
    },
    boundary: { xmin: { flux: -1 }, xmax: { pressure: 1 } },
  });

const complex =
  (high: string, low: string) =>
  (n: number): Scene => {
    const set = { file: 'fractures/2d/complex_network.csv', aperture: 1e-4 };
    return {
      version: 1,
      mesh: { grid: [n, n] },
      permeability: 1,
      fractures: {
        sets: [
          { ...set, permeability: 1e4 },
          { ...set, ids: [3, 4], permeability: 1e-4 },
        ],
      },
      boundary: { [high]: { pressure: 4 }, [low]: { pressure: 1 } },
    };
  };

const cube =
  (permeability: number) =>
  (n: number): Scene => ({
    version: 1,
    mesh: { grid: [n, n, n] },
    permeability:
      '(x > 0.5 && y < 0.5) || (x > 0.75 && y > 0.5 && y < 0.75 && z > 0.5) || ' +
      '(x > 0.625 && x < 0.75 && y > 0.5 && y < 0.625 && z > 0.5 && z < 0.75) ? 0.1 : 1',
    fractures: {
      sets: [{ file: 'fractures/3d/case2_regular_network.csv', aperture: 1e-4, permeability }],
    },
    boundary: {
      inlet: { where: 'x < 0.25 && y < 0.25 && z < 0.25', flux: -1 },
      outlet: { where: 'x > 0.875 && y > 0.875 && z > 0.875', pressure: 1 },
    },
  });

/** Flemisch and others (2018) in a plane, and Berre and others (2021) in a solid. */
export const BENCHMARKS = {
  'regular, conductive': {
    scene: regular(1e4),
    profiles: [plane('regular_conductive_ref_x0.5'), plane('regular_conductive_ref_y0.7')],
  },
  'regular, blocking': { scene: regular(1e-4), profiles: [plane('regular_blocking_ref_diagonal')] },
  hydrocoin: {
    scene: (n: number): Scene => {
      const set = { file: 'fractures/2d/hydrocoin_network.csv', permeability: 1e-6 };
      return {
        version: 1,
        mesh: {
          outline: [
            [0, -1000],
            [1600, -1000],
            [1600, 150],
            [1200, 100],
            [800, 150],
            [400, 100],
            [0, 150],
          ],
          cellSize: 1600 / n,
        },
        permeability: 1e-8,
        fractures: {
          sets: [
            { ...set, ids: [1], aperture: '5 * sqrt(2)' },
            { ...set, ids: [2], aperture: '33 / sqrt(5)' },
          ],
        },
        boundary: { top: { where: 'y > 99 && x > 0.001 && x < 1599.999', pressure: 'y' } },
      };
    },
    profiles: [plane('hydrocoin_ref_z-200')],
  },
  'complex, top to bottom': {
    scene: complex('ymax', 'ymin'),
    profiles: [plane('complex_top_bottom_ref')],
  },
  'complex, left to right': {
    scene: complex('xmin', 'xmax'),
    profiles: [plane('complex_left_right_ref')],
  },
  sotra: {
    scene: (n: number): Scene => ({
      version: 1,
      mesh: { grid: [n, (6 * n) / 7], size: [700, 600] },
      permeability: 1e-14,
      fractures: {
        sets: [{ file: 'fractures/2d/sotra_network.csv', aperture: 1e-2, permeability: 1e-8 }],
      },
      boundary: { xmin: { pressure: 1013250 }, xmax: { pressure: 0 } },
    }),
    profiles: [plane('sotra_mortardfm_x625'), plane('sotra_mortardfm_y500')],
  },
  'single plane': {
    scene: (n: number): Scene => ({
      version: 1,
      mesh: { grid: [n, n, n], size: [100, 100, 100] },
      permeability: 'z < 10 ? 1e-5 : 1e-6',
      fractures: {
        sets: [
          {
            polygon: [
              [0, 0, 80],
              [100, 0, 20],
              [100, 100, 20],
              [0, 100, 80],
            ],
            aperture: 0.01,
            permeability: 0.1,
          },
        ],
      },
      boundary: { xmin: { where: 'z > 90', pressure: 4 }, ymin: { where: 'z < 10', pressure: 1 } },
    }),
    profiles: [solid('case1_ref', [0, 100, 100], [100, 0, 0])],
  },
  'cube, conductive': {
    scene: cube(1e4),
    profiles: [solid('case2_conductive_ref', [0, 0, 0], [1, 1, 1])],
  },
  'cube, blocking': {
    scene: cube(1e-4),
    profiles: [solid('case2_blocking_ref', [0, 0, 0], [1, 1, 1])],
  },
  'small features': {
    scene: (n: number): Scene => ({
      version: 1,
      mesh: { grid: [n, 2.25 * n, n], size: [1, 2.25, 1] },
      permeability: 1,
      fractures: {
        sets: [
          {
            file: 'fractures/3d/case3_small_features_network.csv',
            aperture: 1e-2,
            permeability: 1e4,
          },
        ],
      },
      boundary: {
        ymin: { where: 'z > 1/3 && z < 2/3', flux: -1 },
        ymax: { where: 'z < 1/3 || z > 2/3', pressure: 0 },
      },
    }),
    profiles: [solid('case3_ref_line0', [0.5, 1.1, 0], [0.5, 1.1, 1])],
  },
};

export type BenchmarkName = keyof typeof BENCHMARKS;

export const solveOnData = (scene: Scene) => new SceneSession(folderLoader(FOLDER)).solve(scene);

/** The RMS difference of the cells' pressures from each profile, as a share of its range. */
export async function runBenchmark(name: BenchmarkName, scene: Scene) {
  const { summary, built, solution } = await solveOnData(scene);
  const flow = { problem: built.problem, fields: solution };
  const differences = BENCHMARKS[name].profiles.map((read) => {
    const samples = read();
    const values = samples.map(({ value }) => value);
    const pressureAt = (at: number[]) => {
      const reading = probe(flow, at)!;
      return (reading.fracture ?? reading).pressure;
    };
    const squares = samples.reduce((sum, { at, value }) => sum + (pressureAt(at) - value) ** 2, 0);
    return Math.sqrt(squares / samples.length) / (Math.max(...values) - Math.min(...values));
  });
  return { summary, differences };
}
