import { lazy } from 'react';
import { currentPhysics, type Feature } from '../../api.ts';
import { onStep } from '../model/steps.ts';

const hasInterfaces = (): boolean => currentPhysics()?.usesInterfaces ?? false;

export default {
  scope: 'any',
  sections: [
    {
      ...onStep('drive', hasInterfaces),
      id: 'interfaces',
      order: 33,
      title: 'Interfaces',
      Component: lazy(() => import('./section.tsx')),
    },
  ],
  overlays: [
    {
      id: 'interfaces',
      order: 27,
      applies: hasInterfaces,
      Component: lazy(() => import('./overlay.tsx')),
    },
  ],
  figures: [{ id: 'membrane', Component: lazy(() => import('./figure.tsx')) }],
} satisfies Feature;
