import { difference, pressureGradients } from '../../analysis/difference.ts';
import { InputError } from '../../core/errors.ts';
import { Pacer } from '../../core/pacer.ts';
import { gapOf } from '../../methods/upscaling/bounds.ts';
import { CellSolver } from '../../methods/upscaling/cell-problems.ts';

import { cellVelocities } from '../../problem/velocity.ts';
import { type BuildHooks, type BuiltScene, type SceneResult, SceneSession } from '../session.ts';
import type { Scene } from '../types.ts';
import { BlockGrid, type BlockTask, upscaleBlocks } from './blocks.ts';
import { averagedFields, coarseScene } from './coarse-scene.ts';
import { upscaleRing } from './ring.ts';
import { checkScene, checkSettings } from './settings.ts';
import type { BlockTensors, UpscaledBlock, UpscaleSettings, Upscaling } from './types.ts';

export interface UpscaleHooks extends BuildHooks {
  /** Is given the solved coarse scene, as for exports. */
  readonly onCoarse?: (result: SceneResult) => void;
}

/** The tensors and, with a grid, the coarse scene and its flow beside the fine one. */
export async function upscale(
  session: SceneSession,
  scene: Scene,
  settings: UpscaleSettings,
  hooks: UpscaleHooks = {},
): Promise<Upscaling> {
  checkScene(scene);
  const built = await session.build(scene, hooks);
  if (!settings.grid) return blockTensors(scene, built, settings, hooks);
  checkSettings(settings, built.problem.mesh);
  return coarsen(scene, await session.solve(scene, hooks), settings, hooks);
}

/** The tensors alone, which need no flow. */
export async function blockTensors(
  scene: Scene,
  built: BuiltScene,
  settings: UpscaleSettings,
  hooks: BuildHooks = {},
): Promise<BlockTensors> {
  const task = startTask(scene, built, settings, hooks);
  if (settings.well !== undefined) return report(task, [await upscaleRing(task)]);
  return report(task, await upscaleBlocks(task, new BlockGrid(built.problem.mesh, settings.grid)));
}

/** Upscales a scene that has been solved, and solves the coarse one. */
export async function coarsen(
  scene: Scene,
  fine: SceneResult,
  settings: UpscaleSettings,
  hooks: UpscaleHooks = {},
): Promise<Upscaling> {
  const { built } = fine;
  const task = startTask(scene, built, settings, hooks);
  const grid = new BlockGrid(built.problem.mesh, settings.grid);
  const blocks = await upscaleBlocks(task, grid, [...averagedFields(built).values()]);
  if (blocks.length === 0) throw new InputError('grid: no block is half rock. Use more blocks.');
  const coarse = coarseScene(scene, built, grid, blocks);
  const session = new SceneSession();
  const result = await session.solve(coarse, hooks).catch((error: unknown) => {
    if (error instanceof InputError) error.message = `the coarse scene: ${error.message}`;
    throw error;
  });

  hooks.onCoarse?.(result);

  const [a, b] = [fine, result].map(({ built: { problem }, solution }) => ({
    mesh: problem.mesh,
    values: solution.pressure,
    gradients: pressureGradients(
      problem,
      cellVelocities(problem.mesh, solution.flux, solution.interior),
    ),
  }));
  const { outflow, pressure } = fine.summary;
  const comparison = {
    fine: fine.summary,
    coarse: result.summary,
    flowError: ratio(result.summary.outflow - outflow, outflow),
    pressureError: ratio(difference(a, b).rootMeanSquare, pressure.max - pressure.min),
  };
  const tensors = report(task, blocks);
  const converged = tensors.converged && fine.summary.converged && result.summary.converged;
  return { ...tensors, converged, scene: coarse, comparison };
}

/** Where nothing flows there is no scale, and the error stands as it is. */
function ratio(error: number, scale: number): number {
  return scale > 0 ? error / scale : error;
}

function startTask(
  scene: Scene,
  built: BuiltScene,
  settings: UpscaleSettings,
  { signal, onProgress }: BuildHooks,
): BlockTask {
  checkScene(scene);
  checkSettings(settings, built.problem.mesh);
  const solver = new CellSolver(new Pacer(signal), scene.solver?.backend);
  const onFraction = (fraction: number): void => onProgress?.({ stage: 'assembling', fraction });
  return { scene, built, settings, solver, notices: [], onFraction };
}

function report(
  { built, settings, solver, notices }: BlockTask,
  blocks: readonly UpscaledBlock[],
): BlockTensors {
  const { axes } = built.problem.mesh;
  const gap = blocks.reduce(
    (widest, { lower, upper }) => Math.max(widest, lower && upper ? gapOf({ lower, upper }) : 0),
    0,
  );
  const stall = 'A cell problem did not converge, so its tensor is not to be trusted.';
  return {
    axes: axes.map((axis, k) => (settings.well === undefined ? 'xyz'[axis] : 'rφz'[k])),
    blocks: blocks.map(({ centre, tensor, lower, upper }) => ({ centre, tensor, lower, upper })),
    ...(!settings.global && { gap }),
    ...solver.work,
    notices: solver.work.converged ? notices : [...notices, stall],
  };
}
