import { create } from 'zustand';
import type { Skin } from '../../../view/physics/skin.ts';
import type { Point } from '../../../view/projection.ts';
import type { SolidCamera } from '../../../view/solid/camera.ts';
import type { CellHit } from '../../../view/solid/pick.ts';
import type { SolidView } from '../../../view/solid/solid-view.ts';
import type { Surface } from '../../../view/solid/surface.ts';
import { workerOf } from '../../api.ts';
import type * as Queries from './worker.ts';

export const queries = workerOf<typeof Queries>('solid');

/** The solid stage while it is on show. */
export interface SolidState {
  readonly view?: SolidView;
  readonly camera?: SolidCamera;
  /** What is under a pixel. */
  readonly pick?: (pixel: Point) => CellHit | undefined;
  /** The faces on show, and what a solution of another physics has made of them or of earlier ones. */
  readonly surface?: Surface;
  readonly skin?: Skin & { readonly on: Surface };
  /** Says in words what is drawn. */
  readonly caption?: string;
}

export const useSolid = create<SolidState>(() => ({}));
