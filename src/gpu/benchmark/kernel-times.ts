import copySource from '../../../shaders/benchmark/copy.wgsl?raw';
import { buildMultigrid } from '../../linalg/multigrid/build.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import type { GpuAccelerator } from '../accelerator.ts';
import type { Arena } from '../buffers.ts';
import type { DeviceConjugateGradients } from '../conjugate-gradients.ts';
import type { Gpu } from '../gpu.ts';
import { type Dispatch, Kernel } from '../kernel.ts';
import { readProgress, SCALARS_BYTES, startingScalars } from '../scalars.ts';
import { fixedIterations } from './iteration-costs.ts';
import { Stopwatch } from './stopwatch.ts';

/** Twice this is more than most caches hold. */
const COPY_BYTES = 64 * 2 ** 20;
const SOFTWARE_COPY_BYTES = 8 * 2 ** 20;
/** Threads in a workgroup of copy.wgsl, times the bytes that each copies. */
const COPY_GROUP_BYTES = 256 * 16;
const ENDLESS = 2 ** 30;

export interface KernelTime {
  /** The shader's name, or `cycle` for a whole V-cycle. */
  readonly name: string;
  readonly dispatches: number;
  readonly bytes: number;
  readonly seconds: number;
}

export function timeCopy(gpu: Gpu): Promise<KernelTime> {
  return withStopwatch(gpu, async (stopwatch, arena) => {
    const bytes = gpu.adapter.software ? SOFTWARE_COPY_BYTES : COPY_BYTES;
    const kernel = await Kernel.compile(gpu.device, 'copy', [copySource]);
    const dispatch = await gpu.checked(() => {
      const arrays = { original: arena.array('original', bytes), copy: arena.array('copy', bytes) };
      return kernel.bind(arrays, bytes / COPY_GROUP_BYTES);
    });
    return timeOf(stopwatch, 'copy', [dispatch]);
  });
}

/** Times each kernel of a multigrid iteration on the finest level, and then the whole cycle. */
export async function timeKernels(
  accelerator: GpuAccelerator,
  matrix: NetworkMatrix,
  load: Float64Array,
  onTime: (time: KernelTime) => void,
): Promise<void> {
  const { gpu } = accelerator;
  const { hierarchy } = await buildMultigrid(matrix, { withHierarchy: true });
  const solver = await accelerator.prepare(matrix, hierarchy);
  try {
    // The vectors then hold what they would in a solve.
    await solver.solve(fixedIterations(load, 1), new Float64Array(load.length));
    await withStopwatch(gpu, async (stopwatch, arena) => {
      const { scalars } = solver.launcher;
      const staging = arena.staging('scalars', SCALARS_BYTES);
      for (const [name, dispatches] of subjects(solver)) {
        const limits = { maxIterations: ENDLESS, patience: ENDLESS, targets: [0, 0] as const };
        arena.write(scalars, startingScalars(limits));
        const time = await timeOf(stopwatch, name, dispatches);
        // Once a pass has ended, its kernels return at once and would look splendid.
        const { state } = readProgress(await gpu.submit(() => {}, [scalars], staging));
        if (state !== 'running')
          throw new Error(`The kernel "${name}" ${state} while being timed.`);
        onTime(time);
      }
    });
  } finally {
    solver.release();
  }
}

function subjects(solver: DeviceConjugateGradients): [string, readonly Dispatch[]][] {
  const largest = new Map<string, Dispatch>();
  for (const dispatch of solver.iteration) {
    const rival = largest.get(dispatch.name);
    if (!rival || dispatch.bytes > rival.bytes) largest.set(dispatch.name, dispatch);
  }
  return [
    ...Array.from(largest, ([name, dispatch]): [string, Dispatch[]] => [name, [dispatch]]),
    ['cycle', solver.preconditioner.dispatches],
  ];
}

async function timeOf(
  stopwatch: Stopwatch,
  name: string,
  dispatches: readonly Dispatch[],
): Promise<KernelTime> {
  const bytes = dispatches.reduce((sum, dispatch) => sum + dispatch.bytes, 0);
  return { name, dispatches: dispatches.length, bytes, seconds: await stopwatch.time(dispatches) };
}

async function withStopwatch<T>(
  gpu: Gpu,
  work: (stopwatch: Stopwatch, arena: Arena) => Promise<T>,
): Promise<T> {
  const arena = gpu.arena();
  const stopwatch = await gpu.checked(() => new Stopwatch(gpu, arena));
  try {
    return await work(stopwatch, arena);
  } finally {
    stopwatch.release();
    arena.release();
  }
}
