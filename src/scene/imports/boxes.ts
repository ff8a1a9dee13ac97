import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { slotOf } from '../../elements/tensor-field.ts';
import { type DataArray, product, type Raster } from '../../formats/dataset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FileCoefficient } from '../types.ts';
import { type Channel, channelsOf } from './channels.ts';

/** Where each cell finds its values. */
export interface Lookup {
  readonly channels: readonly Channel[];
  /** The item of each cell, or -1 for a cell that the file does not cover. */
  readonly items: Int32Array;
}

/** Lays a raster, or a list with one value for each box, over a mesh. */
export function lookUpBoxes(
  spec: FileCoefficient,
  raster: Raster,
  arrays: readonly DataArray[],
  mesh: Mesh,
  notices: string[],
): Lookup {
  const given = raster.counts ?? spec.grid ?? mesh.grid?.counts;
  const length = arrays[0].values.length / arrays[0].components;
  if (!given) {
    if (length === mesh.cellCount) {
      return { channels: channelsOf(arrays), items: new Int32Array(length).map((_, k) => k) };
    }
    throw wrongCount(length, `the mesh has ${formatCount(mesh.cellCount)} cells`, raster, true);
  }
  const counts = [given[0], given[1] ?? 1, given[2] ?? 1];
  let channels = boxChannels(raster, arrays, counts, !spec.grid && !raster.counts);
  const rowLength = raster.counts?.[0] ?? raster.lineLength;
  const [across, up] = (raster.counts ? mesh.grid?.counts : counts) ?? [];
  if (rowLength === up && across !== up && length === across * up * counts[2]) {
    notices.push(
      `its rows have ${up} values, but the grid has ${across} boxes along x, ` +
        'which runs fastest. Is the matrix transposed?',
    );
  }

  const { layer } = spec;
  if (layer !== undefined && layer > counts[2]) {
    throw new InputError(`there is no layer ${layer}: the grid has ${counts[2]}.`);
  }
  const shape = layer === undefined ? counts : [counts[0], counts[1], 1];
  const axes = rasterAxes(shape, mesh);
  // A section's x and z lie along x and y of a mesh in the plane.
  if (channels.length > 1 && mesh.axes.length === 2 && axes[1] === 2 && mesh.axes[1] === 1) {
    const [x, y, z] = [axes[0], 2, 1 - axes[0]];
    const slots = [x, y, z, slotOf(x, y), slotOf(y, z), slotOf(x, z)];
    channels = channels.map((_, k, all) => all[slots[k]]);
  }

  const items = locateCells(raster, shape, axes, mesh, notices);
  const [flipX, flipY, flipZ] = (['x', 'y', 'z'] as const).map(
    (axis) => raster.flip.includes(axis) !== (spec.flip?.includes(axis) ?? false),
  );
  const [nx, ny, nz] = counts;
  items.forEach((box, cell) => {
    if (box < 0) return;
    const i = box % nx;
    const j = Math.floor(box / nx) % ny;
    const k = Math.floor(box / (nx * ny));
    const sheet = layer !== undefined ? layer - 1 : flipZ ? nz - 1 - k : k;
    items[cell] = (flipX ? nx - 1 - i : i) + nx * ((flipY ? ny - 1 - j : j) + ny * sheet);
  });
  return { channels, items };
}

/** Bare values, three times as many as there are boxes, are kx, ky, kz in columns or in blocks. */
function boxChannels(
  raster: Raster,
  arrays: readonly DataArray[],
  counts: readonly number[],
  borrowed: boolean,
): Channel[] {
  const [array] = arrays;
  const boxes = product(counts);
  const length = array.values.length / array.components;
  if (length === boxes) return channelsOf(arrays);
  if (raster.lineLength !== undefined && length === 3 * boxes) {
    const inColumns = raster.lineLength === 3;
    return [0, 1, 2].map((k) =>
      inColumns ? { array, first: k, stride: 3 } : { array, first: k * boxes, stride: 1 },
    );
  }
  const sides = (counts[2] === 1 ? counts.slice(0, 2) : counts).join(' × ');
  throw wrongCount(length, `the grid has ${sides} = ${formatCount(boxes)} boxes`, raster, borrowed);
}

function wrongCount(length: number, wanted: string, raster: Raster, hint: boolean): InputError {
  const width = raster.lineLength ?? 0;
  const rows = width > 1 ? ` (${formatCount(length / width)} rows of ${width})` : '';
  const advice = hint ? ' If they belong to another grid, give its boxes as "grid".' : '';
  return new InputError(
    `the file has ${formatCount(length)} values${rows}, but ${wanted}.${advice}`,
  );
}

/** The axis of the raster that lies along each axis that the mesh spans. */
function rasterAxes(counts: readonly number[], mesh: Mesh): number[] {
  if (mesh.axes.length === 3) return [0, 1, 2];
  if (counts[2] === 1) return [0, 1].slice(0, mesh.axes.length);
  if (counts[1] === 1) return [0, 2];
  if (counts[0] === 1) return [1, 2];
  throw new InputError(
    `the values fill ${counts.join(' × ')} boxes, but the mesh is flat. Choose a "layer".`,
  );
}

/** The box of each cell, counted from the origin. */
function locateCells(
  raster: Raster,
  counts: readonly number[],
  axes: readonly number[],
  mesh: Mesh,
  notices: string[],
): Int32Array {
  if (mesh.grid?.counts.every((count, axis) => count === counts[axis])) {
    return mesh.grid.cellBox.slice();
  }
  const { min, max } = mesh.bounds;
  const stretched = mesh.axes.map((axis) => ({ low: min[axis], side: max[axis] - min[axis] }));
  const own = axes.map((axis, k) => ({
    low: raster.origin?.[axis] ?? stretched[k].low,
    side: raster.size?.[axis] ?? stretched[k].side,
  }));
  // A mesh that misses the raster, or fits inside one of its boxes, is in other coordinates.
  const fits = own.every(({ low, side }, k) => {
    const mesh = stretched[k];
    const overlap = Math.min(low + side, mesh.low + mesh.side) - Math.max(low, mesh.low);
    return overlap > (0.999 * side) / counts[axes[k]];
  });
  const placed = raster.origin !== undefined && fits;
  if (raster.origin && !fits) {
    notices.push("its coordinates do not fit the mesh's, so it was stretched over the mesh.");
  }
  const frame = placed ? own : stretched;

  const strides = [1, counts[0], counts[0] * counts[1]];
  return new Int32Array(mesh.cellCount).map((_, cell) => {
    let box = 0;
    for (let k = 0; k < axes.length; k++) {
      const share = (mesh.cellCentroids[3 * cell + mesh.axes[k]] - frame[k].low) / frame[k].side;
      if (!(share >= 0 && share <= 1)) return -1;
      // The nudge sends centroids that lie on a line between boxes all to the same side.
      const index = Math.floor(share * counts[axes[k]] + 1e-9);
      box += strides[axes[k]] * Math.min(index, counts[axes[k]] - 1);
    }
    return box;
  });
}
