import { create } from 'zustand';
import type { Scene } from '../../../scene/types.ts';
import { navigate, notify, useDocument } from '../../api.ts';
import type { Work } from '../keep/records.ts';

/** What one side solves. */
export interface Side {
  /** The id of a `Source`. */
  readonly source: string;
  /** Empty leaves it to the scene. */
  readonly method: string;
  /** Further rounds of uniform refinement. */
  readonly refine: number;
}

export const OPEN_SIDE: Side = { source: 'open', method: '', refine: 0 };

/** The choices last while the tab is open. Until one is made, the page suggests a pair. */
export const useSides = create<{ sides?: readonly [Side, Side]; pinned?: Work }>(() => ({}));

export function pin(): void {
  useSides.setState({
    pinned: useDocument.getState(),
    sides: [{ ...OPEN_SIDE, source: 'pinned' }, OPEN_SIDE],
  });
  notify('Change this scene or open another, then compare the two.', {
    key: 'pinned',
    title: 'Pinned',
    action: { label: 'Compare', run: () => navigate('compare') },
  });
}

export function sceneFor(scene: Scene, { method, refine }: Omit<Side, 'source'>): Scene {
  const { mesh, solver } = scene;
  return {
    ...scene,
    ...(refine > 0 && { mesh: { ...mesh, refine: (mesh.refine ?? 0) + refine } }),
    // Options belong to the method that they were set for.
    ...(method && method !== solver?.method && { solver: { ...solver, method, options: {} } }),
  };
}
