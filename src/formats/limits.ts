import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';

/** Of a file, or of what a compressed one unpacks to. */
const MAX_FILE_BYTES = 512 * 2 ** 20;
export const MAX_NODES = 16_000_000;
/** Cells and lower-dimensional elements together. */
export const MAX_ELEMENTS = 16_000_000;
/** In all the arrays of one file. */
export const MAX_VALUES = 64_000_000;
export const MAX_GROUPS = 100_000;
export const MAX_COLUMNS = 100_000;
/** bgzip writes one for each 64 kB. */
export const MAX_GZIP_MEMBERS = 10_000;

/** Call with the count that a file claims, before allocating anything for it. */
export function checkLimit(count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new InputError(
    `${formatCount(count)} ${things} are too many; the limit is ${formatCount(limit)} ${things}.`,
  );
}

export function checkFileSize(bytes: number, verb = 'holds'): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new InputError(`the file ${verb} more than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}
