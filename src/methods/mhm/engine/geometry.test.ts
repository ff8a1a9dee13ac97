import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildMesh } from '../../../mesh/build.ts';
import { gridSource } from '../../../mesh/grid.ts';
import { CELL_NAMES, unitGrid, unitMesh } from '../../../problem/testing/build-problem.ts';
import { ellLabels, partitionFor } from '../macro-cells.ts';
import {
  continuousBasis,
  oscillatingBasis,
  polynomialBasis,
  projectOnFace,
  rigidBasis,
} from './bases.ts';
import { forEachFacePoint } from './face-points.ts';
import { outlineOf } from './outline.ts';
import { byBoxes, byLabels, refinedCells, singleCells } from './partition.ts';
import { equalPieces, evenPieces, piecesAt } from './pieces.ts';
import { buildSkeleton } from './skeleton.ts';
import { forEachPatch } from './traces.ts';
import type { FaceBasis, FacePoint, Partition } from './types.ts';

test.each(CELL_NAMES)('any labels on %ss give macro cells that their faces close', (cell) => {
  const mesh = unitMesh(cell, cell === 'triangle' || cell === 'quadrilateral' ? 5 : 2);
  const labels = fc.array(fc.nat(2), { minLength: mesh.cellCount, maxLength: mesh.cellCount });
  fc.assert(
    fc.property(labels, fc.boolean(), fc.nat(1), (given, jagged, level) => {
      const partition = byLabels(mesh, given, { jagged });
      const skeleton = buildSkeleton(partition, {
        basis: (face) =>
          polynomialBasis(partition, face, evenPieces(partition, face, 2), { degree: 0 }),
        order: 2,
        level: (macro) => level * (macro % 2),
      });
      /** ⟨s ψ, x⟩ of each multiplier, which its two macro cells see with opposite signs. */
      const moments = new Float64Array(skeleton.count);
      partition.cells.forEach(({ members }, macro) => {
        const { traces, multipliers } = skeleton.local(macro);
        let volume = 0;
        forEachPatch(traces, ({ weights, positions, normal, active, values, side }) =>
          weights.forEach((weight, q) => {
            volume += weight * positions[3 * q] * normal[0];
            if (traces.sideKinds[side] >= 0) return;
            active.forEach(
              (i, k) =>
                (moments[multipliers[i]] +=
                  weight * positions[3 * q] * values[q * active.length + k]),
            );
          }),
        );
        expect(volume).toBeCloseTo(
          members.reduce((sum, c) => sum + mesh.cellVolumes[c], 0),
          12,
        );
      });
      expect(Math.max(...moments.map(Math.abs))).toBeLessThan(1e-12);
      if (!jagged) expect(partition.faces.every(({ flat }) => flat)).toBe(true);
    }),
    { seed: 1, numRuns: 6 },
  );
});

test('boxes on a grid have flat faces, even where they do not divide it', () => {
  const { cells, faces } = byBoxes(unitMesh('triangle', 7), [3, 2]);
  expect([cells.length, faces.length]).toEqual([6, 17]);
  expect(faces.every(({ flat }) => flat)).toBe(true);
});

test('two L-shapes meet in three faces, or in one that is jagged', () => {
  const mesh = buildMesh(gridSource({ grid: [3, 2], size: [3, 2], cell: 'quadrilateral' }));
  const inner = (jagged: boolean) =>
    byLabels(mesh, ellLabels(mesh, [1, 1]), { jagged }).faces.filter(({ second }) => second >= 0);
  expect(inner(false).map(({ measure }) => measure)).toEqual([1, 1, 1]);
  expect(inner(true).map(({ measure, diameter }) => [measure, diameter])).toEqual([
    [3, Math.hypot(1, 2)],
  ]);
});

test('a macro cell inside another gets faces that have a direction', () => {
  const mesh = unitMesh('quadrilateral', 3);
  const { faces } = byLabels(mesh, [0, 0, 0, 0, 1, 0, 0, 0, 0], { jagged: true });
  expect(faces.filter(({ second }) => second >= 0)).toHaveLength(4);
});

test('a face of a refined tetrahedron is cut into equal triangles', () => {
  const partition = refinedCells(unitGrid('tetrahedron', 1), 2);
  expect([partition.cells.length, partition.faces.length]).toEqual([6, 18]);
  for (const face of partition.faces) {
    const pieces = evenPieces(partition, face, 2);
    const counts = [0, 0, 0, 0];
    if ('pieceOf' in pieces) for (const piece of pieces.pieceOf) counts[piece]++;
    expect(counts).toEqual([4, 4, 4, 4]);
  }
});

