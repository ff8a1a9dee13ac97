import { InputError } from '../core/errors.ts';
import { concatenate } from './buffers.ts';
import { checkFileSize } from './limits.ts';
import { startsWith } from './text.ts';

/** Past this size the first pass only counts, so that an endless stream costs no memory. */
const KEPT_BYTES = 32 * 2 ** 20;
/** Deflate expands about a thousandfold at most, which bounds what one slice can produce. */
const SLICE_BYTES = 16 * 2 ** 10;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x1f\x8b');
}

export async function gunzip(
  packed: Uint8Array,
  onProgress?: (fraction: number) => void,
): Promise<Uint8Array> {
  const kept: Uint8Array[] = [];
  let size = 0;
  await inflate(packed, onProgress, (chunk) => {
    size += chunk.length;
    checkFileSize(size, 'unpacks to');
    if (size <= KEPT_BYTES) kept.push(chunk);
    else kept.length = 0;
  });
  if (size <= KEPT_BYTES) return concatenate(kept);

  const bytes = new Uint8Array(size);
  let at = 0;
  await inflate(packed, undefined, (chunk) => {
    bytes.set(chunk, at);
    at += chunk.length;
  });
  return bytes;
}

async function inflate(
  packed: Uint8Array,
  onProgress: ((fraction: number) => void) | undefined,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  const { readable, writable } = new DecompressionStream('gzip');
  const reader = readable.getReader();
  const feed = async (): Promise<void> => {
    const writer = writable.getWriter();
    for (let at = 0; at < packed.length; at += SLICE_BYTES) {
      await writer.write(Uint8Array.from(packed.subarray(at, at + SLICE_BYTES)));
      if (at % (16 * SLICE_BYTES) === 0) onProgress?.(at / packed.length);
    }
    await writer.close();
  };
  // Whatever stops the writer also stops the reader, which reports it.
  feed().catch(() => undefined);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error instanceof InputError
      ? error
      : new InputError('the gzip data are damaged or cut off.');
  }
}
