import type { Group } from '../../mesh/types.ts';

/** The members of every group with this name or, if there is none, with this alias. */
export function findMembers(groups: readonly Group[], name: string): Int32Array | undefined {
  const named = groups.filter((group) => group.name === name);
  const found = named.length > 0 ? named : groups.filter((group) => group.aliases?.includes(name));
  if (found.length <= 1) return found[0]?.members;
  return Int32Array.from(new Set(found.flatMap((group) => Array.from(group.members)))).sort();
}

/** Every name and alias, once. */
export function groupNames(groups: readonly Group[]): string[] {
  const aliases = groups.flatMap((group) => group.aliases ?? []);
  return [...new Set([...groups.map((group) => group.name), ...aliases])];
}
