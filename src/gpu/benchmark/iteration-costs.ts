import type { CorrectionRequest } from '../../linalg/correction.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import type { GpuAccelerator } from '../accelerator.ts';
import type { Gpu, Traffic } from '../gpu.ts';
import { median } from './stopwatch.ts';
import { type Iterate, textbookSolver } from './textbook.ts';

const ROUNDS = 3;
/** Both solvers must reach the same iterate, to this share of its largest entry. */
const AGREEMENT = 1e-2;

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
      await solver.solve(fixedIterations(residual, count), correction);
      return correction;
    };

    // A driver may finish compiling on first use.
    await tuned(load, 1);
    await textbook(load, 1);
    const rounds: IterationCosts[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [tunedCost, ours] = await costOf(gpu, iterations, () => tuned(load, iterations));
      const [textbookCost, theirs] = await costOf(gpu, iterations, () =>
        textbook(load, iterations),
      );
      checkAgreement(ours, theirs);
      rounds.push({ tuned: tunedCost, textbook: textbookCost });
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

async function costOf<T>(
  { traffic }: Gpu,
  iterations: number,
  run: () => Promise<T>,
): Promise<[IterationCost, T]> {
  const before = { ...traffic };
  const started = performance.now();
  const result = await run();
  const cost = {
    seconds: (performance.now() - started) / 1000 / iterations,
    bytes: (traffic.bytes - before.bytes) / iterations,
    dispatches: (traffic.dispatches - before.dispatches) / iterations,
    readBacks: (traffic.readBacks - before.readBacks) / iterations,
  };
  return [cost, result];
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
