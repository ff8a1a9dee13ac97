import { Microscope, ScanSearch } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Feature, FigureProps } from '../../api.ts';
import type * as Figures from './figures.tsx';
import { beginInspect } from './gesture.ts';
import { InspectOverlay } from './overlay.tsx';

const FIGURES = [
  'element',
  'sparsity',
  'assembly',
  'iterates',
  'spectrum',
  'counts',
  'convergence',
] as const;

function figure(id: keyof typeof Figures.FIGURES): ComponentType<FigureProps> {
  return lazy(async () => ({ default: (await import('./figures.tsx')).FIGURES[id] }));
}

export default {
  tools: [
    {
      id: 'inspect',
      label: 'Inspect',
      icon: ScanSearch,
      order: 75,
      shortcut: 'k',
      stages: ['plane', 'solid'],
      cursor: 'default',
      hint: 'Click a cell for its matrices, or an edge of a plane mesh for its basis function.',
      Options: lazy(() => import('./tool.tsx')),
      begin: beginInspect,
    },
  ],
  panels: [
    {
      id: 'inspect',
      label: 'Inspect',
      icon: Microscope,
      order: 90,
      Component: lazy(() => import('./panel.tsx')),
    },
  ],
  overlays: [{ id: 'inspect', order: 80, Component: InspectOverlay }],
  figures: FIGURES.map((id) => ({ id, Component: figure(id) })),
} satisfies Feature;
