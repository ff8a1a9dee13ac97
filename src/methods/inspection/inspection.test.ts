import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { eulerCounts } from '../../mesh/euler.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { facesOf, pickPart } from '../../mesh/pick.ts';
import { allIndices, keepCells } from '../../mesh/subset.ts';
import { buildMesh } from '../../mesh/build.ts';
import { massDefects } from '../../problem/balance.ts';
import { standardForm } from '../../problem/standard-form.ts';
import { buildWith, solveWith } from '../../scene/testing/scenes.ts';
import type { Scene } from '../../scene/types.ts';
import { countUnknowns } from './counts.ts';
import { cellBalance, cellMatrices, faceBasis } from './element.ts';
import { runIterates } from './iterates.ts';
import { sparsityPicture } from './sparsity.ts';
import { spectrumOf } from './spectrum.ts';
import { type OpenSystem, openSystem, SYSTEM_KINDS, type SystemKind } from './systems.ts';

const pacer = new Pacer();
const problemOf = async (changes: Partial<Scene>) =>
  standardForm((await buildWith(changes)).problem).problem;
const systemOf = async (changes: Partial<Scene>, kind: SystemKind) =>
  openSystem(await problemOf(changes), kind, pacer);
const gap = (a: Matrix | number[][], b: Matrix | number[][]) => Matrix.sub(a, b).abs().max();

function dense(system: OpenSystem, assembled = Infinity) {
  const matrix = new Matrix(system.operator.size, system.operator.size);
  for (let row = 0; row < matrix.rows; row++) {
    system.visitRow(row, assembled, (column, value) => matrix.set(row, column, value));
  }
  return matrix;
}

const ROUGH: Partial<Scene> = {
  mesh: { grid: [4, 3], jitter: 0.2, seed: 3 },
  permeability: [
    ['2 + x', 0.5],
    [0.5, '1 + 9*y'],
  ],
  source: 'x',
  wells: [{ at: [0.6, 0.4], pressure: 2, radius: 0.001 }],
  boundary: {
    xmin: { pressure: 1 },
    ymax: { flux: 0.3 },
    xmax: { robin: { conductance: 2, pressure: 0 } },
  },
};
const CELLS = ['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'] as const;
const gridOf = (cell: (typeof CELLS)[number], n: number) => ({
  cell,
  grid: CELLS.indexOf(cell) < 2 ? [n, n] : [n, n, n],
});

