import { byteText } from './text.ts';

export const POINT_MARK = 46;
export const COMMA_MARK = 44;

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * The decimal number in `bytes[start..end)`, correctly rounded, or NaN if it is anything else.
 * Takes `.5`, `5.` and Fortran's `1.0D-3`.
 */
export function parseNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark = POINT_MARK,
): number {
  let at = start;
  const negative = bytes[at] === 45;
  if (negative || bytes[at] === 43) at++;
  let mantissa = 0;
  let digits = 0;
  let markAt = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (bytes[at] === mark && markAt < 0) markAt = at;
    else break;
  }
  if (digits === 0) return NaN;
  let power = markAt < 0 ? 0 : markAt + 1 - at;
  if (at < end) {
    const letter = bytes[at++] | 32;
    if (letter !== 101 && letter !== 100) return NaN;
    const sign = bytes[at] === 45 ? -1 : 1;
    if (sign < 0 || bytes[at] === 43) at++;
    if (at >= end) return NaN;
    let exponent = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit < 0 || digit > 9) return NaN;
      exponent = 10 * exponent + digit;
    }
    power += sign * exponent;
  }
  // Two exact operands give one rounding (Clinger, "How to read floating point numbers accurately").
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) {
    const text = byteText(bytes, start, end);
    return Number(text) || Number(text.replace(/d/i, 'e').replace(',', '.'));
  }
  const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return negative ? -size : size;
}

/** NaN or an infinity, if the word spells one. */
export function parseNonFinite(word: string): number | undefined {
  if (/^[+-]?nan$/i.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}
