import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { concatenate } from './buffers.ts';
import { checkFileSize, MAX_GZIP_MEMBERS } from './limits.ts';
import { startsWith } from './text.ts';

/** Past this size the first pass only counts, so that an endless stream costs no memory. */
const KEPT_BYTES = 32 * 2 ** 20;
/** Deflate expands about a thousandfold at most, which bounds what one slice can produce. */
const SLICE_BYTES = 16 * 2 ** 10;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x1f\x8b');
}

class DamagedGzip extends InputError {
  constructor() {
    super('the gzip data are damaged or cut off.');
  }
}

export async function gunzip(
  packed: Uint8Array,
  onProgress?: (fraction: number) => void,
): Promise<Uint8Array> {
  try {
    return await gunzipMembers([packed], onProgress);
  } catch (error) {
    // A browser takes whatever follows the first member for damage.
    const members = error instanceof DamagedGzip ? await splitMembers(packed) : [];
    if (members.length < 2) throw error;
    return gunzipMembers(members, onProgress);
  }
}

/** The members that `cat` or bgzip has joined (RFC 1952). fflate finds them, but checks no sums. */
async function splitMembers(packed: Uint8Array): Promise<Uint8Array[]> {
  const { Gunzip } = await import('fflate');
  const starts = [0];
  let size = 0;
  const stream = new Gunzip((chunk) => checkFileSize((size += chunk.length), 'unpacks to'));
  stream.onmember = (start) => {
    if (starts.push(start) <= MAX_GZIP_MEMBERS) return;
    throw new InputError(
      `the file joins more than the limit of ${formatCount(MAX_GZIP_MEMBERS)} gzip members.`,
    );
  };
  try {
    for (let at = 0; at < packed.length; at += SLICE_BYTES) {
      stream.push(packed.subarray(at, at + SLICE_BYTES));
    }
  } catch (error) {
    throw error instanceof InputError ? error : new DamagedGzip();
  }
  return starts.map((start, k) => packed.subarray(start, starts[k + 1]));
}

async function gunzipMembers(
  members: readonly Uint8Array[],
  onProgress?: (fraction: number) => void,
): Promise<Uint8Array> {
  async function pass(report: typeof onProgress, take: (chunk: Uint8Array) => void): Promise<void> {
    for (const [k, member] of members.entries()) {
      await inflate(member, (fraction) => report?.((k + fraction) / members.length), take);
    }
  }
  const kept: Uint8Array[] = [];
  let size = 0;
  await pass(onProgress, (chunk) => {
    size += chunk.length;
    checkFileSize(size, 'unpacks to');
    if (size <= KEPT_BYTES) kept.push(chunk);
    else kept.length = 0;
  });
  if (size <= KEPT_BYTES) return concatenate(kept);

  const bytes = new Uint8Array(size);
  let at = 0;
  await pass(undefined, (chunk) => {
    bytes.set(chunk, at);
    at += chunk.length;
  });
  return bytes;
}

async function inflate(
  packed: Uint8Array,
  onProgress: (fraction: number) => void,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  const { readable, writable } = new DecompressionStream('gzip');
  const reader = readable.getReader();
  const feed = async (): Promise<void> => {
    const writer = writable.getWriter();
    for (let at = 0; at < packed.length; at += SLICE_BYTES) {
      await writer.write(Uint8Array.from(packed.subarray(at, at + SLICE_BYTES)));
      if (at % (16 * SLICE_BYTES) === 0) onProgress(at / packed.length);
    }
    await writer.close();
  };
  // Whatever stops the writer also stops the reader, which reports it.
  feed().catch(() => undefined);
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error instanceof InputError ? error : new DamagedGzip();
  }
}
