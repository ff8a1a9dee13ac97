import type { BuildHooks, SceneSession } from '../session.ts';
import type { Scene } from '../types.ts';
import { upscale } from './index.ts';
import type { UpscaleSettings, Upscaling } from './types.ts';

/** `upscale`, with only the plain data that the library promises. */
export async function plainUpscaling(
  session: SceneSession,
  scene: Scene,
  options: UpscaleSettings & BuildHooks,
): Promise<Upscaling> {
  const { signal, onProgress } = options;
  const { result, ...found } = await upscale(session, scene, options, { signal, onProgress });
  return found;
}
