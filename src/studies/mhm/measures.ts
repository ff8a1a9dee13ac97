import { faceCentre } from '../../mesh/geometry.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { invertMap, inverseJacobian } from '../../mesh/reference-cell.ts';
import type { Mesh } from '../../mesh/types.ts';
import { FieldSampler } from '../../problem/field-sampler.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';

/** The L2 distance of two fields that are constant on cells. */
export function cellDistance({ cellVolumes }: Mesh, a: Float64Array, b: Float64Array): number {
  return Math.sqrt(cellVolumes.reduce((sum, volume, c) => sum + volume * (a[c] - b[c]) ** 2, 0));
}

/** Reads a solution anywhere: it returns the pressure, and writes the velocity. */
export function probeOf(
  mesh: Mesh,
  fields: FlowFields,
): (point: ArrayLike<number>, velocity?: Float64Array) => number {
  const sampler = new FieldSampler(mesh, fields);
  const local = new Float64Array(3);
  return (point, velocity) => {
    const cell = locatorOf(mesh).find(point, local);
    sampler.moveTo(cell);
    if (velocity) sampler.velocity(local, velocity);
    return fields.pressure[cell] + sampler.rise(local);
  };
}

/** The integral of `term` over the mesh, with the sampler at the cell of each Gauss point. */
function integral(
  mesh: Mesh,
  fields: FlowFields,
  order: number,
  term: (sampler: FieldSampler, cell: number, local: Float64Array, point: Float64Array) => number,
): number {
  const sampler = new FieldSampler(mesh, fields);
  const [local, point] = [new Float64Array(3), new Float64Array(3)];
  let sum = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    sampler.moveTo(cell);
    const rule = quadratureRule(sampler.map.shape, order);
    for (let q = 0; q < rule.length; q += 4) {
      for (let i = 0; i < 3; i++) local[i] = rule[q + i];
      sampler.map.position(local[0], local[1], local[2], point);
      const weight = rule[q + 3] * sampler.map.differentiate(local[0], local[1], local[2]);
      sum += weight * term(sampler, cell, local, point);
    }
  }
  return sum;
}

/** ½ ∫ K |grad p|², cell by cell, for a scalar K. With `other`, of the difference from that. */
export function energy(
  { mesh, permeability }: Problem,
  fields: FlowFields,
  other?: ReturnType<typeof probeOf>,
): number {
  const [u, v] = [new Float64Array(3), new Float64Array(3)];
  return integral(mesh, fields, fields.interior?.degree ?? 2, (sampler, cell, local, point) => {
    sampler.velocity(local, u);
    other?.(point, v);
    return ((u[0] - v[0]) ** 2 + (u[1] - v[1]) ** 2) / (2 * permeability.values[cell]);
  });
}

/** ‖div u - f‖, cell by cell on triangles. Central differences are exact up to quadratic u. */
export function divergenceError(
  mesh: Mesh,
  fields: FlowFields,
  source: (x: number, y: number) => number,
): number {
  const [u, near] = [new Float64Array(3), new Float64Array(3)];
  const squared = integral(mesh, fields, 4, (sampler, _, local, point) => {
    const inverse = inverseJacobian(sampler.map, sampler.map.differentiate(0, 0, 0)).slice();
    let divergence = 0;
    for (const [axis, step] of [
      [0, 0.5],
      [0, -0.5],
      [1, 0.5],
      [1, -0.5],
    ]) {
      near.set(local);
      near[axis] += step;
      sampler.velocity(near, u);
      divergence += (u[0] * inverse[3 * axis] + u[1] * inverse[3 * axis + 1]) / (2 * step);
    }
    return (divergence - source(point[0], point[1])) ** 2;
  });
  return Math.sqrt(squared);
}

/** The largest jump of u · n at the middle of a face, over the largest u · n. */
export function normalJump(mesh: Mesh, fields: FlowFields): number {
  const sampler = new FieldSampler(mesh, fields);
  const [centre, normal, local, u] = Array.from({ length: 4 }, () => new Float64Array(3));
  let [jump, size] = [0, 0];
  for (let face = 0; face < mesh.faceCount; face++) {
    faceCentre(mesh, face, centre);
    faceNormal(mesh, face, normal);
    const cells = mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]);
    const [first, second = first] = Array.from(cells, (cell) => {
      sampler.moveTo(cell);
      invertMap(sampler.map, centre, local);
      sampler.velocity(local, u);
      return u[0] * normal[0] + u[1] * normal[1];
    });
    jump = Math.max(jump, Math.abs(first - second));
    size = Math.max(size, Math.abs(first));
  }
  return jump / size;
}

/** The pressure at 200 points of the diagonal of the mesh's box, a hair below it. */
export function diagonalProfile(mesh: Mesh, fields: FlowFields): Float64Array {
  const probe = probeOf(mesh, fields);
  const [width, height] = mesh.bounds.max;
  return new Float64Array(200).map((_, k) =>
    probe([(width * (k + 0.5)) / 200, (height * (k + 0.499)) / 200, 0]),
  );
}

/** The root mean square of the difference, over that of `expected`. */
export function profileError(actual: Float64Array, expected: Float64Array): number {
  return Math.hypot(...actual.map((p, k) => p - expected[k])) / Math.hypot(...expected);
}
