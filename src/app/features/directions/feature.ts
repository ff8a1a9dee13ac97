import { lazy } from 'react';
import { currentPhysics, type Feature, useResults } from '../../api.ts';

const Component = lazy(() => import('./rose.tsx'));

export default {
  scope: 'any',
  sections: [
    {
      id: 'directions',
      panel: 'solver',
      order: 25,
      title: 'Scattering by direction',
      collapsed: true,
      applies: () =>
        currentPhysics()?.id === 'helmholtz' &&
        useResults.getState().physicsReport?.method === 'mhm',
      Component,
    },
  ],
  figures: [{ id: 'directions', Component }],
} satisfies Feature;
