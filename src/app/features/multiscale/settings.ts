import * as v from 'valibot';
import { anyReport, useResults, viewSetting, viewSwitch } from '../../api.ts';

export const showSkeleton = viewSwitch('skeleton', true);
/** The id of what colours the pieces, or with `:cells` the macro cells. Any other text is none. */
export const skeletonColour = viewSetting('skeletonColour', v.string(), 'estimate');

export function hasSkeleton(): boolean {
  return anyReport(useResults.getState())?.macroCount !== undefined;
}
