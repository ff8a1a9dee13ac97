import { readTensor, slotOf, type TensorField } from './tensor-field.ts';

const tensor = new Float64Array(6);

/** Writes a cell's tensor in the plane of two axes: the diagonal entries, then the one off it. */
export function readInPlane(
  field: TensorField,
  cell: number,
  [u, v]: readonly number[],
  out: Float64Array,
): void {
  readTensor(field, cell, tensor);
  out[0] = tensor[u];
  out[1] = tensor[v];
  out[2] = tensor[slotOf(u, v)];
}

/** The same for its inverse. */
export function invertInPlane(
  field: TensorField,
  cell: number,
  axes: readonly number[],
  out: Float64Array,
): void {
  readInPlane(field, cell, axes, out);
  const first = out[0];
  const determinant = first * out[1] - out[2] * out[2];
  out[0] = out[1] / determinant;
  out[1] = first / determinant;
  out[2] /= -determinant;
}

/** aᵀ T b. */
export function planeForm(t: Float64Array, ax: number, ay: number, bx: number, by: number): number {
  return t[0] * ax * bx + t[1] * ay * by + t[2] * (ax * by + ay * bx);
}
