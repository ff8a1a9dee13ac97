import { InputError } from '../core/errors.ts';
import {
  findRecord,
  type OptionSchema,
  type OptionSpec,
  type OptionValues,
} from '../core/options.ts';
import type { LinearSystem } from './linear-system.ts';
import { type PreconditionerRecord, PRECONDITIONERS } from './preconditioners.ts';
import { type SolverRecord, SOLVERS } from './solvers.ts';

/** A choice among records, followed by their options, each marked with the records that read it. */
export function choiceAmong(
  name: string,
  records: readonly (SolverRecord | PreconditionerRecord)[],
  label: string,
  description: string,
): OptionSchema {
  const choices = records.map((record) => ({ id: record.id, label: record.label }));
  const schema: Record<string, OptionSpec> = {
    [name]: { kind: 'choice', label, description, choices, default: records[0].id },
  };
  for (const [key, spec] of records.flatMap(({ options }) => Object.entries(options))) {
    const among = records.filter(({ options }) => key in options).map(({ id }) => id);
    schema[key] = { ...spec, when: { option: name, among } };
  }
  return schema;
}

/** The options of whatever ends in one linear system. */
export const LINEAR_OPTIONS: OptionSchema = {
  ...choiceAmong(
    'preconditioner',
    PRECONDITIONERS,
    'Preconditioner',
    'The approximate inverse that each iteration applies.',
  ),
  ...choiceAmong('iteration', SOLVERS, 'Iteration', 'The solver of the linear system.'),
};

export interface SolverChoice {
  readonly solver: SolverRecord;
  readonly preconditioner: PreconditionerRecord;
}

export function chosenRecords(options: OptionValues): SolverChoice {
  return {
    solver: findRecord(SOLVERS, options.iteration, 'iteration'),
    preconditioner: findRecord(PRECONDITIONERS, options.preconditioner, 'preconditioner'),
  };
}

/** Why the chosen pair cannot solve this system, if it cannot. */
export function refusal(system: LinearSystem, options: OptionValues): string | undefined {
  const { solver, preconditioner } = chosenRecords(options);
  const first = preconditioner.accepts(system, options);
  if (first !== true) return `the preconditioner "${preconditioner.id}" does not fit: ${first}.`;
  const second = solver.accepts(system, preconditioner, options);
  return second === true ? undefined : `the iteration "${solver.id}" does not fit: ${second}.`;
}

/** The chosen pair, or an input error that says why it does not fit. */
export function admittedRecords(system: LinearSystem, options: OptionValues): SolverChoice {
  const reason = refusal(system, options);
  if (reason) throw new InputError(reason);
  return chosenRecords(options);
}
