import { InputError } from '../../core/errors.ts';
import type { StepResult } from '../../problem/time.ts';
import type { Method, MethodContext, Problem } from '../../problem/types.ts';

const NEEDS_TIME = 'it steps in time, and the scene has no "time"';

/** The parts of the record of a method that has no steady form. */
export function transientOnly(
  accepts: Method['accepts'],
  march: Method['march'],
): Pick<Method, 'group' | 'runsOnGpu' | 'accepts' | 'solve' | 'march'> {
  return {
    group: 'Transient',
    runsOnGpu: () => false,
    accepts: (problem) => (problem.step ? accepts(problem) : NEEDS_TIME),
    solve: () => Promise.reject(new InputError(`${NEEDS_TIME}.`)),
    march,
  };
}

type Prepare = (
  first: Problem,
  context: MethodContext,
) => Promise<(problem: Problem) => Promise<StepResult>>;

/** For a method to which a steady problem is one step with no storage. */
export function steadyOrTransient(load: () => Promise<Prepare>): Pick<Method, 'solve' | 'march'> {
  return {
    solve: async (problem, context) => (await (await load())(problem, context))(problem),
    march: async (first, context, clock) => clock(await (await load())(first, context)),
  };
}
