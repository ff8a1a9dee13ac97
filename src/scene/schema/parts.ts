import * as v from 'valibot';
import { MAX_PERMEABILITY, MIN_PERMEABILITY } from '../../core/limits.ts';
import { suggest } from '../suggest.ts';

export type Schema = v.GenericSchema;

export const UNKNOWN_KEY = 'unknown key';

export function isRecord(input: unknown): input is Record<string, unknown> {
  return typeof input === 'object' && input !== null && !Array.isArray(input);
}

/** The message "must be WANTED, not WHAT WAS GIVEN." */
export function mustBe(wanted: string): (issue: { input: unknown }) => string {
  return ({ input }) => {
    if (Array.isArray(input)) return `must be ${wanted}, not a list of ${input.length}.`;
    if (isRecord(input)) return `must be ${wanted}, not an object.`;
    const shown = typeof input === 'string' ? JSON.stringify(input.slice(0, 40)) : String(input);
    return `must be ${wanted}, not ${shown}.`;
  };
}

export function about(description: string, schema: Schema): Schema {
  return v.pipe(schema, v.description(description));
}

export function optional(description: string, schema: Schema): Schema {
  return v.optional(about(description, schema));
}

/** An object with no other keys than these. */
export function object(entries: Record<string, Schema>): Schema {
  // Without a prototype, "toString" is as unknown as any other key.
  const own: Record<string, Schema> = Object.assign(Object.create(null), entries);
  const schema = v.strictObject(own, (issue) => {
    if (issue.expected !== 'never') return 'is missing.';
    return `${UNKNOWN_KEY}. ${suggest(String(issue.input), Object.keys(entries), 'keys')}`;
  });
  return oneOf([schema], (input) => (isRecord(input) ? schema : mustBe('an object')({ input })));
}

/**
 * One of several forms. `pick` says which was meant, so that a message is about that form alone.
 * The JSON Schema, which asks without an input, gets them all.
 */
export function oneOf(forms: Schema[], pick: (input: unknown) => Schema | string): Schema {
  const union = v.union(forms, 'is missing.');
  return v.lazy((input) => {
    const picked = input === undefined ? union : pick(input);
    return typeof picked === 'string' ? v.never(picked) : picked;
  });
}

/** Objects told apart by a key that only one of them has. */
export function keyedForms(forms: Record<string, Record<string, Schema>>): {
  all: Schema[];
  pick: (input: unknown) => Schema | string;
} {
  const keys = Object.keys(forms);
  const all = Object.values(forms).map(object);
  const known = [...new Set(Object.values(forms).flatMap(Object.keys))];
  const choices = keys.map((key) => `"${key}"`).join(', ');
  return {
    all,
    pick(input) {
      if (!isRecord(input)) return mustBe(`an object with one of ${choices}`)({ input });
      const given = keys.filter((key) => input[key] !== undefined);
      if (given.length === 1) return all[keys.indexOf(given[0])];
      if (given.length > 1) return `has both "${given[0]}" and "${given[1]}"; keep one.`;
      const stranger = Object.keys(input).find((key) => !known.includes(key));
      if (stranger === undefined) return `needs one of ${choices}.`;
      return `${UNKNOWN_KEY} "${stranger}". ${suggest(stranger, known, 'keys')}`;
    },
  };
}

export function keyed(forms: Record<string, Record<string, Schema>>): Schema {
  const { all, pick } = keyedForms(forms);
  return oneOf(all, pick);
}

/** Names, each with a value. */
export function record(value: Schema): Schema {
  const message = mustBe('an object of names and values');
  const schema = v.record(v.string(), value);
  return oneOf([schema], (input) => (isRecord(input) ? schema : message({ input })));
}

export function list(item: Schema, least = 0, most?: number): Schema {
  const range = most === undefined ? `${least} or more` : `${least} to ${most}`;
  const message = mustBe(`a list of ${least === most ? least : range} entries`);
  const array = v.pipe(v.array(item, mustBe('a list')), v.minLength(least, message));
  return most === undefined ? array : v.pipe(array, v.maxLength(most, message));
}

export function choice(options: readonly string[]): Schema {
  return v.picklist(options, mustBe(`one of ${options.join(', ')}`));
}

export function between(least: number, most: number): Schema {
  const message = mustBe(`a number from ${least} to ${most}`);
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

export function whole(least: number, most = Number.MAX_SAFE_INTEGER): Schema {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  const message = mustBe(`a whole number, ${range}`);
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(least, message),
    v.maxValue(most, message),
  );
}

const notFinite = mustBe('a finite number');
const notPositive = mustBe('a positive number');

export const text = v.string(mustBe('text in quotes'));
export const finite = v.pipe(v.number(notFinite), v.finite(notFinite));
export const positive = v.pipe(finite, v.gtValue(0, notPositive));
export const permeabilityValue = between(MIN_PERMEABILITY, MAX_PERMEABILITY);
export const seed = about('The same seed gives the same result.', whole(0));
export const point = list(finite, 1, 3);
export const planePoint = list(finite, 2, 2);

export function pickFormula(input: unknown, wanted = 'a number or an expression'): Schema | string {
  if (typeof input === 'number') return finite;
  return typeof input === 'string' ? text : mustBe(wanted)({ input });
}

export const formula = oneOf([finite, text], pickFormula);
