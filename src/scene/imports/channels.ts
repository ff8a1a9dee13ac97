import { InputError } from '../../core/errors.ts';
import {
  nameKey,
  offDiagonalArrays,
  permeabilityArrays,
  porosityArrays,
} from '../../formats/arrays.ts';
import type { DataArray, Dataset } from '../../formats/dataset.ts';
import { quote } from '../../formats/text.ts';

/** What the values stand for. Only a permeability may be a tensor, or make a cell inactive. */
export type Quantity = 'permeability' | 'porosity' | 'value';

/** One component of a field: item i has `array.values[first + stride * i]`. */
export interface Channel {
  readonly array: DataArray;
  readonly first: number;
  readonly stride: number;
}

/** Where xx, yy, zz, xy, yz, xz stand in an item with so many components. */
const TENSOR_LAYOUTS: Readonly<Record<number, readonly number[]>> = {
  1: [0],
  2: [0, 1, 0],
  3: [0, 1, 2],
  6: [0, 1, 2, 3, 4, 5],
  9: [0, 4, 8, 1, 5, 2],
};

/** The arrays that `field` names or, without it, those that are named like the quantity. */
export function chooseArrays(
  { arrays }: Dataset,
  quantity: Quantity,
  field?: string,
): readonly DataArray[] {
  if (arrays.length === 0) throw new InputError('the file has no values for its cells.');
  const names = arrays.slice(0, 20).map(({ name }) => quote(name));
  if (field !== undefined) {
    const named =
      arrays.find(({ name }) => name === field) ??
      arrays.find(({ name }) => nameKey(name) === nameKey(field));
    if (named) return [named];
    throw new InputError(`there is no field ${quote(field)}. The file has ${names.join(', ')}.`);
  }
  const likely = { permeability: permeabilityArrays, porosity: porosityArrays, value: () => [] };
  const other =
    quantity === 'permeability'
      ? porosityArrays
      : quantity === 'porosity'
        ? permeabilityArrays
        : likely.value;
  const chosen =
    arrays.length === 1 && other(arrays).length === 0 ? arrays : likely[quantity](arrays);
  if (chosen.length > 0) return chosen;
  throw new InputError(`the file has ${names.join(', ')}. Choose one with "field".`);
}

/** The arrays of K's diagonal or, if the file names entries off it, all six. Those it lacks are zero. */
export function withOffDiagonal(
  diagonal: readonly DataArray[],
  { arrays }: Dataset,
): readonly DataArray[] {
  const others = offDiagonalArrays(arrays);
  if (!others.some(Boolean) || diagonal[0].components > 1) return diagonal;
  const [x, y = x, z = x] = diagonal;
  const zero = { name: 'zero', components: 1, values: new Float64Array(x.values.length) };
  return [x, y, z, ...others.map((array) => array ?? zero)];
}

/** One, three or six channels, in the order of a `TensorField`. */
export function channelsOf(arrays: readonly DataArray[]): Channel[] {
  const [array] = arrays;
  const { components, values } = array;
  if (arrays.length > 1) {
    const odd = arrays.find((other) => other.values.length !== values.length);
    if (odd) throw new InputError(`${quote(odd.name)} and ${quote(array.name)} differ in length.`);
    return TENSOR_LAYOUTS[arrays.length].map((k) => ({
      array: arrays[k],
      first: 0,
      stride: arrays[k].components,
    }));
  }
  if (!(components in TENSOR_LAYOUTS)) {
    throw new InputError(`${quote(array.name)} has ${components} components, which is no tensor.`);
  }
  return TENSOR_LAYOUTS[components].map((first) => ({ array, first, stride: components }));
}
