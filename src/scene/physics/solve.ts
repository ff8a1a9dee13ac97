import { type FileContents, memoryLoader } from '../imports/files.ts';
import { type SceneHooks, SceneSession } from '../session.ts';
import type { PhysicsScene } from '../types.ts';
import type { PhysicsSceneResult } from './run.ts';

/** Solves one scene of a physics other than Darcy's, whose files are at hand. */
export function solvePhysicsScene(
  scene: PhysicsScene,
  files: FileContents = {},
  hooks?: SceneHooks,
): Promise<PhysicsSceneResult> {
  const session = new SceneSession(memoryLoader(files));
  return session.solvePhysics(scene, hooks);
}
