import { InputError } from '../core/errors.ts';
import { byteText, startsWith } from './text.ts';

// Tests for the formats that have no magic word. `head` is the start of the file.

const ECLIPSE_KEYWORD =
  /^[ \t]*(runspec|specgrid|dimens|coord|zcorn|actnum|perm[xyz]|poro|d[xyz]v?|tops|include|equals)[ \t]*(--.*|[ \t][-+.\d'].*)?$/im;

export function isEclipse(head: string, bytes: Uint8Array, name: string): boolean {
  const keyword = ECLIPSE_KEYWORD.exec(head);
  if (!keyword) return false;
  // PERMX may also head a column, which no slash would end.
  const closed = bytes.includes(47, keyword.index + keyword[1].length);
  return closed || /^[ \t]*--/m.test(head) || /\.(grdecl|inc|data)(\.gz)?$/i.test(name);
}

/** A title, a count of variables, then as many names. */
export function isGslib(head: string): boolean {
  const [, ...rest] = head.split(/\r\n?|\n/);
  const [countLine = '', ...lines] = rest.map((line) => line.trim()).filter(Boolean);
  const count = Number(/^(\d+)(\s[-+.\deE\s]*)?$/.exec(countLine)?.[1]);
  const isName = (line: string): boolean => !/^([-+]?\.?\d|nan\b|inf\b|n\/a\b|#|\/|--)/i.test(line);
  return count > 0 && count < lines.length && lines.slice(0, count).every(isName);
}

export function isModflow(head: string): boolean {
  return (
    /^[ \t]*(internal|constant)([ \t]+([-+.\d(]|factor|iprn)|[ \t]*$)/im.test(head) ||
    /^[ \t]*\d+[ \t]+[-+.\de]+[ \t]*\((free|\d*(es|[efgid])\d)/im.test(head)
  );
}

export type TriangleKind = 'node' | 'ele' | 'poly';

/** Lines to judge a Triangle file by. */
const TRIANGLE_ROWS = 50;
const TAIL_BYTES = 4096;

/** A file that is part of a Triangle mesh, when another part is not found by its name. */
export class MissingTrianglePart extends InputError {
  /** Of the file that was read. */
  readonly kind: TriangleKind;

  constructor(message: string, kind: TriangleKind) {
    super(message);
    this.kind = kind;
  }
}

function numberRows(text: string): number[][] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.replace(/#.*/, '').trim())
    .filter(Boolean)
    .map((line) => line.split(/\s+/).map(Number));
}

/** Whether `count` rows of this width follow, numbered in turn from 0 or 1. */
function areNumbered(rows: readonly number[][], count: number, width: number): boolean {
  const wanted = Math.min(count, TRIANGLE_ROWS);
  if (!Number.isInteger(count) || count < 1 || rows.length < wanted) return false;
  const [[first]] = rows;
  const fits = (row: number[], k: number): boolean => row[0] === first + k && row.length === width;
  return (first === 0 || first === 1) && rows.slice(0, wanted).every(fits);
}

/** Triangle's files are bare numbers: a count, then rows that are numbered in turn. */
export function triangleKind(
  head: string,
  bytes: Uint8Array,
  name: string,
): TriangleKind | undefined {
  const named = /\.(node|ele|poly)(\.gz)?$/i.exec(name)?.[1].toLowerCase();
  if (named) return named as TriangleKind;
  const [header = [], ...rows] = numberRows(head);
  const [count, size, attributes, markers] = header;
  if (header.length === 3 && [3, 4, 6, 10].includes(size)) {
    const isList = rows.length <= count && areNumbered(rows, count, 1 + size + attributes);
    return isList && rows[0].slice(0, 1 + size).every(Number.isInteger) ? 'ele' : undefined;
  }
  if (header.length !== 4 || (size !== 2 && size !== 3) || markers > 1) return undefined;
  if (count === 0) {
    // Segments between the nodes of another file.
    const [[segments, marked = 0, ...rest] = [], ...listed] = rows;
    return rest.length === 0 && areNumbered(listed, segments, 3 + marked) ? 'poly' : undefined;
  }
  const width = 1 + size + attributes + markers;
  if (count < 3 || !areNumbered(rows, count, width)) return undefined;
  const seenWhole = head.length === bytes.length;
  if (rows.length > count) return size === 2 && rows[count].length <= 2 ? 'poly' : undefined;
  const last = numberRows(byteText(bytes, Math.max(0, bytes.length - TAIL_BYTES), bytes.length)).at(
    -1,
  );
  if (last?.[0] === rows[0][0] + count - 1 && last.length === width) return 'node';
  return size === 2 && !seenWhole ? 'poly' : undefined;
}

const FOREIGN_FILES: readonly (readonly [magic: string, advice: string])[] = [
  ['PK\x03\x04', 'a zip archive or a workbook. Unpack it, or save the sheet or array by itself'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\x89HDF', 'an HDF5 file. Save the array as .npy, or the mesh as .vtu'],
  ['MATLAB ', 'a MATLAB file. Save the matrix as CSV'],
  ['II*\0', 'a TIFF. Convert it to an ESRI ASCII grid'],
  ['MM\0*', 'a TIFF. Convert it to an ESRI ASCII grid'],
  ['\x89PNG', 'a picture. Use it in a scene as {"picture": …}'],
  ['%PDF', 'a PDF document, which holds no mesh or grid'],
  ['\x1f\x8b', 'gzip inside gzip. Unpack it once'],
  ['# vtk DataFile', 'a legacy VTK file. Save it as .vtu'],
  [
    '\0\x12\x7b',
    'a PETSc file. A matrix is for the race of solvers, and a solution is loaded together with its scene',
  ],
  ['%%MatrixMarket', 'a Matrix Market file. A solution is loaded together with its scene'],
  ['$NOD', 'a Gmsh file of version 1. Save it as 4.1 or 2.2'],
];

/** For a kind of file that people bring but Darcylab does not read, what it is and what to do. */
export function foreignAdvice(bytes: Uint8Array): string | undefined {
  return FOREIGN_FILES.find(([magic]) => startsWith(bytes, magic))?.[1];
}
