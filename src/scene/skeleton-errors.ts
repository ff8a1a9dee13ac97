// Multiscale solutions of a scene, measured against a fine-scale one on the same mesh.
import { centreValues } from '../analysis/measures.ts';
import { InputError } from '../core/errors.ts';
import type { OptionValues } from '../core/options.ts';
import type { AdaptiveStep } from '../problem/types.ts';
import { cellVelocities } from '../problem/velocity.ts';
import { type AnyResult, isPhysicsResult, type SceneSession } from './session.ts';
import type { Scene } from './types.ts';

/** A way to refine: the options of each solve, over the scene's own. */
export interface Route {
  readonly label: string;
  readonly steps: readonly OptionValues[];
}

export interface FineSolver {
  readonly method: string;
  readonly options?: OptionValues;
}

export interface ErrorPoint {
  readonly route: string;
  readonly unknowns: number;
  /** Root mean square over the cells' centres, relative to the fine-scale field's. */
  readonly error: number;
  /** Of Darcy flow: the inflow over the fine-scale inflow. */
  readonly flowShare?: number;
}

export interface ErrorStudy {
  /** The name of what was compared, in lower case. */
  readonly quantity: string;
  readonly fineUnknowns: number;
  /** Why routes ended early. */
  readonly faults: readonly string[];
}

export function withOptions(scene: Scene, options: OptionValues): Scene {
  const { solver } = scene;
  return { ...scene, solver: { ...solver, options: { ...solver?.options, ...options } } };
}

/** The velocity, or else the first field of the physics. */
function mainField(result: AnyResult): { label: string; values: Float64Array; inflow?: number } {
  const { mesh } = result.built.problem;
  if (!isPhysicsResult(result)) {
    const { flux, interior, report } = result.solution;
    const values = cellVelocities(mesh, flux, interior);
    return { label: 'Velocity', values, inflow: report.inflow };
  }
  const { report, fields } = result.solution;
  const spec = report.fields.find(({ role }) => role === 'flow') ?? report.fields[0];
  return { label: spec.label, values: centreValues(mesh, spec, fields[spec.id]) };
}

async function solveWell(session: SceneSession, scene: Scene): Promise<AnyResult> {
  const result = await session.solveAny(scene);
  const { status, notices } = result.solution.report;
  if (status !== 'converged') throw new InputError(notices[0]);
  return result;
}

/** A route ends once a step adds no unknowns, or cannot be solved. */
export async function measureRoutes(
  session: SceneSession,
  scene: Scene,
  fineSolver: FineSolver,
  routes: readonly Route[],
  onPoint: (point: ErrorPoint) => unknown,
): Promise<ErrorStudy> {
  const fineResult = await solveWell(session, {
    ...scene,
    solver: { ...scene.solver, options: {}, ...fineSolver, backend: 'cpu' },
  });
  const fine = mainField(fineResult);
  const { cellVolumes } = fineResult.built.problem.mesh;
  const size = fine.values.length / cellVolumes.length;
  const normOf = (values: Float64Array): number =>
    Math.sqrt(values.reduce((sum, x, k) => sum + cellVolumes[Math.floor(k / size)] * x * x, 0));
  const scale = normOf(fine.values);
  const quantity = fine.label.toLowerCase();
  if (!(scale > 0)) throw new InputError(`The fine-scale ${quantity} is zero everywhere.`);

  const faults: string[] = [];
  for (const { label, steps } of routes) {
    let last = 0;
    try {
      for (const options of steps) {
        const result = await solveWell(session, withOptions(scene, options));
        const { unknowns } = result.solution.report;
        if (unknowns <= last) break;
        last = unknowns;
        const { values, inflow } = mainField(result);
        const error = normOf(values.map((x, k) => x - fine.values[k])) / scale;
        const flowShare = inflow !== undefined && fine.inflow ? inflow / fine.inflow : undefined;
        await onPoint({ route: label, unknowns, error, flowShare });
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(`${label}: ${error.message}`);
    }
  }
  return { quantity, fineUnknowns: fineResult.solution.report.unknowns, faults };
}

/** The estimates of an adaptive method, step by step, until it has so many unknowns. */
export async function adaptUntil(
  session: SceneSession,
  scene: Scene,
  limits: { readonly unknowns: number; readonly steps: number },
): Promise<readonly AdaptiveStep[]> {
  for (let steps = 0; ; steps++) {
    const { report } = (await solveWell(session, withOptions(scene, { steps }))).solution;
    const trail = report.adaptation ?? [];
    if (report.unknowns >= limits.unknowns || steps >= Math.min(limits.steps, trail.length)) {
      return trail;
    }
  }
}
