import { InputError } from '../core/errors.ts';
import { detectDialect, sampleLines } from './table/dialect.ts';
import { isComment, looksLikeValue, parseTypedNumber, splitText } from './table/fields.ts';
import { encodeText, quote } from './text.ts';

/** Fractures as a table lists them: lines in a plane, or polygons in space. */
export interface FractureTable {
  /** Lowest x, y, z, then highest, of the domain, if the table starts with them. */
  readonly box?: number[];
  /** From the table's own column of them, or else counted from 1. */
  readonly ids: string[];
  /** The points of each fracture: two coordinates each for a line, three for a polygon. */
  readonly shapes: number[][][];
}

interface Row {
  readonly line: number;
  readonly fields: string[];
}

const ID_COLUMN = /^(f?id|name|fracture)$/;
const SEGMENT_COLUMNS = [
  ['startx', 'starty', 'endx', 'endy'],
  ['x0', 'y0', 'x1', 'y1'],
  ['x1', 'y1', 'x2', 'y2'],
];

/**
 * Reads PorePy's layouts: a segment a row, with or without an id before it; a point a row, under
 * the header FID, X, Y; or x, y, z of all the corners of a polygon a row, after an optional box.
 */
export function readFractureTable(text: string, notices: string[] = []): FractureTable {
  const bytes = encodeText(text);
  const sample = sampleLines(bytes);
  if (sample.length === 0) throw new InputError('the table lists no fractures.');
  const { separator, decimalMark } = detectDialect(bytes, sample);
  const rows = text.split(/\r\n?|\n/).flatMap((content, k): Row[] => {
    const bare = content.trim().replace(/^#\s*(?=f?id\b)/i, '');
    const fields = isComment(bare) || /^"?sep=/i.test(bare) ? [] : splitText(bare, separator);
    return fields.length > 0 ? [{ line: k + 1, fields }] : [];
  });
  const header = rows[0]?.fields.some(looksLikeValue) ? undefined : rows.shift();
  if (rows.length === 0) throw new InputError('the table lists no fractures.');

  const numbers = ({ line, fields }: Row, columns = [...fields.keys()]): number[] =>
    columns.map((column) => {
      const value = parseTypedNumber(fields[column] ?? '', decimalMark);
      if (value !== undefined && Number.isFinite(value)) return value;
      const fault = fields[column] ? `${quote(fields[column])} is not a coordinate` : 'is empty';
      throw new InputError(`line ${line}, column ${column + 1}: ${fault}.`);
    });
  const named = header && namedColumns(header.fields);
  if (!named && rows[0].fields.length > 5) return polygons(rows, numbers);

  const width = rows[0].fields.length;
  const { id, columns } = named ?? { id: width - 5, columns: [4, 3, 2, 1].map((k) => width - k) };
  const odd = named ? undefined : rows.find(({ fields }) => fields.length !== Math.max(4, width));
  if (odd) {
    throw new InputError(
      `line ${odd.line} has ${odd.fields.length} values. A segment is START_X, START_Y, END_X, ` +
        'END_Y, with an id in front on every line or on none.',
    );
  }
  const unused = named && header.fields.filter((_, k) => k !== id && !columns.includes(k));
  if (unused?.length) notices.push(`only ids and coordinates are read, not ${unused.join(', ')}.`);
  const table: FractureTable = { ids: [], shapes: [] };
  rows.forEach((row, k) => {
    const name = row.fields[id] || String(k + 1);
    const points = grouped(numbers(row, columns), 2);
    if (points.length === 1 && table.ids.at(-1) === name) table.shapes.at(-1)?.push(points[0]);
    else table.shapes[table.ids.push(name) - 1] = points;
  });
  const lone = table.shapes.findIndex((points) => points.length < 2);
  if (lone >= 0) throw new InputError(`fracture ${quote(table.ids[lone])} has only one point.`);
  return table;
}

/** Whether a file that starts so is a table of fractures, and not one of values. */
export function looksLikeFractures(head: string): boolean {
  const lines = head.split(/\r\n?|\n/, 60).map((line) => line.trim());
  const split = (line: string): string[] => line.split(/\s*[,;\t]\s*|\s+/);
  const [first = '', ...rest] = lines
    .slice(0, -1)
    .filter((line) => line && !/^#(?!\s*f?id\b)/i.test(line));
  const named = namedColumns(split(first.replace(/^#\s*/, '')));
  // Points with a further column are values at those points.
  if (named) return named.columns.length === 4 || split(first.replace(/^#\s*/, '')).length === 3;
  const [box, ...widths] = [first, ...rest].map((line) => split(line).length);
  const arePolygons = widths.length > 0 && widths.every((width) => width >= 9 && width % 3 === 0);
  return arePolygons && (box === 6 || (box % 3 === 0 && new Set(widths).size > 1));
}

function namedColumns(header: readonly string[]): { id: number; columns: number[] } | undefined {
  const keys = header.map((name) => name.toLowerCase().replace(/[^a-z\d]/g, ''));
  const id = keys.findIndex((key) => ID_COLUMN.test(key));
  const hasZ = keys.some((key) => /^(start)?z\d?$/.test(key));
  const names = [...SEGMENT_COLUMNS, ...(id < 0 ? [] : [['x', 'y']])].find((wanted) =>
    wanted.every((name) => keys.includes(name)),
  );
  return names && !hasZ ? { id, columns: names.map((name) => keys.indexOf(name)) } : undefined;
}

function polygons(rows: Row[], numbers: (row: Row) => number[]): FractureTable {
  const box = rows[0].fields.length === 6 ? numbers(rows[0]) : undefined;
  if (box && [0, 1, 2].some((axis) => !(box[axis + 3] > box[axis]))) {
    throw new InputError(`line ${rows[0].line}: a box is its lowest x, y, z, then its highest.`);
  }
  const shapes = rows.slice(box ? 1 : 0).map((row) => {
    const { length } = row.fields;
    if (length >= 9 && length % 3 === 0) return grouped(numbers(row), 3);
    throw new InputError(
      `line ${row.line} has ${length} values. A polygon is x, y, z of three or more corners.`,
    );
  });
  if (shapes.length === 0) throw new InputError('the table has a box but no fractures.');
  return { box, ids: shapes.map((_, k) => String(k + 1)), shapes };
}

function grouped(values: number[], size: number): number[][] {
  return Array.from({ length: values.length / size }, (_, k) =>
    values.slice(size * k, size * (k + 1)),
  );
}
