import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { byteSize, decodeNumbers, isNumberType } from './binary.ts';
import { viewOf } from './buffers.ts';
import { type Dataset, product } from './dataset.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';
import { byteText, quote } from './text.ts';

/** Reads a NumPy array as `a[y, x]` or `a[z, y, x]` (`numpy.lib.format`, versions 1 to 3). */
export function readNpy(bytes: Uint8Array): Dataset {
  if (bytes.length < 12) throw new InputError('the file is cut off in its header.');
  const view = viewOf(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = byteText(bytes, 10, Math.min(start, 4096));
  const descr = /'descr':\s*'([^']*)'/.exec(header)?.[1] ?? 'record';
  const sides = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  if (sides === undefined) throw new InputError('the header gives no shape.');
  const type = descr.slice(1).replace('b1', 'u1');
  if (!isNumberType(type)) {
    throw new InputError(`arrays of type ${quote(descr)} are not supported. Save it as float64.`);
  }
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  const count = product(shape);
  if (shape.length > 3 || !(count > 0)) {
    throw new InputError(`an array of shape (${shape.join(', ')}) is no grid of values.`);
  }
  checkLimit(count, MAX_VALUES, 'values');
  const end = start + count * byteSize(type);
  if (end > bytes.length) {
    throw new InputError(`the file is cut off: it is too short for ${formatCount(count)} values.`);
  }

  let values = decodeNumbers(bytes.subarray(start, end), type, descr[0] !== '>');
  if (/'fortran_order':\s*True/.test(header)) values = lastAxisFastest(values, shape);
  // A vector, a column, or the three columns kx, ky, kz say nothing of the grid.
  const isList = shape.length < 2 || (shape.length === 2 && [1, 3].includes(shape[1]));
  const layout = isList ? { lineLength: shape[1] ?? 1 } : { counts: shape.toReversed() };
  return {
    format: 'NumPy array',
    raster: { ...layout, flip: [], noData: NaN },
    arrays: [{ name: 'values', components: 1, values }],
  };
}

function lastAxisFastest(values: Float64Array, [a = 1, b = 1, c = 1]: number[]): Float64Array {
  return values.map((_, at) => {
    const row = Math.floor(at / c);
    return values[Math.floor(row / b) + a * ((row % b) + b * (at % c))];
  });
}
