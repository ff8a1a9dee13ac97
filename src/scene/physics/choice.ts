import { InputError } from '../../core/errors.ts';

export const DARCY = 'darcy';

/** The scene need not be valid. */
export function isDarcy(scene: { readonly physics?: unknown }): boolean {
  return (scene?.physics ?? DARCY) === DARCY;
}

/** `what` is the subject of the message. */
export function requireDarcy(scene: { readonly physics?: unknown }, what: string): void {
  if (isDarcy(scene)) return;
  throw new InputError(
    `${what} is for Darcy flow only, and the scene's physics is ${JSON.stringify(scene.physics)}.`,
  );
}
