import { useMemo } from 'react';
import { useResults, workerOf } from '../../api.ts';
import { watchedPoint } from './settings.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('time');

/** A figure of the last solve. */
export function useDiagnostic(id: string): number | undefined {
  return useResults(({ report }) => report?.diagnostics.find((one) => one.id === id)?.value);
}

/** The point that the view names, if it has the mesh's axes; or else the middle of the domain. */
export function useWatchedPoint(): number[] {
  const chosen = watchedPoint.use();
  const mesh = useResults(({ model }) => model?.mesh);
  return useMemo(() => {
    if (!mesh || chosen?.length === mesh.axes.length) return chosen ?? [];
    return mesh.axes.map((axis) => (mesh.bounds.min[axis] + mesh.bounds.max[axis]) / 2);
  }, [chosen, mesh]);
}
