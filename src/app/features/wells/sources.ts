import { inScope } from '../../api.ts';

/** Whether the scene's physics reads its wells as point sources, which have a strength and no bore. */
export function areSources(): boolean {
  return !inScope('drive');
}