describe('one element', () => {
  test('a square has the matrices that are worked out by hand', async () => {
    const cell = cellMatrices(
      await problemOf({ mesh: gridOf('quadrilateral', 1), permeability: 2 }),
      0,
    );
    const circulant = (row: number[]) => row.map((_, i) => row.map((_, j) => row[(j - i + 4) % 4]));
    expect(gap(cell.mass, circulant([1 / 6, 0, -1 / 12, 0]))).toBeLessThan(1e-15);
    expect(gap(cell.inverse, circulant([8, 0, 4, 0]))).toBeLessThan(1e-13);
    expect(gap(cell.condensed, circulant([5, -3, 1, -3]))).toBeLessThan(1e-13);
  });

  test("a triangle's basis function is ±(x - opposite node) / (2 area)", async () => {
    const { mesh } = await problemOf({ mesh: { grid: [1, 1] } });
    const { index } = pickPart(mesh, [0.5, 0.5, 0], 0.01)!;
    const { samples, normal, area } = faceBasis(mesh, index, 3);
    expect(area).toBeCloseTo(Math.SQRT2, 14);
    expect(samples).toHaveLength(12);
    for (const {
      at: [x, y],
      vector,
    } of samples) {
      const upwards = y < x ? [x - 1, y, 0] : [-x, 1 - y, 0];
      expect(gap([vector], [upwards.map((v) => v * Math.sign(normal[1]))])).toBeLessThan(1e-14);
    }
  });

  test.each(CELLS)(
    'on a %s, basis functions times fluxes give back a uniform flow',
    async (cell) => {
      const { mesh } = await problemOf({ mesh: gridOf(cell, 2) });
      const u = [0.3, -1.1, mesh.dimension === 3 ? 0.7 : 0];
      const last = mesh.cellCount - 1;
      const total = facesOf(mesh, last).reduce(
        (sum, face) => {
          const { samples, normal, area, cells } = faceBasis(mesh, face, 2);
          const flux = area * u.reduce((dot, component, i) => dot + component * normal[i], 0);
          const own = samples[(cells.indexOf(last) * samples.length) / cells.length];
          return sum.map((value, i) => value + flux * own.vector[i]);
        },
        [0, 0, 0],
      );
      expect(gap([total], [u])).toBeLessThan(1e-13);
    },
  );

  test.each(CELLS)('normals of a distorted %s close it, and point out', async (cell) => {
    const { mesh } = await problemOf({ mesh: { ...gridOf(cell, 2), jitter: 0.2 } });
    const [normal, centre, sum] = [0, 1, 2].map(() => new Float64Array(3));
    let moment = 0;
    for (const face of facesOf(mesh, 0)) {
      faceNormal(mesh, face, normal);
      faceCentre(mesh, face, centre);
      normal.forEach((n, i) => (sum[i] += n * faceArea(mesh, face)));
      moment += normal[0] * centre[0] * faceArea(mesh, face);
    }
    expect(maxAbs(sum)).toBeLessThan(1e-14);
    expect(moment / mesh.cellVolumes[0]).toBeCloseTo(1, 1);
  });

  test("a well's cell balances", async () => {
    const { built, solution } = await solveWith(ROUGH);
    const { outflows, elsewhere, source, defect } = cellBalance(
      built.problem,
      solution,
      built.problem.links[0].cell,
    );
    expect(elsewhere).toBeLessThan(-1);
    expect(outflows.reduce((a, b) => a + b) + elsewhere).toBeCloseTo(source, 12);
    expect(Math.abs(defect)).toBeLessThan(1e-12);
  });

  test('a click means the edge only near it, however small the cells', async () => {
    const { mesh } = await problemOf({ mesh: gridOf('quadrilateral', 2) });
    const kindAt = (x: number, reach: number) => pickPart(mesh, [x, 0.25, 0], reach)?.kind;
    expect([0.49, 0.45, -0.01, -0.1].map((x) => kindAt(x, 0.02))).toEqual([
      'face',
      'cell',
      'face',
      undefined,
    ]);
    expect(kindAt(0.3, 5)).toBe('cell');
  });
});

describe('the three systems', () => {
  test('the Schur matrix is the dense B M⁻¹Bᵀ of the saddle-point matrix', async () => {
    const saddle = await systemOf(ROUGH, 'saddle');
    const [whole, n] = [dense(saddle), saddle.fluxes];
    const b = whole.subMatrix(n, whole.rows - 1, 0, n - 1);
    const expected = b.mmul(inverse(whole.subMatrix(0, n - 1, 0, n - 1))).mmul(b.transpose());
    expect(gap(dense(await systemOf(ROUGH, 'schur')), expected)).toBeLessThan(1e-10);
  });

  test.each(['saddle', 'hybrid'] as const)(
    "each step of assembling %s adds that cell's matrices",
    async (kind) => {
      const problem = await problemOf({ ...ROUGH, wells: [], boundary: { xmin: { pressure: 1 } } });
      const system = await openSystem(problem, kind, pacer);
      const expected = dense(system, 0);
      expect(expected.norm()).toBe(0);
      const add = (i: number, j: number, value: number) =>
        i >= 0 && j >= 0 && expected.set(i, j, expected.get(i, j) + value);
      for (let cell = 0; cell < problem.mesh.cellCount; cell++) {
        const { faces, signs, mass, condensed } = cellMatrices(problem, cell);
        const rows = faces.map((face) => system.faces.indexOf(face));
        rows.forEach((row, i) => {
          rows.forEach((column, j) =>
            add(
              row,
              column,
              kind === 'hybrid' ? condensed[i][j] : signs[i] * signs[j] * mass[i][j],
            ),
          );
          add(row, system.cells.indexOf(cell), -signs[i]);
          add(system.cells.indexOf(cell), row, -signs[i]);
        });
        expect(gap(dense(system, cell + 1), expected)).toBeLessThan(1e-12);
      }
    },
  );

  test('a picture keeps the largest entry of each block, and counts them all', async () => {
    const system = await systemOf({ mesh: { grid: [9, 9], jitter: 0.2 } }, 'saddle');
    const matrix = dense(system);
    const picture = await sparsityPicture(system, { row: 10, column: 30, span: 330 }, pacer);
    expect([picture.stride, picture.side]).toEqual([3, 110]);
    expect(picture.entries).toBe(
      matrix.subMatrix(10, 339, 30, 359).to1DArray().filter(Boolean).length,
    );
    const largest = picture.values.map((_, block) => {
      const [row, column] = [10 + 3 * Math.floor(block / 110), 30 + 3 * (block % 110)];
      return matrix
        .subMatrix(row, row + 2, column, column + 2)
        .abs()
        .max();
    });
    expect(picture.values.map(Math.abs)).toEqual(largest);
    expect(
      picture.values.map((value, k) => value && matrix.get(picture.rows[k], picture.columns[k])),
    ).toEqual(picture.values);
  });

  test('on squares, the scaled Schur spectrum is the one from Fourier analysis', async () => {
    const n = 6;
    const system = await systemOf(
      { mesh: gridOf('quadrilateral', n), boundary: { all: { pressure: 0 } } },
      'schur',
    );
    const line = Array.from({ length: n }, (_, k) => Math.cos(((k + 1) * Math.PI) / n)).map(
      (c) => (6 * n * n * (1 - c)) / (2 + c),
    );
    const expected = line.flatMap((a) => line.map((b) => a + b)).sort((a, b) => a - b);
    const { eigenvalues } = await spectrumOf(system, pacer, { scaled: true });
    expect(gap([[...eigenvalues!]], [expected])).toBeLessThan(1e-9);
  });

  test.each(SYSTEM_KINDS)('Lanczos finds the dense extremes of %s', async (kind) => {
    const system = await systemOf({ ...ROUGH, mesh: { grid: [6, 5], jitter: 0.2 } }, kind);
    for (const scaled of [false, true]) {
      const exact = await spectrumOf(system, pacer, { scaled });
      const estimate = await spectrumOf(system, pacer, { scaled, denseLimit: 0 });
      expect(estimate.eigenvalues).toBeUndefined();
      expect(estimate.smallest / exact.smallest).toBeCloseTo(1, 3);
      expect(estimate.largest / exact.largest).toBeCloseTo(1, 3);
      expect(exact.eigenvalues!.filter((value) => value < 0)).toHaveLength(
        kind === 'saddle' ? 60 : 0,
      );
    }
  });
});

