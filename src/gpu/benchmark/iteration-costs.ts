import type { CorrectionRequest } from '../../linalg/correction.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import type { GpuAccelerator } from '../accelerator.ts';
import type { Gpu, Traffic } from '../gpu.ts';
import { median } from './stopwatch.ts';
import { type Iterate, textbookSolver } from './textbook.ts';

const ROUNDS = 3;
/** Both forms must reach the same iterate after a few steps; rounding parts them later. */
const CHECKED_ITERATIONS = 5;
const AGREEMENT = 1e-3;

/** Of one iteration, with the start and the final read-back of the run shared out. */
export interface IterationCost extends Traffic {
  readonly seconds: number;
}

export interface IterationCosts {
  readonly tuned: IterationCost;
  readonly textbook: IterationCost;
}

/** A request that only the number of iterations, or the end of single precision, will stop. */
export function fixedIterations(residual: Float64Array, maxIterations: number): CorrectionRequest {
  return {
    residual,
    maxIterations,
    targets: { residual: 0, error: 0 },
    onIterations: async () => {},
    wantsIterate: () => false,
    onIterate: () => {},
  };
}

/** Races Jacobi-preconditioned CG against its textbook form; returns the median round of each. */
export async function measureIterationCosts(
  accelerator: GpuAccelerator,
  matrix: NetworkMatrix,
  load: Float64Array,
  iterations: number,
): Promise<IterationCosts> {
  const { gpu } = accelerator;
  const solver = await accelerator.prepare(matrix);
  const arena = gpu.arena();
  try {
    const textbook = await textbookSolver(gpu, arena, matrix);
    const correction = new Float64Array(load.length);
    const tuned: Iterate = async (residual, count) => {
      let done = 0;
      const onIterations = async ({ length }: readonly unknown[]): Promise<void> => {
        done += length;
      };
      await solver.solve({ ...fixedIterations(residual, count), onIterations }, correction);
      if (done < count) throw new Error(`The tuned form stopped after ${done} of ${count} steps.`);
      return correction;
    };

    // This also lets a driver finish compiling.
    checkAgreement(await tuned(load, CHECKED_ITERATIONS), await textbook(load, CHECKED_ITERATIONS));
    const rounds: IterationCosts[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push({
        tuned: await costOf(gpu, tuned, load, iterations),
        textbook: await costOf(gpu, textbook, load, iterations),
      });
    }
    return {
      tuned: median(rounds.map((round) => round.tuned)),
      textbook: median(rounds.map((round) => round.textbook)),
    };
  } finally {
    arena.release();
    solver.release();
  }
}

async function costOf(
  { traffic }: Gpu,
  iterate: Iterate,
  load: Float64Array,
  iterations: number,
): Promise<IterationCost> {
  const before = { ...traffic };
  const started = performance.now();
  await iterate(load, iterations);
  return {
    seconds: (performance.now() - started) / 1000 / iterations,
    bytes: (traffic.bytes - before.bytes) / iterations,
    dispatches: (traffic.dispatches - before.dispatches) / iterations,
    readBacks: (traffic.readBacks - before.readBacks) / iterations,
  };
}

function checkAgreement(ours: ArrayLike<number>, theirs: ArrayLike<number>): void {
  let largest = 0;
  let gap = 0;
  for (let i = 0; i < ours.length; i++) {
    largest = Math.max(largest, Math.abs(ours[i]));
    gap = Math.max(gap, Math.abs(ours[i] - theirs[i]));
  }
  if (!(gap < AGREEMENT * largest)) {
    throw new Error('The tuned and the textbook iteration disagree, so their times mean nothing.');
  }
}
