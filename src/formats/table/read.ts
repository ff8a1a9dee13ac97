import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { DataArray, Dataset, ReadContext } from '../dataset.ts';
import { asPoints, nameKey, permeabilityArrays } from '../arrays.ts';
import { Scanner } from '../scanner.ts';
import { quote } from '../text.ts';
import { columnOf } from '../value-list.ts';
import { detectDialect, type Dialect, sampleLines } from './dialect.ts';
import { splitText } from './fields.ts';
import { detectLayout, type Layout } from './layout.ts';
import { readRows, type Rows } from './rows.ts';

interface Header {
  /** Of its line. */
  readonly number: number;
  readonly names: string[];
}

/** Reads bare values, a matrix, named columns or x, y, K points, however they are separated. */
export function readTable(bytes: Uint8Array, { notices, onProgress }: ReadContext): Dataset {
  const lines = sampleLines(bytes);
  const dialect = detectDialect(bytes, lines);
  const layout = detectLayout(lines, dialect.separator);
  const scanner = new Scanner(bytes, { onProgress });
  let above = '';
  while (scanner.line < layout.firstLine && scanner.at < bytes.length) above = scanner.restOfLine();
  const rows = readRows(scanner, dialect, layout.ignored);
  if (rows.width === 0) throw new InputError('the file has a header but no values.');

  const header = findHeader(layout, rows) ?? commentHeader(above, dialect, rows);
  const title = layout.preamble.find((row) => row.number !== header?.number);
  if (title) {
    notices.push(`line ${title.number}, ${quote(title.fields.join(' '))}, was taken for a title.`);
  }
  if (header) return namedColumns(rows, header.names);

  const [skipped] = layout.ignored;
  if (skipped !== undefined) notices.push(`column ${skipped + 1} holds no data, and was left out.`);
  const lattice = rows.ragged ? undefined : latticePoints(rows);
  if (lattice) {
    notices.push('the first two columns form a lattice, so they were read as x and y.');
    return lattice;
  }
  const raster = { flip: [], lineLength: rows.ragged ? 0 : rows.width };
  return { format: 'list of values', raster, arrays: [rows.all] };
}

/** The line that names the columns: the one with names that mean something, or else the one above. */
function findHeader(
  { preamble, ignored, width, firstLine }: Layout,
  rows: Rows,
): Header | undefined {
  const candidates = preamble
    .map(({ number, fields }) => ({ number, names: fields.filter((_, k) => !ignored.has(k)) }))
    .filter(({ names }) => names.length >= rows.width && names.slice(0, rows.width).every(Boolean));
  const known = candidates.findLast(({ names }) => meanSomething(names));
  if (known && (!rows.ragged || known.names.length === width)) return known;
  const last = candidates.at(-1);
  // Labels such as V1, V2, V3 head the columns of a matrix.
  const numbered = last && new Set(last.names.map((name) => name.replace(/\d+$/, ''))).size === 1;
  if (rows.ragged || last?.names.length !== rows.width || last.number < firstLine - 1)
    return undefined;
  return numbered && rows.width > 1 ? undefined : last;
}

/** NumPy's `savetxt` writes the header as a comment. */
function commentHeader(line: string, { separator }: Dialect, rows: Rows): Header | undefined {
  const names = splitText(line.replace(/^[#%]+/, ''), separator);
  const fits = /^[#%]/.test(line) && !rows.ragged && names.length === rows.width;
  return fits && meanSomething(names) ? { number: 0, names } : undefined;
}

function meanSomething(names: readonly string[]): boolean {
  const columns = names.map((name) => ({ name }));
  return permeabilityArrays(columns).length > 0 || names.some((name) => nameKey(name) === 'x');
}

function namedColumns({ all, width, ragged }: Rows, names: readonly string[]): Dataset {
  if (ragged) {
    throw new InputError(
      `line ${formatCount(ragged.line)} has ${ragged.width} values, but the first row has ${width}.`,
    );
  }
  const arrays = names.slice(0, width).map((name, k) => columnOf(all, width, k, name));
  const missing = permeabilityArrays(names.slice(width).map((name) => ({ name })))[0];
  if (missing) throw new InputError(`column ${quote(missing.name)} has no values.`);
  return asPoints('table of points', arrays) ?? { format: 'table', raster: { flip: [] }, arrays };
}

/** Three bare columns are kx, ky, kz, unless the first two list each point of a lattice once. */
function latticePoints({ all, width }: Rows): Dataset | undefined {
  const count = all.values.length / 3;
  if (width !== 3 || count < 6) return undefined;
  const arrays = ['x', 'y', 'K'].map((name, k): DataArray => columnOf(all, 3, k, name));
  const points = asPoints('table of points', arrays);
  return points?.raster ? points : undefined;
}
