import * as v from 'valibot';
import type { Point } from '../../../view/projection.ts';
import { viewSetting, viewSwitch } from '../../api.ts';

const finite = v.pipe(v.number(), v.finite());

export const showTree = viewSwitch('tree', false);
/** The tree that is drawn while the scene's method has none of its own. */
export const treeKind = viewSetting(
  'treeKind',
  v.picklist(['shortest-path', 'minimum-cost', 'unweighted']),
  'shortest-path',
);
/** The loop that is lit is that of the nearest arc outside the tree. */
export const loopPoint = viewSetting<Point | null>('loop', v.tuple([finite, finite]), null);
