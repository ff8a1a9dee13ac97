import { InputError } from '../../core/errors.ts';
import { checkLimit, MAX_GROUPS } from '../limits.ts';
import { findText, quote, startsWith } from '../text.ts';

/** An element, with its own leading text left as a range of the file's bytes. */
export interface XmlElement {
  readonly name: string;
  readonly parent?: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly start: number;
  readonly end: number;
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const MAX_TAG_BYTES = 1 << 14;

/**
 * The elements of a VTK file, in order. With raw appended data such a file is not XML, and its
 * arrays are too large to pass through strings, so no XML parser will do.
 */
export function scanElements(bytes: Uint8Array): XmlElement[] {
  const elements: XmlElement[] = [];
  const open: string[] = [];
  const decoder = new TextDecoder();
  for (let at = bytes.indexOf(60); at >= 0; at = bytes.indexOf(60, at + 1)) {
    const close = startsWith(bytes, '<!--', at) ? findText(bytes, '-->', at) : tagEnd(bytes, at);
    if (close < 0) break;
    const tag = decoder.decode(bytes.subarray(at + 1, Math.min(close, at + MAX_TAG_BYTES)));
    at = close;
    if (/^[?!]/.test(tag)) continue;
    if (tag.startsWith('/')) {
      if (open.pop() !== tag.slice(1).trim()) {
        throw new InputError(`line ${lineAt(bytes, at)}: the tag ${quote(tag)} closes nothing.`);
      }
      if (open.length === 0) return elements;
      continue;
    }
    const [name] = tag.split(/[\s/]/, 1);
    const pairs = [...tag.matchAll(/\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
    const attributes = new Map(pairs.map(([, key, a, b]) => [key, unescapeXml(a ?? b)]));
    const isEmpty = tag.endsWith('/');
    const end = name === 'AppendedData' ? bytes.length : isEmpty ? at + 1 : bytes.indexOf(60, at);
    elements.push({ name, parent: open.at(-1), attributes, start: at + 1, end });
    checkLimit(elements.length, MAX_GROUPS, 'XML elements');
    if (name === 'AppendedData') return elements;
    if (!isEmpty) open.push(name);
  }
  throw new InputError(`line ${lineAt(bytes, bytes.length - 1)}: the file is cut off.`);
}

export function lineAt(bytes: Uint8Array, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (bytes[at] === 10) line++;
  return line;
}

export function escapeXml(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function unescapeXml(text: string): string {
  return text.replace(/&(?:(\w+)|#(\d{1,5}));/g, (whole, name?: string, code?: string) =>
    name ? (ENTITIES.get(name) ?? whole) : String.fromCharCode(Number(code)),
  );
}

/** The first ">" that is not between quotation marks, or -1. */
function tagEnd(bytes: Uint8Array, from: number): number {
  for (let at = from, mark = 0; at < bytes.length; at++) {
    if (mark === 0 && bytes[at] === 62) return at;
    if (bytes[at] === mark) mark = 0;
    else if (mark === 0 && (bytes[at] === 34 || bytes[at] === 39)) mark = bytes[at];
  }
  return -1;
}
