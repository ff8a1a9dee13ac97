import { type WellResult, wellResult } from '../../../scene/build/wells.ts';
import type { QueryContext } from '../../api.ts';

/** In a drag, those of the newest picture. */
export function results(context: QueryContext): WellResult[] {
  const { built, problem, fields } = context.fields ? context : (context.pictured ?? context);
  return fields ? built.wells.map((well) => wellResult(well, problem, fields)) : [];
}
