import { InputError, withPlace } from '../../core/errors.ts';
import type { DataArray } from '../dataset.ts';
import { checkLimit, MAX_VALUES } from '../limits.ts';
import { parseNumber } from '../numbers.ts';
import type { Scanner } from '../scanner.ts';
import { quote } from '../text.ts';
import { ValueList } from '../value-list.ts';
import type { Dialect } from './dialect.ts';
import { isComment, parseTypedNumber, splitFields } from './fields.ts';

export interface Rows {
  /** Row after row. */
  readonly all: DataArray;
  /** Values in the first row. */
  readonly width: number;
  /** The first row of another length, if there is one. */
  readonly ragged?: { line: number; width: number };
}

const SUMMARY_LABEL = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average):?$/i;

/** Reads numbers from the scanner's line to the end of the file. */
export function readRows(
  scanner: Scanner,
  { separator, decimalMark }: Dialect,
  ignored: ReadonlySet<number> = new Set(),
): Rows {
  const { bytes } = scanner;
  const list = new ValueList();
  const bounds: number[] = [];
  let width = 0;
  let ragged: Rows['ragged'];

  const addUnusual = (field: string, line: number, column: number): void => {
    withPlace(`line ${line}, column ${column + 1}`, () => {
      // Fortran's list-directed input writes 3*0.5 for three values of 0.5.
      const [, times = '1', text] = /^(?:(\d+)\*)?(.*)$/s.exec(field) ?? [];
      checkLimit(list.length + Number(times), MAX_VALUES, 'values');
      list.add(requireNumber(text, decimalMark), line, Number(times));
    });
  };

  while (scanner.at < bytes.length) {
    const { at, line } = scanner;
    const end = scanner.skipLine();
    const count = splitFields(bytes, at, end, separator, bounds);
    const before = list.length;
    for (let column = 0; column < count; column++) {
      const from = bounds[2 * column];
      const to = bounds[2 * column + 1];
      const value = parseNumber(bytes, from, to, decimalMark);
      const skipped = ignored.size > 0 && ignored.has(column);
      if (!Number.isNaN(value)) {
        if (!skipped) list.add(value, line);
        continue;
      }
      const field = scanner.text(from, to);
      if (field === '\x1a' || (isComment(field) && (column === 0 || field[0] !== '-'))) break;
      if (!skipped) addUnusual(field, line, column);
      else if (SUMMARY_LABEL.test(field)) {
        throw new InputError(`line ${line}: the row ${quote(field)} is not data. Remove it.`);
      }
    }
    const length = list.length - before;
    width ||= length;
    if (length > 0 && length !== width) ragged ??= { line, width: length };
  }
  return { all: list.finish('values'), width, ragged };
}

function requireNumber(text: string, decimalMark: number): number {
  const value = parseTypedNumber(text, decimalMark);
  if (value !== undefined) return value;
  throw new InputError(text === '' ? 'a value is missing.' : `${quote(text)} is not a number.`);
}
