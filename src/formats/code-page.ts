import { analyse } from 'chardet';
import { byteText, isUtf8 } from './text.ts';

const SAMPLE_BYTES = 1 << 16;

/** The likeliest encoding of text that is not UTF-8, and the first line that shows it is not. */
export function guessCodePage(bytes: Uint8Array): { encoding: string; line: number } {
  // Columns of digits would drown the few words, so only lines with other letters are weighed.
  const sample: number[] = [];
  let firstLine = 0;
  for (let start = 0, line = 1; start < bytes.length && sample.length < SAMPLE_BYTES; line++) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    const text = bytes.subarray(start, end);
    start = end;
    if (!text.some((byte) => byte >= 0x80) || isUtf8(text)) continue;
    firstLine ||= line;
    for (const byte of text.subarray(0, SAMPLE_BYTES)) sample.push(byte);
  }
  const words = Uint8Array.from(sample);
  // Accents stand alone among ASCII letters; other scripts come in runs.
  const western = !/[\u0080-\uffff]{3}/.test(byteText(words));
  const guess = western ? undefined : analyse(words).find(({ name }) => decodes(name, words));
  return { encoding: guess?.name ?? 'windows-1252', line: firstLine };
}

function decodes(encoding: string, bytes: Uint8Array): boolean {
  if (/^(utf|ascii)/i.test(encoding)) return false;
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}
