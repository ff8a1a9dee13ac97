import { Network, RefreshCw } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, hasPlaneMesh, type StagePointer } from '../../api.ts';
import { loopPoint, showTree } from './settings.ts';

const Iterates = lazy(() => import('./iterates.tsx'));
const shown = (): boolean => showTree.get() && hasPlaneMesh();
const light = ({ world }: StagePointer): void => loopPoint.set(world);

export default {
  layers: [
    {
      id: 'tree',
      order: 88,
      label: 'Spanning tree',
      icon: Network,
      visible: showTree,
      applies: hasPlaneMesh,
      Options: lazy(() => import('./options.tsx')),
    },
  ],
  overlays: [
    { id: 'tree', order: 28, applies: shown, Component: lazy(() => import('./overlay.tsx')) },
  ],
  tools: [
    {
      id: 'loop',
      order: 78,
      label: 'Light a loop',
      icon: RefreshCw,
      hint: 'Click a dotted arc to light the loop that it closes in the tree.',
      applies: shown,
      begin(pointer) {
        light(pointer);
        return { move: light };
      },
    },
  ],
  sections: [
    {
      id: 'tree-iterates',
      panel: 'solver',
      order: 40,
      title: 'Iterates on a spanning tree',
      collapsed: true,
      Component: Iterates,
    },
  ],
  figures: [{ id: 'tree-iterates', Component: Iterates }],
} satisfies Feature;
