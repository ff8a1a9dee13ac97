import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber, formatPoint } from '../../core/format.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { type Dataset, lineOf, type Raster } from '../../formats/dataset.ts';
import { buildMesh } from '../../mesh/build.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FileCoefficient } from '../types.ts';
import { type Lookup, lookUpBoxes } from './boxes.ts';
import {
  type Channel,
  channelsOf,
  chooseArrays,
  type Quantity,
  withOffDiagonal,
} from './channels.ts';
import { baseName, inFile, type SceneFiles } from './files.ts';
import { addNotices } from './mesh.ts';
import { nearestPoints } from './nearest.ts';

export interface SampleOptions {
  /** A permeability by default. */
  readonly quantity?: Quantity;
  /** Takes what the user should know about how the file was read. */
  readonly notices?: string[];
}

/** A tensor with a zero along one axis has no inverse, so the zero becomes this share of it. */
const SEALED_SHARE = 1e-8;

/** A file's values on the cells of a mesh. A permeability is NaN in an inactive cell. */
export async function sampleFile(
  spec: FileCoefficient,
  mesh: Mesh,
  files: SceneFiles,
  { quantity = 'permeability', notices = [] }: SampleOptions = {},
): Promise<TensorField> {
  const file = await files.read(spec.file);
  const own: string[] = [];
  const field = await inFile(spec.file, () => {
    const lookup = lookUp(spec, file, mesh, quantity, own);
    return quantity === 'permeability'
      ? gatherPermeability(spec, lookup, mesh, file.raster, own)
      : gatherValues(spec, lookup, mesh, file.raster);
  });
  addNotices(notices, file.notices);
  addNotices(
    notices,
    own.map((notice) => `${baseName(spec.file)}: ${notice}`),
  );

  if (spec.mask !== undefined) {
    const grid = file.raster?.counts?.slice() ?? spec.grid;
    const maskSpec = { file: spec.mask, grid, flip: spec.flip, layer: spec.layer };
    const mask = await sampleFile(maskSpec, mesh, files, { quantity: 'value', notices });
    const { components, values } = field;
    const blank = quantity === 'permeability' ? NaN : 0;
    mask.values.forEach((flag, cell) => {
      if (flag === 0) values.fill(blank, components * cell, components * (cell + 1));
    });
  }
  return field;
}

function lookUp(
  spec: FileCoefficient,
  file: Dataset,
  mesh: Mesh,
  quantity: Quantity,
  notices: string[],
): Lookup {
  let arrays = chooseArrays(file, quantity, spec.field);
  if (quantity === 'permeability' && spec.field === undefined && file.arrays.length > 1) {
    const whole = withOffDiagonal(arrays, file);
    if (!spec.log) arrays = whole;
    else if (whole !== arrays) {
      notices.push('the entries off the diagonal cannot be logarithms, and were left out.');
    }
  }
  if (file.raster) return lookUpBoxes(spec, file.raster, arrays, mesh, notices);
  const channels = channelsOf(arrays);
  if (file.points) {
    const { coordinates, dimension } = file.points;
    // Points with two coordinates lie in the mesh's plane, whichever that is.
    const axes = dimension === 2 ? mesh.axes.slice(0, 2) : [0, 1, 2];
    const placed = new Float64Array(coordinates.length);
    for (let at = 0; at < placed.length; at += 3) {
      for (let k = 0; k < axes.length; k++) placed[at + axes[k]] = coordinates[at + k];
    }
    return { channels, items: nearestPoints(placed, mesh.cellCentroids, axes) };
  }
  if (!file.mesh || file.mesh.coordinates === mesh.coordinates) {
    return { channels, items: new Int32Array(mesh.cellCount).map((_, cell) => cell) };
  }
  return { channels, items: enclosingCells(buildMesh(file.mesh), mesh) };
}

