import * as v from 'valibot';
import { hasSheets } from '../../../scene/sheet-mesh.ts';
import { currentScene, viewSetting, workerOf } from '../../api.ts';
import type * as Queries from './worker.ts';

export const worker = workerOf<typeof Queries>('network');

/** The name of the fracture whose mesh is laid flat. */
export const unfolded = viewSetting<string | null>('unfolded', v.string(), null);

export function isNetwork(): boolean {
  return hasSheets(currentScene().mesh);
}
