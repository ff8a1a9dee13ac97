import { describe, expect, test } from 'vitest';
import { buildWith, solveWith } from '../testing/scenes.ts';
import type { MeshSpec, PlanePoint } from '../types.ts';

const RADIUS = 500;
const BORE = 0.1;
const square = { size: [2 * RADIUS, 2 * RADIUS], origin: [-RADIUS, -RADIUS] };
const slab = { size: [...square.size, 30], origin: [...square.origin, 0] };
const circle = Array.from({ length: 64 }, (_, k): PlanePoint => [
  RADIUS * Math.cos((Math.PI * k) / 32),
  RADIUS * Math.sin((Math.PI * k) / 32),
]);

/** Thiem's head round a well that draws it down by 10 m, held on the whole rim. */
const THIEM = `10 * ln(hypot(x, y) / ${RADIUS}) / ln(${RADIUS / BORE})`;
const rim = { rim: { where: 'max(abs(x), abs(y)) > 499.99', pressure: THIEM } };
const thiemRate = (transmissivity: number) =>
  (-2 * Math.PI * transmissivity * 10) / Math.log(RADIUS / BORE);

describe("a well meets Thiem's drawdown", () => {
  test.each<[string, MeshSpec, number]>([
    ['triangles', { grid: [20, 20], ...square }, 1],
    ['criss-cross', { grid: [21, 21], diagonal: 'crisscross', ...square }, 1],
    ['squares', { grid: [21, 21], cell: 'quadrilateral', ...square }, 1],
    ['5:1 rectangles', { grid: [75, 15], cell: 'quadrilateral', ...square }, 1],
    ['5:1 triangles', { grid: [75, 15], ...square }, 1],
    ['jittered', { grid: [20, 20], cell: 'quadrilateral', jitter: 0.3, ...square }, 1],
    ['drawn', { outline: circle, cellSize: 50 }, 1],
    ['hexahedra', { grid: [15, 15, 3], ...slab }, 30],
    ['prisms', { grid: [14, 14, 3], cell: 'prism', ...slab }, 30],
    ['tetrahedra', { grid: [14, 14, 3], cell: 'tetrahedron', ...slab }, 30],
  ])('on %s, by rate and by pressure', async (_, mesh, thickness) => {
    const boundary = 'outline' in mesh ? { outline: { pressure: 0 } } : rim;
    const aquifer = { units: 'hydrogeology', mesh, permeability: 5, boundary } as const;
    const rate = thiemRate(5 * thickness);
    const pumped = await solveWith({ ...aquifer, wells: [{ at: [0, 0], rate }] });
    expect(Math.abs(pumped.summary.wells[0].pressure / -10 - 1)).toBeLessThan(0.005);
    expect(pumped.summary.flow.all / rate).toBeCloseTo(1, 9);
    const held = await solveWith({ ...aquifer, wells: [{ at: [0, 0], pressure: -10 }] });
    expect(Math.abs(held.summary.wells[0].rate / rate - 1)).toBeLessThan(0.005);
  });

  test('away from the well too', async () => {
    const { built, solution } = await solveWith({
      units: 'hydrogeology',
      mesh: { outline: circle, cellSize: '1 + 0.15 * hypot(x, y)' },
      boundary: { outline: { pressure: 0 } },
      wells: [{ at: [0, 0], rate: -2 * Math.PI }],
    });
    const centroids = built.problem.mesh.cellCentroids;
    const errors = Array.from(solution.pressure).flatMap((head, cell) => {
      const r = Math.hypot(centroids[3 * cell], centroids[3 * cell + 1]);
      return r > 20 && r < 250 ? [Math.abs(head / Math.log(r / RADIUS) - 1)] : [];
    });
    expect(errors.length).toBeGreaterThan(100);
    expect(Math.max(...errors)).toBeLessThan(0.02);
  });

  test('in rotated anisotropic rock', async () => {
    // Stretched to isotropy, distances are hypot(u / √3, v √3) and the bore is an ellipse.
    const [u, v] = ['(x*cos(pi/6) + y*sin(pi/6))', '(y*cos(pi/6) - x*sin(pi/6))'];
    const { summary } = await solveWith({
      units: 'hydrogeology',
      mesh: { grid: [24, 24], ...square },
      permeability: { principal: [9, 1], angle: 30 },
      boundary: { all: { pressure: `ln(hypot(${u} / sqrt(3), ${v} * sqrt(3)) / 500)` } },
      wells: [{ at: [0, 0], rate: -2 * Math.PI * 3 }],
    });
    const bore = (BORE * (Math.sqrt(3) + 1 / Math.sqrt(3))) / 2;
    expect(Math.abs(summary.wells[0].pressure / Math.log(bore / 500) - 1)).toBeLessThan(0.005);
  });
});

test('a rate is shared by K times thickness, and a well with a depth opens one cell', async () => {
  const { wells } = await buildWith({
    mesh: { grid: [3, 3, 2], grading: [1, 1, 3] },
    permeability: 'z < 0.25 ? 6 : 1',
    wells: [
      { at: [0.5, 0.5], rate: 1 },
      { at: [0.5, 0.5, 0.1], rate: 1 },
    ],
  });
  expect(wells[0]).toMatchObject({
    cells: [13, 4],
    shares: [expect.closeTo(1 / 3, 8), expect.closeTo(2 / 3, 8)],
  });
  expect(wells[1].cells).toEqual([4]);
});

test('a hydrostatic well in hydrostatic rock is at rest', async () => {
  const { solution } = await solveWith({
    mesh: { grid: [3, 3, 4] },
    gravity: [0, 0, -1],
    boundary: { xmin: { pressure: '1 - z' } },
    wells: [{ at: [0.5, 0.5], pressure: 0.125 }],
  });
  expect(solution.linkOutflow).toHaveLength(4);
  expect(Math.max(...solution.linkOutflow.map(Math.abs))).toBeLessThan(1e-12);
});

test('wells may stand in corners, but not outside', async () => {
  const corners = [
    [0, 0],
    [1, 1],
    [0, 1],
    [1, 0],
  ];
  const wells = corners.map((at, k) => ({ at, rate: k % 2 ? 1 : -1 }));
  expect((await solveWith({ wells, boundary: {} })).summary).toMatchObject({
    converged: true,
    inflow: 2,
  });
  await expect(buildWith({ wells: [{ at: [2, 0], rate: 1 }] })).rejects.toThrow(
    /wells\[0\].at: the well at \(2, 0\) is outside/,
  );
});

test('a bore wider than its cell is reported', async () => {
  const { summary } = await solveWith({
    wells: [{ name: 'W', at: [0.5, 0.5], radius: 0.2, pressure: 0 }],
  });
  expect(summary.converged).toBe(true);
  expect(summary.notices).toContainEqual(expect.stringMatching(/well "W" are too small/));
});
