import { COMMA_MARK, parseNonFinite, parseNumber } from '../numbers.ts';
import { encodeText } from '../text.ts';

/** The separator that stands for any run of spaces and tabs. */
export const BLANKS = 32;
const QUOTE = 34;

/**
 * Splits `bytes[start..end)` into fields, and writes the start and end of each to `bounds`,
 * without its quotes or the blanks round it. Returns how many there are, less empty ones at the end.
 */
export function splitFields(
  bytes: Uint8Array,
  start: number,
  end: number,
  separator: number,
  bounds: number[],
): number {
  const blanks = separator === BLANKS;
  let filled = 0;
  for (let at = start, count = 0; at < end; at++) {
    while (at < end && bytes[at] <= 32 && (blanks || bytes[at] !== separator)) at++;
    let from = at;
    if (bytes[at] === QUOTE) {
      do at++;
      while (at < end && (bytes[at] !== QUOTE || bytes[++at] === QUOTE));
    }
    if (blanks) while (at < end && bytes[at] > 32) at++;
    else while (at < end && bytes[at] !== separator) at++;
    let to = at;
    if (bytes[from] === QUOTE) {
      while (to > from && bytes[to - 1] <= 32) to--;
      if (to > from + 1 && bytes[to - 1] === QUOTE) [from, to] = [from + 1, to - 1];
      while (from < to && bytes[from] <= 32) from++;
    }
    while (to > from && bytes[to - 1] <= 32) to--;
    bounds[2 * count] = from;
    bounds[2 * count++ + 1] = to;
    if (to > from) filled = count;
  }
  return filled;
}

export function splitText(line: string, separator: number): string[] {
  const bytes = encodeText(line);
  const bounds: number[] = [];
  const count = splitFields(bytes, 0, bytes.length, separator, bounds);
  return Array.from({ length: count }, (_, k) =>
    UTF8.decode(bytes.subarray(bounds[2 * k], bounds[2 * k + 1])),
  );
}

const UTF8 = new TextDecoder();

/** A number as spreadsheets and word processors spell it: grouped digits, a typographic minus. */
export function parseTypedNumber(field: string, mark: number): number | undefined {
  let text = field.normalize('NFKC').replaceAll('\u2212', '-').trim();
  const grouped = mark === COMMA_MARK ? COMMA_GROUPED : POINT_GROUPED;
  if (grouped.test(text)) text = text.replace(mark === COMMA_MARK ? /[. ']/g : /[, ']/g, '');
  const bytes = encodeText(text);
  const value = parseNumber(bytes, 0, bytes.length, mark);
  return Number.isNaN(value) ? parseNonFinite(text) : value;
}

const POINT_GROUPED = /^[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/;
const COMMA_GROUPED = /^[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$/;
const SPREADSHEET_ERROR = /^#(div\/0|n\/a|value|ref|num|name|null)\b/i;

/** Whether a field is a number in any spelling, or stands in for one that is missing. */
export function looksLikeValue(field: string): boolean {
  const text = field.slice(0, 80).normalize('NFKC');
  return (
    /^(\d+\*)?[+\-\u2212]?[.,]?\d[\d.,' ]*([ed][+-]?\d+)?$/i.test(text) ||
    /^([+-]?(nan|inf|infinity)|n\/?a|null|none)$/i.test(text) ||
    SPREADSHEET_ERROR.test(text)
  );
}

export function isComment(line: string): boolean {
  return /^(#|%|!|\/\/|--|```)/.test(line) && !SPREADSHEET_ERROR.test(line);
}
