import { useQuery, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

const { catalogue } = workerOf<typeof Worker>('solver');

export function useCatalogue(): Worker.SolverChoices | undefined {
  return useQuery(catalogue, 'problem').value;
}
