import { CancelledError } from '../../../core/errors.ts';
import { builtAt } from '../../../scene/build/time.ts';
import { SceneSession } from '../../../scene/session.ts';
import { summarise } from '../../../scene/summary.ts';
import type { Scene, SolverSpec } from '../../../scene/types.ts';
import { blockTensors, coarsen } from '../../../scene/upscale/index.ts';
import { checkScene } from '../../../scene/upscale/settings.ts';
import type { BlockTensors, UpscaleSettings, Upscaling } from '../../../scene/upscale/types.ts';
import type { QueryContext } from '../../api.ts';

type Backend = SolverSpec['backend'];

const running = new Map<string, AbortController>();
let queue: Promise<unknown> = Promise.resolve();

/** One job at a time, since they share the device. An edit or the channel's next job cancels it. */
function inTurn<T>(
  { signal }: QueryContext,
  channel: string,
  job: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const own = new AbortController();
  running.get(channel)?.abort();
  running.set(channel, own);
  const result = queue.then(() => job(AbortSignal.any([signal, own.signal])));
  queue = result.catch(() => {});
  return result;
}

function on(scene: Scene, backend: Backend): Scene {
  return backend ? { ...scene, solver: { ...scene.solver, backend } } : scene;
}

export function tensors(
  context: QueryContext,
  channel: string,
  settings: UpscaleSettings,
  backend: Backend,
): Promise<BlockTensors> {
  return inTurn(context, channel, (signal) =>
    blockTensors(on(context.scene, backend), context.built, settings, { signal }),
  );
}

/** The coarse scene, and its flow beside the fine one: in a transient scene, at the end. */
export function coarse(
  context: QueryContext,
  settings: UpscaleSettings,
  backend: Backend,
): Promise<Upscaling> {
  checkScene(context.scene);
  const last = context.frames?.at(-1);
  const solution = last ?? context.solution;
  if (!solution) throw new CancelledError();
  const built = last ? builtAt(context.built, last) : context.built;
  const fine = { built, solution, summary: summarise(built, solution) };
  return inTurn(context, 'coarse', async (signal) => {
    const found = await coarsen(on(context.scene, backend), fine, settings, {
      signal,
    });
    return { ...found, blocks: [] };
  });
}

/** A coarse scene's tensors and flow, as a file for other tools or for another scene. */
export async function tensorFile(context: QueryContext, scene: Scene): Promise<Uint8Array> {
  const { exportResult } = await import('../../../scene/exports/index.ts');
  const result = await new SceneSession((name) => context.loadFile(name)).solve(scene);
  return (await exportResult(result, 'upscaled.vtu'))[0].bytes;
}
