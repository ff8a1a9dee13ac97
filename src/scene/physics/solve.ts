import { InputError } from '../../core/errors.ts';
import { type SceneHooks, SceneSession } from '../session.ts';
import type { PhysicsScene } from '../types.ts';
import type { PhysicsSceneResult } from './run.ts';

/** Solves one scene of a physics other than Darcy's, whose files are at hand. */
export function solvePhysicsScene(
  scene: PhysicsScene,
  files: Readonly<Record<string, string | Uint8Array>> = {},
  hooks?: SceneHooks,
): Promise<PhysicsSceneResult> {
  const session = new SceneSession(async (name) => {
    if (!Object.hasOwn(files, name)) throw new InputError(`there is no file ${name}.`);
    const content = files[name];
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  });
  return session.solvePhysics(scene, hooks);
}
