import * as v from 'valibot';
import { anyReport, useResults, viewSetting, viewSwitch } from '../../api.ts';

export const showSkeleton = viewSwitch('skeleton', true);
/** The id of what colours the pieces, or with `:cells` the macro cells. Any other text is none. */
export const skeletonColour = viewSetting('skeletonColour', v.string(), 'estimate');

export function hasSkeleton(): boolean {
  return anyReport(useResults.getState())?.macroCount !== undefined;
}

export interface BasisChoice {
  /** A point along the mesh's axes. The nearest piece that has unknowns is meant. */
  readonly at: readonly number[];
  /** Which of that piece's, from 0. */
  readonly unknown?: number;
}

export const chosenBasis = viewSetting<BasisChoice | null>(
  'basis',
  v.object({
    at: v.pipe(v.array(v.pipe(v.number(), v.finite())), v.minLength(2), v.maxLength(3)),
    unknown: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  }),
  null,
);
