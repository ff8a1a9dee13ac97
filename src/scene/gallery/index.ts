import type { Scene } from '../types.ts';

const found = import.meta.glob<Scene>('./*.json', { eager: true, import: 'default' });

/** Every scene in this folder, in the order of the files' names. An id is a name without `.json`. */
export const GALLERY: readonly { readonly id: string; readonly scene: Scene }[] = Object.keys(found)
  .sort()
  .map((path) => ({ id: path.slice('./'.length, -'.json'.length), scene: found[path] }));
