import { concatenate } from './buffers.ts';
import { encodeText } from './text.ts';

const CHUNK_LENGTH = 1 << 16;

/** The UTF-8 of many pieces of text, which together may be longer than any string can be. */
export function encodePieces(pieces: Iterable<string>): Uint8Array {
  const chunks: Uint8Array[] = [];
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < CHUNK_LENGTH) continue;
    chunks.push(encodeText(pending));
    pending = '';
  }
  return concatenate([...chunks, encodeText(pending)]);
}
