import { dirname } from 'node:path';
import { inFile } from '../scene/imports/files.ts';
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

export async function openScene(path: string): Promise<OpenedScene> {
  const bytes = await readBytes(path);
  const session = new SceneSession(folderLoader(dirname(path)));
  return { scene: await inFile(path, () => readScene(bytes)), session, notices: [] };
}
