import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CancelledError } from '../../../core/errors.ts';
import { seededRandom } from '../../../core/random.ts';
import { connectedComponents } from '../../../problem/components.ts';
import { buildWith, sceneWith, sessionOn, solveWith } from '../../testing/scenes.ts';
import type { FractureSet, MeshSpec, Scene } from '../../types.ts';

const CONDUIT = { aperture: 1e-3, permeability: 1e4 };
const SEAL = { aperture: 1e-3, permeability: 1, across: 0 };
const lines = (list: number[][], properties = CONDUIT): FractureSet[] =>
  list.map(([x0, y0, x1, y1]) => ({
    line: [
      [x0, y0],
      [x1, y1],
    ],
    ...properties,
  }));
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);

async function layOut(list: number[][], changes: Partial<Scene> = {}) {
  const { summary, built } = await solveWith({ fractures: { sets: lines(list) }, ...changes });
  expect(summary.status).toBe('converged');
  const { mesh } = built.problem.fractures!.layers[0];
  return {
    sizes: summary.fractures!.map(({ size }) => size),
    notices: summary.notices.join(' '),
    parts: connectedComponents(mesh).count,
    branches: Array.from(mesh.junctions, (face) => mesh.faceStart[face + 1] - mesh.faceStart[face]),
  };
}

describe('fractures that', () => {
  test.each([
    [
      'cross',
      [
        [0.1, 0.13, 0.9, 0.77],
        [0.2, 0.9, 0.83, 0.1],
      ],
      [4],
    ],
    [
      'meet in a T',
      [
        [0.1, 0.3, 0.9, 0.7],
        [0.4, 0.45, 0.33, 0.9],
      ],
      [3],
    ],
    [
      'meet in an L',
      [
        [0.1, 0.3, 0.61, 0.43],
        [0.61, 0.43, 0.33, 0.9],
      ],
      [],
    ],
  ])('%s are joined without a word', async (_, list, branches) => {
    expect(await layOut(list)).toMatchObject({ parts: 1, branches, notices: '' });
  });

  test('lie along one another are merged', async () => {
    const { sizes, notices, parts } = await layOut([
      [0.1, 0.1, 0.9, 0.9],
      [0.6, 0.6, 0.3, 0.3],
    ]);
    expect(sizes[0]).toBeCloseTo(0.8 * Math.SQRT2, 12);
    expect(sizes[1]).toBeCloseTo(0.3 * Math.SQRT2, 12);
    expect(parts).toBe(1);
    expect(notices).toMatch(/Merged where they overlap.*"fracture 1", "fracture 2"/);
  });

  test('run along the diagonals of squares are kept', async () => {
    const { sizes } = await layOut(
      [
        [0, 0, 1, 1],
        [0, 1, 1, 0],
      ],
      { mesh: { grid: [4, 4], cell: 'quadrilateral' } },
    );
    expect(sizes).toEqual([expect.closeTo(Math.SQRT2, 12), expect.closeTo(Math.SQRT2, 12)]);
  });

  test('nearly touch are joined within the tolerance, and not beyond it', async () => {
    const withGap = (gap: number) =>
      layOut([
        [0.1, 0.43, 0.9, 0.43],
        [0.41, 0.43 + gap, 0.5, 0.9],
      ]);
    const near = await withGap(1e-5);
    expect(near).toMatchObject({ parts: 1, branches: [3] });
    expect(near.notices).toMatch(/Joined.*"fracture 2" to "fracture 1" at \(0.41, 0.43\)/);
    expect(await withGap(5e-4)).toMatchObject({ parts: 2, notices: '' });
    expect((await layOut([[0.3, 0.3, 0.99999, 0.6]])).notices).toMatch(/to the boundary/);
  });

  test('leave the domain are clipped, and those outside it named', async () => {
    const mesh: MeshSpec = {
      outline: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      holes: [
        [
          [0.4, 0.4],
          [0.6, 0.4],
          [0.6, 0.6],
          [0.4, 0.6],
        ],
      ],
      cellSize: 0.15,
    };
    const list = [
      [-1, 0.47, 2, 0.47],
      [2, 2, 3, 3],
      [0.2, 0, 0.8, 0],
      [0.2, 0.2, 0.2, 0.2],
    ];
    const { sizes, notices, parts } = await layOut(list, { mesh });
    expect(sizes).toEqual([expect.closeTo(0.8, 6), 0, 0, 0]);
    expect(parts).toBe(2);
    expect(notices).toMatch(/Left out.*3 fractures \("fracture 2", "fracture 3", "fracture 4"\)/);
    expect(notices).toMatch(/Clipped to the rock: 1 fracture \("fracture 1"\)/);
  });
});

