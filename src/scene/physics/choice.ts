import { InputError } from '../../core/errors.ts';

export const DARCY = 'darcy';

/** The scene need not be valid. */
export function isDarcy(scene: { readonly physics?: unknown }): boolean {
  return (scene?.physics ?? DARCY) === DARCY;
}

/** Whether Darcy's flow is solved: for itself, or as the velocity of another physics. */
export function hasDarcyFlow(scene: {
  readonly physics?: unknown;
  readonly coefficients?: object;
}): boolean {
  return isDarcy(scene) || Object.values(scene.coefficients ?? {}).includes(DARCY);
}

/** `what` is the subject of the message. */
export function requireDarcy(scene: { readonly physics?: unknown }, what: string): void {
  if (isDarcy(scene)) return;
  throw new InputError(
    `${what} is for Darcy flow only, and the scene's physics is ${JSON.stringify(scene.physics)}.`,
  );
}
