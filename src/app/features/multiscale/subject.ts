import { useMemo } from 'react';
import type { OptionValues } from '../../../core/options.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Scene } from '../../../scene/types.ts';
import { anyReport, currentScene, navigate, useResults, workerOf } from '../../api.ts';
import { OPEN_SIDE, useSides } from '../compare/sides.ts';
import { editSolver } from '../solver/backend.tsx';
import { isMultiscale, type MethodRecord, useCatalogue } from '../solver/catalogue.ts';
import type * as Solver from '../solver/worker.ts';

/** The compare page refines a mesh this often at most. */
const MOST_REFINEMENTS = 2;

/** The multiscale scene on the stage. */
export interface Subject {
  readonly scene: Scene;
  readonly mesh: Mesh;
  readonly method: MethodRecord;
  readonly options: OptionValues;
  readonly macroCount: number;
  /** What can solve it on the whole mesh. The first is the default. */
  readonly fineMethods: readonly MethodRecord[];
}

function fineMethodsOf({ methods, unfit }: Solver.SolverChoices): MethodRecord[] {
  return methods.filter((method) => !isMultiscale(method) && !unfit.includes(method.id));
}

export function useSubject(): Subject | undefined {
  const catalogue = useCatalogue();
  const model = useResults((results) => results.model);
  const id = useResults((results) => anyReport(results)?.method);
  const macroCount = useResults((results) => anyReport(results)?.macroCount);
  return useMemo(() => {
    const method = catalogue?.methods.find((record) => record.id === id);
    if (!catalogue || !model || !method || !macroCount) return undefined;
    const { scene, mesh } = model;
    const options = scene.solver?.options ?? {};
    return { scene, mesh, method, options, macroCount, fineMethods: fineMethodsOf(catalogue) };
  }, [catalogue, model, id, macroCount]);
}

/** Whether the mesh is finer than the macro cells, so that a solve on it is the one to aim at. */
export function hasFineScale({ mesh, macroCount, fineMethods }: Subject): boolean {
  return mesh.cellCount > macroCount && fineMethods.length > 0;
}

export function setOption(name: string, value: number): void {
  editSolver({ options: { ...currentScene().solver?.options, [name]: value } });
}

/** The fine side is refined as the local problems are, and always beyond the macro cells. */
export async function compareWithFine(): Promise<void> {
  const [fine] = fineMethodsOf(await workerOf<typeof Solver>('solver').catalogue());
  const results = useResults.getState();
  const isCoarse = (anyReport(results)?.macroCount ?? 0) >= (results.model?.mesh.cellCount ?? 0);
  const local = Number(currentScene().solver?.options?.refinement ?? 0);
  const refine = isCoarse ? MOST_REFINEMENTS : Math.min(MOST_REFINEMENTS, local);
  useSides.setState({
    sides: [
      { ...OPEN_SIDE, method: currentScene().solver?.method ?? '' },
      { ...OPEN_SIDE, method: fine?.id ?? '', refine },
    ],
  });
  navigate('compare');
}

/** Named sets of options from a lesson's block, less whatever is not one. */
export function variantsIn(given: unknown): Record<string, OptionValues> {
  const isRecord = (value: unknown): value is object => typeof value === 'object' && value !== null;
  const entries = isRecord(given) ? Object.entries(given) : [];
  return Object.fromEntries(entries.filter(([, options]) => isRecord(options)));
}
