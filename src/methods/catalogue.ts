import type { Method } from '../problem/types.ts';
import { hybrid } from './hybrid/method.ts';
import { nullSpace } from './null-space/method.ts';
import { fluxSchur, indefinite, textbookHybrid } from './reliability/methods.ts';
import { saddlePoint } from './saddle-point/method.ts';
import { streamFunction } from './stream-function/method.ts';
import { exactInTime, movingNodes, refined } from './transient/methods.ts';

/** Every method. Menus, option forms and `darcylab methods` are made from this list. */
export const METHODS: readonly Method[] = [
  hybrid,
  streamFunction,
  nullSpace,
  saddlePoint,
  indefinite,
  fluxSchur,
  exactInTime,
  refined,
  movingNodes,
  textbookHybrid,
];
