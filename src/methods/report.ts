import { formatCount, formatNumber } from '../core/format.ts';
import type { BackendChoice } from '../gpu/backend.ts';
import { sumOfSizes } from '../linalg/vector.ts';
import { boundaryFlows, imbalanceOf, massDefects, totalFlows } from '../problem/balance.ts';
import type { StandardForm } from '../problem/standard-form.ts';
import type { FlowFields, MethodResult, SolveReport, Status } from '../problem/types.ts';

/** How a method was run. */
export interface Run {
  readonly method: string;
  readonly tolerance: number;
  readonly backend: BackendChoice;
  /** Whether the user asked for WebGPU by name, and so would be surprised by the CPU. */
  readonly gpuWanted: boolean;
  /** False for a method whose cells are not meant to balance. */
  readonly conservative?: boolean;
}

const FAILURES: Record<Exclude<Status, 'converged'>, string> = {
  stalled: 'stalled',
  'iteration-limit': 'reached its iteration limit',
  breakdown: 'broke down',
};

/** The method's word for it is not enough: 'converged' also takes finite fields that balance. */
export function checkedReport(
  standard: StandardForm,
  fields: FlowFields,
  result: MethodResult,
  { method, tolerance, backend, gpuWanted, conservative = true }: Run,
): Omit<SolveReport, 'seconds'> {
  const { unknowns, iterations, gpuIterations, history, residual, handover, cpuReason } = result;
  // The links that only set a pressure level are left out: a flow through one is a defect.
  const links = standard.problem.links.slice(0, fields.linkOutflow.length);
  const problem = { ...standard.problem, links };
  const { inflow, outflow, defects, flow } = standard.balance?.(fields) ?? {
    ...totalFlows(problem, fields),
    defects: massDefects(problem, fields),
    flow: boundaryFlows(problem, fields.flux),
  };
  const massImbalance = imbalanceOf(problem, defects, inflow);
  const balanced = massImbalance <= tolerance;
  const sound = (balanced || !conservative) && allFinite(defects) && allFinite(fields.pressure);
  const status = result.status === 'converged' && !sound ? 'stalled' : result.status;

  const onGpu = backend.accelerator !== undefined && !handover && !cpuReason;
  const backendReason = handover
    ? `Moved from WebGPU to the CPU: ${handover}.`
    : (cpuReason ?? backend.reason);
  const notices: string[] = [];
  if (status === 'converged') {
    if (!balanced) {
      notices.push(
        'This method does not conserve mass cell by cell: the worst cell is out by ' +
          `${formatNumber(massImbalance, 2)} of the inflow.`,
      );
    }
  } else if (result.failure) {
    notices.push(`Not converged: ${result.failure}`);
  } else {
    notices.push(
      `Not converged: the solver ${FAILURES[status]} after ${formatCount(iterations)} iterations, ` +
        `with residual ${formatNumber(residual, 2)} and mass imbalance ` +
        `${formatNumber(massImbalance, 2)} against a tolerance of ${formatNumber(tolerance)}.`,
    );
  }
  if (!onGpu && (handover || gpuWanted)) notices.push(backendReason);

  return {
    status,
    method,
    backend: onGpu ? 'webgpu' : 'cpu',
    backendReason,
    unknowns,
    iterations,
    gpuIterations,
    history,
    residual,
    massImbalance,
    diagnostics: result.diagnostics ?? [],
    ...(result.adaptation && { adaptation: result.adaptation }),
    ...(fields.skeleton && { macroCount: fields.skeleton.outline.macroCount }),
    namedFields: (fields.named ?? []).map(({ id, label, at, quantity }) => ({
      id,
      label,
      at,
      quantity,
    })),
    inflow,
    outflow,
    flow,
    notices: [...notices, ...standard.notices, ...result.notices],
  };
}

function allFinite(values: Float64Array): boolean {
  return Number.isFinite(sumOfSizes(values));
}
