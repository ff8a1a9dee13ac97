import type { OptionSchema } from '../../../core/options.ts';
import { AUTO } from '../../../methods/auto.ts';
import { METHODS } from '../../../methods/catalogue.ts';
import { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE } from '../../../methods/solve-problem.ts';
import { standardForm } from '../../../problem/standard-form.ts';
import type { QueryContext } from '../../api.ts';

export interface Catalogue {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly methods: readonly {
    readonly id: string;
    readonly label: string;
    readonly description: string;
    readonly options: OptionSchema;
    /** Why it cannot solve this scene. */
    readonly refusal?: string;
  }[];
}

export function catalogue(context: QueryContext): Catalogue {
  const { problem } = standardForm(context.problem);
  const methods = METHODS.map((method) => {
    const { id, label, description, options } = method;
    const verdict = method.accepts(problem);
    return { id, label, description, options, refusal: verdict === true ? undefined : verdict };
  });
  return {
    tolerance: DEFAULT_TOLERANCE,
    maxIterations: DEFAULT_MAX_ITERATIONS,
    methods: [AUTO, ...methods],
  };
}