/** The cell of `own` that holds each centroid of `mesh` or, outside it, the nearest. */
function enclosingCells(own: Mesh, mesh: Mesh): Int32Array {
  const locator = locatorOf(own);
  const point = [...own.bounds.min];
  return nearestPoints(own.cellCentroids, mesh.cellCentroids, own.axes).map((nearest, cell) => {
    for (const axis of own.axes) point[axis] = mesh.cellCentroids[3 * cell + axis];
    const found = locator.find(point);
    return found < 0 ? nearest : found;
  });
}

function gatherPermeability(
  spec: FileCoefficient,
  { channels, items }: Lookup,
  mesh: Mesh,
  raster: Raster | undefined,
  notices: string[],
): TensorField {
  const components = channels.length as 1 | 3 | 6;
  const diagonal = Math.min(components, 3);
  const axes = components === 1 ? [0] : mesh.axes;
  const values = new Float64Array(components * items.length).fill(NaN);
  let sealed = 0;
  for (let cell = 0; cell < items.length; cell++) {
    const item = items[cell];
    if (!hasData(channels[0], item, raster)) continue;
    const first = components * cell;
    for (let k = 0; k < components; k++) {
      const value = readValue(spec, channels[k], item);
      if (value < 0 && k < diagonal) {
        const advice = 'cannot be negative. If these are logarithms, say so with "log".';
        throw badValue(channels[k], item, `is no permeability, which ${advice}`);
      }
      values[first + k] = value;
    }
    let largest = 0;
    for (const axis of axes) largest = Math.max(largest, values[first + axis]);
    if (largest === 0) values.fill(NaN, first, first + components);
    for (let k = 0; k < diagonal; k++) {
      if (values[first + k] !== 0) continue;
      values[first + k] = SEALED_SHARE * largest;
      if (axes.includes(k)) sealed++;
    }
  }
  if (sealed > 0) {
    notices.push(
      `K is zero along one axis in ${formatCount(sealed)} places. ` +
        `There it was raised to ${SEALED_SHARE} of the cell's largest value.`,
    );
  }
  return { components, values };
}

/** Where a raster has no data, the value is zero. */
function gatherValues(
  spec: FileCoefficient,
  { channels, items }: Lookup,
  mesh: Mesh,
  raster: Raster | undefined,
): TensorField {
  if (channels.length > 1) throw new InputError('one value a cell is needed here, not a tensor.');
  const values = new Float64Array(items.length).map((_, cell) => {
    if (items[cell] < 0) {
      const centre = mesh.axes.map((axis) => mesh.cellCentroids[3 * cell + axis]);
      throw new InputError(`the raster does not reach the cell at ${formatPoint(centre)}.`);
    }
    return hasData(channels[0], items[cell], raster)
      ? readValue(spec, channels[0], items[cell])
      : 0;
  });
  return { components: 1, values };
}

function hasData({ array, first, stride }: Channel, item: number, raster?: Raster): boolean {
  if (item < 0 || raster?.active?.[item] === 0) return false;
  const value = array.values[first + stride * item];
  return value !== raster?.noData && !Object.is(value, raster?.noData);
}

function readValue({ log, scale = 1 }: FileCoefficient, channel: Channel, item: number): number {
  const raw = channel.array.values[channel.first + channel.stride * item];
  const value = scale * (log === 'ln' ? Math.exp(raw) : log === 'log10' ? 10 ** raw : raw);
  if (Number.isFinite(value)) return value;
  const problem = Number.isFinite(raw) ? 'gives a value too large.' : 'is not a finite number.';
  throw badValue(channel, item, problem);
}

function badValue({ array, first, stride }: Channel, item: number, problem: string): InputError {
  const index = first + stride * item;
  const line = lineOf(array, index);
  const place = line ? `line ${formatCount(line)}` : `value ${formatCount(index + 1)}`;
  const name = array.name === 'values' ? '' : ` in ${array.name}`;
  return new InputError(`${place}: ${formatNumber(array.values[index], 6)}${name} ${problem}`);
}
