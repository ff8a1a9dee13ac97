import type { Group } from '../mesh/types.ts';

/** A distinct positive number for each group: the one that it had in its file, where possible. */
export function groupNumbers(groups: readonly Group[]): number[] {
  const own = groups.map(({ name, aliases = [] }) =>
    Number([...aliases, name].find((label) => /^[1-9]\d{0,8}$/.test(label)) ?? 0),
  );
  let last = own.reduce((largest, number) => Math.max(largest, number), 0);
  const taken = new Set([0]);
  return own.map((number) => (taken.has(number) ? ++last : (taken.add(number), number)));
}
