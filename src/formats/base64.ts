import { InputError } from '../core/errors.ts';
import { byteText, encodeText } from './text.ts';

const ALPHABET = encodeText('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PAD = 61;
const SEXTETS = new Int8Array(256).fill(-1);
ALPHABET.forEach((character, sextet) => (SEXTETS[character] = sextet));

/** Unlike `atob`, takes bytes, and padded pieces one after another, which is how VTK writes. */
export function decodeBase64(source: string | Uint8Array): Uint8Array {
  const text = typeof source === 'string' ? encodeText(source) : source;
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let length = 0;
  for (let at = 0, bits = 0, held = 0; at < text.length; at++) {
    const sextet = SEXTETS[text[at]];
    if (sextet >= 0) {
      bits = (bits << 6) | sextet;
      if ((held += 6) >= 8) bytes[length++] = bits >> (held -= 8);
    } else if (text[at] === PAD) held = 0;
    else if (text[at] > 32) throw new InputError(`character ${at + 1} of the data is not base64.`);
  }
  return bytes.subarray(0, length);
}

export function encodeBase64(bytes: Uint8Array): string {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const bits = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let k = 0; k < 4; k++) {
      text[to++] = from + k > bytes.length ? PAD : ALPHABET[(bits >> (18 - 6 * k)) & 63];
    }
  }
  return byteText(text);
}
