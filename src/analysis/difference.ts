import { readTensor } from '../elements/tensor-field.ts';
import { locatorOf } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/types.ts';
import type { Problem } from '../problem/types.ts';

export interface CellField {
  readonly mesh: Mesh;
  readonly values: Float64Array;
  /** x, y, z for each cell. With them, a linear field passes between any two meshes exactly. */
  readonly gradients?: Float64Array;
}

export interface Difference {
  /** Whose mesh the values are on: the one with the larger cells. */
  readonly on: 'a' | 'b';
  /** b - a, and NaN outside the other mesh. */
  readonly values: Float64Array;
  /** Both are NaN if the meshes do not overlap. The mean square is weighted by volume. */
  readonly largest: number;
  readonly rootMeanSquare: number;
}

export function difference(a: CellField, b: CellField): Difference {
  const on = meanVolume(b.mesh) > (1 + 1e-9) * meanVolume(a.mesh) ? 'b' : 'a';
  const { mesh } = on === 'a' ? a : b;
  const [first, second] = [meansOn(mesh, a), meansOn(mesh, b)];
  const values = second.map((value, cell) => value - first[cell]);
  let [largest, squares, volume] = [0, 0, 0];
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    largest = Math.max(largest, Math.abs(value));
    squares += value * value * mesh.cellVolumes[cell];
    volume += mesh.cellVolumes[cell];
  });
  return {
    on,
    values,
    largest: volume ? largest : NaN,
    rootMeanSquare: Math.sqrt(squares / volume),
  };
}

/**
 * For each cell of `target`, the mean over the field's cells whose centroids it holds, or else the
 * one under its own centroid. Their mean gradient carries the value from their centroid to its.
 */
function meansOn(target: Mesh, { mesh, values, gradients }: CellField): Float64Array {
  if (sameCells(mesh, target)) return values;
  // For each target cell, by volume: 1, the value, the way to its centroid, the gradient.
  const sums = new Float64Array(8 * target.cellCount);
  const add = (cell: number, host: number): void => {
    const weight = mesh.cellVolumes[cell];
    sums[8 * host] += weight;
    sums[8 * host + 1] += weight * values[cell];
    for (let i = 0; gradients && i < 3; i++) {
      sums[8 * host + 2 + i] +=
        weight * (target.cellCentroids[3 * host + i] - mesh.cellCentroids[3 * cell + i]);
      sums[8 * host + 5 + i] += weight * gradients[3 * cell + i];
    }
  };
  const point = new Float64Array(3);
  const locate = (from: Mesh, cell: number, within: Mesh): number => {
    for (let i = 0; i < 3; i++) point[i] = from.cellCentroids[3 * cell + i];
    return locatorOf(within).find(point);
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const host = locate(mesh, cell, target);
    if (host >= 0) add(cell, host);
  }
  return target.cellVolumes.map((_, host) => {
    const at = 8 * host;
    const under = sums[at] === 0 ? locate(target, host, mesh) : -1;
    if (under >= 0) add(under, host);
    let rise = 0;
    for (let i = 0; i < 3; i++) rise += sums[at + 2 + i] * sums[at + 5 + i];
    return (sums[at + 1] + rise / sums[at]) / sums[at];
  });
}

export function sameCells({ cellCentroids: a }: Mesh, { cellCentroids: b }: Mesh): boolean {
  return a.length === b.length && a.every((coordinate, k) => coordinate === b[k]);
}

function meanVolume({ cellVolumes, cellCount }: Mesh): number {
  return cellVolumes.reduce((sum, volume) => sum + volume) / cellCount;
}

/** grad p = g - K⁻¹ u, as x, y, z for each cell, from its velocity. */
export function pressureGradients(problem: Problem, velocities: Float64Array): Float64Array {
  const { mesh, permeability, gravity = [0, 0, 0] } = problem;
  const gradients = new Float64Array(velocities.length);
  const k = new Float64Array(6);
  const idle = [0, 1, 2].filter((axis) => !mesh.axes.includes(axis));
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++, at += 3) {
    readTensor(permeability, cell, k);
    // K may be zero across a plane mesh, where nothing flows.
    for (const axis of idle) k[axis] = k[mesh.axes[0]];
    const xx = k[1] * k[2] - k[4] * k[4];
    const yy = k[0] * k[2] - k[5] * k[5];
    const zz = k[0] * k[1] - k[3] * k[3];
    const xy = k[4] * k[5] - k[3] * k[2];
    const yz = k[3] * k[5] - k[0] * k[4];
    const xz = k[3] * k[4] - k[1] * k[5];
    const determinant = k[0] * xx + k[3] * xy + k[5] * xz;
    const u = velocities[at] / determinant;
    const v = velocities[at + 1] / determinant;
    const w = velocities[at + 2] / determinant;
    gradients[at] = gravity[0] - (xx * u + xy * v + xz * w);
    gradients[at + 1] = gravity[1] - (xy * u + yy * v + yz * w);
    gradients[at + 2] = gravity[2] - (xz * u + yz * v + zz * w);
  }
  return gradients;
}