test('cutting keeps a field from a file, the regions, the boundary names and uncut squares', async () => {
  const values = Array.from({ length: 64 }, (_, k) => 1 + k);
  const fractures = { sets: lines([[0.07, 0.2, 1.3, 0.81]]) };
  const { problem, permeability } = await buildWith(
    { mesh: { grid: [8, 8], cell: 'quadrilateral' }, permeability: { file: 'k.txt' }, fractures },
    { 'k.txt': values.join('\n') },
  );
  const { cellCentroids: at, cells } = problem.mesh;
  permeability.values.forEach((k, cell) => {
    expect(k).toBe(values[Math.floor(8 * at[3 * cell]) + 8 * Math.floor(8 * at[3 * cell + 1])]);
  });
  expect(cells.shapes.filter((shape) => shape === 3).length).toBeGreaterThan(40);

  const { summary, built } = await solveWith({
    mesh: {
      outline: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      holes: [
        [
          [0.4, 0.3],
          [0.6, 0.3],
          [0.5, 0.6],
        ],
      ],
      regions: [
        {
          name: 'clay',
          outline: [
            [0.1, 0.1],
            [0.3, 0.1],
            [0.3, 0.5],
            [0.1, 0.5],
          ],
        },
      ],
      cellSize: 0.1,
    },
    boundary: { hole1: { flux: -1 }, outline: { pressure: 0 } },
    fractures,
  });
  const { regions, cellVolumes } = built.problem.mesh;
  expect(sum(Array.from(regions[0].members, (cell) => cellVolumes[cell]))).toBeCloseTo(0.08, 12);
  expect(summary.flow.outline).toBeCloseTo(0.2 + 2 * Math.hypot(0.1, 0.3) + 2e-3, 6);
});

