import { InputError, withPlace } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';
import { parseNonFinite, parseNumber, POINT_MARK } from './numbers.ts';
import { quote, startsWith } from './text.ts';

const PROGRESS_BYTES = 1 << 20;
const UTF8 = new TextDecoder();

export interface ScannerOptions {
  /** Starts a comment that runs to the end of its line. */
  readonly comment?: string;
  /** Characters that end a word and are a word themselves. */
  readonly punctuation?: string;
  readonly decimalMark?: number;
  readonly onProgress?: (fraction: number) => void;
}

/** Walks through the words of a text without making strings of them, and counts its lines. */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;
  line = 1;
  /** Where the word last taken begins. It ends at `at`. */
  start = 0;
  private readonly options: ScannerOptions;
  private readonly comment: string;
  /** 1 for the bytes that end a word, 2 for one that may start a comment. */
  private readonly stops = new Uint8Array(256).fill(1, 0, 33);
  private readonly repeat = { times: 1, value: 0 };
  private nextReport = PROGRESS_BYTES;

  constructor(bytes: Uint8Array, options: ScannerOptions = {}) {
    this.bytes = bytes;
    this.options = options;
    this.comment = options.comment ?? '';
    for (const character of options.punctuation ?? '') this.stops[character.charCodeAt(0)] = 1;
    if (this.comment) this.stops[this.comment.charCodeAt(0)] = 2;
  }

  /** Moves on to the next word, if there is one. */
  hasMore(): boolean {
    while (!this.lineHasMore()) {
      if (this.at >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** Moves on to the next word of this line, if there is one. */
  lineHasMore(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte > 32) return !this.commentAt(this.at);
      if (byte === 10 || byte === 13) break;
    }
    return false;
  }

  /** Moves past the end of this line, and returns where its text ends. */
  skipLine(): number {
    const { bytes } = this;
    let end = this.at;
    while (end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13) end++;
    this.at = end;
    if (end >= bytes.length) return end;
    this.at += bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1;
    if (this.at < bytes.length) this.line++;
    this.reportProgress();
    return end;
  }

  restOfLine(): string {
    const start = this.at;
    return this.text(start, this.skipLine()).trim();
  }

  /** Takes the next word, which is then `bytes[start..at)`. `what` is expected there. */
  advance(what: string): void {
    if (!this.hasMore()) throw this.fault(`the file is cut off where ${what} should be.`);
    const { bytes, stops } = this;
    let at = (this.start = this.at);
    if (stops[bytes[at++]] !== 1) {
      while (at < bytes.length && (stops[bytes[at]] === 0 || this.insideWord(at))) at++;
    }
    this.at = at;
  }

  word(what: string): string {
    this.advance(what);
    return this.text(this.start, this.at);
  }

  /** The next word, or '' at the end, without taking it. */
  peek(): string {
    if (!this.hasMore()) return '';
    const word = this.word('');
    this.at = this.start;
    return word;
  }

  number(what: string): number {
    this.advance(what);
    return this.numberFrom(this.start, what);
  }

  /** The number from `start` to the end of the word last taken. It may be NaN or infinite. */
  numberFrom(start: number, what: string): number {
    const value = parseNumber(this.bytes, start, this.at, this.options.decimalMark ?? POINT_MARK);
    if (!Number.isNaN(value)) return value;
    const word = this.text(start, this.at);
    const special = parseNonFinite(word);
    if (special === undefined) throw this.fault(`expected ${what}, but found ${quote(word)}.`);
    return special;
  }

  /** A number, or Fortran's `3*0.5` for three values of 0.5. The result is valid until the next. */
  repeatedNumber(what: string): { readonly times: number; readonly value: number } {
    this.advance(what);
    const { bytes, start, repeat } = this;
    let star = start;
    while (bytes[star] >= 48 && bytes[star] <= 57) star++;
    const repeated = star > start && bytes[star] === 42;
    repeat.times = repeated ? parseNumber(bytes, start, star) : 1;
    if (repeated) this.checkLimit(repeat.times, MAX_VALUES, 'values');
    repeat.value = this.numberFrom(repeated && star + 1 < this.at ? star + 1 : start, what);
    return repeat;
  }

  /** Takes the next word if it is this mark of punctuation. */
  takeIf(mark: string): boolean {
    if (!this.hasMore() || this.bytes[this.at] !== mark.charCodeAt(0)) return false;
    this.at++;
    return true;
  }

  finite(what: string): number {
    const value = this.number(what);
    if (!Number.isFinite(value)) throw this.fault(`expected ${what}, but found ${value}.`);
    return value;
  }

  integer(what: string): number {
    const value = this.number(what);
    if (!Number.isInteger(value)) throw this.fault(`expected ${what}, but found ${value}.`);
    return value;
  }

  count(things: string, limit: number): number {
    return this.checkCount(this.integer(`the number of ${things}`), things, limit);
  }

  /** A claimed count must be within its limit, and leave at least a byte for each thing. */
  checkCount(count: number, things: string, limit: number): number {
    if (count < 0) throw this.fault(`the number of ${things} is negative.`);
    this.checkLimit(count, limit, things);
    if (count > this.bytes.length - this.at) {
      throw this.fault(`the file is cut off: it is too short for ${formatCount(count)} ${things}.`);
    }
    return count;
  }

  checkLimit(count: number, limit: number, things: string): void {
    if (count > limit) withPlace(this.place(), () => checkLimit(count, limit, things));
  }

  text(start: number, end: number): string {
    return UTF8.decode(this.bytes.subarray(start, end));
  }

  place(): string {
    return `line ${formatCount(this.line)}`;
  }

  fault(message: string): InputError {
    return new InputError(`${this.place()}: ${message}`);
  }

  reportProgress(): void {
    if (this.at < this.nextReport) return;
    this.nextReport = this.at + PROGRESS_BYTES;
    this.options.onProgress?.(this.at / this.bytes.length);
  }

  private commentAt(at: number): boolean {
    return this.stops[this.bytes[at]] === 2 && startsWith(this.bytes, this.comment, at);
  }

  private insideWord(at: number): boolean {
    return this.stops[this.bytes[at]] === 2 && !this.commentAt(at);
  }
}
