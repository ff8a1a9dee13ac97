export type CsvCell = number | string | boolean | null | undefined;

/** Comma-separated values as in RFC 4180. Numbers keep every digit. */
export function formatCsv(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  return [...csvLines(header, rows)].join('');
}

export function* csvLines(
  header: readonly string[],
  rows: Iterable<readonly CsvCell[]>,
): Generator<string> {
  yield `${header.map(formatCell).join(',')}\r\n`;
  for (const row of rows) yield `${row.map(formatCell).join(',')}\r\n`;
}

/** A spreadsheet would run text that starts like a formula; after an apostrophe it stays text. */
function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return Number.isNaN(cell) ? '' : String(cell ?? '');
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
