import { InputError } from '../../core/errors.ts';
import { COMMA_MARK, POINT_MARK } from '../numbers.ts';
import { Scanner } from '../scanner.ts';
import { quote } from '../text.ts';
import { BLANKS, isComment, looksLikeValue, splitText } from './fields.ts';

const SAMPLE_LINES = 400;
const SAMPLE_BYTES = 1 << 17;
const [TAB, COMMA, SEMICOLON] = [9, 44, 59];

export interface Line {
  readonly number: number;
  readonly text: string;
}

export interface Dialect {
  readonly separator: number;
  readonly decimalMark: number;
}

/** The first lines that are neither blank nor comments, from byte `from` on. */
export function sampleLines(bytes: Uint8Array, from = 0): Line[] {
  const scanner = new Scanner(bytes.subarray(from));
  const lines: Line[] = [];
  for (let size = 0; scanner.at < scanner.bytes.length && lines.length < SAMPLE_LINES;) {
    const { at, line } = scanner;
    let end = scanner.skipLine();
    // A very long line is cut, but not inside a field.
    if (end > at + SAMPLE_BYTES) {
      end = at + SAMPLE_BYTES;
      while (end > at && ![TAB, BLANKS, COMMA, SEMICOLON].includes(bytes[from + end])) end--;
    }
    const text = scanner.text(at, end);
    if (!/[^\s,;"]/.test(text) || isComment(text.trimStart().replace(/^"/, ''))) continue;
    lines.push({ number: line, text });
    if ((size += text.length) > SAMPLE_BYTES && lines.length > 8) break;
  }
  return lines;
}

/** Works out how fields and decimals are marked, and refuses to guess where both readings fit. */
export function detectDialect(bytes: Uint8Array, lines: readonly Line[]): Dialect {
  // A field that opens with rows of zeros shows its commas only later.
  const comma = bytes.indexOf(COMMA, SAMPLE_LINES);
  const later = comma < 0 ? [] : sampleLines(bytes, bytes.lastIndexOf(10, comma) + 1);
  const isData = ({ text }: Line): boolean => /(^|[\t,;])[ "]*[+-]?[.,]?\d/.test(text);
  const firstData = lines.findIndex(isData);
  const own = lines.filter(isData);
  // Titles may hold digits and any punctuation, so the lower lines have the say.
  const rows = [...own.slice(Math.min(own.length >> 1, 4)), ...later.filter(isData).slice(1)];
  const declared = /^\s*"?sep=(.)/i.exec(lines[0]?.text ?? '')?.[1].charCodeAt(0);
  const separator = declared ?? detectSeparator(rows, own, lines[firstData - 1]);
  return { separator, decimalMark: detectDecimalMark([...own, ...rows], separator) };
}

function detectSeparator(rows: readonly Line[], own: readonly Line[], header?: Line): number {
  const bare = rows.map(({ text }) => text.replace(/"[^"]*"/g, 'q').trim());
  const some = (pattern: RegExp): boolean => bare.some((text) => pattern.test(text));
  if (some(/;/)) return SEMICOLON;
  if (some(/,\s*\t/)) return COMMA;
  if (some(/\t/)) return some(/\d +[\d.+-]/) ? BLANKS : TAB;
  if (!some(/,/)) return BLANKS;
  if (some(/,\s|\s,|,$|,\D|\D,|,\d+,/)) return COMMA;
  if (some(/\d\s+[\d+-]/)) return BLANKS;
  if (some(/\./)) return COMMA;
  // Each line is like 12,5: one number or two?
  if (header && splitText(header.text, COMMA).length > 1) return COMMA;
  if (header || some(/,0\d|,\d+[ed]/i) || some(/^[^,]*$/)) return SEMICOLON;
  const { number, text } = own[0];
  throw new InputError(
    `line ${number}: ${quote(text.trim())} could be two values, or one with a decimal comma. ` +
      'Add a first line "sep=," for two, or "sep=;" for one.',
  );
}

/** The mark that the numbers among these lines use for decimals. With `neverGrouped`, 1,234 is not a thousand. */
export function detectDecimalMark(
  rows: readonly Line[],
  separator: number,
  neverGrouped = separator === SEMICOLON,
): number {
  let doubtful: { number: number; field: string } | undefined;
  let [commas, points] = [0, 0];
  for (const { number, text } of rows) {
    if (!text.includes(',') && !text.includes('.')) continue;
    for (const field of splitText(text, separator).filter(looksLikeValue)) {
      if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(field)) {
        if (field.includes(',')) doubtful ??= { number, field };
      } else if (/,\d*([ed][+-]?\d+)?$/i.test(field) && !/,.*,/.test(field)) commas++;
      else if (/\.\d*([ed][+-]?\d+)?$/i.test(field) && !/\..*\./.test(field)) points++;
    }
  }
  if (commas > points) return COMMA_MARK;
  if (points > 0 || !doubtful) return POINT_MARK;
  if (neverGrouped) return COMMA_MARK;
  throw new InputError(
    `line ${doubtful.number}: the comma in ${quote(doubtful.field)} could mark decimals or ` +
      'thousands. Save the file with decimal points and no grouping.',
  );
}
