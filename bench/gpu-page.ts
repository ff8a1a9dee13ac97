/** The half of the WebGPU benchmark that runs in the browser. */

import {
  buildProblem,
  hybridisedSystem,
  logNormalScene,
} from '../src/app/features/benchmark/workloads.ts';
import type { AdapterFacts } from '../src/gpu/adapter.ts';
import {
  type IterationCosts,
  measureIterationCosts,
} from '../src/gpu/benchmark/iteration-costs.ts';
import { sharedAccelerator } from '../src/gpu/shared-accelerator.ts';
import { solveProblem } from '../src/methods/solve-problem.ts';
import type { Scene } from '../src/scene/types.ts';

export interface IterationCounts {
  readonly cpu: number;
  readonly gpu: number;
}

export async function iterationCosts(
  boxes: number,
  iterations: number,
): Promise<IterationCosts & { adapter: AdapterFacts; unknowns: number }> {
  const { matrix, load } = hybridisedSystem(await buildProblem(logNormalScene('triangle', boxes)));
  const accelerator = await sharedAccelerator();
  const costs = await measureIterationCosts(accelerator, matrix, load, iterations);
  return { ...costs, adapter: accelerator.gpu.adapter, unknowns: load.length };
}

/** The WebGPU count is infinite if the CPU had to finish. */
export async function iterationCounts(scene: Scene, method: string): Promise<IterationCounts> {
  const problem = await buildProblem(scene);
  const { report: cpu } = await solveProblem(problem, { method, backend: 'cpu' });
  const { report: gpu } = await solveProblem(problem, { method, backend: 'webgpu' });
  const unaided = gpu.status === 'converged' && gpu.backend === 'webgpu';
  return { cpu: cpu.iterations, gpu: unaided ? gpu.iterations : Infinity };
}
