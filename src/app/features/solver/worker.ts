import { METHODS } from '../../../methods/catalogue.ts';
import { type Catalogue, describeCatalogue } from '../../../methods/describe.ts';
import {
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  verdictOn,
} from '../../../methods/solve-problem.ts';
import { firstStep } from '../../../methods/transient/first-step.ts';
import { standardForm } from '../../../problem/standard-form.ts';
import { type SceneSummary, summarise } from '../../../scene/summary.ts';
import type { QueryContext } from '../../api.ts';

export interface SolverChoices extends Catalogue {
  readonly tolerance: number;
  readonly maxIterations: number;
  /** The ids of the methods that cannot solve this scene. */
  readonly unfit: readonly string[];
}

export function pressures({ built, solution }: QueryContext): SceneSummary['pressure'] | undefined {
  return solution && summarise(built, solution).pressure;
}

export function catalogue(context: QueryContext): SolverChoices {
  const { evolution } = context.built;
  const problem = evolution
    ? firstStep(context.problem, evolution).first
    : standardForm(context.problem).problem;
  return {
    ...describeCatalogue(),
    tolerance: DEFAULT_TOLERANCE,
    maxIterations: DEFAULT_MAX_ITERATIONS,
    unfit: METHODS.filter((method) => verdictOn(method, problem) !== true).map(({ id }) => id),
  };
}
