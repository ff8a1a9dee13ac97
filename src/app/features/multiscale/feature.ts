import { Grid2x2 } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../api.ts';
import { hasSkeleton, showSkeleton } from './settings.ts';

const isShown = (): boolean => hasSkeleton() && showSkeleton.get();

export default {
  scope: 'any',
  layers: [
    {
      id: 'skeleton',
      order: 80,
      label: 'Skeleton',
      icon: Grid2x2,
      visible: showSkeleton,
      applies: hasSkeleton,
    },
  ],
  overlays: [
    { id: 'skeleton', order: 25, applies: isShown, Component: lazy(() => import('./overlay.tsx')) },
  ],
  widgets: [
    {
      id: 'skeleton',
      place: 'corner',
      applies: isShown,
      Component: lazy(() => import('./legend.tsx')),
    },
  ],
} satisfies Feature;
