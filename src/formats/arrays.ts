import { InputError } from '../core/errors.ts';
import { type DataArray, type Dataset, lineOf, product } from './dataset.ts';

/** A name without its case, unit or punctuation: "Perm X (mD)" is "permx". */
export function nameKey(name: string): string {
  return name
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=.)[([].*$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const STEM = '(k|hk|perm|permeability|(hydraulic)?conductivity|transmissivity)';
const UNIT = '(md|d|darcy|m2|ms|md?ay)?';

function findEntry<T extends { name: string }>(
  arrays: readonly T[],
  suffix: string,
): T | undefined {
  const pattern = new RegExp(`^${STEM}${suffix}${UNIT}$`);
  return arrays.find(({ name }) => pattern.test(nameKey(name)));
}

/** The arrays whose names say they are K: one, kx and ky, or kx, ky and kz. */
export function permeabilityArrays<T extends { name: string }>(arrays: readonly T[]): T[] {
  const [x, y, z, plain] = ['(xx?|11|h)', '(yy?|22)', '(zz?|33|v)', ''].map((suffix) =>
    findEntry(arrays, suffix),
  );
  const first = x ?? plain;
  if (!first) return [];
  if (z) return [first, y ?? first, z];
  return y ? [first, y] : [first];
}

/** The arrays named like kxy, kyz and kxz, or else like their mirror images. */
export function offDiagonalArrays<T extends { name: string }>(
  arrays: readonly T[],
): (T | undefined)[] {
  return [
    ['(xy|12)', '(yx|21)'],
    ['(yz|23)', '(zy|32)'],
    ['(xz|13)', '(zx|31)'],
  ].map(([upper, lower]) => findEntry(arrays, upper) ?? findEntry(arrays, lower));
}

export function porosityArrays<T extends { name: string }>(arrays: readonly T[]): T[] {
  return arrays.filter(({ name }) => /^(poro|porosity|phi)$/.test(nameKey(name))).slice(0, 1);
}

const COORDINATE_NAMES = [
  /^(x|east|easting)(coord|coordinate|loc|location)?(m|ft|km)?$/,
  /^(y|north|northing)(coord|coordinate|loc|location)?(m|ft|km)?$/,
  /^(z|elevation)(coord|coordinate|loc|location)?(m|ft|km)?$/,
];

/**
 * Columns as values at points, if two or three of them are named as coordinates. Points that
 * fill an even lattice become a raster.
 */
export function asPoints(format: string, columns: readonly DataArray[]): Dataset | undefined {
  const found = COORDINATE_NAMES.map((pattern) =>
    columns.find(({ name }) => pattern.test(nameKey(name))),
  );
  let axes = found.filter((column) => column !== undefined);
  if (axes.length === 0) return undefined;
  if (axes.length === 1) {
    throw new InputError(`there is a column "${axes[0].name}", but no second coordinate.`);
  }
  // In x, y, z and nothing else, z is the value.
  if (axes.length === columns.length) axes = axes.slice(0, 2);
  const arrays = columns.filter((column) => !axes.includes(column));
  if (arrays.length === 0) throw new InputError('the points have coordinates but no values.');
  if (axes[2]?.values.every((z, _, all) => z === all[0])) axes.pop();

  const coordinates = new Float64Array(3 * axes[0].values.length);
  axes.forEach((column, axis) =>
    column.values.forEach((value, point) => {
      if (!Number.isFinite(value)) {
        throw new InputError(`line ${lineOf(column, point)}: a coordinate is ${value}.`);
      }
      coordinates[3 * point + axis] = value;
    }),
  );
  const points = { coordinates, dimension: axes.length };
  return { format, ...(asLattice(axes, arrays) ?? { points, arrays }) };
}

function asLattice(
  axes: readonly DataArray[],
  arrays: readonly DataArray[],
): Pick<Dataset, 'raster' | 'arrays'> | undefined {
  const total = axes[0].values.length;
  const levels = axes.map(({ values }) =>
    values.toSorted().filter((value, k, all) => k === 0 || value !== all[k - 1]),
  );
  const counts = levels.map(({ length }) => length);
  if (product(counts) !== total || counts.includes(1)) return undefined;
  const steps = levels.map((level) => (level[level.length - 1] - level[0]) / (level.length - 1));
  const even = levels.every((level, axis) =>
    level.every((value, k) => Math.abs((value - level[0]) / steps[axis] - k) < 0.02),
  );
  if (!even) return undefined;

  const rowOfBox = new Int32Array(total).fill(-1);
  for (let row = 0; row < total; row++) {
    let box = 0;
    for (let axis = axes.length - 1; axis >= 0; axis--) {
      const offset = axes[axis].values[row] - levels[axis][0];
      box = counts[axis] * box + Math.round(offset / steps[axis]);
    }
    if (rowOfBox[box] >= 0) return undefined;
    rowOfBox[box] = row;
  }
  const origin = levels.map((level, axis) => level[0] - steps[axis] / 2);
  const size = counts.map((count, axis) => count * steps[axis]);
  // Each row has a line of its own, so the index of lines can be put in the order of the boxes.
  const rowLines = arrays[0].lines;
  const lines = new Int32Array(2 * total).map((_, k) =>
    k % 2 ? k >> 1 : (rowLines?.[2 * rowOfBox[k >> 1]] ?? 0),
  );
  return {
    raster: { counts, flip: [], origin, size },
    arrays: arrays.map((array) => ({
      ...array,
      values: array.values.map((_, box) => array.values[rowOfBox[box]]),
      lines,
    })),
  };
}
