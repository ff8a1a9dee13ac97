import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { asPoints } from './arrays.ts';
import { type Dataset, product, type Raster, type ReadContext } from './dataset.ts';
import { MAX_COLUMNS } from './limits.ts';
import { Scanner } from './scanner.ts';
import { detectDecimalMark, sampleLines } from './table/dialect.ts';
import { BLANKS } from './table/fields.ts';
import { readRows } from './table/rows.ts';
import { columnOf } from './value-list.ts';

/** What GSLIB, SGeMS and Petrel write for a missing value. */
const NO_DATA_VALUES = [-999, -999.25, -9999, -99999, -9966699, -1e21];

/** Reads the Geo-EAS layout of GSLIB and SGeMS: a title, the variables' names, then rows. */
export function readGslib(bytes: Uint8Array, { notices, onProgress }: ReadContext): Dataset {
  const scanner = new Scanner(bytes, { onProgress });
  const title = scanner.restOfLine();
  const width = scanner.count('variables', MAX_COLUMNS);
  const geometry = scanner.restOfLine().split(/\s+/, 9).map(Number);
  const names = Array.from({ length: width }, () => (scanner.hasMore(), scanner.restOfLine()));
  const decimalMark = detectDecimalMark(sampleLines(bytes, scanner.at), BLANKS);
  const { all } = readRows(scanner, { separator: BLANKS, decimalMark });
  const rows = all.values.length / width;
  if (rows < 1 || !Number.isInteger(rows)) {
    throw scanner.fault(`the file is cut off: its last row lacks some of ${width} values.`);
  }

  let arrays = names.map((name, column) => columnOf(all, width, column, name));
  const noData = NO_DATA_VALUES.find((value) => all.values.includes(value));
  const points = asPoints('GSLIB points', arrays);
  if (points) return points.raster ? { ...points, raster: { ...points.raster, noData } } : points;

  const grid = gridOf(title, geometry);
  const boxes = grid.counts ? product(grid.counts) : rows;
  if (rows % boxes !== 0) {
    throw new InputError(
      `the header announces ${grid.counts?.join(' × ')} = ${formatCount(boxes)} rows, ` +
        `but the file has ${formatCount(rows)}.`,
    );
  }
  if (rows > boxes) {
    notices.push(`it holds ${rows / boxes} realisations, of which the first was read.`);
    arrays = arrays.map((array) => ({ ...array, values: array.values.slice(0, boxes) }));
  }
  return { format: 'GSLIB', raster: { ...grid, flip: [], noData }, arrays };
}

/** nx ny nz, then perhaps the first centre and the spacing, follow the count or fill the title. */
function gridOf(title: string, geometry: number[]): Pick<Raster, 'counts' | 'origin' | 'size'> {
  const inTitle = /(?:^\s*|\()(\d+)[\sx×]+(\d+)[\sx×]+(\d+)(?=[\s)]|$)/i.exec(title.slice(0, 200));
  const counts = geometry.length >= 3 ? geometry.slice(0, 3) : inTitle?.slice(1).map(Number);
  if (!counts?.every((count) => Number.isInteger(count) && count > 0)) return {};
  const steps = geometry.slice(6);
  if (steps.length < 3 || !geometry.every(Number.isFinite) || steps.some((step) => step <= 0)) {
    return { counts };
  }
  return {
    counts,
    origin: steps.map((step, axis) => geometry[3 + axis] - step / 2),
    size: steps.map((step, axis) => step * counts[axis]),
  };
}
