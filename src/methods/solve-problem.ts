import { InputError, withPlace } from '../core/errors.ts';
import { findRecord, type OptionValues, resolveOptions } from '../core/options.ts';
import { Pacer } from '../core/pacer.ts';
import { type BackendChoice, chooseBackend } from '../gpu/backend.ts';
import { type StandardForm, standardForm } from '../problem/standard-form.ts';
import type { FlowFields, Method, Problem, Progress, Solution } from '../problem/types.ts';
import { AUTO, automaticRoutes } from './auto.ts';
import { METHODS } from './catalogue.ts';
import { iterateSchedule } from './iterate-schedule.ts';
import { checkedReport } from './report.ts';

export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 20_000;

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
  const started = performance.now();
  const standard = standardForm(problem);
  forgetUnderNewOptions(hooks.memory, settings.options);
  const [first, ...reserves] = routes(standard.problem, settings.method ?? AUTO.id);
  let solution = await attempt(first, standard, settings, hooks);
  const detours: string[] = [];
  for (const reserve of reserves) {
    const { status, method } = solution.report;
    if (status !== 'stalled' && status !== 'breakdown') break;
    detours.push(`The method "${method}" could not finish, so "${reserve.id}" took over.`);
    solution = await attempt(reserve, standard, settings, hooks);
  }
  const notices = [...solution.report.notices, ...detours];
  const seconds = (performance.now() - started) / 1000;
  return { ...solution, report: { ...solution.report, notices, seconds } };
}

/** A solver that started from another's answer would have no iterations to show. */
function forgetUnderNewOptions(memory: SolveHooks['memory'], options: OptionValues = {}): void {
  const key = JSON.stringify(options);
  if (memory?.has('options') && memory.get('options') !== key) memory.clear();
  memory?.set('options', key);
}

function routes(problem: Problem, id: string): Method[] {
  const record = withPlace('solver.method', () => findRecord([AUTO, ...METHODS], id, 'method'));
  const methods = record === AUTO ? automaticRoutes(problem) : METHODS.filter((m) => m === record);
  const verdict = methods[0].accepts(problem);
  if (verdict === true) return methods;
  throw new InputError(`the method "${methods[0].id}" cannot solve this scene: ${verdict}.`);
}

async function attempt(
  method: Method,
  standard: StandardForm,
  settings: SolveSettings,
  { signal, memory, onProgress = () => {}, onIterate }: SolveHooks,
): Promise<Omit<Solution, 'report'> & { report: Omit<Solution['report'], 'seconds'> }> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = settings;
  const options = withPlace('solver.options', () =>
    resolveOptions(method.options, settings.options),
  );
  const backend: BackendChoice = method.runsOnGpu(options)
    ? await chooseBackend(settings.backend ?? 'auto', standard.problem.mesh.cellCount)
    : { reason: 'This method and preconditioner run on the CPU only.' };

  const gpuWanted = settings.backend === 'webgpu';
  onProgress({ stage: 'assembling' });
  const result = await method.solve(standard.problem, {
    options,
    tolerance,
    maxIterations,
    pacer: new Pacer(signal),
    accelerator: backend.accelerator,
    acceleratorWanted: gpuWanted,
    memory,
    onProgress,
    ...iterateSchedule(onIterate && ((fields) => onIterate(standard.restore(fields)))),
  });
  const fields = standard.restore(result);
  const run = {
    method: method.id,
    tolerance,
    backend,
    gpuWanted,
    conservative: method.conservative,
  };
  return { ...fields, report: checkedReport(standard, fields, result, run) };
}
