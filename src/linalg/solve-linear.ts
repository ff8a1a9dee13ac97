import { type OptionSchema, type OptionValues, resolveOptions } from '../core/options.ts';
import { Pacer } from '../core/pacer.ts';
import { BreakdownError, type LinearSystem } from './linear-system.ts';
import type { Preconditioner } from './preconditioners.ts';
import { lastUnknowns, pinnedSystem, rangeProjector } from './singular.ts';
import { admittedRecords, LINEAR_OPTIONS } from './solver-choice.ts';
import type { SolverResult, SolverSetting } from './solvers.ts';

/** A method is never given a singular system, so only these options say what to do about one. */
export const SYSTEM_OPTIONS: OptionSchema = {
  ...LINEAR_OPTIONS,
  singular: {
    kind: 'choice',
    label: 'Singular system',
    description: 'What is done about a load that is not in the range of the matrix.',
    choices: [
      { id: 'project', label: 'Project the load' },
      { id: 'reproject', label: 'Project every residual too' },
      { id: 'pin', label: 'Project, and pin one unknown' },
      { id: 'unprojected', label: 'Nothing' },
      { id: 'modified-step', label: 'Modify the step length' },
    ],
    default: 'project',
  },
};

export interface LinearSettings extends Partial<SolverSetting> {
  /** Called between set-up and the first iteration. */
  readonly onPrepared?: (preconditioner: Preconditioner) => void;
}

export interface LinearResult extends SolverResult {
  /** The unknown at whose pivot the preconditioner broke down. */
  readonly failedPivot?: number;
}

/**
 * Solves A x = b from zero with the records that the options name. A pair that does not fit is an
 * `InputError`; a breakdown is a status. A singular system gets its solution of least norm.
 */
export async function solveLinear(
  given: LinearSystem,
  load: Float64Array,
  settings: LinearSettings = {},
): Promise<LinearResult> {
  const { tolerance = 1e-8, maxIterations = 20_000, pacer = new Pacer(), monitor } = settings;
  const options = resolveOptions(SYSTEM_OPTIONS, settings.options);
  const { system, b } = treatSingularity(given, load, options);
  const records = admittedRecords(system, options);
  let preconditioner: Preconditioner;
  try {
    preconditioner = await records.preconditioner.build(system, { pacer, options });
  } catch (error) {
    if (!(error instanceof BreakdownError)) throw error;
    const { message, unknown: failedPivot } = error;
    const solution = new Float64Array(system.size);
    return { status: 'breakdown', solution, iterations: 0, notices: [message], failedPivot };
  }
  settings.onPrepared?.(preconditioner);
  const setting = { options, tolerance, maxIterations, pacer, monitor };
  const result = await records.solver.solve(system, b, preconditioner.operator, setting);
  rangeProjector(given.nullSpace)(result.solution);
  return result;
}

function treatSingularity(
  system: LinearSystem,
  load: Float64Array,
  { singular }: OptionValues,
): { system: LinearSystem; b: Float64Array } {
  const { nullSpace } = system;
  if (!nullSpace || singular === 'unprojected' || singular === 'modified-step') {
    return { system, b: load };
  }
  const b = load.slice();
  rangeProjector(nullSpace)(b);
  if (singular !== 'pin') return { system, b };
  const pins = lastUnknowns(nullSpace);
  for (const pin of pins) b[pin] = 0;
  return { system: pinnedSystem(system, pins), b };
}
