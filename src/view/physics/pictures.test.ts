import { expect, test } from 'vitest';
import { measuresOf } from '../../analysis/measures.ts';
import { pointSampler } from '../../analysis/point-sampler.ts';
import { fieldLines } from '../../analysis/streamlines/field-lines.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { CellMap } from '../../mesh/mapping.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FieldSpec, PhysicsSolution } from '../../problem/physics.ts';
import { atPhase, toDisplayField, valueAt } from '../fields.ts';
import { onSmallTriangles } from '../figure/lattice-picture.ts';
import { planeGeometry } from '../plane-geometry.ts';
import { Extractor, skeletonOf } from '../solid/extractor.ts';
import { unitBoxOf } from '../tracing/unit-box.ts';
import { PhysicsPictures } from './pictures.ts';
import { skinOf } from './skin.ts';

type Exact = (x: number, y: number, z: number) => number[];

function solutionOf(mesh: Mesh, spec: Omit<FieldSpec, 'id' | 'label'>, exact: Exact, degree = 4) {
  const map = new CellMap(mesh);
  const point = new Float64Array(3);
  const sample = (cell: number, local: ArrayLike<number>, out: Float64Array) => {
    map.moveTo(cell);
    map.position(local[0], local[1], local[2], point);
    out.set(exact(point[0], point[1], point[2]));
  };
  const report = { fields: [{ id: 'u', label: 'U', ...spec }] };
  return { fields: { u: { degree, sample } }, report } as unknown as PhysicsSolution;
}

const plane = (cell: 'triangle' | 'quadrilateral' = 'quadrilateral') =>
  buildMesh(gridSource({ grid: [3, 2], size: [1, 1], cell, jitter: 0.2, seed: 1 }));

test.each(['triangle', 'quadrilateral'] as const)('a wave on a %s lattice travels', (cell) => {
  const mesh = buildMesh(gridSource({ grid: [3, 2], size: [1, 1], cell }));
  const wave: Exact = (x, y) => [Math.cos(9 * x + y), Math.sin(9 * x + y)];
  const pictures = new PhysicsPictures(mesh, solutionOf(mesh, { type: 'complex' }, wave));
  const turned = atPhase(toDisplayField(pictures.field('u')), 0.7);
  const { geometry, field } = onSmallTriangles(planeGeometry(mesh), turned)!;
  const { positions, owners } = geometry;
  expect(positions.length / 6).toBe(12 * 12 ** 2);
  let worst = 0;
  for (let at = 0; at < positions.length; at += 2) {
    const drawn = valueAt(field.range, 'linear', field.positions[owners[at + 1]]);
    worst = Math.max(
      worst,
      Math.abs(drawn - Math.cos(9 * positions[at] + positions[at + 1] - 0.7)),
    );
  }
  expect(worst).toBeLessThan(1e-5);
  expect(pictures.contours('u')).toBeUndefined();
});

test('a displacement moves each vertex of the geometry by its own value', () => {
  const mesh = plane();
  const spec = { type: 'vector', role: 'displacement' } as const;
  const pictures = new PhysicsPictures(
    mesh,
    solutionOf(mesh, spec, (x, y) => [y, -2 * x, 0], 1),
  );
  const { shifts } = pictures.deformation()!;
  const { positions } = planeGeometry(mesh);
  for (let at = 0; at < positions.length; at += 2) {
    expect(shifts![at]).toBeCloseTo(positions[at + 1], 6);
    expect(shifts![at + 1]).toBeCloseTo(-2 * positions[at], 6);
  }
});

test('the skin of a solid has the field at its own vertices', () => {
  const mesh = buildMesh(gridSource({ grid: [2, 2, 2], size: [2, 1, 1], cell: 'tetrahedron' }));
  const solution = solutionOf(mesh, { type: 'scalar' }, (x, y, z) => [x * y + z * z], 2);
  const faces = new Extractor(skeletonOf(mesh)).extract({ clip: [], edges: false });
  const { surface, field } = skinOf(
    mesh,
    solution,
    new PhysicsPictures(mesh, solution),
    faces,
    'u',
  );
  expect(surface.triangles.length).toBe(36 * faces.triangles.length);
  const { centre, extent } = unitBoxOf(mesh.bounds);
  const errors = surface.cells.map((_, vertex) => {
    const [x, y, z] = centre.map(
      (middle, i) => middle + extent * surface.positions[3 * vertex + i],
    );
    return Math.abs(valueAt(field!.range, 'linear', field!.positions[vertex]) - (x * y + z * z));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-5);
});

test('colours leave out a singular peak, and say so', () => {
  const mesh = buildMesh(gridSource({ grid: [30, 30], size: [1, 1], cell: 'triangle' }));
  const singular: Exact = (x, y) => [1 / (1e-3 + Math.hypot(x, y))];
  const rangeWith = (peaked: boolean) =>
    new PhysicsPictures(mesh, solutionOf(mesh, { type: 'scalar', peaked }, singular, 1)).field('u');
  expect(rangeWith(false).range![1]).toBeCloseTo(1000, 6);
  expect(rangeWith(true).range![1]).toBeLessThan(20);
  expect(rangeWith(true).caveat).toMatch(/to 1000/);
});

test("von Mises's stress is that of tension, √3 times that of shear, and blind to pressure", () => {
  const [{ read }] = measuresOf({ id: 's', label: 'S', type: 'tensor', role: 'stress' }, [0, 1]);
  expect(read([7, 0, 0, 0, 2, 0, 0, 0, 2])).toBeCloseTo(5, 12);
  expect(read([0, 0, 3, 0, 0, 0, 3, 0, 0])).toBeCloseTo(3 * Math.sqrt(3), 12);
});

test('lines in a rigid eddy are circles, and take its period', () => {
  const mesh = plane('triangle');
  const { fields } = solutionOf(mesh, { type: 'vector' }, (x, y) => [0.5 - y, x - 0.5, 0]);
  const lines = fieldLines(mesh, pointSampler(mesh, fields.u), 20);
  const loops = lines.filter(({ ending, times }) => ending === 'loop' && times.length > 60);
  expect(loops.length).toBeGreaterThan(2);
  for (const { points, times } of loops) {
    const radii = times.map((_, k) => Math.hypot(points[3 * k] - 0.5, points[3 * k + 1] - 0.5));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1e-3);
    expect(times.at(-1)! / (2 * Math.PI)).toBeCloseTo(1, 1);
  }
});
