/** A symmetric tensor on each cell, in the x, y, z frame whatever the dimension of the mesh. */
export interface TensorField {
  /** Numbers per cell: 1 for k; 3 for xx, yy, zz; 6 for xx, yy, zz, xy, yz, xz. */
  readonly components: 1 | 3 | 6;
  readonly values: Float64Array;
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
