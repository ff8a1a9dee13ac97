import { Scissors } from 'lucide-react';
import { currentPhysics, type Feature, hasPlaneMesh, useResults, useWorkspace } from '../../api.ts';
import { lazyPart } from '../model/steps.ts';
import type * as Parts from './parts.tsx';
import { usePicked } from './picked.ts';

const ID = 'free-body';
const offered = (): boolean =>
  currentPhysics()?.id === 'elasticity' &&
  hasPlaneMesh() &&
  Boolean(useResults.getState().physicsReport?.faceVectors);
const inUse = (): boolean => useWorkspace.getState().tool === ID && offered();
const parts = (): Promise<typeof Parts> => import('./parts.tsx');

export default {
  scope: 'any',
  tools: [
    {
      id: ID,
      order: 70,
      label: 'Free body',
      icon: Scissors,
      hint: 'Click a macro cell to see the forces on it.',
      applies: offered,
      begin({ world }) {
        usePicked.setState({ at: world });
        return { move: (pointer) => usePicked.setState({ at: pointer.world }) };
      },
    },
  ],
  overlays: [{ id: ID, order: 36, applies: inUse, Component: lazyPart(parts, 'Arrows') }],
  widgets: [
    { id: ID, order: 22, place: 'corner', applies: inUse, Component: lazyPart(parts, 'Sums') },
  ],
} satisfies Feature;
