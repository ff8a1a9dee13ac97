import { InputError, withPlace } from '../core/errors.ts';
import { parseJson } from '../scene/json.ts';

/** Null removes the key. */
export interface Change {
  readonly path: string;
  readonly value: unknown;
}

const PATH = /^[A-Za-z_][\w-]*(\.[\w-]+)*$/;
const RESERVED_KEYS = ['__proto__', 'prototype', 'constructor'];

/** One path, or several joined by commas. */
export function parsePaths(text: string): string[] {
  const paths = text.split(',').map((path) => path.trim());
  for (const path of paths) {
    if (!PATH.test(path) || path.split('.').some((key) => RESERVED_KEYS.includes(key))) {
      throw new InputError(`"${path}" is not a path into a scene, such as parameters.k.`);
    }
  }
  return paths;
}

export function parseValue(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    throw new InputError(`${text.trim() || 'nothing'} is not JSON. Text needs double quotes.`);
  }
}

/** `PATH = JSON`, or several of those joined by semicolons. */
export function parseChanges(text: string): Change[] {
  return splitOutsideQuotes(text, ';').flatMap((part) => {
    const at = part.indexOf('=');
    if (at < 0) throw new InputError(`expected PATH = VALUE but found "${part}".`);
    const value = parseValue(part.slice(at + 1));
    return parsePaths(part.slice(0, at)).map((path) => ({ path, value }));
  });
}

export function splitOutsideQuotes(text: string, mark: ';' | '|'): string[] {
  const parts = text.match(new RegExp(`(?:"(?:[^"\\\\]|\\\\.)*"|[^${mark}])+`, 'g')) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}

export function valueAt(root: unknown, path: string): unknown {
  let value = root;
  for (const key of path.split('.')) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}

/** A copy that shares whatever the changes leave alone. */
export function applyChanges<T>(root: T, changes: readonly Change[]): T {
  return changes.reduce(
    (changed, { path, value }) =>
      withPlace(path, () => replaced(changed, path.split('.'), value) as T),
    root,
  );
}

function replaced(owner: unknown = {}, [key, ...rest]: string[], value: unknown): unknown {
  if (typeof owner !== 'object' || owner === null) {
    throw new InputError(`${JSON.stringify(owner)} has no part "${key}".`);
  }
  const before = valueAt(owner, key);
  const after = rest.length > 0 ? replaced(before, rest, value) : value;
  if (after === before) return owner;
  if (Array.isArray(owner)) {
    const index = Number(key);
    if (!Number.isInteger(index) || index < 0 || index > owner.length) {
      throw new InputError(`a list of ${owner.length} has no entry "${key}".`);
    }
    return [
      ...owner.slice(0, index),
      ...(after === null ? [] : [after]),
      ...owner.slice(index + 1),
    ];
  }
  const copy = { ...owner, [key]: after };
  if (after === null) Reflect.deleteProperty(copy, key);
  return copy;
}

/** Whatever the order of their keys. A missing value equals null. */
export function sameJson(a: unknown = null, b: unknown = null): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  return Object.keys({ ...a, ...b }).every((key) =>
    sameJson(Reflect.get(a, key), Reflect.get(b, key)),
  );
}
