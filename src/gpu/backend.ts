import { messageOf } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import type { Accelerator } from '../linalg/correction.ts';
import { type AdapterFacts, describeAdapter, findAdapter } from './adapter.ts';
import { sharedAccelerator } from './shared-accelerator.ts';

/** Below this many cells, uploads and read-backs are expected to cost more than they save. */
const SMALLEST_GPU_PROBLEM = 50_000;

export interface BackendChoice {
  /** Absent when the CPU is to do the work. */
  readonly accelerator?: Accelerator;
  /** A sentence for the user. */
  readonly reason: string;
}

/** What the adapter is, or why there is none. Asked once. */
let survey: Promise<AdapterFacts | string> | undefined;

/** Never throws: whatever is wrong with WebGPU becomes the reason for using the CPU. */
export async function chooseBackend(
  requested: 'auto' | 'cpu' | 'webgpu',
  cellCount: number,
): Promise<BackendChoice> {
  if (requested === 'cpu') return { reason: 'The CPU was asked for.' };
  const facts = await (survey ??= findAdapter().then(describeAdapter, messageOf));
  if (typeof facts === 'string') return { reason: `WebGPU is not available: ${facts}.` };
  if (requested === 'auto' && facts.software) {
    return {
      reason: `WebGPU has only a software adapter here (${facts.name}), so the CPU is faster.`,
    };
  }
  if (requested === 'auto' && cellCount < SMALLEST_GPU_PROBLEM) {
    return {
      reason: `The CPU takes problems of fewer than ${formatCount(SMALLEST_GPU_PROBLEM)} cells.`,
    };
  }

  try {
    const accelerator = await sharedAccelerator();
    const { name, software } = accelerator.gpu.adapter;
    const where = software ? `a software adapter (${name})` : name;
    const why =
      requested === 'auto' ? 'The problem is large enough for WebGPU' : 'WebGPU was asked for';
    return { accelerator, reason: `${why}, and runs on ${where}.` };
  } catch (error) {
    return { reason: `WebGPU could not be started: ${messageOf(error)}.` };
  }
}
