import { InputError } from './errors.ts';

/** One option of a method or solver. Forms and `darcylab methods` are generated from these. */
export type OptionSpec = {
  readonly label: string;
  readonly description: string;
  /** A change leaves what the method remembers valid, so that it can go on from there. */
  readonly keepsMemory?: boolean;
  /** It matters only while another option has one of these values. */
  readonly when?: { readonly option: string; readonly among: readonly string[] };
} & (
  | {
      readonly kind: 'choice';
      readonly choices: readonly { readonly id: string; readonly label: string }[];
      readonly default: string;
    }
  | {
      readonly kind: 'number';
      readonly min: number;
      readonly max: number;
      readonly integer?: boolean;
      readonly default: number;
    }
);

export type OptionSchema = Readonly<Record<string, OptionSpec>>;
export type OptionValues = Readonly<Record<string, string | number>>;

/** Checks `given` against the schema and fills in the defaults. */
export function resolveOptions(schema: OptionSchema, given: OptionValues = {}): OptionValues {
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(schema, name)) continue;
    const known = Object.keys(schema).join(', ') || 'none';
    throw new InputError(`unknown option "${name}". Known options: ${known}.`);
  }
  return Object.fromEntries(
    Object.entries(schema).map(([name, spec]) => {
      const value = given[name] ?? spec.default;
      const expected = unmetExpectation(spec, value);
      if (expected) {
        throw new InputError(`"${name}" must be ${expected}, not ${JSON.stringify(value)}.`);
      }
      return [name, value];
    }),
  );
}

/** The options of a schema that matter, given the values of the others. */
export function relevantOptions(
  schema: OptionSchema,
  given: OptionValues = {},
): [string, OptionSpec][] {
  return Object.entries(schema).filter(
    ([, { when }]) =>
      !when || when.among.includes(String(given[when.option] ?? schema[when.option].default)),
  );
}

function unmetExpectation(spec: OptionSpec, value: string | number): string | undefined {
  if (spec.kind === 'choice') {
    const ids = spec.choices.map((choice) => choice.id);
    return ids.some((id) => id === value) ? undefined : `one of ${ids.join(', ')}`;
  }
  const inRange = typeof value === 'number' && value >= spec.min && value <= spec.max;
  if (inRange && (!spec.integer || Number.isInteger(value))) return undefined;
  return `a ${spec.integer ? 'whole ' : ''}number from ${spec.min} to ${spec.max}`;
}

/** The record called `id`, or an input error that lists the known ones. */
export function findRecord<T extends { readonly id: string }>(
  records: readonly T[],
  id: string | number,
  what: string,
): T {
  const record = records.find((candidate) => candidate.id === id);
  if (record) return record;
  const known = records.map((candidate) => candidate.id).join(', ');
  throw new InputError(`unknown ${what} "${id}". Known: ${known}.`);
}

/** An option with these labels, by id. The first is the default unless another is named. */
export function choiceOption(
  label: string,
  description: string,
  labels: Readonly<Record<string, string>>,
  fallback = Object.keys(labels)[0],
): OptionSpec {
  const choices = Object.entries(labels).map(([id, name]) => ({ id, label: name }));
  return { kind: 'choice', label, description, choices, default: fallback };
}
