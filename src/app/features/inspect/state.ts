import { create } from 'zustand';
import type { Part } from '../../../mesh/pick.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { currentModel, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('inspect');

/** What the inspector's views and the stage point out to one another. */
export interface Inspection {
  /** How many views are on show. With none, the stage is left unmarked. */
  readonly views: number;
  /** The mesh that the parts below belong to. */
  readonly mesh?: Mesh;
  readonly picked?: Part;
  /** Under a pointer, on the stage or in a matrix. */
  readonly lit?: readonly Part[];
  /** While stepping through assembly: how many cells are in. */
  readonly assembled?: number;
  /** The only kind that a click picks, if a lesson says so. */
  readonly only?: Part['kind'];
}

export const useInspection = create<Inspection>(() => ({ views: 0 }));

/** Marks on another mesh are dropped. */
export function mark(marks: Pick<Inspection, 'picked' | 'lit' | 'assembled'>): void {
  const mesh = currentModel()?.mesh;
  const none = { picked: undefined, lit: undefined, assembled: undefined };
  useInspection.setState({ ...(mesh !== useInspection.getState().mesh && none), mesh, ...marks });
}
