import { formatPoint } from '../../../core/format.ts';
import { InputError } from '../../../core/errors.ts';
import { SingularMatrixError } from '../../../linalg/direct/errors.ts';
import { condense } from './condense.ts';
import { LOCAL_PROBLEMS } from './local-problems.ts';
import type { Condensed, LocalJob, LocalProblem } from './types.ts';

/** A job with what to do with it. If `local` is an id, it is plain data. */
export interface Task extends LocalJob {
  readonly local: string | LocalProblem<never>;
  readonly keepFactors?: boolean;
}

const loaded: Record<string, LocalProblem<never>> = {};

/** Assembles and condenses one local problem, in whichever thread calls it. */
export async function runJob({ local, keepFactors, ...job }: Task): Promise<Condensed> {
  const problem =
    typeof local === 'string' ? (loaded[local] ??= await LOCAL_PROBLEMS[local]()) : local;
  const system = await problem(job as LocalJob<never>);
  try {
    return condense(system, { sideStart: job.traces.sideStart, keepFactors });
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    const { axes, bounds } = job.mesh;
    const centre = formatPoint(axes.map((axis) => (bounds.min[axis] + bounds.max[axis]) / 2));
    throw new InputError(
      `the local problem of the macro cell round ${centre} is singular to working precision.`,
    );
  }
}
