import { InputError, withPlace } from '../core/errors.ts';
import { formatCount, formatNumber } from '../core/format.ts';
import { findRecord, type OptionValues, resolveOptions } from '../core/options.ts';
import { Pacer } from '../core/pacer.ts';
import { type BackendChoice, chooseBackend } from '../gpu/backend.ts';
import { maxAbs } from '../linalg/vector.ts';
import { boundaryFlows, massDefects, totalFlows } from '../problem/balance.ts';
import { standardForm } from '../problem/standard-form.ts';
import type {
  FlowFields,
  Method,
  MethodResult,
  Problem,
  Progress,
  Solution,
  SolveReport,
  Status,
} from '../problem/types.ts';
import { AUTO, fastestMethod } from './auto.ts';
import { METHODS } from './catalogue.ts';

export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 20_000;

/** Iterates are drawn this far apart at least, and take at most this share of the time. */
const ITERATE_INTERVAL_MS = 80;
const ITERATE_SHARE = 0.25;
/** An iterate with this error looks final. The first one is drawn at once. */
export const PICTURE_ERROR = 3e-4;

export interface SolveSettings {
  readonly method?: string;
  readonly backend?: 'auto' | 'cpu' | 'webgpu';
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly options?: OptionValues;
}

export interface SolveHooks {
  /** Aborting rejects the solve with `CancelledError`. */
  readonly signal?: AbortSignal;
  /** Pass the same map to successive solves, one at a time, to let each build on the last. */
  readonly memory?: Map<string, unknown>;
  readonly onProgress?: (progress: Progress) => void;
  /** Called now and then with unconverged fields, whose arrays the caller may keep. */
  readonly onIterate?: (fields: FlowFields) => void;
}

/** Checks that the problem is solvable, solves it, and checks the answer. */
export async function solveProblem(
  problem: Problem,
  settings: SolveSettings = {},
  hooks: SolveHooks = {},
): Promise<Solution> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = settings;
  const started = performance.now();
  const standard = standardForm(problem);
  const method = chooseMethod(standard.problem, settings.method ?? AUTO.id);
  const options = withPlace('solver.options', () =>
    resolveOptions(method.options, settings.options),
  );
  const choice: BackendChoice = method.runsOnGpu(options)
    ? await chooseBackend(settings.backend ?? 'auto', problem.mesh.cellCount)
    : { reason: 'This method and preconditioner run on the CPU only.' };

  const onProgress = hooks.onProgress ?? (() => {});
  onProgress({ stage: 'assembling' });
  const result = await method.solve(standard.problem, {
    options,
    tolerance,
    maxIterations,
    pacer: new Pacer(hooks.signal),
    accelerator: choice.accelerator,
    memory: hooks.memory,
    onProgress,
    ...iterateSchedule(
      hooks.onIterate && ((fields) => hooks.onIterate?.(standard.restore(fields))),
    ),
  });

  const fields = standard.restore(result);
  const totals = totalFlows(problem, fields);
  const worstDefect = maxAbs(
    massDefects({ ...problem, sources: standard.problem.sources }, fields),
  );
  const massImbalance = worstDefect === 0 ? 0 : worstDefect / totals.inflow;
  const balanced = massImbalance <= tolerance && Number.isFinite(totals.inflow);
  const status = result.status === 'converged' && !balanced ? 'stalled' : result.status;
  const { notices: backendNotices, ...where } = describeBackend(choice, result, settings);
  const report: SolveReport = {
    status,
    method: method.id,
    ...where,
    unknowns: result.unknowns,
    iterations: result.iterations,
    gpuIterations: result.gpuIterations,
    history: result.history,
    residual: result.residual,
    massImbalance,
    ...totals,
    flow: boundaryFlows(problem, fields.flux),
    seconds: (performance.now() - started) / 1000,
    notices: [
      ...describeFailure(status, result, massImbalance, tolerance),
      ...backendNotices,
      ...standard.notices,
      ...result.notices,
    ],
  };
  return { ...fields, report };
}

function chooseMethod(problem: Problem, id: string): Method {
  const record = withPlace('solver.method', () => findRecord([AUTO, ...METHODS], id, 'method'));
  const method = METHODS.find((candidate) => candidate === record) ?? fastestMethod(problem);
  const verdict = method.accepts(problem);
  if (verdict === true) return method;
  throw new InputError(`the method "${method.id}" cannot solve this scene: ${verdict}.`);
}

function iterateSchedule(draw?: (fields: FlowFields) => void): {
  wantsIterate(error: number): boolean;
  onIterate(fields: FlowFields): void;
} {
  let asked = 0;
  let due = performance.now() + ITERATE_INTERVAL_MS;
  let looksFinal = false;
  return {
    wantsIterate(error) {
      if (!draw || looksFinal) return false;
      asked = performance.now();
      looksFinal = error <= PICTURE_ERROR;
      return looksFinal || asked >= due;
    },
    onIterate(fields) {
      draw?.(fields);
      const now = performance.now();
      due = now + Math.max(ITERATE_INTERVAL_MS, (now - asked) / ITERATE_SHARE);
    },
  };
}

function describeBackend(
  choice: BackendChoice,
  { handover }: MethodResult,
  settings: SolveSettings,
): Pick<SolveReport, 'backend' | 'backendReason' | 'notices'> {
  if (choice.accelerator && !handover) {
    return { backend: 'webgpu', backendReason: choice.reason, notices: [] };
  }
  const backendReason = handover ? `Moved from WebGPU to the CPU: ${handover}.` : choice.reason;
  const unexpected = handover !== undefined || settings.backend === 'webgpu';
  return { backend: 'cpu', backendReason, notices: unexpected ? [backendReason] : [] };
}

function describeFailure(
  status: Status,
  { iterations, residual }: MethodResult,
  massImbalance: number,
  tolerance: number,
): string[] {
  if (status === 'converged') return [];
  const event = {
    stalled: 'stalled',
    'iteration-limit': 'reached its iteration limit',
    breakdown: 'broke down',
  }[status];
  return [
    `Not converged: the solver ${event} after ${formatCount(iterations)} iterations, with residual ` +
      `${formatNumber(residual, 2)} and mass imbalance ${formatNumber(massImbalance, 2)} ` +
      `against a tolerance of ${formatNumber(tolerance)}.`,
  ];
}
