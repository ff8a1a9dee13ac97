import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import type { Dataset, ReadContext } from './dataset.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';
import { Scanner } from './scanner.ts';
import { detectDecimalMark, sampleLines } from './table/dialect.ts';
import { BLANKS } from './table/fields.ts';
import { ValueList } from './value-list.ts';

const HEADER_KEY = /^(ncols|nrows|[xy]ll(corner|center|centre)|cellsize|d[xy]|nodata(_value)?)$/;
const DEFAULT_NO_DATA = -9999;

/** Reads an ESRI ASCII grid, whose first row is the northernmost. */
export function readEsri(bytes: Uint8Array, { onProgress }: ReadContext): Dataset {
  const decimalMark = detectDecimalMark(sampleLines(bytes), BLANKS, true);
  const scanner = new Scanner(bytes, { comment: '#', decimalMark, onProgress });
  const atKey = (): boolean => HEADER_KEY.test(scanner.peek().toLowerCase());
  while (scanner.hasMore() && !atKey()) scanner.skipLine();
  const header = new Map<string, number>();
  while (atKey()) {
    const key = scanner.word('a key').toLowerCase().replace('centre', 'center');
    const what = `the value of ${key}`;
    if (key.startsWith('nodata')) header.set('nodata', scanner.number(what));
    else header.set(key, key.startsWith('n') ? scanner.integer(what) : scanner.finite(what));
  }

  const positive = (key: string): number => {
    const value = header.get(key);
    if (value !== undefined && value > 0) return value;
    throw new InputError(`the header must give a positive ${key}.`);
  };
  const counts = [positive('ncols'), positive('nrows')];
  const steps = ['dx', 'dy'].map((key) => positive(header.has(key) ? key : 'cellsize'));
  const origin = ['x', 'y'].map((axis, k) => {
    const centre = header.get(`${axis}llcenter`);
    return centre === undefined ? (header.get(`${axis}llcorner`) ?? 0) : centre - steps[k] / 2;
  });
  const total = counts[0] * counts[1];
  checkLimit(total, MAX_VALUES, 'values');

  const list = new ValueList();
  while (scanner.hasMore()) list.add(scanner.number('a value'), scanner.line);
  if (list.length !== total) {
    throw scanner.fault(
      `the header announces ${counts.join(' × ')} = ${formatCount(total)} values, ` +
        `but the file has ${formatCount(list.length)}.`,
    );
  }
  const size = counts.map((count, axis) => count * steps[axis]);
  const noData = header.get('nodata') ?? DEFAULT_NO_DATA;
  return {
    format: 'ESRI ASCII grid',
    raster: { counts, flip: ['y'], origin, size, noData },
    arrays: [list.finish('values')],
  };
}
