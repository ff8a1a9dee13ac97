import { dirname } from 'node:path';
import { InputError } from '../core/errors.ts';
import { inFile } from '../scene/imports/files.ts';
import { kindOfFile } from '../scene/imports/kinds.ts';
import { readScene } from '../scene/parse.ts';
import { SceneSession } from '../scene/session.ts';
import type { Scene } from '../scene/types.ts';
import { folderLoader, readBytes } from './disk.ts';

export interface OpenedScene {
  readonly scene: Scene;
  /** Finds files relative to the scene. */
  readonly session: SceneSession;
  readonly notices: readonly string[];
}

/** Opens a scene file, or makes a scene from a mesh, a grid of values, or both. */
export async function openScene(path: string, ...others: string[]): Promise<OpenedScene> {
  return openBytesAsScene(path, await readBytes(path), others);
}

/** The same, for a caller that has had to look into the file. */
export async function openBytesAsScene(
  path: string,
  bytes: Uint8Array,
  others: readonly string[],
): Promise<OpenedScene> {
  if (kindOfFile(path, bytes) === 'data') {
    const { sceneFromFiles } = await import('../scene/imports/from-files.ts');
    const load = folderLoader('.');
    // A pipe can be read only once.
    const session = new SceneSession(async (name) => (name === path ? bytes : load(name)));
    return { ...(await sceneFromFiles([path, ...others], session.files)), session };
  }
  if (others.length > 0) {
    throw new InputError(`${path} names its own files, so ${others[0]} cannot be given beside it.`);
  }
  const session = new SceneSession(folderLoader(dirname(path)));
  return { scene: await inFile(path, () => readScene(bytes)), session, notices: [] };
}
