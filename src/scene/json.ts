import { InputError } from '../core/errors.ts';

const MAX_DEPTH = 200;
const SPACE = /[ \t\r\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w.])|true|false|null/y;
// eslint-disable-next-line no-control-regex -- JSON forbids these inside a string
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[-+.\w]{1,20}|[^]/uy;

/**
 * `JSON.parse`, after a check that says where a fault is in the same words on every engine, and
 * that refuses a repeated key instead of dropping its first value.
 */
export function parseJson(text: string): unknown {
  let at = 0;

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function accept(mark: string): boolean {
    skip(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  }

  function fail(fault: string, where = at): never {
    const lines = text.slice(0, where).split(/\r\n?|\n/);
    const column = lines[lines.length - 1].length + 1;
    throw new InputError(`line ${lines.length}, column ${column}: ${fault}`);
  }

  function expected(wanted: string): never {
    const start = at;
    if (!skip(WORD)) fail(`expected ${wanted}, but the text ends. Is it cut off?`);
    const found = text.slice(start, at);
    const hint = found === '/' || found === '#' ? ' JSON has no comments.' : '';
    fail(`expected ${wanted} but found ${JSON.stringify(found)}.${hint}`, start);
  }

  function restOfString(): void {
    do skip(PLAIN_TEXT);
    while (skip(ESCAPE));
    if (text[at] === '\\') fail('a backslash in text must be doubled; paths may use / instead.');
    if (text[at] !== '"') expected('a closing quote');
    at++;
  }

  function key(seen: Set<string>): void {
    if (!accept('"')) expected('a key in double quotes');
    const start = at - 1;
    restOfString();
    const name = text.slice(start, at);
    if (seen.has(name)) fail(`the key ${name} appears twice.`, start);
    seen.add(name);
    if (!accept(':')) expected('":"');
  }

  function value(depth: number): void {
    if (depth > MAX_DEPTH) fail(`nested too deeply; the limit is ${MAX_DEPTH} levels.`);
    if (accept('"')) return restOfString();
    const close = accept('{') ? '}' : accept('[') ? ']' : undefined;
    if (!close) return skip(LITERAL) ? undefined : expected('a value');
    if (accept(close)) return;
    const seen = close === '}' ? new Set<string>() : undefined;
    for (;;) {
      if (seen) key(seen);
      value(depth + 1);
      if (accept(close)) return;
      if (!accept(',')) expected(`"," or "${close}"`);
      const comma = at - 1;
      if (accept(close)) fail(`JSON allows no comma before "${close}".`, comma);
    }
  }

  value(0);
  skip(SPACE);
  if (at < text.length) expected('the end');
  return JSON.parse(text);
}
