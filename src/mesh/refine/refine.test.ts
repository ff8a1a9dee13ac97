import { describe, expect, test } from 'vitest';
import { CELL_NAMES } from '../../problem/testing/build-problem.ts';
import { buildMesh } from '../build.ts';
import { extrude } from '../extrude.ts';
import { faceNodes } from '../faces.ts';
import { faceArea, faceCentre } from '../geometry.ts';
import { type CellName, type GridOptions, gridSource } from '../grid.ts';
import type { Mesh, MeshSource } from '../types.ts';
import { refineLocally } from './local.ts';
import { refineUniformly } from './uniform.ts';

const sum = (items: Int32Array, measure: (item: number) => number) =>
  items.reduce((total, item) => total + measure(item), 0);

/** A unit square or cube of 4 boxes a side, with the region x < 1/2 and the boundary x = 0. */
function tagged(cell: CellName, options: Partial<GridOptions> = {}): Mesh {
  const grid = cell === 'triangle' || cell === 'quadrilateral' ? [4, 4] : [4, 4, 4];
  const mesh = buildMesh(gridSource({ cell, grid, size: [1, 1, 1], ...options }));
  const centre = new Float64Array(3);
  const corners = new Int32Array(4);
  const faces = [...mesh.boundaryFaces]
    .filter((face) => (faceCentre(mesh, face, centre), centre[0] === 0))
    .map((face) => [...corners.subarray(0, faceNodes(mesh, face, corners))]);
  const size = faces[0].length;
  const cells = mesh.grid!.cellBox.map((_, k) => k).filter((k) => mesh.grid!.cellBox[k] % 4 < 2);
  return buildMesh({
    ...mesh,
    regions: [{ name: 'west', members: cells }],
    marks: {
      elements: {
        shapes: new Uint8Array(faces.length).fill(size - 1),
        nodeStart: Int32Array.from({ length: faces.length + 1 }, (_, k) => k * size),
        nodes: Int32Array.from(faces.flat()),
      },
      groups: [{ name: 'inlet', members: Int32Array.from(faces.keys()) }],
    },
  });
}

/** A hanging node would show as extra boundary. */
function expectWhole(source: MeshSource, onLattice = true): Mesh {
  const mesh = buildMesh(source);
  const area = (face: number) => faceArea(mesh, face);
  expect(mesh.cellVolumes.reduce((a, b) => a + b)).toBeCloseTo(1, 11);
  expect(sum(mesh.boundaryFaces, area)).toBeCloseTo(2 * mesh.dimension, 11);
  expect(sum(mesh.faceGroups[0].members, area)).toBeCloseTo(1, 11);
  if (onLattice) {
    expect(sum(mesh.regions[0].members, (cell) => mesh.cellVolumes[cell])).toBeCloseTo(0.5, 11);
    const step = (cell: number, axis: number) =>
      Math.floor(4 * mesh.cellCentroids[3 * cell + axis]);
    const { cellBox } = mesh.grid!;
    expect(cellBox.map((box) => box % 16)).toEqual(
      cellBox.map((_, c) => step(c, 0) + 4 * step(c, 1)),
    );
  }
  return mesh;
}

describe.each(CELL_NAMES)('%s', (cell) => {
  test('uniform refinement gives equal children and keeps groups and boxes', () => {
    const coarse = tagged(cell);
    const fine = expectWhole(refineUniformly(refineUniformly(coarse)));
    expect(fine.cellCount).toBe(coarse.cellCount * 4 ** coarse.dimension);
    expect(fine.cellVolumes.every((v) => Math.abs(v * fine.cellCount - 1) < 1e-10)).toBe(true);
  });

  test('local refinement is conforming, and local', () => {
    const coarse = tagged(cell);
    const focus = { at: [0, 0.3, undefined], radius: 0.05, levels: 2 };
    const fine = expectWhole(refineLocally(coarse, [focus]));
    const at = (c: number) =>
      Math.hypot(fine.cellCentroids[3 * c], fine.cellCentroids[3 * c + 1] - 0.3);
    const near = fine.cellVolumes.filter((_, c) => at(c) < 0.05);
    expect(near.length).toBeGreaterThan(0);
    expect(Math.max(...near)).toBeLessThan((1.001 * coarse.cellVolumes[0]) / 4 ** coarse.dimension);
    expect(Math.max(...fine.cellVolumes)).toBeGreaterThan(coarse.cellVolumes[0] / 6.001);
  });

  test('a jittered, graded grid stays whole under both', () => {
    const rough = tagged(cell, { jitter: 0.25, grading: [3, 0.5, 1] });
    expect(rough.coordinates).not.toEqual(tagged(cell, { grading: [3, 0.5, 1] }).coordinates);
    expectWhole(refineUniformly(rough), false);
    expectWhole(refineLocally(rough, [{ at: [0, 0.5, 0], radius: 0.1, levels: 2 }]), false);
  });
});

test.each(['triangle', 'quadrilateral'] as const)(
  'an extruded %s grid keeps its groups',
  (cell) => {
    const plane = tagged(cell);
    expect(expectWhole(extrude(plane, 2, { height: 1, layers: 3 })).cellCount).toBe(
      3 * plane.cellCount,
    );
  },
);

test.each([
  ['triangle', 'down', 32],
  ['triangle', 'crisscross', 64],
  ['prism', 'down', 128],
  ['prism', 'crisscross', 256],
] as const)('%s grid with diagonal %s', (cell, diagonal, count) => {
  const mesh = expectWhole(tagged(cell, { diagonal }));
  expect(mesh.cellCount).toBe(count);
  expect(mesh.cellCentroids[0]).toBeCloseTo(diagonal === 'down' ? 1 / 12 : 1 / 8, 14);
});

test('grading is the last box over the first, from the origin', () => {
  const options = { grid: [5, 1], size: [2, 1], origin: [-1, 7], grading: [8, 1] };
  const mesh = buildMesh(gridSource({ cell: 'quadrilateral', ...options }));
  expect(mesh.cellVolumes[4] / mesh.cellVolumes[0]).toBeCloseTo(8, 12);
  expect(mesh.bounds).toEqual({ min: [-1, 7, 0], max: [1, 8, 0] });
});
