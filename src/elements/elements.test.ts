import { describe, expect, test } from 'vitest';
import { distortedMesh } from '../analysis/testing/meshes.ts';
import { buildMesh, uniformElements } from '../mesh/build.ts';
import { QUADRILATERAL, TRIANGLE } from '../mesh/shapes.ts';
import { CELL_NAMES, unitMesh } from '../problem/testing/build-problem.ts';
import { ConformingMatrices } from './conforming-matrices.ts';
import { faceRule } from './face-rule.ts';
import { brezziDouglasMarini, raviartThomas } from './hdiv.ts';
import { lagrange } from './lagrange.ts';
import { RT0_BASES } from './raviart-thomas.ts';
import { dofMap } from './terminals.ts';

const expectClose = (actual, expected, digits = 12) => {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, k) => expect(actual[k]).toBeCloseTo(value, digits));
};

describe('Lagrange elements', () => {
  test.each(CELL_NAMES)('number each lattice point once on a %s grid', (name) => {
    const mesh = distortedMesh(name, 2);
    for (const degree of [1, 2, 3, 4]) {
      expect(dofMap(mesh, lagrange(degree)).size).toBe((2 * degree + 1) ** mesh.dimension);
    }
    expect(dofMap(mesh, lagrange(1)).dofs).toEqual(mesh.cells.nodes);
  });

  test('keep apart two cells that touch at a point', () => {
    const coordinates = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0);
    const cells = uniformElements(TRIANGLE, Int32Array.of(0, 1, 2, 0, 3, 4));
    expect(dofMap(buildMesh({ coordinates, cells }), lagrange(1)).size).toBe(6);
  });

  test('give the textbook matrices of the bilinear square', () => {
    const unit = { components: 1 as const, values: Float64Array.of(1) };
    const matrices = new ConformingMatrices(unitMesh('quadrilateral', 1), unit, lagrange(1));
    const out = new Float64Array(16);
    const circulant = (row) => [0, 1, 2, 3].flatMap((i) => row.map((_, j) => row[(j - i + 4) % 4]));
    expect(matrices.stiffness(0, out)).toBe(4);
    expectClose(out, circulant([4, -1, -2, -1].map((entry) => entry / 6)));
    matrices.mass(0, out);
    expectClose(out, circulant([4, 2, 1, 2].map((entry) => entry / 36)));
  });
});

describe('H(div) elements', () => {
  test.each([TRIANGLE, QUADRILATERAL])('degree 0 is the tabulated RT0 on shape %i', (shape) => {
    const { velocity, count } = raviartThomas(0)(shape);
    const values = new Float64Array(3 * count);
    const point = [0.2, 0.3, 0];
    velocity.evaluate(point, values);
    const rows = RT0_BASES[shape];
    const at = (k) => 6 * Math.floor(k / 3) + (k % 3);
    expectClose(
      values,
      values.map((_, k) => rows[at(k)] + rows[at(k) + 3] * point[k % 3]),
    );
  });

  const cases = [1, 2, 3, 5].flatMap((k) => [
    {
      name: `RT${k} triangle`,
      family: raviartThomas(k),
      shape: TRIANGLE,
      count: (k + 1) * (k + 3),
    },
    {
      name: `RT${k} square`,
      family: raviartThomas(k),
      shape: QUADRILATERAL,
      count: 2 * (k + 1) * (k + 2),
    },
    { name: `BDM${k}`, family: brezziDouglasMarini(k), shape: TRIANGLE, count: (k + 1) * (k + 2) },
  ]);
  test.each(cases)(
    '$name obeys the divergence theorem and has local traces',
    ({ family, shape, count }) => {
      const element = family(shape);
      expect(element.count).toBe(count);
      const totals = new Float64Array(count);
      element.divergence.forEach((value, entry) => (totals[entry % count] += value));
      expectClose(
        totals,
        totals.map((_, i) => Number(i < element.points.length)),
        6,
      );

      const values = new Float64Array(3 * count);
      element.onFace.forEach((own, face) => {
        const { points, tangents } = faceRule(shape, face, 7);
        element.velocity.evaluate(points[2], values);
        for (let i = 0; i < count; i++) {
          const normal = values[3 * i] * tangents[0][1] - values[3 * i + 1] * tangents[0][0];
          if (!own.includes(i)) expect(normal).toBeCloseTo(0, 6);
        }
      });
    },
  );
});
