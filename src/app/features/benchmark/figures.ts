import type { AdapterFacts } from '../../../gpu/adapter.ts';
import type { IterationCosts } from '../../../gpu/benchmark/iteration-costs.ts';
import type { KernelTime } from '../../../gpu/benchmark/kernel-times.ts';
import type { SolveReport } from '../../../problem/types.ts';

/** Boxes along each side of the square, and of a cube with a like number of unknowns. */
export const SIZES = {
  small: { label: 'Small', square: 64, cube: 16 },
  medium: { label: 'Medium', square: 256, cube: 40 },
  large: { label: 'Large', square: 512, cube: 64 },
};

export type Size = keyof typeof SIZES;

export type SolveFigures = Pick<SolveReport, 'seconds' | 'iterations' | 'status' | 'backend'>;

export interface SolveComparison {
  readonly label: string;
  readonly cells: number;
  readonly cpu: SolveFigures;
  readonly gpu?: SolveFigures;
}

/** What has been measured so far. */
export interface Figures {
  readonly adapter?: AdapterFacts & { readonly timestamps: boolean };
  /** Why only the CPU was measured. */
  readonly unavailable?: string;
  /** Of the system that the kernels work on. */
  readonly unknowns?: number;
  readonly copy?: KernelTime;
  readonly kernels: readonly KernelTime[];
  readonly iteration?: IterationCosts;
  readonly solves: readonly SolveComparison[];
}

export interface Update {
  readonly figures: Figures;
  /** What is being measured now. */
  readonly activity: string;
  /** From 0 to 1. */
  readonly progress: number;
}
