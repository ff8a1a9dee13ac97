import { InputError, withPlace } from '../core/errors.ts';
import { suggest } from '../scene/suggest.ts';
import type { LessonHeader } from './types.ts';

const LESSON_VERSION = 1;
export const MAX_LESSON_LENGTH = 2_000_000;
const HEADER_KEYS = ['version', 'title', 'summary', 'chapter', 'order'];

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
}

export function atLine<T>(line: number, action: () => T): T {
  return withPlace(`line ${line}`, action);
}

export function fail(line: number, fault: string): never {
  throw new InputError(`line ${line}: ${fault}`);
}

export function isFilled({ text }: Line): boolean {
  return text.trim() !== '';
}

/** The front matter, and the lines after it. */
export function readHeader(source: string): { header: LessonHeader; body: Line[] } {
  if (source.length > MAX_LESSON_LENGTH) {
    throw new InputError(`a lesson may have up to ${MAX_LESSON_LENGTH / 1e6} million characters.`);
  }
  const lines = source
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .map((text, index) => ({ text, number: index + 1 }));
  const end = lines.findIndex(({ text }, index) => index > 0 && text.trim() === '---');
  if (lines[0].text.trim() !== '---' || end < 0) {
    fail(1, 'a lesson starts with its version and title, between two lines of ---.');
  }
  const entries = lines
    .slice(1, end)
    .filter(isFilled)
    .map(({ text, number }) => {
      const [, key, value] = /^(\w+):(.*)$/.exec(text) ?? fail(number, 'expected KEY: VALUE.');
      return { key, value: value.trim().replace(/^(["'])(.*)\1$/, '$2'), number };
    });
  const find = (key: string): (typeof entries)[number] | undefined =>
    entries.find((entry) => entry.key === key);

  const version = find('version');
  if (version && Number(version.value) > LESSON_VERSION) {
    fail(version.number, 'this lesson is for a newer Darcylab. Update Darcylab to open it.');
  }
  if (Number(version?.value) !== LESSON_VERSION) {
    fail(version?.number ?? 1, `the front matter needs "version: ${LESSON_VERSION}".`);
  }
  for (const entry of entries) {
    const { key, value, number } = entry;
    if (!HEADER_KEYS.includes(key)) {
      fail(number, `unknown key "${key}". ${suggest(key, HEADER_KEYS, 'keys')}`);
    }
    if (find(key) !== entry) fail(number, `"${key}" appears twice.`);
    if (key === 'order' && !Number.isFinite(Number(value))) fail(number, 'order must be a number.');
  }
  const header = {
    title: find('title')?.value || fail(1, 'the front matter needs a title.'),
    summary: find('summary')?.value ?? '',
    chapter: find('chapter')?.value ?? '',
    order: Number(find('order')?.value ?? 0),
  };
  return { header, body: lines.slice(end + 1) };
}

export type Piece =
  | { readonly kind: 'text'; readonly line: number; readonly lines: Line[] }
  | { readonly kind: 'heading'; readonly line: number; readonly title: string }
  | {
      readonly kind: 'fence';
      readonly line: number;
      readonly name: string;
      /** What follows the name on the opening line. */
      readonly info: string;
      readonly lines: Line[];
    };

/** Cuts the body at its `##` headings and at the fences that have these names. */
export function splitBody(body: readonly Line[], fenceNames: readonly string[]): Piece[] {
  const pieces: Piece[] = [];
  function addText(lines: Line[]): void {
    const last = pieces.at(-1);
    if (last?.kind === 'text') for (const line of lines) last.lines.push(line);
    else if (isFilled(lines[0])) pieces.push({ kind: 'text', line: lines[0].number, lines });
  }
  for (let at = 0; at < body.length; at++) {
    const { text, number: line } = body[at];
    const [, ticks, name, info] = /^(`{3,})\s*([^\s`]*)([^`]*)$/.exec(text) ?? [];
    if (ticks) {
      const start = at;
      const closes = new RegExp(`^${ticks}+\\s*$`);
      do if (++at === body.length) fail(line, `this block is never closed with ${ticks}.`);
      while (!closes.test(body[at].text));
      const lines = body.slice(start + 1, at);
      if (!fenceNames.includes(name)) addText(body.slice(start, at + 1));
      else pieces.push({ kind: 'fence', line, name, info: info.trim(), lines });
    } else if (/^## +\S/.test(text)) {
      pieces.push({ kind: 'heading', line, title: text.slice(3).trim() });
    } else addText([body[at]]);
  }
  return pieces;
}
