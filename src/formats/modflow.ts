import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import type { Dataset, ReadContext } from './dataset.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';
import { parseNumber } from './numbers.ts';
import { Scanner } from './scanner.ts';
import { encodeText, quote } from './text.ts';
import { ValueList } from './value-list.ts';

/** What a control record says of the layer that follows it. */
interface Control {
  readonly line: number;
  readonly factor: number;
  /** The whole layer has the value `factor`. */
  readonly constant: boolean;
  /** Of a field, under a Fortran format such as (10E12.4). */
  readonly fieldWidth: number;
}

/** Reads MODFLOW arrays with their control records: the top layer first, each from the north. */
export function readModflow(bytes: Uint8Array, { onProgress }: ReadContext): Dataset {
  const scanner = new Scanner(bytes, { comment: '#', punctuation: ',', onProgress });
  const layers: (Control & { first: number })[] = [];
  const list = new ValueList();
  while (scanner.at < bytes.length) {
    const lineStart = scanner.at;
    const control = scanner.lineHasMore() ? readControl(scanner) : undefined;
    if (control) layers.push({ ...control, first: list.length });
    else if (layers.length > 0) readLine(scanner, lineStart, layers[layers.length - 1], list);
    scanner.skipLine();
  }

  const given = list.finish('values');
  const sizes = layers.map(({ first }, k) => (layers[k + 1]?.first ?? list.length) - first);
  const size = sizes.find((own) => own > 0);
  if (!size) throw new InputError('the file has control records, but no values.');
  checkLimit(size * layers.length, MAX_VALUES, 'values');
  const all = new ValueList();
  let entry = 0;
  layers.forEach(({ line, factor, constant, first }, k) => {
    if (sizes[k] !== (constant ? 0 : size)) {
      throw new InputError(
        `line ${line}: this layer has ${formatCount(sizes[k])} values, not ${formatCount(size)}.`,
      );
    }
    if (constant) all.add(factor, line, size);
    for (let index = first; index < first + sizes[k]; index++) {
      while (given.lines[entry + 3] <= index) entry += 2;
      all.add(given.values[index] * (factor || 1), given.lines[entry]);
    }
  });
  return { format: 'MODFLOW array', raster: { flip: ['y', 'z'] }, arrays: [all.finish('values')] };
}

function readControl(scanner: Scanner): Control | undefined {
  const { at, line } = scanner;
  const [text] = scanner.text(at, at + 100).split(/[\r\n#]/, 1);
  if (/^(external|open\/close)\b/i.test(text)) {
    throw scanner.fault(`${quote(text)} points to another file: open that one instead.`);
  }
  const free = /^(internal|constant)\b\s*(?:factor\s+)?([-+.\d][^\s(]*)?/i.exec(text);
  const fixed = /^(\d+)\s+([^\s(]+)\s*\(/.exec(text);
  const [, kind, number = '1'] = free ?? fixed ?? [];
  if (!kind) return undefined;
  const factor = parseNumber(encodeText(number), 0, number.length);
  if (Number.isNaN(factor)) throw scanner.fault(`${quote(number)} is not a number.`);
  const fieldWidth = Number(/\(\d*(?:es|[efgid])(\d+)/i.exec(text)?.[1] ?? 0);
  return { line, factor, constant: /^(constant|0)$/i.test(kind), fieldWidth };
}

function readLine(scanner: Scanner, start: number, { fieldWidth }: Control, list: ValueList): void {
  const fields = fieldWidth > 0 ? fixedFields(scanner.bytes, start, fieldWidth) : undefined;
  for (const value of fields ?? []) list.add(value, scanner.line);
  while (!fields && scanner.lineHasMore()) {
    if (scanner.peek() === ',') scanner.at++;
    else {
      const { times, value } = scanner.repeatedNumber('a value');
      list.add(value, scanner.line, times);
    }
  }
}

/** The numbers of a line in fields of one width, where they may touch; or none if it is not so. */
function fixedFields(bytes: Uint8Array, start: number, width: number): number[] | undefined {
  let end = start;
  while (end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13) end++;
  while (end > start && bytes[end - 1] <= 32) end--;
  if ((end - start) % width !== 0) return undefined;
  const values: number[] = [];
  for (let at = start; at < end; at += width) {
    let from = at;
    while (from < at + width && bytes[from] === 32) from++;
    values.push(parseNumber(bytes, from, at + width));
  }
  return values.some(Number.isNaN) ? undefined : values;
}
