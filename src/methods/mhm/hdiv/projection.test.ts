import { describe, expect, test } from 'vitest';
import { l2Errors } from '../../../analysis/errors.ts';
import { tabulate } from '../../../elements/tables.ts';
import { maxAbs } from '../../../linalg/vector.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { quadratureRule } from '../../../mesh/quadrature.ts';
import { CELL_NAMES, unitMesh } from '../../../problem/testing/build-problem.ts';
import { PRESSURE } from '../../../problem/types.ts';
import { mixedInterior } from '../../higher-order/interior.ts';
import { byBoxes } from '../engine/partition.ts';
import { evenPieces } from '../engine/pieces.ts';
import { commutingProjection } from './projection.ts';
import { hdivSkeleton, hdivSpaces } from './spaces.ts';

const CURVED = {
  value: ([x, y, z]) => [Math.sin(x + y + z), Math.exp(x * y), 0],
  divergence: ([x, y, z]) => Math.cos(x + y + z) + x * Math.exp(x * y),
};
const LINEAR = { value: ([x, y]) => [1 + 2 * x - y, 3 * x + y, 0], divergence: () => 3 };

function project(mesh, boxes, options, field) {
  const spaces = hdivSpaces(mesh, options);
  const partition = byBoxes(mesh, [boxes, boxes, 1], { boundaryKind: () => PRESSURE });
  const skeleton = hdivSkeleton(partition, spaces, (face) => evenPieces(partition, face, 1));
  return commutingProjection(skeleton, spaces.element, field);
}

function distance(mesh, projection, field) {
  const zeros = new Float64Array(mesh.faceCount);
  const fields = { pressure: zeros, flux: zeros, interior: mixedInterior(mesh, projection) };
  return l2Errors(mesh, fields, { pressure: () => 0, velocity: (...x) => field.value(x) }).velocity;
}

describe.each(CELL_NAMES)('the projection on %s cells', (cell) => {
  const mesh = unitMesh(cell, 2);
  const options = { degree: 1, interiorDegree: mesh.dimension === 2 ? 3 : 1 };

  test('leaves its own space alone', () => {
    expect(distance(mesh, project(mesh, 1, options, LINEAR), LINEAR)).toBeLessThan(1e-11);
  });

  test('commutes with the divergence', () => {
    const { family, velocities, velocityWidth } = project(mesh, 1, options, CURVED);
    const { pressure, divergence, count } = family(mesh.cells.shapes[0]);
    const rule = quadratureRule(mesh.cells.shapes[0], 8);
    const tests = tabulate(rule, pressure.basis.count, (x, out) => pressure.basis.evaluate(x, out));
    const [map, point] = [new CellMap(mesh), new Float64Array(3)];
    for (let c = 0; c < mesh.cellCount; c++) {
      const gaps = new Float64Array(pressure.basis.count);
      divergence.forEach((entry, at) => {
        gaps[Math.floor(at / count)] += entry * velocities[velocityWidth * c + (at % count)];
      });
      map.moveTo(c);
      tests.forEach((values, q) => {
        const [xi, eta, zeta, weight] = rule.subarray(4 * q);
        map.position(xi, eta, zeta, point);
        const supply = weight * map.differentiate(xi, eta, zeta) * CURVED.divergence(point);
        values.forEach((value, a) => (gaps[a] -= supply * value));
      });
      expect(maxAbs(gaps)).toBeLessThan(1e-10);
    }
  });
});

test.each([1, 2])('the projection converges at the rate of face degree %i', (degree) => {
  const [coarse, fine] = [4, 8].map((boxes) => {
    const mesh = unitMesh('quadrilateral', 2 * boxes);
    const options = { degree, interiorDegree: degree + 1, enrich: 'all' };
    return distance(mesh, project(mesh, boxes, options, CURVED), CURVED);
  });
  expect(Math.abs(Math.log2(coarse / fine) - (degree + 1))).toBeLessThan(0.15);
  expect(fine).toBeLessThan(0.1 / 8 ** (degree + 1));
});
