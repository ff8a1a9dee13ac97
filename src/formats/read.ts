import { InputError } from '../core/errors.ts';
import type { Dataset, ReadContext } from './dataset.ts';
import { gunzip, isGzip } from './gzip.ts';
import { checkFileSize } from './limits.ts';
import { foreignAdvice, isEclipse, isGslib, isModflow, triangleKind } from './signatures.ts';
import { byteText, startsWith, toUtf8, withPlainSpaces } from './text.ts';

type Reader = (bytes: Uint8Array, context: ReadContext) => Dataset | Promise<Dataset>;

interface Format {
  /** `head` is the start of the file, with one character for each byte. */
  readonly matches: (head: string, bytes: Uint8Array, name: string) => boolean;
  /** Readers are fetched when first needed. */
  readonly load: () => Promise<Reader>;
}

const HEAD_BYTES = 1 << 16;

const loadGmsh = async (): Promise<Reader> => (await import('./gmsh/read.ts')).readGmsh;
const loadVtu = async (): Promise<Reader> => (await import('./vtk/read.ts')).readVtu;

/** Recognised before the bytes are decoded as text. */
const BINARY_FORMATS: readonly Format[] = [
  { matches: (head) => /^\$MeshFormat\s+\S+ 1 /.test(head), load: loadGmsh },
  {
    matches: (_, bytes) => startsWith(bytes, '\x93NUMPY'),
    load: async () => (await import('./npy.ts')).readNpy,
  },
  { matches: (head) => /<VTKFile/.test(head) && /format=.appended/.test(head), load: loadVtu },
];

/** The first that matches is taken. */
const TEXT_FORMATS: readonly Format[] = [
  { matches: (head) => /^[ \t]*\$MeshFormat/im.test(head), load: loadGmsh },
  { matches: (head) => /<VTKFile/.test(head), load: loadVtu },
  {
    matches: (head) => /^[ \t]*ncols[ \t]+\d/im.test(head),
    load: async () => (await import('./esri.ts')).readEsri,
  },
  {
    matches: (head, bytes, name) => triangleKind(head, bytes, name) !== undefined,
    load: async () => (await import('./triangle.ts')).readTriangle,
  },
  { matches: isGslib, load: async () => (await import('./gslib.ts')).readGslib },
  { matches: isEclipse, load: async () => (await import('./eclipse/read.ts')).readEclipse },
  { matches: isModflow, load: async () => (await import('./modflow.ts')).readModflow },
];

/** The bytes themselves, or what they unpack to. */
export async function unpack(
  bytes: Uint8Array,
  onProgress?: (fraction: number) => void,
): Promise<Uint8Array> {
  checkFileSize(bytes.length);
  return isGzip(bytes) ? gunzip(bytes, onProgress) : bytes;
}

/** Reads a file of any supported format, which is recognised by its content. */
export async function readDataset(file: Uint8Array, context: ReadContext): Promise<Dataset> {
  const share = isGzip(file) ? 0.3 : 0;
  let bytes = await unpack(file, (fraction) => context.onProgress?.(share * fraction));
  if (bytes.length === 0) throw new InputError('the file is empty.');
  const advice = foreignAdvice(bytes);
  if (advice) throw new InputError(`this is ${advice}.`);
  const find = (formats: readonly Format[]): Format | undefined => {
    const head = byteText(bytes, 0, HEAD_BYTES);
    return formats.find(({ matches }) => matches(head, bytes, context.name));
  };
  let format = find(BINARY_FORMATS);
  if (!format) {
    bytes = await toUtf8(bytes, context.notices);
    format = find(TEXT_FORMATS);
    // In a table they may group digits.
    if (format) bytes = withPlainSpaces(bytes);
  }
  const read = format ? await format.load() : (await import('./table/read.ts')).readTable;
  const onProgress = (fraction: number): void =>
    context.onProgress?.(share + (1 - share) * fraction);
  return read(bytes, { ...context, onProgress });
}
