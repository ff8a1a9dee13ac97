import * as v from 'valibot';
import { viewSetting, viewSwitch } from '../../api.ts';

export const showBlockTensors = viewSwitch('blockTensors', false);

/** Coarse blocks along each axis. A list that does not fit the mesh gives way to a suggestion. */
export const blockCounts = viewSetting(
  'blocks',
  v.array(v.pipe(v.number(), v.integer(), v.minValue(1))),
  [],
);
