import { AUTO } from '../../../methods/auto.ts';
import { METHODS } from '../../../methods/catalogue.ts';
import { type Catalogue, describeCatalogue } from '../../../methods/describe.ts';
import {
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  verdictOn,
} from '../../../methods/solve-problem.ts';
import { firstStep } from '../../../methods/transient/first-step.ts';
import type { PhysicsProblem } from '../../../problem/physics.ts';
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
  const defaults = { tolerance: DEFAULT_TOLERANCE, maxIterations: DEFAULT_MAX_ITERATIONS };
  if (context.physics) return { ...defaults, ...physicsChoices(context.physics.problem) };
  const { evolution } = context.built;
  const problem = evolution
    ? firstStep(context.problem, evolution).first
    : context.problem.fractures
      ? context.problem
      : standardForm(context.problem).problem;
  return {
    ...describeCatalogue(),
    ...defaults,
    unfit: METHODS.filter((method) => verdictOn(method, problem) !== true).map(({ id }) => id),
  };
}

function physicsChoices(problem: PhysicsProblem): Catalogue & Pick<SolverChoices, 'unfit'> {
  const { methods } = problem.physics;
  const fit = methods.filter((method) => method.accepts(problem) === true);
  const auto = {
    ...AUTO,
    options: fit[0]?.options ?? {},
    description: `${fit[0]?.label}: ${fit[0]?.description}`,
  };
  return {
    ...describeCatalogue(),
    methods: [auto, ...methods].map(({ id, label, description, options }) => ({
      id,
      label,
      description,
      options,
      group: '',
    })),
    unfit: methods.filter((method) => !fit.includes(method)).map(({ id }) => id),
  };
}
