import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import { MAX_PERMEABILITY, MIN_PERMEABILITY } from '../../core/limits.ts';
import { slotOf, type TensorField } from '../../elements/tensor-field.ts';
import { gather } from '../../linalg/vector.ts';
import { direction } from '../../media/frame.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';

export type Components = TensorField['components'];

export function emptyField(components: Components, count: number): TensorField {
  return { components, values: new Float64Array(components * count) };
}

/** Copies one tensor into a field with at least as many components. */
export function copyTensor(
  from: TensorField,
  source: number,
  to: TensorField,
  target: number,
): void {
  const { components, values } = from;
  for (let k = 0; k < to.components; k++) {
    to.values[to.components * target + k] =
      k < components ? values[components * source + k] : k < 3 ? values[source] : 0;
  }
}

/** A copy with at least as many components. */
export function widenField(field: TensorField, components: Components): TensorField {
  if (components === field.components) return { components, values: field.values.slice() };
  const count = field.values.length / field.components;
  const wide = emptyField(components, count);
  for (let cell = 0; cell < count; cell++) copyTensor(field, cell, wide, cell);
  return wide;
}

export function gatherField({ components, values }: TensorField, cells: Int32Array): TensorField {
  return { components, values: gather(values, components, cells) };
}

/**
 * Tensors from their entries along the mesh's axes; `above[i][j]` is read for j > i. An axis that
 * the mesh lacks repeats the first diagonal entry, which keeps the tensor definite.
 */
export function tensorsFromEntries(
  axes: readonly number[],
  diagonal: readonly Float64Array[],
  above?: readonly (readonly Float64Array[])[],
): TensorField {
  const field = emptyField(above ? 6 : 3, diagonal[0].length);
  const write = (slot: number, entries: Float64Array): void => {
    for (let k = 0; k < entries.length; k++) field.values[field.components * k + slot] = entries[k];
  };
  for (let axis = 0; axis < 3; axis++) write(axis, diagonal[Math.max(0, axes.indexOf(axis))]);
  above?.forEach((row, i) => {
    for (let j = i + 1; j < row.length; j++) write(slotOf(axes[i], axes[j]), row[j]);
  });
  return field;
}

/** Principal values turned by `degrees` in the plane of the mesh's first two axes. */
export function rotatedTensors(
  axes: readonly number[],
  principal: readonly Float64Array[],
  degrees: Float64Array,
): TensorField {
  if (axes.length === 1) return tensorsFromEntries(axes, principal);
  const [major, minor, ...rest] = principal;
  const [first, second, shear] = [major.slice(), major.slice(), major.slice()];
  let [cos, sin] = direction(degrees[0]);
  for (let k = 0; k < major.length; k++) {
    if (k > 0 && degrees[k] !== degrees[k - 1]) [cos, sin] = direction(degrees[k]);
    first[k] = major[k] * cos * cos + minor[k] * sin * sin;
    second[k] = major[k] * sin * sin + minor[k] * cos * cos;
    shear[k] = (major[k] - minor[k]) * cos * sin;
  }
  return tensorsFromEntries(axes, [first, second, ...rest], [[first, shear]]);
}

/** Throws at the first cell whose K is out of range or not positive definite. */
export function checkPermeability(mesh: Mesh, { components, values }: TensorField): void {
  const diagonal = components === 1 ? [0] : [...mesh.axes, 0, 1, 2];
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++, at += components) {
    for (let k = 0; k < diagonal.length; k++) {
      const value = values[at + diagonal[k]];
      if (value >= MIN_PERMEABILITY && value <= MAX_PERMEABILITY) continue;
      const name = components === 1 ? 'K' : `K${'xyz'[diagonal[k]].repeat(2)}`;
      const found = `${name} is ${formatNumber(value)} in ${describeCell(mesh, cell)}`;
      throw new InputError(`permeability: ${found}; ${describeRange(value)}.`);
    }
    if (components === 6 && !isDefinite(values, at)) {
      const rows = mesh.axes.map(
        (i) => `[${mesh.axes.map((j) => formatNumber(values[at + slotOf(i, j)])).join(', ')}]`,
      );
      throw new InputError(
        `permeability: the tensor [${rows.join(', ')}] in ${describeCell(mesh, cell)} is ` +
          'indefinite or singular; K must be positive definite.',
      );
    }
  }
}

function describeRange(value: number): string {
  if (value < 0) return 'it must be positive, not negative';
  if (value === 0) return 'it must be positive, not zero. For a barrier, use a small value';
  if (!Number.isFinite(value)) return 'it must be finite';
  return `it must be from ${formatNumber(MIN_PERMEABILITY)} to ${formatNumber(MAX_PERMEABILITY)}`;
}

/** Sylvester's criterion, on the tensor scaled to a unit diagonal. */
export function isDefinite(k: Float64Array, at: number): boolean {
  const xy = k[at + 3] / Math.sqrt(k[at] * k[at + 1]);
  const yz = k[at + 4] / Math.sqrt(k[at + 1] * k[at + 2]);
  const xz = k[at + 5] / Math.sqrt(k[at] * k[at + 2]);
  const minor = 1 - xy * xy;
  return minor > 1e-15 && minor * (1 - xz * xz) - (yz - xy * xz) ** 2 > 1e-15 * minor;
}
