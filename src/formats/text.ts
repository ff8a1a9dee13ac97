import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';

/** The text of a file in UTF-8, UTF-16 or a legacy code page, without its byte-order mark. */
export async function decodeText(bytes: Uint8Array, notices?: string[]): Promise<string> {
  return new TextDecoder().decode(await toUtf8(bytes, notices));
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/**
 * The same text in UTF-8, without a copy where it already is. No file names its code page, so
 * that is a guess, and `notices` says so. With no `notices` to say it in, only Western accents
 * are taken, and other scripts refused.
 */
export async function toUtf8(bytes: Uint8Array, notices?: string[]): Promise<Uint8Array> {
  const wide = utf16Order(bytes);
  if (wide) return encodeText(new TextDecoder(wide).decode(bytes));
  const body = startsWith(bytes, '\xef\xbb\xbf') ? bytes.subarray(3) : bytes;
  if (body.subarray(0, 4096).includes(0)) {
    throw new InputError('this is not a text file, nor a binary format that Darcylab reads.');
  }
  if (isUtf8(body)) return body;
  const { guessCodePage, transcode } = await import('./code-page.ts');
  const { encoding, line, isWestern } = guessCodePage(body);
  if (!isWestern && !notices) {
    throw new InputError(
      `line ${formatCount(line)} is in a legacy code page, and nothing says which. ` +
        'Save the file as UTF-8.',
    );
  }
  notices?.push(
    `line ${formatCount(line)} is not UTF-8, so the text was read as ${encoding}. ` +
      'If names look wrong, save the file as UTF-8.',
  );
  return transcode(body, encoding);
}

/** Text copied from a web page or a PDF may have no-break spaces between its numbers. */
export function withPlainSpaces(utf8: Uint8Array): Uint8Array {
  if (findText(utf8, '\xc2\xa0') < 0) return utf8;
  return utf8
    .map((byte, at) => (byte === 0xc2 && utf8[at + 1] === 0xa0 ? 32 : byte))
    .filter((byte, at) => !(byte === 0xa0 && utf8[at - 1] === 0xc2));
}

/** One character for each byte, so that positions in the text are positions in the file. */
export function byteText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return BYTE_DECODER.decode(bytes.subarray(start, end));
}

/** `prefix` has one character for each byte. */
export function startsWith(bytes: Uint8Array, prefix: string, at = 0): boolean {
  for (let k = 0; k < prefix.length; k++) if (bytes[at + k] !== prefix.charCodeAt(k)) return false;
  return true;
}

/** Where an ASCII string first occurs at or after `from`, or -1. */
export function findText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (startsWith(bytes, text, at)) return at;
  }
  return -1;
}

/** A piece of a user's file, short and printable enough for a message. */
export function quote(text: string): string {
  return `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, '?')}"`;
}

export function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let at = 0;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  try {
    for (; at < bytes.length; at += 1 << 20) {
      decoder.decode(bytes.subarray(at, at + (1 << 20)), { stream: true });
    }
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

const BYTE_DECODER = new TextDecoder('latin1');

/** By the byte-order mark or, without one, by the zero halves of ASCII characters. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const head = bytes.subarray(0, 16);
  const zeroAt = (parity: number): boolean =>
    head.length >= 4 && head.every((byte, k) => (byte === 0) === (k % 2 === parity));
  if (zeroAt(1)) return 'utf-16le';
  return zeroAt(0) ? 'utf-16be' : undefined;
}
