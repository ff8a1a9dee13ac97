import { type Accelerator, AcceleratorError } from '../linalg/correction.ts';
import type { Hierarchy } from '../linalg/multigrid/hierarchy.ts';
import { type NetworkMatrix, networkDiagonal } from '../linalg/network.ts';
import type { Arena } from './buffers.ts';
import { DeviceConjugateGradients } from './conjugate-gradients.ts';
import { Gpu } from './gpu.ts';
import { type DeviceNetwork, uploadCoarsest, uploadLevel, uploadNetwork } from './levels.ts';
import { Residents } from './residents.ts';
import { toSingleInverse } from './scaling.ts';
import { compileSolverKernels, Launcher, type SolverKernels } from './solver-kernels.ts';
import { type DevicePreconditioner, planCycle } from './v-cycle.ts';

type Operators = [DeviceNetwork, DevicePreconditioner];

/** The WebGPU back end: one device, with the pipelines, buffers and levels that solves share. */
export class GpuAccelerator implements Accelerator {
  readonly gpu: Gpu;
  readonly kernels: SolverKernels;
  private readonly residents: Residents;

  private constructor(gpu: Gpu, kernels: SolverKernels) {
    this.gpu = gpu;
    this.kernels = kernels;
    this.residents = new Residents(gpu);
  }

  static async open(): Promise<GpuAccelerator> {
    const gpu = await Gpu.open();
    try {
      return new GpuAccelerator(gpu, await compileSolverKernels(gpu));
    } catch (error) {
      gpu.close();
      throw error;
    }
  }

  async prepare(matrix: NetworkMatrix, hierarchy?: Hierarchy): Promise<DeviceConjugateGradients> {
    const { gpu } = this;
    const arena = gpu.arena();
    const cleanups = [() => arena.release()];
    const release = (): void => cleanups.splice(0).forEach((cleanup) => cleanup());
    try {
      return await gpu.checked(() => {
        this.residents.evictAllBut(hierarchy ? [...hierarchy.levels, hierarchy.coarsest] : []);
        const launcher = new Launcher(gpu, this.kernels, arena);
        const operators = hierarchy
          ? this.withMultigrid(launcher, matrix, hierarchy, cleanups)
          : withDiagonal(arena, matrix);
        const solver = new DeviceConjugateGradients(launcher, ...operators, release);
        gpu.pool.trim();
        return solver;
      });
    } catch (error) {
      release();
      gpu.pool.trim();
      if (!(error instanceof RangeError)) throw error;
      throw new AcceleratorError(`there was no memory to lay out the upload (${error.message})`);
    }
  }

  private withMultigrid(
    launcher: Launcher,
    matrix: NetworkMatrix,
    hierarchy: Hierarchy,
    cleanups: (() => void)[],
  ): Operators {
    const hold = <Copy>([copy, letGo]: [Copy, () => void]): Copy => {
      cleanups.push(letGo);
      return copy;
    };
    const { residents } = this;
    const [finest] = hierarchy.levels;
    // `matrix` may have been edited in place, so no copy from an earlier solve stands in for it.
    const shared = finest?.matrix === matrix && !residents.has(finest);
    const levels = hierarchy.levels.map((level) => hold(residents.acquire(level, uploadLevel)));
    const coarsest =
      hierarchy.coarsest === matrix
        ? uploadCoarsest(launcher.arena, matrix)
        : hold(residents.acquire(hierarchy.coarsest, uploadCoarsest));
    return [
      shared ? levels[0] : uploadNetwork(launcher.arena, matrix),
      planCycle(launcher, { levels, coarsest }),
    ];
  }
}

function withDiagonal(arena: Arena, matrix: NetworkMatrix): Operators {
  const diagonal = networkDiagonal(matrix);
  const network = uploadNetwork(arena, matrix, diagonal);
  const { scale } = network;
  const weights = arena.upload('weights', toSingleInverse(diagonal, scale));
  const load = arena.floats('load', diagonal.length);
  const guess = arena.floats('guess', diagonal.length);
  return [network, { scale, weights, load, guess, dispatches: [], result: guess }];
}
