import { piolaVelocity, referenceVelocity } from '../elements/raviart-thomas.ts';
import { CellMap } from '../mesh/mapping.ts';
import { quadratureRule } from '../mesh/quadrature.ts';
import type { Mesh } from '../mesh/types.ts';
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
 * The L2 norms of the errors in the cellwise constant pressure and in the RT0 velocity, with
 * `order` Gauss points along each axis of a cell.
 */
export function l2Errors(
  mesh: Mesh,
  fields: Pick<FlowFields, 'pressure' | 'flux'>,
  exact: ExactSolution,
  order = 4,
): ErrorNorms {
  const map = new CellMap(mesh);
  const reference = new Float64Array(6);
  const point = new Float64Array(3);
  const computed = new Float64Array(3);
  let pressure = 0;
  let velocity = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    referenceVelocity(mesh, fields.flux, cell, reference);
    const rule = quadratureRule(map.shape, order);
    for (let q = 0; q < rule.length; q += 4) {
      const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
      map.position(rule[q], rule[q + 1], rule[q + 2], point);
      piolaVelocity(map, reference, rule[q], rule[q + 1], rule[q + 2], computed);
      const expected = exact.velocity(point[0], point[1], point[2]);
      for (let i = 0; i < 3; i++) velocity += weight * (computed[i] - (expected[i] ?? 0)) ** 2;
      pressure +=
        weight * (fields.pressure[cell] - exact.pressure(point[0], point[1], point[2])) ** 2;
    }
  }
  return { pressure: Math.sqrt(pressure), velocity: Math.sqrt(velocity) };
}

/** The least-squares slope of log error against log cell size. */
export function observedOrder(sizes: readonly number[], errors: readonly number[]): number {
  const x = sizes.map(Math.log);
  const meanX = x.reduce((sum, value) => sum + value, 0) / x.length;
  let covariance = 0;
  let variance = 0;
  x.forEach((value, k) => {
    covariance += (value - meanX) * Math.log(errors[k]);
    variance += (value - meanX) ** 2;
  });
  return covariance / variance;
}
