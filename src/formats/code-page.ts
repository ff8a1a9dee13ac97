import { analyse } from 'chardet';
import { concatenate } from './buffers.ts';
import { encodeText, isUtf8 } from './text.ts';

const WESTERN = 'windows-1252';

const SAMPLE_BYTES = 1 << 16;
/** Bytes that lead kana in Shift JIS, and that Western text has next to no use for. */
const NOT_WESTERN = [0x81, 0x82, 0x83, 0x88, 0x89, 0x8b, 0x8d, 0x8f, 0x90, 0x9d];

/** The likeliest encoding of text that is not UTF-8, and the first line that shows it is not. */
export function guessCodePage(bytes: Uint8Array): {
  encoding: string;
  line: number;
  isWestern: boolean;
} {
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
  // Accents stand alone or in pairs among ASCII letters; other scripts come in runs.
  const isWestern = !words.some(
    (byte, at) => NOT_WESTERN.includes(byte) || (byte & words[at + 1] & words[at + 2]) >= 0x80,
  );
  const guess = isWestern ? undefined : analyse(words).find(({ name }) => decodes(name, words));
  return { encoding: guess?.name ?? WESTERN, line: firstLine, isWestern };
}

/** Western text may have been edited in both encodings, so what is UTF-8 in it stays. */
export function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  if (encoding !== WESTERN) return encodeText(decoder.decode(bytes));
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (let at = 0; at < bytes.length; at++) {
    const start = at;
    while (bytes[at] >= 0x80) at++;
    if (at === start || isUtf8(bytes.subarray(start, at))) continue;
    parts.push(
      bytes.subarray(copied, start),
      encodeText(decoder.decode(bytes.subarray(start, at))),
    );
    copied = at;
  }
  return concatenate([...parts, bytes.subarray(copied)]);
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
