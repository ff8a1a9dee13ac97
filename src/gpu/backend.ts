import type { Accelerator } from '../linalg/correction.ts';

export interface BackendChoice {
  /** Absent when the CPU is to do the work. */
  readonly accelerator?: Accelerator;
  /** A sentence for the user. */
  readonly reason: string;
}

export async function chooseBackend(
  requested: 'auto' | 'cpu' | 'webgpu',
  cellCount: number,
): Promise<BackendChoice> {
  if (requested === 'cpu' || cellCount === 0) return { reason: 'The CPU was asked for.' };
  return { reason: 'WebGPU is not available here.' };
}
