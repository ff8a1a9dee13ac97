import { useCallback } from 'react';
import type { FlatSheet } from '../../../view/solid/sheets.ts';
import { type QueryState, useQuery } from '../../api.ts';
import { unfolded, worker } from './settings.ts';

/** The fracture that was last clicked, as of the newest solution. */
export function useFlatSheet(): QueryState<FlatSheet | undefined> {
  const name = unfolded.use();
  const ask = useCallback(() => worker.unfold(name ?? ''), [name]);
  return useQuery(name === null ? null : ask);
}
