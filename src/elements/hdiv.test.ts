import { describe, expect, test } from 'vitest';
import { distortedMesh } from '../analysis/testing/meshes.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import { HEXAHEDRON, PRISM, QUADRILATERAL, SHAPES, TETRAHEDRON, TRIANGLE } from '../mesh/shapes.ts';
import { CELL_NAMES } from '../problem/testing/build-problem.ts';
import { faceRule } from './face-rule.ts';
import { referenceNormal } from './face-terminals.ts';
import { divergenceTable } from './hdiv-basis.ts';
import { enrichedRaviartThomas } from './hdiv.ts';
import { dofMap } from './terminals.ts';

// Shape, trace degree, interior degree, and the dimension counted by hand.
const SPACES = [
  [QUADRILATERAL, 1, 2, 8 + 12],
  [QUADRILATERAL, 0, 3, 4 + 24],
  [QUADRILATERAL, 3, 5, 16 + 60],
  [QUADRILATERAL, 5, 5, 24 + 60],
  [TRIANGLE, 1, 3, 6 + 12],
  [TRIANGLE, 2, 5, 9 + 30],
  [HEXAHEDRON, 0, 0, 6],
  [HEXAHEDRON, 1, 1, 24 + 12],
  [HEXAHEDRON, 1, 2, 24 + 54],
  [TETRAHEDRON, 0, 0, 4],
  [TETRAHEDRON, 1, 1, 12 + 6],
  [TETRAHEDRON, 2, 2, 24 + 20],
  [PRISM, 0, 0, 5],
  // W₂₂³ has 9 + 6 bubbles. Their divergences have 2 terms quadratic in z, and 3 in x and y.
  [PRISM, 1, 1, 18 + 9 + 6 - 2 - 3],
].map(([shape, k, r, count]) => ({ name: SHAPES[shape].name, shape, k, r, count }));

describe.each(SPACES)('traces of degree $k and bubbles of degree $r on a $name', (space) => {
  const { shape, k, r, count } = space;

  test('have the right dimension, and outflows dual to the terminals', () => {
    const element = enrichedRaviartThomas(k, r)(shape);
    expect(element.count).toBe(count);
    const [values, trace] = [new Float64Array(3 * count), new Float64Array(count)];
    let worst = 0;
    element.onFace.forEach((own, face) => {
      const { points, weights } = faceRule(shape, face, r + 3);
      const normal = referenceNormal(shape, face);
      const moments = own.map((j) => Float64Array.from({ length: count }, (_, i) => -(i === j)));
      points.forEach((point, q) => {
        element.velocity.evaluate(point, values);
        element.trace(face, point, trace);
        for (let i = 0; i < count; i++) {
          const outflow = normal.reduce((sum, n, axis) => sum + n * values[3 * i + axis], 0);
          if (!own.includes(i)) worst = Math.max(worst, Math.abs(outflow));
          own.forEach((j, row) => (moments[row][i] += weights[q] * trace[j] * outflow));
        }
      });
      worst = Math.max(worst, ...moments.flatMap((row) => [...row].map(Math.abs)));
    });
    expect(worst).toBeLessThan(1e-10);
  });

  test('have divergences that are pressures', () => {
    const { velocity, pressure } = enrichedRaviartThomas(k, r)(shape);
    const nodes = Float64Array.from(pressure.points.flatMap((point) => [...point, 0]));
    const probe = quadratureRule(shape, 2).subarray(0, 4);
    const [atNodes, [atProbe]] = [nodes, probe].map((rule) =>
      divergenceTable(velocity, rule).to2DArray(),
    );
    atProbe.forEach((value, i) => {
      const nodal = Float64Array.from(atNodes, (row) => row[i]);
      expect(pressure.basis.sum(nodal, 0, probe)).toBeCloseTo(value, 8);
    });
  });
});

test.each(CELL_NAMES)('neighbours share the terminals of a face on a %s grid', (name) => {
  const mesh = distortedMesh(name, 2);
  const family = enrichedRaviartThomas(1, 1);
  const { onFace, points } = family(mesh.cells.shapes[0]);
  let inner = 0;
  for (let side = 0; side < mesh.cellFaces.length; side++) {
    if (mesh.faceSign[side] < 0) inner += onFace[side % onFace.length].length;
  }
  expect(dofMap(mesh, family).size).toBe(mesh.cellCount * points.length - inner);
});
