import type { Scene } from '../../../scene/types.ts';
import { currentScene, useScene, workerOf } from '../../api.ts';
import { editSolver } from '../solver/backend.tsx';
import { treeKind } from './settings.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('tree');

export type TreeKind = ReturnType<typeof treeKind.get>;

function solvesOnTree({ solver }: Scene): boolean {
  return solver?.method === 'null-space';
}

/** The solver's tree if it has one, and else the view's. */
export function useTreeKind(): TreeKind {
  const own = useScene((scene) =>
    solvesOnTree(scene) ? (scene.solver?.options?.tree ?? 'shortest-path') : undefined,
  );
  const viewed = treeKind.use();
  return (own as TreeKind | undefined) ?? viewed;
}

export function chooseTreeKind(tree: TreeKind): void {
  const scene = currentScene();
  if (solvesOnTree(scene)) editSolver({ options: { ...scene.solver?.options, tree } });
  else treeKind.set(tree);
}