describe('seeded networks', () => {
  /** On a coarse lattice, give or take a little: coincidences and near misses are the rule. */
  const coordinate = fc
    .tuple(
      fc.integer({ min: -1, max: 9 }),
      fc.constantFrom(0, 0, 0, 1e-13, -1e-7, 3e-5, -1.5e-4, 3e-4, 0.011, 0.06),
    )
    .map(([step, nudge]) => step / 8 + nudge);
  const network = fc.array(fc.array(coordinate, { minLength: 4, maxLength: 4 }), {
    minLength: 1,
    maxLength: 14,
    size: 'max',
  });
  const mesh = fc.constantFrom<MeshSpec>(
    { grid: [4, 4] },
    { grid: [8, 8], cell: 'quadrilateral' },
    { grid: [7, 5], cell: 'quadrilateral', jitter: 0.2, seed: 1 },
    {
      outline: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      cellSize: 0.2,
    },
  );
  const runs = process.env.DARCYLAB_FULL ? 800 : 60;

  /** Liang and Barsky's clipping to a square. */
  function lengthWithin([x0, y0, x1, y1]: number[], low: number, high: number): number {
    let [enter, leave] = [0, 1];
    for (const [a, b] of [
      [x0, x1],
      [y0, y1],
    ]) {
      if (a === b && (a < low || a > high)) return 0;
      if (a === b) continue;
      const shares = [(low - a) / (b - a), (high - a) / (b - a)];
      enter = Math.max(enter, Math.min(...shares));
      leave = Math.min(leave, Math.max(...shares));
    }
    return Math.max(0, leave - enter) * Math.hypot(x1 - x0, y1 - y0);
  }

  test('mesh and solve, and no length goes missing unreported', async () => {
    const coupling = fc.constantFrom('conforming', 'conforming', 'p0', 'p1' as const);
    const holds = fc.asyncProperty(network, mesh, coupling, async (list, mesh, coupling) => {
      const { summary, built } = await solveWith({
        mesh,
        fractures: { coupling, sets: lines(list) },
      });
      expect(summary.status).toBe('converged');
      expect(sum(built.problem.mesh.cellVolumes)).toBeCloseTo(1, 12);
      expect(summary.flow.xmin + summary.flow.xmax).toBeCloseTo(0, 5);
      summary.fractures!.forEach(({ size }, k) => {
        expect(size).toBeGreaterThan(lengthWithin(list[k], 1e-3, 1 - 1e-3) - 2e-3);
        expect(size).toBeLessThan(lengthWithin(list[k], -1e-3, 1 + 1e-3) + 2e-3);
        if (size === 0) expect(summary.notices.join()).toMatch(/Left out/);
        else if (size < lengthWithin(list[k], -9, 9) - 2e-3)
          expect(summary.notices.join()).toMatch(/Clipped/);
      });
    });
    await fc.assert(holds, { seed: 1, numRuns: runs, endOnFailure: true });
  }, 600_000);

  test('leave a seal from wall to wall tight, whatever crosses it', async () => {
    const holds = fc.asyncProperty(
      network,
      mesh,
      fc.integer({ min: 2, max: 6 }),
      async (list, mesh, step) => {
        const seal = {
          line: [
            [0.5, -0.1],
            [step / 8, 0.5],
            [0.4, 1],
          ],
          ...SEAL,
        };
        const others = lines(list);
        const { summary } = await solveWith({ mesh, fractures: { sets: [...others, seal] } });
        expect(Math.abs(summary.flow.xmax)).toBeLessThan(1e-10);
      },
    );
    await fc.assert(holds, { seed: 2, numRuns: runs / 2, endOnFailure: true });
  }, 600_000);

  test('of polygons are cut into a solid with their whole area', async () => {
    const random = seededRandom(3);
    for (let run = 0; run < runs / 20; run++) {
      const polygons = [0, 1, 2].map(() =>
        [0, 1, 2].map(() => [0, 1, 2].map(() => 0.05 + 0.9 * random.uniform())),
      );
      const sets = polygons.map((polygon) => ({ polygon, ...CONDUIT }));
      const { summary, built } = await solveWith({
        mesh: { grid: [3, 3, 3] },
        fractures: { sets },
      });
      expect(summary.status).toBe('converged');
      expect(sum(built.problem.mesh.cellVolumes)).toBeCloseTo(1, 12);
      polygons.forEach(([a, b, c], k) => {
        const [p, q, r] = [
          [a, b],
          [b, c],
          [c, a],
        ].map(([u, v]) => Math.hypot(...u.map((x, i) => x - v[i])));
        const heron = Math.sqrt((p + q + r) * (q + r - p) * (p + r - q) * (p + q - r)) / 4;
        expect(Math.abs(summary.fractures![k].size - heron)).toBeLessThan(2e-4 * (p + q + r));
      });
    }
  }, 600_000);
});

test('a long meshing reports its progress and can be cancelled', async () => {
  const random = seededRandom(4);
  const list = Array.from({ length: 300 }, () => [random.uniform(), random.uniform()]).map(
    ([x, y]) => [x, y, x + 0.1 * random.normal(), y + 0.1 * random.normal()],
  );
  const controller = new AbortController();
  const solving = sessionOn().solve(sceneWith({ fractures: { sets: lines(list) } }), {
    signal: controller.signal,
    onProgress: ({ stage, fraction = 0 }) =>
      stage === 'meshing' && fraction > 0 && controller.abort(),
  });
  await expect(solving).rejects.toThrow(CancelledError);
});
