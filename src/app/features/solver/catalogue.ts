import { useQuery, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

const { catalogue } = workerOf<typeof Worker>('solver');

export function useCatalogue(): Worker.SolverChoices | undefined {
  return useQuery(catalogue, 'problem').value;
}

export type MethodRecord = Worker.SolverChoices['methods'][number];

/** Whether it has local problems, which is what worker threads are for. */
export function isMultiscale({ options }: MethodRecord): boolean {
  return 'workers' in options;
}
