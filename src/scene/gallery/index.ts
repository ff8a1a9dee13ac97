import type { Scene } from '../types.ts';

const found = import.meta.glob<Scene>('./*.json', { eager: true, import: 'default' });

/** The gallery's headings, each with the least number that its files' names start with. */
export const SHELVES = [
  { title: 'Groundwater and reservoirs', from: 1 },
  { title: 'Fractures', from: 16 },
  { title: 'Many scales', from: 20 },
  { title: 'Beyond Darcy', from: 30 },
] as const;

export function shelfOf(id: string): string | undefined {
  return SHELVES.findLast(({ from }) => parseInt(id) >= from)?.title;
}

/** Every scene in this folder, in the order of the files' names. An id is a name without `.json`. */
export const GALLERY: readonly { readonly id: string; readonly scene: Scene }[] = Object.keys(found)
  .sort()
  .map((path) => ({ id: path.slice('./'.length, -'.json'.length), scene: found[path] }));
