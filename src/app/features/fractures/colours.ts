import { useMemo } from 'react';
import * as v from 'valibot';
import { rangeOf, toDisplayField } from '../../../view/fields.ts';
import type { Colouring } from '../../../view/plane-surface.ts';
import { activeTool, useColouring, useDerived, useQuery, viewSetting } from '../../api.ts';
import { queries } from './sets.ts';
import type { FracturePicture } from './worker.ts';

export const fractureColour = viewSetting(
  'fractures',
  v.picklist(['flow', 'pressure', 'hidden']),
  'flow',
);

/** Colours span this ratio of flows at most. */
const FLOW_RATIO = 1e3;

const { picture: askPicture } = queries;

/** The fractures as last solved, or else as built. Their pressure shares the rock's scale if it can. */
export function useFractures(): {
  picture?: FracturePicture;
  colouring?: Colouring;
  isShared?: boolean;
} {
  const built = useQuery(askPicture, 'problem').value;
  const solved = useQuery(askPicture);
  const isEditing = useDerived(() => activeTool()?.id === 'fracture');
  const lags = solved.stale && !isEditing && built?.corners.length !== solved.value?.corners.length;
  const picture = built && (lags ? built : (solved.value ?? built));
  const choice = fractureColour.use();
  const rock = useColouring();
  const [low, high] = useMemo(() => rangeOf(picture?.pressure ?? []), [picture]);
  const fits = rock?.record.id === 'pressure' && low >= rock.range[0] && high <= rock.range[1];
  const shared = choice === 'pressure' && fits ? rock : undefined;
  const [map, range] = [shared?.map, shared?.range];
  const colouring = useMemo((): Colouring | undefined => {
    if (!picture?.pressure || !picture.flow) return undefined;
    if (choice === 'pressure') {
      const field = toDisplayField({ values: picture.pressure, range });
      return { field, map: map ?? 'water', range: field.range };
    }
    const [least, most] = rangeOf(picture.flow);
    const floor = Math.max(least, most / FLOW_RATIO);
    const values = picture.flow.map((flow) => Math.max(flow, floor));
    const field = toDisplayField(
      most > 0
        ? { values, scale: 'log', range: [floor > 0.9999 * most ? most : floor, most] }
        : { values, range: [0, 1] },
    );
    return { field, map: 'inferno', range: field.range };
  }, [picture, choice, map, range]);
  return choice === 'hidden' ? {} : { picture, colouring, isShared: shared !== undefined };
}
