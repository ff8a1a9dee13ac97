import { quadratureRule } from '../mesh/quadrature.ts';
import type { Mesh } from '../mesh/types.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import type { FlowFields } from '../problem/types.ts';

export interface ExactSolution {
  pressure(x: number, y: number, z: number): number;
  /** Components along x, y and z; those left out are zero. */
  velocity(x: number, y: number, z: number): ArrayLike<number>;
}

export interface ErrorNorms {
  readonly pressure: number;
  readonly velocity: number;
}

/**
 * The L2 norms of the errors in the method's own pressure and velocity, with `order` Gauss points
 * along each axis of a cell.
 */
export function l2Errors(
  mesh: Mesh,
  fields: Pick<FlowFields, 'pressure' | 'flux' | 'interior'>,
  exact: ExactSolution,
  order = 3 + (fields.interior?.degree ?? 1),
): ErrorNorms {
  const sampler = new FieldSampler(mesh, fields);
  const { map } = sampler;
  const local = new Float64Array(3);
  const point = new Float64Array(3);
  const computed = new Float64Array(3);
  let pressure = 0;
  let velocity = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    sampler.moveTo(cell);
    const rule = quadratureRule(map.shape, order);
    for (let q = 0; q < rule.length; q += 4) {
      const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
      map.position(rule[q], rule[q + 1], rule[q + 2], point);
      for (let i = 0; i < 3; i++) local[i] = rule[q + i];
      sampler.velocity(local, computed);
      const expected = exact.velocity(point[0], point[1], point[2]);
      for (let i = 0; i < 3; i++) velocity += weight * (computed[i] - (expected[i] ?? 0)) ** 2;
      pressure +=
        weight *
        (fields.pressure[cell] +
          sampler.rise(local) -
          exact.pressure(point[0], point[1], point[2])) **
          2;
    }
  }
  return { pressure: Math.sqrt(pressure), velocity: Math.sqrt(velocity) };
}
