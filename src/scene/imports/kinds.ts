import { isPetsc } from '../../formats/petsc.ts';
import { byteText } from '../../formats/text.ts';

export type FileKind = 'scene' | 'solution' | 'data';

/** What a file is for, judged by its start. */
export function kindOfFile(name: string, bytes: Uint8Array): FileKind {
  // Leaving out all but ASCII drops a byte-order mark, and the zeros of UTF-16.
  const head = byteText(bytes, 0, 256).replace(/[^!-~]/g, '');
  if (isPetsc(bytes) || head.startsWith('%%MatrixMarket')) return 'solution';
  return /\.json$/i.test(name) || /^(```\w*)?\{"/.test(head) ? 'scene' : 'data';
}