test.each(['none', 'jacobi', 'multigrid'] as const)(
  'CG with %s ends at the solution, and can go back',
  async (preconditioner) => {
    const { built, solution } = await solveWith({
      ...ROUGH,
      mesh: { grid: [16, 16] },
      gravity: [0, -1],
    });
    const run = await runIterates(standardForm(built.problem), preconditioner, pacer);
    const early = await run.fieldsAt(1, pacer);
    const last = await run.fieldsAt(Infinity, pacer);
    expect(run.converged).toBe(true);
    expect(gap([[...last.pressure]], [[...solution.pressure]])).toBeLessThan(1e-7);
    expect(maxAbs(massDefects(built.problem, early))).toBeGreaterThan(1e-5);
    expect(maxAbs(massDefects(built.problem, last))).toBeLessThan(1e-8);
    expect(await run.fieldsAt(1, pacer)).toEqual(early);
  },
);

describe('counts', () => {
  test('match the sizes of the matrices', async () => {
    const counts = countUnknowns(await problemOf(ROUGH));
    expect(counts.entities).toEqual([20, 43, 24]);
    for (const kind of SYSTEM_KINDS)
      expect((await systemOf(ROUGH, kind)).operator.size).toBe(counts[kind]);
  });

  test.each([
    ['a square', 'quadrilateral', [], [1, 0, 0]],
    ['two holes', 'quadrilateral', [6, 18], [1, 2, 0]],
    ['two halves', 'quadrilateral', [10, 11, 12, 13, 14], [2, 0, 0]],
    ['an island in a lake', 'quadrilateral', [6, 7, 8, 11, 13, 16, 17, 18], [2, 1, 0]],
    ['a cube', 'tetrahedron', [], [1, 0, 0]],
    ['a tunnel', 'hexahedron', [12, 37, 62, 87, 112], [1, 1, 0]],
    ['a cavity', 'hexahedron', [62], [1, 0, 1]],
  ] as const)('find the shape of %s', async (_, cell, removed: readonly number[], expected) => {
    const { mesh } = await problemOf({ mesh: gridOf(cell, 5) });
    const kept = allIndices(mesh.cellCount).filter((index) => !removed.includes(index));
    const { pieces, holes, cavities } = eulerCounts(buildMesh(keepCells(mesh, kept)));
    expect([pieces, holes, cavities]).toEqual(expected);
  });
});
