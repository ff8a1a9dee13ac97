import { InputError, withPlace } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import { findRecord } from '../../core/options.ts';
import { maxAbs } from '../../linalg/vector.ts';
import {
  COMPONENTS,
  type PhysicsMethod,
  type PhysicsProblem,
  type PhysicsReport,
  type PhysicsSolution,
} from '../../problem/physics.ts';
import { AUTO } from '../auto.ts';
import { prepareRun, type SolveHooks, type SolveSettings } from '../solve-problem.ts';

/** A boundary's total below this share of one face's is zero. */
const ROUND_OFF = 1e-14;

const IDLE =
  'Nothing drives this scene, so the solution is zero. Give it a load or a boundary condition: ' +
  'in a file, under "coefficients" or "conditions".';

/** The method that `id` names, or for "auto" the first that accepts the problem. */
export function chooseMethod(problem: PhysicsProblem, id = AUTO.id): PhysicsMethod {
  const { methods } = problem.physics;
  const record = withPlace('solver.method', () => findRecord([AUTO, ...methods], id, 'method'));
  const candidates = record === AUTO ? methods : methods.filter((method) => method === record);
  const chosen = candidates.find((method) => method.accepts(problem) === true);
  if (chosen) return chosen;
  const [first] = candidates;
  throw new InputError(
    `the method "${first.id}" cannot solve this scene: ${first.accepts(problem)}.`,
  );
}

/** Checks the problem, solves it, and writes the report. */
export async function solvePhysicsProblem(
  problem: PhysicsProblem,
  settings: SolveSettings = {},
  { signal, memory, onProgress }: SolveHooks = {},
): Promise<PhysicsSolution> {
  const started = performance.now();
  const { physics } = problem;
  const method = chooseMethod(problem, settings.method);
  await physics.check?.(problem);
  const { context, run } = await prepareRun(
    { ...method, runsOnGpu: () => false },
    problem,
    settings,
    { signal, memory, onProgress },
  );
  context.onProgress({ stage: 'assembling' });
  const {
    status: claimed,
    unknowns,
    residual,
    failure,
    totals,
    boundary,
    iterations = 0,
    history = [],
    diagnostics = [],
    adaptation,
    notices = [],
    ...fields
  } = await method.solve(problem, context);
  const finite = Object.values(totals).every(Number.isFinite) && Number.isFinite(residual);
  const status = claimed === 'converged' && !finite ? 'breakdown' : claimed;
  const cause =
    failure ??
    (finite
      ? `the residual is ${formatNumber(residual, 2)} against a tolerance of ${formatNumber(run.tolerance)}.`
      : 'the solution is not finite.');
  const idle = notices.length === 0 && Object.values(totals).every((total) => total === 0);
  const remarks = idle ? [IDLE] : notices;
  const report: PhysicsReport = {
    physics: physics.id,
    status,
    method: method.id,
    backend: 'cpu',
    backendReason: 'This physics is solved on the CPU.',
    unknowns,
    iterations,
    history,
    residual,
    diagnostics,
    adaptation,
    macroCount: fields.skeleton?.outline.macroCount,
    fields: [...physics.fields, ...(method.fields ?? [])].filter(({ id }) => id in fields.fields),
    totals: physics.totals.flatMap((total) =>
      total.id in totals ? { ...total, value: totals[total.id] } : [],
    ),
    boundaries: boundary ? boundaryTotals(problem, boundary, fields.flow?.flux) : {},
    faceVectors: fields.faceVectors?.label,
    notices: status === 'converged' ? remarks : [`Not converged: ${cause}`, ...notices],
    seconds: (performance.now() - started) / 1000,
  };
  return { ...fields, report };
}

function boundaryTotals(
  { physics, mesh, namedBoundaries }: PhysicsProblem,
  values: Float64Array,
  flux = values,
): PhysicsReport['boundaries'] {
  const negligible = ROUND_OFF * Math.max(maxAbs(values), maxAbs(flux));
  const type = physics.boundaryTotal?.type ?? 'scalar';
  const size = COMPONENTS[type];
  const placeOf = new Int32Array(mesh.faceCount);
  mesh.boundaryFaces.forEach((face, k) => (placeOf[face] = k));
  return Object.fromEntries(
    namedBoundaries.map(({ name, members }) => {
      const sum = (component: number): number => {
        const total = members.reduce(
          (all, face) => all + values[size * placeOf[face] + component],
          0,
        );
        return Math.abs(total) < negligible ? 0 : total;
      };
      return [name, type === 'scalar' ? sum(0) : (type === 'vector' ? mesh.axes : [0, 1]).map(sum)];
    }),
  );
}
