import { Columns2, Grid2x2, Spline } from 'lucide-react';
import { lazy } from 'react';
import { anyReport, type Command, type Feature, useResults } from '../../api.ts';
import { lazyPart, lazyTool } from '../model/steps.ts';
import { chosenBasis, hasSkeleton, showSkeleton } from './settings.ts';

const hasBasis = (): boolean => hasSkeleton() && chosenBasis.get() !== null;
const adapts = (): boolean =>
  hasSkeleton() && anyReport(useResults.getState())?.adaptation !== undefined;

const basisSteps = (
  [
    ['Previous', 'piece', 'shift+o'],
    ['Next', 'piece', 'o'],
    ['Previous', 'unknown', 'shift+u'],
    ['Next', 'unknown', 'u'],
  ] as const
).map(([way, what, shortcut]): Command => ({
  id: `basis-${way}-${what}`.toLowerCase(),
  label: `${way} ${what} of the skeleton`,
  shortcut,
  applies: hasBasis,
  run: async () => (await import('./basis-choice.ts')).stepBasis(what, way === 'Next' ? 1 : -1),
}));

export default {
  scope: 'any',
  layers: [
    {
      id: 'skeleton',
      order: 80,
      label: 'Skeleton',
      icon: Grid2x2,
      visible: showSkeleton,
      Options: lazyPart(() => import('./legend.tsx'), 'ColourChoice'),
      applies: hasSkeleton,
    },
  ],
  overlays: [
    {
      id: 'skeleton',
      order: 32,
      applies: () => (hasSkeleton() && showSkeleton.get()) || hasBasis(),
      Component: lazy(() => import('./overlay.tsx')),
    },
  ],
  tools: [
    {
      id: 'basis',
      order: 77,
      stages: ['plane', 'solid'],
      label: 'Basis function',
      icon: Spline,
      hint: 'Click a coarse face to see its basis function. It follows the brush.',
      cursor: 'pointer',
      applies: hasSkeleton,
      ...lazyTool(() => import('./tool.tsx')),
    },
  ],
  widgets: [
    {
      id: 'basis',
      place: 'corner',
      applies: hasBasis,
      Component: lazyPart(() => import('./tool.tsx'), 'BasisControls'),
    },
  ],
  sections: [
    {
      id: 'skeleton',
      panel: 'solver',
      order: 12,
      title: 'Skeleton',
      applies: hasSkeleton,
      Component: lazyPart(() => import('./section.tsx'), 'SkeletonSection'),
    },
    {
      id: 'adaptation',
      panel: 'solver',
      order: 14,
      title: 'Adaptivity',
      applies: adapts,
      Component: lazyPart(() => import('./adaptation.tsx'), 'AdaptationSection'),
    },
    {
      id: 'skeleton-errors',
      panel: 'solver',
      order: 16,
      title: 'Error against unknowns',
      collapsed: true,
      applies: hasSkeleton,
      Component: lazyPart(() => import('./errors.tsx'), 'ErrorSection'),
    },
  ],
  figures: [
    {
      id: 'skeleton-errors',
      Component: lazy(async () => ({ default: (await import('./errors.tsx')).ErrorFigure })),
    },
    {
      id: 'adaptation',
      Component: lazy(async () => ({
        default: (await import('./adaptation.tsx')).AdaptationFigure,
      })),
    },
  ],
  commands: [
    ...basisSteps,
    {
      id: 'compare-fine',
      order: 102,
      menu: 'explore',
      label: 'Multiscale beside fine-scale',
      icon: Columns2,
      applies: hasSkeleton,
      run: async () => (await import('./subject.ts')).compareWithFine(),
    },
  ],
} satisfies Feature;
