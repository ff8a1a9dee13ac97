import * as v from 'valibot';
import { currentScene, viewSetting, viewSwitch } from '../../api.ts';

/** The point whose pressure is plotted against time, along the mesh's axes. Null is the middle. */
export const watchedPoint = viewSetting<number[] | null>(
  'watch',
  v.array(v.pipe(v.number(), v.finite())),
  null,
);
export const showHistory = viewSwitch('history', false);
export const markBounds = viewSwitch('outOfBounds', true);

export function isTransient(): boolean {
  return currentScene().time !== undefined;
}
