import { type ReactNode, useCallback, useEffect } from 'react';
import { toDisplayField } from '../../../view/fields.ts';
import { useQuery, useResults } from '../../api.ts';
import { useLines } from '../solid/lines.tsx';
import { useSolid } from '../solid/state.ts';
import { useFlatSheet } from './answers.ts';
import { worker } from './settings.ts';

const OUTLINE_COLOUR = '#ff8c1a';
/** Asking costs a copy of every face, so it is kept to the methods that have an answer. */
const LINEAR_METHODS = ['condensed', 'crouzeix-raviart'];

/** Hands the solid view the outline of the unfolded fracture, and pressures that vary within cells. */
export default function NetworkInSolid(): ReactNode {
  useLines('outline', useFlatSheet().value?.rim, OUTLINE_COLOUR);
  const surface = useSolid((state) => state.surface);
  const linear = useResults(
    ({ field, report }) =>
      field?.id === 'pressure' && LINEAR_METHODS.includes(report?.method ?? ''),
  );
  const ask = useCallback(async () => {
    const values = surface && (await worker.facets(surface));
    return (
      values && { on: surface, surface, field: { ...toDisplayField({ values }), id: 'pressure' } }
    );
  }, [surface]);
  const skin = useQuery(linear ? ask : null).value;
  useEffect(() => {
    useSolid.setState({ skin });
    return () => useSolid.setState({ skin: undefined });
  }, [skin]);
  useEffect(
    () => () =>
      useSolid.getState().view?.showLines('outline', { lines: [], colour: OUTLINE_COLOUR }),
    [],
  );
  return null;
}
