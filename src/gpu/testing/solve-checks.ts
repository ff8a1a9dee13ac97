/** Whole solves in the browser, with the device watched or made to fail. */

import type { Hierarchy } from '../../linalg/multigrid/hierarchy.ts';
import { applyNetwork, type NetworkMatrix } from '../../linalg/network.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { norm } from '../../linalg/vector.ts';
import { type SolveHooks, solveProblem } from '../../methods/solve-problem.ts';
import { SceneSession } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { fixedIterations } from '../benchmark/iteration-costs.ts';
import { sharedAccelerator } from '../shared-accelerator.ts';
import { hierarchyOf, latticeNetwork } from './kernel-checks.ts';

export * from './kernel-checks.ts';

type Backend = 'auto' | 'cpu' | 'webgpu';

/** Runs `work` with a method of a WebGPU class wrapped. */
async function wrapping<Host extends object, T>(
  host: Host,
  name: keyof Host,
  wrapper: (args: never[], call: (...args: unknown[]) => unknown) => unknown,
  work: () => Promise<T>,
) {
  const original = host[name] as (...args: unknown[]) => unknown;
  Object.assign(host, {
    [name](...args: never[]) {
      return wrapper(args, original.bind(this));
    },
  });
  try {
    return await work();
  } finally {
    Object.assign(host, { [name]: original });
  }
}

export async function solve(scene: Scene, backend: Backend, hooks?: SolveHooks) {
  const { problem } = await new SceneSession().build(scene);
  const { report, pressure } = await solveProblem(problem, { ...scene.solver, backend }, hooks);
  return { ...report, pressure: Array.from(pressure) };
}

export function solveTogether(scenes: Scene[]) {
  return Promise.all(scenes.map((scene) => solve(scene, 'webgpu')));
}

export type Fault = 'lost' | 'lost before read-back' | 'invalid' | 'out of memory' | 'small limits';

export async function solveWithFault(scene: Scene, fault: Fault) {
  const { device } = (await sharedAccelerator()).gpu;
  const work = () => solve(scene, 'webgpu');
  let calls = 0;
  switch (fault) {
    case 'lost':
      return solve(scene, 'webgpu', {
        onProgress: ({ history }) => void ((history?.length ?? 0) > 2 && device.destroy()),
      });
    case 'lost before read-back':
      return wrapping(
        GPUBuffer.prototype,
        'mapAsync',
        (args, call) => {
          const mapping = call(...args);
          if (++calls === 2) device.destroy();
          return mapping;
        },
        work,
      );
    case 'invalid':
      return wrapping(
        GPUComputePassEncoder.prototype,
        'dispatchWorkgroups',
        ([groups], call) => call(++calls === 70 ? 2 ** 20 : groups),
        work,
      );
    case 'out of memory':
      // No allocation within the limits is sure to fail, so the error is put in its scope.
      return wrapping(
        GPUDevice.prototype,
        'popErrorScope',
        (_, call) => {
          const actual = call();
          return ++calls === 1 ? Promise.resolve(new GPUOutOfMemoryError('Heap is full')) : actual;
        },
        work,
      );
    case 'small limits': {
      const limits = { maxBufferSize: 2 ** 20, maxStorageBufferBindingSize: 2 ** 20 };
      Object.defineProperty(device, 'limits', { value: limits, configurable: true });
      return work().finally(() => Reflect.deleteProperty(device, 'limits'));
    }
  }
}

/** On a device that was asked for no limits and no features. */
export async function solveWithDefaultLimits(scene: Scene) {
  (await sharedAccelerator()).gpu.close();
  const bare = () => solve(scene, 'webgpu');
  const report = await wrapping(GPUAdapter.prototype, 'requestDevice', (_, call) => call(), bare);
  const { limits } = (await sharedAccelerator()).gpu.device;
  return { report, largestBinding: limits.maxStorageBufferBindingSize };
}

/** Aborts after a few iterations; tells what was thrown, and whether the device was kept. */
export async function cancelMidway(scene: Scene) {
  const before = await sharedAccelerator();
  const controller = new AbortController();
  const thrown = await solve(scene, 'webgpu', {
    signal: controller.signal,
    onProgress: ({ history }) => void ((history?.length ?? 0) > 2 && controller.abort()),
  }).then(
    () => 'nothing',
    (error: Error) => error.name,
  );
  return { thrown, sameDevice: before === (await sharedAccelerator()) };
}

/** How far each iterate that was handed out is from the final pressure. */
export async function iterateErrors(scene: Scene) {
  const iterates: Float64Array[] = [];
  const onIterate: SolveHooks['onIterate'] = (fields) => iterates.push(fields.pressure);
  const { pressure } = await solve(scene, 'webgpu', { onIterate });
  return iterates.map((iterate) => Math.max(...iterate.map((p, i) => Math.abs(p - pressure[i]))));
}

/** ‖b - A x‖₂ / ‖b‖₂ after one pass. */
async function passResidual(matrix: NetworkMatrix, hierarchy?: Hierarchy) {
  const load = matrix.grounding.map((grounding, i) => grounding * (2 + Math.sin(i)));
  const [x, product] = [load.slice(), load.slice()];
  const solver = await (await sharedAccelerator()).prepare(matrix, hierarchy);
  try {
    await solver.solve(fixedIterations(load, 40), x);
  } finally {
    solver.release();
  }
  applyNetwork(matrix, x, product);
  return norm(product.map((value, i) => value - load[i])) / norm(load);
}

/** What a pass creates and uploads: at first, again, and after the matrix is edited in place. */
export async function reuse() {
  const matrix = latticeNetwork(60);
  const hierarchy = await hierarchyOf(matrix);
  async function watched() {
    const seen = { buffers: 0, uploads: [] as string[] };
    const residual = await wrapping(
      GPUDevice.prototype,
      'createBuffer',
      (args, call) => (seen.buffers++, call(...args)),
      () =>
        wrapping(
          GPUQueue.prototype,
          'writeBuffer',
          (args, call) => (seen.uploads.push((args[0] as GPUBuffer).label), call(...args)),
          () => passResidual(matrix, hierarchy),
        ),
    );
    return { ...seen, residual };
  }
  const first = await watched();
  const second = await watched();
  matrix.grounding.forEach((value, i) => (matrix.grounding[i] = 1.5 * value));
  return { first, second, edited: await watched() };
}

/** Unknowns that are not coupled all go to the smoother, which leaves the coarse level empty. */
export async function emptyLevelResidual() {
  const grounding = Float64Array.from({ length: 500 }, (_, i) => 1 + i);
  const matrix = { couplings: new SparseBuilder(500).build(), grounding };
  const prolongation = new SparseBuilder(500, 0).build();
  const coarsest = { couplings: new SparseBuilder(0).build(), grounding: new Float64Array(0) };
  return passResidual(matrix, { levels: [{ matrix, prolongation }], coarsest });
}

/** A well-scaled matrix whose inverse is past the range of f32. */
export async function overflowMessage() {
  const lattice = latticeNetwork(40);
  const matrix = { ...lattice, grounding: lattice.grounding.map((value) => 1e-42 * value) };
  return passResidual(matrix, await hierarchyOf(matrix)).then(String, String);
}
