import { InputError, withPlace } from '../core/errors.ts';
import { findRecord, type OptionValues, resolveOptions } from '../core/options.ts';
import { Pacer } from '../core/pacer.ts';
import { type BackendChoice, chooseBackend } from '../gpu/backend.ts';
import { type StandardForm, standardForm } from '../problem/standard-form.ts';
import type {
  FlowFields,
  Method,
  MethodContext,
  Problem,
  Progress,
  Solution,
} from '../problem/types.ts';
import { AUTO, automaticRoutes } from './auto.ts';
import { METHODS } from './catalogue.ts';
import { iterateSchedule } from './iterate-schedule.ts';
import { describeFace } from './network/places.ts';
import { checkedReport, type Run } from './report.ts';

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
  const standard = problem.fractures
    ? (await import('./fractures/standard.ts')).fracturedForm(problem, problem.fractures)
    : standardForm(problem);
  const [first, ...reserves] = routes(standard.problem, settings.method);
  forgetUnderNewOptions(hooks.memory, first, settings.options);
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
function forgetUnderNewOptions(
  memory: SolveHooks['memory'],
  method: Method,
  options: OptionValues = {},
): void {
  const key = JSON.stringify(
    Object.entries(options).filter(([name]) => !method.options[name]?.keepsMemory),
  );
  if (memory?.has('options') && memory.get('options') !== key) memory.clear();
  memory?.set('options', key);
}

/** True, or why the method cannot solve this problem in standard form. */
export function verdictOn(method: Method, problem: Problem): true | string {
  if (problem.fractures && !method.couplesFractures) {
    return 'it would ignore the fractures, which "fractured" does not';
  }
  if (problem.mesh.seams && !method.joinsSeams) {
    return (
      'its fractures were meshed apart, and only "mortar" joins them, in steady flow. ' +
      'Set "meshing" to "fitted" or "voxels" for a conforming mesh'
    );
  }
  if (problem.mesh.junctions.length > 0 && !method.joinsSheets) {
    const place = describeFace(problem.mesh, problem.mesh.junctions[0]);
    return `three or more cells meet at ${place}, which "hybrid" allows`;
  }
  if (problem.mesh.joins && !method.joinsSheets) {
    return 'edges are joined by table, which "hybrid" allows';
  }
  if (!problem.step || method.march) return method.accepts(problem);
  return 'it finds steady flow only, and the scene is transient';
}

export function routes(problem: Problem, id = AUTO.id): Method[] {
  const record = withPlace('solver.method', () => findRecord([AUTO, ...METHODS], id, 'method'));
  const methods = record === AUTO ? automaticRoutes(problem) : METHODS.filter((m) => m === record);
  const verdict = verdictOn(methods[0], problem);
  if (verdict === true) return methods;
  throw new InputError(`the method "${methods[0].id}" cannot solve this scene: ${verdict}.`);
}

async function attempt(
  method: Method,
  standard: StandardForm,
  settings: SolveSettings,
  { onIterate, ...hooks }: SolveHooks,
): Promise<Omit<Solution, 'report'> & { report: Omit<Solution['report'], 'seconds'> }> {
  const { context, run } = await prepareRun(method, standard.problem, settings, {
    ...hooks,
    onIterate: onIterate && ((fields) => onIterate(standard.restore(fields))),
  });
  context.onProgress({ stage: 'assembling' });
  const result = await method.solve(standard.problem, context);
  const fields = standard.restore(result);
  return { ...fields, report: checkedReport(standard, fields, result, run) };
}

/** Checks the options and picks the back end. */
export async function prepareRun(
  method: Pick<Method, 'id' | 'options' | 'runsOnGpu' | 'conservative'>,
  problem: Pick<Problem, 'mesh'>,
  settings: SolveSettings,
  { signal, memory, onProgress = () => {}, onIterate }: SolveHooks,
): Promise<{ context: MethodContext; run: Run }> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = settings;
  const options = withPlace('solver.options', () =>
    resolveOptions(method.options, settings.options),
  );
  const backend: BackendChoice = method.runsOnGpu(options)
    ? await chooseBackend(settings.backend ?? 'auto', problem.mesh.cellCount)
    : { reason: 'This method and preconditioner run on the CPU only.' };
  const gpuWanted = settings.backend === 'webgpu';
  const context = {
    options,
    tolerance,
    maxIterations,
    pacer: new Pacer(signal),
    accelerator: backend.accelerator,
    acceleratorWanted: gpuWanted,
    memory,
    onProgress,
    ...iterateSchedule(onIterate),
  };
  const { id, conservative } = method;
  return { context, run: { method: id, tolerance, backend, gpuWanted, conservative } };
}
