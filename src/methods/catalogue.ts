import type { Method } from '../problem/types.ts';
import { conforming, crouzeixRaviart } from './conforming/method.ts';
import { bdm1, rt1, rt2 } from './higher-order/method.ts';
import { constraintPreconditioned, dualVariable } from './dual-variable/methods.ts';
import { enriched } from './enriched/method.ts';
import { fractured } from './fractures/method.ts';
import { hybrid } from './hybrid/method.ts';
import { MULTISCALE_DARCY } from './mhm/darcy/methods.ts';
import { MULTISCALE_HDIV } from './mhm/hdiv/methods.ts';
import { recoveredFlux } from './mhm/recovery/method.ts';
import { nullSpace } from './null-space/method.ts';
import { pressureSchur } from './pressure-schur/method.ts';
import { fluxSchur, indefinite, textbookHybrid } from './reliability/methods.ts';
import { saddlePoint } from './saddle-point/method.ts';
import { condensed, mortar } from './sheets/methods.ts';
import { streamFunction } from './stream-function/method.ts';
import { exactInTime, finiteDifferences, movingNodes, refined } from './transient/methods.ts';
import { twoPoint } from './two-point/method.ts';
import { unstablePair } from './unstable-pair/method.ts';

/** Every method. Menus, option forms and `darcylab methods` are made from this list. */
export const METHODS: readonly Method[] = [
  hybrid,
  streamFunction,
  fractured,
  nullSpace,
  saddlePoint,
  condensed,
  mortar,
  dualVariable,
  constraintPreconditioned,
  indefinite,
  fluxSchur,
  exactInTime,
  finiteDifferences,
  refined,
  movingNodes,
  textbookHybrid,
  pressureSchur,
  rt1,
  rt2,
  bdm1,
  ...MULTISCALE_DARCY,
  recoveredFlux,
  ...MULTISCALE_HDIV,
  twoPoint,
  conforming,
  crouzeixRaviart,
  enriched,
  unstablePair,
];
