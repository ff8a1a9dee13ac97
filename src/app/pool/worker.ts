import { expose } from 'comlink';
import { difference, pressureGradients, sameCells } from '../../analysis/difference.ts';
import { InputError } from '../../core/errors.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { AdaptiveStep } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import type { Manufactured } from '../../scene/convergence/manufacture.ts';
import type { Level } from '../../scene/convergence/orders.ts';
import type { RefinementPlan } from '../../scene/convergence/refinement.ts';
import { baseName } from '../../scene/imports/files.ts';
import type { PhysicsSummary } from '../../scene/physics/summary.ts';
import {
  isPhysicsResult,
  type SceneResult,
  SceneSession,
  type SceneSummary,
} from '../../scene/session.ts';
import type { ErrorPoint, ErrorStudy, FineSolver, Route } from '../../scene/skeleton-errors.ts';
import type { SweepRun } from '../../scene/sweep/plan.ts';
import { solveRun, type SweepRow } from '../../scene/sweep/run.ts';
import type { Scene } from '../../scene/types.ts';
import { type DisplayField, toDisplayField } from '../../view/fields.ts';
import { cellPermeabilities, nodePressures } from '../../view/flow-fields.ts';
import { isPlane } from '../../view/plane-geometry.ts';
import type { SceneFiles } from '../state/document.ts';
import type { ComparedPhysics } from './physics.ts';

/** One number for each cell, in the scene's units. */
export type CellMaps = Readonly<Record<'permeability' | 'pressure' | 'speed', Float64Array>>;

export interface Solved {
  readonly summary: SceneSummary | PhysicsSummary;
  readonly physics?: ComparedPhysics;
  readonly mesh: Mesh;
  readonly maps: Readonly<Record<string, Float64Array>>;
  readonly pressureGradients?: Float64Array;
  readonly contours?: DisplayField;
}

export interface RunResult {
  readonly row: SweepRow;
  /** Of a run that converged on the mesh of the unvaried scene. */
  readonly maps?: CellMaps;
}

let files: SceneFiles = new Map();
let baseMesh: Mesh | undefined;

const session = new SceneSession(async (name) => {
  const bytes = files.get(name) ?? files.get(baseName(name));
  if (!bytes) throw new InputError(`the file "${name}" is not open.`);
  return bytes;
});

function mapsOf({ built, solution }: SceneResult, u: Float64Array): CellMaps {
  return {
    permeability: cellPermeabilities(built.problem.mesh, built.permeability),
    pressure: solution.pressure,
    speed: solution.pressure.map((_, cell) =>
      Math.hypot(u[3 * cell], u[3 * cell + 1], u[3 * cell + 2]),
    ),
  };
}

const api = {
  setFiles(given: SceneFiles): void {
    files = given;
  },

  async solve(scene: Scene): Promise<Solved> {
    const result = await session.solveAny(scene);
    if (isPhysicsResult(result)) return (await import('./physics.ts')).solvedPhysics(result);
    const { problem } = result.built;
    const { mesh } = problem;
    const velocities = cellVelocities(mesh, result.solution.flux);
    return {
      summary: result.summary,
      mesh,
      maps: mapsOf(result, velocities),
      pressureGradients: pressureGradients(problem, velocities),
      contours: isPlane(mesh) ? toDisplayField(nodePressures(problem, result.solution)) : undefined,
    };
  },

  /** The mesh of a sweep's unvaried scene, and the names that its table needs. */
  async outline(scene: Scene): Promise<{ mesh: Mesh; boundaries: string[]; wells: string[] }> {
    const { problem, wells } = await session.build(scene);
    const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
    baseMesh = problem.mesh;
    return { mesh: baseMesh, boundaries: names(problem.namedBoundaries), wells: names(wells) };
  },

  /** A worker serves one sweep. */
  async run(scene: Scene, run: SweepRun): Promise<RunResult> {
    baseMesh ??= (await session.build(scene)).problem.mesh;
    const { row, result } = await solveRun(session, scene, run);
    if (!result?.summary.converged || !sameCells(result.built.problem.mesh, baseMesh))
      return { row };
    return { row, maps: mapsOf(result, cellVelocities(baseMesh, result.solution.flux)) };
  },

  async refine(
    made: Manufactured,
    plan: RefinementPlan,
    onLevel: (level: Level) => void,
  ): Promise<Level[]> {
    const { refineAndSolve } = await import('../../scene/convergence/refinement.ts');
    return refineAndSolve(session, made, plan, { onLevel });
  },

  async measureRoutes(
    scene: Scene,
    fine: FineSolver,
    routes: readonly Route[],
    onPoint: (point: ErrorPoint) => unknown,
  ): Promise<ErrorStudy> {
    const { measureRoutes } = await import('../../scene/skeleton-errors.ts');
    return measureRoutes(session, scene, fine, routes, onPoint);
  },

  async adaptUntil(
    scene: Scene,
    limits: { unknowns: number; steps: number },
  ): Promise<readonly AdaptiveStep[]> {
    return (await import('../../scene/skeleton-errors.ts')).adaptUntil(session, scene, limits);
  },

  difference,
};

export type PoolWorker = typeof api;

expose(api);
