/** A symmetric tensor on each cell, in the x, y, z frame whatever the dimension of the mesh. */
export interface TensorField {
  /** Numbers per cell: 1 for k; 3 for xx, yy, zz; 6 for xx, yy, zz, xy, yz, xz. */
  readonly components: 1 | 3 | 6;
  readonly values: Float64Array;
}

/** For each entry of the 3 × 3 matrix, row by row, its place among the six. */
export const TENSOR_SLOTS: readonly number[] = [0, 3, 5, 3, 1, 4, 5, 4, 2];

export function slotOf(i: number, j: number): number {
  return TENSOR_SLOTS[3 * i + j];
}

/** The same for the smaller matrix along some of the axes. */
export function slotsAlong(axes: readonly number[]): number[] {
  return axes.flatMap((i) => axes.map((j) => slotOf(i, j)));
}

/** Writes xx, yy, zz, xy, yz, xz of one cell. */
export function readTensor(field: TensorField, cell: number, out: Float64Array): void {
  const { components, values } = field;
  const first = components * cell;
  for (let k = 0; k < 3; k++) {
    out[k] = values[components === 1 ? first : first + k];
    out[3 + k] = components === 6 ? values[first + 3 + k] : 0;
  }
}

/** The largest of the cell's diagonal entries along the given axes: the order of its size. */
export function tensorSize(field: TensorField, cell: number, axes: readonly number[]): number {
  if (field.components === 1) return field.values[cell];
  let largest = 0;
  for (let k = 0; k < axes.length; k++) {
    largest = Math.max(largest, field.values[field.components * cell + axes[k]]);
  }
  return largest;
}

const entries = new Float64Array(6);

/** The smallest (`side` -1) or largest (+1) eigenvalue of the cell's tensor along the given axes. */
export function extremeEigenvalue(
  field: TensorField,
  cell: number,
  axes: readonly number[],
  side: 1 | -1,
): number {
  readTensor(field, cell, entries);
  if (field.components < 6 || axes.length === 1) {
    let extreme = -Infinity;
    for (const axis of axes) extreme = Math.max(extreme, side * entries[axis]);
    return side * extreme;
  }
  if (axes.length === 2) {
    const a = entries[axes[0]];
    const b = entries[axes[1]];
    const shear = entries[slotOf(axes[0], axes[1])];
    const largest = (a + b) / 2 + Math.hypot((a - b) / 2, shear);
    return side > 0 ? largest : (a * b - shear * shear) / largest;
  }
  // The trigonometric solution of the cubic, on the tensor less its mean.
  const mean = (entries[0] + entries[1] + entries[2]) / 3;
  for (let k = 0; k < 3; k++) entries[k] -= mean;
  const [xx, yy, zz, xy, yz, xz] = entries;
  const radius = Math.sqrt((xx * xx + yy * yy + zz * zz) / 6 + (xy * xy + yz * yz + xz * xz) / 3);
  if (radius === 0) return mean;
  const determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz * yz - yy * xz * xz - zz * xy * xy;
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)))) / 3;
  return mean + 2 * radius * Math.cos(side > 0 ? angle : angle + (2 * Math.PI) / 3);
}
