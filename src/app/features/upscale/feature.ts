import { Grid2x2 } from 'lucide-react';
import { lazy } from 'react';
import { type Feature, hasPlaneMesh } from '../../api.ts';
import { showBlockTensors } from './settings.ts';

export default {
  sections: [
    {
      id: 'bounds',
      panel: 'flow',
      title: 'Homogenised tensor',
      order: 31,
      collapsed: true,
      Component: lazy(() => import('./bounds-section.tsx')),
    },
    {
      id: 'coarse-grid',
      panel: 'flow',
      title: 'Upscale to a coarse grid',
      order: 32,
      collapsed: true,
      Component: lazy(() => import('./grid-section.tsx')),
    },
  ],
  layers: [
    {
      id: 'blockTensors',
      order: 86,
      label: 'Upscaled blocks',
      icon: Grid2x2,
      visible: showBlockTensors,
      applies: hasPlaneMesh,
    },
  ],
  overlays: [
    {
      id: 'blockTensors',
      order: 26,
      applies: showBlockTensors.get,
      Component: lazy(() => import('./overlay.tsx')),
    },
  ],
  figures: [{ id: 'bounds', Component: lazy(() => import('./figure.tsx')) }],
} satisfies Feature;