test('macro cells that cannot be made are refused', () => {
  const mesh = unitMesh('triangle', 150);
  expect(() => partitionFor(mesh, { macroCells: 'regions' })).toThrow(/no regions/);
  expect(() => partitionFor(mesh, { macroCells: 'cells', boxes: 1 })).toThrow(/45,000 macro cells/);
});

/** The largest error of the L2 projection on the first face. */
function projectionError(
  partition: Partition,
  basis: FaceBasis,
  given: (point: FacePoint) => number[],
) {
  const [face] = partition.faces;
  const weights = projectOnFace(partition, face, basis, 12, (point, out) => out.set(given(point)));
  const psi = new Float64Array(basis.count * basis.components);
  let worst = 0;
  forEachFacePoint(partition, face, basis.pieces, 7, (point) => {
    basis.evaluate(point, psi);
    given(point).forEach((value, c) => {
      const sum = basis
        .active(point.piece)
        .reduce((total, j, i) => total + weights[j] * psi[i * basis.components + c], 0);
      worst = Math.max(worst, Math.abs(sum - value));
    });
  });
  return worst;
}

describe('a basis spans what it should, and no more', () => {
  const plane = singleCells(unitMesh('triangle', 1));
  const [edge] = plane.faces;
  const pieces = piecesAt([0, 0.3, 1]);
  const kink = ({ s }: FacePoint) => [Math.abs(s - 0.3) + s * s];
  const step = ({ s }: FacePoint) => [Number(s > 0.3) * s * s];

  test('discontinuous and continuous polynomials', () => {
    const broken = polynomialBasis(plane, edge, pieces, { degree: 2 });
    const joined = continuousBasis(plane, edge, pieces, { degree: 2 });
    expect([broken.count, joined.count]).toEqual([6, 5]);
    expect(projectionError(plane, broken, step)).toBeLessThan(1e-13);
    expect(projectionError(plane, joined, kink)).toBeLessThan(1e-13);
    expect(projectionError(plane, joined, step)).toBeGreaterThan(0.01);
  });

  test('oscillating', () => {
    const basis = oscillatingBasis(plane, edge, equalPieces(1), { degree: 0, wavenumbers: [7] });
    expect(basis.count).toBe(3);
    expect(projectionError(plane, basis, ({ s }) => [2 + Math.sin(7 * s + 1)])).toBeLessThan(1e-12);
    expect(projectionError(plane, basis, ({ s }) => [Math.sin(4 * s)])).toBeGreaterThan(0.01);
  });

  test('rigid motions', () => {
    const solid = singleCells(unitMesh('tetrahedron', 1));
    const basis = rigidBasis(solid, solid.faces[0], evenPieces(solid, solid.faces[0], 1));
    expect([basis.count, rigidBasis(plane, edge, pieces).count]).toEqual([6, 6]);
    const turn = ({ position: [x, y, z] }: FacePoint) => [1 + y - 2 * z, 3 * z - x, 2 * x - 3 * y];
    expect(projectionError(solid, basis, turn)).toBeLessThan(1e-12);
    expect(projectionError(solid, basis, ({ position }) => [...position])).toBeGreaterThan(0.1);
  });
});

test('the outline has each piece where it lies, with its unknowns', () => {
  const partition = byBoxes(unitMesh('quadrilateral', 2), [2, 1]);
  const pieces = piecesAt([0, 0.25, 0.5, 1]);
  const outline = outlineOf(
    buildSkeleton(partition, {
      basis: (face) =>
        face.second < 0 ? undefined : polynomialBasis(partition, face, pieces, { degree: 1 }),
      order: 2,
    }),
  );
  const face = partition.faces.findIndex(({ second }) => second >= 0);
  const [first, last] = outline.pieceStart.subarray(face);
  const cornerOf = (piece: number) => 3 * outline.cornerStart[outline.facetStart[piece]];
  expect([...outline.corners.subarray(cornerOf(first), cornerOf(last))]).toEqual(
    [0, 0.25, 0.25, 0.5, 0.5, 1].flatMap((y) => [0.5, y, 0]),
  );
  expect([...outline.unknownStart.subarray(first, last + 1)]).toEqual([0, 2, 4, 6]);
  expect(outline.pieceStart.at(-1)).toBe(partition.faces.length + 2);
});
