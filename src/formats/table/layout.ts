import { InputError } from '../../core/errors.ts';
import type { Line } from './dialect.ts';
import { BLANKS, looksLikeValue, splitText } from './fields.ts';

/** Where the numbers of a table are. */
export interface Layout {
  readonly firstLine: number;
  /** The lines of text above the numbers, split into fields. */
  readonly preamble: readonly { number: number; fields: string[] }[];
  /** The columns that hold remarks, row labels or nothing. */
  readonly ignored: ReadonlySet<number>;
  /** Fields in a typical row, up to its last number. */
  readonly width: number;
}

export function detectLayout(lines: readonly Line[], separator: number): Layout {
  const rows = lines
    .filter(({ text }) => !/^\s*"?sep=/i.test(text))
    .map(({ number, text }) => ({ number, fields: splitText(text, separator) }));
  const numeric = rows.filter(({ fields }) => fields.some(looksLikeValue));
  if (numeric.length === 0) {
    throw new InputError('the file holds no numbers, and is in no format that Darcylab reads.');
  }

  const body = numeric.slice(Math.min((numeric.length - 1) >> 1, 4));
  const span = body.reduce((widest, { fields }) => Math.max(widest, fields.length), 0);
  const used = new Uint8Array(span);
  for (const { fields } of body) fields.forEach((field, k) => (used[k] |= +looksLikeValue(field)));
  const width = used.lastIndexOf(1) + 1;
  // In a row or two, or among bare words, text is more likely a slip than a column of remarks.
  const hasRemarks = body.length > 1 && (separator !== BLANKS || rows[0] !== numeric[0]);
  const ignored = new Set(hasRemarks ? [...used.keys()].filter((k) => !used[k]) : []);

  const isData = ({ fields }: (typeof rows)[number]): boolean => {
    const own = fields.filter((field, k) => field !== '' && !ignored.has(k));
    const values = own.filter(looksLikeValue).length;
    if (separator === BLANKS && !looksLikeValue(own[0] ?? '')) {
      return own.length === width && values === width - 1 && width > 2;
    }
    return values > 0 && 2 * values >= own.length;
  };
  let first = rows.findIndex(isData);
  if (first < 0) first = rows.indexOf(numeric[0]);
  // pandas and R label the rows, and leave the corner above the labels empty.
  const corner = rows[first].fields;
  if (corner.length > 2 && corner.every((field, k) => field === (k ? String(k - 1) : ''))) first++;
  const header = rows[first - 1]?.fields;
  if (header?.[0] === '' && header.length === width && header.slice(1).every(Boolean)) {
    const labels = rows.slice(first).map(({ fields }) => Number(fields[0]));
    if (labels.every((label, k) => label === labels[0] + k)) ignored.add(0);
  }
  const firstLine = rows[first]?.number ?? Infinity;
  return { firstLine, preamble: rows.slice(0, first), ignored, width };
}
