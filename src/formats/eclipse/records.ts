import type { Scanner } from '../scanner.ts';

const MAX_ITEMS = 100;

/** The items up to the next slash, unquoted. `3*` leaves three of them undefined. */
export function readRecord(scanner: Scanner): (string | undefined)[] {
  const items: (string | undefined)[] = [];
  while (!scanner.takeIf('/')) {
    const item = readItem(scanner);
    const [, times = '1', value] = /^(?:(\d+)\*)?(.*)$/s.exec(item) ?? [];
    if (items.length + Number(times) > MAX_ITEMS)
      throw scanner.fault('a record has no closing "/".');
    for (let k = 0; k < Number(times); k++) items.push(value || undefined);
  }
  // What follows a slash is a comment, but people do end a list with a second one there.
  if (!scanner.lineHasMore() || scanner.peek() !== '/') scanner.skipLine();
  return items;
}

/** Records up to an empty one. */
export function* readRecords(scanner: Scanner): Generator<(string | undefined)[]> {
  for (let items = readRecord(scanner); items.length > 0; items = readRecord(scanner)) yield items;
}

function readItem(scanner: Scanner): string {
  const { bytes, at } = scanner;
  if (bytes[at] !== 39 && bytes[at] !== 34) return scanner.word('the closing "/" of a record');
  const end = bytes.indexOf(bytes[at], at + 1);
  if (end < 0) throw scanner.fault('a quotation mark is not closed.');
  scanner.at = end + 1;
  return scanner.text(at + 1, end).trim();
}
